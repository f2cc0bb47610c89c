"""Where in a CSV file a load series stands: its first row, its column, its times and its unit."""

import re
from collections.abc import Sequence
from itertools import islice, takewhile
from typing import NamedTuple

from armourcalc.codes import Code
from armourcalc.files.data.headings import plain_name, unit_in, unit_of_cell
from armourcalc.files.data.numbers import NO_VALUE, is_number
from armourcalc.files.data.stamps import shape_of
from armourcalc.files.data.table import CsvFile, Row, surplus_cells
from armourcalc.files.data.time_columns import (
    TimeColumn,
    is_only_part_of_the_time,
    looks_like_times,
    names_a_time,
    numeric_times,
    with_day_counter,
    written_times,
)
from armourcalc.problems import CableError, input_error
from armourcalc.text import shown

_MOST_NAMES_LISTED = 30
_CLOCK_TIME = re.compile(r"\d\d?:\d\d")
_SPREADSHEET_ERROR = re.compile(r"#\S+[!?]|Err:\d+")  # such as #DIV/0!, #WERT! or #NAME?


class SeriesKeys(NamedTuple):
    """What the cable file's [load] says about how to read the series."""

    column: str | None = None
    time_column: str | None = None
    time_format: str | None = None
    decimal_mark: str | None = None
    step: float | None = None  # in s
    unit: str | None = None

    def is_heading(self, cell: str) -> bool:
        """Whether a cell is one of the headings that the keys name in words."""
        names = (name for name in (self.column, self.time_column) if name and not is_number(name))
        return plain_name(cell) in map(plain_name, names)


class Layout(NamedTuple):
    """The parts of a series's file. Columns are counted from 0, and lines from 1."""

    file: CsvFile
    first_line: int  # of the values
    header: Row  # with no cells if the file has none
    column: int
    times: list[TimeColumn]  # every way to tell the time that the file offers
    unread_times: list[int]  # columns that look like times, but could not be read
    above: list[Row]  # the rows over the values that are not part of the header
    spoilt: list[Row]  # the rows just over the values that are steps, but have no number
    width: int = 0  # the cells that a row may have, without doubt about which holds the value

    def name_of(self, column: int) -> str:
        """A column's heading, or its number if it has none."""
        return self.header.cell(column) or str(column + 1)


def find_layout(file: CsvFile, keys: SeriesKeys) -> Layout:
    """Find the header, the values and the times in a sample of the file's rows."""
    file = _as_one_column(file)
    sample = [row for row in (*file.head, *file.spread) if _has_numbers(row)]
    times = _stated_times(file, sample, keys) if keys.time_format else written_times(sample)
    first = _first_row_of_values(file, times, keys)
    spoilt = _steps_without_a_number(file, first, times)
    header, spellings, above = _header(file, first, spoilt[0].line if spoilt else first.line)
    _refuse_a_day_in_each_row(file, header)
    if header.cells and file.delimiter == "," and any(first.cells[len(header.cells) :]):
        raise CableError([surplus_cells(file, first, len(header.cells))])
    first_rows = [row for row in file.head[first.line - 1 :] if _has_numbers(row)] or [first]
    body = first_rows + [row for row in file.spread if _has_numbers(row)]
    numeric = sorted(
        {column for row in body for column, cell in enumerate(row.cells) if _is_value(cell)}
    )
    named = _columns_named(spellings, numeric, keys.column) if keys.column else numeric
    skipped = named if len(named) == 1 else []
    if not keys.time_format:
        taken = [*skipped, *(index for time_column in times for index in time_column.used)]
        times = [*times, *numeric_times(first_rows, header, taken)]
    times = [with_day_counter(time_column, first_rows, skipped, keys.step) for time_column in times]
    taken = [index for time_column in times for index in time_column.used]
    times = [time_column for time_column in times if not _is_part_of_another(time_column, times)]
    partial = [
        time_column
        for time_column in times
        if is_only_part_of_the_time(time_column, first_rows, keys.step)
    ]
    times = [time_column for time_column in times if time_column not in partial]
    unread = [time_column.columns[0] for time_column in partial if not times] + [
        index
        for index in range(len(first.cells))
        if index not in taken
        and looks_like_times(header.cell(index), [row.cell(index) for row in body])
    ]
    layout = Layout(file, first.line, header, 0, times, unread, above, spoilt)
    if keys.time_column:
        layout = _with_named_times(layout, spellings, keys.time_column)
    free = [index for index in numeric if index not in taken]
    is_by_heading = bool(keys.column and not keys.column.isdecimal())
    width = len(header.cells) if is_by_heading else max(len(header.cells), len(first.cells))
    return layout._replace(column=_value_column(layout, free, named, keys.column), width=width)


