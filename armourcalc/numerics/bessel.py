"""Modified Bessel functions as logarithms and ratios.

At long lay lengths I_n underflows and K_n overflows, even in SciPy's scaled forms. Ratios of
neighbouring orders do neither.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array

_FIRST_DEBYE_ORDER = 20
_DEBYE_TERMS = 10


class RadialWaves(NamedTuple):
    """I_n(x) and K_n(x): ln I_n, and the logarithmic derivatives x f′/f of both."""

    log_i: Array
    y_i: Array
    y_k: Array

    @property
    def wronskian(self) -> Array:
        """1/(I_n K_n)."""
        return np.asarray(self.y_i - self.y_k)

    @property
    def log_k(self) -> Array:
        """ln K_n, from the Wronskian."""
        return np.asarray(-self.log_i - np.log(self.wronskian))


def radial_waves(order: int, z: Array) -> RadialWaves:
    """The functions of order n at x = n z, for n ≥ 1 and z > 0, in the shape of z."""
    return RadialWaves(*(part[0] for part in radial_waves_of([order], z)))


def radial_waves_of(orders: Sequence[int], z: Array) -> RadialWaves:
    """The functions of each order n at x = n z, along a new first axis, for rising n ≥ 1."""
    low = [order for order in orders if order < _FIRST_DEBYE_ORDER]
    parts = [_by_recurrence(low, z)] if low else []
    parts += [_debye(orders[len(low) :], z)] if len(low) < len(orders) else []
    return RadialWaves(*map(np.concatenate, zip(*parts, strict=True))) if parts[1:] else parts[0]


def _by_recurrence(orders: list[int], z: Array) -> RadialWaves:
    """x I_{n+1}/I_n is stable downwards, and x K_{n+1}/K_n upwards."""
    order = np.reshape(orders, (-1, *[1] * z.ndim)).astype(float)
    x = order * z
    square = x * x
    depth = 8 + int(5 * np.sqrt(x.max()))
    top = order + depth + 1
    ratio_i = square / (top + np.sqrt(top**2 + square))
    for above in range(depth, 0, -1):
        ratio_i += 2 * (order + above)
        np.divide(square, ratio_i, out=ratio_i)
    y_i = order + ratio_i
    growth = special.k0e(x)
    ratio_k = x * special.k1e(x) / growth
    for n in range(1, orders[-1] + 1):
        rest = slice(bisect_left(orders, n), None)
        growth[rest] *= ratio_k[rest]
        np.divide(square[rest], ratio_k[rest], out=ratio_k[rest])
        ratio_k[rest] += 2 * n
    y_k = order - ratio_k
    return RadialWaves(x + order * np.log(x) - np.log(growth * (y_i - y_k)), y_i, y_k)


def debye_exponent(z: Array) -> Array:
    """g(z): at high order I_n(n z) grows, and K_n(n z) falls, like exp(n g)."""
    root = np.sqrt(1 + z * z)
    return np.asarray(root + np.log(z / (1 + root)))


def _debye(orders: Sequence[int], z: Array) -> RadialWaves:
    """The uniform expansions of DLMF 10.41(ii)."""
    order, root = np.reshape(orders, (-1, *[1] * z.ndim)), np.sqrt(1 + z * z)
    powers = np.polynomial.polynomial.polyvander(1 / root.ravel(), 3 * _DEBYE_TERMS)
    sums = np.stack([_debye_sums(each) for each in orders], axis=1)
    u_i, v_i, u_k, v_k = (sums @ powers.T).reshape(4, len(orders), *z.shape)
    log_i = order * debye_exponent(z) + np.log(u_i / np.sqrt(2 * np.pi * order * root))
    return RadialWaves(log_i, order * root * v_i / u_i, -order * root * v_k / u_k)


@cache
def _debye_sums(order: int) -> Array:
    """Coefficients, by power of p, of the series for I, I′, K and K′."""
    weights = (np.array([[1.0], [-1.0]]) / order) ** np.arange(_DEBYE_TERMS + 1)
    return np.reshape(np.einsum("sk,fkp->sfp", weights, _debye_polynomials()), (4, -1))


@cache
def _debye_polynomials() -> Array:
    """U_k(p) and V_k(p), by the recurrences of DLMF 10.41.9 and 10.41.11."""
    power = np.arange(3 * _DEBYE_TERMS + 1)
    u = np.zeros((_DEBYE_TERMS + 1, len(power)))
    v = np.zeros_like(u)
    u[0, 0] = v[0, 0] = 1
    for k in range(_DEBYE_TERMS):
        up_one = u[k] * (power / 2 + 1 / (8 * (power + 1)))
        up_three = u[k] * (power / 2 + 5 / (8 * (power + 3)))
        u[k + 1] = np.roll(up_one, 1) - np.roll(up_three, 3)
        change = u[k] * (power + 0.5)
        v[k + 1] = u[k + 1] - np.roll(change, 1) + np.roll(change, 3)
    return np.stack([u, v])


def eddy_ratios(x_squared: Array, highest: int) -> Array:
    """x I_{n+1}(x)/I_n(x) for n = 0 … highest, along a new last axis. x may be complex or zero."""
    x = np.sqrt(x_squared.astype(complex))
    strong = np.abs(x) > 2 * highest
    square = np.where(strong, 0, x_squared).astype(complex)
    ratio = np.zeros_like(square)
    for n in range(highest + 12 + int(6 * np.sqrt(np.sqrt(np.abs(square).max()))), highest, -1):
        ratio = square / (2 * n + ratio)
    # Where the continued fraction is slow, SciPy's scaled functions are far from underflow.
    large = x[strong]
    ratio[strong] = large * special.ive(highest + 1, large) / special.ive(highest, large)
    ratios = [ratio]
    for n in range(highest, 0, -1):
        ratios.append(x_squared / (2 * n + ratios[-1]))
    return np.stack(ratios[::-1], axis=-1)
