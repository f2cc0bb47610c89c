"""A file's limits, and the verdict on each. No other module compares a result with a limit."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from enum import StrEnum
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.keys import limited_column
from armourcalc.cable.schema import LIMITS
from armourcalc.cable.value_types import Value
from armourcalc.codes import OVERLOADS, Code
from armourcalc.columns import column
from armourcalc.numerics.arrays import Array, one_design, required
from armourcalc.problems import Problem
from armourcalc.studies.engine.places import Occurrence
from armourcalc.text import shown


class Limit(NamedTuple):
    """One side of one entry of [limits], in its column's unit."""

    key: str
    column: str
    value: float
    is_minimum: bool


class Standing(StrEnum):
    """The four verdicts on a design. Of several, the earliest here counts."""

    BROKEN = "broken"
    OVERLOADED = "overloaded"
    NOT_JUDGED = "not judged"
    MET = "met"


class Worst(NamedTuple):
    """One side of a result over all sections, layers and unknowns, for a batch of designs."""

    value: Array
    places: tuple[Occurrence, ...]
    problems: tuple[Problem, ...]  # of the study that gives it
    unknowns: Mapping[str, Value] = {}  # the values that give it

    @property
    def place(self) -> Occurrence:
        """Where one design has it."""
        return next((at for at in self.places if at.values == self.value), self.places[0])


class Verdict(NamedTuple):
    """One limit against the worst value of its result, or the errors that leave no such value."""

    limit: Limit
    worst: Worst | None
    errors: tuple[Problem, ...] = ()
    case: str = ""  # the load case, in a file that has some

    @property
    def margin(self) -> Array:
        """How far the result is inside the limit, in its own unit."""
        value, limit = required(self.worst).value, self.limit.value
        return np.asarray(value - limit if self.limit.is_minimum else limit - value)

    @property
    def excess(self) -> Array:
        """How far the result is past the limit, as a share of it. Zero or less is within it."""
        if not (limit := abs(self.limit.value)):
            return -self.margin
        # Limits hold for the numbers as they are printed, to nine digits.
        half_digit = 5e-9 * 10 ** np.floor(np.log10(limit))
        return np.asarray((-self.margin - half_digit) / limit)

    @property
    def is_met(self) -> Array:
        """Which designs of a batch meet the limit."""
        return np.zeros(1, dtype=bool) if self.worst is None else self.excess <= 0

    @property
    def standing(self) -> Standing:
        """The verdict on one design."""
        if self.worst is None:
            is_overloaded = all(error.code in OVERLOADS for error in self.errors)
            return Standing.OVERLOADED if is_overloaded else Standing.NOT_JUDGED
        return Standing.MET if self.is_met.all() else Standing.BROKEN

    @property
    def breach(self) -> str:
        """A sentence on one design that does not meet the limit."""
        in_case = f', in the case "{self.case}"' if self.case else ""
        if self.worst is None:
            return f"the design is {self.standing}{in_case}: {self.errors[0].message.rstrip('.')}"
        place, side = self.worst.place, "below" if self.limit.is_minimum else "above"
        words = f"{place.column} = {place.values.item():.9g} is {side} its limit"
        words += f", {self.limit.value:.9g}"
        if section := place.section.item():
            words += f', in the section "{section}"'
        words += in_case
        if unknowns := self.worst.unknowns.items():
            words += f", in the worst case: {', '.join(f'{k} = {shown(v)}' for k, v in unknowns)}"
        return words

    def of_design(self, shape: tuple[int, ...], index: tuple[int, ...]) -> "Verdict":
        """The verdict on the design at this index of a batch."""
        if self.worst is None:
            return self
        places = tuple(place._replace(cable=None) for place in self.worst.places)
        value, places = one_design((self.worst.value, places), shape, index)
        return self._replace(worst=self.worst._replace(value=value, places=places))


def standing_of(verdicts: Iterable[Verdict]) -> Standing:
    """One design's verdict on all its limits."""
    standings = {verdict.standing for verdict in verdicts}
    return next((standing for standing in Standing if standing in standings), Standing.MET)


def nearest_miss(verdicts: Sequence[Verdict]) -> Array:
    """How far each design is past the limit that it breaks most. Without a result, infinitely."""
    each = (np.full(1, np.inf) if v.worst is None else v.excess for v in verdicts)
    return np.nan_to_num(reduce(np.maximum, each), nan=np.inf, posinf=np.inf)


def limits_of(cable: Cable) -> list[Limit]:
    """The cable's limits, with each side apart. A plain number is a maximum."""
    return [
        Limit(f"{LIMITS}.{name}", limited_column(name), value, name.endswith(".min"))
        for name, value in cable.limits.items()
    ]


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
        limit
        for limit in limits_of(cable)
        if limit.column.endswith("lay_angle_deg") and "." not in limit.column
    ]
    if any(key in varied or cable.values[key] != "right" for key in hands):
        message = (
            "this column is negative for a left-hand lay, so a positive limit misses its size. "
            "For at most 10 deg either way, write { min = -10, max = 10 }."
        )
        if all(limit.value > 0 for limit in angles):
            warnings += [
                Problem(
                    cable.source_of(limit.key), limit.key, message, limit.value, Code.LIMIT_SIDE
                )
                for limit in angles
            ]
    return unaccepted(cable, warnings)
