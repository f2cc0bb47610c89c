"""The kinds of value that a key can take. A rule parses, checks, and describes itself."""

import math
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from armourcalc.cable.typed_numbers import complex_number, one_of_three, phase_voltage, real_number
from armourcalc.codes import ACCEPTABLE, RETIRED
from armourcalc.problems import nearest
from armourcalc.text import shown

Value = int | float | complex | str | tuple[float, ...] | tuple[str, ...]

HIGHEST_PERMEABILITY = 1e5
_MOST_POINTS = 10_000
_TO_SI = {
    "km": 1e3,
    "MW": 1e6,
    "Mvar": 1e6,
    "hours": 3600.0,
    "days": 86400.0,
    "minutes": 60.0,
    "mm": 1e-3,
    "mm2": 1e-6,
    "ohm/km": 1e-3,
    "kV": 1e3,
    "%": 1e-2,
    "deg": math.pi / 180,
}


@dataclass(frozen=True, eq=False)
class Rule(ABC):
    """What one key's value may be. `about` is its line in the JSON Schema."""

    about: str

    @abstractmethod
    def parse(self, raw: object) -> Value:
        """The clean value, or a ValueError with the fix."""

    @abstractmethod
    def json_schema(self) -> dict[str, Any]:
        """The value as it is best written; `parse` accepts more."""


@dataclass(frozen=True, eq=False)
class Number(Rule):
    """A real number within a range, in the file's unit."""

    unit: str
    low: float
    high: float
    # Units that people use by mistake, each with the factor that converts it.
    mistaken: Mapping[str, float] = field(default_factory=dict)
    if_negative: str = ""
    or_zero: bool = False

    def parse(self, raw: object) -> float:
        """Read a number. The error for one out of range names the unit that it may be in."""
        number = real_number(raw)
        if self.low <= number <= self.high or (self.or_zero and number == 0):
            return number
        if number < 0 and self.if_negative:
            raise ValueError(self.if_negative)
        outside = f"outside the accepted range, {self.accepted}."
        for unit, factor in self.mistaken.items():
            if self.low <= number * factor <= self.high:
                raise ValueError(f"{outside} If that is in {unit}, write {number * factor:.9g}.")
        raise ValueError(f"{outside} Check the value and its unit.")

    @property
    def to_si(self) -> float:
        """The factor that takes the file's unit to the design's."""
        return _TO_SI.get(self.unit, 1.0)

    @property
    def accepted(self) -> str:
        """The range in words."""
        span = f"{self.low:g} to {self.high:g} {self.unit}".rstrip()
        return f"0, or {span}" if self.or_zero else span

    def json_schema(self) -> dict[str, Any]:
        """A number within the range."""
        within = {"minimum": self.low, "maximum": self.high}
        return {"type": "number", **({"anyOf": [{"const": 0}, within]} if self.or_zero else within)}


@dataclass(frozen=True, eq=False)
class Count(Number):
    """A whole number within a range."""

    def parse(self, raw: object) -> int:
        """Takes 3.0 as well as 3."""
        number = super().parse(raw)
        if not number.is_integer():
            raise ValueError(f"not a whole number. Write {int(number)} or {int(number) + 1}.")
        return int(number)

    def json_schema(self) -> dict[str, Any]:
        """An integer within the range."""
        return {**super().json_schema(), "type": "integer"}


@dataclass(frozen=True, eq=False)
class Voltage(Number):
    """The voltage between phases, alone or as a sheet's U0/U (Um)."""

    def parse(self, raw: object) -> float:
        """Read the voltage between phases, which is 66 in "38/66 (72.5)"."""
        return super().parse(phase_voltage(raw))

    def json_schema(self) -> dict[str, Any]:
        """A number, or text with a slash."""
        return {"anyOf": [super().json_schema(), {"type": "string", "pattern": "[0-9] ?/ ?[0-9]"}]}


@dataclass(frozen=True, eq=False)
class AreaOfOne(Number):
    """One conductor's area, alone or as a sheet's 3 x 500."""

    def parse(self, raw: object) -> float:
        """Read the area of one conductor, which is 500 in "3x500"."""
        return super().parse(one_of_three(raw))

    def json_schema(self) -> dict[str, Any]:
        """A number, or a text with a multiplication sign."""
        return {
            "anyOf": [super().json_schema(), {"type": "string", "pattern": "^ *3 ?[xX\u00d7*]"}]
        }


@dataclass(frozen=True, eq=False)
class PowerFactor(Number):
    """cos φ with its sign, or its size and then over-excited or under-excited."""

    def parse(self, raw: object) -> float:
        """Read the signed factor, which is -0.95 in "0.95 under-excited"."""
        text = raw.lower() if isinstance(raw, str) else ""
        if match := re.fullmatch(r"\s*([\d.,]+)\s*(over|under)[\s_-]?excited\s*", text):
            return super().parse(match[1]) * (1 if match[2] == "over" else -1)
        if re.search("lead|lag|ind|cap|excited", text):
            raise ValueError(
                "leading and lagging mean opposite things for a generator and for a load. Write "
                '0.95 or "0.95 over-excited" if the farm sends reactive power, and -0.95 or '
                '"0.95 under-excited" if it absorbs it.'
            )
        return super().parse(raw)

    def json_schema(self) -> dict[str, Any]:
        """A number, or a text that names the excitation."""
        return {"anyOf": [super().json_schema(), {"type": "string", "pattern": "[Ee]xcited"}]}


