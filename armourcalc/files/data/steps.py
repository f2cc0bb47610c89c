"""From a series's clock to even steps: its order, its repeated rows, its changes and its gaps."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.load import DAY, HOUR, MOST_STEPS
from armourcalc.codes import Code
from armourcalc.files.data.clocks import Clock, clocks_may_change, is_monthly
from armourcalc.files.data.rows import lines_in_words
from armourcalc.files.data.stamps import in_words
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error

LONGEST_GAP = DAY
_MONTH = 730.0 * HOUR
_JITTER = 0.15  # of a step, by which a logger's clock may be early or late
_SHORTEST_RUN = 4  # of equal steps that count as a change of step, and not as gaps


class Steps(NamedTuple):
    """A series in even steps, oldest first. A step that no row gives has NaN."""

    lines: Array  # of each step's row, or of the row after a gap
    values: Array
    seconds: float | None = None  # the length of a step, if the file has times
    span: str = ""  # in words
    clock_changes: int = 0
    # If the file's step changes: over how many steps each step's row is spread.
    row_lengths: Array | None = None
    start: float | None = None  # of the first step, in s since 1970, if the file has dates


def even_steps(
    source: str, lines: Array, values: Array, clock: Clock, is_energy: bool
) -> tuple[Steps, list[Problem]]:
    """Put the rows on an even grid of times. Rows that cannot lie on one are an error."""
    order = np.arange(len(lines))[:: -1 if clock.steady[-1] < clock.steady[0] else 1]
    repeats = _repeated_rows(clock, order, values)
    kept = order[~repeats]
    warnings = []
    if repeats.any():
        message = (
            f"{lines_in_words(lines[order[repeats]].tolist())} of the file repeated an earlier "
            "time with the same value. Each time counts once."
        )
        warnings.append(Problem(source, "", message, code=Code.SERIES_ROWS))
    if (extra := _extra_samples(clock.steady[kept], values[kept])).any():
        message = (
            f"{lines_in_words(lines[kept[extra]].tolist())} of the file lay between two regular "
            "steps, and so was left out."
        )
        warnings.append(Problem(source, "", message, code=Code.SERIES_ROWS))
        kept = kept[~extra]
    lines, values, local, times = (
        array[kept] for array in (lines, values, clock.local, clock.steady)
    )
    span = f"{in_words(local[0])} to {in_words(local[-1])}" if clock.has_dates else ""
    if len(times) == 1:
        return Steps(lines, values), warnings
    if is_monthly(times):
        return Steps(lines, values, _MONTH, span, start=float(local[0])), warnings
    advance = np.diff(times)
    step, row_steps = _step_lengths(advance)
    is_guess = clock.marks_ends is None and is_energy and _energies_lag(values, row_steps)
    if is_guess:
        message = (
            "where the step changes, the energies fit only if each time is the end of its step. "
            "They are read so. Check it, and name the column of times interval_end."
        )
        warnings.append(Problem(source, "", message, code=Code.SERIES_TIMES))
    if is_guess or (clock.marks_ends and np.ptp(row_steps)):
        local, times = (ends - np.append(row_steps[0], row_steps) for ends in (local, times))
        step, row_steps = _step_lengths(advance := np.diff(times))
    start = float(local[0]) - step * bool(clock.marks_ends and not np.ptp(row_steps))
    changes, is_real = np.zeros(len(advance), dtype=bool), np.ones(len(values), dtype=bool)
    if clock.may_change:
        odd = np.flatnonzero((np.abs(np.abs(advance - row_steps) - HOUR) <= 0) | (advance == 0))
        changes[odd] = clocks_may_change(local[odd], step) | clocks_may_change(local[odd + 1], step)
        is_real = ~_skipped_hours(local, values, step)
    lengths = np.rint(np.append(row_steps, row_steps[-1]) / step).astype(int)
    counts = _step_counts(source, lines, np.where(changes, row_steps, advance), step, row_steps)
    counts = (np.append(counts, lengths[-1]) - lengths * ~is_real).astype(int)
    refuse_too_many(source, int(counts.sum()))
    row = np.repeat(np.arange(len(counts)), counts)
    is_given = np.arange(len(row)) - (np.cumsum(counts) - counts)[row] < (lengths * is_real)[row]
    changed = len(np.unique(np.append(local[:-1][changes], local[~is_real]) // DAY))
    steps = Steps(
        lines[np.minimum(row + ~is_given, len(lines) - 1)],
        np.where(is_given, values[row], np.nan),
        step,
        span,
        changed,
        lengths[row] if lengths.max() > 1 else None,
        start if clock.has_dates else None,
    )
    return steps, warnings


def refuse_too_many(source: str, steps: int) -> None:
    """Raise an error for a series that is too long, before any memory is spent on it."""
    if steps > MOST_STEPS:
        fix = "Shorten it, or take hourly means."
        message = f"too long: about {steps:,} steps, and the limit is {MOST_STEPS:,}. {fix}"
        raise input_error(source, message)


def gaps_in(values: Array) -> Array:
    """A row for each run of absent values: its first index, and the one after its last."""
    return np.flatnonzero(np.diff(np.isnan(values), prepend=False, append=False)).reshape(-1, 2)


def with_gaps_filled(source: str, lines: Array, values: Array, step: float) -> Array:
    """Close each gap with a straight line. A gap of over a day is an error."""
    absent = np.isnan(values)
    for start, stop in gaps_in(values).tolist():
        if (stop - start) * step > LONGEST_GAP:
            raise _long_gap(source, lines[start], (stop - start) * step)
    places = np.arange(len(values))
    return np.asarray(np.interp(places, places[~absent], values[~absent]))


def _long_gap(source: str, line: int, seconds: float) -> CableError:
    message = (
        f"{seconds / HOUR:.4g} hours have no values here, and only gaps of up to a day are "
        "filled. Fill it yourself, or cut the series short."
    )
    return input_error(source, message, f"line {line}", Code.MISSING)


def _repeated_rows(clock: Clock, order: Array, values: Array) -> Array:
    """Mark the rows that repeat an earlier time and value, as where two downloads overlap."""
    times, values = clock.steady[order], np.nan_to_num(values[order], nan=np.inf)
    if (np.diff(times) > 0).all():
        return np.zeros(len(times), dtype=bool)
    _, firsts, which = np.unique(times, return_index=True, return_inverse=True)
    is_later = firsts[which] != np.arange(len(times))
    repeats = is_later & (values == values[firsts[which]])
    # The hour that a local clock has twice in autumn is real, whatever its values.
    for day in np.unique(times[is_later] // DAY) if clock.may_change else ():
        again = is_later & (times // DAY == day)
        if np.ptp(times[again]) < HOUR and clocks_may_change(times[again], 0).all():
            repeats[again] = False
    return np.asarray(repeats)


def _extra_samples(times: Array, values: Array) -> Array:
    """Mark the few single rows that lie inside a regular step. The series's peak is never one."""
    advance, extra = np.diff(times), np.zeros(len(times), dtype=bool)
    if len(advance) > _SHORTEST_RUN and (advance > 0).all():
        extra[1:-1] = advance[:-1] + advance[1:] == np.median(advance)
        sizes = np.abs(np.nan_to_num(values))
        if extra.sum() > 1 + len(times) // 100 or sizes[extra].max(initial=0) > sizes[~extra].max():
            extra[:] = False
    return extra


