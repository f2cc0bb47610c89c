"""Where, among the designs that a cable's unknowns leave open, a result is lowest or highest."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.losses import LOSS
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import ENDLESS, Scope, Search, Study, Worse
from armourcalc.columns import column
from armourcalc.numerics.arrays import Array, required, value_in
from armourcalc.numerics.search import Care, Lowest
from armourcalc.problems import CableError, errors_in, input_error, raise_any
from armourcalc.studies.engine.evaluate import DesignResults, evaluate, record_columns
from armourcalc.studies.engine.places import Occurrence, extreme, occurrences, section_with
from armourcalc.studies.engine.requirements import (
    is_at_rating,
    is_in_time,
    possible_studies,
    rests_on_power,
    study_of,
    unmet_needs,
)
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.unknowns.guides import (
    cost_guides,
    heat_guides,
    loss_guides,
    route_resistance,
)
from armourcalc.studies.unknowns.space import Space

_TIE = 2e-5  # an unknown that moves a result by less than this share has no effect on it
_SAME = 1e-9


class Aim(NamedTuple):
    """One side of one result."""

    column: str
    is_highest: bool
    everywhere: bool = False  # in every section and layer, and not only as the route's column
    hottest_filler: bool = False  # whatever an unknown filler does to the result
    variants: tuple[str, ...] = ()  # if only their cables count. The base cable's is "".
    record_of: Study | None = None  # the command in whose record the name has its meaning

    @property
    def study(self) -> Study:
        """The study that gives the result."""
        return self.record_of or study_of(self.column)

    @property
    def search(self) -> Search:
        """What a search may take for granted about the result."""
        return Search.NOTHING if self.record_of else required(column(self.column)).search

    @property
    def sign(self) -> int:
        """The factor that makes the aim a lowest value."""
        return -1 if self.is_highest else 1

    @property
    def is_worse_side(self) -> bool:
        """Whether this is the side that heat, loss and cost bring."""
        return self.is_highest == (required(column(self.column)).worse is not Worse.LOWER)


class Located(NamedTuple):
    """One value of a result, with the section and the values of any unknowns that give it."""

    value: float
    section: str
    design: Mapping[str, Value]


class _Guide(NamedTuple):
    """One side of some steady results, which stand in for a result in time."""

    values: Callable[[BatchResults], list[Array]]
    is_highest: bool


class NoSuchResultError(CableError):
    """A column that the model does not give for this cable."""


def worse_side(name: str, otherwise_highest: bool = True) -> Aim:
    """The side on which a result is worse, or the given one if it has no worse side."""
    worse = required(column(name)).worse
    return Aim(name, otherwise_highest if worse is Worse.NEITHER else worse is Worse.HIGHER, True)


def places_of(results: BatchResults, aim: Aim) -> list[Occurrence]:
    """The values among which an aim is the highest or the lowest. It is an error if none exists."""
    name, places = aim.column, []
    if required(column(name)).is_number and aim.everywhere:
        places = occurrences(results, name)
    elif required(column(name)).is_number:
        columns = record_columns(results, aim.record_of) if aim.record_of else results.columns()
        places = [Occurrence(name, np.array([""]), columns[name])] if name in columns else []
    if aim.variants:
        places = [place for place in places if required(place.cable).cable.variant in aim.variants]
    if required(column(name)).lacks_if_endless:
        places = [
            place._replace(values=np.nan_to_num(place.values, nan=ENDLESS)) for place in places
        ]
    # One value of the unknowns without the result leaves it with no worst case.
    is_searched = results.resolved.unknowns and required(column(name)).may_lack
    if not places or (is_searched and np.isnan(extreme(places, True)).any()):
        message = f"not a number that {results.model.option} gives for this cable."
        raise NoSuchResultError(input_error(results.resolved.cable.source, message, name).faults)
    return places


def located(results: BatchResults, aim: Aim, design: int = 0) -> Located:
    """The value of an aim in one design of a batch."""
    value = float(value_in(extreme(places_of(results, aim), aim.is_highest), design))
    section = section_with(results, aim.column, value, design)
    return Located(value, section, results.resolved.searched_values(design))


class Extremes:
    """The searches of one space. Each aim is searched once, and each design computed once."""

    def __init__(self, space: Space, shortcut: bool = True) -> None:
        """Prepare a search. With `shortcut`, it relies on what each column declares of itself."""
        self.space, self._shortcut = space, shortcut
        self._lowest: dict[Aim | _Guide, list[Lowest]] = {}
        self._failures: dict[tuple[Aim | _Guide, ...], CableError] = {}
        self._designs: dict[bytes, Resolved] = {}
        self._worst_designs: dict[Aim, Resolved] = {}

    def find(self, aims: Sequence[Aim]) -> list[Lowest]:
        """The point of each aim. All that start from one operating point share one search."""
        samples, model = self.space.samples, self.space.model
        studies = dict.fromkeys(aim.study for aim in aims)
        raise_any(error for study in studies for error in unmet_needs(samples, model, study))
        groups: dict[tuple[bool, float | None], dict[Aim | _Guide, Study]] = {}
        for aim in aims:
            guides = self._guides_to(aim)
            study = RATING if guides else aim.study
            each: Sequence[Aim | _Guide] = guides or [aim]
            for goal in each:
                if goal not in self._lowest:
                    kind = is_at_rating(samples, study), self._filler_share(goal)
                    groups.setdefault(kind, {})[goal] = study
        for is_rated in (False, True):  # a search that moves the filler can serve those that do not
            if (is_rated, None) in groups:
                groups[is_rated, None] |= groups.pop((is_rated, 1.0), {})
        for (_, filler), goals in groups.items():
            self._search(goals, filler)
        return [self._best(aim) for aim in aims]

    def worst_design(self, aim: Aim) -> Resolved:
        """The design that has an aim. Of several, it is that with the highest loss on its route."""
        if aim not in self._worst_designs:
            space, ((point, value, spans),) = self.space, self.find([aim])
            ties = spans <= _TIE * abs(value)
            point = np.where(ties & space.is_filler & (self._filler_share(aim) is None), 1.0, point)
            order = (RATING, LOSS) if is_at_rating(space.samples, aim.study) else (LOSS, RATING)
            studies = possible_studies(space.samples, space.model, order)[:1]
            if (free := ties & ~space.is_filler).any() and studies:
                (lossiest,) = space.pinned_at(~free, point).lowest(
                    lambda results: [-route_resistance(results)], studies, False
                )
                point = lossiest.point
            self._worst_designs[aim] = self.design_at(point)
        return self._worst_designs[aim]

    def design_at(self, point: Array) -> Resolved:
        """The design at a point, without the warnings that are only about the search's choices."""
        if (key := point.tobytes()) not in self._designs:
            resolved = self.space.resolve(point[None])
            problems = (p for p in resolved.problems if not self.space.is_only_searched(p))
            self._designs[key] = replace(resolved, problems=tuple(problems))
        return self._designs[key]

    def values_at(self, point: Array) -> dict[str, Value]:
        """The value of each unknown and axis at a point."""
        design = self.design_at(point)
        values = {key: unknown.value for key, unknown in design.unknowns.items()}
        return {key: (values | {**design.varied})[key].item() for key in self.space.keys}

    def evaluation_at(self, point: Array, aim: Aim) -> DesignResults:
        """An aim's study at full precision, for the design at a point."""
        return evaluate(self.design_at(point), self.space.model, [aim.study])

    def values_of(self, aims: Sequence[Aim]) -> list[Located]:
        """The value of each aim at full precision. One batch costs little more than one design."""
        batch = self.space.resolve(np.array([lowest.point for lowest in self.find(aims)]))
        results = solve(batch, self.space.model, {aim.study for aim in aims})
        return [located(results, aim, index) for index, aim in enumerate(aims)]

    @staticmethod
    def measure(goal: Aim | _Guide, results: BatchResults) -> list[Array]:
        """The values to make lowest. Each cable has its own, as its worst design may differ."""
        if isinstance(goal, _Guide):
            return [-values if goal.is_highest else values for values in goal.values(results)]
        places = places_of(results, goal)
        return [
            goal.sign
            * extreme((place for place in places if place.cable is cable), goal.is_highest)
            for cable in dict.fromkeys(place.cable for place in places)
        ]

    def _guides_to(self, aim: Aim) -> list[_Guide]:
        samples, search = self.space.samples, aim.search
        if not self._shortcut or not is_in_time(samples, aim.study):
            return []
        # The route's loss comes first, so that it wins a tie.
        guides = [loss_guides, *([cost_guides] if Search.PRICES in search else [])]
        guides += [] if Search.ROUTE_LOSS in search else [heat_guides]
        return [_Guide(values, aim.is_worse_side) for values in guides]

    def _filler_share(self, goal: Aim | _Guide) -> float | None:
        """Where an unknown filler stays during a search, or None if it is searched too."""
        if not self.space.is_filler.any():
            return None
        if isinstance(goal, _Guide):
            return float(goal.is_highest)
        if goal.hottest_filler:
            return 1.0
        follows_heat = self._shortcut and Search.HEAT in goal.search
        return float(goal.is_worse_side) if follows_heat else None

    def _search(self, goals: dict[Aim | _Guide, Study], filler: float | None) -> None:
        space = self.space if filler is None else self.space.pinned_at(self.space.is_filler, filler)
        counts: dict[Aim | _Guide, int] = {}

        def measure(results: BatchResults) -> list[Array]:
            each = {goal: self.measure(goal, results) for goal in goals}
            for goal in (goal for goal in goals if self._filler_share(goal) != filler):
                is_hottest = space.has_hottest_filler(results.resolved)
                each[goal] = [np.where(is_hottest, values, np.inf) for values in each[goal]]
            counts.update({goal: len(values) for goal, values in each.items()})
            return [value for values in each.values() for value in values]

        of_one_place = all(map(self._is_decided_by_one_section, goals))
        if tuple(goals) in self._failures:
            raise self._failures[tuple(goals)]
        try:
            points = space.lowest(measure, set(goals.values()), of_one_place)
        except CableError as error:
            self._failures[tuple(goals)] = error
            raise
        for goal, count in counts.items():
            self._lowest[goal], points = points[:count], points[count:]

    def _is_decided_by_one_section(self, goal: Aim | _Guide) -> bool:
        if isinstance(goal, _Guide):
            return False
        samples, about = self.space.samples, required(column(goal.column))
        return (
            Search.WORST_SECTION in goal.search
            and (about.scope is Scope.LINE or not goal.everywhere)
            and not rests_on_power(samples, goal.study)
        )

    def _best(self, aim: Aim) -> Lowest:
        if not (guides := self._guides_to(aim)):
            return min(self._lowest[aim], key=lambda lowest: lowest.value)
        # A hotter filler raises some losses and lowers others.
        share = self._filler_share(aim)
        fillers = (1.0, 0.0) if share is None else (share,)
        found = [lowest for guide in guides for lowest in self._lowest[guide]]
        if self.space.care is Care.QUICK:
            found = [self._best_in_time(aim, found, fillers[:1])]
        best = self._best_in_time(aim, found, fillers)
        return best._replace(spans=np.where(self.space.is_filler, np.inf, best.spans))

    def _best_in_time(self, aim: Aim, found: list[Lowest], fillers: Sequence[float]) -> Lowest:
        trials = [
            lowest._replace(point=np.where(self.space.is_filler, filler, lowest.point))
            for lowest in found
            for filler in fillers
        ]
        trials = list({trial.point.tobytes(): trial for trial in trials}.values())
        if len(trials) == 1:
            return trials[0]
        values = np.array([self._in_time(aim, trial.point) for trial in trials])
        return trials[int(np.argmax(values <= values.min() + _SAME * abs(values.min())))]

    def _in_time(self, aim: Aim, point: Array) -> float:
        """The true value times the aim's sign. The design keeps its run for all other results."""
        model = self.space.model
        results = solve(self.design_at(point), model.search_with or model, [aim.study])
        raise_any(error.first() for error in errors_in(results.problems))
        return aim.sign * float(extreme(places_of(results, aim), aim.is_highest).item())
