"""The continuous current rating of IEC 60287's thermal circuit, with any model's losses."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.physics.design import Array, Design, Thermal
from armourcalc.physics.operating_point import NotConvergedError, Solved

_TOLERANCE = 1e-9  # of the current, and of the temperatures over the allowed rise
_STEPS = 100


class ThermalState(NamedTuple):
    current: Array
    sheath_temperature: Array
    armour_temperature: Array


def dielectric_rise(thermal: Thermal) -> Array:
    """How far the dielectric loss alone warms the conductor."""
    path = thermal.t1 / 6 + thermal.t2 + thermal.t3 + thermal.t4
    return np.asarray(thermal.dielectric_loss * path)


def rating(
    design: Design,
    thermal: Thermal,
    solve: Callable[[Design], Solved],
    start: ThermalState | None = None,
) -> tuple[ThermalState, Solved]:
    """Iterate the current, the temperatures and the losses until they agree."""
    hottest = thermal.max_conductor
    state = start or ThermalState(np.zeros(1), hottest, hottest)
    rise = hottest - thermal.ambient
    for _ in range(_STEPS):
        solved = solve(_in_state(design, hottest, state))
        following = _balance(thermal, solved)
        settled = np.ones(1, dtype=bool)
        for old, new, scale in zip(state, following, (following.current, rise, rise), strict=True):
            settled = settled & (np.abs(new - old) <= _TOLERANCE * scale)
        if settled.all():
            return state, solved
        state = ThermalState(
            *(np.where(settled, *pair) for pair in zip(state, following, strict=True))
        )
    raise NotConvergedError("the current rating", ~settled)


def _balance(thermal: Thermal, solved: Solved) -> ThermalState:
    """The current that these losses per ampere allow, and the temperatures that go with it."""
    losses, stated = solved.losses, solved.design.stated_resistance
    if losses.conductor is not None and losses.sheath is not None:
        conductors, cores = losses.conductor, losses.conductor + losses.sheath
    elif stated is not None:
        conductors = cores = 3 * stated
    else:
        raise ValueError("a rating needs a conductor")
    outside = thermal.t3 + thermal.t4
    per_ampere = (
        conductors / 3 * thermal.t1 + cores * thermal.t2 + (cores + losses.armour) * outside
    )
    squared = (thermal.max_conductor - thermal.ambient - dielectric_rise(thermal)) / per_ampere
    sheath = (
        thermal.max_conductor
        - (squared * conductors + thermal.dielectric_loss / 2) / 3 * thermal.t1
    )
    armour = sheath - (squared * cores + thermal.dielectric_loss) * thermal.t2
    return ThermalState(np.sqrt(squared), sheath, armour)


def _in_state(design: Design, conductor_temperature: Array, state: ThermalState) -> Design:
    conductor, sheath = design.cores.conductor, design.cores.sheath
    if conductor:
        conductor = replace(conductor, metal=conductor.metal.at(conductor_temperature))
    if sheath:
        sheath = replace(sheath, metal=sheath.metal.at(state.sheath_temperature))
    layers = tuple(
        replace(layer, metal=layer.metal.at(state.armour_temperature)) for layer in design.layers
    )
    cores = replace(design.cores, conductor=conductor, sheath=sheath)
    return replace(design, current=state.current, cores=cores, layers=layers)
