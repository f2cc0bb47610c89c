"""Conductors, screens and sheaths, solved together with whatever the armour reflects.

The cores emit the harmonics e = e0 + G s, where s is what comes back to them. The armour sends
back s_m = g_m e_m, with g_m its reflection, carried from the helix to the armour and home again:

    s = g (e0 + G s)

That is all a design solves. Its losses, voltage and sheath current are then forms in y = (1, s),
whose matrices it shares with every design that has the same cores.
"""

from collections.abc import Sequence
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.cores.circuit import Response, unpacked
from armourcalc.physics.cores.responses import core_responses, cores_shape
from armourcalc.physics.design import Cores
from armourcalc.physics.field import harmonics, waves_at

_TOLERANCE = 1e-12
_MOST_ECHOES = 30
_ENTRIES_AT_ONCE = 2**18  # of the matrices in hand
_FEW_DESIGNS = 32  # up to which a direct solution is the faster


class CoreSolution(NamedTuple):
    """The cores' results for one ampere in each: Ω per metre of cable, and the shields' share."""

    conductor_loss: Array
    sheath_loss: Array  # of screens and sheaths together
    sheath_current: Array
    impedance: Array  # positive sequence


def solve_cores(
    cores: Cores, omega: Array, armour: Sequence[tuple[RadialWaves, Array]], highest: int
) -> tuple[CoreSolution, list[Array]]:
    """The cores' losses, and the amplitude of each harmonic's potential at the armour, in A.

    `armour` has the waves and the reflection at the innermost layer, for each harmonic up to
    |m| = highest. Results have the broadcast shape of the inputs.
    """
    at_helix = waves_at(cores.wavenumber, cores.helix_radius, harmonics(highest))
    reach = [np.exp(a.log_i - r.log_i) for a, (r, _) in zip(at_helix, armour, strict=True)]
    outward = [there / waves.wronskian for there, (waves, _) in zip(reach, armour, strict=True)]
    g = [b * (there * out) for (_, b), there, out in zip(armour, reach, outward, strict=True)]

    layout = _Layout(cores_shape(cores, omega), g)
    responses, size = core_responses(cores, omega, highest), len(g) + 1
    gains = layout.gather(g)
    solutions = np.empty((layout.sets, size + 3, layout.sharing), dtype=complex)
    # Parts that stay in the processor's cache: some sets of cores, or some designs of one set.
    for rows in chunks(layout.sets, _ENTRIES_AT_ONCE // (size * max(3 * size, 8 * layout.sharing))):
        response = unpacked(responses(rows))
        for designs in chunks(layout.sharing, _ENTRIES_AT_ONCE // (8 * size)):
            solutions[rows, :, designs] = _solve(response, gains[rows, :, designs])

    *emitted, voltage, in_shields, conductor, sheath = layout.scatter(solutions)
    solution = CoreSolution(conductor.real, sheath.real, np.abs(in_shields), voltage)
    return solution, [e * (3 / (2 * np.pi) * out) for e, out in zip(emitted, outward, strict=True)]


def _solve(response: Response, g: Array) -> Array:
    """Solve for e, V, the shields' current and two losses, by set of cores, quantity and design."""
    count = g.shape[1]
    y = np.ones((len(g), count + 1, g.shape[2]), dtype=complex)
    y[:, 1:] = _echo(response.linear[:, :count, :1], response.linear[:, :count, 1:], g)
    # The forms are real, so only the like parts of y and Q y are multiplied.
    weighted = response.losses.reshape(len(g), -1, count + 1) @ y
    parts = np.einsum(
        "sqin,sin->sqn", weighted.view(float).reshape(len(g), 2, count + 1, -1), y.view(float)
    )
    losses = parts[..., ::2] + parts[..., 1::2]
    return np.concatenate([response.linear @ y, losses], axis=1)


def _echo(e0: Array, feedback: Array, g: Array) -> Array:
    """s. The echoes among the first harmonics are summed exactly, and the weak rest is iterated."""
    if len(g) * g.shape[2] <= _FEW_DESIGNS:
        return _directly(e0, feedback, g)
    gain = g / (1 - g * np.einsum("sii->si", feedback)[..., None])
    # Of the first two harmonics, what each gets through the other.
    via = gain[:, :2] * feedback[:, [0, 1], [1, 0], None]
    loop = 1 / (1 - via[:, :1] * via[:, 1:])
    rest = feedback * (1 - np.eye(g.shape[1]))
    rest[:, :2, :2] = 0

    def answer(field: Array) -> Array:
        field *= gain
        field[:, :2] = (field[:, :2] + via * field[:, 1::-1]) * loop
        return field

    def size(s: Array) -> Array:
        """An error in s_m matters as far as it changes the power that the armour takes."""
        parts = np.abs(e0).mT @ np.abs(s.view(float))
        return np.asarray(parts[..., ::2] + parts[..., 1::2])

    s = answer(np.repeat(e0, g.shape[2], axis=2))
    allowed = _TOLERANCE * size(s)
    for echoes in range(_MOST_ECHOES):
        before, s = s, rest @ s
        s += e0
        s = answer(s)
        if echoes > 1 and (size(s - before) <= allowed).all():
            return s
    return _directly(e0, feedback, g)


def _directly(e0: Array, feedback: Array, g: Array) -> Array:
    """s = √g x, with (1 − √g G √g) x = √g e0, in which all harmonics are of like size."""
    root, s = np.sqrt(g).mT, np.empty_like(g)
    for part in chunks(g.shape[2], _ENTRIES_AT_ONCE // (feedback.size)):
        column = root[:, part, :, None]
        system = np.eye(g.shape[1]) - column * feedback[:, None] * column.mT
        s[..., part] = (column * np.linalg.solve(system, column * e0[:, None]))[..., 0].mT
    return s


class _Layout:
    """A batch rearranged as its sets of cores, each with the designs that share it."""

    def __init__(self, of_cores: tuple[int, ...], arrays: Sequence[Array]) -> None:
        self._shape = np.broadcast_shapes(of_cores, *(array.shape for array in arrays))
        padded = (1,) * (len(self._shape) - len(of_cores)) + of_cores
        self._order = sorted(range(len(padded)), key=lambda axis: padded[axis] == 1)
        self.sets = prod(of_cores)
        self.sharing = prod(self._shape) // self.sets

    def gather(self, arrays: Sequence[Array]) -> Array:
        """Gather the designs that share a set of cores, in the shape (sets, arrays, sharing)."""
        turned = (np.broadcast_to(array, self._shape).transpose(self._order) for array in arrays)
        gathered = np.empty((self.sets, len(arrays), self.sharing), dtype=complex)
        return np.stack([array.reshape(self.sets, -1) for array in turned], axis=1, out=gathered)

    def scatter(self, gathered: Array) -> list[Array]:
        """The inverse of `gather`."""
        shape, back = [self._shape[axis] for axis in self._order], np.argsort(self._order)
        each = (array.reshape(shape).transpose(back) for array in gathered.swapaxes(0, 1))
        return [np.ascontiguousarray(array) for array in each]
