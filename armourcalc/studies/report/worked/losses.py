"""The steps from the DC resistance to R, λ1 and λ2."""

import numpy as np

from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics import iec
from armourcalc.physics.design import Design, Metal
from armourcalc.physics.operating_point import Solved
from armourcalc.physics.skin_effect import dc_resistance, skin_effect
from armourcalc.studies.report.worked.steps import STATED, Values, Working, numerical

_WARMING = "(1 + α·(θm − 20))"
_SKIN_EFFECTS = ("xs⁴/(192 + 0.8·xs⁴)", "0.0563·xs² − 0.0177·xs − 0.136", "0.354·xs − 0.733")
_FILAMENTS = "conductors and sheaths as rings of helical filaments"


def add_losses(work: Working, solved: Solved, model: Model) -> Array:
    """Add the steps of one design's losses, and return R in Ω/m."""
    design, losses = solved.design, solved.losses
    conductors = (
        3 * required(design.stated_resistance) if losses.conductor is None else losses.conductor
    )
    resistance, lambda2 = conductors / 3, losses.armour / conductors
    lambda1 = np.zeros(1) if losses.sheath is None else losses.sheath / conductors
    work.let({"f": design.frequency})
    work.by("ω", design.omega, "2·π·f")
    if conductor := design.cores.conductor:
        direct, metal = dc_resistance(design.cores), conductor.metal
        work.let({"R20": 1e3 * direct * metal.conductivity / metal.conductivity_20})
        work.let({"α": metal.temperature_coefficient})
        work.by("R′", 1e3 * direct, "R20·(1 + α·(θ − 20))")
    if model.is_standard:
        _add_conductor_by_iec(work, design)
        sheath = iec.sheath_terms(design)
        _add_sheath_by_iec(work, design, sheath, resistance)
        _add_armour_by_iec(work, design, sheath, lambda2)
        return np.asarray(resistance)
    if conductor:
        skin = skin_effect(design.cores, design.omega)
        work.given("ys", skin, numerical("Bessel functions, for a round conductor alone"))
        work.given("yp", resistance / direct - 1 - skin, numerical(_FILAMENTS))
        work.by("R", 1e3 * resistance, "R′·(1 + ys + yp)")
    else:
        work.given("R", 1e3 * resistance, STATED)
    has_sheath = design.cores.shielded and conductor
    work.given("λ1", lambda1, numerical(_FILAMENTS) if has_sheath else "No sheath is described.")
    field = f"helical harmonics of the field in the armour, by the model {model.name}"
    work.given("λ2", lambda2, numerical(field))
    return np.asarray(resistance)


def _of_metal(metal: Metal) -> Values:
    temperature = required(metal.temperature)
    return {
        "σ": 1e-6 * metal.conductivity_20,
        "α": metal.temperature_coefficient,
        "θm": temperature,
    }


def _add_conductor_by_iec(work: Working, design: Design) -> None:
    terms, conductor = iec.conductor_terms(design), required(design.cores.conductor)
    work.let({"ks": conductor.skin_factor, "kp": conductor.iec_proximity_factor})
    work.let({"dc": 2e3 * conductor.radius, "s": 1e3 * iec.axis_spacing(design.cores)})
    work.let({"k": iec.enhancement_factor(design)})
    work.by("xs", terms.x_skin, "√(0.0004·ω·ks/R′)")
    work.by(
        "ys", terms.skin, _SKIN_EFFECTS[sum(terms.x_skin.item() > end for end in iec.SKIN_RANGES)]
    )
    work.by("xp", terms.x_proximity, "√(0.0004·ω·kp/R′)")
    work.by("Fp", terms.f_proximity, "xp⁴/(192 + 0.8·xp⁴)")
    work.by("yp", terms.proximity, "Fp·(dc/s)²·(0.312·(dc/s)² + 1.18/(Fp + 0.27))")
    work.by("R", 1e3 * terms.resistance, "R′·(1 + k·(ys + yp))")


