"""Problems that show only once a model has been chosen, or has run."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial, reduce

import numpy as np

from armourcalc.cable.origins import Keys, Site
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.table_reader import ALWAYS, exceeds
from armourcalc.cable.tables.core.conductor import AC, CONDUCTOR
from armourcalc.cable.tables.heat.thermal import T2, THERMAL
from armourcalc.cable.tables.metal import FIXED
from armourcalc.cable.tables.operation import CURRENT_KEY, POWER_KEY
from armourcalc.cable.tables.steel import CURVE
from armourcalc.codes import Code
from armourcalc.front_end import command
from armourcalc.models import IEC, WIRES, Model
from armourcalc.numerics.arrays import Array, required, rounded_down
from armourcalc.physics.design import Design, Layer
from armourcalc.physics.heat.interior import IEC_T2_RANGE
from armourcalc.physics.heat.steady import RUNAWAY_C
from armourcalc.physics.operating_point import Solved
from armourcalc.problems import Problem, mild

_THICKEST_TESTED_WIRE = 0.10  # of the layer's mean diameter
_STEEPEST_TESTED_LAY = np.radians(45)
# The narrowest gap, in spacings, at which the default model is within 1.7 % of resolved wires: a
# least one, and one that grows with the wire's share of the layer's diameter.
_NARROWEST_GAP, _GAP_PER_THICKNESS = 0.006, 0.15
_RESISTANCE_AGREES = 0.03
_COLDER = 1.0  # K
_STRAY_PERCENT = 5
_COARSE_PERCENT = 0.1
_LOW_T2 = 0.85  # of the computed one; that is worth about 1 % of the rating
# In K, so that a rating or a highest peak that is copied from the output is not above the limit.
STEADY_ROUNDING, SERIES_ROUNDING = 1e-4, 0.01


def solution_problems(
    cable: Construction, solved: Solved, model: Model, prefix: str
) -> Iterator[Problem]:
    """What is wrong with a solution. `prefix` starts a sentence, as in "at the rating "."""
    design, losses, failed = solved
    layers = list(zip(cable.cable.layers, design.layers, strict=True))
    curves = [f"{table}.{CURVE.name}" for table, layer in layers if layer.curve]
    yield from cable.problem(
        Code.NOT_CONVERGED,
        curves[0] if len(curves) == 1 else "",
        failed,
        f"{prefix}the operating point did not converge with {model.option}, so there is "
        f"no result. {'Look for a jump in the curve.' if curves else 'Check the current.'}",
    )
    if losses.converged is not None:
        yield from cable.problem(
            Code.SERIES_CUT_SHORT,
            "",
            ~losses.converged,
            "a series did not converge to its tolerance, as the wires almost touch each other or "
            "the cores. Expect fewer correct digits.",
        )
    if design.cores.conductor:
        what = model.option if model.is_standard else "conductors and sheaths"
        yield from cable.problem(
            Code.FREQUENCY_RANGE,
            "operation.frequency_hz",
            design.frequency > model.highest_hz,
            f"past the tested range of {what}, which ends at {model.highest_hz:g} Hz. A steel's "
            "permeability may itself change with frequency, too.",
        )
    for index, (table, layer) in enumerate(layers):
        if model.has_tube:
            yield from _tube_warnings(cable, table, layer, design)
        if layer.curve and index in losses.flux_density:
            flux = required(design.current) * losses.flux_density[index]
            low, *_, high = layer.curve.flux_density
            beyond = partial(
                cable.problem,
                Code.CURVE_RANGE,
                f"{table}.{CURVE.name}",
                message=f"{prefix}the flux density, {{flux:.4g}} T, is beyond the curve, which "
                f"runs from {low:g} to {high:g} T. Its end value is used. Extend the curve.",
                flux=flux,
            )
            yield from beyond(exceeds(flux, high, 1e-6))
            yield from mild(beyond(exceeds(low, flux, 1e-6)))


def heat_balance_warnings(
    cable: Construction, sites: Sequence[Site], model: Model, solved: Solved
) -> Iterator[Problem]:
    """The warnings that apply to a rating, or to temperatures that are found."""
    for table in fixed_metals(cable):
        fixed = cable.problem(
            Code.FIXED_CONDUCTIVITY,
            f"{table}.{FIXED}",
            ALWAYS,
            "a fixed conductivity, which the heat balance keeps whatever the temperature. "
            f"Give {table}.material to have it follow.",
        )
        yield from fixed if table == CONDUCTOR.name else mild(fixed)
    key, stated = f"{CONDUCTOR.name}.{AC}", cable.design.stated_resistance
    if stated is not None and solved.losses.conductor is None:
        message = (
            "the heat balance keeps this fixed, and counts no sheath loss, as the cores are "
            "filaments. Describe the conductor and its sheath."
        )
        yield from mild(cable.problem(Code.FIXED_RESISTANCE, key, ALWAYS, message))
    elif stated is not None:
        computed = required(solved.losses.conductor) / 3
        differs = partial(
            cable.problem,
            Code.FIXED_RESISTANCE,
            key,
            message="this {stated:.4g} ohm/km only scales the loss factors. The heat balance uses "
            "the computed {computed:.4g} ohm/km. Remove it, or check the conductor.",
            stated=1e3 * stated,
            computed=1e3 * computed,
        )
        yield from differs(stated > (1 + _RESISTANCE_AGREES) * computed)
        yield from mild(differs(stated < (1 - _RESISTANCE_AGREES) * computed))
    yield from t2_warnings(cable, sites, model)


def cold_conductor(cable: Construction, solved: Solved) -> list[Problem]:
    """A warning where a stated conductor is colder than the sheath that its heat passes."""
    cores, key = solved.design.cores, f"{CONDUCTOR.name}.temperature_c"
    shield = cores.screen or cores.sheath
    if not (cores.conductor and shield and cable.states(key)):
        return []
    sheath, follows = required(shield.metal.temperature), shield.metal.temperature_coefficient > 0
    return cable.problem(
        Code.COLD_CONDUCTOR,
        key,
        follows & (sheath > required(cores.conductor.metal.temperature) + _COLDER),
        "colder than the sheath round it, at {sheath:.3g} deg C. For a cold cable, state every "
        "metal's temperature_c.",
        sheath=sheath,
    )


def t2_warnings(cable: Construction, sites: Sequence[Site], model: Model) -> Iterator[Problem]:
    """Doubt a T2 that may be IEC's beside our losses, and warn of IEC's T2 beyond its range."""
    if (thermal := cable.thermal) is None:
        return
    key, why = (
        f"{THERMAL.name}.{T2}",
        "IEC's T2 is too low, and with our losses it overrates a cable.",
    )
    if thermal.interior is None:
        fix = "Give the [[insulation]] and the [jacket], and remove it to have it computed."
        message = f"may be that of IEC 60287, and there are no layers to tell. {why} {fix}"
        yield from cable.problem(Code.LOW_T2, key, np.full(1, not model.is_standard), message)
        return
    if thermal.stated_t2 is not None:
        free = replace(thermal, stated=(None, None, None), method_conducts=None)
        each = (free.circuit(part.section, model.t2_by_conduction).t2 for part in sites)
        computed = reduce(np.minimum, each) if sites else thermal.stated_t2
        yield from cable.problem(
            Code.LOW_T2,
            key,
            thermal.stated_t2 < _LOW_T2 * computed,
            f"well below the {{computed:.3g}} K m/W that the layers give by {model.option}, "
            "which overrates the cable. Remove it to have it computed.",
            computed=computed,
        )
        return
    is_mixed = ~thermal.conducts(model.t2_by_conduction) & (not model.is_standard)
    message = f"{why} Remove this line, or use {IEC.option}."
    yield from cable.problem(Code.LOW_T2, f"{THERMAL.name}.t2_method", is_mixed, message)
    ratio = thermal.interior.bedding_ratio
    yield from cable.problem(
        Code.IEC_T2_RANGE,
        f"{cable.cable.layers[0]}.bedding_mm",
        ~thermal.conducts(model.t2_by_conduction) & (ratio > IEC_T2_RANGE),
        "IEC's formula for T2 is out of its range: the bedding is {ratio:.3g} of a core's "
        f"diameter, and the formula ends at {IEC_T2_RANGE}. It is carried on along its tangent. "
        'thermal.t2_method = "conduction" has no such limit.',
        ratio=ratio,
    )


def fixed_metals(cable: Construction) -> list[str]:
    """The tables whose conductivity is stated, and so does not follow temperature."""
    return [name for name in cable.cable.metals if not cable.states(f"{name}.material")]


def _load_key(cable: Resolved) -> str:
    return POWER_KEY if cable.currents_from_power else CURRENT_KEY


def above_limit(cable: Resolved, temperature: Array, limit: Array) -> list[Problem]:
    """A warning where the file's current takes the conductor past its limit, in °C."""
    return cable.problem(
        Code.ABOVE_LIMIT,
        _load_key(cable),
        (temperature > limit + STEADY_ROUNDING) & (temperature < RUNAWAY_C),
        "takes the conductor to {temperature:.1f} deg C, above its limit of {limit:g} deg C. "
        f"{command('rating')} gives the current that it can carry.",
        temperature=temperature,
        limit=limit,
    )


