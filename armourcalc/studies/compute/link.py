"""The route as a long line: the power that it can pass, and the flow of a stated one."""

from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.operation import POWER_KEY
from armourcalc.catalogue.link import BEST_SHARE, LINK, LINK_SECTION, POWER_FLOW, RATING_MW
from armourcalc.catalogue.rating import RATING_A
from armourcalc.codes import Code
from armourcalc.columns import of_section
from armourcalc.front_end import command
from armourcalc.numerics.arrays import Array, required, rounded_down
from armourcalc.physics.heat import steady
from armourcalc.studies.engine.currents import (
    cannot_pass,
    capacity_of,
    for_each_cable,
    line_of,
)
from armourcalc.studies.engine.points import in_each_section
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.tabulate import Columns, along_route

_ROUNDING = 1e-7  # so that a rating copied from the output is not above itself
_POINTS_A_SECTION = 41
_FARTHEST_OVERLOAD = 1.3  # times the rating. Beyond it a section may have no steady state.


class Profile(NamedTuple):
    """The current along one design's route, by section, at one power in MW."""

    power: float
    kilometres: list[Array]  # from the sending end
    currents: list[Array]
    ratings: list[float]


def link(results: BatchResults) -> StudyColumns:
    """The highest power in MW, the section that limits it, and each section's own highest power."""
    resolved, capacity = results.resolved, capacity_of(results)
    names = np.array([part.name for part in resolved.route])[capacity.section]
    problems = resolved.problem(
        Code.CHARGING_OVERLOAD,
        "",
        capacity.idle_load >= 1,
        "the reactive current alone is {percent:.0f} % of the rating in {name}, so the link can "
        "carry no power. Shorten it, lower the voltage, or change its reactors.",
        percent=100 * capacity.idle_load,
        name=names,
    )
    problems += resolved.problem(
        Code.VOLTAGE_LIMIT,
        "",
        capacity.by_voltage & (capacity.idle_load < 1),
        f"past {{power:.4g}} MW{for_each_cable(resolved)} the voltage collapses, before "
        "any section "
        "is at its rating. No link can be run near that. Raise the voltage, or shorten the route.",
        power=rounded_down(1e-6 * capacity.power, 4),
    )
    columns = {RATING_MW: 1e-6 * capacity.power, LINK_SECTION: names}
    if len(resolved.route) > 1:
        each = enumerate(link_by_section(results), 1)
        columns |= {of_section(number, RATING_MW): columns[RATING_MW] for number, columns in each}
    return StudyColumns(columns, tuple(problems))


@shared_step
def link_by_section(results: BatchResults) -> list[Columns]:
    """Each section's rating, and the power in MW at which its current reaches that."""
    line = line_of(results)
    powers = line.section_capacities(required(results.resolved.link).reactor_share)
    pairs = zip(line.stretches, powers, strict=True)
    return [{RATING_A: stretch.rating, RATING_MW: 1e-6 * power} for stretch, power in pairs]


def best_share(results: BatchResults) -> StudyColumns:
    """The split of the reactors that passes the highest continuous power."""
    share, power = line_of(results).best_share(required(results.resolved.link).reactor_share)
    return StudyColumns({"best_reactor_share": share, "best_rating_mw": 1e-6 * power})


def power_flow(results: BatchResults) -> StudyColumns:
    """The voltages, currents and loss at the stated power."""
    resolved, stated = results.resolved, required(results.resolved.link)
    power, most = required(resolved.power), 1e-6 * capacity_of(results).power
    line = line_of(results)
    sent, passes = line.sending(power, stated.reactor_share)
    (at_the_end,) = line.profile(sent, len(line.stretches) - 1, np.ones(1))
    columns = {
        "sending_voltage_kv": 1e-3 * np.sqrt(3) * sent.voltage,
        "sending_current_a": np.abs(sent.current),
        "receiving_current_a": np.abs(at_the_end.current),
        "link_loss_mw": 1e-6 * along_route(resolved, losses_at_power(results)),
        "receiving_mvar": 1e-6 * line.receiving(sent).power.imag,
        "reactor_mvar": 3e-6 * stated.reactor_share * line.susceptance * sent.voltage**2,
    }
    problems = cannot_pass(resolved, POWER_KEY, ~passes, most)
    problems += resolved.problem(
        Code.ABOVE_LIMIT,
        POWER_KEY,
        passes & (most > 0) & (1e-6 * power > most * (1 + _ROUNDING)),
        f"above the link's continuous rating of {{most:.4g}} MW{for_each_cable(resolved)}. "
        f"{command('transient')} shows whether a load that varies may peak there.",
        most=rounded_down(most, 4),
    )
    return StudyColumns(columns, tuple(problems))


def losses_at_power(results: BatchResults) -> list[Array]:
    """Each section's mean loss in W/m at the stated power, at the temperatures that this gives."""
    resolved, line, losses = results.resolved, line_of(results), []
    sent, _ = line.sending(required(resolved.power), required(resolved.link).reactor_share)
    currents = [
        np.minimum(line.highest_current(sent, index), _FARTHEST_OVERLOAD * stretch.rating)
        for index, stretch in enumerate(line.stretches)
    ]
    balance = partial(steady.at_current, keep_stated=False)
    states = in_each_section(balance, resolved, results.model, results.solver, currents)
    for index, state in enumerate(states):
        amperes, volts = line.mean_squares(sent, index)
        metals = 3 * required(state.solved.losses.resistance) * amperes
        losses.append(metals + state.circuit.dielectric_loss * volts)
    return losses


def current_profile(results: BatchResults) -> Profile:
    """The current along one design's route, at its stated power or else at its highest."""
    line, stated = line_of(results), required(results.resolved.link)
    power = capacity_of(results).power if results.resolved.power is None else results.resolved.power
    sent, _ = line.sending(power, stated.reactor_share)
    places, ends = np.linspace(0, 1, _POINTS_A_SECTION), np.cumsum([0, *np.ravel(stated.lengths)])
    currents = [
        np.abs([phasors.current.item() for phasors in line.profile(sent, index, places)])
        for index in range(len(stated.lengths))
    ]
    kilometres = [1e-3 * (start + places * (stop - start)) for start, stop in pairwise(ends)]
    ratings = [stretch.rating.item() for stretch in line.stretches]
    return Profile(1e-6 * power.item(), kilometres, currents, ratings)


COMPUTATIONS = {
    LINK: Computation(link, route_table=link_by_section),
    BEST_SHARE: Computation(best_share),
    POWER_FLOW: Computation(power_flow),
}
