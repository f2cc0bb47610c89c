"""A cable and its surroundings as a chain of resistances and heat capacities, for one design.

Its steady state is that of the rating's circuit. Everything is for a metre of the whole cable.
"""

from collections.abc import Callable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from scipy import linalg

from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Duct, Soil
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.interior import HeatStores, Ring, radial_resistance
from armourcalc.physics.heat.section import Section
from armourcalc.physics.heat.sediment import foreign_sediment
from armourcalc.physics.heat.steady import Heat
from armourcalc.physics.heat.surroundings import Resistance
from armourcalc.physics.heat.transient.soil import sediment_places, soil_terms

_INSULATION_SLICES, _FILLER_SLICES, _OUTER_SLICES, _DUCT_SLICES = 8, 4, 2, 4
_THICKEST_PLAIN_SERVING, _SLEEVE_SLICE = 0.015, 0.008  # m
_DUCT_WALL_CAPACITY = 2.4e6  # J/(m³ K), of polyethylene
_LEAST_RESISTANCE = 1e-7  # K m/W, as a stated one may be zero
_LEAST_CAPACITY = 1e-3  # J/(m K), as a cable may have no serving
_TABLED_HEATS = np.append(0, 10 ** np.linspace(-4, 2, 1201))  # in units of that at the rating

# A function of some rises, and of how far the season has lowered the ambient, both in K.
OfRises = Callable[[Array, Array], Array]


class Port(IntEnum):
    """The nodes at which heat enters, and whose temperatures are needed."""

    CONDUCTOR = 0
    SHEATH = 1
    ARMOUR = 2
    SURFACE = 3
    DUCT = 4


class Network(NamedTuple):
    """The chain's modes: θ = θ_ambient + Vx, with τ dx/dt = VᵀW − x."""

    times: Array  # τ, in s
    shapes: Array  # V, by port and mode
    # From the rises at the ports: what a film or a gap sheds beyond the chain, in W/m.
    excess: OfRises | None
    # The share of the sheaths' loss that is moved to the conductor, for their uneven heating.
    moved: float
    sediment: Array | None = None  # the rows of V for the sediment, by place across the route
    # From the sediment's rises by those rows: its true ones, with heat sources and drying.
    in_ground: Callable[[Array], Array] | None = None
    # From the rise at the last port, where the soil begins: what drying adds to every port's.
    dry_rise: OfRises | None = None


class _Chain:
    """Slices in series, from the conductor out. The last one ends at the ambient."""

    def __init__(self) -> None:
        self.ports: list[int] = []
        self._resistances: list[float] = []
        self._stored = [0.0]  # at each node
        self._across: list[float] = []  # each resistance
        self.sediment: Array | None = None  # the weight of each resistance's drop in that rise

    def port(self, capacity: float | Array = 0.0) -> None:
        self.ports.append(len(self._resistances))
        self._stored[-1] += np.asarray(capacity).item()

    def add(self, resistances: Array, capacities: float | Array, across: bool = False) -> None:
        """Half of a slice's capacity lies at either end, unless it lies across it."""
        for resistance, capacity in np.broadcast(resistances, capacities):
            half = 0.0 if across else capacity / 2
            self._resistances.append(max(resistance, _LEAST_RESISTANCE))
            self._across.append(capacity if across else 0.0)
            self._stored[-1:] = [self._stored[-1] + half, half]

    def add_equal(self, resistance: Array, capacity: Array, count: int) -> None:
        self.add(np.repeat(resistance / count, count), capacity / count)

    def modes(self) -> tuple[Array, Array, Array | None]:
        count = len(self._resistances)
        drops = np.eye(count) - np.eye(count, k=1)
        conductance = drops.T @ (drops / np.array(self._resistances)[:, None])
        capacity = drops.T @ (drops * np.array(self._across)[:, None])
        capacity += np.diag(np.maximum(self._stored[:-1], _LEAST_CAPACITY))
        times, shapes = linalg.eigh(capacity, conductance)
        if self.sediment is None:
            return times, shapes[self.ports], None
        # The soil's terms are the last in the chain.
        return (
            times,
            shapes[self.ports],
            self.sediment @ (drops @ shapes)[-self.sediment.shape[1] :],
        )


def network(stores: HeatStores, circuit: Circuit, section: Section, rated: Heat) -> Network:
    """The thermal network of one design in one section, whose state at its rating is `rated`."""
    chain = _Chain()
    chain.port(stores.conductors)
    shares, capacities = _insulation_slices(stores.insulation)
    chain.add(shares * circuit.t1 / 3, 3 * capacities)
    chain.port(stores.shields + stores.jackets / 2)
    chain.add_equal(circuit.t2, stores.filler + stores.jackets / 2, _FILLER_SLICES)
    chain.port(stores.wires)
    _add_outer_layers(chain, stores, circuit.t3)

    kind, excess = next(kind for where, kind in section.kinds if where.item()), None
    if isinstance(kind, Soil):
        _add_soil(chain, kind, kind.t4 + circuit.more_t4)
    elif isinstance(kind, Duct):
        excess = _add_duct(chain, kind, rated, circuit.more_t4)
    elif isinstance(kind, Resistance):
        chain.add(kind.t4, 0.0)
    else:
        excess = _add_film(chain, section, rated.flow)
    moved = 3 * circuit.uneven_sheath / np.maximum(circuit.t1, 3 * _LEAST_RESISTANCE)
    times, shapes, sediment = chain.modes()
    plain = Network(times, shapes, excess, moved.item(), sediment)
    if not isinstance(kind, Soil | Duct):
        return plain
    soil, ambient = kind.soil, section.ambient
    foreign = np.zeros(1) if sediment is None else foreign_sediment(soil, sediment_places(soil))

    def in_ground(rises: Array) -> Array:
        moist = rises + foreign[:, None]
        return np.asarray(moist + soil.dry_rise(moist, ambient))

    def dry_rise(rise: Array, season: Array) -> Array:
        return soil.dry_rise(rise + circuit.foreign_rise, ambient + season)

    return plain._replace(in_ground=in_ground, dry_rise=dry_rise if soil.drying else None)


