"""The rows and numbers of a CSV file, as laboratories, grid operators and spreadsheets save it."""

import csv
import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from armourcalc.codes import Code
from armourcalc.files.decode import read_text, with_plain_spaces
from armourcalc.problems import Problem, input_error

DELIMITERS = ",;\t|"
_COMMENT = re.compile(r"#(?: |$)")  # and not a spreadsheet's #N/A, or a label such as #2
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_BOTH_MARKS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}(?:\1\d{3})*(?!\1)[.,]\d+")
_LONGEST_HEADER = 10_000
_OPEN_QUOTE = "a quote opens here and swallows the rows below. Close it, or remove it."


class Row(NamedTuple):
    """Its cells have no spaces round them."""

    line: int  # counted from 1
    cells: list[str]

    @property
    def place(self) -> str:
        """For a message."""
        return f"line {self.line}"

    @property
    def is_comment(self) -> bool:
        """Whether it starts with # and a space."""
        return bool(self.cells and _COMMENT.match(self.cells[0]))


def csv_text(source: str, limit: int) -> str:
    """Of a file in any usual encoding, of up to `limit` bytes, with plain spaces and line ends."""
    text = read_text(source, limit, "CSV")
    return text if text.isascii() and not re.search("[\f\v\x1a]", text) else with_plain_spaces(text)


def lines_of(text: str) -> Iterator[str]:
    """One by one, with their ends, so that a long file is not held twice."""
    return (found[0] for found in re.finditer(r".+\n?|\n", text))


def cells_of(line: str, delimiter: str) -> list[str]:
    """Of one line alone, whatever its quotes leave open."""
    reader = csv.reader([line[:_LONGEST_HEADER]], delimiter=delimiter, skipinitialspace=True)
    return [cell.strip() for cell in next(reader, [])]


def rows_from(source: str, text: str, delimiter: str, first_line: int) -> Iterator[Row]:
    """Every row from that line on, empty ones too. A quote may span lines, but not hide a row."""
    lines = islice(lines_of(text), first_line - 1, None)
    reader, line = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), first_line
    hidden_row = re.compile(rf'\n(?:[-+"]?\d|.*{re.escape(delimiter)} *[-+"]?\d)')
    try:
        for cells in reader:
            after = first_line + reader.line_num
            if after > line + 1 and any(map(hidden_row.search, cells)):
                raise input_error(source, _OPEN_QUOTE, f"line {line}", Code.SYNTAX)
            yield Row(line, [cell.strip() for cell in cells])
            line = after
    except csv.Error as error:
        message = f"not valid CSV: {error}. Look for a quote that is never closed."
        raise input_error(source, message, f"line {line}", Code.SYNTAX) from None


def surplus_cells(source: str, row: Row, width: int) -> Problem:
    """The error for a row that is wider than its header, among commas."""
    cause = "A decimal comma needs semicolons between the cells, or quotes."
    message = f"more cells than the header's {width}. {cause}"
    return Problem(source, row.place, message, code=Code.SYNTAX)


class DecimalMarks:
    """A number such as 1,250 is read by the decimal mark that the rest of its file shows."""

    def __init__(self, source: str, delimiter: str) -> None:
        self._source, self._delimiter = source, delimiter
        self._shown: set[str] = set()
        self._doubtful: dict[str, tuple[str, str]] = {}  # by mark: the first such place and cell

    def with_point(self, cell: str, place: str) -> str:
        """The cell with a decimal point. In the end, `errors` says whether that was right."""
        if found := _GROUPED.fullmatch(cell):
            self._doubtful.setdefault(found[1], (place, cell))
            return cell.replace(",", ".")
        if "," not in cell:
            self._shown.update("." if "." in cell else "")
            return cell
        if found := _BOTH_MARKS.fullmatch(cell):
            cell = cell.replace(found[1], "")
        self._shown.update(mark for mark in ".," if mark in cell)
        return cell.replace(",", ".") if cell.count(",") == 1 else cell

    def errors(self) -> Iterator[Problem]:
        """For the first number with each mark that could as well part thousands."""
        usual = "," if self._delimiter == ";" else "."
        for mark, (place, cell) in self._doubtful.items():
            if (self._shown or {usual}) != {mark}:
                readings = f"{cell.replace(mark, '')} or {cell.replace(',', '.')}0"
                message = f"ambiguous: a decimal mark or a thousands separator. Write {readings}."
                yield Problem(self._source, place, message, cell, Code.BAD_VALUE)
