"""The section and member results: the mechanics with every published method beside them."""
