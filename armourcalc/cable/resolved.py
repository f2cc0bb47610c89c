"""A batch of designs, with all that reading its cable has found."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.metals import MetalPart, conductances_along, metal_parts
from armourcalc.cable.origins import Basis, Keys, Origin, Part, Site, Unknown
from armourcalc.cable.tables.cost import Prices
from armourcalc.cable.tables.field import FieldPoint
from armourcalc.cable.tables.heat.installation import INSTALLATION
from armourcalc.cable.tables.heat.short_circuit import ShortCircuit
from armourcalc.cable.tables.link import Link
from armourcalc.cable.tables.load import Load
from armourcalc.cable.tables.operation import CURRENT_KEY, POWER_KEY
from armourcalc.cable.tables.overload import Overload
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.needs import Need
from armourcalc.numerics.arrays import Array, required, value_in
from armourcalc.physics.design import Design
from armourcalc.physics.heat.circuit import Circuit, Thermal
from armourcalc.physics.heat.foreign import foreign_rise
from armourcalc.physics.heat.interior import HeatStores, Interior
from armourcalc.physics.link import Supply
from armourcalc.problems import Problem
from armourcalc.text import as_text


@dataclass(frozen=True, eq=False)
class Construction(Keys):
    """The cable as it is built in some sections of the route, with the keys that describe it."""

    cable: Cable
    varied: Mapping[str, Array]
    origins: Mapping[str, Origin]
    design: Design
    interior: Interior | None  # if the layers are given
    thermal: Thermal | None  # if nothing that a heat balance needs is missing
    stores: HeatStores | None  # with a load and a real conductor
    short_circuit: ShortCircuit | None  # with a heat balance, and metals that have a material
    field: FieldPoint
    prices: Prices | None
    facts: Mapping[tuple[str, str], Array]  # figures that are no keys, by table and name
    parts: tuple[Part, ...]
    bases: Mapping[str, Basis]
    label: str = ""  # what the output calls it, if it is not the base cable

    @cached_property
    def metals(self) -> tuple[MetalPart, ...]:
        """Each of its metals, from the centre out."""
        return tuple(metal_parts(self, self.design))


@dataclass(frozen=True, eq=False)
class RouteSection(Site):
    """One section of the route, with the cable that lies there."""

    construction: Construction

    @property
    def has_features(self) -> bool:
        """Whether its ground or a sleeve changes its rating."""
        return self.has_ground_features or self.construction.cable.sleeve is not None

    def circuit(self, t2_by_conduction: bool) -> Circuit:
        """The cable's thermal circuit here, for a model with this default for T2."""
        circuit = required(self.construction.thermal).circuit(self.section, t2_by_conduction)
        if not any(soil.sources for _, soil in self.section.soils()):
            return circuit
        along = conductances_along(self.construction.metals)
        return circuit._replace(foreign_rise=foreign_rise(self.section, circuit, along))


@dataclass(frozen=True, eq=False)
class Resolved(Keys):
    """What `resolve` returns. Arrays broadcast, and a one-off is a batch of one."""

    cable: Cable
    varied: Mapping[str, Array]
    origins: Mapping[str, Origin]
    base: Construction  # the cable that the file's own tables describe
    route: tuple[RouteSection, ...]
    link: Link | None  # if every section has its length
    power: Array | None  # that is sent into the first section, in W
    power_factor: Array
    reactive: Array  # that the farm sends at every power, in var
    load: Load | None
    overload: Overload | None
    unknowns: Mapping[str, Unknown]
    problems: tuple[Problem, ...]  # each marks the designs that have it
    lacks: Mapping[Need, tuple[Problem, ...]]

    @property
    def design(self) -> Design:
        """The base cable's design. Its current, voltage and frequency hold for the whole route."""
        return self.base.design

    @property
    def placed(self) -> dict[str, Array]:
        """The values of its axes and its unknowns, with which a like cable can be resolved."""
        return {**self.varied, **{key: unknown.value for key, unknown in self.unknowns.items()}}

    def searched_values(self, design: int = 0) -> dict[str, Value]:
        """What one design of a search has for each unknown, and for each count that follows."""
        values = {key: self.unknowns[key].value for key in self.cable.unknowns}
        for built in self.constructions if values else ():
            for table, layer in zip(built.cable.layers, built.design.layers, strict=True):
                is_its_own = any(key.startswith(table) for key in built.cable.typed_as)
                if not built.states(key := f"{table}.wire_count"):
                    values[built.cable.column_of(key) if is_its_own else key] = layer.wire_count
        return {key: value_in(each, design) for key, each in values.items()}

    @property
    def supply(self) -> Supply:
        """The operating voltage and the power factor, in a file that has a voltage."""
        return Supply(required(self.design.voltage), self.power_factor, self.reactive)

    @cached_property
    def constructions(self) -> tuple[Construction, ...]:
        """Each distinct cable along the route, or the base cable if there is no route."""
        return tuple(dict.fromkeys(part.construction for part in self.route)) or (self.base,)

    @property
    def cables_in_sections(self) -> tuple[Construction, ...]:
        """The cable in each section of the route, or the base cable alone if there is no route."""
        return tuple(part.construction for part in self.route) or (self.base,)

    @cached_property
    def solutions(self) -> dict[object, dict[object, object]]:
        """What each solver has computed for this batch, so that nothing is solved twice."""
        return {}

    @property
    def has_curves(self) -> bool:
        """Whether the steel of some layer follows a permeability curve."""
        return any(layer.curve for cable in self.constructions for layer in cable.design.layers)

    @property
    def currents_from_power(self) -> bool:
        """Whether the power gives each section a current, unless a stated one is higher."""
        is_usable = self.power is not None and Need.VOLTAGE not in self.lacks
        return is_usable and self.cable.lateness(POWER_KEY) >= self.cable.lateness(CURRENT_KEY)

    @property
    def has_steady_load(self) -> bool:
        """Whether the file states a current or a power."""
        return self.design.current is not None or self.power is not None

    @property
    def states_a_temperature(self) -> bool:
        """Whether some metal's losses are computed at a stated temperature."""
        cables = self.constructions
        return any(c.states(f"{table}.temperature_c") for c in cables for table in c.cable.metals)

    @property
    def has_installation(self) -> bool:
        """Whether the route is described by [installation] tables."""
        return bool(self.tables_of(INSTALLATION))

    @property
    def finds_temperatures(self) -> bool:
        """Whether losses at the file's current need the heat balance of its route."""
        return Need.TEMPERATURES in self.lacks and self.has_installation

    @property
    def has_several_cables(self) -> bool:
        """Whether some section has cables side by side, so that a power is that of each."""
        counts = (self.origins.get(f"{part.table}.cable_count") for part in self.route)
        return any(count is not None and (count.value > 1).any() for count in counts)

    def sections_of(self, construction: Construction) -> list[RouteSection]:
        """The sections in which one of the route's cables lies."""
        return [part for part in self.route if part.construction is construction]

    def value_of(self, key: str) -> Array | None:
        """What each design has for a key, typed or not, in the file's unit. An unknown has none."""
        if key in self.varied:
            return self.varied[key]
        if (value := self.cable.values.get(key)) is None:
            return self.origins[key].value if key in self.origins else None
        return (
            None
            if key in self.cable.unknowns
            else np.array([as_text(value) if isinstance(value, tuple) else value])
        )

    def lacking(self, *needs: Need) -> list[Problem]:
        """An error for each key that these needs miss."""
        return [lack for need in needs for lack in self.lacks.get(need, ())]
