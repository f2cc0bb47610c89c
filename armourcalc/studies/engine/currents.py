"""The currents that a route carries: its ratings, the stated current, or those of its power."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.operation import POWER_KEY
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.models import DEFAULT
from armourcalc.numerics.arrays import Array, required, rounded_down
from armourcalc.physics.heat.steady import RUNAWAY_C
from armourcalc.physics.link import Capacity, Line, Stretch
from armourcalc.problems import Problem, errors_in
from armourcalc.studies.engine.points import (
    OperatingPoint,
    solve_at_current,
    solve_at_rating,
    without_runaway,
)
from armourcalc.studies.engine.results import BatchResults, shared_step, unsolved
from armourcalc.studies.engine.scaled_load import (
    load_of,
    peak_warnings,
    scale_key,
    without_charging_current,
)

_LINE_NEEDS = (*LINK.needs, Need.THERMAL, Need.PERMEABILITY)


class Flow(NamedTuple):
    """The highest current in A that the stated power gives each section."""

    currents: tuple[Array, ...]
    errors: tuple[Problem, ...] = ()
    has_charging_current: bool = False


@shared_step
def rated_point(results: BatchResults) -> OperatingPoint:
    """Each section at its own rating."""
    return solve_at_rating(results.resolved, results.model, results.solver)


@shared_step
def loaded_point(results: BatchResults) -> OperatingPoint:
    """Each section at the file's current, or else at the current that its power gives there."""
    return solve_at_current(results.resolved, results.model, results.solver, _currents(results))


@shared_step
def balanced_point(results: BatchResults) -> OperatingPoint:
    """Each section at the same current, with the temperatures that this really gives."""
    resolved, currents = results.resolved, _currents(results)
    return solve_at_current(resolved, results.model, results.solver, currents, keep_stated=False)


@shared_step
def peak_point(results: BatchResults) -> OperatingPoint:
    """Each section at the peak of the series, or at the file's own load where that is higher."""
    resolved, load = results.resolved, load_of(results.resolved)
    count, stated = len(resolved.cables_in_sections), resolved.design.current
    flow, doubts = Flow((load.peak,) * count), list(peak_warnings(resolved, load))
    if load.is_power:
        flow = flow_at(results, load.peak, key := scale_key(resolved, load.series))
        doubts += [] if flow.has_charging_current else without_charging_current(resolved, key)
    steady = _currents(results) or (np.zeros(1) if stated is None else stated,) * count
    currents = [*map(np.maximum, flow.currents, steady)]
    if all((peak == current).all() for peak, current in zip(currents, steady, strict=True)):
        point = loaded_point(results)
    else:
        point = solve_at_current(resolved, results.model, results.solver, currents)
    if any((state.heat.conductor >= RUNAWAY_C).any() for state in point.sections):
        point = without_runaway(
            rated_point(results), point, resolved, results.model, results.solver
        )
    # A peak does not last, so the steady temperatures that it would give show no fault.
    own = [p for p in point.problems if p.code not in (Code.ABOVE_LIMIT, Code.COLD_CONDUCTOR)]
    return replace(point, problems=(*flow.errors, *own, *doubts))


def _currents(results: BatchResults) -> tuple[Array, ...]:
    if not results.resolved.currents_from_power:
        return ()
    stated = results.resolved.design.current
    return tuple(c if stated is None else np.maximum(c, stated) for c in flow_of(results).currents)


@shared_step
def flow_of(results: BatchResults) -> Flow:
    """The currents at the stated power: along the link, or P/(√3 U cos φ) if there is no link."""
    return flow_at(results, required(results.resolved.power))


def flow_at(results: BatchResults, power: Array, key: str = POWER_KEY) -> Flow:
    """The currents at any power in W. `key` is blamed if that cannot pass."""
    resolved, whole = results.resolved, _whole_route(results.resolved)
    if whole.lacking(*_LINE_NEEDS):
        current = resolved.supply.current(power)
        return Flow((current,) * len(resolved.cables_in_sections))
    results = unsolved(whole, results.model, rough=results.rough)
    line, tables = line_of(results), [part.table for part in whole.route]
    sent, passes = line.sending(power, required(whole.link).reactor_share)
    currents = (line.highest_current(sent, tables.index(part.table)) for part in resolved.route)
    errors = errors_in(rated_point(results).problems)
    if not passes.all():
        errors += cannot_pass(resolved, key, ~passes, 1e-6 * capacity_of(results).power)
    return Flow(tuple(np.where(passes, current, 1.0) for current in currents), tuple(errors), True)


def _whole_route(resolved: Resolved) -> Resolved:
    """The same designs with every section, as the current in one depends on all the others."""
    if not resolved.cable.section:
        return resolved
    return resolve(replace(resolved.cable, section=""), resolved.placed)


@shared_step
def current_problems(results: BatchResults) -> list[Problem]:
    """What is wrong with the currents, for every result that depends on them."""
    resolved = results.resolved
    if resolved.currents_from_power:
        if (flow := flow_of(results)).has_charging_current:
            return list(flow.errors)
        lacks = dict.fromkeys(lack.key for lack in _whole_route(resolved).lacking(*_LINE_NEEDS))
        message = (
            "a power is taken as a current of P/(sqrt(3) U cos phi), with no charging current. "
            f"That is too low for a long cable. Add {', '.join(lacks)}."
        )
        return resolved.problem(Code.NO_CHARGING_CURRENT, POWER_KEY, ALWAYS, message)
    return []


@shared_step
def line_of(results: BatchResults) -> Line:
    """The line with R and X at each section's rating. A model without X takes the default's."""
    resolved, states = results.resolved, rated_point(results).sections
    with_x = states
    if states[0].solved.losses.reactance is None:
        with_x = rated_point(unsolved(resolved, DEFAULT, rough=results.rough)).sections
    voltage, stretches = required(resolved.design.voltage), []
    lengths, _, reactors = required(resolved.link)
    for length, reactor, state, other in zip(lengths, reactors, states, with_x, strict=True):
        design, reactance = state.solved.design, required(other.solved.losses.reactance)
        impedance = required(state.solved.losses.resistance) + 1j * reactance
        susceptance = design.omega * required(design.capacitance).real
        admittance = state.circuit.dielectric_loss / voltage**2 + 1j * susceptance
        stretches.append(Stretch(length, impedance, admittance, state.current, reactor))
    return Line(stretches, resolved.supply)


@shared_step
def capacity_of(results: BatchResults) -> Capacity:
    """The highest continuous power of the line, at the file's reactor share."""
    return line_of(results).capacity(required(results.resolved.link).reactor_share)


def for_each_cable(resolved: Resolved) -> str:
    """The words that a power needs in a route with several cables side by side."""
    return " for each cable" if resolved.has_several_cables else ""


def cannot_pass(resolved: Resolved, key: str, where: Array, most: Array) -> list[Problem]:
    """An error where the line has no solution, which gives its rating in MW."""
    message = (
        "this power cannot pass: no voltage at the sending end drives it through the link, whose "
        f"rating is {{most:.4g}} MW{for_each_cable(resolved)}. Lower the power, or check the "
        "voltage and the lengths."
    )
    return resolved.problem(Code.CANNOT_PASS, key, where, message, most=rounded_down(most, 4))
