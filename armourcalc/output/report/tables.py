"""A sheet's cells as the rows of an HTML table, and units as they are printed in a document."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from armourcalc.output.sheets.layout import Sheet
from armourcalc.text import printable

_SIGNS = {"deg C": "°C", "uT": "µT", "uV/m": "µV/m", "uF/km": "µF/km", "uS/km": "µS/km"}
_SIGNS |= {
    "ohm/km": "Ω/km",
    "ohm m": "Ω m",
    "mm2": "mm²",
    "W/m2": "W/m²",
    "m2/s": "m²/s",
    "deg": "°",
}
# Only a whole cell, or a unit after a number, so that a name from a cable file stays as it is.
_UNIT = re.compile(rf"(?:^|(?<=\d\s))({'|'.join(_SIGNS)})(?![\w/])")
_FOR_A_TERMINAL = re.compile(r"`armourcalc|armourcalc\.\w+\(|(?<![\w-])--[a-z]")


class TableCell(NamedTuple):
    """One cell of a table."""

    text: str
    numeric: bool


class TableRow(NamedTuple):
    """One row. A group's heading has only its first cell."""

    cells: list[TableCell]
    is_heading: bool


def typeset(text: object) -> str:
    """The text with the signs of its units, which a terminal's tables spell in ASCII."""
    with_units = _UNIT.sub(lambda match: _SIGNS[match[1]], printable(str(text)))
    return re.sub(r"\blambda([12])\b", r"λ\1", with_units)


def for_a_reader(message: str) -> str:
    """A message without its advice for a terminal, which the reader of a document cannot follow."""
    sentences = re.split(
        r"(?<=\.) ", re.sub(r'--model (\w+)|model="(\w+)"', r"the model \1\2", message)
    )
    return " ".join(
        s for index, s in enumerate(sentences) if not (index and _FOR_A_TERMINAL.search(s))
    )


def css_text(text: str) -> str:
    """A text escaped for a style sheet, so that nothing in it can end its string."""
    return "".join(c if c.isascii() and c.isalnum() else f"\\{ord(c):06x}" for c in printable(text))


def rows_of(sheet: Sheet) -> Iterator[TableRow]:
    """The sheet's rows, from the top."""
    columns = [*sheet.keys, *sheet.values]
    for texts in zip(*(column.cells for column in columns), strict=True):
        pairs = zip(texts, columns, strict=True)
        yield TableRow(
            [TableCell(text.strip(), column.numeric) for text, column in pairs], not any(texts[1:])
        )
