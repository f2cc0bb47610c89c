"""An emergency at the worst moment: its temperature, its time to the limit, and its rating."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue.transient import (
    OVERLOAD,
    OVERLOAD_C,
    OVERLOAD_HOURS,
    OVERLOAD_RATING,
    OVERLOAD_TIME,
)
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.transient.emergency import Emergency, Run
from armourcalc.physics.heat.transient.heating import FARTHEST_PAST_LIMIT
from armourcalc.physics.heat.transient.route import LoadedRoute, Moment, highest_load
from armourcalc.problems import Problem
from armourcalc.studies.compute.loaded import DesignUnderLoad, loaded_batch
from armourcalc.studies.compute.transient import limits_like, load_problems, names_at
from armourcalc.studies.engine.currents import cannot_pass, capacity_of
from armourcalc.studies.engine.model_warnings import SERIES_ROUNDING
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.scaled_load import without_charging_current
from armourcalc.studies.engine.tabulate import Columns


class WorstEmergency(NamedTuple):
    """One design's emergency in one section, from its worst start."""

    section: int
    run: Run
    limit: float
    peak: Moment


class _Route:
    """One design's route, with the worst starts of each of its sections."""

    def __init__(self, route: LoadedRoute, design: DesignUnderLoad, shape: Array) -> None:
        overload, load = required(design.overload), shape * design.peak
        load = load * route.feed.passes(load)  # which is the series's own error
        self.load, self._feed = overload.load.item(), design.feed(overload.is_power)
        self._route = route
        self.sections: list[Emergency] = [
            route.emergency(load, index, overload.duration.item())
            for index in range(len(design.sections))
        ]
        own = (circuit.max_conductor for circuit in design.circuits)
        self.limits = [(each if overload.limit is None else overload.limit).item() for each in own]
        self._guesses = [self._feed.guess(each.rating.item()) for each in design.resistances]

    def passes(self, load: float) -> bool:
        return self._feed.passes(np.full(1, load))

    def run(self, index: int, load: float) -> Run:
        return self.sections[index].worst_run(self._current(index, load))

    def worst(self, index: int) -> WorstEmergency:
        run, current = self.run(index, self.load), self._current(index, self.load)
        peak = self._route.moment(run.start + run.seconds[run.conductor.argmax()], current, index)
        return WorstEmergency(index, run, self.limits[index], peak)

    def hours(self) -> tuple[float, int]:
        return min(
            (section.time_to(self.limits[index], self._current(index, self.load)) / 3600, index)
            for index, section in enumerate(self.sections)
        )

    def rating(self) -> tuple[float, int]:
        def excess(index: int, squared: float) -> float:
            if not self.passes(load := float(np.sqrt(squared))):
                return np.inf
            conductor, limit = self.run(index, load).conductor, self.limits[index]
            # A start that is just within the limit must not pass for the answer.
            is_within = conductor[0] <= limit + SERIES_ROUNDING
            return float(conductor[1:].max() - limit) if is_within else np.inf

        return highest_load(excess, self._guesses)

    def _current(self, index: int, load: float) -> float:
        return float(self._feed.currents(np.full(1, load * self.passes(load)), index).item())


def overload(results: BatchResults) -> StudyColumns:
    """The conductor's highest temperature in °C during the emergency, along the route."""
    resolved, (highest, passes) = results.resolved, _temperatures(results)
    stated, problems = required(resolved.overload), _problems(results, passes)
    continuous, runs_away = limits_like(results, highest), np.asarray(np.isinf(highest).any(axis=0))
    ceilings, limits = (
        continuous + FARTHEST_PAST_LIMIT,
        continuous if stated.limit is None else stated.limit,
    )
    problems += resolved.problem(
        Code.NO_STEADY_STATE,
        stated.key,
        runs_away,
        "this emergency takes the conductor past {ceiling:g} deg C, where the losses can no longer "
        "be followed. Lower it, or shorten its hours.",
        ceiling=ceilings.min(axis=0),
    )
    problems += resolved.problem(
        Code.ABOVE_LIMIT,
        stated.key,
        ~runs_away & (highest > limits + SERIES_ROUNDING).any(axis=0),
        "takes the conductor to {highest:.1f} deg C, above its limit in the emergency.",
        highest=highest.max(axis=0),
    )
    return StudyColumns({OVERLOAD_C: np.minimum(highest, ceilings).max(axis=0)}, tuple(problems))


