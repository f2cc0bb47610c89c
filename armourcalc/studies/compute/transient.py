"""A route under its load in time: temperatures, the highest peak, and the energy lost."""

from collections.abc import Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.load import INITIAL, LOAD, UNIT
from armourcalc.cable.tables.operation import CURRENT_KEY, POWER_KEY
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.transient import (
    DYNAMIC_RATING,
    ENERGY_LOSS,
    HIGHEST,
    HIGHEST_SEDIMENT,
    HOTTEST_SECTION,
    OVERLOAD,
    SEDIMENT_IN_TIME,
    TRANSIENT,
)
from armourcalc.codes import Code
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.transient.heating import FARTHEST_PAST_LIMIT
from armourcalc.physics.heat.transient.route import LoadedRoute, Moment
from armourcalc.physics.link import yearly_mwh
from armourcalc.problems import Problem
from armourcalc.studies.compute.loaded import DesignUnderLoad, History, loaded_batch
from armourcalc.studies.engine.currents import cannot_pass, capacity_of, flow_at
from armourcalc.studies.engine.model_warnings import SERIES_ROUNDING, marked_by
from armourcalc.studies.engine.points import index_of_highest, lowest_rating
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.scaled_load import is_single_event, load_warnings, scale_key
from armourcalc.studies.engine.solve import computation_of
from armourcalc.studies.engine.tabulate import Columns, along_route

_PEAK_AGREES = 0.02
_INITIAL = f"{LOAD.name}.{INITIAL}"


class Peak(NamedTuple):
    """The highest allowed peak and the steady rating, both in A or W."""

    peak: Array
    section: Array  # the name of the section that limits the peak
    steady: Array


class _Run(NamedTuple):
    """A batch at its stated load. Each array has the sections along its first axis."""

    highest: Array  # °C
    start: Array  # °C, or minus infinity for a series that repeats
    losses: Array  # the mean, in W/m
    sediment: Array  # its highest rise in K, or 0 where a section has no depth for it
    moments: dict[str, Moment]  # of those two peaks, by their columns
    errors: tuple[Problem, ...]


def transient(results: BatchResults) -> StudyColumns:
    """The conductor's highest temperature in °C, along the route and in each section."""
    resolved, run = results.resolved, _run(results)
    columns = {HIGHEST: run.highest.max(axis=0)}
    if resolved.has_installation:
        columns[HOTTEST_SECTION] = names_at(results, run.highest.argmax(axis=0))
    if len(run.highest) > 1:
        columns |= {of_section(n, HIGHEST): hottest for n, hottest in enumerate(run.highest, 1)}
    limits = limits_like(results, run.highest)
    worst = index_of_highest([*(run.highest - limits)])[None] * np.ones_like(limits[:1], dtype=int)
    highest, start, limit = (
        np.take_along_axis(each, worst, 0)[0] for each in (run.highest, run.start, limits)
    )
    too_hot = (highest > limit + SERIES_ROUNDING) & ~marked_by(run.errors)
    message = "takes the conductor to {highest:.1f} deg C, above its limit of {limit:g} deg C."
    problems = list(run.errors)
    for key, where in (
        (scale_key(resolved, loaded_batch(results).load.series), start < highest),
        (_INITIAL, start >= highest),
    ):
        problems += resolved.problem(
            Code.ABOVE_LIMIT, key, too_hot & where, message, highest=highest, limit=limit
        )
    return StudyColumns(columns, (*problems, *_series_problems(results)))


def transient_by_section(results: BatchResults) -> list[Columns]:
    """Each section's steady rating and highest temperature."""
    run, records = _run(results), []
    for index, state in enumerate(results.at_rating.sections):
        records.append({RATING_A: state.current, HIGHEST: run.highest[index]})
        if results.resolved.route[index].section.has_sediment_depth:
            records[-1][HIGHEST_SEDIMENT] = run.sediment[index]
    return records


