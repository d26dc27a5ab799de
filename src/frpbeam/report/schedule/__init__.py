"""The outputs of a bar schedule."""
