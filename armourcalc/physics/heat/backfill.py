"""A rectangle of backfill in level layers, by boundary elements.

heat.md, "A trench or a backfill", has the equations. A point is z = x − j·depth in m, with x
counted from the rectangle's middle.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import memory, once_per_distinct

_EQUAL = np.linspace(0, 1, 17)
_OUTWARDS = 50 * np.expm1(7 * np.linspace(0, 1, 33)) / np.expm1(7)  # times the cables' depth
# A panel is halved until it is shorter than this share of its distance from the nearest cable.
_LONGEST_PANEL, _NEAREST = 0.3, 0.02
_BESIDE = 2e-6  # m from a boundary, to ask what lies there


class _Trench(NamedTuple):
    """One design's cables, backfill and layers, as plain numbers."""

    depth: float
    cable_count: float
    spacing: float
    width: float
    top: float
    bottom: float
    resistivity: float  # of the backfill
    layers: tuple[float, ...]  # their bottoms, and then their resistivities

    @property
    def bottoms(self) -> tuple[float, ...]:
        return self.layers[: len(self.layers) // 2]

    @property
    def cables(self) -> Array:
        """Each cable's axis, the rated one first."""
        others = np.arange(int(self.cable_count))
        across = (others + 1) // 2 * (-1.0) ** (others + 1) * self.spacing
        return np.asarray(across - across.mean() - 1j * self.depth)

    def resistivity_at(self, z: Array) -> Array:
        of_layers = np.array(self.layers[len(self.bottoms) :])
        is_inside = (
            (np.abs(z.real) < self.width / 2) & (-z.imag > self.top) & (-z.imag < self.bottom)
        )
        return np.where(
            is_inside, self.resistivity, of_layers[np.searchsorted(self.bottoms, -z.imag)]
        )


@once_per_distinct
def backfill_correction(sideways: Array, point: Array, *layout: Array) -> tuple[Array]:
    """What the ground round the backfill adds to the rise in uniform backfill, in K m/W.

    The rise is `sideways` of the rated cable, at the depth `point`, for 1 W/m in every cable. The
    other arrays are the fields of `_Trench`, with each layer's numbers one after the other.
    """
    rows = np.stack(np.broadcast_arrays(sideways, point, *layout), axis=1).tolist()
    each = (_correction(x, p, _Trench._make([*rest[:7], tuple(rest[7:])])) for x, p, *rest in rows)
    return (np.fromiter(each, float),)


def _correction(sideways: float, point: float, layout: _Trench) -> float:
    if (solved := memory.recall(layout)) is None:
        memory.keep(layout, solved := _solved(layout), 0)
    (starts, ends, strengths), cables = solved, layout.cables
    z = np.full(1, cables[0].real + sideways - 1j * point + _BESIDE * (1 - 1j))
    of_cables, local = _of_cables(z, cables), layout.resistivity_at(z)
    rise = local * (of_cables - _seen_from(z, starts, ends) @ strengths)
    return float((rise - layout.resistivity * of_cables).item())


def _solved(layout: _Trench) -> tuple[Array, ...]:
    """The panels' ends, and D u of each."""
    starts, ends = _panels(layout)
    middles, leftwards = (starts + ends) / 2, 1j * (ends - starts) / np.abs(ends - starts)
    left, right = (1 / layout.resistivity_at(middles + s * _BESIDE * leftwards) for s in (1, -1))
    matrix = _seen_from(middles, starts, ends, are_middles=True) * (right - left)
    matrix += np.diag((left + right) / 2)
    return (
        starts,
        ends,
        (right - left) * np.linalg.solve(matrix, _of_cables(middles, layout.cables)),
    )


def _of_cables(z: Array, cables: Array) -> Array:
    """Σ G(z, s_n)."""
    ratios = (z[:, None] - cables.conj()) / (z[:, None] - cables)
    return np.asarray(np.log(np.abs(ratios)).sum(axis=1) / (2 * np.pi))


def _seen_from(z: Array, starts: Array, ends: Array, are_middles: bool = False) -> Array:
    """ω_k(z): the share of a full turn that each panel takes up, less that of its image."""
    direct, image = (
        np.angle((ends - point[:, None]) / (starts - point[:, None])) for point in (z, z.conj())
    )
    if are_middles:
        np.fill_diagonal(direct, 0)
    return np.asarray((direct - image) / (2 * np.pi))


def _panels(layout: _Trench) -> tuple[Array, Array]:
    lines = list(_boundaries(layout))
    starts, ends = (
        np.concatenate([line[part] for line in lines]) for part in (slice(-1), slice(1, None))
    )
    while True:
        middles = (starts + ends) / 2
        distance = np.abs(middles[:, None] - layout.cables).min(axis=1)
        is_long = np.abs(ends - starts) > _LONGEST_PANEL * np.maximum(distance, _NEAREST)
        if not is_long.any():
            return starts, ends
        starts = np.append(starts, middles[is_long])
        ends = np.append(np.where(is_long, middles, ends), ends[is_long])


def _boundaries(layout: _Trench) -> Iterator[Array]:
    """The corners of the panels along each line at which the resistivity changes."""
    half = layout.width / 2
    levels = np.unique(np.round([layout.top, layout.bottom, *layout.bottoms], 6))
    top, bottom = np.round([layout.top, layout.bottom], 6)
    for level in levels[levels > 0]:
        if not top < level < bottom:
            yield (2 * _EQUAL - 1) * half - 1j * level
        for side in (1, -1) if level in np.round(layout.bottoms, 6) else ():
            yield side * (half + layout.depth * _OUTWARDS) - 1j * level
    for upper, lower in pairwise(levels[(levels >= top) & (levels <= bottom)]):
        for side in (1, -1):
            yield side * half - 1j * (upper + (lower - upper) * _EQUAL)
