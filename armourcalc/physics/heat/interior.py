"""What lies between the conductors and the surface, and its thermal resistances by IEC's way.

Those are CIGRE TB 880's, as open implementations give them.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

THIN_BEDDING, IEC_T2_RANGE = 0.03, 0.15  # of `Interior.bedding_ratio`

_LORENZ = 2.44e-8  # W Ω/K²


class Ring(NamedTuple):
    """A layer between two radii in m, with its thermal resistivity in K m/W."""

    inner: Array
    outer: Array
    resistivity: Array


class Wires(NamedTuple):
    """A row of round wires, as heat meets it. Lengths are in m."""

    radius: Array
    diameter: Array
    wire_count: Array
    cos_lay: Array
    wavenumber: Array  # rad/m at which a wire winds past the heat's pattern
    conductivity: Array  # thermal, in W/(m K)

    @property
    def filling(self) -> Array:
        """x = N d/(4 r cos β), which is π/2 if the wires touch."""
        return np.asarray(self.wire_count * self.diameter / (4 * self.radius * self.cos_lay))

    @property
    def half_thickness(self) -> Array:
        """h = (d/2) x/(1 + x²/3) in m, of the solid ring that lets the same heat through."""
        return np.asarray(self.diameter / 2 * self.filling / (1 + self.filling**2 / 3))


@dataclass(frozen=True, eq=False)
class Interior:
    """A cable's layers, each stack from the inside out. Lengths are in m."""

    helix_radius: Array
    lay_up: Array  # TB 880's ℓ
    insulation: tuple[Ring | Wires, ...]  # with any screen, and the gaps beside it
    tube: Ring | None
    jacket: tuple[Ring, ...]
    filler: Array  # its thermal resistivity
    beddings: tuple[Array, ...]  # the resistivity under each layer of armour
    armour: tuple[Wires, ...]
    serving: tuple[Ring, ...]
    tube_carries_current: Array  # where it is bonded at both ends, with no screen beside it

    @property
    def core_radius(self) -> Array:
        """The radius over a core's outermost layer, in m."""
        last = (self.insulation[-1], *filter(None, [self.tube]), *self.jacket)[-1]
        return last.outer if isinstance(last, Ring) else last.radius + last.diameter / 2

    @property
    def bore_radius(self) -> Array:
        """Inside the innermost wires."""
        return np.asarray(self.armour[0].radius - self.armour[0].diameter / 2)

    @property
    def bedding_ratio(self) -> Array:
        """IEC's x: the room between the cores and the armour, over a core's diameter."""
        radius = self.core_radius
        return np.asarray((self.bore_radius - self.helix_radius - radius) / (2 * radius))


class HeatStores(NamedTuple):
    """What a metre of the whole cable stores, in J/K."""

    conductors: Array
    insulation: tuple[tuple[Ring, Array], ...]  # of one core, each with its J/(m³ K)
    shields: Array
    jackets: Array
    filler: Array  # with the first bedding
    wires: Array  # with what lies between them
    outer_layers: Array  # the serving, and the beddings between layers of armour
    serving: tuple[tuple[Ring, Array], ...]  # the serving again by layer, each with its J/(m³ K)


def radial_resistance(rings: Iterable[Ring]) -> Array:
    """Σ ρ ln(outer/inner)/2π, in K m/W."""
    each = (ring.resistivity * np.log(ring.outer / ring.inner) for ring in rings)
    return np.asarray(sum(each, np.zeros(1)) / (2 * np.pi))


def metal_thermal_conductivity(conductivity_20: Array) -> Array:
    """A metal's k in W/(m K), from its conductivity in S/m at 20 °C, by Wiedemann and Franz."""
    return _LORENZ * 293.15 * conductivity_20


def t1_by_iec(interior: Interior) -> Array:
    """T1 = Σ ring(insulation)/ℓ, in K m/W. A screen's wires count for nothing."""
    rings = (layer for layer in interior.insulation if isinstance(layer, Ring))
    return np.asarray(radial_resistance(rings) / interior.lay_up)


def t2_by_iec(interior: Interior) -> Array:
    """T2 = ring(jacket)/3ℓ + ρ_filler G/6π, in K m/W."""
    jacket = radial_resistance(interior.jacket) / interior.lay_up
    return np.asarray((jacket + interior.filler * geometric_factor(interior) / (2 * np.pi)) / 3)


def geometric_factor(interior: Interior) -> Array:
    """IEC's curve fit for G. It ends at x = 0.15, and beyond that goes on along its tangent."""
    ratio = np.maximum(interior.bedding_ratio, 0)
    x = np.minimum(ratio, IEC_T2_RANGE)
    thin = 0.00022619 + 2.11429 * x - 20.4762 * x**2
    thick = 0.0142108 + 1.17533 * x - 4.49737 * x**2 + 10.6352 * x**3
    slope = 1.17533 - 2 * 4.49737 * x + 3 * 10.6352 * x**2
    return np.asarray(2 * np.pi * np.where(x <= THIN_BEDDING, thin, thick + slope * (ratio - x)))
