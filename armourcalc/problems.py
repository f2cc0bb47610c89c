"""What is wrong with an input, in words that name the file, the key, the value and the fix."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from armourcalc.codes import Code, Severity
from armourcalc.text import LONGEST_VALUE, printable, shown

_MOST_ERRORS_SHOWN = 50


@dataclass(frozen=True)
class Problem:
    """An error, a doubt or a warning.

    In a batch, `where` marks the designs that have it, and the message is a template for
    `str.format` that `figures` fill in for any one of them.
    """

    source: str  # the file, or the option
    key: str  # the key or the line; empty if the problem is the whole source's
    message: str
    value: object = None
    code: Code = Code.BAD_INPUT
    where: Any = field(default=None, compare=False, repr=False)
    figures: Mapping[str, Any] = field(default_factory=dict, compare=False, repr=False)
    is_mild: bool = False  # whether a doubt's code stands for only a warning here

    @property
    def severity(self) -> Severity:
        """Whether this is an error, a doubt or a warning."""
        return Severity.WARNING if self.is_mild else self.code.severity

    def of_design(self, index: tuple[int, ...] = (0,)) -> "Problem":
        """The problem as one design of its batch has it."""
        figures = {name: _element(array, index) for name, array in self.figures.items()}
        message = self.message.format(**figures) if figures else self.message
        return replace(self, message=message, where=None, figures={})

    def first(self) -> "Problem":
        """The problem as the first design that has it does, in a batch of one dimension."""
        return self.of_design((int(self.where.argmax()),))

    def __str__(self) -> str:
        place = self.key if self.value is None else f"{self.key} = {shown(self.value)}"
        message = (
            self.message if self.severity is Severity.ERROR else f"{self.message} [{self.code}]"
        )
        return printable(": ".join(part for part in (self.source, place, message) if part))


def _element(array: Any, index: tuple[int, ...]) -> Any:
    """One design's element of an array that broadcasts to the batch."""
    places = zip(index[len(index) - array.ndim :], array.shape, strict=True)
    return array[tuple(place if size > 1 else 0 for place, size in places)]


class CableError(ValueError):
    """Bad input. `faults` lists every fault, each with `source`, `key`, `value`, `message`, `code`.

    >>> try:
    ...     armourcalc.load("cables/paper-2.4m.toml", {"armour.wire_count": 500})
    ... except armourcalc.CableError as error:
    ...     print(error.faults[0].key, error.faults[0].code)
    armour.wire_count does-not-fit
    """

    def __init__(self, faults: Iterable[Problem]) -> None:
        self.faults = tuple({str(fault): fault for fault in faults}.values())
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_MOST_ERRORS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"and {len(self.faults) - len(lines)} more errors")
        return "\n".join(lines)


class CableWarning(UserWarning):
    """A result was computed, but deserves doubt. The text ends with the warning's code.

    >>> import warnings
    >>> cable = armourcalc.load("cables/paper-2.4m.toml", {"armour.wire_count": 10})
    >>> with warnings.catch_warnings(record=True, action="always") as caught:
    ...     results = armourcalc.loss(cable)
    >>> str(caught[0].message).split()[-1]
    '[few-wires]'
    """


def input_error(
    source: str, message: str, key: str = "", code: Code = Code.BAD_INPUT
) -> CableError:
    """An error of one fault, ready to raise."""
    return CableError([Problem(source, key, message, code=code)])


def raise_any(errors: Iterable[Problem]) -> None:
    """Raise all these errors as one CableError, if there are any."""
    if problems := list(errors):
        raise CableError(problems)


def errors_in(problems: Iterable[Problem]) -> list[Problem]:
    """The problems that leave no result."""
    return [problem for problem in problems if problem.severity is Severity.ERROR]


def warnings_in(problems: Iterable[Problem]) -> list[Problem]:
    """The problems that leave a result, if only once they are accepted."""
    return [problem for problem in problems if problem.severity is not Severity.ERROR]


def doubts_in(problems: Iterable[Problem]) -> list[Problem]:
    """The doubts among these problems, each with the line that accepts it."""
    doubts = [problem for problem in problems if problem.severity is Severity.DOUBT]
    line = "accept = " + json.dumps(list(dict.fromkeys(doubt.code for doubt in doubts)))
    way_out = f" If the input is right as it is, write {line} at the top of the file."
    return [replace(doubt, message=doubt.message + way_out) for doubt in doubts]


def mild(problems: Iterable[Problem]) -> list[Problem]:
    """These problems with each doubt as only a warning."""
    return [replace(p, is_mild=True) if p.severity is Severity.DOUBT else p for p in problems]


def each_once(groups: Iterable[Iterable[Problem]]) -> list[Problem]:
    """The problems of some studies or cases, less the warnings that an earlier one has given.

    Those of a batch all stay, as they may mark other designs.
    """
    problems: list[Problem] = []
    for group in groups:
        seen = {_kind_of(problem) for problem in problems}
        for problem in group:
            if problem.where is not None or (
                _kind_of(problem) not in seen and problem not in problems
            ):
                problems.append(problem)
    return problems


def _kind_of(problem: Problem) -> tuple[str, ...]:
    if problem.severity is Severity.ERROR:
        return (str(problem),)
    return problem.code, problem.severity, problem.key, shown(problem.value)


def suggestion(word: str, known: Iterable[str], kind: str) -> str:
    """The fix for a name that is not known: the nearest one, or else all of them."""
    names = list(known)
    if near := nearest(word, names):
        return f"Did you mean {near}?"
    return f"The {kind} are {', '.join(names)}."


def nearest(word: str, known: Iterable[str]) -> str | None:
    """The known name that is spelt most like this word, if any is close."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(word[:LONGEST_VALUE], list(known), n=1)), None)
