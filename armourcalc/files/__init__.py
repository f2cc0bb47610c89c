"""Text to a cable or to columns of numbers, and back."""
