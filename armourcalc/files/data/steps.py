"""From a series's times to even steps: its order, its clock's changes, and its gaps."""

from typing import NamedTuple

import numpy as np

from armourcalc.codes import Code
from armourcalc.files.data.stamps import DAY
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, input_error

MOST_STEPS = 2_000_000  # 38 years of 10 minutes
LONGEST_GAP = DAY
_HOUR = 3600
_JITTER = 0.02  # of a step
_MONTHS_OF_CHANGE = (3, 4, 9, 10, 11)
_EPOCH, _SUNDAY = np.datetime64("0000-12-31T00:00:00"), 0  # of a stamp's days


class Readings(NamedTuple):
    """By row of a file. A value that is absent is NaN."""

    lines: Array
    values: Array
    stamps: Array  # the three parts of a `Stamp`, by row; no rows if the file has no times


class Steps(NamedTuple):
    """By step, oldest first. A step with no row has NaN, and the line of the row after it."""

    lines: Array
    values: Array
    seconds: float
    span: str  # in words
    clock_changes: int


def even_steps(source: str, readings: Readings, in_utc: bool) -> Steps:
    """Days come before months or after them, whichever gives the more even steps."""
    lines, values, (day_first, month_first, offsets) = (
        readings.lines,
        readings.values,
        readings.stamps.T,
    )
    clock = min(day_first, month_first, key=_unevenness)
    if np.isnan(clock).any():
        message = "no such date or time. Write it as in 2023-02-03 14:00."
        raise input_error(
            source, message, f"line {lines[np.isnan(clock).argmax()]}", Code.BAD_VALUE
        )
    if clock.max() <= DAY:  # times of day, which run on past midnight
        clock = clock + DAY * np.cumsum(np.diff(clock, prepend=clock[0]) < -DAY / 2)
        in_utc = True
    # More than a summer's and a winter's, and they are the ends of periods, as in 14:00-15:00.
    zoned = not np.isnan(offsets).any() and len(np.unique(offsets)) <= 2
    times = clock - offsets if zoned else clock
    if times[-1] < times[0]:
        lines, values, clock, times = lines[::-1], values[::-1], clock[::-1], times[::-1]
    advance = np.diff(times)
    step = _usual(advance[advance > 0]) if (advance > 0).any() else float(_HOUR)

    changes, kept = np.zeros(len(advance), dtype=bool), np.ones(len(values), dtype=bool)
    if not (zoned or in_utc):
        odd = np.flatnonzero((np.abs(advance - step) == _HOUR) | (advance == 0))
        changes[odd] = _may_change(clock[odd], step) | _may_change(clock[odd + 1], step)
        kept = ~_skipped_hours(clock, values, step)
    counts = _step_counts(source, lines, np.where(changes, step, advance), step)
    places = np.append(0, np.cumsum(counts - ~kept[:-1]))[kept]
    refuse_too_many(source, int(places[-1]) + 1)
    spread = np.full(places[-1] + 1, np.nan)
    spread[places] = values[kept]
    line_of_step = lines[kept][np.searchsorted(places, np.arange(len(spread)))]
    span = "" if clock[0] < DAY else f"{_in_words(clock[0])} to {_in_words(clock[-1])}"
    changed = len(np.unique(np.append(clock[:-1][changes], clock[~kept]) // DAY))
    return Steps(line_of_step, spread, step, span, changed)


def refuse_too_many(source: str, steps: int) -> None:
    """Before any memory is spent on them."""
    if steps > MOST_STEPS:
        mend = "Shorten it, or take hourly means."
        message = f"too long: about {steps:,} steps, and the limit is {MOST_STEPS:,}. {mend}"
        raise input_error(source, message)


def gaps_in(values: Array) -> Array:
    """A row for each run of absent values: its first index, and the one after its last."""
    return np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).reshape(-1, 2)


def with_gaps_filled(source: str, lines: Array, values: Array, step: float) -> Array:
    """By a straight line, and at either end by the nearest value. A long gap is an error."""
    absent = np.isnan(values)
    for start, stop in gaps_in(values).tolist():
        if (stop - start) * step > LONGEST_GAP or absent.all():
            raise _long_gap(source, lines[start], (stop - start) * step)
    places = np.arange(len(values))
    return np.asarray(np.interp(places, places[~absent], values[~absent]))


def _long_gap(source: str, line: int, seconds: float) -> CableError:
    message = (
        f"{seconds / _HOUR:.4g} hours have no values here, and only gaps of up to a day are "
        "filled. Fill it yourself, or cut the series short."
    )
    return input_error(source, message, f"line {line}", Code.MISSING)


def _usual(advance: Array) -> float:
    distinct, counts = np.unique(advance, return_counts=True)
    return float(distinct[counts.argmax()])


def _unevenness(clock: Array) -> tuple[int, float]:
    """Dates that cannot be count first, and then the time that the steps jump in all."""
    return int(np.isnan(clock).sum()), float(np.nansum(np.abs(np.diff(clock))))


def _step_counts(source: str, lines: Array, advance: Array, step: float) -> Array:
    """How many steps each row is after the one before."""
    counts = np.rint(advance / step)
    uneven = np.abs(advance / step - counts) > _JITTER
    if not (wrong := uneven | (counts < 1) | ((counts - 1) * step > LONGEST_GAP)).any():
        return counts.astype(int)
    at = int(wrong.argmax())
    if advance[at] > LONGEST_GAP + step:
        raise _long_gap(source, lines[at + 1], advance[at] - step)
    message = f"is out of order with line {lines[at]}. Sort the rows by time."
    if advance[at] == 0:
        message = (
            f"has the same time as line {lines[at]}. Keep one series, with a row for each time."
        )
    elif advance[at] > 0:
        message = (
            f"is {advance[at] / 60:.4g} minutes after line {lines[at]}, but most steps are "
            f"{step / 60:.4g}. Resample the series to one step."
        )
    raise input_error(source, message, f"line {lines[at + 1]}", Code.BAD_VALUE)


def _may_change(clock: Array, step: float) -> Array:
    """Clocks change in the small hours of a Sunday, in spring and autumn."""
    months = (_EPOCH + clock.astype("timedelta64[s]")).astype("datetime64[M]").astype(int) % 12 + 1
    early = clock % DAY <= max(4 * _HOUR, step)
    return np.asarray(np.isin(months, _MONTHS_OF_CHANGE) & (clock // DAY % 7 == _SUNDAY) & early)


def _skipped_hours(clock: Array, values: Array, step: float) -> Array:
    """The rows of an hour that is empty, and alone so, because the clock went forward."""
    runs, skipped = gaps_in(values), np.zeros(len(values), dtype=bool)
    starts, stops = runs.T
    whole_hour = ((stops - starts) * step == _HOUR) & np.isin(
        clock[starts] % DAY, (_HOUR, 2 * _HOUR)
    )
    for start, stop in runs[whole_hour & _may_change(clock[starts], step)].tolist():
        skipped[start:stop] = True
    return skipped


def _in_words(clock: float) -> str:
    return str(_EPOCH + np.timedelta64(int(clock), "s"))[:16].replace("T", " ")
