"""The soil round a cable as resistances in series, each with a capacity across it."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat.surroundings import Soil

_TERMS_A_DECADE = 3
_NEGLIGIBLE = 1e-7  # of the whole resistance


def soil_terms(soil: Soil) -> tuple[Array, Array]:
    """Of one design: each term's share of T4, and its time constant in s."""
    distances = tuple(float(distance.item()) for _, distance in soil.neighbours())
    radius, depth = soil.diameter.item() / 2, soil.depth.item()
    shares, squares = _fitted(radius, depth, distances)
    return shares, squares / required(soil.diffusivity).item()


def soil_impedance(q: Array, radius: float, depth: float, distances: Sequence[float]) -> Array:
    """Z(s) over ρ/2π, at q = √(s/δ): a cylinder, its image, and equally loaded neighbours."""
    own = q * radius
    shielding = own * special.kve(1, own)  # h exp(qr)

    def source_at(distance: float) -> Array:
        return np.asarray(special.kve(0, q * distance) * np.exp(2 * own - q * distance))

    others = -source_at(max(depth + np.sqrt(depth**2 - radius**2), 2 * radius))
    for distance in distances:
        others = others + source_at(distance) - source_at(np.hypot(distance, 2 * depth))
    return np.asarray(special.kve(0, own) / shielding + others / shielding**2)


@lru_cache(maxsize=64)
def _fitted(radius: float, depth: float, distances: tuple[float, ...]) -> tuple[Array, Array]:
    """Z ≈ Σ R_k/(1 + sτ_k) with no R_k negative. The times are given as δτ, in m²."""
    from scipy.optimize import nnls

    shortest, longest = 1e-3 * radius**2, 1e3 * max([depth, *distances]) ** 2
    count = int(np.ceil(_TERMS_A_DECADE * np.log10(longest / shortest))) + 1
    times = np.geomspace(shortest, longest, count)
    s = 1j / np.geomspace(shortest / 10, longest * 10, 4 * count)
    terms, target = (
        1 / (1 + s[:, None] * times),
        soil_impedance(np.sqrt(s), radius, depth, distances),
    )
    parts = (np.concatenate([array.real, array.imag]) for array in (terms, target))
    weights, _ = nnls(*parts, maxiter=100 * count)
    kept = weights > _NEGLIGIBLE * weights.sum()
    return weights[kept] / weights[kept].sum(), times[kept]
