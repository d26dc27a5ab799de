"""The analysis of a whole member to failure."""
