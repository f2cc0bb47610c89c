"""One section of a route, whose kind of surroundings may differ between the designs of a batch."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Duct, Soil
from armourcalc.physics.heat.seasons import Seasons, seasonal_share
from armourcalc.physics.heat.sediment import sediment_rise
from armourcalc.physics.heat.surroundings import Admittance, Surroundings, Water


@dataclass(frozen=True, eq=False)
class Section:
    """One part of a route. In a batch its kind may differ, so each comes with where it holds."""

    ambient: Array  # °C. With seasons, it is the highest of the year at the cable.
    kinds: tuple[tuple[Array, Surroundings], ...]
    seasons: Seasons | None = None

    def with_seasons(self, swing: Array, warmest: Array | None) -> "Section":
        """The section whose surface swings round this one's ambient, by an amplitude in K."""
        at_cable = swing * _where_each_holds(
            (where, seasonal_share(kind)) for where, kind in self.kinds
        )
        return Section(self.ambient + np.abs(at_cable), self.kinds, Seasons(at_cable, warmest))

    def rise(self, heat: Array, more: Array | float = 0.0) -> Array:
        """The cable surface's rise over the ambient in K, for its heat in W/m.

        `more` is a further rise of the ground round the cable or its duct, and is included.
        """
        more = more + self.dry_rise(heat, more)
        ambient = self.ambient + more
        rises = ((where, kind.rise(heat, ambient)) for where, kind in self.kinds)
        return np.asarray(_where_each_holds(rises) + more)

    def dry_rise(self, heat: Array, more: Array | float = 0.0) -> Array | float:
        """The part of that rise which comes from soil that has dried out."""
        rises = [
            (where, soil.dry_rise(heat * soil.t4 + more, self.ambient))
            for where, soil in self.soils()
            if soil.drying
        ]
        return _where_each_holds(rises) if rises else 0.0

    def soils(self) -> Iterator[tuple[Array, Soil]]:
        """The soil round a buried cable or a duct, with the designs in which it is there."""
        return ((where, kind.soil) for where, kind in self.kinds if isinstance(kind, Soil | Duct))

    @property
    def is_on_a_seabed(self) -> Array:
        """The designs in which the cable is buried, in a duct or in open water."""
        marks = (where for where, kind in self.kinds if isinstance(kind, Soil | Duct | Water))
        return np.asarray(sum(marks, np.zeros(1)) > 0)

    @property
    def has_sediment_depth(self) -> bool:
        """Whether the sediment's rise is wanted here."""
        return any(soil.sediment_depth is not None for _, soil in self.soils())

    def sediment_rise(self, heat: Array) -> Array:
        """The sediment's highest rise in K, for this heat in W/m in every cable."""
        rises = ((where, sediment_rise(soil, heat, self.ambient)) for where, soil in self.soils())
        return _where_each_holds(rises)

    def admittance(self) -> Admittance:
        """What the cable's surface meets here."""
        each = [(where, kind.admittance(self.ambient)) for where, kind in self.kinds]
        soil = _where_each_holds((where, admittance.soil) for where, admittance in each)
        return Admittance(
            soil, _where_each_holds((where, admittance.film) for where, admittance in each)
        )

    def conduction_t4(self, helix_radius: Array, t2_and_t3: Array) -> Array:
        """What conduction adds to T4 of a buried cable or duct, and nothing for the other kinds."""
        return _where_each_holds(
            (where, kind.conduction_t4(helix_radius, t2_and_t3))
            for where, kind in self.kinds
            if isinstance(kind, Soil | Duct)
        )


def _where_each_holds(values: Iterable[tuple[Array, Array]]) -> Array:
    return np.asarray(sum((np.where(where, value, 0) for where, value in values), np.zeros(1)))
