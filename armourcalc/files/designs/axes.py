"""Axes: the values that --vary gives a key. A range is never stored, so its length is free."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from math import floor, lcm

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.changes import Change, Invalid, Stage
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.schema import may_be_axis, rule_for
from armourcalc.cable.typed_numbers import real_number
from armourcalc.cable.value_types import Count, Keyword, Rule, Value
from armourcalc.codes import Code
from armourcalc.files.cable.cable_file import unquote
from armourcalc.files.cable.draft import SET, Draft
from armourcalc.files.cable.hints import canonical_key
from armourcalc.files.cable.thousands import ambiguity, counts_thousands
from armourcalc.front_end import option, worded
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem
from armourcalc.text import shown

Spec = str | Iterable[object] | complex

# Rounding in a typed step, such as 0.333333333333, must not lose the end of a range.
_STOP_SLACK = Fraction(1, 10**9)
_INTERVAL_STEPS = 10**4  # of an interval that is searched, in each unit of its width's first digit
_THREE_DECIMALS = re.compile(r"(?<![\d.])[1-9]\.\d{3}(?![\deE])")
_ORDER = "The order is START:STOP:STEP, and not MATLAB's START:STEP:STOP."


@dataclass(frozen=True)
class ListAxis:
    """A key's values, given one by one."""

    key: str
    values: Array
    warning: str = ""  # about how it was typed, for a warning
    typed: str = ""  # the key, perhaps with a section's name in it
    # For a column of a table of designs, which moves with the table's rows: the table's name.
    table: str = ""
    errors: tuple[Problem, ...] = ()  # of its cells, each marking the rows that are impossible

    @property
    def size(self) -> int:
        """How many values it has."""
        return len(self.values)

    def values_at(self, positions: Array) -> Array:
        """The values at these positions, counted from 0."""
        return np.asarray(self.values[positions])

    def places_of(self, value: object) -> list[int]:
        """The first position of this value, if the axis has it."""
        return [index for index, own in enumerate(self.values.tolist()) if own == value][:1]

    @cached_property
    def first_places(self) -> Array:
        """For each value, the position at which it first occurs."""
        _, firsts, which = np.unique(self.values, return_index=True, return_inverse=True)
        return np.asarray(firsts[which])


@dataclass(frozen=True)
class RangeAxis:
    """A key's values in even steps, as exact fractions."""

    key: str
    start: Fraction
    step: Fraction
    size: int
    typed: str = ""
    table = warning = ""
    errors = ()

    def values_at(self, positions: Array) -> Array:
        """The values at these indices, computed so that 0.1:1:0.1 gives the 0.3 that --set does."""
        scale = lcm(self.start.denominator, self.step.denominator)
        if scale * (1 + abs(self.start) + self.size * abs(self.step)) > 2**53:
            return np.asarray(float(self.start) + float(self.step) * positions)
        return np.asarray((int(self.start * scale) + int(self.step * scale) * positions) / scale)

    def places_of(self, value: object) -> list[int]:
        """The position nearest to this value, if the axis reaches it."""
        position = (
            round((Fraction(value) - self.start) / self.step)
            if isinstance(value, int | float)
            else -1
        )
        return [position] if 0 <= position < min(self.size, 2**53) else []


Axis = ListAxis | RangeAxis
DESIGN = "design"  # the axis that names the rows of a table of designs


def dimensions(axes: Iterable[Axis]) -> list[Axis]:
    """The axes that span a grid. A table of designs counts once."""
    return [axis for axis in axes if not axis.table]


def groups_along(axis: Axis, positions: Array) -> Array:
    """The position that stands for each of these. In a table, equal values belong together."""
    if isinstance(axis, ListAxis) and (axis.table or axis.key == DESIGN):
        return np.asarray(axis.first_places[positions])
    return positions


def read_axes(
    draft: Draft, varied: Iterable[tuple[str, Spec]], intervals: bool = False
) -> list[Axis]:
    """The axes of some keys. Any error is raised with those of the file.

    With `intervals`, START:STOP stands for all the values between, in very fine steps.
    """
    specs, axes, keys = list(varied), list[Axis](), dict[str, object]()
    names = draft.names(typed for typed, _ in specs)
    for typed, spec in specs:
        key, code, raw = canonical_key(typed), Code.UNKNOWN_NAME, None
        try:
            key = names.key(typed)
            code = Code.CONFLICT
            if key in keys or is_set(draft, key):
                raise ValueError(
                    f"given twice {worded('on the command line', 'among the arguments')}. Keep one."
                )
            code, raw = Code.BAD_VALUE, spec if isinstance(spec, str) else None
            axes.append(replace(_axis_of(key, spec, intervals), typed=canonical_key(typed)))
            keys[key] = Invalid(None, "")
        except ValueError as error:
            keys[key] = Invalid(raw, str(error), code)
    if any(isinstance(fault, Invalid) and fault.message for fault in keys.values()):
        draft.with_change(Change(Stage.DESIGN, keys, draft.source, option=option("vary"))).checked()
    return axes


