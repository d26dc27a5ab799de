"""The bar schedule: every piece to order, with the laps and embedments that a file leaves out."""
