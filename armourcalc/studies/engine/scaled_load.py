"""A cable's load series with its unit, its step and its scale."""

from collections.abc import Iterator
from math import ceil
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.load import (
    DAY,
    FILE_KEY,
    HOUR,
    INITIAL,
    LOAD,
    MOST_STEPS,
    PEAK_A,
    PEAK_MW,
    STEP,
    UNIT,
    UNITS,
    VALUES_KEY,
)
from armourcalc.cable.tables.operation import CURRENT_KEY, POWER_KEY
from armourcalc.codes import Code
from armourcalc.files.data.stated import has_inherited_step
from armourcalc.numerics.arrays import Array, required
from armourcalc.problems import CableError, Problem, input_error, mild
from armourcalc.text import shown

if TYPE_CHECKING:
    from armourcalc.files.data.series import Series

_STEP, _UNIT, _INITIAL, _PEAK_A, _PEAK_MW = (
    f"{LOAD.name}.{name}" for name in (STEP, UNIT, INITIAL, PEAK_A, PEAK_MW)
)
_STEPS_AGREE = 1e-3
_SHORT_SERIES = (7 * DAY, 300 * DAY)  # longer than a cycle, and shorter than the seasons
# A peak stands alone if it is this many times the next value, in under this share of the steps.
_LONE_PEAK, _LONE_SHARE, _FEWEST_TO_JUDGE = 2, 0.1, 12
_SPIKE = 1.1  # times all other values, in a long series that is scaled
# Real series of wind and load have a 99th percentile and a mean above these shares of their peak.
_LEAST_USUAL_HIGH, _LEAST_USUAL_MEAN, _FEWEST_FOR_A_SHAPE = 0.75, 0.15, 300


