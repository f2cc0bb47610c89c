"""The lowest and highest results over a cable's unknowns, and the designs that have them."""

from collections.abc import Collection, Mapping, Sequence
from functools import partial
from itertools import product
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.tables.armour import crosses_slowly
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import RATING_A
from armourcalc.codes import Code
from armourcalc.files.axes import Axis, ListAxis, axis_warnings
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, input_error
from armourcalc.studies.along_axis import held_warnings, resolve_along
from armourcalc.studies.engine.evaluate import Record
from armourcalc.studies.engine.requirements import (
    inputs_used,
    is_in_time,
    possible_studies,
    study_of,
    unmet_needs,
)
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.limits import Verdict, limited_columns, limits_of
from armourcalc.studies.unknowns.extremes import Aim, Extremes
from armourcalc.studies.unknowns.space import Space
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

    @property
    def record(self) -> Record:
        """The bound as CSV and JSON have it, with a permeability as text."""
        design = {k: shown(v) if isinstance(v, complex) else v for k, v in self.design.items()}
        return {"column": self.column, "bound": self.side, "value": self.value, **design}


class Bounds:
    """A search over the file's unknowns and any axes, by one model."""

    def __init__(
        self,
        cable: Cable,
        axes: Sequence[Axis],
        model: Model,
        held: Mapping[str, Array] | None = None,
        shortcut: bool = False,
    ) -> None:
        """`held` are a sweep's values for one design. `Extremes` explains the `shortcut`."""
        if not cable.unknowns and not axes:
            fix = 'Write "unknown" for a permeability, a lay or the filler, or give --vary.'
            raise input_error(cable.source, f"nothing is unknown. {fix}", code=Code.MISSING)
        self.cable, self.axes, self.model = cable, axes, model
        self.space = Space(cable, model, axes, held)
        self.resolved = self.space.samples
        self.warnings = unaccepted(cable, axis_warnings(cable, axes))
        self.inputs_used: set[Need] = set()  # by the results so far
        self._extremes = Extremes(self.space, shortcut)

    @property
    def ranges(self) -> dict[str, str]:
        """The range of each unknown and axis, in words."""
        ranges = {key: one.range_in_words for key, one in self.resolved.unknowns.items()}
        for axis in self.axes:
            listed = isinstance(axis, ListAxis)
            values = axis.at(np.arange(axis.size) if listed else np.array([0, axis.size - 1]))
            words = (as_text(value) for value in values.tolist())
            ranges[axis.key] = (", " if listed else " to ").join(words)
        return ranges

    def usual_columns(self) -> list[str]:
        """The default results, as far as the file allows."""
        studies = {name: study_of(self.resolved, name) for name in _USUAL_COLUMNS}
        lacking = {name: unmet_needs(self.resolved, self.model, s) for name, s in studies.items()}
        if all(lacking.values()):
            raise CableError(next(iter(lacking.values())))
        return [name for name, errors in lacking.items() if not errors]

    def find(self, columns: Sequence[str]) -> list[Bound]:
        """The lowest and the highest of each result."""
        aims = [Aim(name, side) for name in dict.fromkeys(columns) for side in (False, True)]
        found = self.of_aims(aims)
        self.inputs_used = inputs_used(self.resolved, (study_of(self.resolved, c) for c in columns))
        for axis in self.axes:
            along = resolve_along(self.cable, self.axes, axis)
            self.warnings += held_warnings(along, axis, self.space.keys, self.inputs_used)
        self.warnings += self.space.skipped_warnings()
        return found

    def of_aims(self, aims: Sequence[Aim]) -> list[Bound]:
        """One bound for each aim."""
        points = self._extremes.find(aims)
        return [self._bound(aim, one.point) for aim, one in zip(aims, points, strict=True)]

    def limited_columns(self) -> list[str]:
        """The results that the cable's limits hold for."""
        resolved, limits = self.resolved, limits_of(self.cable)
        studies = {limit.column: study_of(resolved, limit.column) for limit in limits}
        possible = possible_studies(resolved, self.model, studies.values())
        # Only a steady result can stand for one in each layer, so no load has to be run for this.
        steady = [study for study in possible if not is_in_time(resolved, study)]
        model = self.model.search_with or self.model
        names = [*solve(self.space.any_possible(steady), model, steady).columns()] if steady else []
        return names + [name for name, s in studies.items() if s in possible and s not in steady]

    def judge(self, results: Collection[str]) -> list[Verdict]:
        """Hold each limit against its own worst case. `results` names the columns that exist."""
        pairs = limited_columns(self.cable, self.model, results)
        found = self.of_aims([Aim(name, not limit.is_minimum) for limit, name in pairs])
        return [
            Verdict(limit, name, np.full(1, bound.value), bound.design)
            for (limit, name), bound in zip(pairs, found, strict=True)
        ]

    def spans(self, bound: Bound) -> dict[str, float]:
        """How far each unknown alone moves a result from its bound. A steel's parts go together."""
        aim, keys = Aim(bound.column, bound.side == "highest"), self.space.keys
        (lowest,), studies = self._extremes.find([aim]), {study_of(self.resolved, bound.column)}
        spans = dict(zip(keys, lowest.spans.tolist(), strict=True))
        for key in [key for key in spans if keys.count(key) == 2]:
            points = np.tile(lowest.point, (len(_STEELS), 1))
            points[:, np.array(keys) == key] = _STEELS
            values = self.space.values(points, partial(self._extremes.measure, [aim]), studies)
            spans[key] = float(np.ptp(values[~np.isnan(values)]))
        return spans

    def _bound(self, aim: Aim, point: Array) -> Bound:
        found = self._extremes.evaluation_at(point, aim.column)
        seen = {(warning.code, warning.key) for warning in self.warnings}
        self.warnings += [
            warning
            for warning in found.warnings
            if (warning.code, warning.key) not in seen and not self.space.is_only_searched(warning)
        ]
        slowly = any(crosses_slowly(one.design) for one in found.results.resolved.constructions)
        side, design = "highest" if aim.is_highest else "lowest", self._extremes.design_at(point)
        return Bound(aim.column, side, found.values[aim.column], design, slowly)
