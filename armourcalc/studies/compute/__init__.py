"""A cable in its grid: its zero sequence, the link that it makes, and its load in time."""
