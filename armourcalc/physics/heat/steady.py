"""The thermal circuit of IEC 60287 with any model's losses: ratings, and temperatures."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple, Protocol

import numpy as np

from armourcalc.numerics.arrays import Array, chosen, required
from armourcalc.physics.design import Design, Metal
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.losses import Losses
from armourcalc.physics.operating_point import HeatBalance, Solved, Solver, at_operating_point

RUNAWAY_C = 1000.0  # a conductor that would pass this has no steady state

_KELVIN = 273.15
_SECANT_STEPS = 40
# Conductor, sheath and armour start this many kelvin under the limit, to save a step.
_USUAL_DROPS = [0, 9, 21]


class Outside(Protocol):
    """What a heat balance needs of a `Section`."""

    @property
    def ambient(self) -> Array:
        """Its temperature in °C."""

    def rise(self, heat: Array, more: Array) -> Array:
        """The rise of the cable's surface in K."""


class Heat(NamedTuple):
    """Temperatures in °C, and the cable's whole heat in W/m."""

    conductor: Array
    sheath: Array
    armour: Array
    surface: Array
    ambient: Array
    flow: Array

    @property
    def t4(self) -> Array:
        """The surface's rise over the heat, in K m/W. It includes the sun's part."""
        return np.asarray((self.surface - self.ambient) / self.flow)


class SteadyState(NamedTuple):
    """A design in balance with one section of its route, which is counted from 0."""

    solved: Solved
    heat: Heat
    circuit: Circuit
    section: Array

    @property
    def current(self) -> Array:
        """The rating, or the current at which the temperatures were found, in A."""
        return required(self.solved.design.current)


class _PerAmpere(NamedTuple):
    """Losses for one ampere, summed from the inside out, in Ω/m."""

    conductors: Array
    cores: Array
    cable: Array


def unloaded(circuit: Circuit, section: Outside) -> Heat:
    """The temperatures with no current, in °C: from the ambient, the sun and the dielectric."""
    zero = np.zeros(1)
    return _heat(circuit, section, _PerAmpere(zero, zero, zero), zero)


def rating(design: Design, circuit: Circuit, section: Outside, solver: Solver) -> SteadyState:
    """The current in A that takes the conductor to its limit in one section.

    The design's own current and temperatures play no part (docs/reference/heat.md, "The rating").
    """
    limit, squared = circuit.max_conductor, np.ones(1)
    allowed = limit - unloaded(circuit, section).conductor

    def balance(losses: Losses) -> tuple[Array, Heat]:
        nonlocal squared
        heat_at = partial(_heat, circuit, section, _per_ampere(design, losses))
        squared, heat = _squared_current(heat_at, limit, allowed, np.maximum(squared, 1))
        return np.sqrt(squared), heat._replace(conductor=limit)

    def warmed(sheath: Array, armour: Array) -> Design:
        return with_temperatures(design, limit, sheath, armour, keep_stated=False)

    return _steady_state(design, circuit, solver, balance, warmed, slice(1, 3))


def at_current(
    design: Design, circuit: Circuit, section: Outside, solver: Solver, keep_stated: bool = True
) -> SteadyState:
    """The temperatures in °C at the design's current in one section.

    With `keep_stated`, a metal whose temperature is stated keeps it. With no steady state, the
    conductor's comes out above RUNAWAY_C.
    """
    current = required(design.current)

    def balance(losses: Losses) -> tuple[Array, Heat]:
        return current, _heat(circuit, section, _per_ampere(design, losses), current**2)

    warmed = partial(with_temperatures, design, keep_stated=keep_stated)
    return _steady_state(design, circuit, solver, balance, warmed, slice(3))


def whole_resistance(solved: Solved) -> Array:
    """The loss of all the cable's metals for one ampere, in Ω/m."""
    return _per_ampere(solved.design, solved.losses).cable


