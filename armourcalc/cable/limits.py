"""[limits]: the lowest and highest allowed values of result columns."""

from collections.abc import Collection
from typing import Any, NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.rules import Number
from armourcalc.codes import Code
from armourcalc.columns import COLUMNS, RATING, of_layer
from armourcalc.problems import Problem

LIMITS = "limits"
SIDES = ("min", "max")
LIMIT = Number("The highest allowed value.", "", -1e100, 1e100)


class Limit(NamedTuple):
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
        side = "below" if self.is_minimum else "above"
        return f"{name} = {value:.9g} is {side} its limit, {self.value:.9g}"


def limits_of(cable: Cable) -> list[Limit]:
    return [
        Limit(f"{LIMITS}.{name}", name.partition(".")[0], value, name.endswith(".min"))
        for name, value in cable.limits.items()
    ]


def limit_warnings(cable: Cable) -> list[Problem]:
    """A plain number on a rating is far more often meant as a minimum."""
    return [
        Problem(
            cable.source,
            limit.key,
            f"a plain number is a maximum. For a minimum, write {limit.column} = "
            f"{{ min = {limit.value:.9g} }}; for a maximum, {{ max = {limit.value:.9g} }}.",
            limit.value,
            Code.LIMIT_SIDE,
        )
        for limit in limits_of(cable)
        if limit.key.endswith(RATING) and Code.LIMIT_SIDE not in cable.accept
    ]


def limits_schema() -> dict[str, Any]:
    sides = {side: {"type": "number"} for side in SIDES}
    limit = {"type": ["number", "object"], "properties": sides, "additionalProperties": False}
    return {
        "description": "A result column's name, with its maximum or { min = ..., max = ... }.",
        "type": "object",
        "properties": dict.fromkeys(COLUMNS, limit),
        "patternProperties": {"^(armour|installation)_[0-9]+_": limit},
        "additionalProperties": False,
    }
