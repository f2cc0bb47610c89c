"""Records as a table, CSV, JSON, JUnit or a plot, written whole or not at all."""
