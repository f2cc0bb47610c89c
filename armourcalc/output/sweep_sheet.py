"""The table of a sweep."""

import textwrap
from collections.abc import Sequence

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.columns import column
from armourcalc.output.cable_sheet import left_out, title
from armourcalc.output.rows import MODEL, axis_text
from armourcalc.output.tables import Sheet, TableColumn, figure
from armourcalc.studies.sweep import Rows

_HEADING_WIDTH = 12


def sweep_sheet(cable: Cable, names: Sequence[str], blocks: Sequence[Rows]) -> Sheet:
    """A line per design and model."""
    cells: dict[str, list[str]] = {name: [] for name in names}
    for rows in blocks:
        varied = rows.block.values()
        for index in np.ndindex(rows.block.shape):
            for model, results in rows.by_model.items():
                known = {**varied, **results, MODEL: np.array([model])}
                for name in names:
                    value = None
                    if name in known:
                        value = np.broadcast_to(known[name], rows.block.shape)[index].item()
                    cells[name].append(axis_text(value) if name in varied else figure(value))
    columns = [TableColumn(_heading(name), cells[name], name != MODEL) for name in names]
    split = names.index(MODEL) + 1
    return Sheet(title(cable), columns[:split], columns[split:], list(left_out(cable)))


def _heading(name: str) -> list[str]:
    if about := column(name):
        lines = textwrap.wrap(about.label, _HEADING_WIDTH, break_long_words=False)
        return [*lines, about.unit] if about.unit else lines
    # A key breaks after a dot or an underscore, so that several axes fit a narrow terminal.
    table, dot, key = name.rpartition(".")
    lines = textwrap.wrap(key.replace("_", "_ "), _HEADING_WIDTH, break_long_words=False)
    return [line.replace(" ", "") for line in (table + dot, *lines) if line]
