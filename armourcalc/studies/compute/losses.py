"""The losses, the loss factors and the equivalent tube, at the file's current."""

from functools import reduce

import numpy as np

from armourcalc.cable.resolved import Construction
from armourcalc.catalogue.losses import (
    LAMBDA2,
    LOSS,
    MEAN_LOSS,
    PERMEABILITY,
    SEDIMENT,
    SEDIMENT_RISE,
)
from armourcalc.catalogue.rating import SURFACE
from armourcalc.catalogue.study import At
from armourcalc.numerics.arrays import required
from armourcalc.physics.design import Design
from armourcalc.physics.heat.steady import SteadyState, whole_resistance
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import multipoles_cut_short
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.tabulate import (
    Columns,
    factor_columns,
    found_temperatures,
    loss_columns,
    mean_by_length,
    mesh_columns,
    of_one_layer,
    temperature_columns,
    tube_columns,
)


def loss(results: BatchResults) -> StudyColumns:
    """The losses in W/m and the impedance per km, in the hottest section."""
    return StudyColumns(results.at_current.at_worst(lambda place: place.losses))


def loss_record(results: BatchResults) -> Columns:
    """The temperatures that were found for those losses."""
    return results.at_current.at_worst(lambda place: _temperatures(results, place.state))


@shared_step
def loss_by_section(results: BatchResults) -> list[Columns]:
    """Each section's losses, with its temperatures if they were found."""
    point, armour = results.at_current, results.solver.armour
    sections = [loss_columns(solved) for solved in point.solved]
    for columns, solved in zip(sections, point.solved, strict=True):
        columns |= mesh_columns(solved, armour.coarser) if armour and armour.coarser else {}
    for columns, state in zip(sections, point.sections, strict=False):
        columns |= temperature_columns(state.solved.design, state.heat)
    return sections


def loss_table(results: BatchResults) -> list[Columns]:
    """Each section's losses and temperatures, and the sediment's rise where it is wanted."""
    if results.resolved.lacking(*SEDIMENT.needs):
        return loss_by_section(results)
    pairs = zip(loss_by_section(results), sediment_by_section(results), strict=True)
    return [losses | rise for losses, rise in pairs]


def mean_loss(results: BatchResults) -> StudyColumns:
    """The losses in W/m and the impedance per km, as their means along the route by length."""
    means = mean_by_length(results.resolved, [*map(loss_columns, results.at_current.solved)])
    names = {about.name for about in MEAN_LOSS.columns}
    return StudyColumns(
        {f"mean_{name}": mean for name, mean in means.items() if f"mean_{name}" in names}
    )


def sediment(results: BatchResults) -> StudyColumns:
    """The sediment's rise in K: the highest among the sections that have a depth for it."""
    rises = (columns[SEDIMENT_RISE] for columns in sediment_by_section(results) if columns)
    return StudyColumns({SEDIMENT_RISE: reduce(np.maximum, rises)})


def sediment_by_section(results: BatchResults) -> list[Columns]:
    """The sediment's rise in K, from the whole heat of each cable and from any other sources."""
    sections: list[Columns] = []
    for part, solved in zip(results.resolved.route, results.at_current.solved, strict=True):
        metals = required(solved.design.current) ** 2 * whole_resistance(solved)
        heat = metals + required(part.construction.thermal).dielectric_loss
        is_wanted = part.section.has_sediment_depth
        sections.append({SEDIMENT_RISE: part.section.sediment_rise(heat)} if is_wanted else {})
    return sections


def lambda2(results: BatchResults) -> StudyColumns:
    """The loss factors of the armour and the sheaths, in the hottest section."""
    point, armour = results.at_current, results.solver.armour
    return StudyColumns(point.at_worst(lambda place: factor_columns(place.solved, armour)))


def lambda2_record(results: BatchResults) -> Columns:
    """The metals' temperatures that were found for those factors."""
    return {name: values for name, values in loss_record(results).items() if name != SURFACE}


def lambda2_by_section(results: BatchResults) -> list[Columns]:
    """Each section's loss factors."""
    return [factor_columns(solved, results.solver.armour) for solved in results.at_current.solved]


def permeability(results: BatchResults) -> StudyColumns:
    """The equivalent tube of each layer, with the steel as it is in the hottest section."""
    problems: list[Problem] = []

    def tubes(construction: Construction, design: Design) -> Columns:
        tube = _tubes(results, construction, design)
        problems.extend(tube.problems)
        return tube.columns

    if point := results.points.get(At.CURRENT):
        columns = point.at_worst(lambda place: tubes(place.construction, place.solved.design))
    else:
        (only,) = results.resolved.constructions
        columns = tubes(only, only.design)
    return StudyColumns(columns, tuple(problems))


def permeability_by_section(results: BatchResults) -> list[Columns]:
    """The equivalent tubes in each section, with the steel as it is there."""
    cables, point = results.resolved.cables_in_sections, results.points.get(At.CURRENT)
    designs = [solved.design for solved in point.solved] if point else [c.design for c in cables]
    return [_tubes(results, *pair).columns for pair in zip(cables, designs, strict=True)]


def _tubes(results: BatchResults, construction: Construction, design: Design) -> StudyColumns:
    order = results.multipoles or required(results.solver.armour).multipoles
    columns, problems = Columns(), list[Problem]()
    for index, table in enumerate(construction.cable.layers):
        tube, converged = tube_columns(design, design.layers[index], order)
        columns |= of_one_layer(tube, index + 1, len(design.layers))
        problems += multipoles_cut_short(construction, table, converged)
    return StudyColumns(columns, tuple(problems))


def _temperatures(results: BatchResults, state: SteadyState | None) -> Columns:
    """The temperatures that some cable of the route does not state, if there is a heat balance."""
    if state is None:
        return {}
    cables = results.resolved.constructions
    unstated = {name for cable in cables for name in found_temperatures(cable.design)}
    every = temperature_columns(state.solved.design, state.heat)
    return {name: values for name, values in every.items() if name in unstated}


COMPUTATIONS = {
    LOSS: Computation(loss, loss_by_section, loss_record, loss_table),
    MEAN_LOSS: Computation(mean_loss),
    SEDIMENT: Computation(sediment, sediment_by_section),
    LAMBDA2: Computation(lambda2, lambda2_by_section, lambda2_record),
    PERMEABILITY: Computation(permeability, permeability_by_section),
}
