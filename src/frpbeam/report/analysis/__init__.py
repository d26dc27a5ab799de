"""The outputs of an analysis to failure."""
