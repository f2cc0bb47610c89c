"""The cost of one cable over its route, and of its loss over its life."""

from collections.abc import Sequence

import numpy as np

from armourcalc.catalogue.cost import CABLE, CABLE_COST, COST, LOSS, LOSS_COST, TOTAL
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.steady import whole_resistance
from armourcalc.physics.link import yearly_mwh
from armourcalc.studies.compute.link import losses_at_power
from armourcalc.studies.compute.transient import load_problems, mean_losses
from armourcalc.studies.engine.currents import flow_of
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.tabulate import Columns, along_route


def cable_cost(results: BatchResults) -> StudyColumns:
    """The cost of the cable alone, with each section's own price."""
    return StudyColumns({CABLE: sum(_cable_costs(results), np.zeros(1))})


def loss_cost(results: BatchResults) -> StudyColumns:
    """The present value of the loss."""
    resolved = results.resolved
    energy = yearly_mwh(along_route(resolved, _mean_losses(results)))
    price = required(required(resolved.constructions[0].prices).per_yearly_mwh)
    return StudyColumns({LOSS: energy * price}, load_problems(results) if resolved.load else ())


def cost(results: BatchResults) -> StudyColumns:
    """The cable's cost, the present value of its loss, and their sum."""
    of_loss = loss_cost(results)
    columns = cable_cost(results).columns | of_loss.columns
    return of_loss._replace(columns=columns | {TOTAL: columns[CABLE] + columns[LOSS]})


def cost_by_section(results: BatchResults) -> list[Columns]:
    """Each section's cost of cable, and its mean loss in W/m."""
    pairs = zip(_cable_costs(results), _mean_losses(results), strict=True)
    return [{CABLE: cable, "mean_loss_w_per_m": loss} for cable, loss in pairs]


def _cable_costs(results: BatchResults) -> list[Array]:
    pairs = zip(results.resolved.route, required(results.resolved.link).lengths, strict=True)
    return [required(part.construction.prices).per_metre * length for part, length in pairs]


@shared_step
def _mean_losses(results: BatchResults) -> Sequence[Array]:
    """Each section's loss in W/m, the dielectric's included: under the load, power or current."""
    if results.resolved.load:
        return list(mean_losses(results))
    resolved = results.resolved
    steady = [
        required(solved.design.current) ** 2 * whole_resistance(solved)
        + required(part.construction.thermal).dielectric_loss
        for part, solved in zip(resolved.route, results.at_current.solved, strict=True)
    ]
    if not (resolved.currents_from_power and flow_of(results).has_charging_current):
        return steady
    stated = 0 if resolved.design.current is None else resolved.design.current
    each = zip(flow_of(results).currents, steady, losses_at_power(results), strict=True)
    return [
        np.where(stated > current, at_current, at_power) for current, at_current, at_power in each
    ]


COMPUTATIONS = {
    CABLE_COST: Computation(cable_cost),
    LOSS_COST: Computation(loss_cost),
    COST: Computation(cost, route_table=cost_by_section),
}
