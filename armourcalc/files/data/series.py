"""A cable's load series, from its CSV file or its list of values."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from itertools import takewhile
from stat import S_ISREG
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.tables.load import (
    ABOUT_THE_FILE,
    FILE_KEY,
    LOAD,
    MOST_STEPS,
    STEP_KEY,
    UNIT,
    VALUES_KEY,
)
from armourcalc.codes import Code
from armourcalc.files.data.clocks import clock_of
from armourcalc.files.data.headings import has_unit_of_speed, names_a_speed, unit_in
from armourcalc.files.data.layout import Layout, SeriesKeys, find_layout
from armourcalc.files.data.rows import read_rows
from armourcalc.files.data.stated import has_inherited_step, series_path
from armourcalc.files.data.steps import Steps, even_steps, refuse_too_many
from armourcalc.files.data.table import read_csv
from armourcalc.files.text.decode import STDIN
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error

_LARGEST_FILE = 2**28
_ROOM_FOR_A_TITLE = 200  # lines


class Series(NamedTuple):
    """A load's values in even steps, with all that is to be said of how they were read."""

    source: str  # empty for a list in the cable file
    steps: Steps
    heading: str = ""
    unit: str | None = None  # if the heading names one
    passed_over: tuple[int, ...] = ()  # the lines of notes, comments and repeated headers
    warnings: tuple[Problem, ...] = ()


def series_of(cable: Cable) -> Series:
    """The series of a cable that has a [load]. A file is read once, for as long as it stays."""
    if (path := series_path(cable)) is None:
        values = np.array(cable.values[VALUES_KEY])
        return Series("", Steps(np.arange(1, len(values) + 1), values))
    if path == STDIN == cable.file:
        raise input_error(STDIN, "standard input cannot give both the cable and its load.")
    named = (cable.values.get(f"{LOAD.name}.{name}") for name in ABOUT_THE_FILE)
    column, time_column, time_format, mark = (
        None if value is None else str(value) for value in named
    )
    minutes = None if has_inherited_step(cable) else cable.values.get(STEP_KEY)
    step = 60 * minutes if isinstance(minutes, float) else None
    unit = cable.values.get(f"{LOAD.name}.{UNIT}")
    keys = SeriesKeys(column, time_column, time_format, mark, step, str(unit) if unit else None)
    series = _read_once(path, keys, _version(path))
    if isinstance(series, CableError):
        owner = f"{cable.source_of(FILE_KEY)}: {FILE_KEY}"
        raise CableError(replace(f, source=f"{owner}: {f.source}") for f in series.faults)
    return series


def read_series(source: str, keys: SeriesKeys) -> Series:
    """Read a CSV file. Every row and every column of times is read, reported, or an error."""
    file = read_csv(source, _LARGEST_FILE, keys.is_heading)
    if (count := file.text.count("\n")) > MOST_STEPS + _ROOM_FOR_A_TITLE:
        refuse_too_many(source, count)
    layout = find_layout(file, keys)
    heading = layout.header.cell(layout.column)
    doubts = _speed_warnings(source, heading)
    rows = read_rows(layout, keys)
    refuse_too_many(source, len(rows.values))
    if np.isnan(rows.values).all():
        raise input_error(source, "every value is empty. Check load.column.", code=Code.MISSING)
    clock, warnings = clock_of(layout, keys, rows)
    steps = Steps(rows.lines, rows.values)
    if clock:
        is_energy = (keys.unit or unit_in(heading) or "").endswith("h")
        try:
            steps, more = even_steps(source, rows.lines, rows.values, clock, is_energy)
        except CableError:
            _refuse_several_series(layout, rows.lines, clock.steady)
            raise
        warnings += more
    steps, trimmed = _without_empty_ends(source, steps)
    every = (*doubts, *rows.warnings, *warnings, *trimmed)
    return Series(source, steps, heading, unit_in(heading), tuple(rows.passed_over), every)


def _refuse_several_series(layout: Layout, lines: Array, times: Array) -> None:
    """If times repeat, name a column that tells their rows apart, such as one of turbines."""
    distinct, firsts, counts = np.unique(times, return_index=True, return_counts=True)
    if 2 * (counts > 1).sum() < len(distinct):
        return
    samples = [
        lines[times == time] for time in distinct[counts > 1][np.argsort(firsts[counts > 1])[:2]]
    ]
    wanted, last = {*np.concatenate(samples).tolist()}, max(map(max, samples))
    rows = takewhile(lambda row: row.line <= last, layout.file.rows(layout.first_line))
    by_line = {row.line: row for row in rows if row.line in wanted}
    for column in (other for other in range(len(layout.header.cells)) if other != layout.column):
        names, *others = ({by_line[line].cell(column) for line in each} for each in samples)
        if len(names) == len(samples[0]) and all(other == names for other in others):
            message = (
                f'the column "{layout.name_of(column)}" splits the file into {len(names)} series. '
                "Keep one of them, or add them up, with one row for each time."
            )
            raise input_error(layout.file.source, message, code=Code.BAD_VALUE)


def _speed_warnings(source: str, heading: str) -> list[Problem]:
    """A farm's power is not proportional to the wind, so a speed allows far too high a peak."""
    fix = "Turn it into power with the farm's power curve, or choose another load.column."
    if has_unit_of_speed(heading):
        message = f'the column "{heading}" has speeds, and not a load. {fix}'
        raise input_error(source, message, code=Code.BAD_VALUE)
    message = f'the column "{heading}" may have speeds, but is taken as a load. If it does: {fix}'
    return [Problem(source, "", message, code=Code.SERIES_SPEED)] if names_a_speed(heading) else []


@lru_cache(maxsize=4)
def _read_once(source: str, keys: SeriesKeys, version: tuple[int, ...]) -> Series | CableError:
    """An error is remembered too, as a long file with a bad last row is slow to read."""
    try:
        return read_series(source, keys)
    except CableError as error:
        return CableError(error.faults)  # without the traceback, which holds the whole file


def _version(path: str) -> tuple[int, ...]:
    """Numbers that change when the file does, and none for a pipe, which can be read only once."""
    with suppress(OSError, ValueError):
        status = os.stat(path)
        if S_ISREG(status.st_mode):
            return status.st_ino, status.st_size, status.st_mtime_ns, status.st_mode
    return ()


def _without_empty_ends(source: str, steps: Steps) -> tuple[Steps, list[Problem]]:
    given = np.flatnonzero(~np.isnan(steps.values))
    kept = slice(given[0], given[-1] + 1)
    if not (count := len(steps.values) - (kept.stop - kept.start)):
        return steps, []
    lengths = None if steps.row_lengths is None else steps.row_lengths[kept]
    lines = steps.lines[kept]
    message = (
        f"{count} of {len(steps.values)} steps, at the start or the end, have no value and are "
        f"left out. The series runs from line {lines[0]} to line {lines[-1]}."
    )
    trimmed = steps._replace(lines=lines, values=steps.values[kept], span="", row_lengths=lengths)
    if steps.start is not None and steps.seconds:
        trimmed = trimmed._replace(start=steps.start + kept.start * steps.seconds)
    return trimmed, [Problem(source, "", message, code=Code.SERIES_GAPS)]