def overload_by_section(results: BatchResults) -> list[Columns]:
    """Each section's highest temperature in °C during the emergency, from its own worst start."""
    return [{OVERLOAD_C: highest} for highest in _temperatures(results)[0]]


def overload_time(results: BatchResults) -> StudyColumns:
    """The shortest time in hours in which the emergency takes any section to its limit."""
    hours, first, passes = _each(results, lambda route: [*route.hours(), route.passes(route.load)])
    columns = {OVERLOAD_HOURS: np.where(np.isinf(hours), np.nan, hours)}
    section = np.where(np.isinf(hours), "", names_at(results, first))
    return StudyColumns(columns, tuple(_problems(results, passes)), section)


def overload_rating(results: BatchResults) -> StudyColumns:
    """The highest emergency load in A or MW that keeps every section within its limit."""
    unit, size = required(results.resolved.overload).shown_unit
    rating, limiting = _each(results, _Route.rating)
    columns = {f"overload_rating_{unit.lower()}": rating / size}
    problems = tuple(_problems(results, np.ones(1)))
    return StudyColumns(columns, problems, names_at(results, limiting))


@shared_step
def worst_emergency(results: BatchResults) -> WorstEmergency:
    """One design's emergency in the section where it comes nearest to its limit."""
    return max(emergencies(results), key=lambda worst: worst.run.conductor.max() - worst.limit)


@shared_step
def emergencies(results: BatchResults) -> list[WorstEmergency]:
    """One design's emergency in each section, from that section's own worst start."""
    route = _only_route(results)
    return [*map(route.worst, range(len(route.sections)))]


@shared_step
def _temperatures(results: BatchResults) -> tuple[Array, Array]:
    """Each section's highest °C along a first axis, and where the emergency's load can pass."""

    def compute(route: _Route) -> list[float]:
        runs = (route.run(index, route.load) for index in range(len(route.sections)))
        return [route.passes(route.load), *(run.conductor.max() for run in runs)]

    passes, *highest = _each(results, compute)
    return np.array(highest), passes


def _each(results: BatchResults, compute: Callable[[_Route], Sequence[float]]) -> list[Array]:
    return loaded_batch(results).each(lambda *design: compute(_route_of(results, *design)))


def _route_of(results: BatchResults, route: LoadedRoute, design: DesignUnderLoad) -> _Route:
    """A single design keeps its worst starts for all three results. A batch has too many."""
    loaded = loaded_batch(results)
    if np.prod(loaded.shape) > 1:
        return _Route(route, design, loaded.load.shape)
    return _only_route(results)


@shared_step
def _only_route(results: BatchResults) -> _Route:
    loaded = loaded_batch(results)
    return _Route(*loaded.design(), loaded.load.shape)


def _problems(results: BatchResults, passes: Array) -> list[Problem]:
    resolved, problems = results.resolved, list(load_problems(results))
    if (stated := required(resolved.overload)).is_power:
        problems += without_charging_current(resolved, stated.key)
    if not passes.all():
        problems += cannot_pass(
            resolved, stated.key, passes == 0, 1e-6 * capacity_of(results).power
        )
    return problems


COMPUTATIONS = {
    OVERLOAD: Computation(overload, overload_by_section),
    OVERLOAD_TIME: Computation(overload_time),
    OVERLOAD_RATING: Computation(overload_rating),
}
