"""A table of designs: a row for each, and a key in each heading.

An empty cell is NaN, or an empty text. Among numbers, "unknown" is infinity.
"""

import os
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.schema import LIMITS, TABLES, rule_for
from armourcalc.cable.value_types import Count, Number, Permeability
from armourcalc.codes import Code
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.validate import parse_value
from armourcalc.files.data.numbers import decimal_mark, first_with_thousands, numbers_in
from armourcalc.files.data.rows import SUMMARY
from armourcalc.files.data.table import CsvFile, Row, read_csv, surplus_cells
from armourcalc.files.designs.axes import DESIGN, ListAxis, canonical_key, may_be_axis
from armourcalc.files.text.syntax import UNREADABLE
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error, raise_any

MOST_ROWS = 10**6
_NAME, _PASSED_OVER = "name", "#"
_LARGEST_FILE = 2**28
_MOST_BAD_CELLS = 10  # that are named in one column
_NO_VALUE = ("None", "nan", "<NA>")  # as Python, NumPy and pandas print it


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
    if not hasattr(designs, "items"):
        message = "must be a CSV file's path, a dict of equally long columns, or a DataFrame."
        raise input_error("designs", message)
    names, columns = [], []
    for name, cells in designs.items():
        names.append(str(name))
        is_list = isinstance(cells, list | tuple) and any(isinstance(c, str | bool) for c in cells)
        columns.append(np.asarray(cells, dtype=object if is_list else None))
        if columns[-1].ndim != 1 or len(columns[-1]) != len(columns[0]):
            raise input_error("designs", "must be a list of values, as long as the others.", name)
    _check_length("designs", len(columns[0]) if columns else 0)
    return DesignTable("designs", Row(0, names), columns)


def table_axes(draft: Draft, table: DesignTable) -> list[ListAxis]:
    """The axis that names the rows, and one for each key. Raises every bad heading and cell."""
    keys, axes = _keys_of(draft, table), []
    errors: list[Problem] = []
    for index, key in keys.items():
        if key != _NAME:
            values = _values_of(table, index, key, keys, errors)
            typed = canonical_key(table.header.cells[index])
            axes.append(ListAxis(key, values, typed=typed, table=table.source))
    raise_any(errors)
    labels = np.arange(1, axes[0].size + 1)
    for index in (index for index, key in keys.items() if key == _NAME):
        names = _texts_of(table.columns[index])
        labels = np.array([name or str(row) for row, name in enumerate(names, 1)])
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
    width = max((at for at, cell in enumerate(header.cells, 1) if cell), default=0)
    header, first = Row(header.line, header.cells[:width]), header.line + 1
    if file.text.count("\n") > MOST_ROWS + first:  # counted roughly, to refuse it without parsing
        _check_length(file.source, max(len(re.findall(r"\n[^\w\n#]*\w", file.text)) - first, 1))
    parts: list[list[str]] = [[] for _ in range(width)]
    lines = [np.zeros(0, dtype=int)]
    for block in file.blocks(first):
        kept = [at for at, cells in enumerate(block.rows) if _is_design(cells, header)]
        block = block._replace(lines=block.lines[kept], rows=[block.rows[at] for at in kept])
        for at in (at for at, cells in enumerate(block.rows) if len(cells) != width):
            if any((row := block.row(at)).cells[width:]):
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
    return (
        bool("".join(cells).strip()) and cells[0][:2] not in ("#", "# ") and cells != header.cells
    )


def _keys_of(draft: Draft, table: DesignTable) -> dict[int, str]:
    """The key of each column that counts, by its index."""
    place = table.source if table.lines is None else f"{table.source}: {table.header.place}"
    draft.make_room(table.header.cells)
    trial, keys, errors = deepcopy(draft), dict[int, str](), []
    trial.errors.clear()
    for index, heading in enumerate(table.header.cells):
        if not heading:
            message = f"has no heading. Give it a key, or {_PASSED_OVER} to pass over it."
            errors.append(Problem(place, f"column {index + 1}", message, code=Code.MISSING))
        elif not heading.startswith(_PASSED_OVER) and (key := trial.locate(heading)):
            if key in keys.values() or (key in draft.options and key != _NAME):
                twice = "an earlier column" if key in keys.values() else draft.options[key]
                errors.append(
                    Problem(
                        place, heading, f"{twice} gives this key too. Keep one.", code=Code.CONFLICT
                    )
                )
            elif trial.replace_keys([(key, UNREADABLE)]):
                keys[index] = key
    fix = f" To pass over a column, start its heading with {_PASSED_OVER}."
    raise_any(
        [*errors, *(Problem(place, e.key, e.message + fix, code=e.code) for e in trial.errors)]
    )
    if not set(keys.values()) - {_NAME}:
        raise input_error(place, "no heading is a key, such as conductor.area_mm2. Add one.")
    return keys


def _texts_of(column: Any) -> list[str]:
    if isinstance(column, str):
        return [cell.strip() for cell in column.split("\n")]
    return ["" if text in _NO_VALUE else text.strip() for text in map(str, column.tolist())]


def _values_of(
    table: DesignTable, index: int, key: str, keys: Mapping[int, str], errors: list[Problem]
) -> Array:
    """One column's checked values. Plain numbers within the range are taken all at once."""
    rule, heading, column = rule_for(key), table.header.cells[index], table.columns[index]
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
        texts = _texts_of(column)
        for row, value in checked(range(len(texts)), texts.__getitem__):
            texts[row] = value if may_be_axis(key) else texts[row]
        return np.array(texts)
    numbers = _numbers_of(table, index, keys, errors)
    if isinstance(rule, Number):
        is_plain = (numbers >= rule.low) & (numbers <= rule.high)
        is_plain &= numbers == np.rint(numbers) if isinstance(rule, Count) else True
        values = np.where(is_plain, numbers, np.nan)
    else:
        is_plain, values = np.zeros(len(numbers), dtype=bool), np.full(len(numbers), np.nan + 0j)
    texts = [] if is_plain.all() else _texts_of(column)

    def raw_of(row: int) -> object:
        return texts[row] if np.isnan(numbers[row]) else float(numbers[row])

    for row, value in checked(np.flatnonzero(~is_plain).tolist(), raw_of):
        values[row] = np.inf if value == UNKNOWN else value
    return values.astype(int) if isinstance(rule, Count) and is_plain.all() else values


def _numbers_of(
    table: DesignTable, index: int, keys: Mapping[int, str], errors: list[Problem]
) -> Array:
    """A column's plain numbers, with NaN for every other cell."""
    if not isinstance(column := table.columns[index], str):
        return column.astype(float) if column.dtype.kind in "iuf" else np.full(len(column), np.nan)
    others = [table.columns[at] for at, key in keys.items() if at != index and key != _NAME]
    evidence = decimal_mark(column, table.delimiter, lambda: others)
    evidence = (
        first_with_thousands(column, evidence.mark)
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
