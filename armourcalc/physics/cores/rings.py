"""The cores' magnetic coupling: rings of helical filaments on the surfaces of their metals.

One core stands for all three. The current on each of its rings is a short Fourier series, and
every matrix here is between those modes: ring by ring, each in the order of MODES. Lengths are in
units of the helix radius a, which makes the wavenumber k equal to `twist` = |k|a.

In air, two filaments of the balanced set, at (ρ, ϑ) and (ρ′, ϑ′), couple by jωμ0/2π times

    L = −3 Σ k²ρρ′ I′_n(ηρ<) K′_n(ηρ>) exp(jm(ϑ − ϑ′))        m = 1, −2, 4, …   n = |m|   η = nk

That series converges slowly. With s = √(1 + k²ρ²) and g Debye's exponent, its terms tend to

    3 √(s s′) exp(−n |g(kρ) − g(kρ′)|) exp(jm(ϑ − ϑ′))/2n

whose sum is one logarithm for each core. So L is those logarithms, plus a short series of what
they leave over. The core's mirror symmetry makes half of the rows do for all, and the result real.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks
from armourcalc.numerics.bessel import RadialWaves, debye_exponent, radial_waves_of
from armourcalc.physics.field import harmonics

HIGHEST_MODE = 6
MODES = np.arange(-HIGHEST_MODE, HIGHEST_MODE + 1)

_FILAMENTS = 32
_HALF = _FILAMENTS // 2 + 1  # from the outermost filament round to the innermost
_ANGLES = 2 * np.pi * np.arange(_FILAMENTS) / _FILAMENTS
_MIRRORED = np.minimum(np.arange(_FILAMENTS), _FILAMENTS - np.arange(_FILAMENTS))
_MODE_CURRENTS = np.exp(1j * np.outer(_ANGLES, MODES)) / _FILAMENTS
_REMAINDER_ORDERS = 50
_DESIGNS_AT_ONCE = 4


class Phasing(NamedTuple):
    """How the currents of the three cores stand to each other."""

    harmonics: Callable[[int], list[int]]  # the m of their field, by rising |m| up to a highest
    lag: complex  # the next core's current over this one's


BALANCED = Phasing(harmonics, np.exp(-2j * np.pi / 3))


class Rings(NamedTuple):
    """Designs along the first axis."""

    inductance: Array  # L between modes
    emission: Array  # by harmonic and mode: Σ i ηρ I′_n(ηρ) exp(−jmϑ)/n, over I_n at the helix


def ring_coupling(twist: Array, radii: Array, highest: int, phasing: Phasing = BALANCED) -> Rings:
    """The coupling of rings about a core's axis, which emit the harmonics up to |m| = highest.

    `twist` has shape (designs,) and `radii` (designs, rings). The results have no unit.
    """
    k, count = twist[:, None], radii.shape[1]
    radius, angle = np.repeat(radii, _FILAMENTS, axis=1), np.tile(_ANGLES, count)
    rows = np.flatnonzero(np.arange(len(angle)) % _FILAMENTS < _HALF)
    row_of = np.add.outer(_HALF * np.arange(count), _MIRRORED).ravel()
    to_filaments = np.kron(np.eye(count), _MODE_CURRENTS)
    from_rows = (np.bincount(row_of)[:, None] * to_filaments[rows]).conj().T

    place = _place(k, radius, angle)
    m = np.array(phasing.harmonics(max(highest, _REMAINDER_ORDERS)))
    summed = np.abs(phasing.harmonics(_REMAINDER_ORDERS))
    regular, singular = _radial_factors(k, np.abs(place[:, rows]), np.abs(m))
    parts = []
    for part in chunks(len(k), _DESIGNS_AT_ONCE):
        phase = np.exp(-1j * m[:, None] * np.angle(place[part, None]))
        z = k[part] * np.abs(place[part])
        weight = (1 + z * z) ** 0.25  # √s
        depth = debye_exponent(z) - debye_exponent(k[part])
        inner, outer = regular[part][..., row_of], singular[part][..., row_of]
        coupling = _remainder(inner, outer, phase, weight, depth, rows, summed)
        logarithms = _logarithms(k[part], radii[part], radius[part], angle, rows, phasing.lag)
        coupling += weight[:, rows, None] * weight[:, None] * logarithms
        emission = (inner * phase)[:, : len(phasing.harmonics(highest))] @ to_filaments
        parts.append(((from_rows @ coupling @ to_filaments).real, emission.real))
    return Rings(*map(np.concatenate, zip(*parts, strict=True)))


def filament_radii(twist: Array, radii: Array) -> tuple[Array, Array]:
    """Each filament's distance ρ from the cable's axis, and its current in each ring's modes."""
    count = radii.shape[1]
    place = _place(twist[:, None], np.repeat(radii, _FILAMENTS, axis=1), np.tile(_ANGLES, count))
    return np.abs(place), np.kron(np.eye(count), _MODE_CURRENTS)


