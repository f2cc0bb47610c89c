"""A table of designs: a row for each, and a key in each heading.

An empty cell is NaN, or an empty text. Among numbers, "unknown" is infinity.
"""

import os
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.schema import LIMITS, TABLES, may_be_axis, rule_for
from armourcalc.cable.value_types import Count, Number, Permeability
from armourcalc.codes import Code
from armourcalc.files.cable.draft import SET, Draft
from armourcalc.files.cable.hints import canonical_key
from armourcalc.files.cable.thousands import counts_thousands
from armourcalc.files.cable.validate import parse_value
from armourcalc.files.data.in_memory import columns_of
from armourcalc.files.data.numbers import decimal_mark, first_with_thousands, numbers_in
from armourcalc.files.data.rows import SUMMARY
from armourcalc.files.data.table import CsvFile, Row, read_csv, surplus_cells
from armourcalc.files.designs.axes import DESIGN, Axis, ListAxis, is_set
from armourcalc.front_end import option
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error, raise_any

MOST_ROWS = 10**6
_NAME, _PASSED_OVER = "name", "#"
_LARGEST_FILE = 2**28
_MOST_BAD_CELLS = 10  # that are named in one column
_LONGEST_CELL = 200
_NO_VALUE = (
    "None",
    "nan",
    "<NA>",
    "(nan+0j)",
    "(nan+nanj)",
    "nanj",
)  # as Python, NumPy and pandas print it


class DesignTable(NamedTuple):
    """A table whose cells are not checked yet."""

    source: str
    header: Row
    columns: Sequence[Any]  # each a text with a line for each cell, or an array from a program
    lines: Array | None = None  # of the rows, in a file
    delimiter: str = ","

    def place(self, row: int) -> str:
        """How a message names the row at this index."""
        return f"row {row + 1}" if self.lines is None else f"line {self.lines[row]}"


def design_table(designs: Any) -> DesignTable:
    """A table from a CSV file, or from equally long columns by name, as a DataFrame has them."""
    if isinstance(designs, str | os.PathLike):
        return _read_table(read_csv(os.fspath(designs), _LARGEST_FILE, _is_heading))
    columns = columns_of("designs", designs)
    for name, cells in columns.items():
        if cells.ndim != 1 or len(cells) != len(next(iter(columns.values()))):
            raise input_error("designs", "must be a list of values, as long as the others.", name)
    _check_length("designs", max(map(len, columns.values()), default=0))
    return DesignTable("designs", Row(0, list(columns)), list(columns.values()))


def table_axes(
    draft: Draft, table: DesignTable, others: Sequence[Axis], skip_invalid: bool
) -> list[ListAxis]:
    """The axis that names the rows, and one for each key. Raises every bad heading and cell.

    With `skip_invalid`, a number that is out of its range only makes its row impossible.
    """
    keys, axes = _keys_of(draft, table, [axis.key for axis in others]), []
    errors: list[Problem] = []
    for index, key in keys.items():
        if key != _NAME:
            values, outside = _values_of(table, index, key, keys, errors, skip_invalid)
            error = Problem(
                table.source, key, "outside the accepted range.", None, Code.BAD_VALUE, outside
            )
            typed, marks = canonical_key(table.header.cells[index]), (error,) * bool(outside.any())
            axes.append(ListAxis(key, values, typed=typed, table=table.source, errors=marks))
    raise_any(errors)
    labels = np.arange(1, axes[0].size + 1)
    for index in (index for index, key in keys.items() if key == _NAME):
        labels = np.array([name or str(row) for row, name in enumerate(_texts_of(table, index), 1)])
    warning = ""
    if SUMMARY.match(last := str(labels[-1])):
        warning = (
            f'the last row of {table.source} is named "{last}", and is computed as a design. '
            "If it is a summary of the other rows, remove it."
        )
    return [ListAxis(DESIGN, labels, typed=DESIGN, warning=warning), *axes]


def _is_heading(cell: str) -> bool:
    table, dot, _ = canonical_key(cell).partition(".")
    return table == _NAME or bool(table and dot and (table in TABLES or table == LIMITS))


