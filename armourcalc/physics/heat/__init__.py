"""The heat's way from the conductors to the surroundings."""
