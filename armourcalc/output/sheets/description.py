"""The table of `describe`."""

from armourcalc.cable.origins import Provenance
from armourcalc.numerics.arrays import required
from armourcalc.output.notes import cases_note, title
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.words import input_figure
from armourcalc.studies.describe import Description
from armourcalc.studies.quantities import Quantity
from armourcalc.text import as_text, shown

_WIDEST_VALUE = 22


def description_sheets(found: Description) -> list[Sheet]:
    """The table of the whole cable, and one for each variant with what differs in it."""
    sheets = [_cable_sheet(found)]
    for variant, differences in found.variants.items():
        keys = {(one.table, one.name) for pair in differences for one in pair if one and one.is_key}
        lines = [(required(own or base), base, own) for base, own in differences]
        lines = [line for line in lines if line[0].is_key or line[0][:2] not in keys]
        columns = [
            TableColumn(["Quantity"], [one.column for one, _, _ in lines], numeric=False),
            TableColumn(["Base"], [_cell(base) if base else "-" for _, base, _ in lines]),
            TableColumn(["Variant"], [_cell(own) if own else "-" for *_, own in lines]),
            TableColumn(
                ["Origin"], [own.provenance if own else "" for *_, own in lines], numeric=False
            ),
        ]
        sections = " and ".join(part.name for part in found.resolved.sections_of(variant))
        heading = f"How the cable differs in {sections} ({variant.label}):"
        sheets.append(
            Sheet(heading, columns, []) if lines else Sheet(f"{heading} not at all.", [], [])
        )
    return sheets


def _cable_sheet(found: Description) -> Sheet:
    """A line per quantity, from the centre out. A table's name stands on its first line only."""
    keys = {(one.table, one.name) for one in found.quantities if one.is_key}
    lines = [one for one in found.quantities if one.is_key or (one.table, one.name) not in keys]
    tables = [one.table or "whole cable" for one in lines]
    firsts = [
        name if name != before else "" for name, before in zip(tables, ["", *tables], strict=False)
    ]
    columns = [
        TableColumn(["Part"], firsts, numeric=False),
        TableColumn(["Quantity"], [one.name for one in lines], numeric=False),
        TableColumn(["Value"], [_cell(one) for one in lines]),
        TableColumn(["Origin"], [str(one.provenance) for one in lines], numeric=False),
    ]
    if sources := found.resolved.cable.notes:
        cells = [sources.get(one.column, "") for one in lines]
        columns.append(TableColumn(["Note"], cells, numeric=False))
    notes = [
        *cases_note(found.resolved.cable),
        "A typed value is the file's, a derived one follows from those, and an assumed one is a "
        "usual value that the file can replace.",
    ]
    if any(one.provenance is Provenance.MID_RANGE for one in lines):
        notes.append("A mid-range value is one that the unknowns change by less than 2 %.")
    if found.resolved.design.cores.conductor is None:
        notes.append("The cores are bare filaments, as the conductor has no size.")
    return Sheet(title(found.resolved.cable), columns, [], notes)


def _cell(quantity: Quantity) -> str:
    value = quantity.value
    if isinstance(value, tuple):
        if all(isinstance(one, str) for one in value):
            return ", ".join(map(str, value))
        text = shown(value)
        return text if len(text) <= _WIDEST_VALUE else f"{len(value)} numbers"
    return as_text(value) if quantity.provenance is Provenance.TYPED else input_figure(value)
