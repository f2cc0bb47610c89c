"""Steel whose permeability follows the field: solve μ = μ(B) in every layer that has a curve."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.physics.armour.interface import ArmourModel
from armourcalc.physics.design import Array, Design
from armourcalc.physics.losses import Losses, losses

_TOLERANCE = 1e-10
_DISCRETISED_TOLERANCE = 1e-8
_STEPS = 100


class NotConvergedError(ArithmeticError):
    """An iteration gave up. `failed` marks the designs that it gave up on."""

    def __init__(self, what: str, failed: Array) -> None:
        super().__init__(what)
        self.failed = failed


class Solved(NamedTuple):
    design: Design  # with the permeabilities found
    losses: Losses


def at_operating_point(design: Design, model: ArmourModel) -> Solved:
    flux = {i: layer.curve.flux_density[:1] for i, layer in enumerate(design.layers) if layer.curve}
    if not flux:
        return Solved(design, losses(design, model))
    gain = dict.fromkeys(flux, design.current)
    if model.approximation is None:
        return _settle(design, model, flux, gain)

    # A costly model only corrects a cheap one, whose ratio to it hardly depends on permeability.
    for _ in range(_STEPS // 10):
        design, cheap = _settle(design, model.approximation, flux, gain)
        costly = losses(design, model)
        failed = np.zeros(1, dtype=bool)
        for index in flux:
            corrected = design.current * costly.flux_density[index] / cheap.flux_density[index]
            failed = failed | ~_close(corrected, gain[index], _DISCRETISED_TOLERANCE)
            gain[index] = corrected
        if not failed.any():
            return Solved(design, costly)
    raise NotConvergedError("the steel's operating point", failed)


def _settle(
    design: Design, model: ArmourModel, flux: dict[int, Array], gain: dict[int, Array]
) -> Solved:
    """Solve one layer at a time until none moves. `flux` holds the guesses, then the answers."""
    latest: list[Solved] = []

    def found(index: int, guess: Array) -> Array:
        flux[index] = guess
        layers = tuple(
            replace(layer, permeability=layer.curve.at(flux[i])) if layer.curve else layer
            for i, layer in enumerate(design.layers)
        )
        trial = replace(design, layers=layers)
        latest[:] = [Solved(trial, losses(trial, model))]
        return np.asarray(gain[index] * latest[0].losses.flux_density[index])

    for _ in range(_STEPS):
        moved = np.zeros(1, dtype=bool)
        for index, start in list(flux.items()):
            moved = moved | (_fixed_point(partial(found, index), start) != start)
        if len(flux) == 1 or not moved.any():
            return latest[0]
    raise NotConvergedError("the steel's operating point", moved)


def _fixed_point(function: Callable[[Array], Array], guess: Array) -> Array:
    """x = f(x) for a bounded f ≥ 0, by secants, and by bisection where they stray or stall."""
    low, high = np.zeros(1), np.full(1, np.inf)
    previous, previous_excess, earlier_excess = guess, np.full(1, np.inf), np.full(1, np.inf)
    for _ in range(_STEPS):
        value = function(guess)
        excess, done = value - guess, _close(value, guess, _TOLERANCE)
        if done.all():
            return guess
        low, high = np.where(excess > 0, guess, low), np.where(excess < 0, guess, high)
        with np.errstate(all="ignore"):
            secant = guess - excess * (guess - previous) / (excess - previous_excess)
        sound = (low < secant) & (secant < high) & (np.abs(excess) < np.abs(earlier_excess) / 2)
        unbracketed = np.isinf(high) | (low == 0)
        fallback = np.where(unbracketed, np.where(low > 0, value + excess, value), (low + high) / 2)
        previous, previous_excess, earlier_excess = guess, excess, previous_excess
        guess = np.where(done, guess, np.where(sound, secant, fallback))
    raise NotConvergedError("the steel's operating point", ~done)


def _close(first: Array, second: Array, tolerance: float) -> Array:
    return np.asarray(np.abs(first - second) <= tolerance * np.abs(second))
