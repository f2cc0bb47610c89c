"""A cable as it was understood: every quantity from the centre out, with where it came from."""

from collections.abc import Collection, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import UNKNOWN, kind_of, numbered
from armourcalc.cable.origins import Origin, Provenance
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS, OUTERMOST, TABLES
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.heat.installation import INSTALLATION, T4
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, T1, T2, T3, THERMAL
from armourcalc.cable.tables.metal import FIXED, OHM_METRES
from armourcalc.cable.tables.steel import CONSTANT
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.needs import Need
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.physics.heat.interior import t1_by_iec
from armourcalc.physics.heat.surroundings import Section, Soil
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
        return f"{self.table.replace('.', '_')}_{self.name}".removeprefix("_")


def quantities(resolved: Resolved, model: Model) -> list[Quantity]:
    """Of a batch across the unknowns' ranges. A computed T2 is that of this model."""
    typed = resolved.cable.values
    origins = {**resolved.origins} | _computed_resistances(resolved, model)
    found = []
    for table in _table_names(resolved):
        for name in TABLES[kind_of(table)].keys:
            if (key := f"{table}.{name}") in typed:
                provenance = (
                    Provenance.UNKNOWN if key in resolved.cable.unknowns else Provenance.TYPED
                )
                found.append(Quantity(table, name, typed[key], provenance))
            elif key in origins:
                found.append(_quantity(table, name, origins[key].value, origins[key].provenance))
        facts = (
            (name, value) for (owner, name), value in resolved.base.facts.items() if owner == table
        )
        for name, value in facts:
            origin = origins.get(f"{table}.{name}")
            assumed = origin is not None and origin.provenance is Provenance.ASSUMED
            provenance = Provenance.ASSUMED if assumed else Provenance.DERIVED
            found.append(_quantity(table, name, value, provenance)._replace(is_key=False))
    found += [Quantity(LIMITS, *limit, Provenance.TYPED) for limit in resolved.cable.limits.items()]
    whole = ((name, value) for (owner, name), value in resolved.base.facts.items() if not owner)
    return found + [
        _quantity("", *fact, Provenance.DERIVED)._replace(is_key=False) for fact in whole
    ]


def assumptions(batches: Sequence[Resolved], needs: Collection[Need]) -> dict[str, float | None]:
    """Each assumed key, with its value if that is the same in all these batches of one cable."""
    values: dict[str, set[float]] = {}
    for resolved in batches:
        left_out = set(resolved.tables_of(INSTALLATION)) - {part.table for part in resolved.route}
        for key, origin in resolved.origins.items():
            is_used = origin.serves in needs and key.rpartition(".")[0] not in left_out
            if origin.provenance is Provenance.ASSUMED and is_used:
                values.setdefault(key, set()).update(origin.value.ravel().tolist())
    return {key: min(found) if len(found) == 1 else None for key, found in values.items()}


def steel_of(cable: Construction, index: int, placed: bool = False) -> str:
    """A layer's metal and permeability, in words. If `placed`, an unknown gives its value."""
    table = cable.cable.layers[index]

    def typed(name: str) -> str:
        key = f"{table}.{name}"
        if cable.cable.values.get(key) == UNKNOWN:
            return as_text(cable.origins[key].value.item(), 4) if placed else UNKNOWN
        return "varied" if key in cable.varied else as_text(cable.cable.values.get(key, 1))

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


def _table_names(resolved: Resolved) -> Iterator[str]:
    for declared in OUTERMOST:
        for name in numbered(declared.name, max(len(resolved.tables_of(declared)), 1)):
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


def _computed_resistances(resolved: Resolved, model: Model) -> dict[str, Origin]:
    """T2 differs a little along the route, and the highest is given."""
    if (interior := resolved.base.interior) is None or resolved.states(f"{THERMAL.name}.{T2}"):
        return {}
    zero, method = np.zeros(1), resolved.cable.values.get(f"{THERMAL.name}.t2_method")
    conducts = None if method is None else np.full(1, method == "conduction")
    thermal = resolved.base.thermal or Thermal(
        zero, zero, t1_by_iec(interior), zero, (None, None, None), interior, conducts
    )
    sections = [part.section for part in resolved.route] or [_USUAL_BURIAL]
    circuits = [thermal.circuit(section, model.t2_by_conduction) for section in sections]
    values = {T1: circuits[0].t1, T2: reduce(np.maximum, (circuit.t2 for circuit in circuits))}
    if (
        thermal.conducts(model.t2_by_conduction).all()
        and f"{THERMAL.name}.{T3}" in resolved.origins
    ):
        values[T3] = circuits[0].t3
    keys = {f"{THERMAL.name}.{name}": value for name, value in values.items()}
    return {
        key: Origin(Provenance.DERIVED, value, key, Need.THERMAL) for key, value in keys.items()
    }
