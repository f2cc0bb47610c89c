"""Numerical methods that know no cable."""
