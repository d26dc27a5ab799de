"""The analysis of one cross-section."""
