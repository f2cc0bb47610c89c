"""Which columns of a CSV file hold times, judged on a sample of its rows."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.load import DAY, HOUR
from armourcalc.files.data.numbers import NO_VALUE, is_number, number_of
from armourcalc.files.data.stamps import EXCEL, UNIX, Stamps, shape_of, stamps_in
from armourcalc.files.data.table import Row, RowBlock
from armourcalc.numerics.arrays import Array

_TIME_WORDS = re.compile(
    r"(?i)time|date|datum|zeit|tijd|dato|fecha|stamp|epoch|unix|utc"
    r"|(?<![a-z])(t|ts|tid|when|day|tag|month|hour|stunde|period|mtu|start)(?![a-z])"
)
_ZONE_WORDS = re.compile(r"(?i)zone|zona|fuseau|offset|(?<![a-z])tz(?![a-z])")
_DIGIT_GROUPS = re.compile(r"\d+[-/:.TW]\w+[-/:. ]\d|\d:\d\d|\d{4}-?[WQM]\d")
_CALENDAR = (("year", "yr", "jahr"), ("month", "mo", "monat"), ("day", "dy", "tag"))
_CLOCK = (("hour", "hr", "stunde"), ("minute", "min"))
_UNITS = {
    rf"(?<![a-z])({words})(?![a-z])": size
    for words, size in (
        ("days?|tage?|doy|[yj]+mmdd|dd", DAY),
        ("hours?|hrs?|hh?|stunden?|[yj]+mmddhh", HOUR),
        ("minutes?|minuten|mins?", 60),
        ("seconds?|sekunden|secs?|s", 1),
    )
}
_RANGES = {EXCEL: ((2e4, 8e4),), UNIX: ((1e8, 4e9), (1e11, 4e12))}
_REGULAR = 0.8  # the share of a column's steps that must be equal for numbers to be times


class TimeColumn(NamedTuple):
    """One way to tell each row's time: a column, or several that are read together."""

    columns: tuple[int, ...]
    time_format: str | None = None  # as `load.time_format` has it; None if the cells show it
    template: str = "{} {}"  # that joins the cells of several columns
    period: int | None = None  # the column that counts the hours or periods of each day

    @property
    def used(self) -> tuple[int, ...]:
        """Every column that belongs to it."""
        return self.columns if self.period is None else (*self.columns, self.period)

    def stamps(self, block: RowBlock) -> Stamps:
        """The times of a block of rows, without their periods."""
        texts = [block.column(index) for index in self.columns]
        if len(texts) > 1:
            texts = ["\n".join(map(self.template.format, *(text.split("\n") for text in texts)))]
        return stamps_in(texts[0], self.time_format)

    def stamps_of(self, rows: Sequence[Row]) -> Stamps:
        """The times of a few rows."""
        return self.stamps(RowBlock(np.zeros(len(rows)), [row.cells for row in rows]))


def names_a_time(heading: str) -> bool:
    """Whether a heading has a word for a time or a date."""
    return bool(_TIME_WORDS.search(heading))


def written_times(rows: Sequence[Row]) -> list[TimeColumn]:
    """The columns whose cells are mostly written as times. A date takes the clock beside it."""
    dates: list[int] = []
    clocks: list[int] = []
    whole: list[int] = []
    for index in range(max((len(row.cells) for row in rows), default=0)):
        cells = [row.cell(index) for row in rows]
        shapes = [shape for cell in cells if not cell.isdecimal() and (shape := shape_of(cell))]
        if 2 * len(shapes) > len(cells):
            if not any(shape.has_date for shape in shapes):
                clocks.append(index)
            else:
                (whole if any(shape.has_clock for shape in shapes) else dates).append(index)
    dated = [TimeColumn((index,)) for index in whole]
    dated += [
        TimeColumn((index, *clocks[position : position + 1]))
        for position, index in enumerate(dates)
    ]
    return sorted(dated, key=lambda candidate: candidate.columns) + [
        TimeColumn((index,)) for index in clocks[len(dates) :]
    ]


