"""The modules that compute the studies.

Each exports `COMPUTATIONS`, which has a `Computation` for every study that names that module.
"""
