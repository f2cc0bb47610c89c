"""A helix's lay: the keys that cores, screens and armour share."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.keys import Choice, Key
from armourcalc.cable.table_reader import TableReader, exceeds, to_six_digits
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array

_NO_SIGN = 'a lay has no sign. Give it positive, and set lay_direction = "left".'
_LENGTH = Key(
    "lay_length_m",
    Number("Length of cable for one full turn.", "m", 0.05, 300, {"millimetres": 1e-3}, _NO_SIGN),
)
_DEGREES = Number("The angle to the axis of the helix.", "deg", 0.05, 75, {}, _NO_SIGN)
_ANGLE = Key("lay_angle_deg", _DEGREES)
_DIRECTION = Keyword(
    "Hand of the lay. It has no default, as it can change the loss tenfold.",
    ("right", "left"),
    {
        **dict.fromkeys(("Z", "RH", "right-hand", "right-handed"), "right"),
        **dict.fromkeys(("S", "LH", "left-hand", "left-handed"), "left"),
    },
)
OPTIONAL_LAY = Choice((_LENGTH, Key(_ANGLE.name, replace(_DEGREES, or_zero=True))), required=False)
LAY = (
    Choice((replace(_LENGTH, may_be_unknown=True), _ANGLE)),
    Key("lay_direction", _DIRECTION, required=True, may_be_unknown=True),
)

_LENGTH_ROUNDING = 0.02
# In diameters. Past the first, a length is doubtful if it is also as large as an angle can be.
_STRAIGHT, _FAR_TOO_STRAIGHT, _SMALLEST_ANGLE = 30, 45, 5


def optional_lay_length(table: TableReader, radius: Array) -> Array:
    """The unsigned lay length of a helix of this radius. A missing one is taken as straight."""
    if table.typed(OPTIONAL_LAY.names):
        return _lay_length(table, radius)
    table.assume("lay_angle_deg", 0)
    return np.full(1, np.inf)


def _lay_length(table: TableReader, radius: Array) -> Array:
    circumference = 2 * np.pi * radius
    if not table.has("lay_length_m"):
        length = circumference / np.tan(table.number("lay_angle_deg"))
        is_straight = np.isinf(length).any()
        return length if is_straight else table.derive("lay_length_m", length, "lay_angle_deg")
    length = table.number("lay_length_m")
    angle = table.derive("lay_angle_deg", np.arctan(circumference / length), "lay_length_m")
    table.require_agreement("lay_angle_deg", angle, _LENGTH_ROUNDING * angle, "lay_length_m")
    return length


def usual_lay_length(
    table: TableReader, radius: Array, diameter: Array, usual: tuple[int, int], diameters: str
) -> Array:
    """An unsigned lay length that lies within the `usual` range of multiples of `diameter`."""
    low, high = usual
    if shares := table.shares("lay_length_m"):
        (share,) = shares
        length = to_six_digits(diameter * low * (high / low) ** share)
        metres = f"{low * diameter.min():.3g} to {high * diameter.max():.3g} m"
        table.take_unknown("lay_length_m", length, f"{metres}, {low} to {high} {diameters}")
        table.derive("lay_angle_deg", np.arctan(2 * np.pi * radius / length), "lay_length_m")
        if table.has("lay_angle_deg"):
            table.reject(Code.CONFLICT, "lay_angle_deg", "given beside an unknown lay. Keep one.")
        return length
    length = _lay_length(table, radius)
    ratio = length / diameter
    fix = "If it is a length, give it as lay_length_m."
    if table.has("lay_length_m"):
        fix = "If it is an angle, give it as lay_angle_deg."
    table.report(
        Code.STRAIGHT_LAY,
        "lay_length_m",
        (ratio > _FAR_TOO_STRAIGHT) | ((ratio > _STRAIGHT) & (length >= _SMALLEST_ANGLE)),
        f"a lay of {{ratio:.3g}} {diameters}, far straighter than the {low} to {high} that cables "
        f"have. {fix}",
        ratio=ratio,
    )
    return length


def hand(table: TableReader) -> Array:
    """1 for right-hand lay, and −1 for left-hand."""
    if not (shares := table.shares("lay_direction")):
        return table.meaning("lay_direction", {"right": 1.0, "left": -1.0})
    (share,) = shares
    table.take_unknown("lay_direction", np.where(share < 0.5, "right", "left"), "right and left")
    return np.where(share < 0.5, 1.0, -1.0)


def check_lay(table: TableReader, length: Array, shortest: Array) -> None:
    """Marks the designs whose lay, in m, is under the shortest that can be modelled."""
    table.report(
        Code.DOES_NOT_FIT,
        "lay_length_m",
        exceeds(shortest, length),
        "too short a lay for a helix of this size: {length:.4g} m, and it needs at least "
        "{least:.4g} m.",
        length=length,
        least=shortest,
    )
