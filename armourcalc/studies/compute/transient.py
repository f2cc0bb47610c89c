"""A route under its load in time: temperatures, the highest peak, and the energy lost.

Each design of a batch is computed alone, as its network has modes of its own.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, cast

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.link import Link
from armourcalc.cable.tables.load import INITIAL, LOAD
from armourcalc.codes import Code
from armourcalc.columns import HIGHEST, HOTTEST_SECTION, Study, of_section
from armourcalc.numerics.arrays import Array, arrays_in, one_design, required
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.interior import HeatStores
from armourcalc.physics.heat.steady import Heat
from armourcalc.physics.heat.surroundings import Section
from armourcalc.physics.heat.transient.course import FARTHEST_PAST_LIMIT, SectionInTime
from armourcalc.physics.heat.transient.network import network
from armourcalc.physics.heat.transient.resistances import Resistances, resistances_round
from armourcalc.physics.heat.transient.route import Feed, LoadedRoute, yearly_mwh
from armourcalc.physics.link import Line, Stretch
from armourcalc.problems import Problem
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.cable.load import ScaledLoad, load_of, load_warnings, scale_key
from armourcalc.studies.cable.model_warnings import marked_by
from armourcalc.studies.cable.results import Finding, Results
from armourcalc.studies.compute.link import cannot_pass, line_of

_LIMIT_ROUNDING = 0.01  # K, so that a series scaled to its rating is not above the limit


class _Batch(NamedTuple):
    """All that differs between designs. The tuples run over the sections."""

    stores: HeatStores
    circuits: tuple[Circuit, ...]
    sections: tuple[Section, ...]
    rated: tuple[Heat, ...]
    resistances: tuple[Resistances, ...]
    stretches: tuple[Stretch, ...]  # if the load is a power on a line
    link: Link | None
    voltage: Array | None
    peak: Array
    step: Array
    initial: Array | None


class History(NamedTuple):
    """One design's load, and the conductor's °C by section, at each step's end."""

    hours: Array
    load: Array
    unit: str  # of the load: A or MW
    temperatures: Array
    limit: float

    @property
    def columns(self) -> Columns:
        """By the names of `--history`."""
        columns = {"hours": self.hours, f"load_{self.unit.lower()}": self.load}
        columns["conductor_temperature_c"] = self.temperatures.max(axis=0)
        each = enumerate(self.temperatures if len(self.temperatures) > 1 else (), 1)
        return columns | {of_section(number, "temperature_c"): one for number, one in each}


class Peak(NamedTuple):
    """What a table says beside the highest allowed peak."""

    load: ScaledLoad
    section: Array  # the name of that which limits
    steady: Array  # the steady rating, in the load's shown unit
    gain: Array | None  # over that, in %, where there is one


class Loaded:
    """A batch under its load."""

    def __init__(self, results: Results) -> None:
        self.resolved = resolved = results.resolved
        self.load, states = load_of(resolved), required(results.at_rating).sections
        self.line = line_of(results) if self.load.is_power and resolved.link else None
        self._batch = _Batch(
            required(resolved.stores),
            tuple(state.circuit for state in states),
            tuple(part.section for part in resolved.route),
            tuple(state.heat for state in states),
            tuple(resistances_round(state, results.solver) for state in states),
            tuple(self.line.stretches) if self.line else (),
            resolved.link,
            resolved.design.voltage,
            self.load.peak,
            self.load.step,
            required(resolved.load).initial,
        )
        self.shape = np.broadcast_shapes(*(array.shape for array in arrays_in(self._batch)))

    def each(self, compute: Callable[[LoadedRoute, _Batch], Sequence[float]]) -> list[Array]:
        """Each of the numbers that `compute` gives for one design, in the batch's shape."""
        designs = (one_design(self._batch, self.shape, at) for at in np.ndindex(self.shape))
        found = np.array([compute(self._route(one), one) for one in designs])
        return [column.reshape(self.shape) for column in found.T]

    def history(self) -> History:
        """Of a batch of one."""
        one = one_design(self._batch, self.shape, (0,) * len(self.shape))
        route, load = self._route(one), self.load.shape * one.peak
        temperatures = np.empty((len(one.sections), len(load)))
        for index in range(len(temperatures)):
            temperatures[index] = route.course(load, index).conductor[
                route.parts - 1 :: route.parts
            ]
        hours = np.arange(1, len(load) + 1) * one.step / 3600
        limit = one.circuits[0].max_conductor.item()
        unit, size = self.load.shown_unit
        return History(hours, load / size, unit, temperatures, limit)

    def _route(self, one: _Batch) -> LoadedRoute:
        count = self.load.parts_of(one.step.item())
        parts = zip(one.circuits, one.sections, one.rated, one.resistances, strict=True)
        responses = [
            SectionInTime(
                network(one.stores, circuit, section, rated),
                resistances,
                circuit,
                section.ambient.item(),
                one.step.item() / count,
            )
            for circuit, section, rated, resistances in parts
        ]
        feed = Feed(1 / (np.sqrt(3) * required(one.voltage).item()) if self.load.is_power else 1.0)
        if one.stretches:
            line = Line(one.stretches, required(one.voltage))
            feed = feed._replace(line=line, reactor_share=required(one.link).reactor_share)
        return LoadedRoute(
            responses, feed, None if one.initial is None else one.initial.item(), count
        )


class _Run(NamedTuple):
    """A batch at its stated load. Its losses are each section's mean, in W/m."""

    loaded: Loaded
    highest: Array  # by section along a first axis, in °C
    losses: list[Array]
    errors: tuple[Problem, ...]


