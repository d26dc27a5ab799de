"""Reading a beam file's keys: the schema, its notation, and the builders that make a `Beam` of them."""
