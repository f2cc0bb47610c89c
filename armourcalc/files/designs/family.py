"""The cables that one file gives along some axes.

A design is one more change of the file's keys. Its values can decide which other keys count, as
another metal drops the permeability. So the designs fall into groups, and each has its own cable.
A design joins a group only if it answers alike every comparison that merging its keys has made.
"""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, in_cases
from armourcalc.cable.changes import Change, Stage
from armourcalc.cable.keys import UNKNOWN, table_of
from armourcalc.cable.merge import merged
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import may_be_axis
from armourcalc.cable.sections import only_in_section
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.variants import variant_keys
from armourcalc.cable.worst_case import with_searched_filler
from armourcalc.codes import Code
from armourcalc.files.cable.draft import Draft
from armourcalc.files.designs.axes import DESIGN, Axis, ListAxis, dimensions
from armourcalc.front_end import option
from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import distinct_rows
from armourcalc.problems import CableError, Problem, input_error
from armourcalc.text import shown

Values = Mapping[str, Array]
_MOST_VALUES_TRIED = 64  # of an axis that is compared with another, to find groups before any work
_MOST_GROUPS = 2000


class DesignGroup(NamedTuple):
    """The designs of a batch that have the same keys, and a cable that has those."""

    cable: Cable
    where: Array


class _Question(NamedTuple):
    """Whether an axis equals another axis, or else a fixed value."""

    key: str
    other_key: str
    value: object


