"""A cable's load series, from its CSV file or its list of values."""

import math
import os
from array import array
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from stat import S_ISREG
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.tables.load import FILE_KEY, LOAD, LOAD_VALUE, VALUES_KEY
from armourcalc.codes import Code
from armourcalc.files.data.layout import (
    NO_VALUE,
    Layout,
    find_layout,
    is_number,
    names_utc,
    unit_in,
)
from armourcalc.files.data.stamps import stamp_of
from armourcalc.files.data.steps import (
    MOST_STEPS,
    Readings,
    even_steps,
    refuse_too_many,
    with_gaps_filled,
)
from armourcalc.files.data.table import DecimalMarks, Row, csv_text, rows_from, surplus_cells
from armourcalc.files.decode import STDIN
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error, raise_any

_LARGEST_FILE = 2**28
_ROOM_FOR_A_TITLE = 200  # lines


class Series(NamedTuple):
    """Values in even steps, oldest first, and all that is to be said of their reading."""

    source: str  # empty for a list in the cable file
    values: Array
    step: float | None = None  # in s, if the file has times
    heading: str = ""
    unit: str | None = None  # if the heading names one
    span: str = ""
    clock_changes: int = 0
    gap_lines: Array = np.zeros(0, dtype=int)  # of each step that had no value
    passed_over: tuple[int, ...] = ()  # the lines of notes, comments and repeated headers


def series_path(cable: Cable) -> str | None:
    """Of its load's file, if it has one, as a message should name it."""
    if (typed := cable.values.get(FILE_KEY)) is None or typed == STDIN:
        return None if typed is None else STDIN
    path = os.path.join(cable.load_folder, os.path.expanduser(str(typed)))
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def series_of(cable: Cable) -> Series:
    """Of a cable that has a [load]. A file is read once, for as long as it stays as it is."""
    if (path := series_path(cable)) is None:
        return Series("", np.array(cable.values[VALUES_KEY]))
    if path == STDIN == cable.source:
        raise input_error(STDIN, "standard input cannot hold both the cable and its load.")
    column = cable.values.get(f"{LOAD.name}.column")
    version: tuple[int, ...] = ()
    try:
        with suppress(OSError, ValueError):
            status = os.stat(path)
            version = (
                (status.st_ino, status.st_size, status.st_mtime_ns)
                if S_ISREG(status.st_mode)
                else ()
            )
        return _read(path, None if column is None else str(column), version)
    except CableError as error:
        owner = f"{cable.source}: {FILE_KEY}"
        raise CableError(replace(f, source=f"{owner}: {f.source}") for f in error.faults) from None


def filled(series: Series, step: float) -> Array:
    """Its values with the gaps closed, for steps of this many seconds."""
    if not len(series.gap_lines):
        return series.values
    lines = np.zeros(len(series.values), dtype=int)
    lines[np.isnan(series.values)] = series.gap_lines
    return with_gaps_filled(series.source, lines, series.values, step)


@lru_cache(maxsize=2)
def _read(source: str, column: str | None, version: tuple[int, ...]) -> Series:
    text = csv_text(source, _LARGEST_FILE)
    if (count := text.count("\n")) > MOST_STEPS + _ROOM_FOR_A_TITLE:
        refuse_too_many(source, count)
    layout = find_layout(source, text, column)
    readings, passed_over = _readings(source, text, layout)
    del text
    refuse_too_many(source, len(readings.values))
    lines, values, heading = readings.lines, readings.values, layout.heading
    found = Series(source, values, heading=heading, unit=unit_in(heading), passed_over=passed_over)
    if len(readings.stamps) > 1:
        in_utc = names_utc(layout.header, layout.times[0])
        lines, values, step, span, changes = even_steps(source, readings, in_utc)
        found = found._replace(values=values, step=step, span=span, clock_changes=changes)
    return found._replace(gap_lines=lines[np.isnan(values)])


def _readings(source: str, text: str, layout: Layout) -> tuple[Readings, tuple[int, ...]]:
    """And the lines that are passed over: a note may end the file, but not stand among its rows."""
    lines, values, stamps = array("i"), array("d"), array("d")
    marks, width = DecimalMarks(source, layout.delimiter), len(layout.header)
    passed_over: list[int] = []
    notes: list[Row] = []  # since the last row of values
    for row in rows_from(source, text, layout.delimiter, layout.first_line):
        cells = row.cells + [""] * (max([layout.column, *layout.times]) + 1 - len(row.cells))
        cell, stamp = cells[layout.column], stamp_of(" ".join([cells[at] for at in layout.times]))
        is_step = stamp or (not layout.times and any(map(is_number, cells)))
        if not is_step and (row.is_comment or (any(cells) and cells == layout.header)):
            passed_over.append(row.line)
        elif not is_step and not is_number(cell):
            notes.append(row)
        elif not is_step:
            raise _unreadable(source, row, layout)
        elif width and layout.delimiter == "," and any(map(is_number, cells[width:])):
            raise CableError([surplus_cells(source, row, width)])
        else:
            for line in _gaps_among(source, notes, layout) if notes else ():
                lines.append(line)
                values.append(math.nan)
            notes.clear()
            lines.append(row.line)
            values.append(_number(source, row, cell, marks))
            stamps.extend(stamp or ())
    raise_any(marks.errors())
    passed_over += [row.line for row in notes if any(row.cells)]
    found = Readings(np.asarray(lines), np.asarray(values), np.asarray(stamps).reshape(-1, 3))
    return found, tuple(passed_over)


def _gaps_among(source: str, rows: list[Row], layout: Layout) -> list[int]:
    """Of rows with no time and no number. Without times, each is a step that has no value."""
    for row in rows:
        cells = row.cells if layout.times else row.cells[layout.column : layout.column + 1]
        if any(cell.lower() not in NO_VALUE for cell in cells):
            raise _unreadable(source, row, layout)
    return [] if layout.times else [row.line for row in rows]


def _unreadable(source: str, row: Row, layout: Layout) -> CableError:
    what = "time that can be read, as in 2023-02-03 14:00" if layout.times else "number"
    mend = "Correct it, remove it, or start it with # and a space."
    return input_error(source, f"has no {what}. {mend}", row.place, Code.BAD_VALUE)


def _number(source: str, row: Row, cell: str, marks: DecimalMarks) -> float:
    if cell.lower() in NO_VALUE:
        return math.nan
    plain = marks.with_point(cell, row.place)
    with suppress(ValueError):
        if abs(number := float(plain)) < 1e15:
            return number
    try:
        return LOAD_VALUE.parse(plain)
    except ValueError as error:
        raise CableError([Problem(source, row.place, str(error), cell, Code.BAD_VALUE)]) from None
