"""What the heading of a column says: its name, its unit, and whether it can be a load at all."""

import re

# How many A, W or Wh each is.
UNIT_SIZES = {"A": 1.0, "kA": 1e3, "W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
UNIT_SIZES |= {"kWh": 1e3, "MWh": 1e6, "GWh": 1e9}
_BY_LOWER_CASE = {unit.lower(): unit for unit in UNIT_SIZES}


_SPEED_UNITS = "m ?/ ?s|m[ _]s-?1?|m_per_s|mps|km ?/ ?h|km_?h|kph|mph|knots?|kts?"
_SPEED_UNIT = re.compile(rf"(?i)(?<![a-z])({_SPEED_UNITS})(?![a-z0-9])|_ms$")
_SPEED_WORD = re.compile(
    r"(?i)speed|veloci|geschwindigkeit|hastighe|snelheid|vitesse|(?<![a-z])(ws|wspd)(?![a-z])"
)
_END_WORD = re.compile(
    r"(?i)(?<![a-z])(end|ending|ende|until|to|bis|slut)(?![a-z])|endtime|enddate"
)
_START_WORD = re.compile(r"(?i)start|begin|from|(?<![a-z])von(?![a-z])")


def plain_name(name: str) -> str:
    """A heading without what a user would not type: its case, its quotes and its extra spaces."""
    return " ".join(name.lstrip("# ").casefold().replace('"', "").split()).strip("'")


def unit_of_cell(cell: str) -> str | None:
    """The unit that a cell holds alone, as in a row of units."""
    cell = cell.strip("()[]")
    return cell if _SPEED_UNIT.fullmatch(cell) else _BY_LOWER_CASE.get(cell.lower())


def unit_in(heading: str) -> str | None:
    """The unit that a heading ends with, in brackets or as its last word."""
    heading = heading.lower()
    if brackets := re.findall(r"[(\[]\s*([^()\[\]]*?)\s*[)\]]", heading):
        return _BY_LOWER_CASE.get(brackets[-1])
    *before, last = re.split(r"[\s_,]+", heading)
    # "Farm A" is no current, "300 MW" a name, and "euro per MWh" a price.
    if len(last) == 1 and not re.match("$|current|load|power|i$", "".join(before[-1:])):
        return None
    return None if before and re.fullmatch(r"[\d.]+|per", before[-1]) else _BY_LOWER_CASE.get(last)


def has_unit_of_speed(heading: str) -> bool:
    """Whether a heading names a unit such as m/s, and none of a load, as "MW at 10 m/s" does."""
    words = re.findall(r"[a-z]{2,3}", heading.lower())
    return (
        bool(_SPEED_UNIT.search(heading)) and not unit_in(heading) and not {"kw", "mw"} & {*words}
    )


def names_a_speed(heading: str) -> bool:
    """Whether a heading has a word for a speed, and no unit of a load."""
    return bool(_SPEED_WORD.search(heading)) and not unit_in(heading)


def names_the_end(heading: str) -> bool | None:
    """Whether a column of times marks the end of each step or its start, if its heading says."""
    return False if _START_WORD.search(heading) else True if _END_WORD.search(heading) else None