def is_set(draft: Draft, key: str) -> bool:
    """Whether --set gives a key a value. An axis may still give the range of an unknown."""
    setting = draft.settings.get(key)
    return setting is not None and setting.change.option == SET and setting.value != UNKNOWN


def _axis_of(key: str, spec: Spec, intervals: bool) -> Axis:
    """Make an axis from START:STOP[:STEP], A,B,C or plain values. A ValueError has the fix."""
    rule = rule_for(key)
    if not may_be_axis(key):
        raise ValueError("cannot be an axis: only a single number or word of the design can.")
    if isinstance(spec, str) and counts_thousands(key) and (match := _THREE_DECIMALS.search(spec)):
        raise ValueError(ambiguity(float(match[0])))
    if isinstance(spec, str) and ":" in spec:
        return _range(key, rule, spec, intervals)
    typed: list[object] = [spec]
    if isinstance(spec, str):
        typed = [unquote(item) for item in spec.split(",")]
    elif isinstance(spec, np.ndarray):
        typed = np.atleast_1d(spec).tolist()
    elif isinstance(spec, Iterable):
        typed = list(spec)
    texts = [item for item in typed if isinstance(item, str)]
    if not typed or not all(texts):
        raise ValueError("an empty value. Write A,B,C or START:STOP:STEP.")
    if any(re.search(r"\d[\s;]+[\d.]", item) for item in texts):
        raise ValueError("values are parted by commas. Write A,B,C, with no space in a number.")
    if any(re.match(r"0\d", item) for item in texts[1:]):
        raise ValueError("a comma separates values here. Use a decimal point, and no separators.")
    return ListAxis(key, np.array([_parse(rule, item) for item in typed]))


def _range(key: str, rule: Rule, spec: str, intervals: bool) -> Axis:
    parts = spec.split(":")
    if "," in spec:
        raise ValueError("a comma separates a list's values. In a range, use a decimal point.")
    if len(parts) > 3 or isinstance(rule, Keyword) or re.search("(?i)j|i(?!n)", spec):
        raise ValueError(
            "a range is START:STOP or START:STOP:STEP, of real numbers. Or list A,B,C."
        )
    if re.search(r"\d\s+[\d.]", spec):
        raise ValueError("a space in a number. Write one range, as START:STOP:STEP.")
    start, stop, step = (Fraction(repr(real_number(part))) for part in [*parts, "1"][:3])
    if intervals and len(parts) == 2 and start < stop and not isinstance(rule, Count):
        unit = Fraction(10) ** floor(np.log10(float(stop - start)))
        step = (stop - start) / -((start - stop) // (unit / _INTERVAL_STEPS))
    if step == 0:
        raise ValueError(f"a step of zero. Give one that leads from START to STOP. {_ORDER}")
    if isinstance(rule, Count) and step.denominator != 1:
        raise ValueError("the step is not a whole number. Give a whole one.")
    size = floor((stop - start) / step + _STOP_SLACK) + 1
    if size < 1:
        fix = "Swap START and STOP, or change the sign of the step."
        if len(parts) == 3:
            fix += f" {_ORDER}"
        raise ValueError(f"an empty range. {fix}")
    # With START equal to STOP, a step past twice that is a STOP in MATLAB's order.
    if size == 1 and (start != stop or (len(parts) == 3 and abs(step) >= 2 * abs(start) > 0)):
        raise ValueError(f"a step of {shown(float(step))} overshoots STOP at once. {_ORDER}")
    # An accepted range is an interval, at most with zero added, so the ends speak for the rest.
    for position in sorted({0, 1, size - 2, size - 1}):
        if 0 <= position < size:
            _parse(rule, float(start + position * step))
    return RangeAxis(key, start, step, size)


def axis_warnings(cable: Cable, axes: Sequence[Axis]) -> list[Problem]:
    """A warning for each axis that may not be what was meant."""
    odd = (axis for axis in axes if axis.warning)
    return [Problem(cable.source, axis.key, axis.warning, code=Code.ODD_AXIS) for axis in odd]


def _parse(rule: Rule, raw: object) -> Value:
    try:
        return rule.parse(raw)
    except ValueError as error:
        raise ValueError(f"{shown(raw)}: {error}") from None


def axis_named(axes: Sequence[Axis], typed: str) -> Axis | None:
    """The axis of a key, in any spelling that --vary takes for it."""
    key = canonical_key(typed)
    spellings = (key, key.replace(".1.", ".", 1))  # the only one of its kind needs no number
    return next((axis for axis in axes if axis.key in spellings or axis.typed == key), None)
