"""The lowest and highest results over a cable's unknowns, and the designs that have them."""

from collections.abc import Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import unaccepted
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.armour import crosses_slowly
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import ENDLESS
from armourcalc.codes import Code
from armourcalc.files.designs.axes import ListAxis, axis_warnings
from armourcalc.files.designs.family import Family
from armourcalc.front_end import option
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, doubts_in, each_once, input_error, raise_any
from armourcalc.studies.engine.evaluate import Record
from armourcalc.studies.engine.requirements import (
    inputs_used,
    rests_on_power,
    study_of,
    unmet_needs,
)
from armourcalc.studies.unknowns.extremes import Aim, Extremes, NoSuchResultError
from armourcalc.studies.unknowns.space import Effort, NoDesignError, Space
from armourcalc.text import as_text, shown

_STEELS = np.array(list(product(np.linspace(0, 1, 9), np.linspace(0, 1, 3))))
_USUAL_COLUMNS = (ARMOUR_LOSS, "lambda2", RATING_A)


class Bound(NamedTuple):
    """The lowest or the highest of one result, and the design that has it."""

    column: str
    side: str
    value: float
    design: dict[str, Value]  # the value of each unknown there
    crosses_slowly: bool  # whether a layer's crossing pitch is past the models' range
    search: Extremes  # that found it

    @property
    def record(self) -> Record:
        """The bound as CSV and JSON have it, with a permeability as text."""
        design = {k: shown(v) if isinstance(v, complex) else v for k, v in self.design.items()}
        value = None if self.value == ENDLESS else self.value
        return {"column": self.column, "bound": self.side, "value": value, **design}


class Bounds:
    """A search over the file's unknowns and any axes, by one model."""

    def __init__(self, family: Family, model: Model) -> None:
        family = family.with_searched_filler() if family.unknowns else family
        cable, axes = family.cable, family.axes
        if not cable.unknowns and not axes:
            fix = 'Write "unknown" for a permeability, a lay or the filler, '
            fix += f"or give {option('vary')}."
            raise input_error(cable.source, f"nothing is unknown. {fix}", code=Code.MISSING)
        self.family, self.cable, self.axes, self.model = family, cable, axes, model
        self._searches = [
            Extremes(Space(each, model, axes, belongs=partial(family.describes, each)), False)
            for each in family.cables
        ]
        self.resolved = self._searches[0].space.samples
        self.warnings = unaccepted(cable, axis_warnings(cable, axes))
        self.inputs_used: set[Need] = set()  # by the results so far

    @property
    def effort(self) -> Effort:
        """How many designs it has tried so far, and left out."""
        efforts = [search.space.effort for search in self._searches]
        return Effort(sum(each.tried for each in efforts), sum(each.left_out for each in efforts))

    @property
    def ranges(self) -> dict[str, str]:
        """The range of each unknown and axis, in words."""
        ranges = {
            key: unknown.range_in_words
            for search in self._searches
            for key, unknown in search.space.samples.unknowns.items()
        }
        for axis in self.axes:
            listed = isinstance(axis, ListAxis)
            values = axis.values_at(
                np.arange(axis.size) if listed else np.array([0, axis.size - 1])
            )
            words = (as_text(value) for value in values.tolist())
            ranges[axis.key] = (", " if listed else " to ").join(words)
        return ranges

    def find(self, columns: Sequence[str]) -> list[Bound]:
        """The lowest and the highest of each result."""
        aims = [Aim(name, side) for name in dict.fromkeys(columns) for side in (False, True)]
        searched, errors = {}, []
        for search in self._searches:
            try:
                searched[search] = search.find(aims)
            except (NoDesignError, NoSuchResultError) as error:  # another group may have them
                errors.append(error)
        if not searched:
            raise errors[0]
        bounds = [
            min(
                (
                    self._bound(search, aim, points[index].point)
                    for search, points in searched.items()
                ),
                key=lambda bound: aim.sign * bound.value,
            )
            for index, aim in enumerate(aims)
        ]
        self.inputs_used = inputs_used(self.resolved, (study_of(c) for c in columns))
        self.warnings += [w for search in searched for w in search.space.warnings()]
        raise_any(doubts_in(each_once([w] for w in self.warnings)))
        return bounds

    def spans(self, bound: Bound) -> dict[str, float]:
        """How far each unknown alone moves a result from its bound. A steel's parts go together."""
        aim, space = Aim(bound.column, bound.side == "highest"), bound.search.space
        (lowest,), studies = bound.search.find([aim]), {study_of(bound.column)}
        spans = dict.fromkeys(self.ranges, 0.0) | dict(
            zip(space.keys, lowest.spans.tolist(), strict=True)
        )
        for key in [key for key in spans if space.keys.count(key) == 2]:
            points = np.tile(lowest.point, (len(_STEELS), 1))
            points[:, np.array(space.keys) == key] = _STEELS
            values = space.values(points, partial(Extremes.measure, aim), studies)
            spans[key] = float(np.ptp(values[~np.isnan(values)]))
        return spans

    def _bound(self, search: Extremes, aim: Aim, point: Array) -> Bound:
        results, values, warnings = search.evaluation_at(point, aim)
        self.warnings = each_once([self.warnings, warnings])
        slowly = any(crosses_slowly(cable.design) for cable in results.resolved.constructions)
        side = "highest" if aim.is_highest else "lowest"
        return Bound(
            aim.column,
            side,
            values.get(aim.column, ENDLESS),
            search.values_at(point),
            slowly,
            search,
        )


def usual_columns(resolved: Resolved, model: Model) -> list[str]:
    """The results that are bounded unless others are named, as far as the file allows."""
    studies = {name: study_of(name) for name in _USUAL_COLUMNS}
    lacking = {name: unmet_needs(resolved, model, study) for name, study in studies.items()}
    if all(lacking.values()):
        raise CableError(next(iter(lacking.values())))
    names = [name for name, errors in lacking.items() if not errors]
    # A farm's peak may overload its cable, so the losses at that power are only given if asked for.
    return [name for name in names if not rests_on_power(resolved, studies[name])] or names
