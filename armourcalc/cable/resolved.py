"""A batch of designs, with all that reading its cable has found."""

from collections.abc import Mapping
from dataclasses import dataclass

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import Table
from armourcalc.cable.origins import Keys, Need, Origin, Part, RouteSection, Unknown
from armourcalc.cable.tables.heat.installation import INSTALLATION
from armourcalc.cable.tables.link import Link
from armourcalc.cable.tables.load import Load
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Design
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.physics.heat.interior import HeatStores, Interior
from armourcalc.problems import Problem


@dataclass(frozen=True, eq=False)
class Resolved(Keys):
    """What `resolve` returns. Arrays broadcast, and a one-off is a batch of one."""

    cable: Cable
    varied: Mapping[str, Array]
    design: Design
    interior: Interior | None  # if the layers are given
    thermal: Thermal | None  # if nothing that a heat balance needs is missing
    route: tuple[RouteSection, ...]
    link: Link | None  # if every section has its length
    load: Load | None
    stores: HeatStores | None  # with a load and a real conductor
    unknowns: Mapping[str, Unknown]
    origins: Mapping[str, Origin]
    facts: Mapping[tuple[str, str], Array]  # figures that are no keys, by table and name
    parts: tuple[Part, ...]
    problems: tuple[Problem, ...]  # each marks the designs that have it
    lacks: Mapping[Need, tuple[Problem, ...]]
    # For a stated key, the quantities that it would follow from if it were not stated.
    bases: Mapping[str, tuple[Array, ...]]

    @property
    def has_installation(self) -> bool:
        """Whether the route is described by [installation] tables."""
        return bool(self.tables(INSTALLATION))

    @property
    def finds_temperatures(self) -> bool:
        """Whether losses at the file's current need the heat balance of its route."""
        return Need.TEMPERATURES in self.lacks and self.has_installation

    def tables(self, declared: Table) -> list[str]:
        """The names of the cable's tables of this kind, in order."""
        present = {key.rpartition(".")[0] for key in (*self.cable.values, *self.varied)}
        return [name for name in declared.possible_names if name in present]

    def lacking(self, *needs: Need) -> list[Problem]:
        """An error for each key that these needs miss."""
        return [lack for need in needs for lack in self.lacks.get(need, ())]
