"""A test's CSV file, read as laboratories and spreadsheets save it."""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from armourcalc.cable.value_types import Number
from armourcalc.catalogue.rating import TEMPERATURES
from armourcalc.codes import Code
from armourcalc.columns import column
from armourcalc.files.data.numbers import decimal_mark, first_with_thousands, number_of
from armourcalc.files.data.table import CsvFile, Row, read_csv, surplus_cells
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error, raise_any
from armourcalc.text import shortened

LARGEST_FILE = 2**20
MOST_MEASUREMENTS = 1000

WIRE_TEST = ("field_a_per_m", "apparent_real", "apparent_loss")
CABLE_TEST = ("current_a", "resistance_ohm_per_km", "reactance_ohm_per_km")
BARE = ("bare_resistance_ohm_per_km", "bare_reactance_ohm_per_km")

_RULES = {
    "field_a_per_m": Number("", "A/m", 1e-6, 1e7),
    "apparent_real": Number("", "", 1e-6, 1e6),
    "apparent_loss": Number("", "", 0, 1e6, if_negative="negative. Give it as positive."),
    "current_a": Number("", "A", 1e-6, 1e5),
    **dict.fromkeys((*CABLE_TEST[1:], *BARE), Number("", "ohm/km", 1e-4, 1e3, {"ohm/m": 1e3})),
    "frequency_hz": Number("", "Hz", 0.1, 2e4),
    "temperature_c": Number("", "deg C", -60, 200),
    **dict.fromkeys(TEMPERATURES, Number("", "deg C", -60, 1000)),
}
# What a column that is passed over must not be about, as its values would be missed in silence.
_NEAR_MISSES = {
    "frequency_hz": re.compile(r"freq|(^|_|^f)k?hz$"),
    "temperature_c": re.compile(
        r"(^|_)temp|temperat|^(t|theta)(_\w+)?_(deg_?)?c$|_deg_?c$|celsius"
    ),
    " or ".join(BARE): re.compile(r"(^|_)(bare|unarmou?red)_.*(ohm|resist|react)|^bare_"),
}
# Beside the column that is meant, these are plainly about something else.
_ANOTHER_THING = re.compile(r"ambient|room|air|surface|water|sampling")


class Measurements(NamedTuple):
    """A test's checked columns, in the units that their names give."""

    source: str
    places: list[str]  # of each measurement, such as "line 7"
    columns: dict[str, Array]
    unused: tuple["UnusedColumn", ...] = ()

    @property
    def of_a_wire(self) -> bool:
        """Whether one wire was tested, and not a length of cable."""
        return WIRE_TEST[0] in self.columns


class UnusedColumn(NamedTuple):
    """A column that is passed over, though it looks like one that a fit takes."""

    heading: str
    meant: str  # the name that would have it read
    values: Array  # NaN where a cell is no number


def read_measurements(source: str) -> Measurements:
    """Read measurements from a CSV file. Only comments and repeated headers are passed over."""
    file = read_csv(source, LARGEST_FILE, _is_known)
    header = file.header_with(_is_known) or Row(0, [])
    names = [_column_name(cell) for cell in header.cells]
    _check_names(source, header.place if header.line else "", names)
    # Before a measured number, a # comments the row out. Before a label, it belongs to that.
    commented_out = re.compile(r"#\d" if names[0] in _RULES else "(?!)")
    rows = [
        row
        for row in file.rows(header.line + 1)
        if any(row.cells)
        and not (row.is_comment or commented_out.match(row.cells[0]))
        and list(map(_column_name, row.cells)) != names
    ]
    fix = "If it is a row of units or a note, remove it, or start it with # and a space."
    raise_any(
        Problem(source, row.place, f"has no numbers. {fix}", code=Code.SYNTAX)
        for row in rows
        if not any(re.match(r"[-+.,]?\d", cell) for cell in row.cells)
    )
    width = len(names)
    while not names[width - 1]:
        width -= 1
    wide = (row for row in rows if any(row.cells[width:]) and file.delimiter == ",")
    raise_any(surplus_cells(file, row, width) for row in wide)
    cells = {
        column: [row.cell(column).replace("\n", " ") for row in rows] for column in range(width)
    }
    columns = {
        header.cells[column]: _numbers(file, rows, cells, column, names[column]) for column in cells
    }
    return measurements_of(source, columns, [row.place for row in rows])


