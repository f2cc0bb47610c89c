"""What a table's reader works with: its keys as SI arrays, and a record of what it made of them."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import NoReturn

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, Table
from armourcalc.cable.origins import Basis, Keys, Origin, Part, Provenance, Unknown
from armourcalc.cable.shares import Shares, mid_range
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, looked_up
from armourcalc.problems import Problem
from armourcalc.text import shown

ROUNDING = 1e-9  # parts that touch exactly do fit
ALWAYS = np.ones(1, dtype=bool)


class UnreadableError(Exception):
    """A key that a reader needs already has its error."""


@dataclass
class Reading(Keys):
    """One pass over a cable's keys. `resolve` freezes what it has found."""

    cable: Cable
    varied: Mapping[str, Array]
    shares: Shares
    broken: Collection[str]  # keys and tables with an error
    origins: dict[str, Origin] = field(default_factory=dict)
    facts: dict[tuple[str, str], Array] = field(default_factory=dict)  # that are not keys
    parts: list[Part] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    lacks: dict[Need, list[Problem]] = field(default_factory=dict)
    bases: dict[str, Basis] = field(default_factory=dict)
    unknowns: dict[str, Unknown] = field(default_factory=dict)
    serves: Need = Need.CONSTRUCTION  # of what is being read

    def __post_init__(self) -> None:
        self.given = {**self.cable.values, **self.varied}
        self._tables = {key.rpartition(".")[0] for key in (*self.given, *self.broken)}

    def table(self, declared: Table, name: str = "") -> "TableReader":
        """A reader for the table of this name, whether or not the cable has it."""
        return TableReader(self, declared, name or declared.name)

    def tables(self, declared: Table) -> list["TableReader"]:
        """The cable's tables of this kind, in order."""
        return [
            self.table(declared, name) for name in declared.among((*self._tables, *self.broken))
        ]

    def has_table(self, name: str) -> bool:
        """Whether a key of it is given, even one with an error."""
        return name in self._tables or name in self.broken

    @contextmanager
    def reading_for(self, serves: Need) -> Iterator[None]:
        """Record that what is read in this block serves this need."""
        before, self.serves = self.serves, serves
        try:
            yield
        finally:
            self.serves = before

    def lack(self, need: Need, key: str, message: str, code: Code = Code.MISSING) -> None:
        """Record a key that is missing or unusable, as an error for the studies with this need."""
        problem = self.cable.problem(key, message, code=code)
        self.lacks.setdefault(need, []).append(problem)


