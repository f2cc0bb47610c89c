"""The zero sequence: one ampere in each conductor, back through shields, armour and sea."""
