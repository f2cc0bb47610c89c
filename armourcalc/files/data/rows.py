"""One pass over a series's file, which accounts for every row.

Each row becomes a step, or is passed over with a remark, or is an error that names its line.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.codes import Code
from armourcalc.files.data.layout import Layout, SeriesKeys
from armourcalc.files.data.numbers import NO_VALUE, decimal_mark, is_number, numbers_in
from armourcalc.files.data.stamps import Stamps, joined
from armourcalc.files.data.table import Row, RowBlock, surplus_cells
from armourcalc.files.data.time_columns import names_a_time
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, input_error
from armourcalc.text import shortened

SUMMARY = re.compile(
    r"(?im)^\W*(?:(?:grand )?totale?|totaal|sum|summe|som|i alt|gesamt|mean|average|avg|mittel"
    r"|mittelwert|median|max|maximum|min|minimum)\b"
)
_COMMENT_OR_SUMMARY = re.compile(rf"{SUMMARY.pattern}|^#(?: |$)")
_LINES_NAMED = 5
_FIX = "Correct it, remove it, or start it with # and a space."


class Readings(NamedTuple):
    """The rows that are steps, in the file's order. A value that is absent is NaN."""

    lines: Array
    values: Array
    stamps: list[Stamps]  # for each of the layout's ways to tell the time
    periods: list[Array | None]  # likewise: the number of each row within its day
    counter: Array | None  # without times: the numbers of a first column that counts the rows
    passed_over: list[int]  # the lines of notes, comments and repeated headers
    warnings: list[Problem]


def read_rows(layout: Layout, keys: SeriesKeys) -> Readings:
    """Read the values and the times under the header."""
    lines, texts, labels = [], [], []
    stamps: list[list[Stamps]] = [[] for _ in layout.times]
    periods: list[list[Array]] = [[] for _ in layout.times]
    others: dict[int, Row] = {}  # the rows that are no steps, by their index
    count = 0
    for block in layout.file.blocks(layout.first_line):
        _refuse_surplus_cells(layout, block)
        texts.append(block.column(layout.column))
        for index, times in enumerate(layout.times):
            stamps[index].append(times.stamps(block))
            if times.period is not None:
                periods[index].append(numbers_in(block.column(times.period), "."))
        if layout.times:
            is_other = ~stamps[0][-1].is_time
        else:
            labels.append(numbers_in(block.column(0), "."))
            is_other = _is_no_step(layout, block, texts[-1], labels[-1])
        others |= {count + index: block.row(index) for index in np.flatnonzero(is_other).tolist()}
        lines.append(block.lines)
        count += len(block.rows)
    if layout.times:
        others |= {
            count - len(block.rows) + index: block.row(index)
            for index in _notes_at_the_end(layout, block)
        }
    is_step = np.ones(count, dtype=bool)
    is_step[list(others)] = False
    gaps, passed_over = _account_for(layout, others, is_step)
    is_step[gaps] = True
    every_line = np.concatenate(lines)
    values = _values(layout, keys, "\n".join(texts), every_line, is_step)
    return Readings(
        every_line[is_step],
        values[is_step],
        [Stamps(*(part[..., is_step] for part in joined(blocks))) for blocks in stamps],
        [np.concatenate(blocks)[is_step] if blocks else None for blocks in periods],
        np.concatenate(labels)[is_step] if labels and layout.column else None,
        [row.line for row in passed_over],
        [*_passed_over_warnings(layout, passed_over)],
    )


def lines_in_words(lines: list[int]) -> str:
    """A few line numbers, for a message."""
    named = ", ".join(map(str, lines[:_LINES_NAMED])) + ("..." if lines[_LINES_NAMED:] else "")
    return f"line {named}" if len(lines) == 1 else f"lines {named}"


def _refuse_surplus_cells(layout: Layout, block: RowBlock) -> None:
    """Refuse a row that is too wide, if another of its numbers could be the value."""
    has_commas = layout.file.delimiter == "," and bool(layout.header.cells)
    width, column = len(layout.header.cells) if has_commas else layout.width, layout.column
    if max(map(len, block.rows)) <= width:
        return
    for row in (block.row(index) for index, cells in enumerate(block.rows) if any(cells[width:])):
        surplus = (
            max((index for index, cell in enumerate(row.cells) if cell), default=0) + 1 - width
        )
        is_step = is_number(row.cell(column)) or row.line == layout.first_line
        if row.is_comment or not is_step or any(map(SUMMARY.match, row.cells)):
            continue
        within_reach = row.cells[column + 1 : column + 1 + surplus]
        if any(map(is_number, within_reach + (row.cells[width:] if has_commas else []))):
            raise CableError([surplus_cells(layout.file, row, width)])


def _notes_at_the_end(layout: Layout, block: RowBlock) -> list[int]:
    """The last rows that may hold a time but are no steps, such as "Exported 2023-03-01 10:00"."""

    def words_in_time(row: Row) -> int:
        return len(re.findall(r"[^\W\d_]{3,}", row.cell(layout.times[0].columns[0])))

    usual, notes = words_in_time(layout.file.head[layout.first_line - 1]), []
    for index in reversed(range(len(block.rows))):
        if is_number((row := block.row(index)).cell(layout.column)):
            break
        notes += [index] if words_in_time(row) > usual or len(row.cells) <= layout.column else []
    return notes


