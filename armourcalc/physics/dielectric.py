"""The insulation's capacitance and loss, as open implementations of CIGRE TB 880 give them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

EPSILON0 = 8.8541878128e-12


class Dielectric(NamedTuple):
    """A layer between two radii in m. One that does not insulate has an infinite permittivity."""

    inner: Array
    outer: Array
    permittivity: Array
    loss_tangent: Array


def capacitance(layers: Iterable[Dielectric], lay_up: Array) -> Array:
    """C′ − jC″ of one core, in F per metre of cable: ℓ 2π ε0 ε/ln(D/d), with layers in series.

    The dielectric loss of the whole cable is ω C″ U², with U the voltage between phases.
    """
    each = (
        np.log(layer.outer / layer.inner) / layer.permittivity / (1 - 1j * layer.loss_tangent)
        for layer in layers
    )
    return np.asarray(lay_up * 2 * np.pi * EPSILON0 / sum(each, np.zeros(1)))
