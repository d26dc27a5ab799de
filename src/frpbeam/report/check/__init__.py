"""The outputs of a code check and of a design."""
