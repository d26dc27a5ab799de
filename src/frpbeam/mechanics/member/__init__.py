"""The statics and the response of a whole member."""
