"""What lies round a cable. Each kind turns the cable's heat in W/m into its surface's rise in K.

The constants are IEC 60287's, as open implementations give them, but for those of open water.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.scalar import golden_maximum
from armourcalc.physics.heat.ground import Ground, steady_correction
from armourcalc.physics.heat.interior import Ring, radial_resistance

# U, V and Y of the gap between a cable and a plastic duct.
DUCT_FILLS = {"air": (1.87, 0.312, 0.0037), "water": (0.1, 0.03, 0.001)}

# Still water at 15 °C.
_WATER_CONDUCTIVITY = 0.589
_PRANDTL = 8.09
_RAYLEIGH_PER_K_M3 = 9.81 * 1.51e-4 * _PRANDTL / 1.139e-6**2
_NEWTON_STEPS = 6
_USUAL_FILL_C = 50.0
_USUAL_HEAT_PER_DIAMETER = 500.0  # W/m²


class Admittance(NamedTuple):
    """Y_m = soil + film/m, in W/(m K): what order m of the surface's temperature meets."""

    soil: Array
    film: Array


class Surroundings(Protocol):
    """One kind of them. Its arrays broadcast with the heat's."""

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


class Source(NamedTuple):
    """A line of foreign heat in W/m. Its angle to the route is in radians, and lengths are in m."""

    heat: Array
    depth: Array
    angle: Array
    offset: Array


