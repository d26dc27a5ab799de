"""Published equations of flexural strength."""
