"""Searches along one number."""

import math
from collections.abc import Callable

import numpy as np

from armourcalc.numerics.arrays import Array

_GOLDEN = (math.sqrt(5) - 1) / 2
_MOST_STEPS = 60


def golden_maximum(function: Callable[[Array], Array], tolerance: float) -> Array:
    """Where between 0 and 1 each of a batch of functions with one peak is highest."""
    low, width = np.zeros(1), 1.0
    left, right = function(low + 1 - _GOLDEN), function(low + _GOLDEN)
    while width > tolerance / 2:
        rises = right > left
        low, width = np.where(rises, low + (1 - _GOLDEN) * width, low), width * _GOLDEN
        new = function(low + np.where(rises, _GOLDEN, 1 - _GOLDEN) * width)
        left, right = np.where(rises, right, new), np.where(rises, new, left)
    return low + width / 2


def rising_root(function: Callable[[float], float], guess: float, tolerance: float) -> float:
    """The x ≥ 0 at which a rising function is zero to within `tolerance`, or 0 if it starts above.

    The function may be infinite past its root. Secants are kept within a bracket.
    """
    low, high, x, before = 0.0, math.inf, guess, (0.0, function(0.0))
    if before[1] >= 0:
        return 0.0
    for _ in range(_MOST_STEPS):
        value = function(x)
        if abs(value) <= tolerance:
            return x
        low, high = (x, high) if value < 0 else (low, x)
        if high - low <= 1e-7 * low:
            break
        secant = math.nan
        if math.isfinite(value) and value != before[1]:
            secant, before = x - value * (x - before[0]) / (value - before[1]), (x, value)
        x = secant if low < secant < high else min((low + high) / 2, 4 * x)
    return low
