"""Cable designs guarded by their limits and a baseline."""
