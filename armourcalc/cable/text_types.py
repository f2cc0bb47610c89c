"""The kinds of value that are text: names, dates, and how a series is written."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from armourcalc.cable.value_types import Rule

_LONGEST_NAME = 500


@dataclass(frozen=True, eq=False)
class Text(Rule):
    """Free text, such as a name."""

    def parse(self, raw: object) -> str:
        """A bare number is taken as its text."""
        if isinstance(raw, bool) or not isinstance(raw, str | int | float):
            raise ValueError("must be text in quotes.")
        if len(str(raw)) > _LONGEST_NAME:
            raise ValueError(f"too long. Keep it within {_LONGEST_NAME} characters.")
        return str(raw).strip()

    def json_schema(self) -> dict[str, Any]:
        """A string of limited length."""
        return {"type": "string", "maxLength": _LONGEST_NAME}


@dataclass(frozen=True, eq=False)
class Date(Text):
    """A date, as a text or as one of TOML's own."""

    def parse(self, raw: object) -> str:
        """A date without quotes is written as in 2026-01-31."""
        return super().parse(raw.isoformat() if isinstance(raw, date) else raw)


@dataclass(frozen=True, eq=False)
class TimeFormat(Text):
    """How a series writes its times: in `strptime`'s codes, or as Excel's or Unix numbers."""

    def parse(self, raw: object) -> str:
        """The pattern as typed, or one of the two words in lower case."""
        text = super().parse(raw)
        if text.lower() in ("excel", "unix"):
            return text.lower()
        if "%" not in text:
            raise ValueError('must be codes as in "%d/%m/%Y %H:%M", or "excel" or "unix".')
        return text


@dataclass(frozen=True, eq=False)
class DecimalMark(Text):
    """A point or a comma."""

    def parse(self, raw: object) -> str:
        """The mark, from itself or from its name."""
        text = super().parse(raw).lower()
        if (mark := {"point": ".", "dot": ".", "comma": ","}.get(text, text)) not in (".", ","):
            raise ValueError('must be "." or ",".')
        return mark


@dataclass(frozen=True, eq=False)
class NameList(Rule):
    """One name, or a list of names."""

    def parse(self, raw: object) -> tuple[str, ...]:
        """Read names from a text, from an array, or from an array's text in brackets."""
        if isinstance(raw, str) and raw.startswith("[") and raw.endswith("]"):
            raw = [name.strip().strip("\"'") for name in raw[1:-1].split(",")]
        names = tuple(map(Text("").parse, raw if isinstance(raw, list | tuple) else [raw]))
        if not names or not all(names):
            raise ValueError('empty. Give a name, or a list as in ["beach", "landfall"].')
        return names

    def json_schema(self) -> dict[str, Any]:
        """A string, or an array of strings."""
        return {"type": ["string", "array"], "items": {"type": "string"}, "minItems": 1}
