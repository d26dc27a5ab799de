"""Published equations of crack width."""