def no_steady_state(cable: Resolved, runs_away: Array, rating: Array) -> list[Problem]:
    """An error where the temperatures run away, which gives the rating in A."""
    return cable.problem(
        Code.NO_STEADY_STATE,
        _load_key(cable),
        runs_away,
        f"no steady state: the conductor would pass {RUNAWAY_C:g} deg C. The cable's rating is "
        "{rating:.6g} A. Lower this, or state the metals' temperatures.",
        rating=rounded_down(rating, 6),
    )


def stray_percent(loss: Array, accurate: Array) -> Array:
    """How far an armour loss is from a more accurate one, in %. Up to 5 % counts as none."""
    percent = 100 * (loss - accurate) / np.where(accurate > 0, accurate, np.inf)
    return np.where(np.abs(percent) > _STRAY_PERCENT, percent, 0)


def strays(cable: Keys, model: Model, loss: Array, accurate: Array, prefix: str) -> list[Problem]:
    """A warning where a simpler model's armour loss is far from the default's."""
    percent = stray_percent(loss, accurate)
    return cable.problem(
        Code.MODEL_STRAYS,
        "",
        percent != 0,
        f"{prefix}the armour loss by {model.option} is {{percent:+.1f}} % from that by "
        f"{required(model.more_accurate).name}, which is the more accurate.",
        percent=percent,
    )


