"""A cable's inputs in words, each with its true origin."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, kind_of
from armourcalc.cable.materials import METALS
from armourcalc.cable.origins import Provenance
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS, TABLES
from armourcalc.cable.sections import section_names
from armourcalc.cable.tables.metal import FIXED, OHM_METRES
from armourcalc.catalogue.needs import Need
from armourcalc.numerics.arrays import required
from armourcalc.output.words import counted, input_figure, key_words
from armourcalc.studies.engine.requirements import inputs_used
from armourcalc.studies.quantities import Quantity, assumptions
from armourcalc.studies.report.assemble import CableReport
from armourcalc.text import as_text

ROUTE = ("installation", "soil_layer", "heat_source")
_MOST_VALUES_LISTED = 24
_UNITS_OF_FIGURES = {"_kg_per_m": "kg/m", "_uf_per_km": "uF/km", "_a_per_km": "A/km", "_mm2": "mm2"}
_UNITS_OF_FIGURES |= {"_mm": "mm", "_m": "m", "_percent": "%"}
_HEADINGS = {"": "Whole cable", "thermal": "Thermal circuit", "cost": "Prices"}


class Input(NamedTuple):
    """One line of the inputs."""

    kind: str  # of its table
    group: str
    label: str
    value: str  # with its unit
    origin: str
    note: str = ""


def inputs_of(report: CableReport) -> list[Input]:
    """The inputs that the report's studies use, from the centre out, with variants and cases."""
    description, resolved = report.description, report.description.resolved
    lines = [_line(resolved, resolved.base, q) for q in _shown(report, _with_assumed(report))]
    for variant, differences in description.variants.items():
        own_quantities = _shown(report, [d.variant for d in differences if d.variant])
        sections = ", ".join(part.name for part in resolved.sections_of(variant))
        heading = f'Changed in the cable "{variant.label}" ({sections})'
        own_lines = (_line(resolved, variant, quantity) for quantity in own_quantities)
        lines += [_within(heading, line) for line in own_lines if line.origin != Provenance.DERIVED]
    for case in report.cable.cases:
        lines += _changed_in(case, report)
    groups = list(dict.fromkeys(line.group for line in lines))
    return sorted(lines, key=lambda line: groups.index(line.group))


def _with_assumed(report: CableReport) -> list[Quantity]:
    """The described quantities, each metal's resistivity, and what only some study assumes."""
    resolved, quantities = report.description.resolved, list(report.description.quantities)
    typed, known = resolved.cable.values, {q.column for q in quantities}
    for table in resolved.cable.metals:
        if (
            f"{table}.material" in typed
            and table != "conductor"
            and f"{table}.{OHM_METRES}" not in known
        ):
            value = METALS[str(typed[f"{table}.material"])].resistivity
            quantities.append(
                Quantity(table, "resistivity_at_20_deg_C", value, Provenance.DERIVED, False)
            )
    for key, assumed in assumptions([resolved], needs_of(report)).items():
        table, _, name = key.rpartition(".")
        if key not in known and table in ("field", "operation") and assumed is not None:
            quantities.append(Quantity(table, name, assumed, Provenance.ASSUMED))
    return quantities


def _shown(report: CableReport, quantities: list[Quantity]) -> Iterator[Quantity]:
    """Leave out what another part of the report has, or what none of its studies uses."""
    keys = {(q.table, q.name) for q in quantities if q.is_key}
    resolved, needs = report.description.resolved, needs_of(report)
    for q in quantities:
        is_elsewhere = kind_of(q.table) in (LIMITS, "variant") or q.name == "name"
        is_result = q.provenance is not Provenance.TYPED and (
            q.name == FIXED or re.match(r"t\d_", q.name)
        )
        is_unknown_only_by_others = q.value == UNKNOWN and q.column not in _unknown_keys(report)
        is_repeated = not q.is_key and (q.table, q.name) in keys
        is_repeated |= q.provenance is Provenance.DERIVED and q.name.startswith("depth_to_")
        origin = resolved.origins.get(q.column) or resolved.base.origins.get(q.column)
        is_unused = origin is not None and origin.serves not in needs
        is_size = q.provenance in (Provenance.DERIVED, Provenance.MID_RANGE) and "_mm" in q.name
        is_not_needed = report.scope.named and (is_unused or is_size or not q.table)
        if report.scope.has_key(q.table) and not any(
            (is_elsewhere, is_result, is_unknown_only_by_others, is_repeated, is_not_needed)
        ):
            yield q


