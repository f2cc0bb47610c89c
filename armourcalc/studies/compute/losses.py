"""The losses, the loss factors and the equivalent tube, at the file's current."""

from functools import reduce

import numpy as np

from armourcalc.cable.resolved import Construction
from armourcalc.catalogue.losses import LAMBDA2, LOSS, PERMEABILITY, SEDIMENT, SEDIMENT_RISE
from armourcalc.catalogue.rating import SURFACE
from armourcalc.catalogue.study import At
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.design import Design
from armourcalc.physics.heat.steady import whole_resistance
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import multipoles_cut_short
from armourcalc.studies.engine.points import Place
from armourcalc.studies.engine.results import Computation, Finding, Results
from armourcalc.studies.engine.tabulate import (
    Columns,
    factor_columns,
    found_temperatures,
    loss_columns,
    of_one_layer,
    temperature_columns,
    tube_columns,
)


def loss(results: Results) -> Finding:
    """The losses in W/m and the impedance per km, in the hottest section."""
    return Finding(results.at_current.at_worst(lambda place: place.losses | _temperatures(place)))


def loss_by_section(results: Results) -> list[Columns]:
    """Each section's losses, with its temperatures if they were found."""
    point = results.at_current
    each = [loss_columns(solved) for solved in point.solved]
    for columns, state in zip(each, point.sections, strict=False):
        columns |= temperature_columns(state.solved.design, state.heat)
    if not results.resolved.lacking(*SEDIMENT.needs):
        for index, rise in _sediment_rises(results).items():
            each[index][SEDIMENT_RISE] = rise
    return each


def sediment(results: Results) -> Finding:
    """The sediment's rise in K: the highest among the sections that have a depth for it."""
    return Finding({SEDIMENT_RISE: reduce(np.maximum, _sediment_rises(results).values())})


def _sediment_rises(results: Results) -> dict[int, Array]:
    """Δθ = W P_0 by section, with W the whole heat of one cable."""
    rises = {}
    for index, (part, solved) in enumerate(
        zip(results.resolved.route, results.at_current.solved, strict=True)
    ):
        if (per_watt := part.section.sediment_rise()) is not None:
            metals = required(solved.design.current) ** 2 * whole_resistance(solved)
            rises[index] = per_watt * (metals + required(part.construction.thermal).dielectric_loss)
    return rises


def lambda2(results: Results) -> Finding:
    """The loss factors of the armour and the sheaths, in the hottest section."""

    def factors(place: Place) -> Columns:
        metals = {name: values for name, values in _temperatures(place).items() if name != SURFACE}
        return factor_columns(place.solved, results.solver.armour) | metals

    return Finding(results.at_current.at_worst(factors))


def lambda2_by_section(results: Results) -> list[Columns]:
    """Each section's loss factors."""
    return [factor_columns(solved, None) for solved in results.at_current.solved]


def permeability(results: Results) -> Finding:
    """The equivalent tube of each layer, with the steel as it is in the hottest section."""
    order = results.multipoles or required(results.solver.armour).multipoles
    problems: list[Problem] = []

    def tubes(construction: Construction, design: Design) -> Columns:
        columns: Columns = {}
        for index, table in enumerate(construction.cable.layers):
            tube, converged = tube_columns(design, design.layers[index], order)
            columns |= of_one_layer(tube, index + 1, len(design.layers))
            problems.extend(multipoles_cut_short(construction, table, converged))
        return columns

    if point := results.points.get(At.CURRENT):
        columns = point.at_worst(lambda place: tubes(place.construction, place.solved.design))
    else:
        (only,) = results.resolved.constructions
        columns = tubes(only, only.design)
    return Finding(columns, tuple(problems))


def _temperatures(place: Place) -> Columns:
    """The temperatures that the file does not state, if there is a heat balance."""
    if place.state is None:
        return {}
    design, heat = place.construction.design, place.state.heat
    every = temperature_columns(design, heat) | {SURFACE: heat.surface}
    return {name: values for name, values in every.items() if name in found_temperatures(design)}


COMPUTATIONS = {
    LOSS: Computation(loss, route_table=loss_by_section),
    SEDIMENT: Computation(sediment),
    LAMBDA2: Computation(lambda2, lambda2_by_section),
    PERMEABILITY: Computation(permeability),
}
