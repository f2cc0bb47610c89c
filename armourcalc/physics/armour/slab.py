"""A flat, uniform slab of the equivalent tube, or of air."""

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.hyperbolic import cosh_and_sinhc
from armourcalc.physics.armour.interface import Matrix


def slab(depth: Array, q_squared: Array, nu: Array, radius: Array, opaque: float = 30) -> Matrix:
    """Takes a state inwards through `depth` of a medium in which γ² = q_squared · ν."""
    cosh, sinhc = cosh_and_sinhc(q_squared * nu * depth**2, opaque)
    return Matrix(cosh, -nu * depth / radius * sinhc, -radius * depth * q_squared * sinhc, cosh)
