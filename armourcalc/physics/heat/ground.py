"""Ground of level layers, as a ladder in depth for each wavenumber across the route.

heat.md, "Soil layers", has the equations. Depths are in m, from the top of the first layer.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks, rows_of
from armourcalc.numerics.cache import once_per_distinct

# Integrals over the wavenumber are sums along this ray, on which a cosine stops ringing.
RAY_STEP = 0.2
RAY = 1e-5 * np.exp(RAY_STEP * np.arange(87) + 1j * np.pi / 8)
_BOTH_RAYS = np.concatenate([RAY, RAY.conj()])
_ISOTHERMAL = 1e30  # the admittance of the surface
_DESIGNS_AT_ONCE = 128

_Layer = tuple[Array, Array | None, Array, Array]  # its top, its bottom, ρ and γ


class Ground(NamedTuple):
    """Layers from the top down. The last has no bottom."""

    bottoms: tuple[Array, ...]
    resistivities: tuple[Array, ...]  # in K m/W
    diffusivities: tuple[Array, ...] = ()  # in m²/s, for a load in time

    def resistivity_at(self, depth: Array) -> Array:
        """The resistivity of the layer in which this depth lies."""
        above = [depth < bottom for bottom in self.bottoms]
        return np.select(above, self.resistivities[:-1], self.resistivities[-1])


def placings(ground: Ground, depth: Array, diameter: Array) -> Iterator[tuple[Array, Ground]]:
    """For each layer: a weight, and a ground whose interfaces leave the cable wholly in it.

    An interface is moved to either end of a window that is 1.5 diameters high, and the weights
    interpolate linearly between those ends. An interface outside its window stays where it is.
    """
    windows = []
    for bottom, shift in zip(ground.bottoms, _window_shifts(ground, diameter), strict=True):
        upper, lower = (
            np.maximum(depth + shift - 0.75 * diameter, 0),
            depth + shift + 0.75 * diameter,
        )
        share = np.clip(np.round((bottom - upper) / (lower - upper), 12), 0, 1)
        windows.append((np.minimum(bottom, upper), np.maximum(bottom, lower), share))
    shares = np.maximum.accumulate(np.broadcast_arrays(0, *(share for *_, share in windows), 1))
    for layer, weight in enumerate(np.diff(shares, axis=0)):
        bottoms = (window[index >= layer] for index, window in enumerate(windows))
        in_order = np.maximum.accumulate(np.broadcast_arrays(*bottoms))
        yield weight, ground._replace(bottoms=tuple(in_order))


def _window_shifts(ground: Ground, diameter: Array) -> Iterator[Array]:
    """How far each window lies under the cable's axis: a quarter diameter towards the worse soil.

    A layer that is thinner than the cable counts by its thickness, so one of none has no effect.
    """
    edges = list(pairwise([np.zeros(1), *ground.bottoms, np.full(1, np.inf)]))

    def shares_between(top: Array, bottom: Array) -> list[tuple[Array, Array]]:
        parts = (np.minimum(lower, bottom) - np.maximum(upper, top) for upper, lower in edges)
        shares = (np.maximum(part, 0) / np.maximum(bottom - top, 1e-9) for part in parts)
        return list(zip(shares, ground.resistivities, strict=True))

    for bottom in ground.bottoms:
        above = shares_between(np.maximum(bottom - diameter, 0), bottom)
        pairs = product(above, shares_between(bottom, bottom + diameter))
        worse_below = sum(a * b * np.sign(under - over) for (a, over), (b, under) in pairs)
        yield diameter / 4 * worse_below


def response(
    bottoms: Sequence[Array],
    resistivities: Sequence[Array],
    gammas: Sequence[Array],
    p: Array,
    q: Array,
) -> Array:
    """u(k; p, q): the rise at one depth for a unit sheet of heat at the other, in K m²/W.

    Each layer has γ = √(k² + κ² + s/δ), in 1/m. All arrays broadcast.
    """
    upper, lower = np.minimum(p, q), np.maximum(p, q)
    layers = _layers(bottoms, resistivities, gammas)
    up, _ = _across(layers, np.full(1, _ISOTHERMAL), np.zeros(1), upper)
    below, _ = _across(layers[::-1], gammas[-1] / resistivities[-1], lower, None)
    down, share = _across(layers[::-1], below, upper, lower)
    return np.asarray(share / (up + down))


def share_reaching(ground: Ground, depth: Array, omega: float) -> Array:
    """S: the complex share of the surface's swing in temperature that reaches this depth."""
    gammas = [np.sqrt(1j * omega / diffusivity) for diffusivity in ground.diffusivities]
    upwards = _layers(ground.bottoms, ground.resistivities, gammas)[::-1]
    below, _ = _across(upwards, gammas[-1] / ground.resistivities[-1], depth, None)
    return _across(upwards, below, np.zeros(1), depth)[1]


