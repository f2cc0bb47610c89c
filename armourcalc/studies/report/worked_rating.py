"""The numbers from which a rating follows by IEC 60287's circuit, for someone to check by hand."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import RouteSection
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.steady import SteadyState
from armourcalc.physics.iec import enhancement_factor, resistance_terms
from armourcalc.physics.skin_effect import dc_resistance, skin_effect
from armourcalc.studies.run import StudyResult


class WorkedRating(NamedTuple):
    """The limiting section, and each model's terms there by their names."""

    section: RouteSection
    terms: dict[Model, dict[str, float]]


def worked_rating(result: StudyResult) -> WorkedRating:
    """Take apart the rating of the section that limits the main model, for every model shown."""
    index = result.main.results.at_rating.section.item()
    terms = {
        one.results.model: _terms(one.results.at_rating.sections[index], one.results.model)
        for one in result.found
    }
    return WorkedRating(result.resolved.route[index], terms)


def _terms(state: SteadyState, model: Model) -> dict[str, float]:
    """Resistances are in Ω/km of cable, losses in W/m, and thermal resistances in K m/W."""
    design, losses, circuit, heat = (
        state.solved.design,
        state.solved.losses,
        state.circuit,
        state.heat,
    )
    conductors = losses.conductor
    resistance = required(design.stated_resistance) if conductors is None else conductors / 3
    lambda1 = np.zeros(1) if losses.sheath is None else losses.sheath / (3 * resistance)
    lambda2, dielectric = losses.armour / (3 * resistance), circuit.dielectric_loss / 3
    outer = circuit.t3 + heat.t4
    terms = {
        "limit": circuit.max_conductor,
        "ambient": heat.ambient - circuit.foreign_rise,
        "foreign_rise": circuit.foreign_rise,
        "rise": circuit.max_conductor - heat.ambient,
        "resistance": 1e3 * resistance,
        "lambda1": lambda1,
        "lambda2": lambda2,
        "dielectric_loss": dielectric,
        "t1": circuit.t1,
        "t2": circuit.t2,
        "t3": circuit.t3,
        "t4": heat.t4,
        "uneven_sheath": circuit.uneven_sheath,
        "dielectric_rise": dielectric * (circuit.t1 / 2 + 3 * (circuit.t2 + outer)),
        "thermal_sum": circuit.t1
        + 3 * (1 + lambda1) * circuit.t2
        + 3 * (1 + lambda1 + lambda2) * outer
        + 3 * lambda1 * circuit.uneven_sheath,
        "rating": state.current,
    }
    if conductor := design.cores.conductor:
        direct, alpha = dc_resistance(design.cores), conductor.metal.temperature_coefficient
        if model.is_standard:
            (_, skin, proximity), factor = resistance_terms(design), enhancement_factor(design)
        else:
            skin, factor = skin_effect(design.cores, design.omega), np.ones(1)
            proximity = resistance / direct - 1 - skin
        terms |= {
            "cold_resistance": 1e3 * direct / (1 + alpha * (circuit.max_conductor - 20)),
            "alpha": alpha,
            "dc_resistance": 1e3 * direct,
            "skin": skin,
            "proximity": proximity,
            "armour_factor": factor,
        }
    return {name: float(value.item()) for name, value in terms.items()}
