"""The report: one HTML file, made from the same sheets as the terminal's tables."""
