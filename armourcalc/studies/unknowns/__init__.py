"""Results over what a file does not know."""
