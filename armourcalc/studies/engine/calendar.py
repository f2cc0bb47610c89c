"""Whether a load series follows the seasons, and from which time of the year."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.load import DAY, INITIAL, LOAD, START
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.seasons import YEAR
from armourcalc.studies.engine.scaled_load import ScaledLoad

_WHOLE_WITHIN = 7 * DAY


class Calendar(NamedTuple):
    """The start of a series in s from 1 January. It is NaN where the warmest ambient is taken."""

    start: Array
    why_not: str  # the reason for that, if it is so in some design


def calendar_of(resolved: Resolved, load: ScaledLoad) -> Calendar:
    """Place a series in the year. One that repeats must cover whole years to follow seasons."""
    never, stated = np.full(1, np.nan), resolved.load
    if stated is None:
        return Calendar(never, "the load is steady")
    start, first = stated.start, load.series.steps.start
    if start is None and first is not None:
        moment = np.datetime64(round(first), "s")
        start = np.full(1, (moment - moment.astype("datetime64[Y]")) / np.timedelta64(1, "s"))
    if start is None:
        return Calendar(never, f"it has no dates and no {LOAD.name}.{START}")
    span = len(load.shape) * load.step
    follows = np.abs(span - np.maximum(np.rint(span / YEAR), 1) * YEAR) <= _WHOLE_WITHIN
    follows |= (span < YEAR) & (stated.initial is not None and stated.start is not None)
    why_not = f"it is neither whole years, nor an event with {INITIAL} and {START}"
    return Calendar(np.where(follows, start, np.nan), "" if follows.all() else why_not)
