"""Choosing bars, and scheduling them."""
