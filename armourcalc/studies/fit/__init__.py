"""A steel's permeability from a test."""
