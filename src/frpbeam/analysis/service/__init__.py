"""The analysis of a member in service."""
