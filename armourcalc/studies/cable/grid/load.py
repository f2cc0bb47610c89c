"""A cable's load series with its unit, its step and its scale."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.load import (
    FILE_KEY,
    LOAD,
    PEAK_A,
    PEAK_MW,
    STEP,
    UNIT,
    UNITS,
    VALUES_KEY,
)
from armourcalc.codes import Code
from armourcalc.files.data.layout import UNIT_SIZES
from armourcalc.files.data.series import Series, filled, series_of
from armourcalc.files.data.steps import gaps_in
from armourcalc.numerics.arrays import Array, required
from armourcalc.problems import CableError, Problem, input_error
from armourcalc.text import shown

_STEP, _UNIT = (f"{LOAD.name}.{name}" for name in (STEP, UNIT))
_STEPS_AGREE = 1e-3


class ScaledLoad(NamedTuple):
    """`shape` times `peak` is the load, in A or W. Only `shape` is the same for all designs."""

    series: Series
    shape: Array  # whose largest size is 1
    peak: Array
    step: Array  # in s
    unit: str | None  # of the series's own values, unless it is scaled to a peak
    is_power: bool

    @property
    def mean(self) -> Array:
        """Of the load's size, in A or W."""
        return np.asarray(np.abs(self.shape).mean() * self.peak)

    @property
    def shown_unit(self) -> tuple[str, float]:
        """The unit of the output, and its size in A or W."""
        return ("MW", 1e6) if self.is_power else ("A", 1.0)


def load_of(resolved: Resolved) -> ScaledLoad:
    """Of a cable that has a [load]. Raises what keeps its series from being understood."""
    series, stated = series_of(resolved.cable), required(resolved.load)
    step = _step(resolved, series, stated.step)
    values = filled(series, float(step.max()))
    if not (largest := float(np.abs(values).max())):
        message = "every value is zero, so there is no load. Check the series and its column."
        raise input_error(resolved.cable.source, message, series_key(resolved), Code.BAD_VALUE)
    if stated.peak is not None:
        is_power = resolved.states(f"{LOAD.name}.{PEAK_MW}")
        return ScaledLoad(series, values / largest, stated.peak, step, None, is_power)
    unit = _unit(resolved, series)
    peak = largest * UNIT_SIZES[unit] * (3600 / step if unit.endswith("h") else np.ones(1))
    return ScaledLoad(series, values / largest, peak, step, unit, "W" in unit)


def series_key(resolved: Resolved) -> str:
    """The key that gives the series."""
    return FILE_KEY if resolved.states(FILE_KEY) else VALUES_KEY


def scale_key(resolved: Resolved) -> str:
    """The key that sets how high the load is."""
    keys = (f"{LOAD.name}.{name}" for name in (PEAK_A, PEAK_MW))
    return next(filter(resolved.states, keys), series_key(resolved))


def load_warnings(resolved: Resolved, load: ScaledLoad) -> Iterator[Problem]:
    """Of the series itself."""
    key, gaps = series_key(resolved), load.series.gap_lines
    if len(gaps):
        runs = len(gaps_in(load.series.values))
        message = (
            f"{len(gaps)} of {len(load.shape)} steps have no value, in {runs} gap(s), the "
            f"first at line {gaps[0]}. They are filled by a straight line."
        )
        yield from resolved.problem(Code.SERIES_GAPS, key, ALWAYS, message)
    if 0 < load.shape.max() < 1:
        message = (
            f"its largest value, {np.nanmin(load.series.values):g}, is negative, and is taken as "
            "the peak. If that marks a missing value, leave those cells empty."
        )
        yield from resolved.problem(Code.NEGATIVE_PEAK, key, ALWAYS, message)
    if load.is_power and resolved.link is None:
        message = (
            "a power is taken as a current of P/(sqrt(3) U), with no charging current in it, which "
            "overrates a long cable. Give every section its length_km."
        )
        yield from resolved.problem(Code.NO_CHARGING_CURRENT, scale_key(resolved), ALWAYS, message)


def _step(resolved: Resolved, series: Series, stated: Array | None) -> Array:
    source = resolved.cable.source
    if series.step is None:
        if stated is None:
            message = "missing, and the series has no times. Add the length of one step."
            raise input_error(source, message, _STEP, Code.MISSING)
        return stated
    # A step that went with the file's own values does not hold for a series set in their place.
    displaced = VALUES_KEY in resolved.cable.overridden and _STEP not in resolved.varied
    if (
        stated is not None
        and not displaced
        and (abs(stated / series.step - 1) > _STEPS_AGREE).any()
    ):
        message = f"the times in {series.source} are {series.step / 60:g} minutes apart. Remove it."
        raise input_error(source, message, _STEP, Code.CONFLICT)
    return np.full(1, series.step)


def _unit(resolved: Resolved, series: Series) -> str:
    source, stated = resolved.cable.source, resolved.cable.values.get(_UNIT)
    if stated and series.unit and stated != series.unit:
        message = f"disagrees with the heading {shown(series.heading)}. Remove it, or rename that."
        raise CableError([Problem(source, _UNIT, message, stated, Code.CONFLICT)])
    if unit := stated or series.unit:
        return str(unit)
    units = " or ".join(f'"{unit}"' for unit in UNITS)
    mend = f"Add it as {units}, or scale the series with load.{PEAK_A} or load.{PEAK_MW}."
    raise input_error(source, f"missing, and no heading names one. {mend}", _UNIT, Code.MISSING)
