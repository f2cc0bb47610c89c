"""Reading, checking and writing cable files."""
