"""Steady results that move with the unknowns as a result in time does.

A year of load is too slow to run for every design. So these guides are searched, and the load is
run only for the designs at which one of them is highest or lowest. Each takes a batch that is
solved at its rating.
"""

from functools import reduce

import numpy as np

from armourcalc.catalogue.cost import CABLE, CABLE_COST
from armourcalc.catalogue.study import At
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.steady import whole_resistance
from armourcalc.physics.link import yearly_mwh
from armourcalc.studies.engine.currents import line_of
from armourcalc.studies.engine.results import BatchResults, shared_step
from armourcalc.studies.engine.scaled_load import load_of
from armourcalc.studies.engine.solve import with_study
from armourcalc.studies.engine.tabulate import along_route

# Under a real load the metals are cooler than at the rating, and a higher loss warms them. So
# the unknowns move the true loss by a little less, or a little more, than they move the guide.
_LOSS_WEIGHTS = (0.8, 1.4)


def heat_guides(results: BatchResults) -> list[Array]:
    """For each cable, its heat at the load's peak: steady, in its cores, and in all its metals.

    A load in time lies between a continuous one, which a section's rating measures, and a short
    pulse, which heats the metals by their resistances alone.
    """
    resolved, states, guides = results.resolved, results.at_rating.sections, []
    load, squares = load_of(resolved), [np.ones(1)] * len(states)
    if load.is_power and resolved.link:
        line = line_of(results)
        sent, _ = line.sending(load.peak, resolved.link.reactor_share)
        squares = [line.highest_current(sent, index) ** 2 for index in range(len(states))]
    for cable in resolved.constructions:
        heats = [
            (
                square / state.current**2,
                square * (whole_resistance(state.solved) - state.solved.losses.armour),
                square * whole_resistance(state.solved),
            )
            for part, state, square in zip(resolved.route, states, squares, strict=True)
            if part.construction is cable
        ]
        guides += [reduce(np.maximum, of_sections) for of_sections in zip(*heats, strict=True)]
    return guides


def loss_guides(results: BatchResults) -> list[Array]:
    """The loss of the metals along the whole route, under the load."""
    return [_mean_loss(results)]


def cost_guides(results: BatchResults) -> list[Array]:
    """The cost of the cable and of that loss, with a lower and a higher weight on the loss."""
    cable = with_study(results, CABLE_COST).findings[CABLE_COST].columns[CABLE]
    price = required(required(results.resolved.constructions[0].prices).per_yearly_mwh)
    return [cable + weight * price * yearly_mwh(_mean_loss(results)) for weight in _LOSS_WEIGHTS]


def route_resistance(results: BatchResults) -> Array:
    """The route's loss for one ampere. Sections without a length count equally."""
    point = results.points.get(At.RATING) or results.at_current
    each = [
        solved.losses.armour if solved.losses.resistance is None else solved.losses.resistance
        for solved in point.solved
    ]
    return along_route(results.resolved, each) if results.resolved.link else sum(each, np.zeros(1))


@shared_step
def _mean_loss(results: BatchResults) -> Array:
    resolved, states, load = results.resolved, results.at_rating.sections, load_of(results.resolved)
    if not resolved.link:
        return route_resistance(results)
    rms = load.peak * np.sqrt(np.mean(load.shape**2))
    squares = [rms**2] * len(states)
    if load.is_power:
        line = line_of(results)
        sent, _ = line.sending(rms, resolved.link.reactor_share)
        squares = [line.mean_squares(sent, index)[0] for index in range(len(states))]
    pairs = zip(squares, states, strict=True)
    return along_route(resolved, (square * whole_resistance(s.solved) for square, s in pairs))
