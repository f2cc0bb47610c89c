"""Numbers, keys and columns as a person reads them."""

import re
from collections.abc import Mapping, Sequence

import numpy as np

from armourcalc.cable.keys import kind_of
from armourcalc.cable.schema import TABLES
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.study import ENDLESS, Column, Group
from armourcalc.columns import column
from armourcalc.numerics.arrays import rounded_down
from armourcalc.text import as_text

NO_BREAK = "\N{NO-BREAK SPACE}"
_USUAL_DIGITS, _COST_DIGITS = 3, 4
_DIGITS = {"ohm/km": 4, "mH/km": 4, "kV": 4}  # what the models are good to
_DECIMALS = {"deg C": 1}
_UNIT_ENDING = re.compile(
    r"_(mm2?|m|km|c|a|kv|hz|mw|deg|percent|minutes|ohm_m|ohm_per_km|k_m_per_w|[sw]_per_m2?|m2_per_s|s|kg_per_m)$"
)
_TABLES_LEFT_OUT = ("operation", "thermal", "cost")
_SPELLINGS = {"dc": "DC", "ac": "AC", "t1": "T1", "t2": "T2", "t3": "T3", "t4": "T4"}
_PHRASES = {
    "max conductor": "conductor limit",
    "ambient": "ambient temperature",
    "short circuit": "short circuit's duration",
    "short circuit conductor": "conductor's short-circuit limit",
    "short circuit sheath": "sheath's short-circuit limit",
    "cable per": "cable's price per metre",
    "voltage pu": "operating voltage per unit",
    "capacitance uf per": "capacitance",
    "charging current a per": "charging current",
    "t2 method": "method for T2",
    "energy per mwh": "price of energy per MWh",
    "discount": "discount rate",
}


def figure(value: object, unit: str = "", more_digits: int = 0) -> str:
    """A result with the digits that it deserves in its unit, and a dash for none."""
    if not isinstance(value, float):
        return "-" if value is None else str(value)
    if unit in _DECIMALS:
        return f"{value:.{_DECIMALS[unit]}f}"
    digits = _DIGITS.get(unit, _USUAL_DIGITS) + more_digits
    scientific = f"{value:.{digits - 1}e}"
    exponent = int(scientific.partition("e")[2])
    if not value or not -5 < exponent < 9:
        return scientific if value else "0"
    return f"{float(scientific) if exponent > 3 else value:.{max(digits - 1 - exponent, 0)}f}"


def column_figure(about: Column | None, value: object, more_digits: int = 0) -> str:
    """A column's value as `figure` writes it. A rating is rounded down, so that it is safe."""
    if about and about.lacks_if_endless and isinstance(value, float) and value >= ENDLESS:
        return "over 8760"
    if about and about.group is Group.COST and isinstance(value, float):
        return f"{float(f'{value:.{_COST_DIGITS + more_digits}g}'):,.0f}"
    if about and about.is_rating and isinstance(value, float):
        digits = max(_USUAL_DIGITS + more_digits, min(len(f"{value // 1:.0f}"), 4))
        value = rounded_down(np.full(1, value), digits if value < 1e4 else _USUAL_DIGITS).item()
    return figure(value, about.unit if about else "", more_digits)


def result_amount(name: str, value: object) -> str:
    """A column's value with its unit, for a sentence."""
    return f"{column_figure(column(name), value)} {label_of(name)[1]}".strip()


def unbroken(text: str) -> str:
    """The text with spaces at which no line of a note may end."""
    return text.replace(" ", NO_BREAK)


def counted(count: int, noun: str) -> str:
    """A number with its noun, in the singular or the plural."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[str], most: int = 4) -> str:
    """Names for a sentence. Of a long list, only the first few are given."""
    *first, last = (
        names if len(names) <= most else [*names[: most - 1], f"{len(names) - most + 1} more"]
    )
    return f"{', '.join(first)} and {last}" if first else last


def amount(value: float, unit: str) -> str:
    """A result and its unit, for a sentence."""
    return f"{figure(value, unit)} {unit}".strip()


def input_figure(value: object) -> str:
    """An input that we chose or derived, to four digits and with no zeros added."""
    if isinstance(value, str) and value.endswith("j"):  # a permeability, as a record has it
        value = complex(value)
    return as_text(value, 4 if not isinstance(value, float) or abs(value) < 1e4 else 6)


def key_words(key: str, sections: Mapping[str, str] | None = None) -> tuple[str, str]:
    """A dotted key in words, and its unit. `sections` names a route's sections by their tables."""
    table, _, name = key.rpartition(".")
    declared = TABLES[kind_of(table)].keys.get(name)
    words = " ".join(_SPELLINGS.get(word, word) for word in _UNIT_ENDING.sub("", name).split("_"))
    owner = re.sub(r"(armour|insulation|jacket|serving)\.(\d+)", r"\1 layer \2", table)
    owner = re.sub("[._]", " ", owner.replace("installation.", "section "))
    owner = "" if table in _TABLES_LEFT_OUT else (sections or {}).get(table, owner)
    unit = "mm" if name.endswith("_mm") else ""  # a size may be assumed that no key states
    if declared and isinstance(declared.rule, Number):
        unit = declared.rule.unit
    return f"{owner} {_PHRASES.get(words, words)}".strip(), unit


def label_of(name: str, sections: Mapping[str, str] | None = None) -> tuple[str, str]:
    """A result or a key as a heading, and its unit. `sections` is as for `key_words`."""
    if "." not in name and (about := column(name)):
        label, _, number = about.label.partition(" in section ")
        section = (sections or {}).get(f"installation.{number}")
        return f"{label} in {section}" if section else about.label, about.unit
    words, unit = key_words(name, sections)
    return words[0].upper() + words[1:], unit
