"""The outputs of a study of many beams."""
