"""Results as people read them: terminal, plots, HTML and PDF."""