def transient_table(results: BatchResults) -> list[Columns]:
    """The same, with each section's temperature in any emergency."""
    records = transient_by_section(results)
    if OVERLOAD not in results.findings:
        return records
    each = computation_of(OVERLOAD).in_sections(results)
    return [own | in_emergency for own, in_emergency in zip(records, each, strict=True)]


def sediment_in_time(results: BatchResults) -> StudyColumns:
    """The sediment's highest rise in K, among the sections that have a depth for it."""
    return StudyColumns(
        {HIGHEST_SEDIMENT: _run(results).sediment.max(axis=0)}, load_problems(results)
    )


def dynamic_rating(results: BatchResults) -> StudyColumns:
    """The highest peak in A or MW to which the series can be scaled."""
    resolved, load, peak = results.resolved, loaded_batch(results).load, peak_of(results)
    code, cause = Code.CHARGING_OVERLOAD, "the charging current"
    if resolved.load and resolved.load.initial is not None:
        code, cause = Code.ABOVE_LIMIT, f"the heat left by {_INITIAL}, or {cause},"
    message = f"{cause} alone takes {{name}} past its limit, so the highest peak is 0."
    problems = resolved.problem(code, "", peak.peak == 0, message, name=_in_words(peak.section))
    problems += _series_problems(results)
    unit, size = load.shown_unit
    columns = {f"dynamic_rating_{unit.lower()}": peak.peak / size}
    return StudyColumns(columns, tuple(problems), peak.section)


@shared_step
def peak_of(results: BatchResults) -> Peak:
    """Search for the highest allowed peak of each design."""
    loaded = loaded_batch(results)

    def search(route: LoadedRoute, design: DesignUnderLoad) -> Sequence[float]:
        steady = [resistances.rating.item() for resistances in design.resistances]
        limits = [circuit.max_conductor.item() for circuit in design.circuits]
        return route.highest_peak(loaded.load.shape, limits, steady)

    peak, section = loaded.each(search)
    return Peak(peak, names_at(results, section), _steady_rating(results))


def energy_loss(results: BatchResults) -> StudyColumns:
    """The loss of the whole route in MWh a year, and its share of the energy that passes."""
    resolved, load = results.resolved, loaded_batch(results).load
    watts = along_route(resolved, mean_losses(results))
    columns = {"energy_loss_mwh_per_year": yearly_mwh(watts)}
    if load.is_power and load.mean.all():
        columns["energy_loss_percent"] = 100 * watts / load.mean
    return StudyColumns(columns, load_problems(results))


def moment_of(results: BatchResults, name: str, index: int) -> Moment:
    """When one design's conductor or sediment is hottest in one section."""
    return Moment._make(np.ravel(each)[index].item() for each in _run(results).moments[name])


def mean_losses(results: BatchResults) -> Array:
    """Each section's mean loss under the load in W/m, along a first axis."""
    return _run(results).losses


def load_problems(results: BatchResults) -> tuple[Problem, ...]:
    """The errors and the warnings that every result under the stated load has."""
    return (*_run(results).errors, *_series_problems(results))


@shared_step
def _series_problems(results: BatchResults) -> list[Problem]:
    """What looks wrong about the series, and a doubt if the file states a load above its peak."""
    resolved, load = results.resolved, loaded_batch(results).load
    problems, cable = list(load_warnings(resolved, load)), resolved.cable
    scale, (unit, size) = scale_key(resolved, load.series), load.shown_unit
    peak_set = max(cable.lateness(scale), cable.lateness(f"{LOAD.name}.{UNIT}"))
    for key, stated in ((POWER_KEY, resolved.power), (CURRENT_KEY, resolved.design.current)):
        is_alike = load.is_power == (key == POWER_KEY)
        if (
            stated is None
            or not resolved.load
            or peak_set > cable.lateness(key)
            or not (is_alike or Need.VOLTAGE not in resolved.lacks)
        ):
            continue
        pair = [stated, load.peak]
        if not is_alike:  # so the power among them is turned into the highest current that it gives
            pair[load.is_power] = reduce(np.maximum, flow_at(results, pair[load.is_power]).currents)
        problems += resolved.problem(
            Code.POWER_ABOVE_PEAK,
            key,
            (pair[0] > (1 + _PEAK_AGREES) * pair[1]) & ~is_single_event(resolved),
            f"is above the peak of the series, {{peak:.4g}} {unit}, and only the series is judged. "
            "Raise that peak. A series with no peak and no unit follows the power by itself.",
            peak=load.peak / size,
        )
    return problems


