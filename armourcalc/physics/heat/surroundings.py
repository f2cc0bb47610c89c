"""What lies round a cable. Each kind turns the cable's heat in W/m into its surface's rise in K.

The constants are IEC 60287's, as open implementations give them, but for those of open water.
"""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from armourcalc.numerics.arrays import Array

# U, V and Y of the gap between a cable and a plastic duct.
DUCT_FILLS = {"air": (1.87, 0.312, 0.0037), "water": (0.1, 0.03, 0.001)}

# Still water at 15 °C.
_WATER_CONDUCTIVITY = 0.589
_PRANDTL = 8.09
_RAYLEIGH_PER_K_M3 = 9.81 * 1.51e-4 * _PRANDTL / 1.139e-6**2
_NEWTON_STEPS = 6


class Surroundings(Protocol):
    """One kind of them. Its arrays broadcast with the heat's."""

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Of the cable's surface over the ambient in °C, in K, for its heat in W/m."""


@dataclass(frozen=True, eq=False)
class Resistance:
    """Soil, or anything else with one T4 in K m/W."""

    t4: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W T4."""
        return np.asarray(heat * self.t4)


@dataclass(frozen=True, eq=False)
class Duct:
    """A cable of this diameter in m, in a duct whose wall and soil add up to `outside`."""

    diameter: Array
    constants: tuple[Array, ...]  # U, V and Y
    outside: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W U/(1 + 100 D (V + Y θ_m)) + W T_outside, with θ_m in the middle of the gap."""
        u, v, y = self.constants
        wall = heat * self.outside
        # Far below freezing the fit would pass through zero.
        linear = 1 + 100 * self.diameter * np.maximum(v + y * (ambient + wall), 0)
        root = np.sqrt(linear**2 + 200 * self.diameter * y * heat * u)
        return np.asarray(wall + 2 * heat * u / (linear + root))


@dataclass(frozen=True, eq=False)
class Air:
    """Still air, clear of any wall. The sun is what the surface absorbs, in W/m²."""

    diameter: Array
    sun: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """π D h Δθ^1.25 = W + D · sun, with h = 0.21/D^0.6 + 3.94."""
        shed = np.pi * self.diameter * (0.21 / self.diameter**0.6 + 3.94)
        return np.asarray(((heat + self.diameter * self.sun) / shed) ** 0.8)


@dataclass(frozen=True, eq=False)
class Water:
    """Still water all round a cable of this diameter in m."""

    diameter: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """W = π k Nu Δθ, with Churchill and Chu's √Nu = 0.6 + c Δθ^(1/6) for a level cylinder."""
        prandtl = (1 + (0.559 / _PRANDTL) ** (9 / 16)) ** (8 / 27)
        c = 0.387 * (_RAYLEIGH_PER_K_M3 * self.diameter**3) ** (1 / 6) / prandtl
        target = np.sqrt(np.maximum(heat, 1e-100) / (np.pi * _WATER_CONDUCTIVITY))
        # With x = Δθ^(1/6), 0.6 x³ + c x⁴ is convex, and either term alone puts x too high.
        x = np.minimum(np.cbrt(target / 0.6), (target / c) ** 0.25)
        for _ in range(_NEWTON_STEPS):
            x = x - (x * x * x * (0.6 + c * x) - target) / (x * x * (1.8 + 4 * c * x))
        return np.asarray(x**6)


@dataclass(frozen=True, eq=False)
class Section:
    """One part of a route. In a batch its kind may differ, so each comes with where it holds."""

    ambient: Array  # °C
    kinds: tuple[tuple[Array, Surroundings], ...]

    def rise(self, heat: Array) -> Array:
        """Of the cable's surface over the ambient, in K, for its heat in W/m."""
        each = (np.where(where, kind.rise(heat, self.ambient), 0) for where, kind in self.kinds)
        return np.asarray(sum(each, np.zeros(1)))


def soil_resistance(
    resistivity: Array, depth: Array, diameter: Array, count: Array, spacing: Array
) -> Array:
    """T4 in K m/W of the hottest of `count` equal cables side by side, with lengths in m.

    ρ/2π [arcosh(2L/D) + Σ ln(d′/d)], with d to each other cable and d′ to its image.
    """
    total = np.arccosh(2 * depth / diameter)
    for other in range(1, int(count.max())):
        # Neighbours are added on alternate sides, which keeps this cable in the middle.
        distance = (other + 1) // 2 * spacing
        total = total + np.where(other < count, np.log1p((2 * depth / distance) ** 2) / 2, 0)
    return np.asarray(resistivity * total / (2 * np.pi))
