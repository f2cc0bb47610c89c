"""Where in a CSV file a load series stands: its first row, its column, its times and its unit."""

import re
from collections import Counter
from itertools import islice
from typing import NamedTuple

from armourcalc.codes import Code
from armourcalc.files.data.stamps import is_clock, stamp_of
from armourcalc.files.data.table import DELIMITERS, Row, cells_of, lines_of, surplus_cells
from armourcalc.problems import CableError, input_error
from armourcalc.text import shown

# How many A, W or Wh each is.
UNIT_SIZES = {"A": 1.0, "kA": 1e3, "W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
UNIT_SIZES |= {"kWh": 1e3, "MWh": 1e6, "GWh": 1e9}
NO_VALUE = {"", "-", "--", "nan", "n/e", "n/a", "#n/a", "na", "null", "none"}
_BY_LOWER_CASE = {unit.lower(): unit for unit in UNIT_SIZES}
_NUMBER = re.compile(r"[-+\u2212]?(?:\d[\d., ]*|[.,]\d+)(?:[eE][-+]?\d+)?")
_LINES_LOOKED_AT = 200  # from the start, and as many again from all through the file


class Layout(NamedTuple):
    """Columns are counted from 0, and lines from 1."""

    delimiter: str
    first_line: int  # of the values
    header: list[str]
    column: int
    times: tuple[int, ...]  # none, one, or a date's and a clock's

    @property
    def heading(self) -> str:
        """Of the values, or empty if there is no header."""
        return self.header[self.column] if self.column < len(self.header) else ""


def is_number(cell: str) -> bool:
    """By its looks, with either decimal mark."""
    return bool(_NUMBER.fullmatch(cell)) and not stamp_of(cell)


def find_layout(source: str, text: str, column: str | None) -> Layout:
    """`column` is a heading, or a number from 1. It is needed unless only one holds numbers."""
    head = list(islice(lines_of(text), _LINES_LOOKED_AT))
    lines = head + _spread_lines(text, sum(map(len, head)))
    delimiter = _delimiter([line for line in lines if line.strip() and not line.startswith("#")])
    rows = [Row(at, cells_of(line, delimiter)) for at, line in enumerate(lines, 1)]
    filled = [row for row in rows if any(row.cells) and not row.is_comment]
    times = _time_columns(filled)
    first = next((row for row in filled if _starts_the_values(row, times)), None)
    if first is None or first.line > len(head):
        message = "holds no series of numbers. Give a CSV file with a row for each step."
        raise input_error(source, message, code=Code.MISSING)
    header, body = _header(source, rows[: first.line - 1], first), filled[filled.index(first) :]
    if len(header) == 1 and all(is_number(",".join(row.cells)) for row in body):
        return Layout("\t", first.line, header, _column(source, header, [0], column), ())
    if header and delimiter == "," and any(first.cells[len(header) :]):
        raise CableError([surplus_cells(source, first, len(header))])
    times = _best_clock(times, header, first)
    numeric = {at for row in body for at, cell in enumerate(row.cells) if is_number(cell)}
    return Layout(
        delimiter, first.line, header, _column(source, header, sorted(numeric), column), times
    )


def names_utc(header: list[str], column: int) -> bool:
    """Whether that column has a heading which says that its times are in UTC."""
    return column < len(header) and "utc" in header[column].lower()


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


def _spread_lines(text: str, start: int) -> list[str]:
    """So that a column which is empty at first is still seen to hold numbers."""
    places = range(start, len(text), max((len(text) - start) // _LINES_LOOKED_AT, 1))
    whole_line = re.compile(r"\n(.*)")
    return [found[1] for at in places if (found := whole_line.search(text, at))]


def _delimiter(lines: list[str]) -> str:
    """A comma comes last, as it may be a decimal one."""
    for delimiter in DELIMITERS[1:]:
        if 2 * sum(len(cells_of(line, delimiter)) > 1 for line in lines) > len(lines):
            return delimiter
    return ","


def _time_columns(rows: list[Row]) -> tuple[int, ...]:
    numeric = [row for row in rows if any(map(is_number, row.cells))]
    counts = Counter(at for row in numeric for at, cell in enumerate(row.cells) if stamp_of(cell))
    return tuple(sorted(at for at, count in counts.items() if 2 * count > len(numeric)))


def _starts_the_values(row: Row, times: tuple[int, ...]) -> bool:
    if times:
        return any(stamp_of(cell) for cell in row.cells[times[0] : times[0] + 1])
    return any(map(is_number, row.cells)) or all(cell.lower() in NO_VALUE for cell in row.cells)


def _header(source: str, above: list[Row], first: Row) -> list[str]:
    """The row over the values, with any row of units joined to it. What is over that is a title."""
    above = [row for row in above if any(row.cells)]
    width = len(first.cells)
    while above and above[-1].is_comment and (width == 1 or len(above[-1].cells) != width):
        above.pop()
    if not above:
        return []
    if any(map(is_number, above[-1].cells)):
        message = (
            "holds a number, but no time that can be read. Write times as in 2023-02-03 14:00."
        )
        raise input_error(source, message, above[-1].place, Code.BAD_VALUE)
    header = [cell.lstrip("# ") for cell in above[-1].cells]
    units = [_BY_LOWER_CASE.get(cell.strip("()[]").lower()) for cell in header]
    if any(units) and len(above) > 1 and len(above[-2].cells) == len(header):
        pairs = zip(above[-2].cells, units, strict=True)
        return [f"{name} [{unit}]" if unit else name for name, unit in pairs]
    return header


def _best_clock(times: tuple[int, ...], header: list[str], first: Row) -> tuple[int, ...]:
    """Of two clocks, that in UTC or else the first. A date alone takes the clock beside it."""
    times = tuple(at for at in times if at < len(first.cells))
    dated = [at for at in times if not is_clock(first.cells[at])]
    clocks = [at for at in times if is_clock(first.cells[at])]
    in_utc = [at for at in dated if names_utc(header, at)]
    if not dated:
        return tuple(clocks[:1])
    best = (in_utc or dated)[0]
    return (best, *clocks[:1]) if ":" not in first.cells[best] else (best,)


def _column(source: str, header: list[str], numeric: list[int], wanted: str | None) -> int:
    def plain(name: str) -> str:
        return " ".join(name.casefold().split())

    names = [header[at] if at < len(header) and header[at] else str(at + 1) for at in numeric]
    choices = ", ".join(f'"{name}"' for name in names[:30])
    if wanted is None:
        if len(numeric) == 1:
            return numeric[0]
        message = f"{len(numeric)} columns hold numbers. Set load.column to one of {choices}."
        raise input_error(source, message, code=Code.MISSING)
    # The name of a heading that a row of units was joined to will do too.
    spellings = [(plain(name), plain(name).rpartition(" [")[0]) for name in names]
    for way in (0, 1):
        found = [
            at for at, one in zip(numeric, spellings, strict=True) if one[way] == plain(wanted)
        ]
        if len(found) == 1:
            return found[0]
    message = f"load.column = {shown(wanted)} is not one column of numbers. Those are {choices}."
    raise input_error(source, message, code=Code.UNKNOWN_NAME)