def _check_length(source: str, count: int) -> None:
    if not count:
        raise input_error(source, "has no designs. Give a row for each.", code=Code.MISSING)
    if count > MOST_ROWS:
        message = f"has more than {MOST_ROWS:,} rows. Split it."
        raise input_error(source, message, code=Code.BAD_VALUE)


def _read_table(file: CsvFile) -> DesignTable:
    filled = (row for row in file.head if any(row.cells) and not row.is_comment)
    header = file.header_with(_is_heading) or next(filled, Row(0, []))
    width = max((column for column, cell in enumerate(header.cells, 1) if cell), default=0)
    header, first = Row(header.line, header.cells[:width]), header.line + 1
    if file.text.count("\n") > MOST_ROWS + first:  # counted roughly, to refuse it without parsing
        _check_length(file.source, max(len(re.findall(r"\n[^\w\n#]*\w", file.text)) - first, 1))
    parts: list[list[str]] = [[] for _ in range(width)]
    lines = [np.zeros(0, dtype=int)]
    for block in file.blocks(first):
        kept = [index for index, cells in enumerate(block.rows) if _is_design(cells, header)]
        block = block._replace(lines=block.lines[kept], rows=[block.rows[index] for index in kept])
        for position in (index for index, cells in enumerate(block.rows) if len(cells) != width):
            if any((row := block.row(position)).cells[width:]):
                raise CableError([surplus_cells(file, row, width)])
            if len(row.cells) == 1:
                message = "has only one cell. If it is a note, start it with # and a space."
                raise input_error(file.source, message, row.place, Code.SYNTAX)
        lines.append(block.lines)
        for index, part in enumerate(parts if kept else ()):
            part.append(block.column(index))
    _check_length(file.source, sum(map(len, lines)))
    columns = ["\n".join(parts.pop(0)) for _ in range(width)]
    return DesignTable(file.source, header, columns, np.concatenate(lines), file.delimiter)


def _is_design(cells: list[str], header: Row) -> bool:
    """Whether a row is neither empty, nor a comment, nor the header once more."""
    is_named = canonical_key(header.cells[0]) == _NAME and any(cell.strip() for cell in cells[1:])
    is_comment = "".join(cells[:1])[:2] in ("#", "# ") and not (
        is_named and len(cells) == len(header.cells)
    )
    return bool("".join(cells).strip()) and not is_comment and cells != header.cells


def _keys_of(draft: Draft, table: DesignTable, varied: Collection[str]) -> dict[int, str]:
    """The key of each column that counts, by its index."""
    place = table.source if table.lines is None else f"{table.source}: {table.header.place}"
    names, keys, errors = draft.names(table.header.cells), dict[int, str](), []
    for index, heading in enumerate(table.header.cells):
        if not heading:
            message = f"has no heading. Give it a key, or {_PASSED_OVER} to pass over it."
            errors.append(Problem(place, f"column {index + 1}", message, code=Code.MISSING))
        elif not heading.startswith(_PASSED_OVER):
            try:
                keys[index] = key = names.key(heading)
            except ValueError as error:
                message = f"{error} To pass over a column, start its heading with {_PASSED_OVER}."
                errors.append(Problem(place, heading, message, code=Code.UNKNOWN_NAME))
                continue
            rivals = {
                "an earlier column": [*keys.values()].count(key) > 1,
                option("vary"): key in varied,
                SET: key != _NAME and is_set(draft, key),
            }
            for rival in (rival for rival, gives in rivals.items() if gives):
                message = f"{rival} gives this key too. Keep one."
                errors.append(Problem(place, heading, message, code=Code.CONFLICT))
    raise_any(errors)
    if not set(keys.values()) - {_NAME}:
        raise input_error(place, "no heading is a key, such as conductor.area_mm2. Add one.")
    return keys


