"""Published equations of deflection."""