class ScaledLoad(NamedTuple):
    """A load in A or W, as `shape` times `peak`. Only `shape` is the same for all designs."""

    series: "Series"
    shape: Array  # whose largest size is 1, unless the cable is only left to cool
    peak: Array
    step: Array  # in s
    unit: str | None  # of the series's own values, unless it is scaled to a peak
    is_power: bool

    @property
    def mean(self) -> Array:
        """The mean of the load's size, in A or W."""
        return np.asarray(np.abs(self.shape).mean() * self.peak)

    @property
    def shown_unit(self) -> tuple[str, float]:
        """The unit of the output, and its size in A or W."""
        return ("MW", 1e6) if self.is_power else ("A", 1.0)

    def parts_of(self, step: float) -> int:
        """Into how many equal parts a step is split: of an hour at most, if the limit allows."""
        return min(ceil(step / HOUR - 1e-9), MOST_STEPS // len(self.shape))


def load_of(resolved: Resolved) -> ScaledLoad:
    """A cable's series, or else its steady load as one step. Raises what is not understood."""
    # Most commands have no series, and the reader takes long to import.
    from armourcalc.files.data.headings import UNIT_SIZES
    from armourcalc.files.data.series import Series, series_of
    from armourcalc.files.data.steps import Steps, with_gaps_filled

    if (stated := resolved.load) is None:
        is_power, flat = resolved.currents_from_power, Steps(np.ones(1, dtype=int), np.ones(1))
        steady = required(resolved.power if is_power else resolved.design.current)
        return ScaledLoad(Series("", flat), flat.values, steady, np.full(1, HOUR), None, is_power)
    series = series_of(resolved.cable)
    step, (lines, values, *_) = _step(resolved, series, stated.step), series.steps
    is_power, peak = scale_key(resolved, series) in (_PEAK_MW, POWER_KEY), _peak(resolved, series)
    if not np.nanmax(np.abs(values)):
        if stated.initial is None:
            message = "every value is zero, so there is no load. Check the series and its column."
            raise input_error(resolved.cable.source, message, series_key(resolved), Code.BAD_VALUE)
        is_power |= "W" in str(resolved.cable.values.get(_UNIT) or series.unit)
        return ScaledLoad(series, np.zeros(len(values)), np.zeros(1), step, None, is_power)
    _refuse_inherited_scale(resolved, series)
    unit = _unit(resolved, series) if peak is None else None
    is_energy = str(unit or resolved.cable.values.get(_UNIT) or series.unit).endswith("h")
    if is_energy and series.steps.row_lengths is not None:
        values = values / series.steps.row_lengths
    if np.isnan(values).any():
        values = with_gaps_filled(series.source, lines, values, float(step.max()))
    largest = float(np.abs(values).max())
    if unit is None:
        return ScaledLoad(series, values / largest, required(peak), step, None, is_power)
    peak = largest * UNIT_SIZES[unit] * (HOUR / step if is_energy else np.ones(1))
    return ScaledLoad(series, values / largest, peak, step, unit, "W" in unit)


def is_single_event(resolved: Resolved) -> Array:
    """Where the load starts from an initial current, and is too short to stand for a year."""
    if resolved.load is None or resolved.load.initial is None:
        return ~ALWAYS
    load = load_of(resolved)
    return np.asarray(len(load.shape) * load.step < _SHORT_SERIES[1])


def peak_counts(resolved: Resolved) -> bool:
    """Whether the file has a series, and no later change has asked for one current or power."""
    lateness = resolved.cable.lateness
    of_series = max(map(lateness, (FILE_KEY, VALUES_KEY, _PEAK_A, _PEAK_MW, _UNIT)))
    return resolved.load is not None and of_series >= max(map(lateness, (CURRENT_KEY, POWER_KEY)))


def peak_warnings(resolved: Resolved, load: ScaledLoad) -> Iterator[Problem]:
    """The warnings about a series that bear on the size of its peak."""
    codes = (Code.LONE_PEAK, Code.NEGATIVE_PEAK) if load.unit else ()
    return (warning for warning in load_warnings(resolved, load) if warning.code in codes)


def series_key(resolved: Resolved) -> str:
    """The key that gives the series."""
    return FILE_KEY if resolved.states(FILE_KEY) else VALUES_KEY


def scale_key(resolved: Resolved, series: "Series") -> str:
    """The key that sets how high the load is. With no peak and no unit, it follows the power."""
    if resolved.load is None:
        return POWER_KEY if resolved.currents_from_power else CURRENT_KEY
    has_unit = series.unit or resolved.states(_UNIT)
    keys = (_PEAK_A, _PEAK_MW, *(() if has_unit else (POWER_KEY, CURRENT_KEY)))
    return next(filter(resolved.states, keys), series_key(resolved))


def _peak(resolved: Resolved, series: "Series") -> Array | None:
    """The peak in A or W to which the series is scaled, unless it has its own unit."""
    followed = {POWER_KEY: resolved.power, CURRENT_KEY: resolved.design.current}
    return followed.get(scale_key(resolved, series), required(resolved.load).peak)


def _refuse_inherited_scale(resolved: Resolved, series: "Series") -> None:
    """Refuse an event that would be scaled to a peak which was meant for another series."""
    cable, key, scale = resolved.cable, series_key(resolved), scale_key(resolved, series)
    if cable.lateness(scale) < cable.lateness(key) == cable.lateness(_INITIAL):
        message = (
            f"gives an event, which would be scaled to the earlier {scale}. Give its unit beside "
            f'it, as in {_UNIT} = "MW", or its own peak.'
        )
        raise input_error(cable.source_of(key), message, key, Code.CONFLICT)


def load_warnings(resolved: Resolved, load: ScaledLoad) -> Iterator[Problem]:
    """The warnings about the series itself, whatever it does to the cable."""
    key, span = series_key(resolved), len(load.shape) * load.step
    read = [(warning.code, warning.message) for warning in load.series.warnings]
    for code, message in [*read, *_doubtful_values(load)]:
        yield from resolved.problem(code, key, ALWAYS, message)
    if load.shape.max() <= 0 and load.shape.any():
        message = "no value is positive. They are taken as a load that flows the other way."
        message += " Check the column and its sign."
        yield from mild(resolved.problem(Code.NEGATIVE_PEAK, key, ALWAYS, message))
    yield from resolved.problem(
        Code.SHORT_SERIES,
        key,
        (span > _SHORT_SERIES[0]) & (span < _SHORT_SERIES[1]) & load.is_power,
        "covers only {days:.3g} days. A calm spell allows far too high a peak, so size a cable on "
        "whole years of a farm's output.",
        days=span / DAY,
    )
    yield from resolved.problem(
        Code.LONG_STEPS,
        key,
        np.ceil(load.step / HOUR - 1e-9) > MOST_STEPS // len(load.shape),
        f"too long to be split into hours within the limit of {MOST_STEPS:,} steps. It is computed "
        "in longer steps, which can be up to 2 K too cool. Shorten the series.",
    )
    if load.is_power:
        yield from without_charging_current(resolved, scale_key(resolved, load.series))


def without_charging_current(resolved: Resolved, key: str) -> list[Problem]:
    """A doubt about the power that this key gives, if the route is no line."""
    message = (
        "a power is taken as a current of P/(sqrt(3) U), with no charging current in it, which "
        "overrates a long cable. Give every section its length_km."
    )
    return resolved.problem(Code.NO_CHARGING_CURRENT, key, ALWAYS & (not resolved.link), message)


def _doubtful_values(load: ScaledLoad) -> Iterator[tuple[Code, str]]:
    (lines, values, *_), row_lengths = load.series.steps, load.series.steps.row_lengths
    if (absent := np.isnan(values)).any():
        gaps = np.count_nonzero(np.diff(absent, prepend=False) & absent)
        where = f"{gaps} gaps, the first" if gaps > 1 else "one gap"
        message = (
            f"{absent.sum()} of {len(values)} steps have no value, in {where} at line "
            f"{lines[absent.argmax()]}. They are filled by a straight line."
        )
        yield Code.SERIES_GAPS, message
    if row_lengths is not None:
        changes = np.flatnonzero(np.diff(row_lengths)) + 1
        if len(changes) > 1 or not (load.unit or load.series.unit):
            message = (
                f"the step of the times changes at line {lines[changes[0]]}. Each value is kept "
                "until the next time, or spread over it if it is an energy. Check that no rows "
                "are missing there."
            )
            yield Code.SERIES_TIMES, message
    sizes = np.abs(load.shape)
    index = int(sizes.argmax())
    place = f"line {lines[index]}" if load.series.source else f"step {index + 1}"
    if load.unit is None and len(sizes) >= _FEWEST_FOR_A_SHAPE and sizes[index]:
        usual, mean = np.percentile(sizes, 99), sizes.mean()
        if usual < _LEAST_USUAL_HIGH or mean < _LEAST_USUAL_MEAN:
            evidence = (
                f"99 % of the steps are under {np.ceil(100 * usual):.0f} % of it"
                if usual < _LEAST_USUAL_HIGH
                else f"the mean is only {100 * mean:.0f} % of it"
            )
            message = (
                f"its peak, {values[index]:g} at {place}, is far above its usual values: "
                f"{evidence}. Scaled to that peak, the load may be too light. Check that value, "
                "and that this is a load."
            )
            yield Code.SERIES_SHAPE, message
    if 0 < load.shape.max() < sizes[index]:
        message = (
            f"its largest value, {values[index]:g} at {place}, is negative, and is taken as the "
            "peak. If that marks a missing value, leave those cells empty."
        )
        yield Code.NEGATIVE_PEAK, message
    elif _has_lone_peak(load, index):
        message = (
            f"{values[index]:g} at {place} is far above all other values, and is taken as the "
            "peak. If it marks a missing value, empty the cell. If it is a total, remove it."
        )
        yield Code.LONE_PEAK, message


def _has_lone_peak(load: ScaledLoad, index: int) -> bool:
    """Whether one row stands out of a long series, or one repeated value far out of any file."""
    (lines, values, *_), sizes = load.series.steps, np.abs(load.shape)
    given = ~np.isnan(values)  # a gap beside the peak is filled with values that lead up to it
    others = sizes[given & (lines != lines[index])].max(initial=0)
    if load.unit is None and len(sizes) >= _FEWEST_FOR_A_SHAPE and sizes[index] > _SPIKE * others:
        return True
    if len(sizes := sizes[given]) < _FEWEST_TO_JUDGE or not load.series.source:
        return False
    is_peak = sizes > sizes.max() / _LONE_PEAK
    return bool(
        0 < is_peak.mean() < _LONE_SHARE and not np.ptp(sizes[is_peak]) and sizes[~is_peak].any()
    )


def _step(resolved: Resolved, series: "Series", stated: Array | None) -> Array:
    source, of_times = resolved.cable.source_of(_STEP), series.steps.seconds
    displaced = has_inherited_step(resolved.cable)
    if of_times is None:
        if stated is None:
            unread = (
                problem.message for problem in series.warnings if problem.code is Code.SERIES_TIMES
            )
            why = next((f" Or have its times read: {message}" for message in unread), "")
            message = f"missing, and the series has no times. Add the length of one step.{why}"
            raise input_error(source, message, _STEP, Code.MISSING)
        return stated
    if stated is not None and not displaced and (abs(stated / of_times - 1) > _STEPS_AGREE).any():
        message = f"the times in {series.source} are {of_times / 60:g} minutes apart. Remove it."
        raise input_error(resolved.cable.source_of(_STEP), message, _STEP, Code.CONFLICT)
    return np.full(1, of_times)


def _unit(resolved: Resolved, series: "Series") -> str:
    source, stated = resolved.cable.source_of(_UNIT), resolved.cable.values.get(_UNIT)
    if stated and series.unit and stated != series.unit:
        message = f"disagrees with the heading {shown(series.heading)}. Remove it, or rename that."
        raise CableError([Problem(source, _UNIT, message, stated, Code.CONFLICT)])
    if unit := stated or series.unit:
        return str(unit)
    units = " or ".join(f'"{unit}"' for unit in UNITS)
    fix = f"Add it as {units}, or give {POWER_KEY}, to which the series is then scaled."
    raise input_error(source, f"missing, and no heading names one. {fix}", _UNIT, Code.MISSING)
