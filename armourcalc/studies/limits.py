"""A file's limits, held against results."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.schema import LIMITS
from armourcalc.codes import Code
from armourcalc.columns import RATING, of_layer
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem, raise_any


class Limit(NamedTuple):
    """One side of one entry of [limits], in its column's unit."""

    key: str
    column: str
    value: float
    is_minimum: bool

    def columns(self, results: Collection[str], layer_count: int) -> list[str]:
        """Those that it holds for. One on a layer's column, without a number, holds for each."""
        if self.column in results:
            return [self.column]
        numbered = (of_layer(self.column, number + 1) for number in range(layer_count))
        return [name for name in numbered if name in results]

    def breach(self, name: str, value: float) -> str:
        """In words, for a result that is past it."""
        side = "below" if self.is_minimum else "above"
        return f"{name} = {value:.9g} is {side} its limit, {self.value:.9g}"


def limits_of(cable: Cable) -> list[Limit]:
    """Each side apart. A plain number is a maximum."""
    return [
        Limit(f"{LIMITS}.{name}", name.partition(".")[0], value, name.endswith(".min"))
        for name, value in cable.limits.items()
    ]


def limit_warnings(cable: Cable, varied: Collection[str] = ()) -> list[Problem]:
    """Of limits that probably bound the other side than was meant."""
    warnings = [
        Problem(
            cable.source,
            limit.key,
            f"a plain number is a maximum. For a minimum, write {limit.column} = "
            f"{{ min = {limit.value:.9g} }}; for a maximum, {{ max = {limit.value:.9g} }}.",
            limit.value,
            Code.LIMIT_SIDE,
        )
        for limit in limits_of(cable)
        if limit.key.endswith((RATING, "rating_mw"))
    ]
    hands = (f"{table}.lay_direction" for table in cable.layers)
    angles = [limit for limit in limits_of(cable) if limit.column.endswith("lay_angle_deg")]
    if any(key in varied or cable.values[key] != "right" for key in hands):
        message = (
            "this column is negative for a left-hand lay, so a positive limit misses its size. "
            "For at most 10 deg either way, write { min = -10, max = 10 }."
        )
        if all(limit.value > 0 for limit in angles):
            warnings += [
                Problem(cable.source, one.key, message, one.value, Code.LIMIT_SIDE)
                for one in angles
            ]
    return unaccepted(cable, warnings)


def excess(limit: Limit, values: Array) -> Array:
    """How far past the limit, as a share of it. Zero or less is within it."""
    past = limit.value - values if limit.is_minimum else values - limit.value
    if not limit.value:
        return np.asarray(past)
    # Limits hold for the numbers as they are printed, to nine digits.
    half_digit = 5e-9 * 10 ** np.floor(np.log10(abs(limit.value)))
    return np.asarray((past - half_digit) / abs(limit.value))


def limited_columns(
    cable: Cable, model: Model, limits: list[Limit], results: Collection[str]
) -> list[tuple[Limit, str]]:
    """Each limit with each result that it holds for. One that has none is an error."""
    message = f"cannot be enforced: --model {model.name} gives no such result for this cable."
    pairs = [(limit, limit.columns(results, len(cable.layers))) for limit in limits]
    raise_any(
        Problem(cable.source, one.key, message, one.value) for one, names in pairs if not names
    )
    return [(limit, name) for limit, names in pairs for name in names]
