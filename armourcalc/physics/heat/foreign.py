"""Foreign heat: cables or pipes that cross the route, or run beside it.

Their whole effect is one rise of the ambient (docs/models.md, "Heat sources").
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, arrays_in, one_design
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.ground import RAY_STEP, response, uniform_response, wave_correction
from armourcalc.physics.heat.surroundings import Duct, Section, Soil, Source

_FARTHEST = 30  # the highest wavenumber, times the radius of the cable or duct
_NEGLIGIBLE_LAYERS = 15  # the wavenumber times that radius, past which the layers play no part
_BETWEEN_SOURCES = np.linspace(0, 1, 9)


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
            batch = (kind.soil, _Cable(along, (circuit.t1 / 3, circuit.t2, outside)))
            shape = np.broadcast_shapes(*(array.shape for array in arrays_in(batch)))
            each = [_rise(*one_design(batch, shape, at)) for at in np.ndindex(shape)]
            total = total + np.where(where, np.reshape(each, shape), 0)
    return total


def highest_foreign_rise(section: Section) -> Array:
    """A quick upper limit of `foreign_rise`: every source parallel, at no distance to the side."""
    total = np.zeros(1)
    for soil in (kind.soil for _, kind in section.kinds if isinstance(kind, Soil | Duct)):
        resistivities = soil.ground.resistivities if soil.ground else (soil.resistivity,)
        worst = np.max(np.broadcast_arrays(*resistivities), axis=0)
        for source in soil.sources:
            apart = np.maximum(np.abs(soil.depth - source.depth), soil.diameter / 2)
            total = total + source.heat * worst / (2 * np.pi) * np.log(
                (soil.depth + source.depth) / apart
            )
    return total


def _rise(soil: Soil, cable: _Cable) -> float:
    """One design's rise in K. Parallel sources count at the cable that they warm most."""
    radius = soil.diameter.item() / 2
    count = int(np.log(_FARTHEST / radius / 1e-5) / RAY_STEP) + 1
    ray = 1e-5 * np.exp(RAY_STEP * np.arange(count) + 1j * np.pi / 8)
    crossing = [source for source in soil.sources if source.angle]
    shares = {one.angle.item(): np.ones(1) for one in crossing}
    shares = {angle: _share_reaching(soil, cable, ray * np.sin(angle)) for angle in shares}

    def at(source: Source, offsets: Array) -> Array:
        if ground := soil.ground:
            gammas = [ray] * len(ground.resistivities)
            u = response(ground.bottoms, ground.resistivities, gammas, soil.depth, source.depth)
        else:
            u = uniform_response(soil.resistivity, ray, soil.depth, source.depth)
        weights = source.heat / np.pi * RAY_STEP * ray * u * shares.get(source.angle.item(), 1)
        return np.asarray((np.exp(1j * np.outer(np.abs(offsets), ray)) @ weights).real)

    sideways = np.concatenate([offset for _, offset in soil.places()])
    beside = sum(
        (at(one, one.offset - sideways) for one in soil.sources if not one.angle), np.zeros(1)
    )
    meets = np.unique([-one.offset / np.sin(one.angle) for one in crossing])
    places = np.concatenate([meets, *(a + (b - a) * _BETWEEN_SOURCES for a, b in pairwise(meets))])
    across = sum(
        (at(one, one.offset + places * np.sin(one.angle)) for one in crossing), np.zeros(1)
    )
    return float(beside.max() + across.max())


def _share_reaching(soil: Soil, cable: _Cable, kappa: Array) -> Array:
    """H(κ): the share of a wave exp(jκz) in the undisturbed ground that reaches the conductors."""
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
    rise, flow = np.ones(1), np.zeros(1)
    for along, outward in zip(
        cable.along, (*cable.outward[:2], cable.outward[2] + outside), strict=True
    ):
        flow = flow + along * kappa**2 * rise
        rise = rise + flow * outward
    return np.asarray(np.exp(x) / (scaled * rise))
