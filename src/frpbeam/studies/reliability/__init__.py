"""The probability that a beam fails, by Monte Carlo sampling of its strengths and loads."""
