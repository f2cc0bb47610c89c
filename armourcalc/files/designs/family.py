"""The cables that one file gives along some axes.

A design must be what --set gives with the same values. But a value can decide which other keys
count: another metal drops the permeability, a variant of another size drops the resistance, and an
empty cell of a table keeps the file's keys. So the designs fall into groups, and each group has
its own cable.
"""

from collections.abc import Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, in_cases
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.sections import only_in_section
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.variants import outdated_by, plain_key, table_of
from armourcalc.cable.worst_case import with_searched_filler
from armourcalc.files.cable.cable_file import check_draft
from armourcalc.files.cable.dotted_keys import split_key
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.metal_change import metals_of_the_file
from armourcalc.files.cable.validate import parse_value
from armourcalc.files.designs.axes import DESIGN, Axis, ListAxis, dimensions, may_be_axis
from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import distinct_rows
from armourcalc.problems import CableError, input_error
from armourcalc.text import shown

Values = Mapping[str, Array]
_MOST_VALUES_TRIED = 64  # of one axis, to find the groups before any work
_MOST_GROUPS = 2000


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

    def __init__(
        self,
        draft: Draft,
        axes: Sequence[Axis],
        section: str | None = None,
        case: str | None = None,
        searches_filler: bool = False,
    ) -> None:
        self._searches_filler = searches_filler
        self._draft, self.axes, self._section, self.case = draft, axes, section, case
        self._columns = {
            axis.key: axis for axis in axes if isinstance(axis, ListAxis) and axis.table
        }
        # The columns whose cells decide which keys a design has.
        self.deciding_columns = [key for key, axis in self._columns.items() if _decides(axis)]
        self.first = {axis.key: axis.at(np.zeros(1, dtype=int)) for axis in axes}
        self._normal = self._checked(self.first)
        self._tests = [test for test in self._all_tests() if set(test.keys) & self.first.keys()]
        self.cable = self._as_asked(self._normal, self.first)
        self._members = {self._answers(self.first): (self.cable, self.first)}
        rows = {
            a.key: a.values
            for a in axes
            if isinstance(a, ListAxis) and (a.table or a.key == DESIGN)
        }
        deciding = [a for a in dimensions(axes) if any(a.key in test.keys for test in self._tests)]
        for values in product(*map(_some_values, deciding)):
            self.groups(
                self.first | rows | {a.key: v for a, v in zip(deciding, values, strict=True)}
            )

    def in_cases(self, wanted: str | None) -> list["Family"]:
        """The same designs in the load case of this name, or in each for "all"."""
        names = [cable.case_name for cable in in_cases(self.cable, wanted)]
        whole = (self._draft, self.axes, self._section)
        return [Family(*whole, name, self._searches_filler) if wanted else self for name in names]

    def with_searched_filler(self) -> "Family":
        """The same designs as a worst case takes them."""
        return (
            self
            if self._searches_filler
            else Family(self._draft, self.axes, self._section, self.case, True)
        )

    @property
    def cables(self) -> list[Cable]:
        """A cable for each group, with the values of one of its designs."""
        return [cable for cable, _ in self._members.values()]

    @property
    def unknowns(self) -> list[str]:
        """The keys that are unknown in some design."""
        return list(dict.fromkeys(key for cable in self.cables for key in cable.unknowns))

    def designs(self) -> list[Resolved]:
        """One design of each group."""
        return [resolve(cable, design) for cable, design in self._members.values()]

    def values_of(self, cable: Cable) -> dict[str, Array]:
        """The axes' values in the design that one of its cables was made from."""
        return next({**design} for other, design in self._members.values() if other is cable)

    def groups(self, values: Values) -> list[Group]:
        """The groups of a batch, whose values broadcast."""
        if not (marks := self._marks(values)):
            return [Group(self.cable, ALWAYS)]
        codes = (np.unique(mark, return_inverse=True)[1].reshape(mark.shape) for mark in marks)
        firsts, labels = distinct_rows(list(codes))
        if len(firsts) > _MOST_GROUPS:
            message = f"its words and empty cells make over {_MOST_GROUPS} kinds of design."
            raise input_error(next(iter(self._columns.values())).table, f"{message} Split it.")
        groups = []
        for label in np.argsort(firsts):
            index = np.unravel_index(firsts[label], labels.shape)
            design = {key: _element(array, index) for key, array in values.items()}
            if (answers := self._answers(design)) not in self._members:
                self._members[answers] = self._as_asked(self._checked(design), design), design
            groups.append(Group(self._members[answers][0], labels == label))
        return groups

    def values_for(self, group: Group, values: Values) -> dict[str, Array]:
        """A batch that one group's cable can read whole, as other groups' rows take its cells."""
        own_columns = self.values_of(group.cable)
        return {**values} | {
            k: np.where(group.where, values[k], own_columns[k]) for k in self.deciding_columns
        }

    def describes(self, cable: Cable, values: Values) -> Array:
        """Which designs of a batch belong to the group of this cable."""
        return next((where for other, where in self.groups(values) if other is cable), ~ALWAYS)

    def _as_asked(self, normal: Cable, design: Values) -> Cable:
        (cable,) = in_cases(only_in_section(normal, self._section), self.case)
        return with_searched_filler(cable, design) if self._searches_filler else cable

    def _checked(self, design: Values) -> Cable:
        draft, fixed = deepcopy(self._draft), {DESIGN}
        for key, value in design.items():
            if column := self._columns.get(key):
                if (cell := _typed(value.item())) != "":
                    draft.override(key, cell, column.table)
                fixed |= {key} if cell in ("", UNKNOWN) or not may_be_axis(key) else set()
            elif key != DESIGN:
                table, name = split_key(key)
                draft.tables.setdefault(table, {})[name] = value.item()
        try:
            cable = check_draft(draft, [key for key in design if key not in fixed])
            cases = tuple(replace(case, fixed_keys=case.fixed_keys | fixed) for case in cable.cases)
            cable = replace(cable, fixed_keys=frozenset(fixed), cases=cases)
            return resolve(cable, design).cable if self._columns else cable
        except CableError as error:
            if not self._columns:
                raise
            row = f"{DESIGN} {shown(design[DESIGN].item())}"
            raise CableError(replace(e, key=f"{row}: {e.key}") for e in error.faults) from None

    def _marks(self, values: Values) -> list[Array]:
        """What tells the groups apart."""
        marks = [self._differs(test, values) for test in self._tests]
        for key in self.deciding_columns:
            cells = values[key]
            is_typed = cells.dtype.kind == "U" or not may_be_axis(key)
            marks.append(cells.astype(str) if is_typed else np.isnan(cells) + 2 * np.isinf(cells))
        return marks

    def _answers(self, design: Values) -> tuple[object, ...]:
        return tuple(mark.item() for mark in self._marks(design))

    def _differs(self, test: _Test, values: Values) -> Array:
        def value_of(key: str) -> Array:
            if key not in values:
                return np.array([self._normal.values[key]])
            if key in self._columns and values[key].dtype.kind == "f" and self._draft.raw(key):
                return np.where(
                    np.isnan(values[key]), parse_value(key, self._draft.raw(key)), values[key]
                )
            return values[key]

        value, *other = map(value_of, test.keys)
        return np.asarray(value != (other[0] if other else test.word))

    def _all_tests(self) -> Iterator[_Test]:
        keys = [*{**self._normal.values, **self._columns}]
        for key, word in metals_of_the_file(self._draft):
            if (named := key if key in keys else plain_key(key)) in keys:
                yield _Test((named,), word)
        for key in filter(table_of, keys):
            stated = (self._draft.has(k) or k in keys for k in outdated_by(plain_key(key)))
            if plain_key(key) in keys and any(stated):
                yield _Test((key, plain_key(key)))


def _decides(column: ListAxis) -> bool:
    is_number = column.values.dtype.kind != "U" and may_be_axis(column.key)
    return not (is_number and np.isfinite(column.values).all())


def _typed(cell: Any) -> object:
    """A table's cell as it could be typed."""
    if isinstance(cell, str) or np.isfinite(cell):
        return cell
    return "" if np.isnan(cell) else UNKNOWN


def _some_values(axis: Axis) -> Array:
    places = [*range(min(axis.size - 1, _MOST_VALUES_TRIED)), min(axis.size - 1, 2**53)]
    return axis.at(np.array(places))[:, None]


def _element(array: Array, index: tuple[np.intp, ...]) -> Array:
    """One design's value. Along a dimension that the index lacks, any design will do."""
    full = [0] * array.ndim + list(index)
    places = zip(full[len(full) - array.ndim :], array.shape, strict=True)
    return np.array([array[tuple(at if size > 1 else 0 for at, size in places)]])
