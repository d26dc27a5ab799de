"""Reading and writing tables of beams and tests."""
