"""What the figures and the pictures of a beam share."""
