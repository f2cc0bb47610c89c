"""The limits of one load case: those that are typed, and the conductor's own."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import limited_column
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS, OFF, side_of
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.heat.thermal import LIMIT, THERMAL
from armourcalc.cable.tables.overload import OVERLOAD_LIMIT_KEY
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import CONDUCTOR_C, RATING
from armourcalc.catalogue.transient import HIGHEST, OVERLOAD_C
from armourcalc.numerics.arrays import Array, required
from armourcalc.problems import CableError
from armourcalc.studies.engine.model_warnings import SERIES_ROUNDING, STEADY_ROUNDING
from armourcalc.studies.engine.requirements import is_asked_for
from armourcalc.studies.engine.scaled_load import is_single_event
from armourcalc.studies.unknowns.extremes import Aim

_OWN_KEY = f"{THERMAL.name}.{LIMIT}"


class Limit(NamedTuple):
    """One side of one result, in its column's unit."""

    key: str
    aim: Aim
    value: Array  # for a batch of designs
    slack: float = 0.0  # by which it may be passed
    applies: Array = ALWAYS  # to these designs

    @property
    def column(self) -> str:
        """The result that it bounds."""
        return self.aim.column

    @property
    def is_minimum(self) -> bool:
        """Whether the result must be at least the value."""
        return not self.aim.is_highest

    @property
    def is_typed(self) -> bool:
        """Whether it stands in [limits], and is not the conductor's own."""
        return self.key.startswith(f"{LIMITS}.")


def limits_of(resolved: Resolved) -> list[Limit]:
    """Every limit that a design must meet in this case."""
    typed = list(typed_limits(resolved.cable))
    return typed + [
        own
        for own in _conductor_limits(resolved)
        if not any(limit.aim == own.aim and (limit.value == own.value).all() for limit in typed)
    ]


def typed_limits(cable: Cable) -> Iterator[Limit]:
    """The entries of [limits], with each side apart."""
    for name, value in cable.limits.items():
        key, column = f"{LIMITS}.{name}", limited_column(name)
        sides = {side_of(name): value}
        if name == column and name.endswith("lay_angle_deg") and "." not in name:
            sides = {"max": abs(value), "min": -abs(value)}  # its sign is only the lay's hand
        for side, bound in sides.items():
            yield Limit(key, Aim(column, side == "max", everywhere=True), np.full(1, bound))


def is_lifted(cable: Cable, column: str) -> bool:
    """Whether "off" stands in place of the maximum of this column."""
    return OFF in (cable.values.get(f"{LIMITS}.{column}{side}") for side in ("", ".max"))


def _conductor_limits(resolved: Resolved) -> Iterator[Limit]:
    """`max_conductor_c` for each load. A route that lacks data then gives an error, not a pass."""
    has_route = Need.THERMAL not in resolved.lacks or is_asked_for(resolved, RATING)
    if not has_route or Need.RESISTANCE in resolved.lacks:
        return
    by_key: dict[str, list[Construction]] = {}
    for built in resolved.constructions:
        by_key.setdefault(built.cable.typed_as.get(_OWN_KEY, _OWN_KEY), []).append(built)
    for column, slack, applies in _loads(resolved):
        for key, cables in by_key.items() if not is_lifted(resolved.cable, column) else ():
            variants = tuple(built.cable.variant for built in cables if len(by_key) > 1)
            value = cables[0].thermal.max_conductor if cables[0].thermal else np.full(1, np.nan)
            if column == OVERLOAD_C and (own := required(resolved.overload).limit) is not None:
                key, value = OVERLOAD_LIMIT_KEY, own
            yield Limit(key, Aim(column, True, True, variants=variants), value, slack, applies)


def _loads(resolved: Resolved) -> Iterator[tuple[str, float, Array]]:
    """For each load that is judged: the conductor's column, its rounding, and the designs."""
    is_steady = ALWAYS
    if resolved.overload:
        yield OVERLOAD_C, SERIES_ROUNDING, ALWAYS
    if resolved.load:
        yield HIGHEST, SERIES_ROUNDING, ALWAYS
        try:
            is_steady = is_single_event(resolved)
        except CableError:  # which the limit on the series reports
            return
    if resolved.has_steady_load and is_steady.any():
        yield CONDUCTOR_C, STEADY_ROUNDING, is_steady