def _layers(
    bottoms: Sequence[Array], resistivities: Sequence[Array], gammas: Sequence[Array]
) -> list[_Layer]:
    return list(zip([np.zeros(1), *bottoms], [*bottoms, None], resistivities, gammas, strict=True))


def _across(
    layers: list[_Layer], admittance: Array, start: Array, stop: Array | None
) -> tuple[Array, Array]:
    """Carry an admittance through the ground between two depths, and give the product of f."""
    share = np.ones(1)
    for top, bottom, resistivity, gamma in layers:
        ends = [end for end in (bottom, stop) if end is not None]
        thickness = np.minimum(ends[0], ends[-1]) - np.maximum(top, start) if ends else np.zeros(1)
        if (thickness > 0).any():
            decay, of_layer = np.exp(-gamma * np.maximum(thickness, 0)), gamma / resistivity
            even, odd = 1 + decay * decay, 1 - decay * decay
            scale = of_layer / (of_layer * even + admittance * odd)
            admittance = scale * (admittance * even + of_layer * odd)
            share = share * 2 * decay * scale
    return admittance, share


def uniform_response(resistivity: Array, gamma: Array, p: Array, q: Array) -> Array:
    """u_0 = (ρ/2γ) [exp(−γ|p − q|) − exp(−γ(p + q))]: `response` in ground of one soil."""
    direct, image = np.exp(-gamma * np.abs(p - q)), np.exp(-gamma * (p + q))
    return np.asarray(resistivity / (2 * gamma) * (direct - image))


def steady_correction(
    ground: Ground,
    own_resistivity: Array,
    p: Array,
    q: Array,
    count: Array,
    spacing: Array,
    sideways: Array,
) -> Array:
    """Δ(p, q) in K m/W: what the layers add to the rise at one depth, for heat at the other.

    The heat is that of `count` equal cables at this spacing, and the rise is `sideways` of
    the middle one, towards the first of its neighbours.
    """
    arrays = (
        own_resistivity,
        p,
        q,
        count,
        spacing,
        sideways,
        *ground.bottoms,
        *ground.resistivities,
    )
    return _steady_correction(*arrays)[0]


def wave_correction(
    ground: Ground,
    own_resistivity: Array,
    squares: Sequence[Array],
    p: Array,
    q: Array,
    offsets: Sequence[float],
) -> Array:
    """Δ(p, q) of one design, for a wave along the cable or in time.

    `squares` has κ² + s/δ in 1/m²: first for the cable's own soil, and then for each layer. If it
    has only one entry, that holds for all. The result has their shape.
    """
    round_cable, *each = (np.sqrt(_BOTH_RAYS**2 + square[..., None]) for square in squares)
    layered = response(
        ground.bottoms,
        ground.resistivities,
        each or [round_cable] * len(ground.resistivities),
        p,
        q,
    )
    excess = layered - uniform_response(own_resistivity, round_cable, p, q)
    waves = np.exp(1j * np.outer(RAY, np.abs(offsets))).sum(axis=1) * RAY
    return np.asarray(excess @ np.concatenate([waves, waves.conj()]) * RAY_STEP / (2 * np.pi))


@once_per_distinct
def _steady_correction(*inputs: Array) -> tuple[Array]:
    parts = []
    for rows in chunks(max(map(len, inputs)), _DESIGNS_AT_ONCE):
        round_cable, p, q, count, spacing, sideways, *layers = (
            rows_of(values, rows)[:, None] for values in inputs
        )
        bottoms, resistivities = layers[: len(layers) // 2], layers[len(layers) // 2 :]
        excess = response(bottoms, resistivities, [RAY] * len(resistivities), p, q)
        excess = excess - uniform_response(round_cable, RAY, p, q)
        cables = sum(
            (other < count)
            * np.exp(1j * RAY * np.abs((other + 1) // 2 * (-1) ** other * spacing + sideways))
            for other in range(int(count.max()))
        )
        total = (RAY * excess * cables).sum(axis=1).real * RAY_STEP / np.pi
        parts.append(np.broadcast_to(total, rows.stop - rows.start))
    return (np.concatenate(parts),)
