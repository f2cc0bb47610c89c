"""A sheet's cells as the rows of an HTML table, and units as they are printed in a document."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from armourcalc.output.sheets.layout import Sheet
from armourcalc.text import printable

_SIGNS = {"deg C": "°C", "uT": "µT", "uV/m": "µV/m", "uF/km": "µF/km", "uS/km": "µS/km"}
_SIGNS |= {"ohm/km": "Ω/km"}
# Only a whole cell, or a unit after a number, so that a name from a cable file stays as it is.
_UNIT = re.compile(rf"(?:^|(?<=\d\s))({'|'.join(_SIGNS)})(?![\w/])")


class Cell(NamedTuple):
    """One cell of a table."""

    text: str
    numeric: bool


class Row(NamedTuple):
    """One row. A group's heading has only its first cell."""

    cells: list[Cell]
    is_heading: bool


def typeset(text: object) -> str:
    """The text with the signs of its units, which a terminal's tables spell in ASCII."""
    return _UNIT.sub(lambda found: _SIGNS[found[1]], printable(str(text)))


def rows_of(sheet: Sheet) -> Iterator[Row]:
    """The sheet's rows, from the top."""
    columns = [*sheet.keys, *sheet.values]
    for texts in zip(*(column.cells for column in columns), strict=True):
        pairs = zip(texts, columns, strict=True)
        yield Row([Cell(text.strip(), one.numeric) for text, one in pairs], not any(texts[1:]))


def parts_of(sheet: Sheet) -> Iterator[tuple[str, list[Row]]]:
    """Split a long sheet at each name in its first column, so that no part outgrows a page."""
    rows = list(rows_of(sheet))
    starts = [at for at, row in enumerate(rows) if row.cells[0].text]
    for start, end in pairwise([*starts, len(rows)]):
        yield rows[start].cells[0].text, [Row(row.cells[1:], False) for row in rows[start:end]]