def _texts_of(table: DesignTable, index: int) -> list[str]:
    if isinstance(column := table.columns[index], str):
        texts = [cell.strip() for cell in column.split("\n")]
    else:
        texts = ["" if text in _NO_VALUE else text.strip() for text in map(str, column.tolist())]
    # Every cell of a column takes the memory of its longest.
    if len(longest := max(texts, key=len)) > _LONGEST_CELL:
        place = f"{table.place(texts.index(longest))}: {table.header.cells[index]}"
        raise input_error(
            table.source,
            f"too long. Keep it within {_LONGEST_CELL} characters.",
            place,
            Code.BAD_VALUE,
        )
    return texts


def _values_of(
    table: DesignTable,
    index: int,
    key: str,
    keys: Mapping[int, str],
    errors: list[Problem],
    skip_invalid: bool,
) -> tuple[Array, Array]:
    """One column's checked values, and the rows to skip. Plain numbers are taken all at once."""
    rule, heading = rule_for(key), table.header.cells[index]
    parse = cache(lambda raw: parse_value(key, raw))

    def checked(rows: Sequence[int], raw_of: Callable[[int], object]) -> Iterator[tuple[int, Any]]:
        most = len(errors) + _MOST_BAD_CELLS
        for row in rows:
            try:
                if (raw := raw_of(row)) != "" and len(errors) < most:
                    yield row, parse(raw)
            except ValueError as error:
                place = f"{table.place(row)}: {heading}"
                errors.append(Problem(table.source, place, str(error), raw, Code.BAD_VALUE))

    if not isinstance(rule, Number | Permeability):
        texts = _texts_of(table, index)
        for row, value in checked(range(len(texts)), texts.__getitem__):
            texts[row] = value if may_be_axis(key) else texts[row]
        return np.array(texts), np.zeros(len(texts), dtype=bool)
    numbers = _numbers_of(table, index, keys, errors)
    outside = np.zeros(len(numbers), dtype=bool)
    if isinstance(rule, Number):
        is_plain = (numbers >= rule.low) & (numbers <= rule.high)
        if skip_invalid and is_plain.any():  # such a row is never computed, so any value will do
            outside = np.isfinite(numbers) & ~is_plain & ~((numbers == 0) & rule.or_zero)
            numbers, is_plain = np.where(outside, numbers[is_plain][0], numbers), is_plain | outside
        is_plain &= numbers == np.rint(numbers) if isinstance(rule, Count) else True
        values = np.where(is_plain, numbers, np.nan)
    else:
        is_plain, values = np.zeros(len(numbers), dtype=bool), np.full(len(numbers), np.nan + 0j)
    texts = [] if is_plain.all() else _texts_of(table, index)

    def raw_of(row: int) -> object:
        return texts[row] if np.isnan(numbers[row]) else float(numbers[row])

    for row, value in checked(np.flatnonzero(~is_plain).tolist(), raw_of):
        values[row] = np.inf if value == UNKNOWN else value
    return values.astype(int) if isinstance(rule, Count) and is_plain.all() else values, outside


def _numbers_of(
    table: DesignTable, index: int, keys: Mapping[int, str], errors: list[Problem]
) -> Array:
    """A column's plain numbers, with NaN for every other cell."""
    if not isinstance(column := table.columns[index], str):
        return column.astype(float) if column.dtype.kind in "iuf" else np.full(len(column), np.nan)
    others = [
        table.columns[column] for column, key in keys.items() if column != index and key != _NAME
    ]
    evidence = decimal_mark(column, table.delimiter, lambda: others)
    evidence = (
        first_with_thousands(column, evidence.mark, either=counts_thousands(keys[index]))
        if evidence.is_usual and not evidence.ambiguous
        else evidence
    )
    if evidence.ambiguous:
        (row, cell), heading = evidence.ambiguous, table.header.cells[index]
        message = f"ambiguous: a decimal mark or a thousands separator. Write {evidence.readings}."
        errors.append(
            Problem(table.source, f"{table.place(row)}: {heading}", message, cell, Code.BAD_VALUE)
        )
    is_percent = getattr(rule_for(keys[index]), "unit", "") == "%"
    return numbers_in(column if is_percent else column.replace("%", "?"), evidence.mark)
