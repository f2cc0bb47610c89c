"""Dates and times as exports write them."""

import math
import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

DAY = 86_400
_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_NAMED = f"(?:{'|'.join(_MONTHS)})[a-z]*"
_DATE = (
    r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.](?:\d{4}|\d\d)(?!\d)|\d{8}(?=[T:]\d)"
    rf"|\d\d?[- /]{_NAMED}[- /](?:\d{{4}}|\d\d)|{_NAMED} \d\d?,? \d{{4}}"
)
_CLOCK = r"(?:\d\d?[:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?|\d{4}(?:\d\d)?)(?: ?[ap]m)?"
# What follows the zone, such as a period's end, is left unread.
_STAMP = re.compile(rf"(?i)({_DATE})(?:[T ,_:]+({_CLOCK})(Z| ?[-+]\d\d(?::?\d\d)?$)?|$)(?![\d:])")
_CLOCK_ALONE = re.compile(r"(?i)\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?(?= ?-|$)")


class Stamp(NamedTuple):
    """In seconds on its own clock, from the start of year 1. A date that cannot be is NaN."""

    day_first: float
    month_first: float
    offset: float  # ahead of UTC, or NaN if it names none


def is_clock(cell: str) -> bool:
    """Whether it is a time of day with no date."""
    return bool(_CLOCK_ALONE.match(cell))


def stamp_of(cell: str) -> Stamp | None:
    """None if it is no date or time. A time of day alone counts from 0."""
    if found := _STAMP.match(cell):
        day, clock, zone = found.groups("")
        (day_first, month_first), seconds = _days(day), _seconds(clock)
        return Stamp(day_first + seconds, month_first + seconds, _offset(zone))
    if found := _CLOCK_ALONE.match(cell):
        return Stamp(_seconds(found[0]), _seconds(found[0]), math.nan)
    return None


@lru_cache(maxsize=4)
def _days(text: str) -> tuple[float, float]:
    parts = re.findall(r"\d+|[a-z]+", text.lower())
    if len(parts) == 1:
        parts = [text[:4], text[4:6], text[6:]]
    if len(parts[0]) == 4 and parts[0].isdecimal():
        return (_start_of(parts[0], parts[1], parts[2]),) * 2
    first, second, year = parts
    return _start_of(year, second, first), _start_of(year, first, second)


def _start_of(year: str, month: str, day: str) -> float:
    try:
        number = int(month) if month.isdecimal() else _MONTHS.index(month[:3]) + 1
        century = 0 if len(year) == 4 else 1900 if int(year) >= 70 else 2000
        return float(DAY * date(century + int(year), number, int(day)).toordinal())
    except ValueError:
        return math.nan


@lru_cache(maxsize=2048)
def _seconds(clock: str) -> float:
    parts = re.findall(r"\d\d?", clock) + ["0"] * 3
    hours, minutes, seconds = map(int, parts[:3])
    if clock.lower().endswith("m"):
        hours = hours % 12 + (12 if "p" in clock.lower() else 0)
    return 3600.0 * hours + 60 * minutes + seconds if hours <= 24 and minutes < 60 else math.nan


@lru_cache(maxsize=64)
def _offset(zone: str) -> float:
    if not zone:
        return math.nan
    return _seconds(zone) * (-1 if "-" in zone else 1)