class _Watched:
    """The value of an axis, which records every comparison that is made with it."""

    def __init__(self, key: str, value: object, asked: dict[_Question, None]) -> None:
        self.key, self.value, self._asked = key, value, asked

    def __eq__(self, other: object) -> bool:
        if isinstance(other, _Watched):
            self._asked[_Question(self.key, other.key, None)] = None
            return self.value == other.value
        if isinstance(other, str | complex | float | int):
            self._asked[_Question(self.key, "", other)] = None
        return self.value == other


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
        self._draft, self.axes, self._section, self.case = draft, axes, section, case
        self._searches_filler = searches_filler
        self._columns = {a.key: a for a in axes if isinstance(a, ListAxis) and a.table}
        # The columns whose cells decide which keys a design has.
        self.deciding_columns = [key for key, axis in self._columns.items() if _decides(axis)]
        self._asked: dict[_Question, None] = {}
        self._members: dict[tuple[object, ...], tuple[Cable, dict[str, Array]]] = {}
        self._first = {axis.key: axis.values_at(np.zeros(1, dtype=int)) for axis in axes}
        self.cable = self._member(self._first)
        self._rows = {
            a.key: a.values
            for a in axes
            if isinstance(a, ListAxis) and (a.table or a.key == DESIGN)
        }
        free, known = [axis for axis in dimensions(axes) if axis.key != DESIGN], 0
        while known < len(self._members):  # a new group may ask new questions
            known = len(self._members)
            for values in product(*map(self._telling_values, free)):
                self.groups(self._rows | {a.key: v for a, v in zip(free, values, strict=True)})

    def in_cases(self, wanted: str | None) -> list["Family"]:
        """The same designs in the load case of this name, or in each for "all"."""
        names = [cable.case_name for cable in in_cases(self.cable, wanted)]
        whole = (self._draft, self.axes, self._section)
        return [Family(*whole, name, self._searches_filler) if wanted else self for name in names]

    def with_searched_filler(self) -> "Family":
        """The same designs as a worst case takes them."""
        whole = (self._draft, self.axes, self._section, self.case)
        return self if self._searches_filler else Family(*whole, searches_filler=True)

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

    def groups(self, values: Values) -> list[DesignGroup]:
        """The groups of a batch, whose values broadcast."""
        if not (marks := self._marks(values)):
            return [DesignGroup(self.cable, ALWAYS)]
        codes = (np.unique(mark, return_inverse=True)[1].reshape(mark.shape) for mark in marks)
        (firsts, labels), asked = distinct_rows(list(codes)), len(self._asked)
        if len(firsts) > _MOST_GROUPS:
            message = f"its words and empty cells make over {_MOST_GROUPS} kinds of design."
            raise input_error(self._source, f"{message} Split it.")
        groups = []
        for label in np.argsort(firsts):
            index = np.unravel_index(firsts[label], labels.shape)
            design = {key: _element(array, index) for key, array in values.items()}
            groups.append(DesignGroup(self._member(design), labels == label))
        return groups if len(self._asked) == asked else self.groups(values)

    def values_for(self, group: DesignGroup, values: Values) -> dict[str, Array]:
        """A batch that one group's cable can read whole, as other groups' rows take its cells."""
        own = self.values_of(group.cable)
        words = [q.key for q in self._asked if values[q.key].dtype.kind == "U"]
        return {**values} | {
            k: np.where(group.where, values[k], own[k]) for k in (*self.deciding_columns, *words)
        }

    def describes(self, cable: Cable, values: Values) -> Array:
        """Which designs of a batch belong to the group of this cable."""
        return next((where for other, where in self.groups(values) if other is cable), ~ALWAYS)

    def filled(self, axis: Axis) -> Axis:
        """An axis in which each empty cell of a table has the value that its row really has."""
        if not isinstance(axis, ListAxis) or axis.key not in self.deciding_columns:
            return axis
        values, cells = self._first | self._rows, axis.values
        for group in self.groups(values):
            resolved = resolve(group.cable, self.values_for(group, values))
            if (own := resolved.value_of(axis.key)) is not None:
                cells = np.where(group.where, own, cells)
        return replace(axis, values=cells)

    @property
    def _source(self) -> str:
        return next((column.table for column in self._columns.values()), option("vary"))

    def _member(self, design: Values) -> Cable:
        """The cable of one design's group, which is made if it is new."""
        if self._answers(design) not in self._members:
            normal, asked = self._checked(design), len(self._asked)
            self._watch(normal)
            if len(self._asked) > asked:
                self._members = {self._answers(each[1]): each for each in self._members.values()}
            (cable,) = in_cases(only_in_section(normal, self._section), self.case)
            cable = with_searched_filler(cable, design) if self._searches_filler else cable
            self._members[self._answers(design)] = cable, {**design}
        return self._members[self._answers(design)][0]

    def _checked(self, design: Values) -> Cable:
        cells = {key: _typed(value.item()) for key, value in design.items() if key != DESIGN}
        keys = self._draft.names(cells).keys(pair for pair in cells.items() if pair[1] != "")
        change = Change(Stage.DESIGN, keys, self._draft.source, os.getcwd(), self._source)
        draft = self._draft.with_change(change)
        message = "is empty, so the row takes the file's value. Fill it in, or remove the row."
        kept = (key for key, cell in cells.items() if cell == "" and key in draft.settings)
        doubts = (Problem(self._source, key, message, code=Code.EMPTY_CELLS) for key in kept)
        try:
            cable = replace(draft, problems=(*draft.problems, *doubts)).checked(design)
            return resolve(cable, design).cable if self._columns else cable
        except CableError as error:
            if not self._columns:
                raise
            row = f"{DESIGN} {shown(design[DESIGN].item())}"
            raise CableError(replace(e, key=f"{row}: {e.key}") for e in error.faults) from None

    def _watch(self, normal: Cable) -> None:
        """Merge a design's changes again in each case and variant, and note what that compares."""
        for case in (normal, *normal.cases):
            changes = list(case.stack.changes)
            position = len(self._draft.changes)
            watched = {
                k: _Watched(k, v, self._asked)
                for k, v in changes[position].keys.items()
                if k in self._first and may_be_axis(k)
            }
            changes[position] = changes[position]._replace(
                keys={**changes[position].keys, **watched}
            )
            values = {k: s.value for k, s in merged(changes).items() if k in case.values}
            for variant in {*map(table_of, values)} - {""}:
                variant_keys(values, variant)

    def _marks(self, values: Values) -> list[Array]:
        """What tells the groups apart."""
        marks = [
            np.asarray(values[q.key] == (values[q.other_key] if q.other_key else q.value))
            for q in self._asked
        ]
        for key in self.deciding_columns:
            cells = values[key]
            is_typed = cells.dtype.kind == "U" or not may_be_axis(key)
            marks.append(cells.astype(str) if is_typed else np.isnan(cells) + 2 * np.isinf(cells))
        return marks

    def _answers(self, design: Values) -> tuple[object, ...]:
        return tuple(mark.item() for mark in self._marks(design))

    def _telling_values(self, axis: Axis) -> Array:
        """Values of an axis that answer the questions about it in every way, each in a row."""
        places = [0]
        for question in (q for q in self._asked if axis.key in (q.key, q.other_key)):
            places += [*range(min(axis.size, _MOST_VALUES_TRIED if question.other_key else 2))]
            places += [min(axis.size - 1, 2**53), *axis.places_of(question.value)]
        return axis.values_at(np.unique(places))[:, None]


def _decides(column: ListAxis) -> bool:
    is_number = column.values.dtype.kind != "U" and may_be_axis(column.key)
    return not (is_number and np.isfinite(column.values).all())


def _typed(cell: Any) -> object:
    """A table's cell as it could be typed."""
    if isinstance(cell, str) or np.isfinite(cell):
        return cell
    return "" if np.isnan(cell) else UNKNOWN


def _element(array: Array, index: tuple[np.intp, ...]) -> Array:
    """One design's value. Along a dimension that the index lacks, any design will do."""
    full = [0] * array.ndim + list(index)
    places = zip(full[len(full) - array.ndim :], array.shape, strict=True)
    return np.array([array[tuple(place if size > 1 else 0 for place, size in places)]])