def _refuse_a_day_in_each_row(file: CsvFile, header: Row) -> None:
    """Any one column of such a file would hold only one moment of each day."""
    if sum(bool(_CLOCK_TIME.match(cell)) for cell in header.cells) > 2:
        message = "the headings are clock times. Give the series one row for each step."
        raise input_error(file.source, message, header.place, Code.BAD_VALUE)


def _is_value(cell: str) -> bool:
    return is_number(cell) and (cell.isdecimal() or not shape_of(cell))


def _has_numbers(row: Row) -> bool:
    return not row.is_comment and any(map(_is_value, row.cells))


def _is_part_of_another(times: TimeColumn, every: Sequence[TimeColumn]) -> bool:
    return any(set(times.used) < set(other.used) for other in every)


def _as_one_column(file: CsvFile) -> CsvFile:
    """Read a file with a single heading as one column, whose commas are decimal commas."""
    rows = [row for row in (*file.head, *file.spread) if any(row.cells) and not row.is_comment]
    start = next((index for index, row in enumerate(rows) if _has_numbers(row)), 0)
    if file.delimiter != "," or not start or len(rows[start - 1].cells) != 1:
        return file
    if not all(is_number(",".join(row.cells)) for row in rows[start:] if _has_numbers(row)):
        return file
    head, spread = (
        [Row(row.line, [",".join(row.cells)]) for row in part] for part in (file.head, file.spread)
    )
    return file._replace(delimiter="\t", head=head, spread=spread)


def _stated_times(file: CsvFile, sample: Sequence[Row], keys: SeriesKeys) -> list[TimeColumn]:
    """The column, or the two side by side, that `load.time_format` reads."""
    named = file.header_with(lambda cell: plain_name(cell) == plain_name(keys.time_column or "\n"))
    places = range(max((len(row.cells) for row in sample), default=0))
    if named and not is_number(keys.time_column or ""):
        column = [plain_name(cell) for cell in named.cells].index(
            plain_name(keys.time_column or "")
        )
        places = range(column, column + 1)
    elif keys.time_column and keys.time_column.isdecimal():
        places = range(int(keys.time_column) - 1, int(keys.time_column))
    elif header := next((row for row in file.head if any(map(names_a_time, row.cells))), None):
        # Any column of numbers can be read as Excel's or Unix times, so ask the headings first.
        first = next(column for column, cell in enumerate(header.cells) if names_a_time(cell))
        places = range(first, places.stop) if len(header.cells) == places.stop else places
    for columns in [(column,) for column in places] + [(column, column + 1) for column in places]:
        times = TimeColumn(columns, keys.time_format)
        if 2 * times.stamps_of(sample).is_time.sum() > len(sample):
            return [times]
    row = sample[0] if sample else Row(1, [])
    message = (
        f"no column has times as load.time_format = {shown(keys.time_format)} describes them. "
        f"This row has {shown(row.cells[:3])}. Correct the format, or remove it."
    )
    raise input_error(file.source, message, row.place, Code.BAD_VALUE)


