"""Columns of dates and times, as exports write them.

Cells that differ only in their digits have the same shape, and a column has few shapes. So each
shape is understood once, and the digits of all its cells are then read together.
"""

import re
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.load import DAY, HOUR
from armourcalc.files.data.numbers import numbers_in
from armourcalc.numerics.arrays import Array

EXCEL, UNIX = "excel", "unix"
ORDERS = ("day first", "month first", "year first")
_EXCEL_1970 = 25_569
_TO_SHAPE = str.maketrans("123456789", "000000000")
_WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
# How each month's name starts, in the languages round the North Sea and the Mediterranean.
_MONTHS = (
    *("jan|ene|gen", "f[eé][bv]", "m[aä]r|mrz|mrt|maa|mae", "a[pvb]r", "ma[yijg]|mei"),
    *("jun|juin|giu", "jul|juil|lug", "aug|ao[uû]|ago", "se[pt]", "o[cktu]t", "nov", "d[eéi][czs]"),
)
_NAME = rf"(?P<name>(?:{'|'.join(_MONTHS)})[^\W\d_]*)"
_GAP, _YEAR, _ORDINAL = r"(?:[-/._年月]|\.? +)", "(?P<year>0000|00)", "(?:st|nd|rd|th)?"
_WEEKDAY = r"(?:(?P<weekday>[^\W\d_]{2,10})\.?,? +)??"
_DATES = [
    re.compile(rf"(?i){_WEEKDAY}{pattern}")
    for pattern in (
        rf"(?P<year>0000){_GAP}(?:(?P<month>00?)|{_NAME}){_GAP}(?P<day>00?)日?(?!0)",
        rf"(?P<first>00?){_GAP}(?P<second>00?){_GAP}{_YEAR}(?!0)",
        rf"(?P<day>00?){_ORDINAL}{_GAP}?{_NAME}\.?,?{_GAP}?{_YEAR}(?!0)",
        rf"{_NAME}{_GAP}(?P<day>00?) (?P<hour>00):(?P<minute>00):00 (?:[a-z]+ )?(?P<year>0000)",
        rf"{_NAME}{_GAP}(?P<day>00?){_ORDINAL},?{_GAP}{_YEAR}(?!0)",
        r"(?P<year>0000)(?P<month>00)(?P<day>00)(?=(?:00){0,3}(?:$|[^0.,]))",
        r"(?P<year>0000)[-/](?P<month>00)(?= *$)",
        rf"(?:(?P<month>00?)[-/]|{_NAME}{_GAP})(?P<year>0000)(?= *$)",
    )
]
_HALF = r"(?: ?(?P<half>[ap])\.? ?m\b\.?)?"
_OFFSET = r"(?P<sign>[-+])(?P<ahead>00|(?<=[tc][-+])0)(?::?(?P<more>00))?"
_ZONE = rf"(?: ?\(?(?:UTC|GMT)?{_OFFSET}\)? *$| ?(?P<utc>Z|UTC|GMT))?"
# 2A and 2B are the hour that comes twice in autumn.
_MINUTES = r"(?:[ab](?=:))?[:.h](?P<minute>00)(?:[:.](?P<seconds>00)(?:[.,]0+)?)?"
# A dash or a short word, such as "kl." or "at", may stand between the date and the clock.
_BEFORE_A_CLOCK = r"(?: +(?:[-\u2013]|[^\W\d_]{1,4}\.?) +(?=00?:00)|[T ,_:]*|-)"
# What follows the zone, such as the end of a period, is left unread.
_CLOCKS = [
    re.compile(rf"(?i){_BEFORE_A_CLOCK}(?:{pattern}){_HALF}{_ZONE}(?![0:])")
    for pattern in (
        rf"(?P<hour>00?){_MINUTES}",
        "(?P<hour>00)(?P<minute>00)(?P<seconds>00)?",
        r"(?P<hour>00?)(?!\.)",
    )
]
_CLOCK_FIRST = re.compile(rf"(?i)(?P<hour>00?)(?=[ab]?:| ?[ap]\.? ?m\b)(?:{_MINUTES})?{_HALF}[ ,]*")
_AFTER_A_DATE = re.compile(r" *$| +[-\u2013(a-zA-Z]")


