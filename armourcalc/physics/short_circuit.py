"""Adiabatic short-circuit ratings, as on a data sheet: no heat leaves the metal."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array


class Path(NamedTuple):
    """One metal of one core, in SI units."""

    area: Array
    length: Array  # metres of metal in a metre of cable
    resistivity: Array  # at 20 °C
    temperature_coefficient: Array
    heat_capacity: Array  # in J/(m³ K)


def short_circuit_current(paths: Sequence[Path], start: Array, end: Array, seconds: Array) -> Array:
    """The current in A that takes the first of these parallel metals from `start` to `end` °C.

    One metal takes I = K S √(ln((θ_end + β)/(θ_start + β))/t), with β = 1/α − 20 and
    K = √(c (β + 20)/ρ20). Several share the current as their conductances do at the start.
    """
    conductances, currents = [], []
    for path in paths:
        alpha = path.temperature_coefficient
        warmed = 1 + alpha * (start - 20)
        rise = np.maximum(end - start, 0) / warmed
        # ln(1 + αx)/α, which is x for a metal whose resistance does not rise.
        integral = np.where(alpha > 0, np.log1p(alpha * rise) / np.where(alpha > 0, alpha, 1), rise)
        currents.append(
            path.area * np.sqrt(path.heat_capacity * integral / (path.resistivity * seconds))
        )
        conductances.append(path.area / (path.resistivity * warmed * path.length))
    whole = sum(conductances, np.zeros(1))
    pairs = zip(currents, conductances, strict=True)
    return np.asarray(reduce(np.minimum, (current * whole / share for current, share in pairs)))
