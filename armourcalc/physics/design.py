"""A cable in SI units. Every field is an array, so one design and a million look alike."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

MU0 = 4e-7 * np.pi


@dataclass(frozen=True)
class Metal:
    """A conductivity that follows temperature. A fixed one has no temperature coefficient."""

    conductivity_20: Array
    temperature_coefficient: Array
    temperature: Array

    @property
    def conductivity(self) -> Array:
        warming = 1 + self.temperature_coefficient * (self.temperature - 20)
        return np.asarray(self.conductivity_20 / warming)

    def at(self, temperature: Array) -> "Metal":
        return Metal(self.conductivity_20, self.temperature_coefficient, temperature)


@dataclass(frozen=True)
class Conductor:
    """A round conductor. A stranded one is the solid one of the same DC resistance."""

    radius: Array
    metal: Metal
    skin_factor: Array
    proximity_factor: Array
    fill: Array | None = None  # the share of its area that is metal, where that is known


@dataclass(frozen=True)
class Sheath:
    mean_radius: Array
    thickness: Array
    metal: Metal
    bonded_both_ends: Array


@dataclass(frozen=True)
class Cores:
    """Three cores on a helix. Without a conductor they are the paper's filaments."""

    helix_radius: Array
    diameter: Array
    lay_length: Array  # negative for left-hand lay
    conductor: Conductor | None = None
    sheath: Sheath | None = None

    @property
    def wavenumber(self) -> Array:
        return 2 * np.pi / self.lay_length

    @property
    def length_factor(self) -> Array:
        """Metres of core in a metre of cable, 1/cos θc."""
        return np.asarray(np.hypot(1, self.wavenumber * self.helix_radius))

    @property
    def metal_radius(self) -> Array:
        """From a core's axis to the outside of its outermost metal."""
        if self.sheath:
            return self.sheath.mean_radius + self.sheath.thickness / 2
        return self.conductor.radius if self.conductor else np.zeros(1)


@dataclass(frozen=True)
class PermeabilityCurve:
    """The steel's own permeability against the peak flux density along a wire."""

    flux_density: Array
    permeability: Array

    def at(self, flux_density: Array) -> Array:
        """Linear between points; the end values hold beyond them."""
        return np.asarray(np.interp(flux_density, self.flux_density, self.permeability))


@dataclass(frozen=True)
class Layer:
    """One layer of round armour wires. With a curve, `permeability` is the current guess."""

    radius: Array
    wire_radius: Array
    wire_count: Array
    lay_length: Array  # negative for left-hand lay
    metal: Metal
    permeability: Array
    curve: PermeabilityCurve | None = None

    @property
    def lay_angle(self) -> Array:
        return np.asarray(np.arctan(2 * np.pi * self.radius / self.lay_length))

    @property
    def girth(self) -> Array:
        """The circumference measured across the wires, which they share."""
        return np.asarray(2 * np.pi * self.radius * np.cos(self.lay_angle))

    @property
    def spacing(self) -> Array:
        """From one wire's axis to the next, across the wires: the paper's d′a."""
        return np.asarray(self.girth / self.wire_count)

    @property
    def cover(self) -> Array:
        return np.asarray(2 * self.wire_radius / self.spacing)

    @property
    def tube_thickness(self) -> Array:
        """The thickness of a tube with the wires' volume."""
        return np.asarray(np.pi * self.wire_radius**2 / self.spacing)


@dataclass(frozen=True)
class Thermal:
    """The thermal circuit of IEC 60287. The dielectric loss is that of the whole cable."""

    ambient: Array
    max_conductor: Array
    dielectric_loss: Array
    t1: Array
    t2: Array
    t3: Array
    t4: Array


@dataclass(frozen=True)
class Design:
    current: Array
    frequency: Array
    cores: Cores
    layers: tuple[Layer, ...]  # innermost first
    stated_resistance: Array | None = None  # what loss factors are relative to, if given
    thermal: Thermal | None = None

    @property
    def omega(self) -> Array:
        return 2 * np.pi * self.frequency
