"""Interpolation of a smooth function between a few Chebyshev nodes."""

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from armourcalc.numerics.arrays import Array


def node_count(half_width: float, distance: float, digits: float) -> int:
    """The nodes needed for these digits, with a singularity at `distance` from the middle."""
    return int(np.ceil(digits * np.log(10) / np.arccosh(max(distance / half_width, 1.01))))


def nodes(low: float, high: float, count: int) -> Array:
    """The Chebyshev points of the first kind on an interval."""
    return np.asarray((high + low) / 2 + (high - low) / 2 * np.cos(_angles(count)))


def lagrange_weights(points: Array, low: float, high: float, count: int) -> Array:
    """Weights of shape (points, count), which turn values at the nodes into those at the points."""
    orders = np.arange(count)[:, None]
    to_series = np.cos(orders * _angles(count)) * np.where(orders, 2, 1) / count
    return np.asarray(chebvander((2 * points - high - low) / (high - low), count - 1) @ to_series)


def _angles(count: int) -> Array:
    return np.pi * (np.arange(count) + 0.5) / count