def _is_no_step(layout: Layout, block: RowBlock, values: str, labels: Array) -> Array:
    """Mark the rows of a file without times that have no number, or are comments or totals."""
    marked = np.zeros(len(block.rows), dtype=bool)
    for index in np.flatnonzero(np.isnan(numbers_in(values, "."))).tolist():
        marked[index] = not any(map(is_number, block.row(index).cells))
    unnumbered = np.flatnonzero(np.isnan(labels)).tolist()
    is_counted = layout.column > 0 and 2 * len(unnumbered) < len(labels)
    for row, index in ((block.row(index), index) for index in unnumbered):
        is_label = is_counted and row.cell(0).lower() not in NO_VALUE
        marked[index] |= is_label or bool(_COMMENT_OR_SUMMARY.match(row.cell(0)))
    return marked


def _account_for(
    layout: Layout, others: dict[int, Row], is_step: Array
) -> tuple[list[int], list[Row]]:
    """Sort the rows that are no steps into gaps, by their index, and rows to pass over."""
    gaps, passed_over = [], []
    last_step = int(np.flatnonzero(is_step).max(initial=-1))
    header = layout.file.head[layout.header.line - 1].cells if layout.header.line else None
    for index, row in others.items():
        cell = row.cell(layout.column)
        is_summary = any(map(SUMMARY.match, row.cells))
        if not any(row.cells) and (layout.times or layout.unread_times or index > last_step):
            continue
        if (
            row.is_comment
            or is_summary
            or row.cells in (header, layout.header.cells)
            or (index > last_step and not (layout.times and is_number(cell)))
        ):
            passed_over.append(row)
        elif all(text.lower() in NO_VALUE for text in (row.cells if layout.times else [cell])):
            gaps += [] if layout.times else [index]
        elif not layout.times and is_number(cell):
            gaps.append(index)  # only its label is odd, so it is a step like any other
        else:
            what = "time that can be read, as in 2023-02-03 14:00" if layout.times else "number"
            message = f"has no {what}. {_FIX}"
            raise input_error(layout.file.source, message, row.place, Code.BAD_VALUE)
    return gaps, passed_over


def _passed_over_warnings(layout: Layout, below: list[Row]) -> Iterator[Problem]:
    """Report every row that is left out, but for titles, comments and headers without a value."""
    titles = [row for row in layout.above if is_number(row.cell(layout.column))]
    headings = layout.file.head[layout.header.line - 1].cells if layout.header.line else None
    rows = [
        row
        for row in (*titles, *layout.spoilt, *below)
        if row.cells != headings and (not row.is_comment or is_number(row.cell(layout.column)))
    ]
    if rows:
        first = shortened(layout.file.delimiter.join(rows[0].cells))
        message = (
            f"{lines_in_words([row.line for row in rows])} of the file had no step of the series, "
            f'and so was passed over. The first is "{first}". Check that it is a total or a note.'
        )
        yield Problem(layout.file.source, "", message, code=Code.SERIES_ROWS)
    if any(map(is_number, layout.header.cells)) and any(
        layout.header.cell(index) and not names_a_time(layout.header.cell(index))
        for times in layout.times
        for index in times.columns
    ):
        message = f"{layout.header.place} has numbers but no time, and is taken as the header."
        yield Problem(layout.file.source, "", message, code=Code.SERIES_ROWS)


def _values(layout: Layout, keys: SeriesKeys, column: str, lines: Array, is_step: Array) -> Array:
    """The value of every row. A decimal mark that the file does not settle is an error."""
    source, mark = layout.file.source, keys.decimal_mark
    if mark is None:
        evidence = decimal_mark(column, layout.file.delimiter, lambda: _other_columns(layout))
        mark = evidence.mark
        if evidence.ambiguous:
            place, cell = f"line {lines[evidence.ambiguous[0]]}", evidence.ambiguous[1]
            message = (
                f"ambiguous: it could be {evidence.readings}, and its column does not tell which. "
                'Set load.decimal_mark to "." or ",".'
            )
            raise CableError([Problem(source, place, message, cell, Code.SERIES_AMBIGUOUS)])
    values = numbers_in(column, mark, is_stated=keys.decimal_mark is not None)
    absent = np.flatnonzero(np.isnan(values) & is_step).tolist()
    cells = column.split("\n") if absent else []
    for index in absent:
        if (cell := cells[index].strip()).lower() not in NO_VALUE:
            stated = f' with the decimal mark "{mark}"' if keys.decimal_mark else ""
            message = f"not a number{stated}. Give the number alone, or leave the cell empty."
            raise CableError(
                [Problem(source, f"line {lines[index]}", message, cell, Code.BAD_VALUE)]
            )
    return values


def _other_columns(layout: Layout) -> Iterator[str]:
    """The rest of the file, which is asked only if the values leave the decimal mark open."""
    times = {index for time_column in layout.times for index in time_column.used} | {
        *layout.unread_times
    }
    for block in layout.file.blocks(layout.first_line):
        for index in range(max(map(len, block.rows))):
            if index != layout.column:
                yield "" if index in times else block.column(index)
