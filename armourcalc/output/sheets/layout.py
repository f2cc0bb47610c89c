"""Tables for people. One that is too wide goes on in further panels: no number is ever cut."""

import io
import shutil
import textwrap
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console, detect_legacy_windows
from rich.table import Table
from rich.text import Text

from armourcalc.output.destination import Destination
from armourcalc.text import printable

_GUTTER = 2
_FILE_WIDTH = 100
_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


class TableColumn(NamedTuple):
    """Numbers stand to the right, and words to the left."""

    heading: Sequence[str]  # its lines
    cells: Sequence[str]
    numeric: bool = True

    @property
    def width(self) -> int:
        """In characters."""
        return max(map(len, [*self.heading, *self.cells]))


class Sheet(NamedTuple):
    """One table with its title and the notes under it."""

    title: str
    keys: Sequence[TableColumn]  # repeated in every panel
    values: Sequence[TableColumn]
    notes: Sequence[str] = ()


def figure(value: object) -> str:
    """A value as a cell, with a dash for none."""
    return f"{value:.6g}" if isinstance(value, float) else "-" if value is None else str(value)


def write_sheets(sheets: Sequence[Sheet], out: Destination) -> None:
    """To the terminal's width, or to a fixed one in a file."""
    width = _FILE_WIDTH if out.is_file else shutil.get_terminal_size((_FILE_WIDTH, 0)).columns
    rule = box.SIMPLE_HEAD if out.encoding.lower().startswith("utf") else _ASCII_RULE
    rendered = io.StringIO()
    # A legacy Windows console would show the escape codes of styles as text.
    styled = out.is_terminal and not detect_legacy_windows()
    console = Console(
        file=rendered, force_terminal=styled, legacy_windows=False, width=10_000, height=100
    )
    for position, sheet in enumerate(sheets):
        if position:
            console.line()
        console.print(Text(_wrapped(sheet.title, width), style="bold"))
        for panel in _panels(sheet, width):
            console.line()
            console.print(_table(panel, rule))
        if sheet.notes:
            console.line()
        for note in sheet.notes:
            console.print(Text(_wrapped(note, width)))
    out.write_text("".join(f"{line.rstrip()}\n" for line in rendered.getvalue().splitlines()))


def _wrapped(text: str, width: int) -> str:
    indent = "    " if text.startswith(" ") else ""
    return textwrap.fill(
        printable(text),
        width,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _panels(sheet: Sheet, width: int) -> Iterator[list[TableColumn]]:
    panel = list(sheet.keys)
    for column in sheet.values:
        needed = sum(each.width + _GUTTER for each in panel) + column.width
        if needed > width and len(panel) > len(sheet.keys):
            yield panel
            panel = list(sheet.keys)
        panel.append(column)
    yield panel


def _table(columns: Sequence[TableColumn], rule: box.Box) -> Table:
    table = Table(box=rule, show_edge=False, pad_edge=False, padding=(0, 0, 0, _GUTTER - 1))
    for column in columns:
        heading = Text("\n".join(column.heading))
        table.add_column(heading, justify="right" if column.numeric else "left", no_wrap=True)
    for cells in zip(*(column.cells for column in columns), strict=True):
        table.add_row(*(Text(printable(cell)) for cell in cells))
    return table