class Stamps(NamedTuple):
    """A column's times, in seconds since 1970 on the column's own clock."""

    # A row for each of ORDERS, or one row if the order plays no part. NaN is no such date.
    readings: Array
    offset: Array  # ahead of UTC, or NaN where the cell names none
    is_time: Array  # whether the cell has the form of a time at all


class Shape(NamedTuple):
    """What the cells of one shape hold: each part's place in the cell, and its text."""

    parts: dict[str, tuple[slice, str]]

    @property
    def end(self) -> int:
        """Where in a cell the last of its parts ends."""
        return int(max(place.stop for place, _ in self.parts.values()))

    @property
    def has_date(self) -> bool:
        """Whether the cells hold a date, and not only a time of day."""
        return "year" in self.parts

    @property
    def has_clock(self) -> bool:
        """Whether the cells hold a time of day."""
        return "hour" in self.parts


def shape_of(cell: str) -> Shape | None:
    """The parts of a date or a time, or None if the cell is neither."""
    return _understood(cell.translate(_TO_SHAPE))


def stamps_in(column: str, time_format: str | None = None) -> Stamps:
    """The times of a column that has a line for each cell.

    `time_format` is "excel", "unix", or a pattern for `strptime`. Without it, the forms are found.
    """
    if time_format in (EXCEL, UNIX):
        return _counted(numbers_in(column.replace(",", "."), "."), time_format == EXCEL)
    if time_format:
        return _by_pattern(column.split("\n"), time_format)
    shapes = column.translate(_TO_SHAPE).split("\n")
    codes = np.frombuffer(f"\n{column}".encode("latin-1", "replace"), np.uint8)
    starts = np.flatnonzero(codes == ord("\n")) + 1
    numbered = {shape: number for number, shape in enumerate(set(shapes))}
    numbers = np.array([numbered[shape] for shape in shapes]) if len(numbered) > 1 else 0 * starts
    understood = {
        number: shape for text, number in numbered.items() if (shape := _understood(text))
    }
    orders = len(ORDERS) if any("first" in shape.parts for shape in understood.values()) else 1
    stamps = Stamps(
        np.full((orders, len(shapes)), np.nan), np.full(len(shapes), np.nan), starts < 0
    )
    for number, shape in understood.items():
        rows = np.flatnonzero(numbers == number)
        stamps.readings[:, rows], stamps.offset[rows] = _read(shape, codes, starts[rows])
        stamps.is_time[rows] = True
    return stamps


def joined(blocks: list[Stamps]) -> Stamps:
    """The times of consecutive blocks of one column."""
    orders = max(len(block.readings) for block in blocks)
    readings = [np.broadcast_to(stamps.readings, (orders, len(stamps.offset))) for stamps in blocks]
    _, offsets, is_time = zip(*blocks, strict=True)
    return Stamps(np.hstack(readings), np.hstack(offsets), np.hstack(is_time))


def start_of_day(year: Array, month: Array, day: Array) -> Array:
    """Seconds since 1970, or NaN where there is no such date."""
    months = (year - 1970) * 12 + month - 1
    first, following = (
        bound.astype("datetime64[M]").astype("datetime64[D]").astype(int)
        for bound in (months, months + 1)
    )
    exists = (month >= 1) & (month <= 12) & (day >= 1) & (day <= following - first) & (year > 0)
    return np.where(exists, DAY * (first + day - 1.0), np.nan)


