"""Tables for people. One that is too wide goes on in further panels: no number is ever cut."""

import io
import re
import shutil
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from rich import box
from rich.console import Console, detect_legacy_windows
from rich.table import Table
from rich.text import Text

from armourcalc.output.destination import Destination
from armourcalc.output.words import NO_BREAK, label_of
from armourcalc.text import printable

_GUTTER = 2
_FILE_WIDTH = 100
_HEADING_WIDTH = 11
_NUMBER = re.compile(r"[-+]?\d*((?:\.\d+)?(?:e[-+]\d+)?)")  # or a dash, for none
_ASCII_RULE = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


class TableColumn(NamedTuple):
    """One column of a table. Numbers stand to the right, and words to the left."""

    heading: Sequence[str]  # its lines
    cells: Sequence[str]
    numeric: bool = True

    @property
    def width(self) -> int:
        """The column's width in characters."""
        return max(map(len, [*self.heading, *self.cells]))

    def aligned(self) -> "TableColumn":
        """The column with its numbers' decimal points under each other."""
        if not self.numeric:
            return self
        tails = [len(match[1]) if (match := _NUMBER.fullmatch(c)) else None for c in self.cells]
        longest = max(filter(None, tails), default=0)
        padding = (0 if tail is None else longest - tail for tail in tails)
        return self._replace(cells=[c + " " * n for c, n in zip(self.cells, padding, strict=True)])


class Sheet(NamedTuple):
    """One table with its title and the notes under it."""

    title: str
    keys: Sequence[TableColumn]  # repeated in every panel
    values: Sequence[TableColumn]
    notes: Sequence[str] = ()
    answer: Sequence[str] = ()  # sentences that stand over the table

    @property
    def width(self) -> int:
        """The characters that the table takes in one panel."""
        return (
            sum(column.aligned().width + _GUTTER for column in (*self.keys, *self.values)) - _GUTTER
        )


def heading_of(name: str, sections: Mapping[str, str] | None = None) -> list[str]:
    """A result or a key in narrow lines, with its unit on the last."""
    label, unit = label_of(name, sections)
    return [*narrow_heading(label), *filter(None, [unit])]


def narrow_heading(label: str, width: int = _HEADING_WIDTH) -> list[str]:
    """A label in lines that are narrow enough to stand over a column."""
    return textwrap.wrap(label, width, break_long_words=False)


def width_of(out: Destination) -> int:
    """The terminal's width in characters, or a fixed one for a file."""
    return _FILE_WIDTH if out.is_file else shutil.get_terminal_size((_FILE_WIDTH, 0)).columns


def write_sheets(sheets: Sequence[Sheet], out: Destination) -> None:
    """Write tables at the terminal's width, or at a fixed width in a file."""
    width = width_of(out)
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
        console.print(Text(_wrapped(sheet.title, width)))
        if sheet.answer:
            console.line()
        for sentence in sheet.answer:
            console.print(Text(_wrapped(sentence, width), style="bold"))
        for panel in _panels(sheet, width) if sheet.keys else ():
            console.line()
            console.print(_table(panel, rule))
        if sheet.notes:
            console.line()
        for note in sheet.notes:
            console.print(Text(_wrapped(note, width)))
    lines = rendered.getvalue().replace(NO_BREAK, " ").splitlines()
    out.write_text("".join(f"{line.rstrip()}\n" for line in lines))


def _wrapped(text: str, width: int) -> str:
    indent = " " * (2 + len(text) - len(text.lstrip()))
    return textwrap.fill(
        printable(text),
        width,
        subsequent_indent=indent,
        break_long_words=False,
        break_on_hyphens=False,
    )


def _panels(sheet: Sheet, width: int) -> Iterator[list[TableColumn]]:
    panel = list(keys := [column.aligned() for column in sheet.keys])
    for column in map(TableColumn.aligned, sheet.values):
        needed = sum(each.width + _GUTTER for each in panel) + column.width
        if needed > width and len(panel) > len(sheet.keys):
            yield panel
            panel = list(keys)
        panel.append(column)
    yield panel


def _table(columns: Sequence[TableColumn], rule: box.Box) -> Table:
    """A rich table. We pad its numbers, as rich would strip the spaces that align their points."""

    def padded(column: TableColumn, texts: Sequence[str]) -> list[str]:
        width = column.width if column.numeric else 0
        return [printable(text).rjust(width) for text in texts]

    table = Table(box=rule, show_edge=False, pad_edge=False, padding=(0, 0, 0, _GUTTER - 1))
    for column in columns:
        table.add_column(Text("\n".join(padded(column, column.heading))), no_wrap=True)
    for cells in zip(*(padded(column, column.cells) for column in columns), strict=True):
        table.add_row(*map(Text, cells))
    return table
