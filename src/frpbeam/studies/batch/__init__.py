"""Checking or designing one beam for each row of a table."""
