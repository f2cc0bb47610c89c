"""What is wrong with an input, in words that name the file, the key, the value and the mend."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

_MOST_FAULTS_SHOWN = 50
_LONGEST_VALUE = 60
# Control codes, line separators, marks that reorder text, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text from a user with nothing left in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def shown(value: object) -> str:
    """A value much as it is typed in a cable file."""
    match value:
        case bool():
            text = str(value).lower()
        case int() if value.bit_length() > 200:
            text = "(a huge number)"
        case float():
            text = f"{value:.12g}"
        case complex():
            text = f"{value.real:.12g}{value.imag:+.12g}j" if value.imag else shown(value.real)
        case str():
            text = f'"{value}"'
        case list() | tuple():
            text = f"[{', '.join(shown(item) for item in value[:_LONGEST_VALUE])}]"
        case dict():
            text = "{...}"
        case _:
            text = str(value)
    return shortened(text)


def shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_VALUE else text[: _LONGEST_VALUE - 3] + "..."


@dataclass(frozen=True)
class Fault:
    """One thing to mend, or to beware of."""

    source: str  # the file, or the option
    key: str  # the key or the line; empty if the fault is the whole source's
    message: str
    value: object = None

    def __str__(self) -> str:
        place = self.key if self.value is None else f"{self.key} = {shown(self.value)}"
        return printable(": ".join(part for part in (self.source, place, self.message) if part))


class CableError(ValueError):
    """Bad input. `faults` lists everything that was found wrong."""

    def __init__(self, faults: Iterable[Fault]) -> None:
        self.faults = tuple({str(fault): fault for fault in faults}.values())
        super().__init__(self.faults)

    def __str__(self) -> str:
        lines = [str(fault) for fault in self.faults[:_MOST_FAULTS_SHOWN]]
        if len(self.faults) > len(lines):
            lines.append(f"and {len(self.faults) - len(lines)} more faults")
        return "\n".join(lines)


class CableWarning(UserWarning):
    """A result was computed, but deserves doubt."""


def refusal(source: str, message: str, key: str = "") -> CableError:
    return CableError([Fault(source, key, message)])


def raise_any(faults: Iterable[Fault]) -> None:
    if found := list(faults):
        raise CableError(found)


def suggestion(word: str, known: Iterable[str], kind: str) -> str:
    """The mend for a name that is not known: the nearest one, or else all of them."""
    names = list(known)
    if near := nearest(word, names):
        return f"Did you mean {near}?"
    return f"The {kind} are {', '.join(names)}."


def nearest(word: str, known: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    return next(iter(get_close_matches(word[:_LONGEST_VALUE], list(known), n=1)), None)
