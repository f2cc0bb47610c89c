"""The designs that a cable's unknowns and some axes leave open, as a unit box to search."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from armourcalc.cable.cable import Cable, unaccepted
from armourcalc.cable.keys import kind_of, plain_key, table_of
from armourcalc.cable.resolve import resolve, resolve_across_unknowns
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import rule_for
from armourcalc.cable.shares import shares_at
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.heat.interior import FILLER, UNKNOWN_FILLER
from armourcalc.cable.value_types import Keyword, Permeability
from armourcalc.catalogue.study import Study
from armourcalc.codes import Code, Severity
from armourcalc.files.designs.axes import Axis, ListAxis
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, chunks
from armourcalc.numerics.search import Care, Coordinate, Lowest, search
from armourcalc.problems import CableError, Problem, errors_in, raise_any
from armourcalc.studies.along_axis import moves_cores
from armourcalc.studies.engine.doubts import weighed
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import design_errors
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.solve import designs_at_once, solve

# A change of the cores is costly and smooth. One of the armour is cheap, and may move a whole wire.
_CORE_COORDINATE = Coordinate(5, 9, coupled=True)
_ARMOUR_COORDINATE = Coordinate(7, 97, coupled=True)
_STEEL_COORDINATES = (Coordinate(4, 9), Coordinate(2, 5))
_FILLER_COORDINATE = Coordinate(1, 5, is_mild=True)
_EITHER = Coordinate(2, 2, levels=2)
_FIXED = Coordinate(1, 1, levels=1)
ONLY_IF_CERTAIN = (Code.NO_HYSTERESIS, Code.CROSSING_PITCH)


# The values to be made lowest, from the results of a batch.
Measure = Callable[[BatchResults], list[Array]]
# The designs along the axes that this cable describes, where the others have other keys.
Belongs = Callable[[Mapping[str, Array]], Array]


class NoDesignError(CableError):
    """A space in which no design is possible."""


@dataclass
class Effort:
    """How many designs the searches of a space have tried, and left out as impossible."""

    tried: int = 0
    left_out: int = 0


class Space:
    """The designs to search. A point has a share from 0 to 1 for each of `keys`."""

    def __init__(
        self,
        cable: Cable,
        model: Model,
        axes: Sequence[Axis] = (),
        held: Mapping[str, Array] | None = None,
        belongs: Belongs = lambda varied: ALWAYS,
        care: Care = Care.FULL,
    ) -> None:
        self.cable, self.model, self.axes, self.held = cable, model, axes, {**(held or {})}
        self.effort, self._belongs, self.care = Effort(), belongs, care
        self._width = 1  # of the latest measure, for a batch in which no design is possible
        self.reasons: dict[tuple[str, str], Problem] = {}  # for leaving out, by code and key
        self._doubts: dict[tuple[str, str], Problem] = {}
        self.keys: list[str] = []
        self._coordinates: list[Coordinate] = []
        firsts = {axis.key: np.array([cable.values[axis.key]]) for axis in axes}
        self.samples = resolve_across_unknowns(cable, self.held | firsts)
        for key in cable.unknowns:
            self._add(key, *self._coordinates_of_unknown(key))
        for axis in axes:
            usual = _CORE_COORDINATE if moves_cores(cable, axes, axis) else _ARMOUR_COORDINATE
            listed = isinstance(axis, ListAxis) or axis.size <= usual.scan
            every = Coordinate(axis.size, axis.size)
            self._add(axis.key, (every if listed else usual)._replace(levels=axis.size))
        self.is_filler = np.array([key in cable.unknowns and _is_filler(key) for key in self.keys])
        self.pinned = np.full(len(self.keys), np.nan)  # the shares that a search may not move

    def pinned_at(self, where: Array, shares: Array | float) -> "Space":
        """The same space, in which the marked coordinates stay at these shares of their ranges."""
        space = copy(self)
        space.pinned = np.where(where, shares, self.pinned)
        pairs = zip(self._coordinates, where, strict=True)
        space._coordinates = [_FIXED if is_pinned else free for free, is_pinned in pairs]
        return space

    def _with_pins(self, points: Array) -> Array:
        return np.where(np.isnan(self.pinned), points, self.pinned)

    def resolve(self, points: Array) -> Resolved:
        """The designs at these points, as one batch."""
        points = self._with_pins(points)
        places = ((axis, points[:, self.keys.index(axis.key)]) for axis in self.axes)
        varied = {
            a.key: a.values_at(np.rint(shares * (a.size - 1)).astype(int)) for a, shares in places
        }
        return resolve(self.cable, self.held | varied, shares_at(self.keys, points))

    def has_hottest_filler(self, batch: Resolved) -> Array:
        """Which designs have every unknown filler at the top of its range."""
        fillers = (batch.unknowns[key].value for key in self.cable.unknowns if _is_filler(key))
        return np.asarray(
            np.all([np.isclose(v, UNKNOWN_FILLER[1], 1e-12) for v in fillers], axis=0)
        )

    def any_possible(self, studies: Collection[Study]) -> Resolved:
        """One design that can be computed."""
        points = np.linspace(0, 1, 9)[:, None] * np.ones(len(self.keys))
        if not len(possible := points[self._pieces(points, studies) >= 0]):
            raise CableError(self.reasons.values())
        return self.resolve(possible[:1])

    def lowest(
        self, measure: Measure, studies: Collection[Study], of_one_place: bool
    ) -> list[Lowest]:
        """Where each value of the measure is lowest.

        If they are all `of_one_place`, only the sections that can decide are solved after the
        first batch.
        """
        sections: set[int] | None = set() if of_one_place else None

        def signed(points: Array) -> Array:
            values = self.values(points, measure, studies, sections)
            return np.where(np.isnan(values), np.inf, values)

        pieces = partial(self._pieces, studies=studies)
        if lowests := search(signed, pieces, self._coordinates, self.care):
            return [lowest._replace(point=self._with_pins(lowest.point)) for lowest in lowests]
        message = "no design in the unknowns' ranges is possible."
        raise NoDesignError([*self.reasons.values(), Problem(self.cable.source, "", message)])

    def values(
        self,
        points: Array,
        measure: Measure,
        studies: Collection[Study],
        sections: set[int] | None = None,
    ) -> Array:
        """The measure's values, with a row for each point. A design that is left out has NaN.

        An empty `sections` is filled with those that can decide. Given that, only they are solved.
        """
        only, values = sorted(sections or ()), None
        for part, batch in self._possible_batches(points, studies):
            resolved = _in_sections(batch, only)
            results = solve(resolved, self.model.search_with or self.model, studies, rough=True)
            if sections is not None and not only:
                sections |= results.near_worst_sections()
            failures, measured = errors_in(results.problems), measure(results)
            # Past an overload there is no highest value. An axis may reach other designs that fail,
            # but any value of an unknown may be the true one.
            raise_any(
                e.first() for e in failures if e.code is Code.NO_STEADY_STATE or not self.axes
            )
            self._note(failures)
            for problem in weighed(resolved, studies, [*resolved.problems, *results.problems]):
                if problem.severity is Severity.DOUBT:
                    self._doubts.setdefault((problem.code, problem.key), problem.first())
            values = np.full((len(points), len(measured)), np.nan) if values is None else values
            for index, measure_values in enumerate(measured):
                values[part, index] = np.where(marked_by(failures), np.nan, measure_values)
            self.effort.tried += len(part)
        values = np.full((len(points), self._width), np.nan) if values is None else values
        self._width = values.shape[1]
        self.effort.left_out += int(np.isnan(values[:, 0]).sum())
        return values

    def is_only_searched(self, warning: Problem) -> bool:
        """Whether a warning is only about a value that the search chose."""
        return warning.code in ONLY_IF_CERTAIN and not any(
            (problem.code, problem.key) == (warning.code, warning.key) and problem.where.all()
            for problem in self.samples.problems
        )

    def warnings(self) -> list[Problem]:
        """The doubts of any design that was tried, and a warning if some were left out."""
        return [*self._doubts.values(), *self._skipped()]

    def _skipped(self) -> list[Problem]:
        """Warn of designs left out, unless an unknown's range merely reaches past what fits."""
        usual = () if self.axes else (Code.DOES_NOT_FIT, Code.NOT_MODELLED)
        keys = [
            problem.key or "results"
            for problem in self.reasons.values()
            if problem.code not in usual
        ]
        if not keys or not self.effort.left_out:
            return []
        message = (
            f"left out {self.effort.left_out} impossible designs of the {self.effort.tried} tried "
            f"by {self.model.option}, for their {', '.join(dict.fromkeys(keys))}. The "
            "results apply to the others only."
        )
        warning = Problem(self.cable.source, "", message, code=Code.SKIPPED_DESIGNS)
        return unaccepted(self.cable, [warning])

    def _possible_batches(
        self, points: Array, studies: Collection[Study]
    ) -> Iterator[tuple[Array, Resolved]]:
        """The rows of the designs that can be, a few at a time, and those designs."""
        batch = self.resolve(points)
        rows = np.flatnonzero(~np.broadcast_to(self._impossible(batch, studies), len(points)))
        self.effort.tried += len(points) - len(rows)
        if 0 < len(rows) < len(points):
            batch = self.resolve(points[rows])
        parts = chunks(len(rows), designs_at_once(batch) // 4) if len(rows) else []
        for part in parts:
            yield rows[part], batch if len(parts) == 1 else self.resolve(points[rows[part]])

    def _impossible(self, batch: Resolved, studies: Collection[Study]) -> Array:
        self._note(errors := design_errors(batch, [self.model], studies))
        raise_any(e.first() for e in errors if e.code is Code.OVERHEATS and not self.axes)
        return marked_by(errors) | ~self._belongs(batch.varied)

    def _pieces(self, points: Array, studies: Collection[Study]) -> Array:
        """A number for each set of wire counts, and -1 for a design that cannot be."""
        resolved = self.resolve(points)
        wires = sum(
            np.rint(layer.wire_count)
            for cable in resolved.constructions
            for layer in cable.design.layers
        )
        return np.broadcast_to(
            np.where(self._impossible(resolved, studies), -1, wires), len(points)
        )

    def _note(self, errors: list[Problem]) -> None:
        for error in errors:
            self.reasons.setdefault((error.code, error.key), error.first())

    def _add(self, key: str, *coordinates: Coordinate) -> None:
        self.keys += [key] * len(coordinates)
        self._coordinates += coordinates

    def _coordinates_of_unknown(self, key: str) -> tuple[Coordinate, ...]:
        rule = rule_for(key)
        if isinstance(rule, Permeability):
            return _STEEL_COORDINATES
        if isinstance(rule, Keyword):
            # A mirrored cable has the same results, so if every hand is free, one may stay put.
            hands = [k for k in self.cable.unknowns if isinstance(rule_for(k), Keyword)]
            differs = any(table_of(k) and k.endswith("lay_direction") for k in self.cable.values)
            fixed = len(hands) > len(self.cable.layers) and key == hands[0] and not differs
            return (_EITHER._replace(lattice=1) if fixed else _EITHER,)
        if _is_filler(key):
            return (_FILLER_COORDINATE,)
        return (
            _ARMOUR_COORDINATE
            if plain_key(key).startswith(self.cable.layers)
            else _CORE_COORDINATE,
        )


def _is_filler(key: str) -> bool:
    return kind_of(key.rpartition(".")[0]) == FILLER.name


def _in_sections(resolved: Resolved, only: list[int]) -> Resolved:
    return (
        replace(resolved, route=tuple(resolved.route[index] for index in only))
        if only
        else resolved
    )