def _first_row_of_values(file: CsvFile, times: Sequence[TimeColumn], keys: SeriesKeys) -> Row:
    named = file.header_with(keys.is_heading)
    rows = [row for row in file.head[named.line if named else 0 :] if any(row.cells)]
    rows = [row for row in rows if not row.is_comment]
    if times and rows:
        # A title may hold a date too, as in "Exported,2024-01-05", but it has no value beside it.
        is_time, used = times[0].stamps_of(rows).is_time, times[0].used
        rows = [row for row, timed in zip(rows, is_time, strict=True) if timed]
        rows = [row for row in rows if _has_values(row, used)] or rows
    else:
        rows = [row for row in rows if _has_numbers(row) or _is_empty_step(row)]
        if len(rows) > 1 and not named and _is_numbered_header(rows[0], rows[1], keys):
            del rows[0]
    if not rows:
        message = "has no series of numbers. Give a CSV file with a row for each step."
        raise input_error(file.source, message, code=Code.MISSING)
    return rows[0]


def _has_values(row: Row, time_columns: Sequence[int]) -> bool:
    cells = [cell for column, cell in enumerate(row.cells) if column not in time_columns]
    return any(_is_value(cell) or cell.lower() in NO_VALUE for cell in cells)


def _is_empty_step(row: Row) -> bool:
    return all(cell.lower() in NO_VALUE for cell in row.cells)


def _is_numbered_header(row: Row, following: Row, keys: SeriesKeys) -> bool:
    """Whether a row of numbers is the header, as when turbines or sites are numbered."""
    wanted = keys.column or ""
    is_a_position = wanted.isdecimal() and 1 <= int(wanted) <= len(row.cells)
    heads_an_index = not _is_value(row.cells[0]) and following.cells[0].isdecimal()
    return (wanted in row.cells and not is_a_position) or (heads_an_index and len(row.cells) > 1)


def _steps_without_a_number(file: CsvFile, first: Row, times: Sequence[TimeColumn]) -> list[Row]:
    """The first steps may hold a word such as #DIV/0!, and must not be taken for the header."""
    rows = [row for row in file.head[: first.line - 1] if any(row.cells)]
    if not times:
        return [*takewhile(lambda row: _is_failed_step(row, first), reversed(rows))][::-1]
    if not (rows := rows[1:]):
        return []
    pairs = reversed([*zip(rows, times[0].stamps_of(rows).is_time, strict=True)])
    steps = takewhile(lambda pair: pair[1] and len(pair[0].cells) == len(first.cells), pairs)
    return [row for row, _ in steps][::-1]


def _is_failed_step(row: Row, first: Row) -> bool:
    """Whether every value of a row is a failed formula. A header may have one such cell too."""
    cells = [row.cell(column) for column, cell in enumerate(first.cells) if _is_value(cell)]
    return all(map(_SPREADSHEET_ERROR.fullmatch, cells or row.cells))


def _is_the_real_header(upper: Row, lower: list[str]) -> bool:
    """Whether a row's headings say more than the row under it, which may hold only dashes."""
    if upper.is_comment or not all(upper.cells[1:]) or any(map(unit_in, lower)):
        return False
    has_unit = len(lower) > 1 and all(upper.cells) and any(map(unit_in, upper.cells))
    return has_unit or not any(re.search(r"\w", name) for name in lower)


