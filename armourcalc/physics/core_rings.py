"""The cores' magnetic coupling: rings of helical filaments on the conductor and the sheath.

One core stands for all three. The current on each of its rings is a short Fourier series, and
every matrix here is between those modes: ring by ring, each in the order of MODES.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from armourcalc.physics.bessel import RadialWaves, debye_exponent, radial_waves
from armourcalc.physics.design import Array
from armourcalc.physics.helical_field import harmonics
from armourcalc.physics.reuse import once_per_distinct

HIGHEST_MODE = 6
MODES = np.arange(-HIGHEST_MODE, HIGHEST_MODE + 1)
MODES_PER_RING = len(MODES)

_FILAMENTS = 32
_ANGLES = 2 * np.pi * np.arange(_FILAMENTS) / _FILAMENTS
_MODE_CURRENTS = np.exp(1j * np.outer(_ANGLES, MODES)) / _FILAMENTS
_REMAINDER_ORDERS = 50


class Rings(NamedTuple):
    """Designs along the leading axes, then one or two axes of modes or harmonics."""

    inductance: Array  # impedance between modes without armour, over jωμ0/2π
    outer_path: Array  # between the last ring's modes: resistance over that of a straight tube
    emission: Array  # by harmonic and mode: Σ i ηρ I′_n(ηρ) exp(−jmϑ)/n, over I_n at the helix


def rings(helix_radius: Array, wavenumber: Array, radii: list[Array], highest: int) -> Rings:
    """Rings of the given radii about a core's axis, emitting harmonics up to |m| = highest."""
    twist = wavenumber * helix_radius
    return Rings(*_rings(twist, *(radius / helix_radius for radius in radii), highest=highest))


@once_per_distinct
def _rings(twist: Array, *radii: Array, highest: int) -> tuple[Array, ...]:
    designs = np.stack(np.broadcast_arrays(twist, *radii), axis=1)
    each = [_one_design(twist, tuple(radii), highest) for twist, *radii in designs.tolist()]
    return tuple(np.stack(part) for part in zip(*each, strict=True))


@lru_cache(maxsize=1024)
def _one_design(twist: float, radii: tuple[float, ...], highest: int) -> Rings:
    """Lengths are in units of the helix radius, which makes the wavenumber `twist`."""
    radius, angle = np.repeat(radii, _FILAMENTS), np.tile(_ANGLES, len(radii))
    place = _place(twist, radius, angle)
    z = np.append(np.abs(twist * place), abs(twist))  # the helix itself comes last
    m = np.array(harmonics(max(highest, _REMAINDER_ORDERS)))[:, None]
    each = [radial_waves(abs(order), z) for order in m[:, 0].tolist()]
    waves = RadialWaves(*(np.stack(part) for part in zip(*each, strict=True)))
    phase = np.exp(-1j * m * np.angle(place))
    log_i_helix = waves.log_i[:, -1:]
    regular = (waves.y_i * np.exp(waves.log_i - log_i_helix))[:, :-1] / np.abs(m) * phase

    # Σ −k²ρρ′ I′K′ converges slowly, so its Debye asymptote is summed apart, as logarithms.
    kept = slice(len(harmonics(_REMAINDER_ORDERS)))
    n = np.abs(m[kept])
    singular = (-waves.y_k * np.exp(waves.log_k + log_i_helix))[kept, :-1] / n * phase[kept]
    stretch = np.sqrt(1 + z[:-1] ** 2)
    weight = np.sqrt(stretch)
    depth = debye_exponent(z[:-1]) - debye_exponent(z[-1:])
    rising, falling = (weight * np.exp(sign * n * depth) * phase[kept] for sign in (1, -1))
    row_inside = 3 * (regular[kept].conj().T @ singular - rising.conj().T @ (falling / (2 * n)))
    remainder = np.where(depth[:, None] <= depth, row_inside, row_inside.conj().T)
    inductance = remainder + np.outer(weight, weight) * _logarithms(twist, radius, angle)

    to_filaments = np.kron(np.eye(len(radii)), _MODE_CURRENTS)
    # A helix on a tube is longer than the cable, and narrower for crossing the tube at a slant.
    length = stretch[-_FILAMENTS:]
    slant_squared = (twist * radii[-1] / length) ** 2 / (1 + twist**2)
    path = length / np.sqrt(1 - slant_squared)
    return Rings(
        to_filaments.conj().T @ inductance @ to_filaments,
        _FILAMENTS * (_MODE_CURRENTS.conj().T * path) @ _MODE_CURRENTS,
        regular[: len(harmonics(highest))] @ to_filaments,
    )


def _place(twist: float, radius: Array, angle: Array) -> Array:
    """ρ exp(jϑ) of the helix through a point of the core's own cross-section."""
    outward, sideways = radius * np.cos(angle), radius * np.sin(angle)
    cos = 1 / np.sqrt(1 + twist**2)
    return np.asarray((1 + outward + 1j * sideways * cos) * np.exp(1j * twist**2 * cos * sideways))


def _logarithms(twist: float, radius: Array, angle: Array) -> Array:
    """3 Σ qⁿ exp(jm(ϑ − ϑ′))/2n between filaments: one logarithm for each core."""

    def conformal(angle: Array) -> Array:
        place = _place(twist, radius, angle)
        return np.asarray(debye_exponent(np.abs(twist * place)) + 1j * np.angle(place))

    position = conformal(angle)
    apart = position[:, None] - position
    q_turned = np.exp(-np.abs(apart.real) + 1j * apart.imag)
    third = np.exp(2j * np.pi / 3)
    others = -sum(np.log(np.abs(1 - q_turned * turn)) / turn for turn in (third, third**2))

    # The own core's logarithm is −ln(distance), taken mode by mode, plus a smooth rest.
    point = radius * np.exp(1j * angle)
    distance, own = np.abs(point[:, None] - point), np.abs(1 - q_turned)
    nudge = 1e-4
    np.fill_diagonal(own, np.abs(conformal(angle + nudge) - conformal(angle - nudge)))
    np.fill_diagonal(distance, 2 * nudge * radius)
    larger = np.maximum.outer(radius, radius)
    turned_ratio = np.minimum.outer(radius, radius) / larger * np.exp(1j * (angle[:, None] - angle))
    by_mode = np.polyval(np.append(1 / np.arange(_FILAMENTS // 2 - 1, 0, -1), 0), turned_ratio).real
    return np.asarray(others - np.log(own / distance) - np.log(larger) + by_mode)
