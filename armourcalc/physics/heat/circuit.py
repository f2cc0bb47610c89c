"""A cable's thermal data, and the circuit that they make in one section of a route."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chosen, required
from armourcalc.physics.heat.conduction import by_conduction
from armourcalc.physics.heat.interior import Interior, Ring, t2_by_iec
from armourcalc.physics.heat.section import Section


class Circuit(NamedTuple):
    """The circuit inside the cable: °C, W/m for the whole cable, and K m/W."""

    max_conductor: Array
    dielectric_loss: Array
    t1: Array
    t2: Array
    t3: Array
    uneven_sheath: Array  # as in `Ladder`
    more_t4: Array  # than the section's own, for the hottest core and for close neighbours
    foreign_rise: Array = np.zeros(1)  # K, by which heat sources raise the ambient


@dataclass(frozen=True, eq=False)
class Thermal:
    """Units are those of `Circuit`. A stated resistance wins over a computed one."""

    max_conductor: Array
    dielectric_loss: Array
    t1: Array  # stated, or else by IEC's way
    t3: Array  # likewise
    stated: tuple[Array | None, Array | None, Array | None]  # T1, T2 and T3
    interior: Interior | None = None  # what they can be computed from
    method_conducts: Array | None = None  # None leaves T2's method to the model
    t3_rings: tuple[Ring, ...] = ()  # by IEC's way

    @property
    def stated_t2(self) -> Array | None:
        """The T2 that the file states. With it, nothing is computed by conduction."""
        return self.stated[1]

    def conducts(self, by_default: bool) -> Array:
        """Where the circuit is that by conduction, for a model with this default."""
        if self.stated_t2 is not None:
            return np.zeros(1, dtype=bool)
        return np.full(1, by_default) if self.method_conducts is None else self.method_conducts

    def circuit(self, section: Section, by_default: bool) -> Circuit:
        """The circuit in one section: by conduction where `conducts` says so, or else IEC's."""
        conducts, zero = self.conducts(by_default), np.zeros(1)
        t2 = t2_by_iec(required(self.interior)) if self.stated_t2 is None else self.stated_t2
        plain = Circuit(self.max_conductor, self.dielectric_loss, self.t1, t2, self.t3, zero, zero)
        if not conducts.any():
            return plain
        interior, (t1, _, t3) = required(self.interior), self.stated
        ladder = by_conduction(interior, section.admittance())
        conducted = plain._replace(
            t1=ladder.t1 if t1 is None else t1,
            t2=ladder.t2,
            t3=ladder.t3 if t3 is None else t3,
            uneven_sheath=ladder.uneven_sheath,
            more_t4=section.conduction_t4(interior.helix_radius, ladder.t2 + ladder.t3),
        )
        return conducted if conducts.all() else chosen(conducts, conducted, plain)
