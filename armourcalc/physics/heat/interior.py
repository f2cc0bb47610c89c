"""Thermal resistances and capacitance inside a cable, from its layers.

T1, T3, the capacitance and IEC's T2 are those of CIGRE TB 880, as open implementations give it.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import once_per_distinct

IEC_T2_RANGE = 0.15  # of `Interior.bedding_ratio`

_LORENZ = 2.44e-8  # W Ω/K²
_MULTIPOLES = 32
_RIM_STEPS = 96  # over half the rim, as the other half is its mirror image
_DESIGNS_AT_ONCE = 16


class Ring(NamedTuple):
    """A layer between two radii in m, with its thermal resistivity in K m/W."""

    inner: Array
    outer: Array
    resistivity: Array


@dataclass(frozen=True, eq=False)
class Interior:
    """What lies between the conductors and the armour. Lengths are in m."""

    helix_radius: Array
    bore_radius: Array  # inside the wires
    filler: Array  # its thermal resistivity
    under_jacket: tuple[Ring, ...]  # from the conductor out, metals included
    jacket: tuple[Ring, ...]
    lay_up: Array  # TB 880's ℓ

    @property
    def bedding_ratio(self) -> Array:
        """IEC's x: the room between the cores and the armour, over a core's diameter."""
        radius = (*self.under_jacket, *self.jacket)[-1].outer
        return np.asarray((self.bore_radius - self.helix_radius - radius) / (2 * radius))


def radial_resistance(rings: Iterable[Ring]) -> Array:
    """Σ ρ ln(outer/inner)/2π, in K m/W."""
    each = (ring.resistivity * np.log(ring.outer / ring.inner) for ring in rings)
    return np.asarray(sum(each, np.zeros(1)) / (2 * np.pi))


def metal_thermal_resistivity(conductivity_20: Array) -> Array:
    """In K m/W, from the electrical conductivity in S/m at 20 °C, by Wiedemann and Franz."""
    return 1 / (_LORENZ * 293.15 * conductivity_20)


def t2_by_iec(interior: Interior) -> Array:
    """T2 = ring(jacket)/3ℓ + ρ_filler G/6π, in K m/W, with IEC's curve fit for G.

    The fit ends at x = 0.15. Beyond that it goes on along its tangent.
    """
    ratio = np.maximum(interior.bedding_ratio, 0)
    x = np.minimum(ratio, IEC_T2_RANGE)
    thin = 0.00022619 + 2.11429 * x - 20.4762 * x**2
    thick = 0.0142108 + 1.17533 * x - 4.49737 * x**2 + 10.6352 * x**3
    slope = 1.17533 - 2 * 4.49737 * x + 3 * 10.6352 * x**2
    g_over_2_pi = np.where(x <= 0.03, thin, thick + slope * (ratio - x))
    jacket = radial_resistance(interior.jacket) / interior.lay_up
    return np.asarray((jacket + interior.filler * g_over_2_pi) / 3)


def t2_by_conduction(interior: Interior) -> Array:
    """T2 in K m/W, from the sheaths' mean temperature to an isothermal armour, by multipoles.

    The equations are in docs/models.md, "T2 by conduction".
    """
    rings = (*interior.under_jacket, *interior.jacket)
    sizes = (interior.helix_radius, interior.bore_radius, interior.filler)
    (filler,) = _through_filler(*sizes, *(part for ring in rings for part in ring))
    return np.asarray((filler + radial_resistance(interior.jacket)) / 3)


@once_per_distinct
def _through_filler(*inputs: Array) -> tuple[Array]:
    """The rise of a core's mean surface temperature over the bore's, for 1 W/m from each core."""
    columns, found = np.broadcast_arrays(*inputs), []
    for start in range(0, len(columns[0]), _DESIGNS_AT_ONCE):
        a, b, filler, *flat = (part[start : start + _DESIGNS_AT_ONCE, None] for part in columns)
        rings = [Ring(*flat[at : at + 3]) for at in range(0, len(flat), 3)]
        gamma = _reflections(rings, filler)
        # Rounded sizes may overlap a little, and are then taken to touch.
        c = np.minimum(rings[-1].outer, np.minimum(np.sqrt(3) / 2 * a, b - a))
        terms = _rim_expansion(a / b, c / b)
        mean, cosines = terms[:, 0], gamma[..., None] * terms[:, 1:]
        poles = np.linalg.solve(np.eye(_MULTIPOLES) - cosines[..., 1:], cosines[..., :1])[..., 0]
        rise = mean[:, 0] + (mean[:, 1:] * poles).sum(axis=1) - np.log(c / b)[:, 0]
        found.append(filler[:, 0] * rise / (2 * np.pi))
    return (np.concatenate(found),)


def _reflections(rings: list[Ring], filler: Array) -> Array:
    """γ_n of a core, by design and order, starting from −1 on the isothermal conductor."""
    order = np.arange(1, _MULTIPOLES + 1)
    gamma = np.full(1, -1.0)
    for ring, beyond in zip(rings, [*(r.resistivity for r in rings[1:]), filler], strict=True):
        s = gamma * (ring.inner / ring.outer) ** (2 * order)
        inward, outward = ring.resistivity * (1 + s), beyond * (1 - s)
        gamma = (inward - outward) / (inward + outward)
    return gamma


def _rim_expansion(a: Array, c: Array) -> Array:
    """By design, m and n: the cos mφ part of f_n on core 0's rim, in a bore of radius 1."""
    rim, transform = _rim()
    w = (a + c * rim) * np.exp(-2j * np.pi * np.arange(3) / 3)[:, None, None]
    images, neighbours = 1 - a * w, w[1:] - a
    fields = [np.log(np.abs(images)).sum(axis=0) - np.log(np.abs(neighbours)).sum(axis=0)]
    ratios = np.concatenate([c / neighbours, c * w / images])
    powers = np.array([1.0, 1, -1, -1, -1])[:, None, None]
    for _ in range(_MULTIPOLES):
        powers = powers * ratios
        fields.append(powers.real.sum(axis=0))
    return np.asarray(transform @ np.stack(fields, axis=-1))


@cache
def _rim() -> tuple[Array, Array]:
    """Points exp(jφ) on half a circle, and the matrix that takes values there to cosine terms."""
    angles = np.pi * (np.arange(_RIM_STEPS) + 0.5) / _RIM_STEPS
    orders = np.arange(_MULTIPOLES + 1)[:, None]
    return np.exp(1j * angles), np.cos(orders * angles) * np.where(orders, 2, 1) / _RIM_STEPS
