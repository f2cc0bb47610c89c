"""The tables that a heat balance reads."""
