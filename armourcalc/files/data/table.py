"""The rows and the header of a CSV file, as laboratories, grid operators and spreadsheets save it.

Load series and the measurements for `fit` are both read through this module.
"""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain, islice
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from armourcalc.codes import Code
from armourcalc.files.text.decode import read_text, with_plain_spaces
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem, input_error

_DELIMITERS = ";\t|,"  # the comma comes last, as it may be a decimal comma
_COMMENT = re.compile(r"#(?: |$)")  # and not a spreadsheet's #N/A, or a label such as #2
_SAMPLED_LINES = 200  # from the start, and as many again from all through the file
_CELLS_AT_ONCE = 2**16
_CHARACTERS_AT_ONCE = 2**20
_OPEN_QUOTE = "a quote opens here and swallows the rows below. Close it, or remove it."

IsHeading = Callable[[str], bool]


class Row(NamedTuple):
    """One row of the file, without the spaces round its cells."""

    line: int  # counted from 1
    cells: list[str]

    @property
    def place(self) -> str:
        """The row's place as a message names it."""
        return f"line {self.line}"

    @property
    def is_comment(self) -> bool:
        """Whether the row starts with # and a space."""
        return bool(self.cells and _COMMENT.match(self.cells[0]))

    def cell(self, column: int) -> str:
        """The cell in this column, or an empty text if the row ends before it."""
        return self.cells[column] if column < len(self.cells) else ""


class RowBlock(NamedTuple):
    """Consecutive rows as the CSV parser gives them, with the line on which each starts."""

    lines: Array
    rows: list[list[str]]

    def column(self, index: int) -> str:
        """One column's cells as a single text, with a line for each row."""
        try:
            cells = list(map(itemgetter(index), self.rows))
        except IndexError:
            cells = [row[index] if index < len(row) else "" for row in self.rows]
        text = "\n".join(cells)
        if text.count("\n") >= len(cells):
            return "\n".join(cell.replace("\n", " ") for cell in cells)
        return text

    def row(self, index: int) -> Row:
        """The row at this index of the block."""
        return Row(int(self.lines[index]), [cell.strip() for cell in self.rows[index]])


class CsvFile(NamedTuple):
    """A file's text, with its delimiter and a sample of its rows."""

    source: str
    text: str
    delimiter: str
    head: list[Row]  # the first rows
    spread: list[Row]  # rows from all through the rest, whose line numbers mean nothing

    def header_with(self, is_heading: IsHeading) -> Row | None:
        """The first row that has the most of the headings looked for, if any row has one."""
        best = max(self.head, key=lambda row: _count(row, is_heading), default=None)
        return best if best and _count(best, is_heading) else None

    def blocks(self, first_line: int) -> Iterator[RowBlock]:
        """Every row from this line on, empty ones too. A quote may span lines, but hide no row."""
        lines = islice(_lines_of(self.text), first_line - 1, None)
        reader = csv.reader(lines, delimiter=self.delimiter, skipinitialspace=True)
        count = _CELLS_AT_ONCE // max([4, *(len(row.cells) for row in self.head)]) + 1
        while True:
            start = first_line + reader.line_num
            rows: list[list[str]] = []
            try:
                rows.extend(islice(reader, count))
            except csv.Error as error:
                line = self._starts([*rows, []], start)[-1]
                message = f"not valid CSV: {error}. Look for a quote that is never closed."
                raise input_error(self.source, message, f"line {line}", Code.SYNTAX) from None
            if not rows:
                return
            one_line_each = first_line + reader.line_num == start + len(rows)
            starts = start + np.arange(len(rows)) if one_line_each else self._starts(rows, start)
            yield RowBlock(starts, rows)

    def rows(self, first_line: int) -> Iterator[Row]:
        """Every row from this line on, one by one."""
        for block in self.blocks(first_line):
            yield from map(block.row, range(len(block.rows)))

    def _starts(self, rows: Sequence[list[str]], start: int) -> Array:
        """The line on which each row starts, where quoted cells span several lines."""
        hidden_row = re.compile(rf'\n(?:[-+"]?\d|.*{re.escape(self.delimiter)} *[-+"]?\d)')
        starts = []
        for cells in rows:
            if any(map(hidden_row.search, cells)):
                raise input_error(self.source, _OPEN_QUOTE, f"line {start}", Code.SYNTAX)
            starts.append(start)
            start += 1 + sum(cell.count("\n") for cell in cells)
        return np.array(starts)


def read_csv(source: str, limit: int, is_heading: IsHeading) -> CsvFile:
    """Read up to `limit` bytes in any usual encoding, and find the delimiter.

    The delimiter is the one that separates the most known headings. If that leaves it open, it is
    the one that most lines have.
    """
    text = read_text(source, limit, "CSV")
    if not text.isascii() or any(mark in text for mark in "\f\v\x1a"):
        text = with_plain_spaces(text)
    head = list(islice(_lines_of(text), _SAMPLED_LINES))
    lines = head + _spread_lines(text, sum(map(len, head)))

    def merit(delimiter: str) -> tuple[int, bool]:
        filled = [row for row in sampled[delimiter] if any(row.cells) and not row.is_comment]
        separates = delimiter == "," or 2 * sum(len(row.cells) > 1 for row in filled) > len(filled)
        known = max((_count(row, is_heading) for row in sampled[delimiter][: len(head)]), default=0)
        return known if known > 1 else 0, separates

    present = [
        delimiter
        for delimiter in _DELIMITERS
        if delimiter == "," or any(delimiter in line for line in lines)
    ]
    sampled = {
        separator: [Row(number, _cells_of(line, separator)) for number, line in enumerate(lines, 1)]
        for separator in present
    }
    delimiter = max(present, key=merit)
    rows = sampled[delimiter]
    return CsvFile(source, text, delimiter, rows[: len(head)], rows[len(head) :])


def surplus_cells(file: CsvFile, row: Row, width: int) -> Problem:
    """The error for a row that is wider than its header."""
    fix = "Give every column a heading, including one of row names."
    if file.delimiter == ",":
        fix += " A decimal comma needs semicolons between the cells, or quotes."
    message = f"more cells than the header's {width}. {fix}"
    return Problem(file.source, row.place, message, code=Code.SYNTAX)


def _count(row: Row, is_heading: IsHeading) -> int:
    return sum(map(is_heading, set(row.cells)))


def _lines_of(text: str) -> Iterator[str]:
    """The lines with their ends, a part at a time, so that a long file is not held twice."""

    def parts() -> Iterator[io.StringIO]:
        start = 0
        while start < len(text):
            stop = text.find("\n", start + _CHARACTERS_AT_ONCE) + 1 or len(text)
            yield io.StringIO(text[start:stop])
            start = stop

    return chain.from_iterable(parts())


def _spread_lines(text: str, start: int) -> list[str]:
    """Lines from all through the file, so that a column which starts empty is still seen."""
    places = range(start - 1, len(text), max((len(text) - start) // _SAMPLED_LINES, 1))
    whole_line = re.compile(r"\n(.+)")
    matches = filter(None, (whole_line.search(text, place) for place in places))
    return list({line.start(): line[1] for line in matches}.values())


def _cells_of(line: str, delimiter: str) -> list[str]:
    """The cells of one line alone, whatever its quotes leave open."""
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True), [])
    except csv.Error:  # a cell of over 128 KiB, which another delimiter may well split
        cells = line.split(delimiter)
    return [cell.strip() for cell in cells]
