"""Cables in, records out: one-off results, sweeps and the regression check."""
