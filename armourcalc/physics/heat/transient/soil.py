"""The soil round a cable as resistances in series, each with a capacity across it."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.buried import Soil
from armourcalc.physics.heat.ground import Ground, wave_correction
from armourcalc.physics.heat.sediment import places_across

_TERMS_A_DECADE = 3
_ON_THE_WAY = np.linspace(0, 1, 5)
_NEGLIGIBLE = 1e-7  # of the whole resistance
_NEGLIGIBLE_LAYERS = 15  # |qr| past which the layers play no part


class SoilTerms(NamedTuple):
    """The soil of one design, term by term."""

    shares: Array  # of T4
    times: Array  # in s
    # By place across the route: each term's part of the sediment's steady rise, of either sign.
    sediment: Array | None


class _Geometry(NamedTuple):
    """All that the fit depends on, as plain numbers that can be remembered. Lengths are in m."""

    radius: float
    depth: float
    offsets: tuple[float, ...]  # of the neighbours, to either side
    sediment_depth: float | None
    sediment_places: tuple[float, ...]  # to the side, among which its rise is highest
    # Of any layers. The last two are relative to those of the cable's own soil.
    bottoms: tuple[float, ...] = ()
    resistivities: tuple[float, ...] = ()
    diffusivities: tuple[float, ...] = ()
    # Of a backfill that conducts worse than its ground: its width, and its Δ over its resistivity.
    backfill: tuple[float, float] | None = None


def soil_terms(soil: Soil) -> SoilTerms:
    """Fit Z(s) ≈ Σ R_k/(1 + sτ_k) to the soil of one design, and likewise the sediment's rise."""
    places = np.zeros(1) if soil.sediment_depth is None else sediment_places(soil)
    shares, times, sediments = [], [], []
    for weight, placed in soil.placings:  # whose impedances add up, so their terms lie in series
        terms = _terms_in_one_layer(placed, places)
        shares.append(terms.shares * (weight * placed.t4 / soil.t4))
        times.append(terms.times)
        sediments += [] if terms.sediment is None else [weight * terms.sediment]
    return SoilTerms(
        np.hstack(shares), np.hstack(times), np.hstack(sediments) if sediments else None
    )


def sediment_places(soil: Soil) -> Array:
    """The places across the route at which one design's sediment is followed, in m."""
    # A short load is felt first over a cable, and a long one where the steady rise is highest.
    return np.unique(np.append(_ON_THE_WAY * soil.warmest_offset, places_across(soil)))


def _terms_in_one_layer(soil: Soil, places: Array) -> SoilTerms:
    offsets = tuple(float(offset.item()) for _, offset in soil.places())[1:]
    point = None if soil.sediment_depth is None else soil.sediment_depth.item()
    geometry = _Geometry(soil.diameter.item() / 2, soil.depth.item(), offsets, point, tuple(places))
    diffusivity = required(soil.diffusivity).item()
    if soil.backfill and (change := soil.t4_of_backfill) < 0:
        relative = (change / soil.resistivity).item()
        geometry = geometry._replace(backfill=(soil.backfill.width.item(), relative))
    elif soil.backfill:  # a good one is taken as uniform soil with the same T4
        uniform = soil.of_resistivity(soil.resistivity * soil.t4 / (soil.t4 - change))
        diffusivity = required(uniform.diffusivity).item()
    if ground := soil.ground:
        geometry = geometry._replace(
            bottoms=tuple(bottom.item() for bottom in ground.bottoms),
            resistivities=tuple(
                (resistivity / soil.resistivity).item() for resistivity in ground.resistivities
            ),
            diffusivities=tuple(value.item() / diffusivity for value in ground.diffusivities),
        )
    terms = _fitted(geometry)
    sediment = (
        None if terms.sediment is None else terms.sediment * soil.sediment_at(places)[:, None]
    )
    return SoilTerms(terms.shares, terms.times / diffusivity, sediment)