@dataclass(frozen=True, eq=False)
class Soil:
    """Round the middle one of `count` equal cables or ducts side by side. Lengths are in m."""

    resistivity: Array
    depth: Array  # to the axis
    diameter: Array
    count: Array
    spacing: Array
    diffusivity: Array | None = None  # in m²/s, for a load in time
    # With layers, the resistivity and the diffusivity above are those of the cable's own layer.
    ground: Ground | None = None
    typed_bottoms: tuple[Array, ...] = ()  # of the layers, before any had to make way
    lies_across_layers: Array = field(default_factory=lambda: np.zeros(1, dtype=bool))
    sources: tuple[Source, ...] = ()
    sediment_depth: Array | None = None

    @property
    def soil(self) -> "Soil":
        """Itself, so that a buried cable and a duct can be asked alike."""
        return self

    @cached_property
    def t4(self) -> Array:
        """ρ/2π [arcosh(2L/D) + Σ ln(d′/d)] in K m/W, with d to each neighbour, d′ to its image."""
        total = np.arccosh(2 * self.depth / self.diameter)
        for is_there, distance in self.neighbours():
            total = total + np.where(is_there, np.log1p((2 * self.depth / distance) ** 2) / 2, 0)
        return np.asarray(
            self.resistivity * total / (2 * np.pi) + self._of_layers(self.depth, np.zeros(1))
        )

    @cached_property
    def warmest_offset(self) -> Array:
        """Where the sediment warms most, in m to the side of the rated cable.

        That is over the middle one of an odd number of cables, and else on the way to the next.
        """
        if not (is_even := self.count % 2 == 0).any():
            return np.zeros(1)
        half = is_even * self.spacing / 2
        return np.asarray(half * golden_maximum(lambda at: self.sediment_at(at * half), 1e-6))

    @cached_property
    def sediment_rise(self) -> Array:
        """P_0 in K m/W: the highest rise at the sediment's depth, for each W/m in every cable."""
        return self.sediment_at(self.warmest_offset)

    def sediment_at(self, sideways: Array) -> Array:
        """ρ/4π Σ ln[(x² + (L + p)²)/(x² + (L − p)²)] in K m/W, and what any layers add."""
        point, total = required(self.sediment_depth), np.zeros(1)
        for is_there, offset in self.places():
            ratio = 4 * self.depth * point / ((offset - sideways) ** 2 + (self.depth - point) ** 2)
            total = total + is_there * np.log1p(ratio)
        return np.asarray(self.resistivity * total / (4 * np.pi) + self._of_layers(point, sideways))

    def _of_layers(self, point: Array, sideways: Array) -> Array:
        if self.ground is None:
            return np.zeros(1)
        return steady_correction(
            self.ground, self.resistivity, self.depth, point, self.count, self.spacing, sideways
        )

    def neighbours(self) -> Iterator[tuple[Array, Array]]:
        """Where each is there, and how far away. They are added on alternate sides."""
        for other in range(1, int(self.count.max())):
            yield other < self.count, (other + 1) // 2 * self.spacing

    def places(self) -> Iterator[tuple[Array, Array]]:
        """Yield for each cable, the rated one first, where it exists and its offset to the side."""
        yield np.ones(1, dtype=bool), np.zeros(1)
        for other, (is_there, distance) in enumerate(self.neighbours()):
            yield is_there, distance * (-1) ** other

    def closeness_t4(self, contrast: Array, helix_radius: Array) -> Array:
        """What close neighbours add to T4 as obstacles, in K m/W. It is zero for a single cable.

        ρ/2π {β r² [Re Σ_j conj(g_j0) G_j − 1/4L²] + (a/2) (|G_0| − 1/2L)}, with the contrast β
        between a cable and the soil (docs/models.md, "Close groups").
        """
        if self.count.max() == 1:
            return np.zeros(1)
        places, image = list(self.places()), 2j * self.depth
        dipoles, gradients = np.zeros(1), []
        for j, (is_there, here) in enumerate(places):
            each = [
                present * (1 / (here - there + image) - (1 / (here - there) if i != j else 0))
                for i, (present, there) in enumerate(places)
            ]
            gradients.append(sum(each, np.zeros(1)))
            dipoles = dipoles + is_there * (each[0].conj() * gradients[j]).real
        obstacles = contrast * (self.diameter / 2) ** 2 * (dipoles - 1 / (2 * self.depth) ** 2)
        facing_core = helix_radius / 2 * (np.abs(gradients[0]) - 1 / (2 * self.depth))
        return np.where(
            self.count > 1, self.resistivity * (obstacles + facing_core) / (2 * np.pi), 0
        )

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W T4."""
        return np.asarray(heat * self.t4)

    def admittance(self, ambient: Array) -> Admittance:
        """1/ρ, for every order."""
        return Admittance(1 / self.resistivity, np.zeros(1))

    def conduction_t4(self, helix_radius: Array, t2_and_t3: Array) -> Array:
        """What a cable's own conduction adds to T4, in K m/W.

        ln(4L/D) + a/4L takes the place of arcosh(2L/D), and close neighbours are obstacles whose
        resistivity is 2π (T2 + T3).
        """
        ratio, own = 2 * self.depth / self.diameter, 2 * np.pi * t2_and_t3
        more = np.log(2 * ratio) + helix_radius / (4 * self.depth) - np.arccosh(ratio)
        contrast = np.maximum((own - self.resistivity) / (own + self.resistivity), 0)
        lowest_core = self.resistivity * more / (2 * np.pi)
        return np.asarray(lowest_core + self.closeness_t4(contrast, helix_radius))


@dataclass(frozen=True, eq=False)
class Duct:
    """A cable of this diameter in m, in a buried duct."""

    diameter: Array
    constants: tuple[Array, ...]  # U, V and Y
    wall: Ring
    soil: Soil
    fill_capacity: Array  # in J/(m³ K)

    @cached_property
    def outside(self) -> Array:
        """The wall and the soil together, in K m/W."""
        return np.asarray(radial_resistance([self.wall]) + self.soil.t4)

    @property
    def to_the_soil(self) -> Array:
        """The gap, with its fill at a usual 50 °C, and the wall together, in K m/W."""
        return np.asarray(self.gap(np.full(1, _USUAL_FILL_C)) + radial_resistance([self.wall]))

    def conduction_t4(self, helix_radius: Array, t2_and_t3: Array) -> Array:
        """What the ducts of a group add to T4 as obstacles to each other, in K m/W."""
        soil, wall = self.soil, self.wall
        if soil.count.max() == 1:
            return np.zeros(1)
        admittance = 1 / (2 * np.pi * self.gap(np.full(1, _USUAL_FILL_C)))
        inner = (wall.inner / wall.outer) ** 2 * _contrast(wall.resistivity * admittance)
        contrast = _contrast(soil.resistivity * _contrast(inner) / wall.resistivity)
        ratio = 2 * soil.depth / soil.diameter
        own = np.log(2 * ratio) - np.arccosh(ratio) + contrast / (2 * ratio) ** 2
        more = soil.resistivity * own / (2 * np.pi) + soil.closeness_t4(contrast, np.zeros(1))
        return np.where(soil.count > 1, more, 0)

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W U/(1 + 100 D (V + Y θ_m)) + W T_outside, with θ_m in the middle of the gap."""
        u, v, y = self.constants
        wall = heat * self.outside
        # Far below freezing the fit would pass through zero.
        linear = 1 + 100 * self.diameter * np.maximum(v + y * (ambient + wall), 0)
        root = np.sqrt(linear**2 + 200 * self.diameter * y * heat * u)
        return np.asarray(wall + 2 * heat * u / (linear + root))

    def admittance(self, ambient: Array) -> Admittance:
        """The admittance of the gap alone, with its fill at a usual 50 °C."""
        return film_admittance(self.gap(np.full(1, _USUAL_FILL_C)))

    def gap(self, middle: Array) -> Array:
        """The gap's resistance in K m/W, at this temperature of its middle in °C."""
        u, v, y = self.constants
        return np.asarray(u / (1 + 100 * self.diameter * np.maximum(v + y * middle, 0)))


