"""The route as a long line: the power that it can pass, and the flow of a stated one."""

from itertools import pairwise
from typing import NamedTuple, cast

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.operation import OPERATION, POWER
from armourcalc.codes import Code
from armourcalc.columns import LINK_SECTION, Study
from armourcalc.models import DEFAULT
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.link import Line, Stretch
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.cable.points import solve_at_rating
from armourcalc.studies.cable.results import Finding, Results

_POWER = f"{OPERATION.name}.{POWER}"
_ROUNDING = 1e-7  # so that a rating copied from the output is not above itself
_POINTS_A_SECTION = 41


class Profile(NamedTuple):
    """The current along one design's route, by section, at one power in MW."""

    power: float
    kilometres: list[Array]  # from the sending end
    currents: list[Array]
    ratings: list[float]


def line_of(results: Results) -> Line:
    """With R and X at each section's rating. A model that has no X takes the default's."""
    if found := results.findings.get(Study.LINK):
        return cast(Line, found.detail)
    resolved, states = results.resolved, required(results.at_rating).sections
    with_x = states
    if states[0].solved.losses.reactance is None:
        with_x = solve_at_rating(resolved, DEFAULT, solver_in(DEFAULT.module)).sections
    design, voltage = resolved.design, required(resolved.design.voltage)
    conductance = required(resolved.thermal).dielectric_loss / voltage**2
    admittance = conductance + 1j * design.omega * required(design.capacitance).real
    stretches = []
    for length, own, other in zip(required(resolved.link).lengths, states, with_x, strict=True):
        resistance, reactance = own.solved.losses.resistance, other.solved.losses.reactance
        impedance = required(resistance) + 1j * required(reactance)
        stretches.append(Stretch(length, impedance, admittance, own.current))
    return Line(stretches, voltage)


def link_finding(results: Results) -> Finding:
    """The highest power, and the section that limits it. Its detail is the `Line`."""
    resolved, line = results.resolved, line_of(results)
    found = line.capacity(required(resolved.link).reactor_share)
    names = np.array([part.name for part in resolved.route])[found.section]
    problems = resolved.problem(
        Code.CHARGING_OVERLOAD,
        "",
        found.idle_load >= 1,
        "the charging current alone is {percent:.0f} % of the rating in {name}, so the link can "
        "carry no power. Shorten it, lower the voltage, or change operation.reactor_share.",
        percent=100 * found.idle_load,
        name=names,
    )
    problems += resolved.problem(
        Code.VOLTAGE_LIMIT,
        "",
        found.by_voltage & (found.idle_load < 1),
        "past {power:.4g} MW the voltage collapses, before any section is at its rating. No link "
        "can be run near that. Raise the voltage, or shorten the route.",
        power=1e-6 * found.power,
    )
    return Finding({"rating_mw": 1e-6 * found.power, LINK_SECTION: names}, tuple(problems), line)


def best_share_finding(results: Results) -> Finding:
    """The split of the reactors that passes the most."""
    share, power = line_of(results).best_share(required(results.resolved.link).reactor_share)
    return Finding({"best_reactor_share": share, "best_rating_mw": 1e-6 * power})


def flow_finding(results: Results) -> Finding:
    """The voltages, currents and loss at the stated power."""
    resolved, line, link = results.resolved, line_of(results), required(results.resolved.link)
    power = required(link.power)
    sent, passes = line.sending(power, link.reactor_share)
    received, most = line.receiving(sent), 1e-6 * line.capacity(link.reactor_share).power
    columns = {
        "sending_voltage_kv": 1e-3 * np.sqrt(3) * sent.voltage,
        "sending_current_a": np.abs(sent.current),
        "receiving_current_a": np.abs(received.current),
        "link_loss_mw": 1e-6 * (power - received.power.real),
        "receiving_mvar": 1e-6 * received.power.imag,
        "reactor_mvar": 3e-6 * link.reactor_share * line.susceptance * sent.voltage**2,
    }
    problems = cannot_pass(resolved, _POWER, ~passes, most)
    problems += resolved.problem(
        Code.ABOVE_LIMIT,
        _POWER,
        passes & (most > 0) & (1e-6 * power > most * (1 + _ROUNDING)),
        "above the {most:.4g} MW that the link can carry without end. `armourcalc transient` shows "
        "whether a load that varies may peak there.",
        most=most,
    )
    return Finding(columns, tuple(problems))


def cannot_pass(resolved: Resolved, key: str, where: Array, most: Array) -> list[Problem]:
    """An error where the line has no solution, which gives its rating in MW."""
    message = (
        "this power cannot pass: no voltage at the sending end drives it through the link, whose "
        "rating is {most:.4g} MW. Lower the power, or check the voltage and the lengths."
    )
    return resolved.problem(Code.CANNOT_PASS, key, where, message, most=most)


def current_profile(results: Results) -> Profile:
    """Of one design, at its stated power or else at its highest."""
    line, link = line_of(results), required(results.resolved.link)
    power = line.capacity(link.reactor_share).power if link.power is None else link.power
    sent, _ = line.sending(power, link.reactor_share)
    places, ends = np.linspace(0, 1, _POINTS_A_SECTION), np.cumsum([0, *np.ravel(link.lengths)])
    currents = [
        np.abs([one.current.item() for one in line.profile(sent, index, places)])
        for index in range(len(link.lengths))
    ]
    kilometres = [1e-3 * (start + places * (stop - start)) for start, stop in pairwise(ends)]
    ratings = [stretch.rating.item() for stretch in line.stretches]
    return Profile(1e-6 * power.item(), kilometres, currents, ratings)
