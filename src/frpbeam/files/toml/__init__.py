"""Editing TOML text without losing its comments."""
