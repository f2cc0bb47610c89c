"""The heat that a current puts into one design's network, at the temperatures that it has there."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.transient.network import Network, Port
from armourcalc.physics.heat.transient.resistances import Resistances

FARTHEST_PAST_LIMIT = 110.0  # K. Beyond it the resistances' cubics mean nothing.
SETTLED = 0.002  # K
_MOST_STEADY_PASSES = 400


class Heating(NamedTuple):
    """One section's network with its losses. A `season` is the ambient less its warmest, in K."""

    network: Network
    resistances: Resistances
    circuit: Circuit
    ambient: float  # °C, at its warmest
    seasons: Callable[[Array], Array] | None = None  # by the time in s from the series's start

    @property
    def ceiling(self) -> float:
        """The temperature in °C at which a load counts as having run away."""
        return float(self.circuit.max_conductor.item() + FARTHEST_PAST_LIMIT)

    def season(self, time: Array) -> Array:
        """The season at these times."""
        return self.seasons(time) if self.seasons else np.zeros(time.shape)

    def conductor(self, rises: Array, season: Array) -> Array:
        """The conductor's temperature in °C, from the rises at the first and the last port."""
        return np.asarray(self._dried(rises, season)[0] + self.ambient + season)

    def heat(self, rises: Array, currents: Array, season: Array) -> tuple[Array, Array]:
        """What enters each port in W/m, and the metals' whole resistance."""
        # The clip keeps a load that runs away finite.
        rises = np.clip(self._dried(rises, season), 0, self.ceiling - self.ambient - season)
        resistances = self.resistances.under(
            rises[: Port.SURFACE] + (self.ambient + season), currents
        )
        heat, dielectric = resistances * currents**2, self.circuit.dielectric_loss.item()
        moved = self.network.moved * heat[Port.SHEATH]
        heat[Port.CONDUCTOR] += dielectric / 2 + moved
        heat[Port.SHEATH] += dielectric / 2 - moved
        if self.network.excess:
            heat = np.concatenate([heat, -self.network.excess(rises, season)])
        if self.network.dry_rise:  # no heat enters at the soil's port
            heat = np.concatenate([heat, np.zeros_like(heat[:1])])
        return heat, resistances.sum(axis=0)

    def steady(self, current: Array, season: Array) -> tuple[Array, Array]:
        """The rises at the ports under one current, and the heat that enters them."""
        shapes = self.network.shapes
        rises = np.zeros((len(shapes), 1))
        for _ in range(_MOST_STEADY_PASSES):
            heat, _ = self.heat(rises, current, season)
            before, rises = rises, shapes @ (shapes.T @ heat)
            if np.abs(rises - before).max() < SETTLED / 100:
                break
        return rises, heat

    def _dried(self, rises: Array, season: Array) -> Array:
        """The true rises, from those in moist soil. The last row is that where the soil begins."""
        return rises + self.network.dry_rise(rises[-1], season) if self.network.dry_rise else rises
