"""From the times in a file to one clock: which column, which order of day and month, which zone."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.load import DAY, HOUR
from armourcalc.codes import Code
from armourcalc.files.data.headings import names_the_end
from armourcalc.files.data.layout import Layout, SeriesKeys
from armourcalc.files.data.numbers import is_number
from armourcalc.files.data.rows import Readings
from armourcalc.files.data.stamps import ORDERS, in_words, weekday_of
from armourcalc.files.data.time_columns import implied_step, names_a_time
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem, input_error

_MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)
_PERIODS_A_DAY = (24, 48, 96, 144, 288, 1440)
_ORDER_IN_A_HEADING = (r"dd\W?mm\W?[yj]|tt\W?mm", r"mm\W?dd\W?y", r"yy\W?mm\W?dd")


class Clock(NamedTuple):
    """Each row's time in seconds since 1970."""

    local: Array  # as the file writes it
    steady: Array  # with any offsets from UTC taken out
    may_change: bool  # whether `steady` may still jump between summer and winter time
    has_dates: bool = True
    marks_ends: bool | None = None  # of the steps and not their starts, if the heading says


def clock_of(
    layout: Layout, keys: SeriesKeys, rows: Readings
) -> tuple[Clock | None, list[Problem]]:
    """The clock that the rows follow, and a warning for every column of times that is left out."""
    warnings = [*_unread_times(layout, rows), *_other_steps(layout, keys)]
    if not layout.times or len(rows.values) < 2:
        return None, warnings
    clocks = [_clock(layout, keys, rows, index) for index in range(len(layout.times))]

    def merit(index: int) -> tuple[float, bool]:
        clock = clocks[index]
        return round(
            _share_of_even_steps(clock.steady), 1
        ), clock.has_dates and not clock.may_change

    best = max(range(len(clocks)), key=merit)
    clock = clocks[best]
    if (impossible := np.isnan(clock.local)).any():
        message = "no such date or time. Write it as in 2023-02-03 14:00."
        place = f"line {rows.lines[impossible.argmax()]}"
        raise input_error(layout.file.source, message, place, Code.BAD_VALUE)
    names = [layout.name_of(times.columns[0]) for times in layout.times]
    for name, other in zip(names, clocks, strict=True):
        apart = (other.steady - clock.steady) - (other.steady - clock.steady)[0]
        apart = apart if other.has_dates else (apart + DAY / 2) % DAY - DAY / 2
        if (
            not (np.abs(apart) <= HOUR).all()
            or not np.ptp(other.steady) > np.ptp(clock.steady) / DAY
        ):
            message = (
                f'the times in the column "{name}" do not keep step with those in "{names[best]}", '
                "which are used. Set load.time_column to choose."
            )
            if other is not clock:
                warnings.append(Problem(layout.file.source, "", message, code=Code.SERIES_TIMES))
    return clock._replace(marks_ends=names_the_end(names[best])), warnings


def clocks_may_change(local: Array, step: Array | float) -> Array:
    """Mark the times at which clocks change: early on a Sunday, in spring and autumn."""
    months = local.astype("datetime64[s]").astype("datetime64[M]").astype(int) % 12 + 1
    early = local % DAY <= np.maximum(4 * HOUR, step)
    return np.asarray(np.isin(months, _MONTHS_OF_CHANGE) & (weekday_of(local) == 6) & early)


def is_monthly(times: Array) -> bool:
    """Whether the times are a calendar month apart, in either direction."""
    days = np.abs(np.diff(times)) / DAY
    return bool(((days > 27.9) & (days < 31.1)).all() and np.ptp(days) > 0.5)


def _clock(layout: Layout, keys: SeriesKeys, rows: Readings, index: int) -> Clock:
    times, (readings, offsets, _) = layout.times[index], rows.stamps[index]
    heading = layout.header.cell(times.columns[0])
    local = _in_one_order(layout, heading, readings)
    if (periods := rows.periods[index]) is not None and times.period is not None:
        local = _with_periods(layout, keys, local, periods, layout.name_of(times.period))
    if ((local >= 0) & (local <= DAY)).all():  # times of day, which run on past midnight
        local = local + DAY * np.cumsum(np.diff(local, prepend=local[0]) < -DAY / 2)
        return Clock(local, local, may_change=False, has_dates=False)
    # More than a summer's and a winter's offset are the ends of periods, as in 14:00-15:00.
    is_zoned = not np.isnan(offsets).any() and len(np.unique(offsets)) <= 2
    may_change = not is_zoned and "utc" not in heading.lower()
    return Clock(local, local - offsets if is_zoned else local, may_change)


