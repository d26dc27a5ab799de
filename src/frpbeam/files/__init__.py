"""Beam files and tables, in and out."""