def transient_finding(results: Results) -> Finding:
    """The conductor's highest temperature in each section."""
    resolved, run = results.resolved, _run(results)
    highest, limit = run.highest.max(axis=0), required(resolved.thermal).max_conductor
    columns = {HIGHEST: highest}
    if resolved.has_installation:
        columns[HOTTEST_SECTION] = _names(resolved)[run.highest.argmax(axis=0)]
    if len(run.highest) > 1:
        columns |= {of_section(n, HIGHEST): one for n, one in enumerate(run.highest, 1)}
    too_hot = resolved.problem(
        Code.ABOVE_LIMIT,
        scale_key(resolved),
        (highest > limit + _LIMIT_ROUNDING) & ~marked_by(run.errors),
        "takes the conductor to {highest:.1f} deg C, above its limit of {limit:g} deg C.",
        highest=highest,
        limit=limit,
    )
    problems = (*run.errors, *too_hot, *load_warnings(resolved, run.loaded.load))
    return Finding(columns, problems, run)


def dynamic_rating_finding(results: Results) -> Finding:
    """The highest peak to which the series can be scaled. Its detail is a `Peak`."""
    resolved = results.resolved
    loaded = _run(results).loaded if Study.TRANSIENT in results.findings else Loaded(results)

    def search(route: LoadedRoute, one: _Batch) -> Sequence[float]:
        steady = [resistances.rating.item() for resistances in one.resistances]
        return route.highest_peak(loaded.load.shape, one.circuits[0].max_conductor.item(), steady)

    (peak, section), (unit, size) = loaded.each(search), loaded.load.shown_unit
    names = _names(resolved)[section.astype(int)]
    code, cause = Code.CHARGING_OVERLOAD, "the charging current"
    if required(resolved.load).initial is not None:
        code, cause = Code.ABOVE_LIMIT, f"the heat left by {LOAD.name}.{INITIAL}, or {cause},"
    message = f"{cause} alone takes {{name}} past its limit, so the highest peak is 0."
    problems = resolved.problem(code, "", peak == 0, message, name=names)
    problems += load_warnings(resolved, loaded.load)
    steady = _steady_rating(results, loaded)
    gain = (
        100 * np.maximum(peak / steady - 1, 0)
        if steady.all() and (peak > 0.999 * steady).all()
        else None
    )
    detail = Peak(loaded.load, names, steady / size, gain)
    return Finding({f"dynamic_rating_{unit.lower()}": peak / size}, tuple(problems), detail)


def _steady_rating(results: Results, loaded: Loaded) -> Array:
    """In the load's A or W."""
    resolved, current = results.resolved, required(required(results.at_rating).worst).current
    if loaded.line:
        return loaded.line.capacity(required(resolved.link).reactor_share).power
    if loaded.load.is_power:
        return np.asarray(np.sqrt(3) * required(resolved.design.voltage) * current)
    return current


def energy_finding(results: Results) -> Finding:
    """The loss of the whole route in a year, and its share of the energy that passes."""
    resolved, run = results.resolved, _run(results)
    lengths, load = required(resolved.link).lengths, run.loaded.load
    watts = sum((loss * m for loss, m in zip(run.losses, lengths, strict=True)), np.zeros(1))
    columns = {"energy_loss_mwh_per_year": yearly_mwh(watts)}
    if load.is_power:
        columns["energy_loss_percent"] = 100 * watts / load.mean
    return Finding(columns, (*run.errors, *load_warnings(resolved, load)))


def history_of(results: Results) -> History:
    """Of one design, whose results include the transient."""
    return _run(results).loaded.history()


def _run(results: Results) -> _Run:
    if found := results.findings.get(Study.TRANSIENT):
        return cast(_Run, found.detail)
    resolved, loaded = results.resolved, Loaded(results)

    def compute(route: LoadedRoute, one: _Batch) -> Sequence[float]:
        load = loaded.load.shape * one.peak
        found = [float(passes := route.feed.passes(load))]
        for index, circuit in enumerate(one.circuits):
            course, dielectric = route.course(load * passes, index), circuit.dielectric_loss.item()
            loss = route.mean_loss(load * passes, index, course, dielectric)
            found += [course.highest if passes else np.inf, loss]
        return found

    passes, *figures = loaded.each(compute)
    highest, key = np.array(figures[::2]), scale_key(resolved)
    ceiling = required(resolved.thermal).max_conductor + FARTHEST_PAST_LIMIT
    errors = resolved.problem(
        Code.NO_STEADY_STATE,
        key,
        np.isinf(highest).any(axis=0) & (passes > 0),
        "this load overheats the cable: in {name} the conductor would pass {ceiling:g} deg C, "
        "where the losses can no longer be followed. Its peak is {peak:.4g} "
        f"{loaded.load.shown_unit[0]}. Lower it and any initial current, or check the unit.",
        name=_names(resolved)[highest.argmax(axis=0)],
        ceiling=ceiling,
        peak=loaded.load.peak / loaded.load.shown_unit[1],
    )
    if not passes.all():
        errors += cannot_pass(resolved, key, passes == 0, 1e-6 * _steady_rating(results, loaded))
    return _Run(loaded, np.minimum(highest, ceiling), figures[1::2], tuple(errors))


def _names(resolved: Resolved) -> Array:
    return np.array([part.name or "its surroundings" for part in resolved.route])


FINDERS = {
    Study.TRANSIENT: transient_finding,
    Study.DYNAMIC_RATING: dynamic_rating_finding,
    Study.ENERGY_LOSS: energy_finding,
}
