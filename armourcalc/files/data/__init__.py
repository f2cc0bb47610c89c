"""Data files: CSV as people save it, and the load series in it."""
