"""How a table declares its keys. Reading, --set, --vary and the JSON Schema follow from that."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property

from armourcalc.cable.value_types import Number, Rule
from armourcalc.front_end import option

UNKNOWN = "unknown"
VARIANT_NAME = "variant"


@dataclass(frozen=True, eq=False)
class Key:
    """One key of a table, with the rule that its value must meet."""

    name: str
    rule: Rule
    required: bool = False
    may_be_unknown: bool = False


@dataclass(frozen=True, eq=False)
class Choice:
    """Keys, or inner tables, that state one thing in different ways."""

    options: tuple["Key | Table", ...]
    required: bool = True
    exclusive: bool = False  # if not, several may be given, and the table's reader compares them
    displaces: bool = True  # whether one from a later change removes the others

    @property
    def names(self) -> list[str]:
        """The options' names, with the one that messages offer first at the front."""
        return [option.name for option in self.options]


@dataclass(frozen=True, eq=False)
class Table:
    """A kind of table, with everything that may stand in it."""

    name: str
    about: str
    entries: tuple[Key | Choice, ...]
    most: int = 1  # how often it may be repeated
    required: bool = False
    # For a word that decides which other keys belong: by that key and its value, those that do.
    by_kind: Mapping[str, Mapping[str, tuple[str, ...]]] = field(default_factory=dict)
    # Keys that mean nothing once a later change has set another: by that other key.
    voids: tuple[tuple[str, str], ...] = ()

    @cached_property
    def choices(self) -> list[Choice]:
        """The table's sets of alternative keys."""
        return [entry for entry in self.entries if isinstance(entry, Choice)]

    @cached_property
    def _members(self) -> list["Key | Table"]:
        groups = (e.options if isinstance(e, Choice) else (e,) for e in self.entries)
        return [member for group in groups for member in group]

    @cached_property
    def keys(self) -> dict[str, Key]:
        """The table's keys by name, including those among alternatives."""
        return {member.name: member for member in self._members if isinstance(member, Key)}

    @cached_property
    def inner(self) -> dict[str, "Table"]:
        """The tables that may stand inside it, by name."""
        return {member.name: member for member in self._members if isinstance(member, Table)}

    def among(self, tables: Iterable[str]) -> list[str]:
        """Those of these tables that are of this kind, with a number or without, in order."""
        numbers = (table.removeprefix(self.name) for table in tables if table.startswith(self.name))
        endings = {number for number in numbers if not number or number[1:].isdecimal()}
        return [self.name + ending for ending in sorted(endings, key=lambda e: (len(e), e))]

    def displaced_by(self, name: str) -> list[str]:
        """The earlier keys that give way when a change sets this one."""
        rivals = (c.names for c in self.choices if c.displaces and name in c.names)
        voided = [key for setter, key in self.voids if setter == name]
        return [other for names in rivals for other in names if other != name] + voided

    def foreign_to(self, name: str, words: list[str]) -> set[str]:
        """The keys that belong only to other values of this key than these words."""
        by_word = self.by_kind[name]
        every = {key for keys in by_word.values() for key in keys}
        return every.difference(*(by_word[word] for word in words))


def millimetres(name: str, about: str, low: float, high: float, required: bool = False) -> Key:
    """A size in mm, which knows one typed in metres by mistake."""
    return Key(name, Number(about, "mm", low, high, {"metres": 1e3}), required)


def celsius(name: str, about: str) -> Key:
    """A temperature from -60 to 200 °C."""
    return Key(name, Number(about, "deg C", -60, 200))


def thermal_resistivity(name: str, about: str) -> Key:
    """A material's property, in K m/W."""
    return Key(name, Number(about, "K m/W", 0.05, 50, {"K cm/W": 1e-2}))


def thermal_resistance(name: str, about: str) -> Key:
    """A whole layer's resistance to heat, in K m/W for a metre of cable."""
    return Key(name, Number(about, "K m/W", 0, 20, {"K cm/W": 1e-2}))


def if_unknown(key: Key | Table) -> str:
    """The sentence that offers "unknown" for a missing key, if the key may be so."""
    if not (isinstance(key, Key) and key.may_be_unknown):
        return ""
    line = f'{key.name} = "{UNKNOWN}"'
    return f" If you do not know it, write {line}, and use {option('worst_case', True)}."


def kind_of(table: str) -> str:
    """A table's name without its number, and without the variant that it may stand in."""
    parts = [part for part in table.split(".") if not part.isdecimal()]
    return ".".join(parts[1:] if parts[1:] and parts[0] == VARIANT_NAME else parts)


def is_within(key: str, names: Iterable[str]) -> bool:
    """Whether a key is one of these keys, or stands in one of these tables."""
    return any(f"{key}.".startswith(f"{name}.") for name in names)


def numbered(kind: str, count: int) -> tuple[str, ...]:
    """The names of a kind's tables: plain for one, and counted from 1 for several."""
    return (kind,) if count == 1 else tuple(f"{kind}.{n}" for n in range(1, count + 1))


def limited_column(key: str) -> str:
    """The column that a key of [limits] bounds. The key may lack the table's name."""
    return key.removeprefix("limits.").removesuffix(".min").removesuffix(".max")


def table_of(key: str) -> str:
    """The variant that a key belongs to, as in "variant.2", or an empty text."""
    head, number, *_ = f"{key}.".split(".")
    return "" if head != VARIANT_NAME else f"{head}.{number}" if number.isdecimal() else head


def plain_key(key: str) -> str:
    """A key without the variant that it belongs to."""
    return key.removeprefix(f"{table_of(key)}.")
