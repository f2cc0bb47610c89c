"""Temperatures under a load that changes (docs/reference/heat.md, "Temperature in time")."""
