"""Vehicles, and where they do most harm."""
