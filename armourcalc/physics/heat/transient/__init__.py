"""Temperatures under a load that changes (docs/models.md, "Temperature in time")."""
