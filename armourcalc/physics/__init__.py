"""Arrays in, arrays out. Nothing here checks its input.

Conventions: SI, rms phasors, time factor exp(jωt), relative permeabilities, and quantities per
metre of the whole cable. Every array has at least one dimension, and all of them broadcast.
"""