def _numbers(
    file: CsvFile, rows: list[Row], cells: dict[int, list[str]], position: int, name: str
) -> list[object]:
    """One column's cells, each as a number if it is one."""
    others = ["\n".join(column) for index, column in cells.items() if index != position]
    evidence = decimal_mark("\n".join(cells[position]), file.delimiter, lambda: others)
    if evidence.is_usual:  # measurements have no thousands separators, so one is more likely a slip
        evidence = first_with_thousands("\n".join(cells[position]), evidence.mark)
    if evidence.ambiguous and name in _RULES:
        (index, cell), write = evidence.ambiguous, f"Write {evidence.readings}."
        message = f"ambiguous: a decimal mark or a thousands separator. {write}"
        place = f"{rows[index].place}: {name}"
        raise CableError([Problem(file.source, place, message, cell, Code.BAD_VALUE)])
    numbers = (
        number_of(cell, evidence.mark) if "%" not in cell else np.nan for cell in cells[position]
    )
    return [c if np.isnan(n) else n for c, n in zip(cells[position], numbers, strict=True)]


def measurements_of(
    source: str, columns: Mapping[str, Iterable[object]], places: list[str] | None = None
) -> Measurements:
    """Take measurements from columns by name. Columns of neither kind of test are passed over."""
    named = {_column_name(name): values for name, values in columns.items()}
    raw = {
        name: list(np.atleast_1d(np.array(named[name], object))) for name in named if name in _RULES
    }
    _check_names(source, "", list(raw))
    unused = tuple(_unused_columns(source, columns))
    count = max(map(len, raw.values()))
    if not 1 <= count <= MOST_MEASUREMENTS:
        message = f"has {count} measurements, and a fit takes 1 to {MOST_MEASUREMENTS}."
        raise input_error(source, message)
    places = places or [f"row {number}" for number in range(1, count + 1)]
    values: dict[str, list[float]] = {name: [] for name in raw}
    errors = []
    for name, cells in raw.items():
        if len(cells) not in (1, count):
            raise input_error(source, f"has {len(cells)} values, and the others {count}.", name)
        for place, cell in zip(places, cells * (count // len(cells)), strict=True):
            try:
                if isinstance(cell, str) and not cell:
                    raise ValueError("empty. Fill it in, or remove the row.")
                values[name].append(_RULES[name].parse(cell))
            except ValueError as error:
                errors.append(Problem(source, f"{place}: {name}", str(error), cell, Code.BAD_VALUE))
    raise_any(errors)
    arrays = {name: np.array(column) for name, column in values.items()}
    return Measurements(source, places, arrays, unused)


def _column_name(typed: str) -> str:
    """A sweep's own heading, with the table before it, is taken too."""
    name = re.sub(r"[^a-z0-9]+", "_", typed.lower().replace("/", " per ")).strip("_")
    return name.removeprefix("operation_")


def _is_known(heading: str) -> bool:
    return _column_name(heading) in _RULES


def _unused_columns(source: str, columns: Mapping[str, Iterable[object]]) -> Iterator[UnusedColumn]:
    headings = list(columns)
    names = [_column_name(heading) for heading in headings]
    computed = {"temperature_c"} if set(TEMPERATURES) & set(names) else set()
    for heading, name in zip(headings, names, strict=True):
        if name in _RULES or column(name):
            continue
        for meant, pattern in _NEAR_MISSES.items():
            harmless = meant in {*names, *computed} and _ANOTHER_THING.search(name)
            if pattern.search(name) and not harmless:
                cells = np.atleast_1d(np.array(columns[heading], object))
                numbers = [number_of(str(cell), ".") for cell in cells]
                yield UnusedColumn(heading, meant, np.array(numbers))


def _check_names(source: str, place: str, names: list[str]) -> None:
    tests = [test for test in (WIRE_TEST, CABLE_TEST) if set(test) <= set(names)]
    message = ""
    if twice := [name for name in _RULES if names.count(name) > 1]:
        message = f"the column {twice[0]} is given twice. Keep one."
    elif len(tests) == 2:
        message = "has the columns of both a wire test and a cable test. Keep those of one."
    elif not tests:
        known = shortened(", ".join(name for name in names if name in _RULES)) or "none of them"
        message = (
            f"no header of a test. A wire test has the columns {', '.join(WIRE_TEST)}, and a "
            f"cable test {', '.join(CABLE_TEST)}. This has {known}."
        )
    elif len(set(BARE) & set(names)) == 1:
        message = f"{' and '.join(BARE)} go together. Give both or neither."
    elif WIRE_TEST[0] in names and tests == [CABLE_TEST]:
        message = f"{WIRE_TEST[0]} belongs to a wire test. Remove it."
    if message:
        raise input_error(source, message, place, Code.UNKNOWN_NAME)
