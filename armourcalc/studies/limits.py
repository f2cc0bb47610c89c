"""A file's limits, held against results. `check`, `sweep` and `report` all judge them here."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.schema import LIMITS
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code
from armourcalc.columns import column, of_layer
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem, raise_any
from armourcalc.text import shown


class Limit(NamedTuple):
    """One side of one entry of [limits], in its column's unit."""

    key: str
    column: str
    value: float
    is_minimum: bool

    def columns(self, results: Collection[str], layer_count: int) -> list[str]:
        """The results that it holds for. On a layer's column, without a number, that is each."""
        if self.column in results:
            return [self.column]
        numbered = (of_layer(self.column, number + 1) for number in range(layer_count))
        table, _, key = self.column.partition(".")
        keys = (f"{table}.{number + 1}.{key}" for number in range(layer_count))
        return [name for name in (*numbered, *keys) if name in results]


class Verdict(NamedTuple):
    """One limit held against one result, for a batch of designs."""

    limit: Limit
    column: str
    value: Array
    worst_case: Mapping[str, Value] = {}  # the unknowns' values that give it, if there are any

    @property
    def excess(self) -> Array:
        """How far the result is past the limit, as a share of it. Zero or less is within it."""
        limit = self.limit.value
        past = limit - self.value if self.limit.is_minimum else self.value - limit
        if not limit:
            return np.asarray(past)
        # Limits hold for the numbers as they are printed, to nine digits.
        half_digit = 5e-9 * 10 ** np.floor(np.log10(abs(limit)))
        return np.asarray((past - half_digit) / abs(limit))

    def breach(self, value: float) -> str:
        """A sentence for a result of this value, which is past the limit."""
        side = "below" if self.limit.is_minimum else "above"
        design = ", ".join(f"{key} = {shown(one)}" for key, one in self.worst_case.items())
        where = f", in the worst case: {design}" if design else ""
        return f"{self.column} = {value:.9g} is {side} its limit, {self.limit.value:.9g}{where}"


def limits_of(cable: Cable) -> list[Limit]:
    """The cable's limits, with each side apart. A plain number is a maximum."""
    return [
        Limit(
            f"{LIMITS}.{name}",
            name.removesuffix(".min").removesuffix(".max"),
            value,
            name.endswith(".min"),
        )
        for name, value in cable.limits.items()
    ]


def judge(cable: Cable, model: Model, results: Mapping[str, Array]) -> list[Verdict]:
    """Hold each of the cable's limits against these results."""
    pairs = limited_columns(cable, model, results)
    return [Verdict(limit, name, results[name]) for limit, name in pairs]


def limited_columns(
    cable: Cable, model: Model, results: Collection[str]
) -> list[tuple[Limit, str]]:
    """Each limit with each result that it holds for. A limit that has none is an error."""
    message = f"cannot be enforced: --model {model.name} gives no such result for this cable."
    pairs = [(limit, limit.columns(results, len(cable.layers))) for limit in limits_of(cable)]
    raise_any(
        Problem(cable.source_of(one.key), one.key, message, one.value)
        for one, names in pairs
        if not names
    )
    return [(limit, name) for limit, names in pairs for name in names]


def limit_warnings(cable: Cable, varied: Collection[str] = ()) -> list[Problem]:
    """Warnings for limits that probably bound the other side than was meant."""
    warnings = [
        Problem(
            cable.source_of(limit.key),
            limit.key,
            f"a plain number is a maximum. For a minimum, write {limit.column} = "
            f"{{ min = {limit.value:.9g} }}; for a maximum, {{ max = {limit.value:.9g} }}.",
            limit.value,
            Code.LIMIT_SIDE,
        )
        for limit in limits_of(cable)
        if limit.key.endswith(limit.column) and (about := column(limit.column)) and about.is_rating
    ]
    hands = (f"{table}.lay_direction" for table in cable.layers)
    angles = [
        one
        for one in limits_of(cable)
        if one.column.endswith("lay_angle_deg") and "." not in one.column
    ]
    if any(key in varied or cable.values[key] != "right" for key in hands):
        message = (
            "this column is negative for a left-hand lay, so a positive limit misses its size. "
            "For at most 10 deg either way, write { min = -10, max = 10 }."
        )
        if all(limit.value > 0 for limit in angles):
            warnings += [
                Problem(cable.source_of(one.key), one.key, message, one.value, Code.LIMIT_SIDE)
                for one in angles
            ]
    return unaccepted(cable, warnings)
