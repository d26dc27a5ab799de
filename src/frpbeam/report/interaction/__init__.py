"""The outputs of an interaction diagram."""
