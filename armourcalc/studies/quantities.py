"""A cable as it was understood: every quantity from the centre out, with where it came from."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import UNKNOWN, kind_of, numbered
from armourcalc.cable.metals import masses
from armourcalc.cable.origins import Origin, Provenance
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS, OUTERMOST, TABLES
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.field import FIELD
from armourcalc.cable.tables.heat.ground import HEAT_SOURCE, SOIL_LAYER
from armourcalc.cable.tables.heat.installation import INSTALLATION, T4
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, T1, T2, T3, THERMAL
from armourcalc.cable.tables.metal import FIXED, OHM_METRES
from armourcalc.cable.tables.steel import CONSTANT
from armourcalc.cable.tables.variant import VARIANT, may_vary
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.needs import Need
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Soil
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.physics.heat.interior import t1_by_iec
from armourcalc.physics.heat.section import Section
from armourcalc.text import as_text

_ONE = np.ones(1)
# Stands in for the route of a cable that has none: soil of 1 K m/W.
_USUAL_BURIAL = Section(0 * _ONE, ((ALWAYS, Soil(_ONE, _ONE, _ONE, _ONE, _ONE)),))
_HARDLY = 0.02  # how far the unknowns may move a quantity that is still given, at mid-range


class Quantity(NamedTuple):
    """One line of a description, in the file's unit."""

    table: str
    name: str
    value: Value
    provenance: Provenance
    is_key: bool = True

    @property
    def column(self) -> str:
        """A key's dotted name. Other figures have no dot, so that none is taken for a key."""
        if self.is_key:
            return f"{self.table}.{self.name}"
        return figure_name(self.table, self.name)


def figure_name(table: str, name: str) -> str:
    """The column of a figure that is no key."""
    return "_".join(filter(None, [*table.split("."), name]))


def quantities(resolved: Resolved, model: Model) -> list[Quantity]:
    """Every quantity of the file, from a batch across its unknowns. T2 is that of this model."""
    cable, origins = resolved.base, {**resolved.origins, **resolved.base.origins}
    left_out = _other_sections(resolved)
    tables = [table for table in _table_names(cable) if table not in left_out]
    quantities = list(_of_tables(cable, origins | circuit_origins(resolved, cable, model), tables))
    quantities += [
        Quantity(LIMITS, *limit, Provenance.TYPED) for limit in resolved.cable.limits.items()
    ]
    return [*quantities, *_of_the_whole(cable)]


def cable_quantities(resolved: Resolved, cable: Construction, model: Model) -> list[Quantity]:
    """The quantities of one of the route's cables that a variant could change."""
    origins = {**cable.origins, **circuit_origins(resolved, cable, model)}
    quantities = _of_tables(cable, origins, list(_table_names(cable)))
    own_quantities = [
        quantity
        for quantity in quantities
        if not quantity.is_key or may_vary(kind_of(quantity.table), quantity.name)
    ]
    return [*own_quantities, *_of_the_whole(cable)]


def _other_sections(resolved: Resolved) -> set[str]:
    """The tables that do not count, if the cable is described in one section only."""
    if not resolved.cable.section:
        return set()
    tables = [
        name
        for kind in (INSTALLATION, SOIL_LAYER, HEAT_SOURCE)
        for name in resolved.tables_of(kind)
    ]
    used = {key.rpartition(".")[0] for key in resolved.origins if not key.endswith(".sections")}
    return {*tables, *resolved.tables_of(VARIANT)} - used


def _of_tables(
    cable: Construction, origins: Mapping[str, Origin], tables: list[str]
) -> Iterator[Quantity]:
    typed, has_field = cable.cable.values, FIELD.name in cable.cable.settings
    for table in tables:
        for name in TABLES[kind_of(table)].keys:
            if (key := f"{table}.{name}") in typed:
                is_unknown = key in cable.cable.unknowns
                yield Quantity(
                    table, name, typed[key], Provenance.UNKNOWN if is_unknown else Provenance.TYPED
                )
            elif key in origins and (has_field or origins[key].serves is not Need.FIELD):
                yield _quantity(table, name, origins[key].value, origins[key].provenance)
        for name, value in (
            (name, v) for (owner, name), v in cable.facts.items() if owner == table
        ):
            origin = origins.get(f"{table}.{name}")
            assumed = origin is not None and origin.provenance is Provenance.ASSUMED
            provenance = Provenance.ASSUMED if assumed else Provenance.DERIVED
            yield _quantity(table, name, value, provenance)._replace(is_key=False)