def _header(file: CsvFile, first: Row, end_line: int) -> tuple[Row, list[list[str]], list[Row]]:
    """The header with any row of units joined to it, each heading's spellings, and the title."""
    rows = [row for row in file.head[: end_line - 1] if any(row.cells)]
    width, comments = len(first.cells), []
    while rows and rows[-1].is_comment:
        is_header = width > 1 and len(rows[-1].cells) == width and not _is_value(rows[-1].cells[-1])
        if is_header:
            break
        comments.append(rows.pop())
    if not rows:
        return Row(0, []), [], comments
    last = rows.pop()
    earlier = rows[-1] if rows and len(rows[-1].cells) == len(last.cells) else None
    has_words = any(not _is_value(cell) and re.search(r"\d", cell) for cell in last.cells[:1])
    if any(map(_is_value, last.cells)) and (has_words or (earlier and not earlier.is_comment)):
        message = "has a number, but no time that can be read. Write it as in 2023-02-03 14:00."
        raise input_error(file.source, message, last.place, Code.BAD_VALUE)
    names = [cell.lstrip("# ") for cell in last.cells]
    units = [unit_of_cell(cell) for cell in names]
    spellings = [[name] for name in names]
    if any(units) and earlier:
        pairs = list(zip((cell.lstrip("# ") for cell in earlier.cells), units, strict=True))
        both = [f"{name} [{unit}]" if unit else name for name, unit in pairs]
        spellings = [
            [with_unit, name, as_typed]
            for with_unit, (name, _), as_typed in zip(both, pairs, names, strict=True)
        ]
        if not earlier.is_comment or not all(names):
            names = both
            rows.pop()
    elif earlier and _is_the_real_header(earlier, names):
        spellings = [[first, name] for first, name in zip(earlier.cells, names, strict=True)]
        names = rows.pop().cells
    elif len(set(names)) < len(names):  # of several rows of headings, the first may tell them apart
        for row in [row for row in rows if len({*row.cells}) == len(row.cells) == len(names)][:1]:
            spellings = [[first, name] for first, name in zip(row.cells, names, strict=True)]
            names = row.cells if all(row.cells) else names
    return Row(last.line, names), spellings, rows + comments


def _columns_named(spellings: list[list[str]], among: Sequence[int], wanted: str) -> list[int]:
    """The columns with this heading, or else the one with this number, counted from 1."""
    for way in range(3):
        names = {
            column: spellings[column][way : way + 1] for column in among if column < len(spellings)
        }
        if matching := [
            column for column, name in names.items() if plain_name(wanted) in map(plain_name, name)
        ]:
            return matching
    return [index for index in among if str(index + 1) == wanted]


def _with_named_times(layout: Layout, spellings: list[list[str]], wanted: str) -> Layout:
    width = len(layout.file.head[layout.first_line - 1].cells)
    named = _columns_named(spellings, range(width), wanted)
    if times := [time_column for time_column in layout.times if set(named) & set(time_column.used)]:
        return layout._replace(times=times[:1], unread_times=[])
    cause = "has no times that can be read. Describe them with load.time_format."
    if not named:
        cause = f"is not a column of this file. Those are {_listed(layout, range(width))}."
    message = f"load.time_column = {shown(wanted)} {cause}"
    raise input_error(layout.file.source, message, code=Code.UNKNOWN_NAME)


def _value_column(layout: Layout, free: list[int], named: list[int], wanted: str | None) -> int:
    if len(candidates := free if wanted is None else named) == 1:
        return candidates[0]
    choices, source = _listed(layout, free), layout.file.source
    if wanted is not None:
        message = (
            f"load.column = {shown(wanted)} is not one column of numbers. Those are {choices}."
        )
        raise input_error(source, message, code=Code.UNKNOWN_NAME)
    message = f"{len(free)} columns have numbers. Set load.column to one of {choices}."
    if not free:
        message = "has times, but no column of numbers. Give the values without their unit."
    raise input_error(source, message, code=Code.MISSING)


def _listed(layout: Layout, columns: Sequence[int]) -> str:
    """The columns as they can be typed. One that shares its heading goes by its number."""
    names = [layout.name_of(index).replace('"', "") for index in columns]
    plain = list(map(plain_name, names))
    typed = (
        n if plain.count(plain_name(n)) == 1 else i + 1 for n, i in zip(names, columns, strict=True)
    )
    return ", ".join(f'"{name}"' for name in islice(typed, _MOST_NAMES_LISTED))
