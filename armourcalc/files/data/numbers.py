"""A column of numbers, read with one decimal mark that the file as a whole has to settle."""

import math
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

NO_VALUE = {"", "-", "--", "nan", "n/e", "n/a", "#n/a", "na", "n.a.", "n.a", "null", "none"}
LARGEST = 1e15
_OTHER_MARK = {".": ",", ",": "."}
_NUMBER = re.compile(r"[-+\u2212]?(?:\d[\d., '\u2019]*|[.,]\d+)(?:[eE][-+]?\d+)? ?%?")
_START, _END = r"(?m)^ *[-+\u2212]?", r" *%? *$"
# A number such as 1,150, whose one mark could as well separate thousands.
_AMBIGUOUS = {mark: re.compile(rf"{_START}[1-9]\d{{0,2}}[{mark}]\d{{3}}{_END}") for mark in ".,"}
_CERTAIN = {
    mark: re.compile(
        rf"{_START}(?:(?![1-9]\d{{0,2}}[{mark}]\d{{3}}{_END})(?:\d[\d{other} '\u2019]*)?[{mark}]\d+"
        rf"(?:[eE][-+]?\d+)?|[1-9]\d{{0,2}}(?:[{other}]\d{{3}}){{2,}}){_END}"
    )
    for mark, other in _OTHER_MARK.items()
}
_THOUSANDS = re.compile(r"([-+]?[1-9]\d{0,2}([., '_])\d{3}(?:\2\d{3})*)((?!\2)[.,]\d+)?")
_HUNDREDS = re.compile(rf"{_START}[1-9]\d\d{_END}")
_MINUS_AND_APOSTROPHE = str.maketrans("\u2212\u2013\u2019", "--'")


class MarkFound(NamedTuple):
    """The decimal mark of a column, and how sure that is."""

    mark: str
    # If the file does not settle it: the index and the text of the first number that depends on it.
    ambiguous: tuple[int, str] | None = None
    is_usual: bool = True  # whether files like this one have that mark, so that it is a fair guess

    @property
    def readings(self) -> str:
        """The two ways to read the ambiguous number, each written so that it is plain."""
        cell = self.ambiguous[1] if self.ambiguous else ""
        return f"{re.sub('[.,]', '', cell)} or {cell.replace(',', '.').rstrip('% ')}0"


def is_number(cell: str) -> bool:
    """Whether a cell looks like a number, with either decimal mark."""
    return bool(_NUMBER.fullmatch(cell)) and not math.isnan(number_of(cell, "."))


def decimal_mark(
    column: str, delimiter: str, other_columns: Callable[[], Iterable[str]]
) -> MarkFound:
    """Infer the mark of a column, which has a line for each cell.

    The column's own numbers are asked first, and then those of the other columns. Without any
    evidence the mark is the one that goes with the delimiter, and the result says so.
    """
    present = [mark for mark in ".," if mark in column]
    shown = _marks_shown([column])
    if len(shown) == 1 and present == [*shown]:
        return MarkFound(present[0])
    matches = filter(None, (_AMBIGUOUS[mark].search(column) for mark in present))
    if (first := min(matches, key=re.Match.start, default=None)) is None:
        return MarkFound(min(shown, default="."))
    usual = "," if delimiter == ";" else "."
    ambiguous = (column.count("\n", 0, first.start()), first[0].strip())
    if len(shown) == 1:
        return MarkFound(shown.pop())
    if not shown and len(elsewhere := _marks_shown(other_columns())) == 1:
        (mark,) = elsewhere
        # Another column may hold labels such as 1.2, so it cannot overrule this column's numbers.
        if present == [mark] and _suggests_thousands(column, mark):
            return MarkFound(mark, ambiguous, is_usual=False)
        is_sure = mark == usual and delimiter in ",;"
        return MarkFound(
            mark, None if is_sure or (present != [mark] and _HUNDREDS.search(column)) else ambiguous
        )
    # Beside 345, a 1.150 is far more likely to be 1150 than 1.15.
    is_usual = not shown and present == [usual] and not _HUNDREDS.search(column)
    return MarkFound(
        usual, None if is_usual and _is_plain_csv(delimiter, other_columns) else ambiguous, is_usual
    )


def _suggests_thousands(column: str, mark: str) -> bool:
    """Whether numbers such as 1.100 stand beside 460, which no writer of decimals would give."""
    whole = [number_of(cell, mark) for cell in _HUNDREDS.findall(column)]
    marked = [cell.strip("% ") for cell in _AMBIGUOUS[mark].findall(column)]
    if not whole:
        return False
    largest = max(abs(number_of(cell, mark)) for cell in marked)
    return any(cell.endswith("0") for cell in marked) or largest < max(map(abs, whole)) / 10


def first_with_thousands(column: str, mark: str, either: bool = False) -> MarkFound:
    """Mark the first number, such as 1,150 beside decimal points, that needs them to be read.

    With `either`, 1.150 beside decimal points is marked too.
    """
    small = re.search(rf"{_START}[1-9][.,]\d{{3}}{_END}", column) if either else None
    if match := _AMBIGUOUS[_OTHER_MARK[mark]].search(column) or small:
        return MarkFound(mark, (column.count("\n", 0, match.start()), match[0].strip()), False)
    return MarkFound(mark)


def numbers_in(column: str, mark: str, is_stated: bool = False) -> Array:
    """The numbers of a column that has a line for each cell. Any other cell gives NaN.

    If the mark `is_stated` by the user, a number that contradicts it gives NaN too.
    """
    if _OTHER_MARK[mark] not in column and "_" not in column:
        with suppress(ValueError):
            numbers = np.array(list(map(float, column.replace(",", ".").split("\n"))))
            return np.where(np.abs(numbers) < LARGEST, numbers, np.nan)
    cells = column.split("\n")
    known = {cell: number_of(cell, mark, is_stated) for cell in set(cells)}
    return np.array([known[cell] for cell in cells])


def number_of(cell: str, mark: str, is_stated: bool = False) -> float:
    """One cell as a number, or NaN. A percent sign after it is left out."""
    text = cell.translate(_MINUS_AND_APOSTROPHE).strip().removesuffix("%").rstrip()
    grouped = _THOUSANDS.fullmatch(text)
    if grouped and (grouped[2] != mark or grouped[3] or text.count(mark) > 1):
        text = grouped[1].replace(grouped[2], "") + (grouped[3] or "")
        if is_stated and grouped[2] == mark:
            return math.nan
    if (is_stated and _OTHER_MARK[mark] in text) or "_" in text:
        return math.nan
    with suppress(ValueError):
        if abs(number := float(text.replace(",", "."))) < LARGEST:
            return number
    return math.nan


def _marks_shown(columns: Iterable[str]) -> set[str]:
    """The marks that some number proves to be decimal marks."""
    return {
        mark
        for column in columns
        for mark, other in _OTHER_MARK.items()
        if (mark in column or re.search(rf"[{other}]\d{{3}}[{other}]", column))
        and _CERTAIN[mark].search(column)
    }


def _is_plain_csv(delimiter: str, other_columns: Callable[[], Iterable[str]]) -> bool:
    """Whether commas separate the cells, as they do only where the decimal mark is a point."""
    return delimiter == "," and any(True for _ in other_columns())