def _of_the_whole(cable: Construction) -> Iterator[Quantity]:
    whole = {name: value for (owner, name), value in cable.facts.items() if not owner}
    for name, value in (whole | masses(cable.metals)).items():
        yield _quantity("", name, value, Provenance.DERIVED)._replace(is_key=False)


def assumptions(batches: Sequence[Resolved], needs: Collection[Need]) -> dict[str, float | None]:
    """Each assumed key, with its value if that is the same in all these batches of one cable."""
    values: dict[str, set[float]] = {}
    for resolved in batches:
        left_out = set(resolved.tables_of(INSTALLATION)) - {part.table for part in resolved.route}
        for key, origin in resolved.origins.items():
            is_used = origin.serves in needs and key.rpartition(".")[0] not in left_out
            if origin.provenance is Provenance.ASSUMED and is_used:
                values.setdefault(key, set()).update(origin.value.ravel().tolist())
    return {key: min(distinct) if len(distinct) == 1 else None for key, distinct in values.items()}


def steel_of(cable: Construction, index: int, placed: bool = False) -> str:
    """A layer's metal and permeability, in words. If `placed`, an unknown gives its value."""
    table = cable.cable.layers[index]

    def typed(name: str) -> str:
        key = f"{table}.{name}"
        if cable.cable.values.get(key) == UNKNOWN:
            return as_text(cable.origins[key].value.item(), 4) if placed else UNKNOWN
        return "varied" if key in cable.varied else as_text(cable.cable.values.get(key, 1))

    if f"{table}.material" in cable.varied:
        return "each design has its own metal, with that metal's permeability"
    units = {"material": "", FIXED: " S/m", OHM_METRES: " ohm m"}
    metal = next(typed(k) + unit for k, unit in units.items() if cable.states(f"{table}.{k}"))
    curve = cable.design.layers[index].curve
    return f"{metal}, permeability {'by its curve' if curve else typed(CONSTANT)}"


def stated_in_circuit(resolved: Resolved) -> list[str]:
    """The parts of the thermal circuit that the file states, in words."""
    words = {T1: "T1", T2: "T2", T3: "T3", T4: "T4", DIELECTRIC: "the dielectric loss"}
    stated = [name for name in words if resolved.states(f"{THERMAL.name}.{name}")]
    if all(resolved.states(f"{part.table}.{T4}") for part in resolved.route):
        stated.append(T4)
    return [word for name, word in words.items() if name in stated]


def _table_names(cable: Construction) -> Iterator[str]:
    for declared in OUTERMOST:
        for name in numbered(declared.name, max(len(cable.tables_of(declared)), 1)):
            yield name
            yield from (f"{name}.{inner}" for inner in declared.inner)


def _quantity(table: str, name: str, value: Array, provenance: Provenance) -> Quantity:
    if np.ptp(value) >= _HARDLY * abs(value[0]) and (value != value[0]).any():
        return Quantity(table, name, UNKNOWN, Provenance.UNKNOWN)
    if np.ptp(value) > 1e-12 * abs(value[0]):
        provenance = Provenance.MID_RANGE
    number = float(value[0]) + 0.0
    if name == "bedding_mm" and abs(number) < 1e-9:  # parts that touch, but for rounding
        number = 0.0
    whole = name == "wire_count" and number.is_integer()
    return Quantity(table, name, int(number) if whole else number, provenance)


def circuit_origins(resolved: Resolved, cable: Construction, model: Model) -> dict[str, Origin]:
    """T1 to T3 as this model computes them.

    T2 differs along the route, and the highest is given.
    """
    if (interior := cable.interior) is None or cable.states(f"{THERMAL.name}.{T2}"):
        return {}
    zero, method = np.zeros(1), cable.cable.values.get(f"{THERMAL.name}.t2_method")
    conducts = None if method is None else np.full(1, method == "conduction")
    thermal = cable.thermal or Thermal(
        zero, zero, t1_by_iec(interior), zero, (None, None, None), interior, conducts
    )
    sections = [part.section for part in resolved.sections_of(cable)] or [_USUAL_BURIAL]
    circuits = [thermal.circuit(section, model.t2_by_conduction) for section in sections]
    values = {T1: circuits[0].t1, T2: reduce(np.maximum, (circuit.t2 for circuit in circuits))}
    if thermal.conducts(model.t2_by_conduction).all() and f"{THERMAL.name}.{T3}" in cable.origins:
        values[T3] = circuits[0].t3
    keys = {f"{THERMAL.name}.{name}": value for name, value in values.items()}
    return {
        key: Origin(Provenance.DERIVED, value, key, Need.THERMAL) for key, value in keys.items()
    }
