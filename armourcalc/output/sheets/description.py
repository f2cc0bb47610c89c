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


def description_sheets(description: Description) -> list[Sheet]:
    """The table of the whole cable, and one for each variant with what differs in it."""
    sheets = [_cable_sheet(description)]
    for variant, differences in description.variants.items():
        keys = {
            (quantity.table, quantity.name)
            for pair in differences
            for quantity in pair
            if quantity and quantity.is_key
        }
        lines = [
            (required(own_quantity or base), base, own_quantity)
            for base, own_quantity in differences
        ]
        lines = [line for line in lines if line[0].is_key or line[0][:2] not in keys]
        columns = [
            TableColumn(["Quantity"], [quantity.column for quantity, _, _ in lines], numeric=False),
            TableColumn(["Base"], [_cell(base) if base else "-" for _, base, _ in lines]),
            TableColumn(
                ["Variant"],
                [_cell(own_quantity) if own_quantity else "-" for *_, own_quantity in lines],
            ),
            TableColumn(
                ["Origin"],
                [own_quantity.provenance if own_quantity else "" for *_, own_quantity in lines],
                numeric=False,
            ),
        ]
        sections = " and ".join(part.name for part in description.resolved.sections_of(variant))
        heading = f"How the cable differs in {sections} ({variant.label}):"
        sheets.append(
            Sheet(heading, columns, []) if lines else Sheet(f"{heading} not at all.", [], [])
        )
    return sheets


def _cable_sheet(description: Description) -> Sheet:
    """A line per quantity, from the centre out. A table's name stands on its first line only."""
    keys = {
        (quantity.table, quantity.name) for quantity in description.quantities if quantity.is_key
    }
    lines = [
        quantity
        for quantity in description.quantities
        if quantity.is_key or (quantity.table, quantity.name) not in keys
    ]
    tables = [quantity.table or "whole cable" for quantity in lines]
    firsts = [
        name if name != before else "" for name, before in zip(tables, ["", *tables], strict=False)
    ]
    columns = [
        TableColumn(["Part"], firsts, numeric=False),
        TableColumn(["Quantity"], [quantity.name for quantity in lines], numeric=False),
        TableColumn(["Value"], [_cell(quantity) for quantity in lines]),
        TableColumn(["Origin"], [str(quantity.provenance) for quantity in lines], numeric=False),
    ]
    if sources := description.resolved.cable.notes:
        cells = [sources.get(quantity.column, "") for quantity in lines]
        columns.append(TableColumn(["Note"], cells, numeric=False))
    notes = [
        *cases_note(description.resolved.cable),
        "A typed value is the file's, a derived one follows from those, and an assumed one is a "
        "usual value that the file can replace.",
    ]
    if any(quantity.provenance is Provenance.MID_RANGE for quantity in lines):
        notes.append("A mid-range value is one that the unknowns change by less than 2 %.")
    if description.resolved.design.cores.conductor is None:
        notes.append("The cores are bare filaments, as the conductor has no size.")
    return Sheet(title(description.resolved.cable), columns, [], notes)


def _cell(quantity: Quantity) -> str:
    value = quantity.value
    if isinstance(value, tuple):
        if all(isinstance(item, str) for item in value):
            return ", ".join(map(str, value))
        text = shown(value)
        return text if len(text) <= _WIDEST_VALUE else f"{len(value)} numbers"
    return as_text(value) if quantity.provenance is Provenance.TYPED else input_figure(value)