def weekday_of(seconds: Array) -> Array:
    """The day of the week, from 0 for Monday to 6 for Sunday."""
    return np.asarray((seconds // DAY + 3) % 7)


def in_words(seconds: float) -> str:
    """A time as in 2023-02-03 14:00."""
    return str(np.datetime64(int(seconds), "s"))[:16].replace("T", " ")


@lru_cache(maxsize=4096)
def _understood(shape: str) -> Shape | None:
    early = _CLOCK_FIRST.match(shape)
    for pattern in _DATES:
        if date := pattern.match(shape, early.end() if early else 0):
            clock = next(filter(None, (clock.match(shape, date.end()) for clock in _CLOCKS)), None)
            if clock or _AFTER_A_DATE.match(shape, date.end()):
                return _shape_from(early or clock, date)
    is_alone = early and shape[early.end() : early.end() + 1] in ("", "-", "\u2013")
    return _shape_from(early) if is_alone else None


def _shape_from(*matches: re.Match[str] | None) -> Shape:
    return Shape(
        {
            name: (slice(*match.span(name)), text)
            for match in filter(None, matches)
            for name, text in match.groupdict().items()
            if text
        }
    )


def _read(shape: Shape, codes: Array, starts: Array) -> tuple[Array, Array]:
    """The times of the cells of one shape that start at these places, and their offsets."""

    def text(name: str) -> str:
        return shape.parts[name][1].lower() if name in shape.parts else ""

    def number(name: str, otherwise: int = 0) -> Array:
        if name not in shape.parts:
            return np.full(len(starts), otherwise)
        total, place = np.zeros(len(starts), dtype=int), shape.parts[name][0]
        for index in range(place.start, place.stop):
            total = 10 * total + (codes[starts + index] - ord("0"))
        return total

    hour, minute = number("hour"), number("minute")
    if text("half"):
        hour = hour % 12 + (12 if text("half") == "p" else 0)
    clock = np.where((hour <= 24) & (minute < 60), HOUR * hour + 60.0 * minute, np.nan)
    offset = np.full(len(starts), 0.0 if text("utc") else np.nan)
    if text("sign"):
        offset = (HOUR * number("ahead") + 60.0 * number("more")) * int(f"{text('sign')}1")
    year = number("year", 1970) if len(text("year")) != 2 else _with_century(number("year"))
    if "first" in shape.parts:
        first, second = number("first"), number("second")
        days = [start_of_day(year, second, first), start_of_day(year, first, second)]
        short = len(text("year")) == len(text("first")) == 2
        days.append(start_of_day(_with_century(first) * short, second, number("year")))
        dates = _on_their_weekday(np.array(days), text("weekday")[:3])
    else:
        named = (month for month, start in enumerate(_MONTHS, 1) if re.match(start, text("name")))
        dates = start_of_day(year, number("month", next(named, 1)), number("day", 1))
    return dates + clock + number("seconds"), offset


def _with_century(year: Array) -> Array:
    return year + np.where(year >= 70, 1900, 2000)


def _on_their_weekday(readings: Array, weekday: str) -> Array:
    """Rule out the readings that fall on another weekday than the cell names, if any is left."""
    if weekday not in _WEEKDAYS:
        return readings
    agrees = weekday_of(np.nan_to_num(readings)) == _WEEKDAYS.index(weekday)
    agrees &= ~np.isnan(readings)
    return np.where(agrees | ~agrees.any(axis=0), readings, np.nan)


def _counted(numbers: Array, is_excel: bool) -> Stamps:
    """Times from Excel's days, or from Unix seconds or milliseconds, which are in UTC."""
    seconds = np.where(numbers > 1e11, numbers / 1e3, numbers)
    seconds = np.rint((numbers - _EXCEL_1970) * DAY if is_excel else seconds)
    offset = np.full(len(numbers), np.nan if is_excel else 0.0)
    return Stamps(
        np.where(np.abs(seconds) < 1e11, seconds, np.nan)[None], offset, ~np.isnan(numbers)
    )


def _by_pattern(cells: list[str], pattern: str) -> Stamps:
    seconds, offset = np.full((2, len(cells)), np.nan)
    for index, cell in enumerate(cells):
        with suppress(ValueError, re.error):
            time = datetime.strptime(cell.strip(), pattern)
            seconds[index] = time.replace(tzinfo=UTC).timestamp()
            if (ahead := time.utcoffset()) is not None:
                offset[index] = ahead.total_seconds()
    has_no_date = not re.search("%[dmYyGjbBcx]", pattern)
    return Stamps((seconds % DAY if has_no_date else seconds)[None], offset, ~np.isnan(seconds))
