"""Losses that agree with what they cause: the steel's flux density, and the temperatures."""

from collections.abc import Callable, Collection
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.fixed_point import settle, settle_in_turn
from armourcalc.physics.armour.interface import ArmourModel
from armourcalc.physics.design import Design
from armourcalc.physics.losses import Losses, losses

_DISCRETISED_TOLERANCE = 1e-8


class Solver(NamedTuple):
    """A model's way to the losses at fixed permeabilities and temperatures."""

    losses: Callable[[Design], Losses]
    armour: ArmourModel | None = None  # without one there is no field for a curve to follow
    tolerance: float = 1e-9  # of flux densities, and of temperatures in kelvin


class HeatBalance(NamedTuple):
    """How a design's temperatures, in kelvin, and its losses depend on each other."""

    start: list[Array]
    warmed: Callable[[list[Array]], Design]
    balance: Callable[[Losses], tuple[Array, list[Array]]]  # the current, and the temperatures


class Solved(NamedTuple):
    """A design with the current, permeabilities and temperatures found, and its losses."""

    design: Design
    losses: Losses
    failed: Array  # the designs on which the iteration gave up


def field_solver(armour: ArmourModel) -> Solver:
    """The solver that finds the field with this model of the armour."""
    return Solver(partial(losses, model=armour), armour)


def at_operating_point(
    design: Design, solver: Solver, heating: HeatBalance | None = None, held: Collection[int] = ()
) -> Solved:
    """Solve μ = μ(B) in each layer that has a curve, together with the heat balance if given.

    B is the peak flux density along a wire, in T. Layers whose index is in `held` keep their
    permeability. The results have the broadcast shape of the design's arrays.
    """
    if heating is None:
        heating = HeatBalance([], lambda _: design, lambda _: (required(design.current), []))
    curves = {
        index: layer.curve
        for index, layer in enumerate(design.layers)
        if layer.curve and solver.armour and index not in held
    }
    count = len(heating.start)
    if not curves and not count:
        return Solved(design, solver.losses(design), np.zeros(1, dtype=bool))
    latest: list[tuple[Design, Losses]] = []

    def step(by: Solver, unknowns: list[Array]) -> list[Array]:
        trial = heating.warmed(unknowns[:count])
        layers = list(trial.layers)
        for (index, curve), flux in zip(curves.items(), unknowns[count:], strict=True):
            layers[index] = replace(layers[index], permeability=curve.permeability_at(flux))
        trial = replace(trial, layers=tuple(layers))
        trial_losses = by.losses(trial)
        current, temperatures = heating.balance(trial_losses)
        latest[:] = [(replace(trial, current=current), trial_losses)]
        return [*temperatures, *(current * trial_losses.flux_density[index] for index in curves)]

    stages = [(solver, solver.tolerance)]
    if solver.armour and (cheap := solver.armour.approximation):
        stages = [(field_solver(cheap), solver.tolerance), (solver, _DISCRETISED_TOLERANCE)]
    unknowns = [*heating.start, *(curve.flux_density[:1] for curve in curves.values())]
    for by, tolerance in stages:
        unknowns, failed = settle(partial(step, by), unknowns, tolerance)
        if failed.any():
            unknowns, failed = settle_in_turn(partial(step, by), unknowns, tolerance, count)
    return Solved(*latest[0], failed)