@dataclass(frozen=True, eq=False)
class Numbers(Rule):
    """A list of numbers, each within one range."""

    each: Number
    fewest: int = 2
    most: int = _MOST_POINTS

    def parse(self, raw: object) -> tuple[float, ...]:
        """Read numbers from an array, or from its text in brackets."""
        if isinstance(raw, str) and raw.startswith("[") and raw.endswith("]"):
            raw = raw[1:-1].split(",")
        raw = raw.tolist() if hasattr(raw, "tolist") else raw  # a NumPy array
        if not isinstance(raw, list | tuple) or not self.fewest <= len(raw) <= self.most:
            raise ValueError(
                f"give an array of {self.fewest} to {self.most} numbers, as in [0.1, 0.5]."
            )
        numbers = []
        for position, item in enumerate(raw, 1):
            try:
                numbers.append(self.each.parse(item))
            except ValueError as error:
                raise ValueError(f"point {position}: {error}") from None
        return tuple(numbers)

    def json_schema(self) -> dict[str, Any]:
        """An array of such numbers."""
        return {"type": "array", "minItems": self.fewest, "items": self.each.json_schema()}


@dataclass(frozen=True, eq=False)
class Keyword(Rule):
    """One of a few words, or a synonym of one."""

    words: tuple[str, ...]
    synonyms: Mapping[str, str] = field(default_factory=dict)

    def parse(self, raw: object) -> str:
        """The word that is meant, whatever its case, spaces, hyphens and ending."""
        text = unicodedata.normalize("NFKC", raw) if isinstance(raw, str) else ""
        word = _hyphenated(text)
        meanings = {known: known for known in self.words} | dict(self.synonyms)
        for plain in (_hyphenated, _stem):
            for known, meant in meanings.items():
                if plain(known) == plain(word):
                    return meant
        choices = " or ".join(f'"{known}"' for known in self.words)
        if re.search("[\u2018-\u201f]", word):
            raise ValueError(f"curly quotes. Write {choices} with straight ones.")
        near = nearest(word, self.words)
        raise ValueError(f"must be {choices}." + (f' Did you mean "{near}"?' if near else ""))

    def json_schema(self) -> dict[str, Any]:
        """The words and synonyms, in their usual spellings."""
        words = [*self.words, *self.synonyms]
        spellings = (form for w in words for form in (w, w.upper(), w.replace("-", " ")))
        return {"type": "string", "enum": list(dict.fromkeys([*words, *spellings]))}


def _hyphenated(text: str) -> str:
    return re.sub(r"[\s_\u2010-\u2014]+", "-", text.strip().lower())


def _stem(text: str) -> str:
    """The letters alone, without an ending or a last word that adds nothing."""
    letters = _hyphenated(text).replace("-", "")
    letters = re.sub("(?<=.)(compound|layer|wires?|lay|laid|bonded|bonding|filled)$", "", letters)
    return re.sub("(?<=...)(ed|ing|ive|or|s)$", "", letters)


@dataclass(frozen=True, eq=False)
class WarningCodes(Rule):
    """The list under `accept`."""

    def parse(self, raw: object) -> tuple[str, ...]:
        """Read warning codes from an array, or from a text with commas between them."""
        if isinstance(raw, str):
            raw = re.findall(r"[^\[\],\"']*\w[^\[\],\"']*", raw)
        if not isinstance(raw, list | tuple) or not all(isinstance(code, str) for code in raw):
            raise ValueError('must be a list of warning codes, as in ["no-sheath"].')
        codes = tuple(_hyphenated(code).strip("[]") for code in raw)
        for code in codes:
            if code not in (*ACCEPTABLE, *RETIRED):
                guess = f' Did you mean "{near}"?' if (near := nearest(code, ACCEPTABLE)) else ""
                fix = "Copy it from the brackets at the end of the warning."
                raise ValueError(f"no warning has the code {shown(code)}.{guess} {fix}")
        return codes

    def json_schema(self) -> dict[str, Any]:
        """An array of the codes that exist."""
        return {"type": "array", "items": {"enum": [str(code) for code in ACCEPTABLE]}}


@dataclass(frozen=True, eq=False)
class Permeability(Rule):
    """A complex relative permeability, whose loss is a negative imaginary part."""

    def parse(self, raw: object) -> complex:
        """Refuses a steel that would give out power."""
        mu = complex_number(raw)
        if mu.imag > 0:
            raise ValueError(
                "a positive imaginary part would make the steel give out power. "
                f'Loss is negative here: write "{mu.real:.9g}-{mu.imag:.9g}j".'
            )
        if not (1 <= mu.real <= HIGHEST_PERMEABILITY and -mu.imag <= HIGHEST_PERMEABILITY):
            raise ValueError(
                f"outside the accepted range: a real part of 1 to {HIGHEST_PERMEABILITY:g}, and a "
                "loss part up to the same. Give the relative permeability, not H/m."
            )
        return mu

    def json_schema(self) -> dict[str, Any]:
        """A plain number, or a complex one as text."""
        plain = {"type": "number", "minimum": 1, "maximum": HIGHEST_PERMEABILITY}
        return {"anyOf": [plain, {"type": "string", "pattern": "[0-9]"}]}