def _insulation_slices(layers: Sequence[tuple[Ring, Array]]) -> tuple[Array, Array]:
    """Equal in ln r: each slice's share of T1, and its capacity on one core."""
    radii = np.concatenate([layers[0][0].inner, *(ring.outer for ring, _ in layers)])
    resistances = np.cumsum([0, *(radial_resistance([ring]).item() for ring, _ in layers)])
    capacities = np.cumsum([0, *(np.pi * np.diff(radii**2) * [c.item() for _, c in layers])])
    edges = np.geomspace(radii[0], radii[-1], _INSULATION_SLICES + 1)
    shares = np.diff(np.interp(np.log(edges), np.log(radii), resistances / resistances[-1]))
    return shares, np.diff(np.interp(edges**2, radii**2, capacities))


def _add_outer_layers(chain: _Chain, stores: HeatStores, t3: Array) -> None:
    """T3. From the layer that makes the serving thick outwards, each has slices of its own."""
    resistances, capacities = np.zeros(0), np.zeros(0)
    for ring, capacity in stores.serving:
        if ring.outer - stores.serving[0][0].inner > _THICKEST_PLAIN_SERVING * (1 + 1e-9):
            count = 1 + int((ring.outer - ring.inner).item() / _SLEEVE_SLICE)
            edges = np.geomspace(ring.inner.item(), ring.outer.item(), count + 1)
            resistances = np.append(
                resistances, np.repeat(radial_resistance([ring]) / count, count)
            )
            capacities = np.append(capacities, capacity * np.pi * np.diff(edges**2))
    if resistances.sum() > t3:  # which the file then states
        resistances = resistances * t3 / resistances.sum()
    chain.add_equal(t3 - resistances.sum(), stores.outer_layers - capacities.sum(), _OUTER_SLICES)
    chain.add(resistances, capacities)


def _add_soil(chain: _Chain, soil: Soil, t4: Array) -> None:
    shares, times, sediment = soil_terms(soil)
    if soil.drying:
        chain.port()
    resistances = np.maximum(shares * t4, _LEAST_RESISTANCE)
    chain.add(resistances, times / resistances, across=True)
    if sediment is not None:
        chain.sediment = sediment / resistances


def _add_duct(chain: _Chain, duct: Duct, rated: Heat, more_t4: Array) -> OfRises:
    wall = duct.wall
    fixed = duct.gap((rated.surface + rated.ambient + rated.flow * (duct.outside + more_t4)) / 2)
    chain.port()
    chain.add(fixed / _DUCT_SLICES, duct.fill_capacity * _fill_areas(duct))
    chain.port()
    edges = np.geomspace(wall.inner.item(), wall.outer.item(), _DUCT_SLICES + 1)
    chain.add(
        radial_resistance([wall]) / _DUCT_SLICES, _DUCT_WALL_CAPACITY * np.pi * np.diff(edges**2)
    )
    _add_soil(chain, duct.soil, duct.soil.t4 + more_t4)

    def excess(rises: Array, season: Array) -> Array:
        cable, pipe = rises[Port.SURFACE], rises[Port.DUCT]
        gap = duct.gap(rated.ambient + season + (cable + pipe) / 2)
        heat = (cable - pipe) * (1 / gap - 1 / fixed)
        return np.stack([heat, -heat])

    return excess


def _fill_areas(duct: Duct) -> Array:
    """The area of each slice of the fill, in m². A liquid is stirred, so its slices are equal."""
    radius, bore = duct.diameter.item() / 2, duct.wall.inner.item()
    areas = np.pi * np.diff(np.geomspace(radius, bore, _DUCT_SLICES + 1) ** 2)
    if duct.fill_resistivity.item():  # the cable lies on the floor, far from much of the fill
        return np.asarray((1 - (1 - radius / bore) ** 2) * areas)
    return np.full(_DUCT_SLICES, areas.mean())


def _add_film(chain: _Chain, section: Section, rated_heat: Array) -> OfRises:
    """The chain has the film's slope at the rating. In the sun, a secant would not converge."""
    heats = rated_heat * _TABLED_HEATS
    table, above = section.rise(heats), np.searchsorted(_TABLED_HEATS, 1.001)
    fixed = np.diff(table[above - 1 : above + 1]) / np.diff(heats[above - 1 : above + 1])
    chain.port()
    chain.add(fixed, 0.0)

    def excess(rises: Array, season: Array) -> Array:
        surface = np.clip(rises[Port.SURFACE], table[0], table[-1])
        return np.asarray(np.interp(surface, table, heats) - surface / fixed)[None]

    return excess
