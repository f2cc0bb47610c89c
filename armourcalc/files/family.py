"""The cables that one file gives along some axes.

A design must be what --set gives with the same values. But a value can decide which other keys
count: another metal drops the permeability, and a variant of another size drops the resistance.
So the designs fall into groups, and each group has its own cable.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from itertools import product
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.sections import only_in_section
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.variants import outdated_by, plain_key, table_of
from armourcalc.files.axes import Axis
from armourcalc.files.cable_file import check_draft
from armourcalc.files.draft import Draft, split_key
from armourcalc.files.metal_change import metals_of_the_file
from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import distinct_rows

Values = Mapping[str, Array]
_MOST_VALUES_TRIED = 64  # of one axis, to find the groups before any work


class Group(NamedTuple):
    """The designs of a batch that have the same keys, and a cable that has those."""

    cable: Cable
    where: Array


class _Test(NamedTuple):
    """Whether a key differs from another key, or from a word. That decides which keys count."""

    keys: tuple[str, ...]
    word: str = ""


class Family:
    """A draft with axes. Making one checks its cables, but not whether their sizes fit."""

    def __init__(self, draft: Draft, axes: Sequence[Axis], section: str | None = None) -> None:
        self._draft, self.axes, self._section = draft, axes, section
        self.first = {axis.key: axis.at(np.zeros(1, dtype=int)) for axis in axes}
        self.cable = self._checked(self.first)
        self._tests = [test for test in self._all_tests() if set(test.keys) & self.first.keys()]
        self._cables = {self._answers(self.first): self.cable}
        deciding = [axis for axis in axes if any(axis.key in test.keys for test in self._tests)]
        for values in product(*map(_some_values, deciding)):
            self.groups(self.first | {a.key: v for a, v in zip(deciding, values, strict=True)})

    @property
    def cables(self) -> list[Cable]:
        """A cable for each group, with the values of one of its designs."""
        return list(self._cables.values())

    @property
    def unknowns(self) -> list[str]:
        """The keys that are unknown in some design."""
        return list(dict.fromkeys(key for cable in self.cables for key in cable.unknowns))

    def designs(self) -> list[Resolved]:
        """One design of each group."""
        return [resolve(cable, self.values_of(cable)) for cable in self.cables]

    def values_of(self, cable: Cable) -> dict[str, Array]:
        """The axes' values in the design that one of its cables was made from."""
        return {key: np.array([cable.values[key]]) for key in self.first}

    def groups(self, values: Values) -> list[Group]:
        """The groups of a batch, whose values broadcast."""
        if not self._tests:
            return [Group(self.cable, ALWAYS)]
        firsts, labels = distinct_rows([self._differs(test, values) for test in self._tests])
        groups = []
        for label, first in enumerate(firsts):
            index = np.unravel_index(first, labels.shape)
            design = {key: _element(array, index) for key, array in values.items()}
            if (answers := self._answers(design)) not in self._cables:
                self._cables[answers] = self._checked(design)
            groups.append(Group(self._cables[answers], labels == label))
        return groups

    def describes(self, cable: Cable, values: Values) -> Array:
        """Which designs of a batch belong to the group of this cable."""
        return next((where for other, where in self.groups(values) if other is cable), ~ALWAYS)

    def _checked(self, design: Values) -> Cable:
        draft = deepcopy(self._draft)
        for key, value in design.items():
            table, name = split_key(key)
            draft.tables.setdefault(table, {})[name] = value.item()
        return only_in_section(check_draft(draft, list(design)), self._section)

    def _answers(self, design: Values) -> tuple[bool, ...]:
        return tuple(self._differs(test, design).item() for test in self._tests)

    def _differs(self, test: _Test, values: Values) -> Array:
        own, *other = (values.get(key, np.array([self.cable.values[key]])) for key in test.keys)
        return np.asarray(own != (other[0] if other else test.word))

    def _all_tests(self) -> Iterator[_Test]:
        values = self.cable.values
        for key, word in metals_of_the_file(self._draft):
            if (named := key if key in values else plain_key(key)) in values:
                yield _Test((named,), word)
        for key in filter(table_of, values):
            base = plain_key(key)
            if base in values and any(map(self._draft.has, outdated_by(base))):
                yield _Test((key, base))


def _some_values(axis: Axis) -> Array:
    places = [*range(min(axis.size - 1, _MOST_VALUES_TRIED)), min(axis.size - 1, 2**53)]
    return axis.at(np.array(places))[:, None]


def _element(array: Array, index: tuple[np.intp, ...]) -> Array:
    """One design's value. Along a dimension that the index lacks, any design will do."""
    full = [0] * array.ndim + list(index)
    places = zip(full[len(full) - array.ndim :], array.shape, strict=True)
    return np.array([array[tuple(at if size > 1 else 0 for at, size in places)]])