@shared_step
def history_of(results: BatchResults) -> History:
    """One design's load and temperatures, step by step."""
    return loaded_batch(results).history()


@shared_step
def _run(results: BatchResults) -> _Run:
    resolved, loaded = results.resolved, loaded_batch(results)

    def compute(route: LoadedRoute, design: DesignUnderLoad) -> Sequence[float]:
        load = loaded.load.shape * design.peak
        numbers = [float(passes := route.feed.passes(load))]
        for index, circuit in enumerate(design.circuits):
            course = route.course(load * passes, index, with_sediment=True)
            loss = route.mean_loss(load * passes, index, course, circuit.dielectric_loss.item())
            sediment = course.conductor if course.sediment is None else course.sediment
            numbers += [
                course.highest if passes else np.inf,
                course.start,
                loss,
                course.highest_sediment,
                *route.peak_of(course.conductor, course.highest, load * passes, index),
                *route.peak_of(sediment, course.highest_sediment, load * passes, index),
            ]
        return numbers

    passes, *figures = loaded.each(compute)
    each = len(figures) // len(resolved.route)
    highest, start, losses, sediment, *when = (
        np.array(figures[index::each]) for index in range(each)
    )
    moments = {HIGHEST: Moment._make(when[:3]), HIGHEST_SEDIMENT: Moment._make(when[3:])}
    key, ceilings = (
        scale_key(resolved, loaded.load.series),
        limits_like(results, highest) + FARTHEST_PAST_LIMIT,
    )
    unit, size = loaded.load.shown_unit
    errors = resolved.problem(
        Code.NO_STEADY_STATE,
        key,
        np.isinf(highest).any(axis=0) & (passes > 0),
        "this load overheats the cable: in {name} the conductor would pass {ceiling:g} deg C, "
        f"where the losses can no longer be followed. Its peak is {{peak:.4g}} {unit}. Lower it "
        "and any initial current, or check the unit.",
        name=_in_words(names_at(results, highest.argmax(axis=0))),
        ceiling=ceilings.min(axis=0),
        peak=loaded.load.peak / size,
    )
    if not passes.all():
        errors += cannot_pass(resolved, key, passes == 0, 1e-6 * _steady_rating(results))
    return _Run(np.minimum(highest, ceilings), start, losses, sediment, moments, tuple(errors))


def limits_like(results: BatchResults, like: Array) -> Array:
    """The conductor's limit in each section, along a first axis and in the shape of `like`."""
    limits = (state.circuit.max_conductor for state in results.at_rating.sections)
    return np.array([np.broadcast_to(limit, like.shape[1:]) for limit in limits])


def _steady_rating(results: BatchResults) -> Array:
    """The continuous rating, in the load's A or W."""
    loaded, current = loaded_batch(results), lowest_rating(results.at_rating.sections)
    if loaded.line:
        return capacity_of(results).power
    if loaded.load.is_power:
        return results.resolved.supply.power(current)
    return current


def names_at(results: BatchResults, indices: Array) -> Array:
    """The name of the section that each design has the index of."""
    return np.take([part.name for part in results.resolved.route], indices.astype(int))


def _in_words(sections: Array) -> Array:
    return np.where(sections == "", "its surroundings", sections)


COMPUTATIONS = {
    TRANSIENT: Computation(transient, transient_by_section, route_table=transient_table),
    DYNAMIC_RATING: Computation(dynamic_rating),
    ENERGY_LOSS: Computation(energy_loss),
    SEDIMENT_IN_TIME: Computation(sediment_in_time, transient_by_section),
}
