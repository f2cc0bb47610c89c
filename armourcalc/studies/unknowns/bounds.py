"""The lowest and highest results over a cable's unknowns, and the designs that have them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.findings import Purpose
from armourcalc.cable.resolve import resolve, resolve_across_unknowns
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import rule_for
from armourcalc.cable.shares import shares_at
from armourcalc.cable.value_types import Keyword, Permeability, Value
from armourcalc.codes import Code
from armourcalc.columns import AT_THE_RATING, COLUMNS, RATING, SECTION, Study
from armourcalc.files.axes import Axis, ListAxis
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, chunks
from armourcalc.numerics.search import Coordinate, Lowest, search
from armourcalc.problems import CableError, Problem, errors_in, input_error, raise_any
from armourcalc.studies.cable.doubts import marked_by
from armourcalc.studies.cable.evaluate import Record, evaluate
from armourcalc.studies.cable.needs import design_errors, purposes_of, study_of, unmet_needs
from armourcalc.studies.cable.solve import designs_at_once, solve
from armourcalc.studies.probes import held_warnings, moves_cores, resolve_along
from armourcalc.text import as_text, shown

SIDES = ("lowest", "highest")
USUAL_COLUMNS = {"armour_loss_w_per_m": Study.LOSS, "lambda2": Study.LAMBDA2, RATING: Study.RATING}

# A change of the cores is costly and smooth. One of the armour is cheap, and may move a whole wire.
_OF_CORES = Coordinate(5, 9, coupled=True)
_OF_ARMOUR = Coordinate(7, 97, coupled=True)
_OF_STEEL = (Coordinate(4, 9), Coordinate(2, 5))
_OF_THE_WORST_SECTION = {Study.LOSS, Study.LAMBDA2, Study.PERMEABILITY, Study.RATING}
_EITHER = Coordinate(2, 2, levels=2)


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
    tried: int = 0
    left_out: int = 0
    purposes: Collection[Purpose] = ()  # of the values that the results so far rest on

    def __post_init__(self) -> None:
        if not self.cable.unknowns and not self.axes:
            mend = (
                'Write "unknown" for a permeability, lay length or lay direction, or give --vary.'
            )
            raise input_error(self.cable.source, f"nothing is unknown. {mend}", code=Code.MISSING)
        self.warnings: list[Problem] = []
        self._reasons: list[Problem] = []
        self._keys: list[str] = []  # by coordinate
        self._coordinates: list[Coordinate] = []
        self.resolved = resolve_across_unknowns(
            self.cable, {a.key: a.at(np.zeros(1, dtype=int)) for a in self.axes}
        )
        for key in self.cable.unknowns:
            self._add(key, *self._coordinates_of_unknown(key))
        for axis in self.axes:
            usual = (
                _OF_CORES if moves_cores(resolve_along(self.cable, self.axes, axis)) else _OF_ARMOUR
            )
            listed = isinstance(axis, ListAxis) or axis.size <= usual.scan
            every = Coordinate(axis.size, axis.size)
            self._add(axis.key, (every if listed else usual)._replace(levels=axis.size))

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
        points = np.linspace(0, 1, 9)[:, None] * np.ones(len(self._keys))
        if not len(possible := points[self._possible(points, studies)]):
            raise CableError(self._reasons)
        model = self.model.search_with or self.model
        return list(solve(self._resolve(possible[:1]), model, studies).columns())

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
                resolve_along(self.cable, self.axes, axis), axis, self._keys, self.purposes
            )
        return [bound for name in by_name for bound in found[name]]

    def _search(self, names: list[str], studies: set[Study]) -> list[list[Bound]]:
        sections: set[int] = set()

        def both_ways(points: Array) -> Array:
            values = self._values(points, names, studies, sections)
            signed = np.stack([values, -values], axis=-1).reshape(len(points), -1)
            return np.where(np.isnan(signed), np.inf, signed)

        lowest = search(both_ways, partial(self._possible, studies=studies), self._coordinates)
        if not lowest:
            message = "no design in the unknowns' ranges is possible."
            raise CableError([*self._reasons, Problem(self.cable.source, "", message)])
        return [
            [self._bound(name, SIDES[side], lowest[2 * at + side], studies) for side in (0, 1)]
            for at, name in enumerate(names)
        ]

    def _values(
        self, points: Array, names: list[str], studies: set[Study], sections: set[int]
    ) -> Array:
        """By point and result. A design that is left out has NaN.

        The first call fills `sections` with those that can decide, and later ones solve only those.
        """
        of_worst = studies <= _OF_THE_WORST_SECTION and all(name in COLUMNS for name in names)
        only = sorted(sections) if of_worst else []
        values = np.full((len(points), len(names)), np.nan)
        rows = np.flatnonzero(self._possible(points, studies))
        at_once = designs_at_once(self._resolve(points[rows])) // 4 if len(rows) else 1
        for part in (rows[chunk] for chunk in chunks(len(rows), at_once)):
            resolved = _in_sections(self._resolve(points[part]), only)
            found = solve(resolved, self.model.search_with or self.model, studies, rough=True)
            sections |= set() if only else found.near_worst_sections()
            failures, columns = errors_in(found.problems), found.columns()
            # Past a runaway there is no highest value to give.
            raise_any(e.first() for e in failures if e.code is Code.NO_STEADY_STATE)
            for at, name in enumerate(names):
                if name not in columns or name == SECTION:
                    message = f"not a number that --model {self.model.name} gives for this cable."
                    raise input_error(self.cable.source, message, name)
                values[part, at] = np.where(marked_by(failures), np.nan, columns[name])
        self.tried += len(points)
        self.left_out += int(np.isnan(values[:, 0]).sum())
        return values

    def _possible(self, points: Array, studies: Collection[Study]) -> Array:
        errors = design_errors(self._resolve(points), [self.model], studies)
        self._reasons = self._reasons or [error.first() for error in errors]
        return np.broadcast_to(~marked_by(errors), len(points))

    def _bound(self, name: str, side: str, lowest: Lowest, studies: set[Study]) -> Bound:
        """The design is computed once more as a cable of its own, as a user would."""
        batch = self._resolve(lowest.point[None])
        values = {key: one.value for key, one in batch.unknowns.items()} | {**batch.varied}
        design = {key: values[key].item() for key in self._keys}
        there = replace(self.cable, values={**self.cable.values, **design})
        found = evaluate(resolve(there), self.model, studies)
        # The search chose these values, so only doubts about the result are worth a warning.
        chosen = (Code.NO_HYSTERESIS, Code.CROSSING_PITCH)
        seen = {(warning.code, warning.key) for warning in self.warnings}
        self.warnings += [
            warning
            for warning in found.warnings
            if (warning.code, warning.key) not in seen
            and not (warning.code in chosen and self._is_searched(warning))
        ]
        slow = any(warning.code is Code.CROSSING_PITCH for warning in found.warnings)
        spans = dict.fromkeys(self._keys, 0.0)
        for key, span in zip(self._keys, lowest.spans.tolist(), strict=True):
            spans[key] = max(spans[key], span)
        return Bound(name, side, found.values[name], design, spans, slow)

    def _is_searched(self, warning: Problem) -> bool:
        """Whether the cable draws it only for some values of the unknowns."""
        return not any(
            (problem.code, problem.key) == (warning.code, warning.key) and problem.where.all()
            for problem in self.resolved.problems
        )

    def _varied(self, points: Array) -> dict[str, Array]:
        places = ((axis, points[:, self._keys.index(axis.key)]) for axis in self.axes)
        return {axis.key: axis.at(np.rint(at * (axis.size - 1)).astype(int)) for axis, at in places}

    def _resolve(self, points: Array) -> Resolved:
        return resolve(self.cable, self._varied(points), shares_at(self._keys, points))

    def _add(self, key: str, *coordinates: Coordinate) -> None:
        self._keys += [key] * len(coordinates)
        self._coordinates += coordinates

    def _coordinates_of_unknown(self, key: str) -> tuple[Coordinate, ...]:
        rule = rule_for(key)
        if isinstance(rule, Permeability):
            return _OF_STEEL
        if isinstance(rule, Keyword):
            # A mirrored cable has the same results, so if every hand is free, one may stay put.
            hands = [k for k in self.cable.unknowns if isinstance(rule_for(k), Keyword)]
            fixed = len(hands) > len(self.cable.layers) and key == hands[0]
            return (_EITHER._replace(lattice=1) if fixed else _EITHER,)
        return (_OF_ARMOUR if key.startswith(self.cable.layers) else _OF_CORES,)


def _in_sections(resolved: Resolved, only: list[int]) -> Resolved:
    return replace(resolved, route=tuple(resolved.route[at] for at in only)) if only else resolved
