"""The data of a report: every study of a cable, its limits, and its rating worked through."""
