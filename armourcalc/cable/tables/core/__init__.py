"""The tables that make up the three cores."""
