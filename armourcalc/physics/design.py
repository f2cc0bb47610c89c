"""A cable in SI units. Every field is an array, so one design and a million look alike."""

from dataclasses import dataclass, field

import numpy as np

from armourcalc.numerics.arrays import Array, required

MU0 = 4e-7 * np.pi
_MAGNETIC_FROM = 2.0


def is_magnetic(permeability: Array) -> Array:
    """Where a relative permeability is that of a magnetic metal: |μ| of 2 or more."""
    return np.asarray(np.abs(permeability) >= _MAGNETIC_FROM)


@dataclass(frozen=True, eq=False)
class Metal:
    """A conductivity that follows temperature. A fixed one has no temperature coefficient."""

    conductivity_20: Array
    temperature_coefficient: Array
    temperature: Array | None  # °C; None until the heat balance has found it

    @property
    def conductivity(self) -> Array:
        """σ20/(1 + α (θ − 20)), in S/m."""
        warming = 1 + self.temperature_coefficient * (required(self.temperature) - 20)
        return np.asarray(self.conductivity_20 / warming)

    def warmed_to(self, temperature: Array) -> "Metal":
        """The same metal at this temperature, in °C."""
        return Metal(self.conductivity_20, self.temperature_coefficient, temperature)


@dataclass(frozen=True, eq=False)
class Conductor:
    """A round conductor. A stranded one is the solid one of the same DC resistance."""

    radius: Array
    metal: Metal
    skin_factor: Array
    proximity_factor: Array
    iec_proximity_factor: Array


@dataclass(frozen=True, eq=False)
class Screen:
    """Round wires wound on a core, which share their current evenly."""

    mean_radius: Array
    wire_radius: Array
    area: Array  # of all the wires
    length_factor: Array  # metres of wire in a metre of core
    metal: Metal

    @property
    def resistance(self) -> Array:
        """The screen's resistance, in Ω per metre of core."""
        return np.asarray(self.length_factor / (self.metal.conductivity * self.area))


@dataclass(frozen=True, eq=False)
class Sheath:
    """A metal tube round a core."""

    mean_radius: Array
    thickness: Array
    metal: Metal

    @property
    def area(self) -> Array:
        """The area of the sheath's metal, in m²."""
        return np.asarray(2 * np.pi * self.mean_radius * self.thickness)


@dataclass(frozen=True, eq=False)
class Cores:
    """Three cores on a helix. Without a conductor they are the paper's filaments."""

    helix_radius: Array
    diameter: Array
    lay_length: Array  # negative for left-hand lay
    conductor: Conductor | None = None
    screen: Screen | None = None
    sheath: Sheath | None = None
    bonded_both_ends: Array = field(default_factory=lambda: np.ones(1, dtype=bool))

    @property
    def wavenumber(self) -> Array:
        """k = 2π/p, in rad/m, with the sign of the lay."""
        return 2 * np.pi / self.lay_length

    @property
    def length_factor(self) -> Array:
        """Metres of core in a metre of cable, 1/cos θc."""
        return np.asarray(np.hypot(1, self.wavenumber * self.helix_radius))

    @property
    def laid_up_diameter(self) -> Array:
        """The diameter of the circle round the three cores, in m."""
        return np.asarray(2 * self.helix_radius + self.diameter)

    @property
    def shielded(self) -> bool:
        """Whether each core has a screen or a sheath."""
        return bool(self.screen or self.sheath)

    @property
    def metal_radius(self) -> Array:
        """The distance from a core's axis to the outside of its outermost metal, in m."""
        if self.sheath:
            return self.sheath.mean_radius + self.sheath.thickness / 2
        if self.screen:
            return self.screen.mean_radius + self.screen.wire_radius
        return self.conductor.radius if self.conductor else np.zeros(1)


class PermeabilityCurve:
    """The steel's own permeability against the peak flux density along a wire.

    Its arrays run over its points. As a dataclass, they would be taken for a batch of designs.
    """

    def __init__(self, flux_density: Array, permeability: Array) -> None:
        self.flux_density, self.permeability = flux_density, permeability

    def permeability_at(self, flux_density: Array) -> Array:
        """The permeability at a flux density in T. It is linear between points, and held beyond."""
        return np.asarray(np.interp(flux_density, self.flux_density, self.permeability))


@dataclass(frozen=True, eq=False)
class Layer:
    """One layer of round armour wires. With a curve, `permeability` is the current guess."""

    radius: Array
    wire_radius: Array
    wire_count: Array
    lay_length: Array  # negative for left-hand lay
    metal: Metal
    permeability: Array | None
    curve: PermeabilityCurve | None = None

    @property
    def lay_angle(self) -> Array:
        """The wires' angle to the cable's axis in radians, with the lay's sign: tan θ = 2πR/p."""
        return np.asarray(np.arctan(2 * np.pi * self.radius / self.lay_length))

    @property
    def girth(self) -> Array:
        """The circumference measured across the wires, which they share, in m."""
        return girth(self.radius, self.lay_length)

    @property
    def spacing(self) -> Array:
        """The distance between two wires' axes, across the wires, in m: the paper's d′a."""
        return np.asarray(self.girth / self.wire_count)

    @property
    def cover(self) -> Array:
        """The share of the girth that the wires take, 2r/d."""
        return np.asarray(2 * self.wire_radius / self.spacing)

    @property
    def tube_thickness(self) -> Array:
        """The thickness of a tube with the wires' volume, πr²/d, in m."""
        return np.asarray(np.pi * self.wire_radius**2 / self.spacing)

    @property
    def is_magnetic(self) -> Array:
        """Where the layer is magnetic, by its permeability or by any on its curve."""
        if self.curve:
            return np.full(1, is_magnetic(self.curve.permeability).any())
        return is_magnetic(required(self.permeability))


def girth(radius: Array, lay_length: Array) -> Array:
    """2πR cos θ, in m: the room that wires of this lay have, measured across them."""
    return np.asarray(2 * np.pi * radius * np.cos(np.arctan(2 * np.pi * radius / lay_length)))


def crossing_pitch(cores_lay: Array, armour_lay: Array) -> Array:
    """The length of cable, in m, in which a wire goes once round the cores, from signed lays."""
    return np.asarray(1 / np.abs(1 / armour_lay - 1 / cores_lay))


@dataclass(frozen=True, eq=False)
class Design:
    """Everything that the physics takes."""

    current: Array | None
    frequency: Array
    cores: Cores
    layers: tuple[Layer, ...]  # innermost first
    stated_resistance: Array | None = None  # what loss factors are relative to, if given
    voltage: Array | None = None  # between phases
    capacitance: Array | None = None  # C′ − jC″ of one core, per metre of cable
    conductance: Array | None = None  # likewise: the dielectric loss over U²
    sea_conductivity: Array | None = None  # round the cable, for the zero sequence

    @property
    def omega(self) -> Array:
        """2πf, in rad/s."""
        return 2 * np.pi * self.frequency


def lay_up_factor(diameter: Array, lay_length: Array) -> Array:
    """TB 880's metres of core in a metre of cable, ℓ = √(1 + (1.29π D/p)²)."""
    return np.asarray(np.hypot(1, 1.29 * np.pi * diameter / lay_length))
