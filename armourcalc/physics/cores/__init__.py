"""Conductors, screens and sheaths: their rings of current, their metals and their circuit."""