def path_roots(twist: Array, radius: Array) -> Array:
    """W, between the modes of a ring on a tube: its loss is that of currents W i on a straight one.

    A helix there is s times as long as the cable, and narrower for crossing the tube at a slant.
    W multiplies by the root of length over width. The inputs have shape (designs,).
    """
    k, radius = twist[:, None], radius[:, None]
    length = np.hypot(1, k * np.abs(_place(k, radius, _ANGLES)))
    width = np.sqrt(1 - (k * radius / length) ** 2 / (1 + k**2))
    weighted = _MODE_CURRENTS.conj().T * np.sqrt(length / width)[:, None]
    return np.asarray(_FILAMENTS * (weighted @ _MODE_CURRENTS).real)


def _place(k: Array, radius: Array, angle: Array) -> Array:
    """ρ exp(jϑ) of the helix through a point of the core's own cross-section."""
    outward, sideways = radius * np.cos(angle), radius * np.sin(angle)
    cos = 1 / np.sqrt(1 + k**2)
    return np.asarray((1 + outward + 1j * sideways * cos) * np.exp(1j * k**2 * cos * sideways))


def _radial_factors(k: Array, rho: Array, orders: Array) -> tuple[Array, Array]:
    """kρ I′_n(ηρ)/I_n(η) and −kρ K′_n(ηρ) I_n(η), by design, harmonic and point."""
    z = np.concatenate([k * rho, k], axis=1)  # the helix itself comes last
    waves = RadialWaves(*(part.swapaxes(0, 1) for part in radial_waves_of(orders.tolist(), z)))
    n, log_i_helix = orders[:, None], waves.log_i[..., -1:]
    regular = waves.y_i / n * np.exp(waves.log_i - log_i_helix)
    kept = RadialWaves(*(part[:, orders <= _REMAINDER_ORDERS] for part in waves))
    count = kept.y_k.shape[1]
    singular = -kept.y_k / n[:count] * np.exp(kept.log_k + log_i_helix[:, :count])
    return regular[..., :-1], singular[..., :-1]


def _remainder(
    regular: Array,
    singular: Array,
    phase: Array,
    weight: Array,
    depth: Array,
    rows: Array,
    orders: Array,
) -> Array:
    """L less its asymptote. Each term of both is a factor of ρ< times a factor of ρ>."""
    n = orders[:, None]
    growth, phase = np.exp(n * depth[:, None]), phase[:, : len(n)]
    rising, falling = weight[:, None] * growth, weight[:, None] / (2 * n * growth)
    of_inner = np.concatenate([regular[:, : len(n)] * phase, rising * phase], axis=1)
    of_outer = np.concatenate([singular * phase, -falling * phase], axis=1)
    row_inside = of_inner[..., rows].conj().mT @ of_outer
    row_outside = of_outer[..., rows].conj().mT @ of_inner
    inside = depth[:, rows, None] <= depth[:, None]
    return np.asarray(3 * np.where(inside, row_inside, row_outside))


def _logarithms(
    k: Array, radii: Array, radius: Array, angle: Array, rows: Array, lag: complex
) -> Array:
    """3 Σ qⁿ exp(jmΔϑ)/2n = −Σ ln|1 − q exp(j(Δϑ + 2πc/3))| lag^c, over the cores c."""

    def conformal(angle: Array) -> Array:
        place = _place(k, radius, angle)
        return np.asarray(debye_exponent(k * np.abs(place)) + 1j * np.angle(place))

    position = conformal(angle)
    q_less_1 = np.expm1(-np.abs(position.real[:, rows, None] - position.real[:, None]))
    half_turn = np.exp(0.5j * position.imag)
    half_apart = half_turn[:, rows, None] * half_turn[:, None].conj()
    # Each is |1 − q exp(…)|².
    first, second, third = (
        q_less_1**2 + 4 * (1 + q_less_1) * (half_apart * np.exp(1j * np.pi * c / 3)).imag ** 2
        for c in range(3)
    )
    others = -(lag.real * np.log(second * third) + 1j * lag.imag * np.log(second / third)) / 2

    # The own core's logarithm is −ln(distance), taken mode by mode, plus a smooth rest.
    point = radius * np.exp(1j * angle)
    apart = point[:, rows, None] - point[:, None]
    distance = apart.real**2 + apart.imag**2
    nudge, same = 1e-4, (slice(None), np.arange(len(rows)), rows)
    first[same] = np.abs(conformal(angle + nudge) - conformal(angle - nudge))[:, rows] ** 2
    distance[same] = (2 * nudge * radius[:, rows]) ** 2
    return np.asarray(others - np.log(first / distance) / 2 + _distance_by_mode(radii, rows))


def _distance_by_mode(radii: Array, rows: Array) -> Array:
    """−ln r> + Σ (r</r>)ⁿ cos(nΔφ)/n, with the modes that the filaments can carry."""
    larger = np.maximum(radii[:, :, None], radii[:, None])[..., None]
    smaller = np.minimum(radii[:, :, None], radii[:, None])[..., None]
    n = np.arange(1, _FILAMENTS // 2)
    by_turn = ((smaller / larger) ** n / n) @ np.cos(np.outer(n, _ANGLES)) - np.log(larger)
    ring, turn = np.divmod(np.arange(radii.shape[1] * _FILAMENTS), _FILAMENTS)
    return np.asarray(by_turn[:, ring[rows, None], ring, (turn[rows, None] - turn) % _FILAMENTS])