def soil_impedance(q: Array, radius: float, depth: float, distances: Sequence[float]) -> Array:
    """Z(s) over ρ/2π, at q = √(s/δ): a cylinder, its image, and equally loaded neighbours."""
    at_surface = q * radius
    shielding = at_surface * special.kve(1, at_surface)  # h exp(qr)

    def source_at(distance: float) -> Array:
        return np.asarray(special.kve(0, q * distance) * np.exp(2 * at_surface - q * distance))

    others = -source_at(max(depth + np.sqrt(depth**2 - radius**2), 2 * radius))
    for distance in distances:
        others = others + source_at(distance) - source_at(np.hypot(distance, 2 * depth))
    return np.asarray(special.kve(0, at_surface) / shielding + others / shielding**2)


def _sediment_response(q: Array, geometry: _Geometry, point: float, sideways: float) -> Array:
    """P(s) over ρ/2π: the rise at a point in the ground, for the heat of each cable."""
    at_surface, total = q * geometry.radius, np.zeros(1)
    distances = [offset - sideways for offset in (0, *geometry.offsets)]
    for distance in distances:
        for sign in (1, -1):
            x = q * np.hypot(distance, geometry.depth - sign * point)
            total = total + sign * special.kve(0, x) * np.exp(at_surface - x)
    return np.asarray(
        total / (at_surface * special.kve(1, at_surface))
        + _of_layers(q, geometry, point, distances, 1)
    )


def _of_layers(
    q: Array, geometry: _Geometry, point: float, distances: Sequence[float], power: int
) -> Array:
    """Δ(L, p) over ρ/2π and over this power of h."""
    change, near = np.zeros(len(q), dtype=complex), np.abs(q * geometry.radius) < _NEGLIGIBLE_LAYERS
    if geometry.bottoms:
        ground = Ground(
            *(tuple(np.array(part)[:, None]) for part in (geometry.bottoms, geometry.resistivities))
        )
        squares = [q[near] ** 2 / relative for relative in (1, *geometry.diffusivities)]
        depths, at_surface = np.array([[geometry.depth], [point]]), q[near] * geometry.radius
        correction = wave_correction(ground, np.ones(1), squares, depths[0], depths[1], distances)
        change[near] = 2 * np.pi * correction / (at_surface * special.kv(1, at_surface)) ** power
    return change


def _of_backfill(q: Array, geometry: _Geometry) -> Array:
    """Δ [K_0(qw) − K_0(qw′)]/(h² ln(w′/w)) over ρ/2π: the better ground is felt only later."""
    if geometry.backfill is None:
        return np.zeros(1)
    (width, change), at_surface = geometry.backfill, q * geometry.radius
    image = np.hypot(width, 2 * geometry.depth)
    near, far = (special.kve(0, q * x) * np.exp(2 * at_surface - q * x) for x in (width, image))
    shielding = at_surface * special.kve(1, at_surface)
    return np.asarray(2 * np.pi * change * (near - far) / (shielding**2 * np.log(image / width)))


@lru_cache(maxsize=512)
def _fitted(geometry: _Geometry) -> SoilTerms:
    """Fit terms with no negative R_k. The times are given as δτ, in m²."""
    from scipy.optimize import nnls

    def as_reals(array: Array) -> Array:
        return np.concatenate([array.real, array.imag])

    radius, depth, offsets, point, places = geometry[:5]
    distances = [abs(offset) for offset in offsets]
    shortest, longest = 1e-3 * radius**2, 1e3 * max([depth, *distances, *map(abs, places)]) ** 2
    count = int(np.ceil(_TERMS_A_DECADE * np.log10(longest / shortest))) + 1
    times = np.geomspace(shortest, longest, count)
    s = 1j / np.geomspace(shortest / 10, longest * 10, 4 * count)
    q, terms = np.sqrt(s), as_reals(1 / (1 + s[:, None] * times))
    target = soil_impedance(q, radius, depth, distances) + _of_layers(
        q, geometry, depth, (0, *distances), 2
    )
    target = target + _of_backfill(q, geometry)
    weights, _ = nnls(terms, as_reals(target), maxiter=100 * count)
    kept, sediment = weights > _NEGLIGIBLE * weights.sum(), None
    if point is not None:
        responses = np.stack(
            [_sediment_response(q, geometry, point, offset) for offset in places], axis=1
        )
        sediment = np.linalg.lstsq(terms[:, kept], as_reals(responses))[0].T
        sediment /= sediment.sum(axis=1, keepdims=True)
    return SoilTerms(weights[kept] / weights[kept].sum(), times[kept], sediment)
