"""A J-tube's air section: a closed upright tube, from textbook parts. Good to about 5 %.

docs/reference/heat.md, "Outside the cable", has the equations and their sources.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.surroundings import Admittance, film_admittance, usual_heat

_KELVIN = 273.15
_STEFAN_BOLTZMANN = 5.670e-8
_CABLE_EMISSIVITY = 0.9
_PRANDTL = 0.707
_SECANT_STEPS = 30
_LEAST_HEAT = 1e-30  # W/m, as the solution goes by logarithms


@dataclass(frozen=True, eq=False)
class JTube:
    """Diameters and the length in air are in m. The sun is what the tube absorbs, in W/m²."""

    diameter: Array
    bore: Array
    outer: Array
    length: Array
    sun: Array
    emissivity: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """The tube's rise over the air, and the cable's over the tube."""
        wall, gap = self.rises(heat, ambient)
        return np.asarray(wall + gap)

    def admittance(self, ambient: Array) -> Admittance:
        """The thermal admittance of the gap alone."""
        heat = usual_heat(self.diameter)
        return film_admittance(self.rises(heat, ambient)[1] / heat)

    def rises(self, heat: Array, ambient: Array) -> tuple[Array, Array]:
        """The tube's rise over the air and the cable's over the tube, in K, for a heat in W/m."""
        air = ambient + _KELVIN
        wall = _rise_that_sheds(partial(self._to_the_air, air), heat + self.sun * self.outer)
        return wall, _rise_that_sheds(partial(self._across_the_gap, air + wall), heat)

    def _across_the_gap(self, tube: Array, rise: Array) -> Array:
        """The gap's W/(m K), by conduction or Anders's convection, and by radiation."""
        ratio, gap = self.bore / self.diameter, (self.bore - self.diameter) / 2
        conductivity, rayleigh = _air(tube, rise, gap)
        aspect = self.length / gap
        nusselt = np.maximum(
            rayleigh**0.077 * (0.797 * aspect**-0.052 * ratio**0.505),
            rayleigh**0.322 * (0.188 * aspect**-0.238 * ratio**0.442),
        )
        film = conductivity * np.maximum(2 / (self.diameter * np.log(ratio)), nusselt / gap)
        grey = 1 / _CABLE_EMISSIVITY + (1 / self.emissivity - 1) / ratio
        return np.asarray(np.pi * self.diameter * (film + _radiation(tube, rise) / grey))

    def _to_the_air(self, air: Array, rise: Array) -> Array:
        """The tube's conductance to the air in W/(m K), by Churchill and Chu, and by radiation."""
        conductivity, rayleigh = _air(air, rise, self.length)
        prandtl = (1 + (0.492 / _PRANDTL) ** (9 / 16)) ** (8 / 27)
        film = conductivity / self.length * (0.825 + 0.387 * rayleigh ** (1 / 6) / prandtl) ** 2
        return np.asarray(np.pi * self.outer * (film + self.emissivity * _radiation(air, rise)))


def _air(cold: Array, rise: Array, length: Array) -> tuple[Array, Array]:
    """The air's conductivity and Rayleigh number, between a wall at `cold` K and a warmer one."""
    mean = cold + rise / 2
    growth = mean / _KELVIN * np.sqrt(mean / _KELVIN)
    viscosity = 1.716e-5 * growth * 383.55 / (mean + 110.4) * mean / 353
    rayleigh = 9.81 * _PRANDTL * length**3 * rise / (mean * viscosity**2)
    return 0.02414 * growth * 467.55 / (mean + 194.4), rayleigh


def _radiation(cold: Array, rise: Array) -> Array:
    """σ (T⁴ − T_cold⁴)/ΔT, without the difference of large numbers."""
    warm = cold + rise
    return np.asarray(_STEFAN_BOLTZMANN * (warm * warm + cold * cold) * (warm + cold))


def _rise_that_sheds(conductance: Callable[[Array], Array], heat: Array) -> Array:
    """ΔT with ΔT G(ΔT) = W. In logarithms that is all but a straight line, so secants are quick."""
    target = np.log(np.maximum(heat, _LEAST_HEAT))
    guess, slope = np.full(1, np.log(20.0)), np.full(1, 1.2)
    excess = guess + np.log(conductance(np.exp(guess))) - target
    for _ in range(_SECANT_STEPS):
        step = -excess / slope
        guess = guess + step
        if not (np.abs(step) > 1e-10).any():
            break
        before, excess = excess, guess + np.log(conductance(np.exp(guess))) - target
        moved = np.abs(step) > 1e-12
        slope = np.where(moved, np.clip((excess - before) / np.where(moved, step, 1), 1, 4), slope)
    return np.asarray(np.exp(guess))
