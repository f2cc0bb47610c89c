"""A cable as it was understood: every quantity from the centre out, with where it came from."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, kind_of, numbered
from armourcalc.cable.resolve import Resolved, resolve
from armourcalc.cable.schema import LIMITS, OUTERMOST, TABLES
from armourcalc.cable.table_reader import Origin, Provenance
from armourcalc.cable.tables.armour import ARMOUR
from armourcalc.cable.tables.heat.installation import INSTALLATION, T4
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, T1, T2, T3, THERMAL
from armourcalc.cable.tables.steel import CONSTANT, CURVE
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.interior import t2_by_conduction, t2_by_iec
from armourcalc.text import as_text

_ELECTRICAL = ("capacitance_uf_per_km", "charging_current_a_per_km")


class Quantity(NamedTuple):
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
    """Of one design. A computed T2 is that of this model."""
    reading, typed = resolved.reading, resolved.cable.values
    origins = reading.origins | _computed_t2(resolved, model)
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
        facts = ((name, value) for (owner, name), value in reading.facts.items() if owner == table)
        found += [
            _quantity(table, *fact, Provenance.DERIVED)._replace(is_key=False) for fact in facts
        ]
    found += [Quantity(LIMITS, *limit, Provenance.TYPED) for limit in resolved.cable.limits.items()]
    whole = ((name, value) for (owner, name), value in reading.facts.items() if not owner)
    return found + [
        _quantity("", *fact, Provenance.DERIVED)._replace(is_key=False) for fact in whole
    ]


def in_column_order(found: list[Quantity]) -> list[Quantity]:
    """Keys, then the capacitance and the charging current, then the other figures."""
    return sorted(found, key=lambda one: (not one.is_key, one.name not in _ELECTRICAL))


def assumptions(batches: Sequence[Resolved], with_heat: bool) -> list[str]:
    """Each assumed key, with its value if that is the same in all these batches of one cable."""
    values: dict[str, set[float]] = {}
    for resolved in batches:
        for key, origin in resolved.reading.origins.items():
            if origin.provenance is Provenance.ASSUMED and (with_heat or not origin.thermal):
                values.setdefault(key, set()).update(origin.value.ravel().tolist())
    return [f"{k}={min(found):.4g}" if len(found) == 1 else k for k, found in values.items()]


def crosses_slowly(cable: Cable, changes: Mapping[str, Value]) -> bool:
    """Whether with these values a layer's crossing pitch is past the models' range."""
    problems = resolve(replace(cable, values={**cable.values, **changes})).problems
    return any(problem.code is Code.CROSSING_PITCH for problem in problems)


def steel_of(resolved: Resolved, index: int) -> str:
    """A layer's metal and permeability, in words."""
    table = resolved.reading.tables(ARMOUR)[index]
    values, varied = resolved.cable.values, resolved.reading.varied

    def typed(name: str) -> str:
        return "varied" if table.key(name) in varied else as_text(values[table.key(name)])

    metal = typed("material") if table.has("material") else f"{typed('conductivity_s_per_m')} S/m"
    return f"{metal}, permeability {'by its curve' if table.has(CURVE.name) else typed(CONSTANT)}"


def stated_in_circuit(resolved: Resolved) -> list[str]:
    """The parts of the thermal circuit that the file states, in words."""
    words = {T1: "T1", T2: "T2", T3: "T3", T4: "T4", DIELECTRIC: "the dielectric loss"}
    stated = resolved.reading.table(THERMAL).typed(words)
    sections = resolved.reading.tables(INSTALLATION)
    given = [T4] * (bool(sections) and all(section.has(T4) for section in sections))
    return [word for name, word in words.items() if name in (*stated, *given)]


def sections_in_words(resolved: Resolved) -> list[str]:
    """What lies round the cable in each section of one design's route."""
    found = []
    for table in resolved.reading.tables(INSTALLATION):
        values = {name: resolved.cable.values.get(table.key(name)) for name in INSTALLATION.keys}
        words = [{"given": "given T4"}.get(str(values["kind"]), str(values["kind"]))]
        words += [f"{values['duct_fill']}-filled"] * bool(values["duct_fill"])
        words += ["sun"] * bool(values["sun_w_per_m2"])
        words += [f"{values['cable_count']} cables"] * (values["cable_count"] not in (None, 1))
        found.append(", ".join(words))
    return found


def _table_names(resolved: Resolved) -> Iterator[str]:
    for declared in OUTERMOST:
        for name in numbered(declared.name, max(len(resolved.reading.tables(declared)), 1)):
            yield name
            yield from (f"{name}.{inner}" for inner in declared.inner)


def _quantity(table: str, name: str, value: Array, provenance: Provenance) -> Quantity:
    """What depends on an unknown has more than one element."""
    if value.size > 1:
        return Quantity(table, name, UNKNOWN, Provenance.UNKNOWN)
    number = float(value.item()) + 0.0
    if name == "bedding_mm" and abs(number) < 1e-9:  # parts that touch, but for rounding
        number = 0.0
    whole = name == "wire_count" and number.is_integer()
    return Quantity(table, name, int(number) if whole else number, provenance)


def _computed_t2(resolved: Resolved, model: Model) -> dict[str, Origin]:
    table = resolved.reading.table(THERMAL)
    if resolved.interior is None:
        return {}
    conducts = model.t2_by_conduction
    if table.has("t2_method"):
        conducts = bool(table.value("t2_method") == "conduction")
    t2 = (t2_by_conduction if conducts else t2_by_iec)(resolved.interior)
    return {table.key(T2): Origin(Provenance.DERIVED, np.asarray(t2), table.key(T2), True)}