def needs_of(report: CableReport) -> set[Need]:
    """The kinds of input that a report's results rest on."""
    studies = (study for result in report.results for study in result.main.results.findings)
    return inputs_used(report.description.resolved, studies)


def _unknown_keys(report: CableReport) -> set[str]:
    return {re.sub(r"^variant(\.\d+)?\.", "", key) for key in report.resolved.cable.unknowns}


def _line(resolved: Resolved, cable: Construction, quantity: Quantity) -> Input:
    table, name, value, provenance, _ = quantity
    typed_as = cable.cable.typed_as.get(quantity.column, quantity.column)
    label, unit = _words(table, name)
    origin, source = str(provenance), cable.origins.get(quantity.column)
    if provenance is Provenance.TYPED:
        origin = "override" if resolved.cable.lateness(typed_as) > 0 else "file"
    elif provenance is Provenance.DERIVED and (
        name.startswith("resistivity_at") or (source and source.key.endswith("material"))
    ):
        origin = "material"
    text = value_in_words(value, unit, provenance is Provenance.TYPED)
    if value == UNKNOWN and (unknown := resolved.unknowns.get(typed_as)):
        text = unknown.range_in_words
    note = resolved.cable.notes.get(typed_as, "")
    return Input(kind_of(table), _heading(resolved.cable, table), label, text, origin, note)


def _words(table: str, name: str) -> tuple[str, str]:
    words, unit = key_words(f"thermal.{name}")[0], key_words(f"{table}.{name}")[1]
    if name.startswith("resistivity_at"):
        return "Electrical resistivity at 20 deg C", "ohm m"
    if name not in TABLES[kind_of(table)].keys:
        unit = next((unit for end, unit in _UNITS_OF_FIGURES.items() if name.endswith(end)), unit)
    return words[0].upper() + words[1:], unit


def value_in_words(value: object, unit: str, is_typed: bool = True) -> str:
    """An input with its unit. A long list is summed up."""
    unit = "" if isinstance(value, str) else unit
    if not isinstance(value, tuple):
        return f"{as_text(value) if is_typed else input_figure(value)} {unit}".strip()
    numbers = [item for item in value if isinstance(item, float)]
    if len(numbers) <= _MOST_VALUES_LISTED:
        return ", ".join(map(as_text, value))
    mean = input_figure(sum(numbers) / len(numbers))
    span = f"from {min(numbers):g} to {max(numbers):g}"
    return f"{counted(len(numbers), 'value')} {span}, with a mean of {mean}"


def _heading(cable: Cable, table: str) -> str:
    if kind_of(table) == "installation":
        return f'Section "{section_names(cable.values)[table]}"'
    return _HEADINGS.get(table) or re.sub("[._]", " ", table).capitalize()


def _within(heading: str, line: Input) -> Input:
    label = f"{line.group}: {line.label[0].lower()}{line.label[1:]}".replace(": dC", ": DC")
    return line._replace(kind="", group=heading, label=label)


def _changed_in(case: Cable, report: CableReport) -> Iterator[Input]:
    heading, typed = f'Changed in the case "{case.case_name}"', required(case.case)
    if typed.model:
        yield Input("", heading, "Model", typed.model, "file")
    for key in sorted(filter(report.scope.has_key, typed.keys)):
        if not key.startswith(f"{LIMITS}."):  # which the table of limits has
            table, _, name = key.rpartition(".")
            label, unit = _words(table, name)
            value = (
                value_in_words(case.values[key], unit, True) if key in case.values else "not used"
            )
            yield _within(heading, Input("", _heading(case, table), label, value, "file"))
