"""Published equations of shear strength."""
