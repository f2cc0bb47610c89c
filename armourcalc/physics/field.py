"""The field of three helical filaments, as a series of harmonics.

Outside the cores H = −∇ψ with ψ = Σ e_m K_n(ηρ) exp(jm(φ − kz)), n = |m| and η = n|k|. This is the
paper's equations (1) and (2). Its f(m) is misprinted: it is 3 for m = 1, −2, 4, −5, … and else 0.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from armourcalc.numerics.arrays import Array, chunks
from armourcalc.numerics.bessel import RadialWaves, debye_exponent, radial_waves_of
from armourcalc.numerics.cache import once_per_distinct

HARMONIC_TOLERANCE = 1e-9
HIGHEST_HARMONIC = 160

_VALUES_AT_ONCE = 2**14


def harmonics(highest: int) -> list[int]:
    """The m of a balanced three-phase field, up to |m| = highest."""
    return [n if n % 3 == 1 else -n for n in range(1, highest + 1) if n % 3]


def power_decay(wavenumber: Array, source_radius: Array, radius: Array) -> Array:
    """The factor per order by which a harmonic's power at `radius` falls: (a/R)² if straight."""
    k = np.abs(wavenumber)
    return np.asarray(np.exp(2 * (debye_exponent(k * source_radius) - debye_exponent(k * radius))))


def orders_needed(decay: Array, tolerance: float = HARMONIC_TOLERANCE) -> Array:
    """The highest |m| to keep, so that the geometric tail beyond it is below the tolerance."""
    orders = np.ceil(np.log(tolerance * (1 - decay)) / np.log(np.maximum(decay, tolerance)))
    return np.asarray(np.maximum(orders, 2), dtype=int)


def waves_at(wavenumber: Array, radius: Array, each_m: Sequence[int]) -> Iterator[RadialWaves]:
    """I_n(ηρ) and K_n(ηρ) at one radius, for each harmonic in turn, by rising |m|."""
    z, orders = np.abs(wavenumber) * radius, tuple(abs(m) for m in each_m)
    for part in chunks(len(orders), _VALUES_AT_ONCE // z.size):
        computed = _waves(z, orders=orders[part])
        for index in range(computed[0].shape[-1]):
            yield RadialWaves(*(values[..., index] for values in computed))


@once_per_distinct
def _waves(z: Array, *, orders: tuple[int, ...]) -> tuple[Array, ...]:
    return tuple(part.T for part in radial_waves_of(orders, z))


def filament_amplitude(m: int, at_cores: RadialWaves, outside: RadialWaves) -> Array:
    """e_m K_n(ηρ) per ampere, where e_m = 3 I ηa I′_n(ηa)/(2πn)."""
    reach = np.exp(at_cores.log_i - outside.log_i) / outside.wronskian
    return np.asarray(3 / (2 * np.pi * abs(m)) * at_cores.y_i * reach)
