"""The steps from the conductor's limit to the rating, in the section that governs."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import RouteSection
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, THERMAL
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.rating import RATING
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.steady import SteadyState
from armourcalc.studies.engine.compare import ModelComparison, compare_models
from armourcalc.studies.engine.evaluate import answer
from armourcalc.studies.engine.requirements import unmet_needs
from armourcalc.studies.report.governing import Approach
from armourcalc.studies.report.worked.heat import add_cable, add_surroundings
from armourcalc.studies.report.worked.losses import add_losses
from armourcalc.studies.report.worked.power import add_power
from armourcalc.studies.report.worked.steps import Step, Working, numerical

_OUR_OWN = ("βf", "L", "T4c", "T4d")  # steps that the standard's model takes from ours


class WorkedRating(NamedTuple):
    """The steps in the section that governs."""

    approach: Approach
    comparison: ModelComparison
    steps: dict[Model, list[Step]]
    power: list[Step]  # by the case's own model
    place: str  # in the section, at which those hold


def worked_rating(approach: Approach, with_power: bool) -> WorkedRating:
    """Take apart the rating where it governs, by the case's model and by the standard."""
    resolved, index = required(approach.results).resolved, approach.section
    comparison = compare_models(RATING, [own := answer(resolved, approach.case.model, RATING)])
    works = {
        by.model: _steps(resolved.route[index], by.at_rating.sections[index], by.model)
        for by in (evaluation.results for evaluation in comparison.evaluations)
    }
    steps = {model: [_marked(s, model) for s in work.steps] for model, work in works.items()}
    work, place = works[own.results.model], ""
    if with_power and not unmet_needs(resolved, own.results.model, LINK):
        place = add_power(work, own.results, index)
    return WorkedRating(
        approach, comparison, steps, work.steps[len(steps[own.results.model]) :], place
    )


def _marked(step: Step, model: Model) -> Step:
    is_ours = step.symbol in _OUR_OWN or "βf" in step.formula or step.source.startswith("Numerical")
    if model.is_standard and is_ours:
        return step._replace(source=f"{step.source} This step is not from IEC 60287.".strip())
    return step


def _steps(part: RouteSection, state: SteadyState, model: Model) -> Working:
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
    return work