@dataclass(frozen=True, eq=False)
class Air:
    """Still air, clear of any wall. The sun is what the surface absorbs, in W/m²."""

    diameter: Array
    sun: Array

    def rise(self, heat: Array, ambient: Array) -> Array:
        """π D h Δθ^1.25 = W + D · sun, with h = 0.21/D^0.6 + 3.94."""
        shed = np.pi * self.diameter * (0.21 / self.diameter**0.6 + 3.94)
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


@dataclass(frozen=True, eq=False)
class Section:
    """One part of a route. In a batch its kind may differ, so each comes with where it holds."""

    ambient: Array  # °C
    kinds: tuple[tuple[Array, Surroundings], ...]

    def rise(self, heat: Array, more: Array | float = 0.0) -> Array:
        """The cable surface's rise over the ambient in K, for its heat in W/m.

        `more` is a further rise of the ground round the cable or its duct, and is included.
        """
        ambient = self.ambient + more
        rises = ((where, kind.rise(heat, ambient)) for where, kind in self.kinds)
        return np.asarray(_where_each_holds(rises) + more)

    def soils(self) -> Iterator[tuple[Array, Soil]]:
        """The soil round a buried cable or a duct, with the designs in which it is there."""
        return ((where, kind.soil) for where, kind in self.kinds if isinstance(kind, Soil | Duct))

    @property
    def is_on_a_seabed(self) -> Array:
        """The designs in which the cable is buried, in a duct or in open water."""
        marks = (where for where, kind in self.kinds if isinstance(kind, Soil | Duct | Water))
        return np.asarray(sum(marks, np.zeros(1)) > 0)

    def sediment_rise(self) -> Array | None:
        """The sediment's rise in K for each W/m, or None if the section has no depth for it."""
        soils = [(where, soil) for where, soil in self.soils() if soil.sediment_depth is not None]
        return (
            _where_each_holds((where, soil.sediment_rise) for where, soil in soils)
            if soils
            else None
        )

    def without(self, *, layers: bool = False, sources: bool = False) -> "Section":
        """The same section in its own soil alone, or with no foreign heat."""

        def plain(soil: Soil) -> Soil:
            if layers and soil.ground:
                soil = replace(soil, resistivity=soil.ground.resistivities[-1], ground=None)
            return replace(soil, sources=()) if sources else soil

        def changed(kind: Surroundings) -> Surroundings:
            if isinstance(kind, Duct):
                return replace(kind, soil=plain(kind.soil))
            return plain(kind) if isinstance(kind, Soil) else kind

        return replace(self, kinds=tuple((where, changed(kind)) for where, kind in self.kinds))

    def admittance(self) -> Admittance:
        """What the cable's surface meets here."""
        each = [(where, kind.admittance(self.ambient)) for where, kind in self.kinds]
        soil = _where_each_holds((where, one.soil) for where, one in each)
        return Admittance(soil, _where_each_holds((where, one.film) for where, one in each))

    def conduction_t4(self, helix_radius: Array, t2_and_t3: Array) -> Array:
        """What conduction adds to T4 of a buried cable or duct, and nothing for the other kinds."""
        return _where_each_holds(
            (where, kind.conduction_t4(helix_radius, t2_and_t3))
            for where, kind in self.kinds
            if isinstance(kind, Soil | Duct)
        )


def _contrast(ratio: Array) -> Array:
    return np.asarray((1 - ratio) / (1 + ratio))


def _where_each_holds(values: Iterable[tuple[Array, Array]]) -> Array:
    return np.asarray(sum((np.where(where, value, 0) for where, value in values), np.zeros(1)))
