"""Values as text: for messages, and with the digits of all output."""

import re

OUTPUT_DIGITS = 9
LONGEST_VALUE = 60

_TYPED_DIGITS = 12


# Control codes, line separators, marks that reorder text, and what XML or UTF-8 cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Text from a user with nothing left in it that a terminal would obey."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def as_text(value: object, digits: int = OUTPUT_DIGITS) -> str:
    """A number, a word or a list of them, bare and whole, to this many significant digits."""
    match value:
        case complex() if value.imag:
            return f"{value.real:.{digits}g}{value.imag:+.{digits}g}j"
        case float() | complex():
            return f"{value.real:.{digits}g}"
        case list() | tuple():
            return f"[{', '.join(as_text(item, digits) for item in value)}]"
        case _:
            return str(value)


def shown(value: object) -> str:
    """A value much as it is typed in a cable file, cut short if it is long."""
    match value:
        case bool():
            text = str(value).lower()
        case int() if value.bit_length() > 200:
            text = "(a huge number)"
        case str():
            text = f'"{value}"'
        case list() | tuple():
            text = f"[{', '.join(shown(item) for item in value[:LONGEST_VALUE])}]"
        case dict():
            text = "{...}"
        case _:
            text = as_text(value, _TYPED_DIGITS)
    return shortened(text)


def shortened(text: str) -> str:
    """Shorten a text to suit a message, with dots where it is cut."""
    return text if len(text) <= LONGEST_VALUE else text[: LONGEST_VALUE - 3] + "..."


def rounded(value: float) -> float:
    """Round to the 9 significant digits of all output."""
    return float(as_text(float(value)))
