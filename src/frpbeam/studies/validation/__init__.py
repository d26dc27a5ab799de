"""Compare the methods with the results of tests."""
