"""The steps from the conductor's limit to the rating, in the section that limits the route."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import RouteSection
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, THERMAL
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.steady import SteadyState
from armourcalc.studies.report.worked.heat import add_cable, add_surroundings
from armourcalc.studies.report.worked.losses import add_losses
from armourcalc.studies.report.worked.steps import Step, Working, numerical
from armourcalc.studies.run import StudyAnswer


class WorkedRating(NamedTuple):
    """The limiting section, and each model's steps there."""

    section: RouteSection
    steps: dict[Model, list[Step]]


def worked_rating(result: StudyAnswer) -> WorkedRating:
    """Take apart the rating of the section that limits the main model, for every model shown."""
    index = result.main.results.at_rating.section.item()
    part, each = (
        result.resolved.route[index],
        (evaluation.results for evaluation in result.evaluations),
    )
    steps = {by.model: _steps(part, by.at_rating.sections[index], by.model) for by in each}
    return WorkedRating(part, steps)


def _steps(part: RouteSection, state: SteadyState, model: Model) -> list[Step]:
    work, circuit, heat = Working(), state.circuit, state.heat
    work.let({"θ": circuit.max_conductor, "θa": part.section.ambient})
    resistance = add_losses(work, state.solved, model)
    design, dielectric = state.solved.design, circuit.dielectric_loss / 3
    if part.construction.states(f"{THERMAL.name}.{DIELECTRIC}"):
        work.given("Wd", dielectric, "A third of the stated loss, at the operating voltage.")
    else:
        capacitance = required(design.capacitance)
        work.let({"C": 1e9 * capacitance.real, "U": 1e-3 * required(design.voltage)})
        work.let({"tanδ": np.abs(capacitance.imag) / capacitance.real})
        work.by("Wd", dielectric, "ω·C·U²·tanδ/3000")
    conducts = add_cable(work, part.construction, circuit, model)
    add_surroundings(work, part, state)
    if has_sources := any(soil.sources for _, soil in part.section.soils()):
        method = "line sources in the ground, with the heat that flows along the cable"
        work.given("Δθs", circuit.foreign_rise, numerical(method))
    rise = circuit.max_conductor - heat.ambient
    work.by("Δθ", rise, "θ − θa" + " − Δθs" * has_sources)
    of_dielectric = dielectric * (circuit.t1 / 2 + 3 * (circuit.t2 + circuit.t3 + heat.t4))
    work.by("Δθd", of_dielectric, "Wd·(T1/2 + 3·(T2 + T3 + T4))")
    formula = "T1 + 3·(1 + λ1)·T2 + 3·(1 + λ1 + λ2)·(T3 + T4)" + " + 3·λ1·Tu" * conducts
    work.by("T", (rise - of_dielectric) / (resistance * state.current**2), formula)
    work.by("I", state.current, "√(1000·(Δθ − Δθd)/(R·T))")
    return work.steps