def coarse_mesh(cable: Keys, model: Model, percent: Array, prefix: str) -> list[Problem]:
    """A warning where a discretised model's own error estimate is over 0.1 %."""
    return cable.problem(
        Code.COARSE_MESH,
        "",
        percent > _COARSE_PERCENT,
        f"{prefix}{model.option} estimates its own discretisation error at "
        f"{{percent:.2g}} %, over {_COARSE_PERCENT} %.",
        percent=percent,
    )


def multipoles_cut_short(cable: Construction, table: str, converged: Array) -> list[Problem]:
    """A warning where a layer's equivalent tube has not converged."""
    message = (
        "the multipoles did not converge, as the wires almost touch. Expect fewer correct digits."
    )
    return cable.problem(Code.SERIES_CUT_SHORT, f"{table}.wire_count", ~converged, message)


def _tube_warnings(
    cable: Construction, table: str, layer: Layer, design: Design
) -> Iterator[Problem]:
    verify = f"Verify the result with {WIRES.option}."
    untested = f"than the tube models are tested for. {verify}"
    thick = exceeds(layer.wire_radius, _THICKEST_TESTED_WIRE * layer.radius)
    message = f"thicker, for the layer's size, {untested}"
    yield from cable.problem(Code.TUBE_RANGE, f"{table}.wire_diameter_mm", thick, message)
    field_angle = np.arctan(np.abs(design.cores.wavenumber) * layer.radius)
    for key, angle in ((table, np.abs(layer.lay_angle)), ("cores", field_angle)):
        steep, message = angle > _STEEPEST_TESTED_LAY, f"a shorter lay {untested}"
        yield from cable.problem(Code.TUBE_RANGE, f"{key}.lay_length_m", steep, message)
    narrowest = np.maximum(_NARROWEST_GAP, _GAP_PER_THICKNESS * layer.wire_radius / layer.radius)
    yield from cable.problem(
        Code.TIGHT_COVER,
        f"{table}.wire_count",
        exceeds(narrowest, 1 - layer.cover),
        "the wires cover {percent:.4g} %, so tightly that the default model's armour loss can be "
        f"over 1 % low. {verify}",
        percent=100 * layer.cover,
    )


def marked_by(problems: Iterable[Problem]) -> Array:
    """The designs that have any of these problems."""
    marks = (ALWAYS if problem.where is None else problem.where for problem in problems)
    return np.asarray(reduce(np.logical_or, marks, np.zeros(1, dtype=bool)))
