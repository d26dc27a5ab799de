"""The outputs of a service analysis."""
