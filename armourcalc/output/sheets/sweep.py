"""The table of a sweep."""

from collections.abc import Sequence
from functools import reduce

import numpy as np

from armourcalc.cable.schema import CASE
from armourcalc.catalogue.needs import Need
from armourcalc.columns import SECTION_NAMES, column, is_described
from armourcalc.files.designs.axes import DESIGN
from armourcalc.models import IEC
from armourcalc.output.notes import (
    assumed_note,
    cases_note,
    convention_note,
    steel_notes,
    title,
    worst_case_note,
    zero_sequence_notes,
)
from armourcalc.output.present.phrases import supply_note
from armourcalc.output.rows import MODEL
from armourcalc.output.sheets.layout import Sheet, TableColumn, heading_of
from armourcalc.output.words import column_figure, figure, input_figure
from armourcalc.studies.assessment import worst_case_aim
from armourcalc.studies.sweep.plan import SweepPlan
from armourcalc.studies.sweep.rows import STANDING, Rows
from armourcalc.text import as_text

_HEADINGS = {MODEL: ["Model"], STANDING: ["Limits"]}
_JUDGED_APART = "The choice judges each limit, and any ranked result, at its own worst case."

_ALL_CASES = "The last column judges the limits in all cases."


def sweep_sheet(sweep: SweepPlan, names: Sequence[str], blocks: Sequence[Rows]) -> Sheet:
    """A line per design and model."""
    names = [*names, *[STANDING] * sweep.work.gives_standing]
    sections = {part.table: part.name for part in sweep.along_axes[0].route}
    cells: dict[str, list[str]] = {name: [] for name in names}
    for rows in blocks:
        varied = rows.block.values()
        some = reduce(np.logical_or, map(rows.kept_by, rows.by_model))
        for index in map(tuple, np.argwhere(np.broadcast_to(some, rows.block.shape))):
            for model, results in rows.by_model.items():
                if not np.broadcast_to(rows.kept_by(model), rows.block.shape)[index]:
                    continue
                known = {**varied, **results, MODEL: np.array([model])}
                for name in names:
                    value = None
                    if name in known:
                        value = np.broadcast_to(known[name], rows.block.shape)[index].item()
                        value = None if value == "" or value != value else value
                    cells[name].append(
                        as_text(value)
                        if name in (*varied, CASE, STANDING) and value is not None
                        else _result(name, value)
                    )
    columns = [
        TableColumn(
            _HEADINGS.get(name) or heading_of(name, sections),
            cells[name],
            name not in (MODEL, CASE, DESIGN, STANDING, *SECTION_NAMES),
        )
        for name in names
    ]
    split = names.index(MODEL) + 1
    notes = [
        *worst_case_note(
            sweep.cable,
            worst_case_aim(sweep.along_axes[0], sweep.models[0], sweep.work.worst_by).column,
        ),
        *([_JUDGED_APART] if sweep.cable.unknowns and sweep.selection.chooses else []),
        *supply_note(sweep.along_axes[0], sweep.inputs_used),
        *([] if sweep.selection.within_limits else cases_note(sweep.cable)),
        *([_ALL_CASES] if sweep.work.gives_standing and sweep.cable.cases else []),
        *steel_notes(sweep.along_axes[0]),
        *assumed_note(sweep.along_axes, sweep.inputs_used),
    ]
    if Need.ZERO_SEQUENCE in sweep.inputs_used:
        notes += zero_sequence_notes(sweep.along_axes[0])
    standard = [IEC] if any(name.startswith(("iec_", "gain_")) for name in names) else []
    notes += convention_note(sweep.along_axes[0], [*sweep.models, *standard])
    if sweep.along_axes[0].has_several_cables:
        notes.append("Every power and loss is given for each cable.")
    return Sheet(title(sweep.cable), columns[:split], columns[split:], notes)


def _result(name: str, value: object) -> str:
    """Format a result with one extra digit, as neighbouring designs share their errors."""
    if (about := column(name)) and not is_described(name):
        return column_figure(about, value, more_digits=1)
    return figure(None) if value is None else input_figure(value)
