"""A cable's losses for one ampere, as they follow its temperatures and its current."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.steady import SteadyState, with_temperatures
from armourcalc.physics.losses import Losses
from armourcalc.physics.operating_point import Solver, at_operating_point

_OFFSETS = np.array([-70.0, -35.0, 25.0])  # K from the rated state
_CURRENTS = np.array([0.01, 0.15, 0.3, 0.5, 0.75, 1.0, 1.3, 1.7, 2.5])  # over the rating
_LEAST_LOSS = 1e-30


class Resistances(NamedTuple):
    """The resistances of conductors, shields and armour, in Ω per metre of the whole cable."""

    rated: tuple[Array, ...]
    temperatures: tuple[Array, ...]  # at the rating, in °C
    # By the metal that is warmed, then the power of its offset from 1 to 3, then the loss.
    cubics: tuple[Array, ...]
    rating: Array
    by_current: tuple[Array, ...]  # with a steel curve: by current, then the loss, over `rated`

    def under(self, temperatures: Array, current: Array) -> Array:
        """One design's resistances by loss and step, for temperatures in °C by metal and step."""
        offsets = temperatures - np.array(self.temperatures)
        squares = offsets * offsets
        powers = np.stack([offsets, squares, squares * offsets], axis=1).reshape(9, -1)
        resistances = np.array(self.rated) + np.reshape(self.cubics, (9, 3)).T @ powers
        if self.by_current:
            share, tables = current / self.rating, np.reshape(self.by_current, (-1, 3)).T
            resistances *= np.stack([np.interp(share, _CURRENTS, table) for table in tables])
        return np.asarray(np.maximum(resistances, 0))


def resistances_round(state: SteadyState, solver: Solver) -> Resistances:
    """Cubics through the rated state of a batch, in arrays of that batch's shape."""
    design, temperatures = state.solved.design, tuple(state.heat[:3])
    rated = _parts(state.solved.losses)
    to_cubic = np.linalg.inv(_OFFSETS[:, None] ** np.arange(1, 4))
    # Each metal at each offset, all in one batch along a new first axis.
    offsets = np.kron(np.eye(3), _OFFSETS).reshape(
        3, 9, *[1] * np.broadcast(*rated, *temperatures).ndim
    )
    moved = (value + offset for value, offset in zip(temperatures, offsets, strict=True))
    warmed = _parts(solver.losses(with_temperatures(design, *moved, keep_stated=False)))
    changes = np.stack(
        np.broadcast_arrays(*map(np.subtract, warmed, rated), offsets[0])[:3], axis=1
    )
    by_power = np.einsum("po,mo...->mp...", to_cubic, changes.reshape(3, 3, *changes.shape[1:]))
    cubics = list(by_power.reshape(27, *changes.shape[2:]))
    by_current: list[Array] = []
    for share in _CURRENTS if any(layer.curve for layer in design.layers) else ():
        solved = at_operating_point(replace(design, current=share * state.current), solver)
        pairs = zip(_parts(solved.losses), rated, strict=True)
        by_current += [new / np.maximum(old, _LEAST_LOSS) for new, old in pairs]
    return Resistances(rated, temperatures, tuple(cubics), state.current, tuple(by_current))


def _parts(losses: Losses) -> tuple[Array, ...]:
    return required(losses.conductor), required(losses.sheath), losses.armour