def _step_lengths(advance: Array) -> tuple[float, Array]:
    """The even step in seconds, and the step that the file has at each of its rows."""
    forward = advance[advance > 0]
    if not len(forward):
        return float(HOUR), np.full(len(advance), float(HOUR))
    distinct, counts = np.unique(forward, return_counts=True)
    usual = float(distinct[counts.argmax()])
    if counts.max() < len(forward) / 2:  # a clock that jitters
        middle = np.sort(forward)[(len(forward) - 1) // 2]
        mean = forward[np.abs(forward / middle - 1) < 2 * _JITTER].mean()
        minutes = 60.0 * np.rint(mean / 60)
        usual = float(minutes if abs(minutes / mean - 1) < 0.02 else mean)
    starts = np.flatnonzero(np.diff(advance, prepend=np.nan) != 0)
    is_run = (np.diff(starts, append=len(advance)) >= _SHORTEST_RUN) & (advance[starts] > 0)
    starts = starts[is_run]
    lengths = np.where(np.abs(advance[starts] / usual - 1) > _JITTER, advance[starts], usual)
    if len(set(lengths)) < 2 or np.any(lengths % 1):
        return usual, np.full(len(advance), usual)
    row_steps = lengths[
        np.maximum(np.searchsorted(starts, np.arange(len(advance)), "right") - 1, 0)
    ]
    # The new step may set in a row or two before its first long run.
    row_steps = np.where(np.isin(advance, lengths) & (advance < row_steps), advance, row_steps)
    return float(np.gcd.reduce(lengths.astype(int))), row_steps


def _energies_lag(values: Array, row_steps: Array) -> bool:
    """Whether the row at each change of step has the size of those before it, and not after it."""
    votes = []
    for index in np.flatnonzero(np.diff(row_steps)) + 1:
        rate = np.abs(
            [values[index - 1] / row_steps[index - 1], values[index + 1] / row_steps[index]]
        ).mean()
        as_start, as_end = np.abs(np.abs(values[index]) / row_steps[[index, index - 1]] - rate)
        votes.append(as_start - as_end)
    return bool(np.nansum(votes) > 0)


def _step_counts(source: str, lines: Array, advance: Array, step: float, row_steps: Array) -> Array:
    """How many steps each row is after the one before."""
    counts = np.rint(advance / step)
    uneven = (np.abs(advance / step - counts) > _JITTER) | (counts * step < row_steps - step / 2)
    is_long_gap = counts * step - row_steps > LONGEST_GAP
    if not (wrong := uneven | is_long_gap).any():
        return np.asarray(counts)
    index = int(wrong.argmax())
    if is_long_gap[index]:
        raise _long_gap(source, lines[index + 1], advance[index] - row_steps[index])
    message = f"is out of order with line {lines[index]}. Sort the rows by time."
    if advance[index] == 0:
        message = (
            f"has the same time as line {lines[index]}. Keep one series, with a row for each time."
        )
    elif advance[index] > 0:
        message = (
            f"is {advance[index] / 60:.4g} minutes after line {lines[index]}, but most steps are "
            f"{row_steps[index] / 60:.4g}. Resample the series to one step."
        )
    raise input_error(source, message, f"line {lines[index + 1]}", Code.BAD_VALUE)


def _skipped_hours(local: Array, values: Array, step: float) -> Array:
    """Mark the rows of an hour that is empty, and alone so, because the clock went forward."""
    runs, skipped = gaps_in(values), np.zeros(len(values), dtype=bool)
    starts, stops = runs.T
    whole_hour = ((stops - starts) * step == HOUR) & np.isin(local[starts] % DAY, (HOUR, 2 * HOUR))
    for start, stop in runs[whole_hour & clocks_may_change(local[starts], step)].tolist():
        skipped[start:stop] = True
    return skipped
