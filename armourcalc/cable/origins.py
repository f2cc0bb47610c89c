"""Where each value of a cable came from, and what else reading it records beside its design."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.keys import Table
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.section import Section
from armourcalc.problems import Problem

Basis = tuple[Array | None, ...]  # the quantities that a stated value would else follow from


class Provenance(StrEnum):
    """Whether a value is the file's own, follows from it, or is taken for granted."""

    TYPED = "typed"
    DERIVED = "derived"
    ASSUMED = "assumed"
    UNKNOWN = "unknown"
    MID_RANGE = "mid-range"  # of unknowns that hardly move it


class Origin(NamedTuple):
    """A quantity in the file's unit, and where it came from."""

    provenance: Provenance
    value: Array
    key: str  # that a message about it should name: the one that was typed
    serves: Need


class Part(NamedTuple):
    """A layer of the cross-section, between two diameters in m."""

    table: str
    role: str
    material: str
    inner: Array
    outer: Array
    in_core: bool
    wire_count: Array | None = None


class Unknown(NamedTuple):
    """What an "unknown" is taken as in each design, in the file's unit, and its range."""

    value: Array
    range_in_words: str


@dataclass(frozen=True, eq=False)
class Site:
    """One section of the route: its table, what the output calls it, and what lies round it."""

    table: str
    name: str
    in_words: str
    section: Section
    cautions: tuple[str, ...]  # about its formula, for every table that uses it

    @property
    def has_ground_features(self) -> bool:
        """Whether the ground has layers, backfill or foreign heat, or can dry."""
        return not all(soil.is_plain for _, soil in self.section.soils())


class Keys:
    """A cable's keys, some of them varied, and the way to blame one."""

    cable: Cable
    varied: Mapping[str, Array]  # in place of the file's values
    origins: Mapping[str, Origin]

    def states(self, key: str) -> bool:
        """Whether the file or an axis gives this key a value."""
        return key in self.cable.values or key in self.varied

    def tables_of(self, declared: Table) -> list[str]:
        """The names of the cable's tables of this kind, in order."""
        present = {key.rpartition(".")[0] for key in (*self.cable.values, *self.varied)}
        return declared.among(present)

    def key_of(self, key: str) -> str:
        """The key that was typed for this quantity."""
        return self.origins[key].key if key in self.origins else key

    def problem(
        self, code: Code, key: str, where: Array, message: str, **figures: Array
    ) -> list[Problem]:
        """The problem, if any design has it and the file does not accept it."""
        if not where.any():
            return []
        key = self.key_of(key)
        value = None if key in self.varied else self.cable.values.get(key)
        problem = self.cable.problem(key, message, value, code, where, figures)
        return unaccepted(self.cable, [problem])
