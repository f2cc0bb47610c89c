"""The designs of a sweep: axes, tables, and the cables that they give."""
