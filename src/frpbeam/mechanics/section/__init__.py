"""The response of one cross-section."""
