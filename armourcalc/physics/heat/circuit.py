"""A cable's thermal data, and the circuit that they make."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.interior import Interior, t2_by_conduction, t2_by_iec
from armourcalc.physics.heat.surroundings import Section


class Circuit(NamedTuple):
    """The circuit inside the cable: °C, W/m for the whole cable, and K m/W."""

    max_conductor: Array
    dielectric_loss: Array
    t1: Array
    t2: Array
    t3: Array


@dataclass(frozen=True, eq=False)
class Thermal:
    """A cable's thermal data. Units are those of `Circuit`."""

    max_conductor: Array
    dielectric_loss: Array
    t1: Array
    stated_t2: Array | None
    t3: Array
    interior: Interior | None = None  # what T2 can be computed from
    by_conduction: Array | None = None  # the method for that, or None for the model's own

    def conducts(self, by_default: bool) -> Array:
        """Where T2 is computed by conduction, for a model with this default."""
        if self.stated_t2 is not None:
            return np.zeros(1, dtype=bool)
        return self._method(by_default)

    def _method(self, by_default: bool) -> Array:
        return np.full(1, by_default) if self.by_conduction is None else self.by_conduction

    def computed_t2(self, by_default: bool) -> Array:
        """T2 from the layers, in K m/W, whether or not one is stated."""
        interior, conducts = required(self.interior), self._method(by_default)
        if not conducts.any():
            return t2_by_iec(interior)
        return np.where(conducts, t2_by_conduction(interior), t2_by_iec(interior))

    def circuit(self, section: Section, by_default: bool) -> Circuit:
        """With the stated T2, or else the computed one."""
        t2 = self.computed_t2(by_default) if self.stated_t2 is None else self.stated_t2
        return Circuit(self.max_conductor, self.dielectric_loss, self.t1, t2, self.t3)