def worst_section(states: Sequence[SteadyState], by: Callable[[SteadyState], Array]) -> SteadyState:
    """Choose, for each design, the first of the sections' states in which `by` is highest."""
    worst, failed = states[0], states[0].solved.failed
    for index, state in enumerate(states[1:], 1):
        worse, failed = by(state) > by(worst), failed | state.solved.failed
        if worse.any():
            worst = chosen(worse, state._replace(section=np.full(1, index)), worst)
    return worst._replace(solved=worst.solved._replace(failed=failed))


def _steady_state(
    design: Design,
    circuit: Circuit,
    solver: Solver,
    balance: Callable[[Losses], tuple[Array, Heat]],
    warmed: Callable[..., Design],
    unknown: slice,
) -> SteadyState:
    """Iterate heat and losses. `unknown` picks the temperatures that `warmed` takes."""
    latest: list[Heat] = []

    def in_kelvin(losses: Losses) -> tuple[Array, list[Array]]:
        current, heat = balance(losses)
        latest[:] = [heat]
        return current, [np.minimum(value, RUNAWAY_C) + _KELVIN for value in heat[unknown]]

    heating = HeatBalance(
        [circuit.max_conductor - drop + _KELVIN for drop in _USUAL_DROPS[unknown]],
        lambda kelvin: warmed(*(value - _KELVIN for value in kelvin)),
        in_kelvin,
    )
    solved = at_operating_point(design, solver, heating)
    return SteadyState(solved, latest[0], circuit, np.zeros(1, dtype=int))


def _per_ampere(design: Design, losses: Losses) -> _PerAmpere:
    conductors = losses.conductor
    if conductors is None:
        conductors = 3 * required(design.stated_resistance)
    cores = conductors if losses.sheath is None else conductors + losses.sheath
    return _PerAmpere(conductors, cores, cores + losses.armour)


def _heat(circuit: Circuit, section: Outside, losses: _PerAmpere, squared: Array) -> Heat:
    """The temperatures from the outside in, for this square of the current."""
    dielectric = circuit.dielectric_loss
    flow = squared * losses.cable + dielectric
    surface = section.ambient + section.rise(flow, flow * circuit.more_t4 + circuit.foreign_rise)
    armour = surface + flow * circuit.t3
    sheath = armour + (squared * losses.cores + dielectric) * circuit.t2
    conductor = sheath + (squared * losses.conductors + dielectric / 2) / 3 * circuit.t1
    conductor = conductor + squared * (losses.cores - losses.conductors) * circuit.uneven_sheath
    return Heat(conductor, sheath, armour, surface, section.ambient + circuit.foreign_rise, flow)


def _squared_current(
    heat_at: Callable[[Array], Heat], limit: Array, allowed: Array, squared: Array
) -> tuple[Array, Heat]:
    """Find I² by secants from a guess, and from zero, where the conductor has `allowed` K left."""
    before, short_before, heat = np.zeros(1), allowed, heat_at(squared)
    for _ in range(_SECANT_STEPS):
        short = limit - heat.conductor
        if (done := (np.abs(short) <= 1e-13 * allowed) | (short == short_before)).all():
            break
        move = short * (squared - before) / np.where(done, np.inf, short_before - short)
        before, short_before, squared = squared, short, np.maximum(squared + move, 0)
        heat = heat_at(squared)
    return squared, heat


def with_temperatures(
    design: Design, conductor: Array, sheath: Array, armour: Array, *, keep_stated: bool
) -> Design:
    """The design with its metals at these temperatures in °C, or at those that it has."""

    def warmed(part: Any, temperature: Array) -> Any:
        metal: Metal | None = part and part.metal
        if metal is None or (keep_stated and metal.temperature is not None):
            return part
        # A metal that does not follow temperature keeps its shape, and so its shared work.
        follows = metal.temperature_coefficient.any()
        return replace(part, metal=metal.warmed_to(temperature if follows else np.full(1, 20.0)))

    cores = replace(
        design.cores,
        conductor=warmed(design.cores.conductor, conductor),
        screen=warmed(design.cores.screen, sheath),
        sheath=warmed(design.cores.sheath, sheath),
    )
    return replace(
        design, cores=cores, layers=tuple(warmed(layer, armour) for layer in design.layers)
    )
