"""A grid of designs, computed in blocks."""