def _in_one_order(layout: Layout, heading: str, readings: Array) -> Array:
    """Choose the order of day and month for the whole column: the one with the most even steps."""
    if len(readings) == 1:
        return np.asarray(readings[0])
    named = (
        index
        for index, words in enumerate(_ORDER_IN_A_HEADING)
        if re.search(words, heading.lower())
    )
    if (stated := next(named, None)) is not None and not np.isnan(readings[stated]).any():
        return np.asarray(readings[stated])
    jumps = [
        (np.isnan(reading).sum(), not _is_even(reading), np.nansum(np.abs(np.diff(reading))))
        for reading in readings
    ]
    best = min(range(len(readings)), key=jumps.__getitem__)
    rival = 1 - best  # a year in front is rare, so it is chosen only if the steps demand it
    if best < 2 and _is_even(readings[rival]) and jumps[rival][2] != jumps[best][2]:
        chosen, other = (
            f"{in_words(readings[way][0])} to {in_words(readings[way][-1])} with the {ORDERS[way]}"
            for way in (best, rival)
        )
        message = (
            f"the dates can be read in two ways: as {chosen}, or as {other}. "
            'Choose in [load], as in time_format = "%d/%m/%Y".'
        )
        raise input_error(layout.file.source, message, code=Code.SERIES_AMBIGUOUS)
    return np.asarray(readings[best])


def _is_even(times: Array) -> bool:
    if np.isnan(times).any():
        return False
    days = np.abs(np.diff(times)) / DAY
    return bool(np.ptp(days) == 0 or ((days > 27.9) & (days < 31.1)).all())


def _share_of_even_steps(times: Array) -> float:
    advance = np.abs(np.nan_to_num(np.diff(times)))
    usual = np.median(advance)
    return float(np.mean(np.abs(advance - usual) <= 0.15 * usual)) if usual else 0.0


def _with_periods(
    layout: Layout, keys: SeriesKeys, days: Array, periods: Array, name: str
) -> Array:
    """Add each row's hour or period to its date. A day with a change of the clock is not 24 h."""
    if np.isnan(days + periods).any():
        return np.asarray(days + periods)
    distinct, day_of_row = np.unique(days, return_inverse=True)
    counts, first = np.zeros(len(distinct)), min(periods.min(), 1)
    np.maximum.at(counts, day_of_row, periods - first + 1)
    whole_days = counts[:-1][np.isin(counts[:-1], _PERIODS_A_DAY)]
    step = DAY / whole_days.max() if len(whole_days) else keys.step
    if step is None and re.search("(?i)hour|stunde|^h[re]?$", name):
        step = HOUR
    if step is None:
        message = f'the column "{name}" counts the periods of a day. Add load.step_minutes.'
        raise input_error(layout.file.source, message, code=Code.MISSING)
    extra = counts * step - DAY
    extra *= (np.abs(extra) == HOUR) & clocks_may_change(distinct, step)
    return np.asarray(days + (periods - first) * step + (np.cumsum(extra) - extra)[day_of_row])


def _unread_times(layout: Layout, rows: Readings) -> Iterator[Problem]:
    source = layout.file.source
    for index in layout.unread_times:
        example = layout.file.head[layout.first_line - 1].cell(index)
        message = (
            f'the column "{layout.name_of(index)}" looks like times, but "{example}" cannot be '
            "read as the time of its row, so it is not used. Describe it with load.time_format."
        )
        yield Problem(source, "", message, code=Code.SERIES_TIMES)
    if rows.counter is not None and len(rows.counter) > 2 and names_a_time(layout.header.cell(0)):
        advance = np.diff(rows.counter)
        usual = np.median(advance)
        # A counter may start again, as the hours of a day do.
        uneven = (np.abs(advance - usual) > 0.15 * usual) & (advance >= 0)
        if uneven.any() and not np.isnan(usual):
            message = (
                f'the column "{layout.name_of(0)}" does not count evenly at line '
                f"{rows.lines[uneven.argmax() + 1]}, but each row is taken as one step. Check for "
                "missing or repeated rows."
            )
            yield Problem(source, "", message, code=Code.SERIES_TIMES)


def _other_steps(layout: Layout, keys: SeriesKeys) -> Iterator[Problem]:
    """A warning where no times are read, but a column counts in another step than was stated."""
    if layout.times or not keys.step:
        return
    rows = [
        row
        for row in layout.file.head[layout.first_line - 1 :]
        if is_number(row.cell(layout.column))
    ]
    steps = {
        heading: step
        for index, heading in enumerate(layout.header.cells)
        if index != layout.column and (step := implied_step(heading, [r.cell(index) for r in rows]))
    }
    if steps and all(abs(step / keys.step - 1) > 0.05 for step in steps.values()):
        heading = min(steps, key=steps.__getitem__)
        message = (
            f'the column "{heading}" suggests a step of {steps[heading] / 60:.4g} minutes, but the '
            f"stated {keys.step / 60:g} minutes are used. Check load.step_minutes."
        )
        yield Problem(layout.file.source, "", message, code=Code.SERIES_TIMES)
