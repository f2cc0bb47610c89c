"""The modules that compute the studies.

A function with a study's name takes the `Results` so far, and returns its `Finding`. A command may
also have `<name>_record`, which adds to its record, and `<name>_by_section`, for its route's table.
"""
