"""The probability that a beam fails."""
