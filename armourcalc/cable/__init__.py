"""The cable file: decoding, its schema, overrides, and whether the design fits together."""
