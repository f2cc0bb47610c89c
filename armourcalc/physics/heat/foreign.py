"""Foreign heat: cables or pipes that cross the route, or run beside it.

Their whole effect is one rise of the ambient (docs/reference/heat.md, "Heat sources").
"""

from functools import partial, reduce
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, arrays_in, chunks, one_design
from armourcalc.numerics.cache import distinct_rows, memory
from armourcalc.physics.heat.buried import Duct, Soil, Source
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.ground import RAY_STEP, response, uniform_response, wave_correction
from armourcalc.physics.heat.section import Section

_FARTHEST = 30  # the highest wavenumber, times the radius of the cable or duct
_NEGLIGIBLE_LAYERS = 15  # the wavenumber times that radius, past which the layers play no part
_BETWEEN_SOURCES = np.linspace(0, 1, 9)
_DESIGNS_AT_ONCE = 2048


class _Cable(NamedTuple):
    """A cable as heat from outside meets it: three metals, and the resistance outside each."""

    along: tuple[Array, ...]  # Λ of the conductors, the shields and the armour, in W m/K
    outward: tuple[Array, ...]  # in K m/W, the last as far as the soil


def foreign_rise(section: Section, circuit: Circuit, along: tuple[Array, ...]) -> Array:
    """The rise of the ambient in K that has the same effect as a section's heat sources.

    `along` has Σ k A cos(lay) of the conductors, the shields and the armour, in W m/K.
    """
    total = np.zeros(1)
    for where, kind in section.kinds:
        if isinstance(kind, Soil | Duct) and kind.soil.sources:
            outside = circuit.t3 + (kind.to_the_soil if isinstance(kind, Duct) else 0)
            cable = _Cable(along, (circuit.t1 / 3, circuit.t2, outside))
            rises = (s.mean_of(partial(_rises, cable=cable)) for s in kind.soil.without_walls())
            total = total + np.where(where, reduce(np.maximum, rises), 0)
    return total


def highest_foreign_rise(section: Section) -> Array:
    """A quick upper limit of `foreign_rise`: every source parallel, at no distance to the side."""
    total = np.zeros(1)
    for soil in (kind.soil for _, kind in section.kinds if isinstance(kind, Soil | Duct)):
        worst = reduce(np.maximum, soil.layers.resistivities, soil.resistivity)
        for source in soil.sources:
            apart = np.maximum(np.abs(soil.depth - source.depth), soil.diameter / 2 - soil.sunk)
            total = total + source.heat * worst / (2 * np.pi) * np.log(
                (soil.depth + source.depth) / apart
            )
    return total


def _rises(soil: Soil, cable: _Cable) -> Array:
    """The rise in K of each design. What depends on the ground alone is computed once for it."""
    firsts, grounds = distinct_rows(list(arrays_in(soil)))
    shape = np.broadcast_shapes(grounds.shape, *(array.shape for array in arrays_in(cable)))
    rises = np.empty(shape)
    for number, first in enumerate(firsts):
        index = tuple(map(int, np.unravel_index(first, grounds.shape)))
        beside, *crossings = _of_ground(one_design(soil, grounds.shape, index))
        designs = np.flatnonzero(np.broadcast_to(grounds == number, shape))
        for rows in (designs[part] for part in chunks(len(designs), _DESIGNS_AT_ONCE)):
            along, outward = (
                [np.broadcast_to(a, shape).flat[rows][:, None] for a in part] for part in cable
            )
            across = np.zeros((len(rows), 1))
            for kappa, outside, *weights in crossings:
                share = _share_reaching(along, [*outward[:2], outward[2] + outside], kappa)
                across = across + (share @ np.transpose(weights)).real
            rises.flat[rows] = beside + across.max(axis=1)
    return rises


def _of_ground(soil: Soil) -> tuple[Array, ...]:
    """One ground's part of the rise, which is remembered for the next steel or lay.

    First comes the rise from parallel sources, at the cable that they warm most. Each crossing then
    has rows over the ray: κ, the soil's Z, and its weights for each place along the route.
    """
    key = (_of_ground, len(soil.sources), *(array.item() for array in arrays_in(soil)))
    if (known := memory.recall(key)) is not None:
        return known
    radius = soil.diameter.item() / 2
    count = int(np.log(_FARTHEST / radius / 1e-5) / RAY_STEP) + 1
    ray = 1e-5 * np.exp(RAY_STEP * np.arange(count) + 1j * np.pi / 8)

    def weights(source: Source, offsets: Array) -> Array:
        if ground := soil.ground:
            gammas = [ray] * len(ground.resistivities)
            u = response(ground.bottoms, ground.resistivities, gammas, soil.depth, source.depth)
        else:
            u = uniform_response(soil.resistivity, ray, soil.depth, source.depth)
        waves = np.exp(1j * np.outer(np.abs(offsets), ray))
        return np.asarray(waves * source.heat / np.pi * RAY_STEP * ray * u)

    sideways = np.concatenate([offset for _, offset in soil.places()])
    parallel = (
        weights(s, s.offset - sideways).sum(axis=1).real for s in soil.sources if not s.angle
    )
    parts = [sum(parallel, np.zeros(1)).max(keepdims=True)]
    crossing = [source for source in soil.sources if source.angle]
    meets = np.unique([-source.offset / np.sin(source.angle) for source in crossing])
    places = np.concatenate([meets, *(a + (b - a) * _BETWEEN_SOURCES for a, b in pairwise(meets))])
    for angle in dict.fromkeys(source.angle.item() for source in crossing):
        kappa, alike = ray * np.sin(angle), [s for s in crossing if s.angle == angle]
        outside, entering = _round_the_cable(soil, kappa)
        summed = np.sum([weights(s, s.offset + places * np.sin(angle)) for s in alike], axis=0)
        parts.append(np.vstack([kappa, outside, summed * entering]))
    memory.keep(key, tuple(parts), 8 * len(key))
    return tuple(parts)


def _round_the_cable(soil: Soil, kappa: Array) -> tuple[Array, Array]:
    """Z in K m/W, and 1/h: the soil's resistance to a wave exp(jκz), and the share that enters."""
    x = kappa * soil.diameter / 2
    scaled = x * special.kve(1, x)  # h exp(κr)
    image = special.kve(0, 2 * kappa * soil.depth) * np.exp(2 * x - 2 * kappa * soil.depth)
    outside = soil.resistivity / (2 * np.pi) * (special.kve(0, x) / scaled - image / scaled**2)
    if soil.ground:
        near = np.abs(x) < _NEGLIGIBLE_LAYERS
        squares = [kappa[near] ** 2]
        layers = wave_correction(
            soil.ground, soil.resistivity, squares, soil.depth, soil.depth, [0]
        )
        outside[near] += layers * np.exp(2 * x[near]) / scaled[near] ** 2
    return outside, np.exp(x) / scaled


def _share_reaching(along: list[Array], outward: list[Array], kappa: Array) -> Array:
    """h H(κ): the share of a wave at the cable's surface that reaches its conductors."""
    rise, flow = np.ones(1), np.zeros(1)
    for conductance, resistance in zip(along, outward, strict=True):
        flow = flow + conductance * kappa**2 * rise
        rise = rise + flow * resistance
    return np.asarray(1 / rise)