def numeric_times(rows: Sequence[Row], header: Row, skipped: Sequence[int]) -> Iterator[TimeColumn]:
    """Times that are written as plain numbers, in consecutive rows under this header."""
    names = [cell.lower() for cell in header.cells]
    places = [next((names.index(n) for n in words if n in names), -1) for words in _CALENDAR]
    if min(places) >= 0 and all(rows[0].cell(index).isdecimal() for index in places):
        clock = [names.index(name) for words in _CLOCK for name in words if name in names]
        template = "{}-{}-{}" + ("", " {}", " {}:{:0>2}")[len(clock[:2])]
        yield TimeColumn((*places, *clock[:2]), template=template)
    for index in (column for column in range(len(rows[0].cells)) if column not in skipped):
        cells = [cell for row in rows if is_number(cell := row.cell(index))]
        numbers = np.array([number_of(cell.replace(",", "."), ".") for cell in cells])
        is_named = names_a_time(header.cell(index))
        if not cells or not (is_named or index == 0) or np.isnan(numbers).any():
            continue
        formats: list[str | None] = [None] if re.match(r"(19|20)\d{6}", cells[0]) else []
        formats += [
            name
            for name, ranges in _RANGES.items()
            if any(((numbers > low) & (numbers < high)).all() for low, high in ranges)
        ]
        for time_format in formats:
            steps = np.diff(stamps_in("\n".join(cells), time_format).readings[0])
            # Whole numbers of Excel's size are more often a counter or a meter than days.
            is_likely = time_format != EXCEL or (numbers % 1).any()
            if not np.isnan(steps).any() and (is_named or (is_likely and _is_regular(steps))):
                yield TimeColumn((index,), time_format)
                break


def with_day_counter(
    times: TimeColumn, rows: Sequence[Row], skipped: Sequence[int], step: float | None
) -> TimeColumn:
    """If the times repeat, add the column that tells their rows apart, if there is one."""
    days = times.stamps_of(rows).readings[0]
    if (same_day := np.diff(days) == 0).sum() < max(len(days) / 2, 1):
        return times
    # Under a time of day, a counter must fill the time to the next. A flag of 0 and 1 does not.
    spans = np.diff(days)[~same_day]
    span = np.nanmedian(np.abs(spans)) if (np.abs(spans) > 0).any() else DAY
    for index in (
        column for column in range(len(rows[0].cells)) if column not in (*times.used, *skipped)
    ):
        cells = [row.cell(index) for row in rows]
        if len(times.columns) == 1 and (shape := shape_of(cells[0])) and not shape.has_date:
            return times._replace(columns=(*times.columns, index))
        counts = np.array([int(cell) if cell.isdecimal() else np.nan for cell in cells])
        if (
            np.mean(np.abs(np.diff(counts)[same_day]) == 1) >= _REGULAR
            and np.nanmax(counts) <= 1500
            and (
                span >= DAY - HOUR
                or span == (np.nanmax(counts) - np.nanmin(counts) + 1) * (step or 0)
            )
        ):
            return times._replace(period=index)
    return times


def is_only_part_of_the_time(times: TimeColumn, rows: Sequence[Row], step: float | None) -> bool:
    """Whether these are dates that repeat, because the time of day was not understood.

    That shows in digits after the date, or in a stated step that fills the day with its rows.
    """
    days = times.stamps_of(rows).readings[0]
    if (
        times.period is not None
        or np.nanmax(days % DAY, initial=0)
        or 2 * (np.diff(days) == 0).sum() < len(days) - 1
    ):
        return False
    cell = rows[0].cell(times.columns[0])
    has_more = (shape := shape_of(cell)) and any(map(str.isdecimal, cell[shape.end :]))
    rows_in_a_day = np.unique(days, return_counts=True)[1].max()
    # A short file may end before its first whole day.
    fills_a_day = step and (step * rows_in_a_day > DAY / 2 or len(set(days)) <= 2)
    return bool(has_more or (fills_a_day and step and step * rows_in_a_day <= DAY + HOUR))


def implied_step(heading: str, cells: Sequence[str]) -> float | None:
    """The step in s that a column of plain numbers means, if it counts in a unit of time."""
    numbers = np.array([number_of(cell.replace(",", "."), ".") for cell in cells])
    units = [size for words, size in _UNITS.items() if re.search(words, heading.lower())]
    changes = np.flatnonzero(np.diff(numbers))
    if not units or np.isnan(numbers).any() or len(changes) < 2:
        return None
    advances = np.diff(numbers)[changes]
    is_counter = _is_regular(advances) and np.median(advances) > 0
    return (
        float(units[0] * np.median(advances) / np.median(np.diff(changes))) if is_counter else None
    )


def looks_like_times(heading: str, cells: Sequence[str]) -> bool:
    """Whether a column that could not be read as times was probably meant to hold them."""
    texts = [cell for cell in cells if cell.lower() not in NO_VALUE and not is_number(cell)]
    names_a_zone = _ZONE_WORDS.search(heading) and len(set(texts)) <= 2  # for summer and winter
    if 2 * len(texts) > len(cells) and not names_a_zone:
        return names_a_time(heading) or 2 * sum(map(_has_digit_groups, texts)) > len(texts)
    return False


def _has_digit_groups(cell: str) -> bool:
    return bool(_DIGIT_GROUPS.search(cell))


def _is_regular(steps: Array) -> bool:
    usual = np.median(steps) if len(steps) > 1 else 0
    return bool(usual and np.mean(np.abs(steps / usual - 1) < 0.15) >= _REGULAR)