def _add_sheath_by_iec(
    work: Working, design: Design, terms: iec.SheathTerms | None, resistance: Array
) -> None:
    if terms is None:
        work.given("λ1", 0, "No sheath is described.")
        return
    screen, tube = design.cores.screen, design.cores.sheath
    work.let({"p": 1e3 * np.abs(design.cores.lay_length), "ds": 1e3 * terms.diameter})
    work.by("ℓs", terms.lay_up, "√(1 + (1.29·π·s/p)²)")
    if screen:
        work.let(_of_metal(screen.metal) | {"A": 1e6 * screen.area, "ℓw": screen.length_factor})
        work.by("Rw", 1e3 * terms.parts[0], f"1000·ℓs·ℓw·{_WARMING}/(σ·A)")
    if tube:
        work.let(_of_metal(tube.metal) | {"A": 1e6 * tube.area})
        work.by("Rt", 1e3 * terms.parts[-1], f"1000·ℓs·{_WARMING}/(σ·A)")
    in_parallel = "1/(1/Rw + 1/Rt)" if screen and tube else "Rt" if tube else "Rw"
    work.by("Rs", 1e3 * terms.resistance, in_parallel)
    work.by("X", 1e3 * terms.reactance, "0.0002·ω·ℓs·ln(2·s/ds)")
    if is_bonded := design.cores.bonded_both_ends.item():
        work.by("λ1′", terms.circulating / resistance, "k·(Rs/R)/(1 + (Rs/X)²)")
    else:
        work.given("λ1′", 0, "No current circulates, as the bonding is at a single point.")
    formula = "λ1′"
    if tube and (eddy := terms.eddy):
        work.let({"t": 1e3 * tube.thickness, "dt": 2e3 * tube.mean_radius})
        work.by("m", eddy.m, "0.0001·ω/Rt")
        work.by("u", eddy.u, "dt/(2·s)")
        work.by("β", eddy.beta, f"√(0.4·π·ω·σ/{_WARMING})")
        work.by("gs", eddy.g, "1 + (t/(dt + t))^1.74·(β·(dt + t)/1000 − 1.6)")
        work.by("Δ1", eddy.neighbours, "(1.14·m^2.45 + 0.33)·u^(0.92·m + 1.66)")
        work.by(
            "λ1″", eddy.loss / resistance, "(Rt/R)·(3·gs·u²·m²·(1 + Δ1)/(1 + m²) + (β·t/1000)⁴/12)"
        )
        if is_bonded:
            work.by("F", terms.reduction, "1/(1 + (X/Rs)²)")
        formula += " + F·λ1″" if is_bonded else " + λ1″"
    work.by("λ1", terms.total / resistance, formula)


def _add_armour_by_iec(
    work: Working, design: Design, sheath: iec.SheathTerms | None, lambda2: Array
) -> None:
    terms = iec.armour_terms(design)
    if not lambda2.item():
        why = "the sheaths shield it wholly" if any(terms.conductances) else "it is not magnetic"
        work.given("λ2", 0, f"The standard gives the armour no loss, as {why}.")
        return
    inverses = []
    for number, (layer, siemens) in enumerate(
        zip(design.layers, terms.conductances, strict=True), 1
    ):
        if siemens.item():
            work.let(
                _of_metal(layer.metal) | {"nw": layer.wire_count, "dw": 2e3 * layer.wire_radius}
            )
            work.let({"φ": np.degrees(np.abs(layer.lay_angle))})
            symbol = f"RA,{number}" if len(design.layers) > 1 else "RA"
            formula = f"4000·(1.2 + (dw − 2)/15)·{_WARMING}/(σ·nw·π·dw²·cos(φ·π/180))"
            work.by(symbol, 1e3 / siemens, formula)
            inverses.append(f"1/{symbol}")
    if len(design.layers) > 1:
        work.by("RA", 1e3 / sum(terms.conductances), f"1/({' + '.join(inverses)})")
    helix = 1e3 * design.cores.helix_radius
    work.let({"c": helix, "dA": 2 * helix / np.sqrt(terms.eccentricity)})
    shielding = "·(1 − λ1′·R/Rs)" if sheath else ""
    work.by("λ2", lambda2, f"1.23·(RA/R)·(2·c/dA)²/(1 + (2770·RA/ω)²){shielding}")
