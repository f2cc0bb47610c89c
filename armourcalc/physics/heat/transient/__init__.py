"""Temperatures under a load that changes (docs/heat.md, "Temperature in time")."""
