"""Blocks as terminal text, HTML or PDF."""
