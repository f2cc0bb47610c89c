"""The yearly swing of the ambient, as it arrives at the cable (reference/heat.md, "Seasons")."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.buried import Duct, Soil
from armourcalc.physics.heat.ground import Ground, share_reaching
from armourcalc.physics.heat.surroundings import Surroundings

YEAR = 365.25 * 86400  # s
_OMEGA = 2 * np.pi / YEAR


class Seasons(NamedTuple):
    """A yearly sine round the mean ambient."""

    swing: Array  # A S in K, whose angle is its delay
    warmest: Array | None  # the time of the year in s at which the surface is warmest, if known

    def below_warmest(self, time: Array) -> Array:
        """The ambient less its highest, in K, at these times in s from the start of 1 January."""
        wave = self.swing * np.exp(1j * _OMEGA * (time - required(self.warmest)))
        return np.asarray(wave.real - np.abs(self.swing))


def seasonal_share(kind: Surroundings) -> Array:
    """S of one kind of surroundings. A backfill takes the larger of its own and its ground's."""
    if not isinstance(kind, Soil | Duct):
        return np.ones(1)
    shares = (
        share_reaching(
            soil.ground or Ground((), (soil.resistivity,), (required(soil.diffusivity),)),
            soil.depth,
            _OMEGA,
        )
        for soil in kind.soil.without_walls()
    )
    return reduce(lambda one, other: np.where(abs(one) > abs(other), one, other), shares)
