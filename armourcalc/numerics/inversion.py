"""From what a test measures back to the steel's permeability."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

_STEPS = 60
_NUDGE = 1e-4
_LONGEST_STEP = 0.7  # in ln μ
_SETTLED = 1e-9


class Inverted(NamedTuple):
    """What an inversion finds, with one element for each measurement."""

    permeability: Array
    modelled: Array  # what that permeability gives
    slope: Array  # of that, against ln μ


def trial_steels(highest: float) -> Array:
    """Permeabilities along a first axis, from 1 up, and from lossless to a loss angle of 80°."""
    angles = np.radians([0, 10, 25, 45, 62, 80])
    real = np.geomspace(1, highest, 31)[:, None]
    loss = np.minimum(real * np.tan(angles), highest)
    return np.reshape(real - 1j * loss, (-1, 1))


def invert(
    model: Callable[[Array], Array], measured: Array, start: Array, highest: float
) -> Inverted:
    """The μ at which an analytic `model` of it gives each measured value, by Newton in ln μ.

    μ stays that of a steel: μ′ from 1 and μ″ from 0, both up to `highest`. Where no such steel
    gives the value, `modelled` differs from it. All arrays have one element for each measurement.
    """
    mu = start
    for _ in range(_STEPS):
        up, modelled, down = model(mu * np.exp(_NUDGE * np.array([[1], [0], [-1]])))
        slope = (up - down) / (2 * _NUDGE)
        step = (measured - modelled) / np.where(slope == 0, np.inf, slope)
        trial = mu * np.exp(step * _LONGEST_STEP / np.maximum(np.abs(step), _LONGEST_STEP))
        trial = np.clip(trial.real, 1, highest) + 1j * np.clip(trial.imag, -highest, 0)
        if (settled := np.abs(trial / mu - 1) < _SETTLED).all():
            break
        before, mu = mu, np.where(settled, mu, trial)
    else:
        mu = before
    return Inverted(mu, modelled, slope)
