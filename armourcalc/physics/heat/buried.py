"""The surroundings of a cable in the ground: soil, and a duct in soil."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, reduce
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.scalar import golden_maximum
from armourcalc.physics.heat.backfill import backfill_correction
from armourcalc.physics.heat.ground import Ground, placings, steady_correction
from armourcalc.physics.heat.interior import Ring, radial_resistance
from armourcalc.physics.heat.surroundings import Admittance, film_admittance

# U, V and Y of the gap between a cable and a plastic duct.
DUCT_FILLS = {"air": (1.87, 0.312, 0.0037), "water": (0.1, 0.03, 0.001), "solid": (0.0, 0.0, 0.0)}
_USUAL_FILL_C = 50.0


class Source(NamedTuple):
    """A line of foreign heat in W/m. Its angle to the route is in radians, and lengths are in m."""

    heat: Array
    depth: Array
    angle: Array
    offset: Array


class Backfill(NamedTuple):
    """A rectangle that is centred on the cables, with its width and its depths in m."""

    width: Array
    top: Array
    bottom: Array
    native: "Soil"  # the same cables in the ground as it was before


class Drying(NamedTuple):
    """Soil that dries out above a temperature in °C, and then has this resistivity in K m/W."""

    above: Array
    resistivity: Array


def diffusivity_of(resistivity: Array) -> Array:
    """A soil's usual diffusivity in m²/s. It is our fit to Cableizer's table."""
    return 5e-7 * resistivity**-0.8


@dataclass(frozen=True, eq=False)
class Soil:
    """Round the middle one of `count` equal cables or ducts side by side. Lengths are in m."""

    resistivity: Array
    depth: Array  # from the top of the ground, to the axis or to where the heat enters the soil
    diameter: Array
    count: Array
    spacing: Array
    diffusivity: Array | None = None  # in m²/s, for a load in time
    # With layers, the resistivity and the diffusivity above are those round the cable.
    ground: Ground | None = None
    is_in_one_layer: bool = True  # or else it may lie near an interface, or across one
    sources: tuple[Source, ...] = ()
    sediment_depth: Array | None = None
    backfill: Backfill | None = None  # whose resistivity is then the one above
    drying: Drying | None = None
    sunk: Array = field(default_factory=lambda: np.zeros(1))  # by which `depth` is under the axis

    @property
    def axis_depth(self) -> Array:
        """The true depth of the axis of the cable or the duct."""
        return np.asarray(self.depth - self.sunk)

    @property
    def is_plain(self) -> bool:
        """Whether it is one moist soil, with no foreign heat."""
        return not (self.ground or self.sources or self.backfill or self.drying)

    @property
    def layers(self) -> Ground:
        """The ground without any backfill, even if it has only one soil."""
        native = self.backfill.native if self.backfill else self
        return native.ground or Ground((), (native.resistivity,))

    @property
    def soil(self) -> "Soil":
        """Return this soil, as a duct returns the soil round it."""
        return self

    def under(self, ground: Ground) -> "Soil":
        """The same cables in a ground of layers, the last of which is this soil."""
        layered = replace(self, ground=ground, is_in_one_layer=False)
        resistivity = layered.mean_of(lambda soil: soil.resistivity)
        if self.diffusivity is None:
            return replace(layered, resistivity=resistivity)
        diffusivity = layered.mean_of(lambda soil: required(soil.diffusivity))
        return replace(layered, resistivity=resistivity, diffusivity=diffusivity)

    def in_backfill(self, resistivity: Array, width: Array, top: Array, bottom: Array) -> "Soil":
        """The same cables in a rectangle of another soil."""
        return replace(
            self.of_resistivity(resistivity),
            ground=None,
            is_in_one_layer=True,
            backfill=Backfill(width, top, bottom, self),
        )

    def of_resistivity(self, resistivity: Array) -> "Soil":
        """Another soil, whose diffusivity differs from this one's as the usual ones do."""
        ratio = diffusivity_of(resistivity) / diffusivity_of(self.resistivity)
        diffusivity = None if self.diffusivity is None else self.diffusivity * ratio
        return replace(self, resistivity=resistivity, diffusivity=diffusivity)

    def without_walls(self) -> list["Soil"]:
        """The soils between which the effect of a heat source lies: backfill, and native soil."""
        return [replace(self, backfill=None), self.backfill.native] if self.backfill else [self]

    @cached_property
    def dry_ratio(self) -> Array:
        """v: the most by which drying multiplies the resistivity of any soil here."""
        if self.drying is None:
            return np.ones(1)
        least = reduce(np.minimum, self.layers.resistivities, self.resistivity)
        return np.asarray(np.maximum(self.drying.resistivity / least, 1))

    def dry_rise(self, moist_rise: Array, ambient: Array) -> Array:
        """Δθ_dry = (v − 1) max(0, U − (θ_x − θ_ambient)): what drying adds to a rise U, in K."""
        if self.drying is None:
            return np.zeros(1)
        margin = np.maximum(self.drying.above - ambient, 0)
        return np.asarray((self.dry_ratio - 1) * np.maximum(moist_rise - margin, 0))

    @cached_property
    def placings(self) -> list[tuple[Array, "Soil"]]:
        """Soils that each have the cable in one layer, and the weights that interpolate them."""
        if self.ground is None or self.is_in_one_layer:
            return [(np.ones(1), self)]
        soils = []
        for layer, (weight, ground) in enumerate(placings(self.ground, self.depth, self.diameter)):
            if weight.any():
                placed = replace(
                    self,
                    resistivity=ground.resistivities[layer],
                    diffusivity=ground.diffusivities[layer] if ground.diffusivities else None,
                    ground=ground,
                    is_in_one_layer=True,
                )
                soils.append((weight, placed))
        return soils

    def mean_of(self, quantity: Callable[["Soil"], Array]) -> Array:
        """A quantity that needs the cable in one layer, interpolated between the placings."""
        return sum((weight * quantity(soil) for weight, soil in self.placings), np.zeros(1))

    @cached_property
    def t4(self) -> Array:
        """ρ/2π [arcosh(2L/D) + Σ ln(d′/d)] in K m/W, with d to each neighbour, d′ to its image."""
        total = self.t4_alone + self.t4_of_layers + self.t4_of_backfill
        for is_there, distance in self.neighbours():
            total = total + np.where(is_there, self.t4_of_neighbour(distance), 0)
        return np.asarray(total)

    @property
    def t4_alone(self) -> Array:
        """The part of T4 that one cable has in one soil."""
        return np.asarray(
            self.resistivity * np.arccosh(2 * self.depth / self.diameter) / (2 * np.pi)
        )

    @property
    def t4_of_layers(self) -> Array:
        """What the layers of the ground add to T4."""
        return self._of_layers(self.depth, np.zeros(1))

    @cached_property
    def t4_of_backfill(self) -> Array:
        """What the ground round a backfill adds to T4. It is negative if that conducts better."""
        return self._of_backfill(self.depth, np.zeros(1))

    def t4_of_neighbour(self, distance: Array) -> Array:
        """What an equal cable at this distance in m adds to T4."""
        return np.asarray(
            self.resistivity * np.log1p((2 * self.depth / distance) ** 2) / (4 * np.pi)
        )

    @cached_property
    def warmest_offset(self) -> Array:
        """Where the sediment warms most, in m to the side of the rated cable.

        That is over the middle one of an odd number of cables, and else on the way to the next.
        """
        if not (is_even := self.count % 2 == 0).any():
            return np.zeros(1)
        half = is_even * self.spacing / 2
        return np.asarray(half * golden_maximum(lambda share: self.sediment_at(share * half), 1e-6))

    @cached_property
    def sediment_rise(self) -> Array:
        """P_0 in K m/W: the highest rise at the sediment's depth, for each W/m in every cable."""
        return self.sediment_at(self.warmest_offset)

    def sediment_at(self, sideways: Array) -> Array:
        """ρ/4π Σ ln[(x² + (L + p)²)/(x² + (L − p)²)] in K m/W, and what other soils add."""
        point, total = required(self.sediment_depth), np.zeros(1)
        for is_there, offset in self.places():
            ratio = 4 * self.depth * point / ((offset - sideways) ** 2 + (self.depth - point) ** 2)
            total = total + is_there * np.log1p(ratio)
        others = self._of_layers(point, sideways) + self._of_backfill(point, sideways)
        return np.asarray(self.resistivity * total / (4 * np.pi) + others)

    def _of_backfill(self, point: Array, sideways: Array) -> Array:
        if self.backfill is None:
            return np.zeros(1)
        cables, layers = (self.depth, self.count, self.spacing), self.layers
        rectangle = (*self.backfill[:3], self.resistivity)
        return backfill_correction(
            sideways, point, *cables, *rectangle, *layers.bottoms, *layers.resistivities
        )[0]

    def _of_layers(self, point: Array, sideways: Array) -> Array:
        def correction(soil: Soil) -> Array:
            ground, resistivity = required(soil.ground), soil.resistivity
            return steady_correction(
                ground, resistivity, self.depth, point, self.count, self.spacing, sideways
            )

        return np.zeros(1) if self.ground is None else self.mean_of(correction)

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
        between a cable and the soil (docs/reference/heat.md, "Close groups").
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
        ratio, of_cable = 2 * self.depth / self.diameter, 2 * np.pi * t2_and_t3
        more = np.log(2 * ratio) + helix_radius / (4 * self.depth) - np.arccosh(ratio)
        contrast = np.maximum((of_cable - self.resistivity) / (of_cable + self.resistivity), 0)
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
    fill_resistivity: Array  # in K m/W where the fill is solid, and else zero

    @cached_property
    def gap_constants(self) -> tuple[Array, Array, Array]:
        """U, V and Y of the gap. A solid fill has its whole resistance as U, and no V or Y."""
        u, v, y = self.constants
        return u + self.solid_gap, v, y

    @property
    def fill_contrast(self) -> Array:
        """β: how much worse the wall and the soil conduct than a solid fill, from −1 to 1."""
        wall = self.wall
        sigma = (wall.inner / wall.outer) ** 2 * _contrast(wall.resistivity / self.soil.resistivity)
        return _contrast(self.fill_resistivity * _contrast(sigma) / wall.resistivity)

    @property
    def solid_gap(self) -> Array:
        """ρ_f/2π [ln(a/r) − β ln(1 − e²)] in K m/W, for a cable on the floor of the duct."""
        ratio = np.minimum(self.diameter / (2 * self.wall.inner), 1)
        off_centre = self.fill_contrast * np.log(1 - (1 - ratio) ** 2)
        return np.asarray(-self.fill_resistivity / (2 * np.pi) * (np.log(ratio) + off_centre))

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
        of_duct = np.log(2 * ratio) - np.arccosh(ratio) + contrast / (2 * ratio) ** 2
        more = soil.resistivity * of_duct / (2 * np.pi) + soil.closeness_t4(contrast, np.zeros(1))
        return np.where(soil.count > 1, more, 0)

    def rise(self, heat: Array, ambient: Array) -> Array:
        """Δθ = W U/(1 + 100 D (V + Y θ_m)) + W T_outside, with θ_m in the middle of the gap."""
        u, v, y = self.gap_constants
        wall = heat * self.outside
        # Far below freezing the fit would pass through zero.
        linear = 1 + 100 * self.diameter * np.maximum(v + y * (ambient + wall), 0)
        root = np.sqrt(linear**2 + 200 * self.diameter * y * heat * u)
        return np.asarray(wall + 2 * heat * u / (linear + root))

    def admittance(self, ambient: Array) -> Admittance:
        """1/ρ of a solid fill, or else the gap as a film, with its fill at a usual 50 °C."""
        is_solid, film = (
            self.fill_resistivity > 0,
            film_admittance(self.gap(np.full(1, _USUAL_FILL_C))),
        )
        solid = is_solid / np.where(is_solid, self.fill_resistivity, 1)
        return Admittance(solid, ~is_solid * film.film)

    def gap(self, middle: Array) -> Array:
        """The gap's resistance in K m/W, at this temperature of its middle in °C."""
        u, v, y = self.gap_constants
        return np.asarray(u / (1 + 100 * self.diameter * np.maximum(v + y * middle, 0)))


def _contrast(ratio: Array) -> Array:
    return np.asarray((1 - ratio) / (1 + ratio))
