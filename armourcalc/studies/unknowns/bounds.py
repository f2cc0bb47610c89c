"""The lowest and highest results over a cable's unknowns, and the designs that have them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.origins import Purpose
from armourcalc.cable.resolve import resolve
from armourcalc.cable.tables.armour import crosses_slowly
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code
from armourcalc.columns import AT_THE_RATING, RATING, Study
from armourcalc.files.axes import Axis, ListAxis
from armourcalc.models import Model
from armourcalc.numerics.search import Lowest
from armourcalc.problems import CableError, Problem, input_error, raise_any
from armourcalc.studies.along_axis import held_warnings, resolve_along
from armourcalc.studies.cable.evaluate import Record, evaluate
from armourcalc.studies.cable.needs import purposes_of, study_of, unmet_needs
from armourcalc.studies.cable.solve import solve
from armourcalc.studies.unknowns.space import Space
from armourcalc.text import as_text, shown

_STEELS = np.array(list(product(np.linspace(0, 1, 9), np.linspace(0, 1, 3))))
SIDES = ("lowest", "highest")
USUAL_COLUMNS = {"armour_loss_w_per_m": Study.LOSS, "lambda2": Study.LAMBDA2, RATING: Study.RATING}


class Bound(NamedTuple):
    """The lowest or the highest of one result, and the design that has it."""

    column: str
    side: str
    value: float
    design: dict[str, Value]  # the value of each unknown there
    spans: dict[str, float]  # how far each unknown alone moves the result from there
    crosses_slowly: bool  # whether a layer's crossing pitch is past the models' range

    @property
    def record(self) -> Record:
        """As CSV and JSON have it, with a permeability as text."""
        design = {k: shown(v) if isinstance(v, complex) else v for k, v in self.design.items()}
        return {"column": self.column, "bound": self.side, "value": self.value, **design}


@dataclass
class Bounds:
    """A search over the file's unknowns and any axes, by one model."""

    cable: Cable
    axes: Sequence[Axis]
    model: Model
    purposes: Collection[Purpose] = ()  # of the values that the results so far rest on

    def __post_init__(self) -> None:
        if not self.cable.unknowns and not self.axes:
            fix = 'Write "unknown" for a permeability, a lay or the filler, or give --vary.'
            raise input_error(self.cable.source, f"nothing is unknown. {fix}", code=Code.MISSING)
        self.warnings: list[Problem] = []
        self.space = Space(self.cable, self.model, self.axes)
        self.resolved = self.space.samples

    @property
    def ranges(self) -> dict[str, str]:
        """Of each unknown and axis, in words."""
        ranges = {key: one.range_in_words for key, one in self.resolved.unknowns.items()}
        for axis in self.axes:
            listed = isinstance(axis, ListAxis)
            values = axis.at(np.arange(axis.size) if listed else np.array([0, axis.size - 1]))
            words = (as_text(value) for value in values.tolist())
            ranges[axis.key] = (", " if listed else " to ").join(words)
        return ranges

    def usual_columns(self) -> list[str]:
        """The default results, as far as the file allows."""
        lacking = {c: unmet_needs(self.resolved, self.model, s) for c, s in USUAL_COLUMNS.items()}
        if all(lacking.values()):
            raise CableError(next(iter(lacking.values())))
        return [name for name, errors in lacking.items() if not errors]

    def columns_of(self, studies: Collection[Study]) -> list[str]:
        """All that these studies give for this cable."""
        model = self.model.search_with or self.model
        return list(solve(self.space.any_possible(studies), model, studies).columns())

    def find(self, columns: Sequence[str]) -> list[Bound]:
        """Two for each result. Losses and ratings are searched apart, as they share no work."""
        by_name = {name: study_of(self.resolved, name) for name in columns}
        raise_any(e for s in by_name.values() for e in unmet_needs(self.resolved, self.model, s))
        found: dict[str, list[Bound]] = {}
        for rated in (False, True):
            names = [name for name, study in by_name.items() if (study in AT_THE_RATING) == rated]
            if names:
                studies = {by_name[name] for name in names}
                found |= dict(zip(names, self._search(names, studies), strict=True))
        self.purposes = purposes_of(self.resolved, by_name.values())
        for axis in self.axes:
            self.warnings += held_warnings(
                resolve_along(self.cable, self.axes, axis), axis, self.space.keys, self.purposes
            )
        self.warnings += self.space.skipped_warnings()
        return [bound for name in by_name for bound in found[name]]

    def _search(self, names: list[str], studies: set[Study]) -> list[list[Bound]]:
        lowest = self.space.lowest(names, (1, -1), studies)
        return [
            [self._bound(name, SIDES[side], lowest[2 * at + side], studies) for side in (0, 1)]
            for at, name in enumerate(names)
        ]

    def _bound(self, name: str, side: str, lowest: Lowest, studies: set[Study]) -> Bound:
        """The design is computed once more as a cable of its own, as a user would."""
        batch = self.space.resolve(lowest.point[None])
        values = {key: one.value for key, one in batch.unknowns.items()} | {**batch.varied}
        design = {key: values[key].item() for key in self.space.keys}
        there = replace(self.cable, values={**self.cable.values, **design})
        found = evaluate(resolve(there), self.model, studies)
        seen = {(warning.code, warning.key) for warning in self.warnings}
        self.warnings += [
            warning
            for warning in found.warnings
            if (warning.code, warning.key) not in seen and not self.space.is_only_searched(warning)
        ]
        spans = self._spans(name, lowest, studies)
        return Bound(name, side, found.values[name], design, spans, crosses_slowly(batch.design))

    def _spans(self, name: str, lowest: Lowest, studies: set[Study]) -> dict[str, float]:
        """A steel's two parts move together, so its span is that over both."""
        keys = self.space.keys
        spans = dict(zip(keys, lowest.spans.tolist(), strict=True))
        for key in [key for key in spans if keys.count(key) == 2]:
            points = np.tile(lowest.point, (len(_STEELS), 1))
            points[:, np.array(keys) == key] = _STEELS
            values = self.space.values(points, [name], studies, set())
            spans[key] = float(np.ptp(values[~np.isnan(values)]))
        return spans
