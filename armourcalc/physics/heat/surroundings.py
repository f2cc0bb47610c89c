"""What lies round a cable. Each kind turns the cable's heat in W/m into its surface's rise in K.

The constants are IEC 60287's, as open implementations give them, but for those of open water.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from armourcalc.numerics.arrays import Array

# Still water at 15 °C.
_WATER_CONDUCTIVITY = 0.589
_PRANDTL = 8.09
_RAYLEIGH_PER_K_M3 = 9.81 * 1.51e-4 * _PRANDTL / 1.139e-6**2
_NEWTON_STEPS = 6
_USUAL_HEAT_PER_DIAMETER = 500.0  # W/m²


class Admittance(NamedTuple):
    """Y_m = soil + film/m, in W/(m K): what order m of the surface's temperature meets."""

    soil: Array
    film: Array


class Surroundings(Protocol):
    """What lies round a cable in one section. Its arrays broadcast with the heat's."""

    def rise(self, heat: Array, ambient: Array) -> Array:
        """The rise in K of the cable's surface over an ambient in °C, for its heat in W/m."""

    def admittance(self, ambient: Array) -> Admittance:
        """The admittance at a usual heat. An error of 40 % in it moves a rating by under 0.3 %."""


def usual_heat(diameter: Array) -> Array:
    """The usual heat in W/m of a loaded cable of this diameter in m."""
    return _USUAL_HEAT_PER_DIAMETER * diameter


def film_admittance(t4: Array) -> Admittance:
    """The admittance of a film all round the cable, from its resistance in K m/W."""
    return Admittance(np.zeros(1), 1 / (2 * np.pi * np.maximum(t4, 1e-9)))


@dataclass(frozen=True, eq=False)
class Resistance:
    """Whatever has one given T4, in K m/W."""

    t4: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W T4."""
        return np.asarray(heat * self.t4)

    def admittance(self, ambient: Array) -> Admittance:
        """The admittance of this resistance as a film."""
        return film_admittance(self.t4)


@dataclass(frozen=True, eq=False)
class Air:
    """Still air, clear of any wall. The sun is what the surface absorbs, in W/m²."""

    diameter: Array
    sun: Array

    @property
    def coefficient(self) -> Array:
        """h = 0.21/D^0.6 + 3.94, in W/(m² K^1.25)."""
        return np.asarray(0.21 / self.diameter**0.6 + 3.94)

    def rise(self, heat: Array, ambient: Array) -> Array:
        """π D h Δθ^1.25 = W + D · sun."""
        shed = np.pi * self.diameter * self.coefficient
        return np.asarray(((heat + self.diameter * self.sun) / shed) ** 0.8)

    def admittance(self, ambient: Array) -> Admittance:
        """The admittance of the air as a film, in the shade."""
        heat = usual_heat(self.diameter)
        return film_admittance(Air(self.diameter, np.zeros(1)).rise(heat, ambient) / heat)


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

    def admittance(self, ambient: Array) -> Admittance:
        """The admittance of the water as a film."""
        heat = usual_heat(self.diameter)
        return film_admittance(self.rise(heat, ambient) / heat)
