"""A sweep's axes. A range is never stored, so its length costs no memory."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import floor, lcm

import numpy as np

from armourcalc.cable.read import unquoted
from armourcalc.cable.rules import Count, Keyword, Number, Permeability, Rule, Value
from armourcalc.cable.schema import LIMITS, rule_for
from armourcalc.cable.typed_numbers import real_number
from armourcalc.faults import shown
from armourcalc.physics.design import Array

# Rounding in a typed step, such as 0.333333333333, must not lose the end of a range.
_STOP_SLACK = Fraction(1, 10**9)


@dataclass(frozen=True)
class ListAxis:
    key: str
    values: Array

    @property
    def size(self) -> int:
        return len(self.values)

    @property
    def first(self) -> object:
        return self.values[0].item()

    def at(self, positions: Array) -> Array:
        return np.asarray(self.values[positions])


@dataclass(frozen=True)
class RangeAxis:
    key: str
    start: Fraction
    step: Fraction
    size: int

    @property
    def first(self) -> object:
        return float(self.start)

    def at(self, positions: Array) -> Array:
        """In whole numbers where they fit, so that 0.1:1:0.1 gives the very 0.3 that --set does."""
        scale = lcm(self.start.denominator, self.step.denominator)
        if scale * (1 + abs(self.start) + self.size * abs(self.step)) > 2**53:
            return np.asarray(float(self.start) + float(self.step) * positions)
        return np.asarray((int(self.start * scale) + int(self.step * scale) * positions) / scale)


Axis = ListAxis | RangeAxis


def axis_of(key: str, spec: str | Iterable[object]) -> Axis:
    """From START:STOP[:STEP], A,B,C or the values themselves. A ValueError has the mend."""
    rule = rule_for(key)
    if (
        key == "format"
        or key.startswith(LIMITS)
        or not isinstance(rule, Number | Keyword | Permeability)
    ):
        raise ValueError("cannot be an axis: only a single number or word of the design can.")
    if isinstance(spec, str) and ":" in spec:
        return _range(key, rule, spec)
    typed = [unquoted(item) for item in spec.split(",")] if isinstance(spec, str) else list(spec)
    if not typed or any(isinstance(item, str) and not item for item in typed):
        raise ValueError("an empty value. Write A,B,C or START:STOP:STEP.")
    if any(isinstance(item, str) and re.match(r"0\d", item) for item in typed[1:]):
        raise ValueError("a comma separates values here. Use a decimal point, and no separators.")
    return ListAxis(key, np.array([_checked(rule, item) for item in typed]))


def _range(key: str, rule: Rule, spec: str) -> RangeAxis:
    parts = spec.split(":")
    if "," in spec:
        raise ValueError("a comma separates a list's values. In a range, use a decimal point.")
    if len(parts) > 3 or isinstance(rule, Keyword) or re.search("(?i)j|i(?!n)", spec):
        raise ValueError(
            "a range is START:STOP or START:STOP:STEP, of real numbers. Or list A,B,C."
        )
    start, stop, step = (Fraction(repr(real_number(part))) for part in [*parts, "1"][:3])
    if step == 0:
        raise ValueError("a step of zero. Give a step that leads from START to STOP.")
    if isinstance(rule, Count) and step.denominator != 1:
        raise ValueError("the step is not a whole number. Give a whole one.")
    size = floor((stop - start) / step + _STOP_SLACK) + 1
    if size < 1:
        raise ValueError("an empty range. Swap START and STOP, or change the sign of the step.")
    # An accepted range is an interval, at most with zero added, so the ends speak for the rest.
    for position in sorted({0, 1, size - 2, size - 1}):
        if 0 <= position < size:
            _checked(rule, float(start + position * step))
    return RangeAxis(key, start, step, size)


def _checked(rule: Rule, raw: object) -> Value:
    try:
        return rule.parse(raw)
    except ValueError as error:
        raise ValueError(f"{shown(raw)}: {error}") from None