@dataclass(frozen=True, eq=False)
class TableReader:
    """One table. Its methods take a key's own name, and numbers go in and out in SI units."""

    reading: Reading
    declared: Table
    name: str

    def __bool__(self) -> bool:
        return self.reading.has_table(self.name)

    def key(self, name: str) -> str:
        """The dotted name, with this table's number if it has one."""
        return f"{self.name}.{name}"

    def has(self, name: str) -> bool:
        """Whether the key or inner table is given, even with an error."""
        key, reading = self.key(name), self.reading
        return key in reading.given or key in reading.broken or reading.has_table(key)

    def has_all(self, names: Sequence[str]) -> bool:
        """Whether some keys that go together are given. It is an error if only some are."""
        if (typed := self.typed(names)) and (absent := [n for n in names if n not in typed]):
            for name in absent:
                about = self.declared.keys[name].rule.about
                self.reject(Code.MISSING, name, f"missing, and {typed[0]} needs it. {about}")
            raise UnreadableError
        return bool(typed)

    def typed(self, names: Iterable[str]) -> list[str]:
        """Keep the keys that the file gives, in the same order."""
        return [name for name in names if self.has(name)]

    def value(self, name: str) -> Array:
        """A key's value as it was typed: a word, or a number in the file's unit."""
        key, reading = self.key(name), self.reading
        if key not in reading.given or key in reading.broken:
            raise UnreadableError
        value = np.array(reading.given[key], ndmin=1, copy=None)
        reading.origins[key] = Origin(Provenance.TYPED, value, key, reading.serves)
        return value

    def number(self, name: str) -> Array:
        """A key's value in SI units.

        Raises UnreadableError if the key is absent or has an error.
        """
        return self.value(name) * self._to_si(name)

    def optional(self, name: str) -> Array | None:
        """A key's value in SI units, or None if the key is not given."""
        return self.number(name) if self.has(name) else None

    def number_or(self, name: str, assumed: float | Array) -> Array:
        """A key's value in SI units. If the key is not given, `assumed` is recorded as such."""
        return self.number(name) if self.has(name) else self.assume(name, assumed)

    def meaning(self, name: str, meanings: Mapping[str, float], otherwise: float = 0) -> Array:
        """What each design's word stands for."""
        return looked_up(self.value(name), meanings, otherwise)

    def shares(self, name: str) -> tuple[Array, ...] | None:
        """If the key is unknown: how far through its range each design lies, from 0 to 1."""
        key, reading = self.key(name), self.reading
        if key in reading.varied or reading.given.get(key) != UNKNOWN:
            return None
        return reading.shares.get(key, mid_range(self.declared.keys[name].rule))

    def take_unknown(self, name: str, value: Array, range_in_words: str) -> None:
        """Record what an unknown is taken as, in the file's unit."""
        key = self.key(name)
        self.reading.origins[key] = Origin(Provenance.UNKNOWN, value, key, self.reading.serves)
        self.reading.unknowns[key] = Unknown(value, range_in_words)

    def derive(self, name: str, value: Array, typed: str = "") -> Array:
        """Record a key's value unless it was typed. Messages about it will name `typed`."""
        return self._record(Provenance.DERIVED, name, value, typed)

    def assume(self, name: str, value: float | Array, typed: str = "") -> Array:
        """Record a value that is taken for granted, unless the key was typed."""
        return self._record(Provenance.ASSUMED, name, np.array(value, ndmin=1, dtype=float), typed)

    def fact(self, name: str, value: Array) -> None:
        """Record a derived figure that is no key, in the unit that its name gives."""
        self.reading.facts[self.name, name] = value

    def assume_fact(self, name: str, value: Array) -> None:
        """Record a figure that is no key, and mark it as assumed."""
        self.fact(name, value)
        key, reading = self.key(name), self.reading
        reading.origins[key] = Origin(Provenance.ASSUMED, value, key, reading.serves)

    def follows_from(self, name: str, *basis: Array | None) -> None:
        """Record what a key would follow from, if it is stated."""
        if self.has(name):
            self.reading.bases[self.key(name)] = basis

    def add_part(
        self,
        role: str,
        inner: Array,
        outer: Array,
        in_core: bool,
        wires: Array | None = None,
        material: str = "",
    ) -> None:
        """Record a layer of the cross-section, between two diameters in m."""
        material = material or str(self.reading.cable.values.get(self.key("material"), ""))
        self.reading.parts.append(Part(self.name, role, material, inner, outer, in_core, wires))

    def report(self, code: Code, name: str, where: Array, message: str, **figures: Array) -> None:
        """An error or a warning, as the code says, for the designs that `where` marks."""
        key = self.key(name) if name else f"[{self.name}]"
        self.reading.problems += self.reading.problem(code, key, where, message, **figures)

    def reject(self, code: Code, name: str, message: str) -> None:
        """An error in how the keys go together, whatever their values."""
        key = self.key(name) if name else f"[{self.name}]"
        self.reading.problems.append(self.reading.cable.problem(key, message, code=code))

    def missing(self, name: str, fix: str) -> NoReturn:
        """Report a key that this table cannot do without, and give up reading it."""
        if self.name not in self.reading.broken:
            self.reject(Code.MISSING, name, f"missing. {fix}")
        raise UnreadableError

    def require_agreement(
        self, name: str, implied: Array, slack: Array, first: str, rounding: float = 0.5
    ) -> None:
        """A second alternative, if typed, must be what the first implies."""
        if name == first or not self.has(name):
            return
        other = self.reading.cable.values.get(self.key(first))
        self.report(
            Code.CONFLICT,
            name,
            self.disagrees(name, implied, slack, rounding),
            f"disagrees with {self.key(first)} = {shown(other)}, which makes it {{implied:.5g}}. "
            "Keep one of them.",
            implied=implied / self._to_si(name),
        )

    def disagrees(self, name: str, implied: Array, slack: Array, rounding: float = 0.5) -> Array:
        """Where a key is off by over `slack` in SI, and half its last digit up to `rounding`."""
        typed, to_si = self.value(name), self._to_si(name)
        allowed = np.minimum(_half_last_digit(typed), rounding) + slack / to_si
        return np.asarray(np.abs(typed - implied / to_si) > allowed)

    def _to_si(self, name: str) -> float:
        rule = self.declared.keys[name].rule
        return rule.to_si if isinstance(rule, Number) else 1.0

    def _record(self, provenance: Provenance, name: str, value: Array, typed: str) -> Array:
        if not self.has(name):
            blamed, serves = self.key(typed or name), self.reading.serves
            origin = Origin(provenance, value / self._to_si(name), blamed, serves)
            self.reading.origins[self.key(name)] = origin
        return value


def exceeds(size: Array, room: Array, slack: float = ROUNDING) -> Array:
    """Where the size is past the room by more than a relative slack."""
    return np.asarray(size > room * (1 + slack))


def to_six_digits(value: Array) -> Array:
    """Round to six digits, so that a value found by a search is the very one that is printed."""
    scale = 10.0 ** (5 - np.floor(np.log10(np.where(value > 0, value, 1))))
    return np.asarray(np.rint(value * scale) / scale)


def _half_last_digit(typed: Array) -> Array:
    """How far from a data sheet's figure the true one may lie."""
    whole = [np.abs(typed * scale - np.rint(typed * scale)) < 1e-9 for scale in (1, 10)]
    return np.select(whole, [0.5, 0.05], 0.005)
