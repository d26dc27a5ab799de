"""The methods against test results."""
