"""The currents of one core, and the impedance of its metals to them.

They are each surface's modes and cross current in turn, and last the screen's net current. The
module `circuit` has the equations.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.cores.metals import rod_impedance, wall_impedance
from armourcalc.physics.cores.rings import HIGHEST_MODE, MODES, path_roots
from armourcalc.physics.design import MU0, Cores

_RING = len(MODES)
_ORDER_OF = np.append(np.abs(MODES), 1)  # of the impedance that each current on a surface meets
_SURFACE = len(_ORDER_OF)


class CoreData(NamedTuple):
    """Sets of cores, one a row, in SI units. A part that they lack has zeros."""

    factor: Array  # F
    helix_radius: Array
    twist: Array  # |k| a
    both_ends: Array
    conductor_radius: Array
    skin_factor: Array
    proximity_factor: Array
    screen_radius: Array
    sheath_inner: Array
    sheath_outer: Array
    conductor_conductivity: Array
    screen_resistance: Array  # per metre of core
    sheath_conductivity: Array

    @property
    def geometry(self) -> tuple[Array, ...]:
        """What `Currents` takes: the twist, and four radii over the helix's."""
        radii = (self.conductor_radius, self.screen_radius, self.sheath_inner, self.sheath_outer)
        return self.twist, *(radius / self.helix_radius for radius in radii)


def core_data(cores: Cores, omega: Array) -> CoreData:
    """The sizes and metals of real cores, in arrays that still broadcast."""
    conductor, screen, sheath = required(cores.conductor), cores.screen, cores.sheath
    none = np.zeros(1)
    return CoreData(
        factor=1j * omega * MU0 / (2 * np.pi),
        helix_radius=cores.helix_radius,
        twist=np.abs(cores.wavenumber) * cores.helix_radius,
        both_ends=cores.bonded_both_ends,
        conductor_radius=conductor.radius,
        skin_factor=conductor.skin_factor,
        proximity_factor=conductor.proximity_factor,
        screen_radius=screen.mean_radius if screen else none,
        sheath_inner=sheath.mean_radius - sheath.thickness / 2 if sheath else none,
        sheath_outer=sheath.mean_radius + sheath.thickness / 2 if sheath else none,
        conductor_conductivity=conductor.metal.conductivity,
        screen_resistance=screen.resistance if screen else none,
        sheath_conductivity=sheath.metal.conductivity if sheath else none,
    )


class Currents:
    """Where the rings' modes i and the cross currents u stand, for sets of cores by row."""

    def __init__(self, *geometry: Array) -> None:
        self.twist, conductor, screen, inner, outer = np.broadcast_arrays(*geometry)
        surfaces = [conductor, inner, outer] if outer.any() else [conductor]
        self.radii = np.stack([*surfaces, screen] if screen.any() else surfaces, axis=1)
        crossed, stride = (len(surfaces), _SURFACE) if outer.any() else (0, _RING)
        self._count = stride * len(surfaces) + (1 if screen.any() else 0)
        self._places = (stride * np.arange(len(surfaces))[:, None] + np.arange(_RING)).ravel()
        self._modes = np.arange(len(self._places))
        if screen.any():  # which keeps its net current alone
            self._places = np.append(self._places, self._count - 1)
            self._modes = np.append(self._modes, len(self._modes) + HIGHEST_MODE)
        self.nets = self._places[self._modes % _RING == HIGHEST_MODE]
        self.crosses = _SURFACE * np.arange(crossed) + _RING

    def rows(self, by_mode: Array) -> Array:
        """Forms in the rings' modes, as forms in (i, u)."""
        spread = np.zeros((*by_mode.shape[:-1], self._count))
        spread[..., self._places] = by_mode[..., self._modes]
        return spread

    def picks(self) -> Array:
        """The forms c and d: the net currents of the conductor and of the shields."""
        picks = np.zeros((len(self.twist), 2, self._count))
        picks[:, 0, self.nets[0]], picks[:, 1, self.nets[1:]] = 1, 1
        return picks

    def inductance(self, of_rings: Array) -> Array:
        """L between (i, u), from that between the rings' modes."""
        inductance, crosses = self.rows(self.rows(of_rings).mT).mT, self.crosses
        twist = self.twist[:, None, None]
        length, torsion = np.hypot(1, twist), twist / (1 + twist**2)
        r_a, r_b = self.radii[:, : len(crosses), None], self.radii[:, None]
        between = np.minimum(r_a, r_a.mT) / (2 * np.maximum(r_a, r_a.mT))
        inductance[:, crosses[:, None], crosses] = length * between
        self.link(inductance, length * torsion * np.maximum(r_a**2 - r_b**2, 0) / (2 * r_a))
        return inductance

    def link(self, inductance: Array, linked: Array) -> None:
        """Add to L, both ways, between each cross current by row and each net current."""
        inductance[:, self.crosses[:, None], self.nets] += linked
        inductance[:, self.nets[:, None], self.crosses] += linked.mT

    def straightened(self, inductance: Array, *forms: Array) -> tuple[Array, ...]:
        """L and these forms in (i, u), for the currents v = M (i, u) of a straight core."""
        if not len(self.crosses):
            return inductance, *forms
        radii = self.radii[:, : len(self.crosses)]
        back = np.linalg.inv(_straightening(self.twist, radii, self._count))
        return back.mT @ inductance @ back, *(form @ back for form in forms)


def _straightening(twist: Array, radii: Array, count: int) -> Array:
    """M. A sheath's rows hold the root of the path's length, as its modes' paths differ."""
    matrix = np.zeros((len(twist), count, count)) + np.eye(count)
    slants = radii * (twist / (1 + twist**2))[:, None]
    for surface in range(radii.shape[1]):
        start, slant = surface * _SURFACE, slants[:, surface, None]
        net, cross, root_length = start + HIGHEST_MODE, start + _RING, np.ones(1)
        if surface:
            matrix[:, start:cross, start:cross] = path_roots(twist, radii[:, surface])
            matrix[:, net] /= np.hypot(1, slant)
            root_length = (1 + twist**2) ** 0.25
        matrix[:, cross] = slant * matrix[:, net]
        matrix[:, cross, cross] = -root_length
    return matrix


def metal_impedance(data: CoreData) -> tuple[Array, int]:
    """Z_metals in Ω/m, and how many of the currents are the conductor's."""
    sheathed, screened = data.sheath_outer.any(), data.screen_radius.any()
    in_conductor, length = _SURFACE if sheathed else _RING, np.hypot(1, data.twist)
    count = in_conductor + 2 * _SURFACE * sheathed + screened
    metals = np.zeros((len(length), count, count), dtype=complex)
    rod = (data.conductor_radius, data.skin_factor, data.proximity_factor)
    by_order = rod_impedance(data.factor, data.conductor_conductivity, *rod, HIGHEST_MODE)
    metals[:, np.arange(_RING), np.arange(_RING)] = length[:, None] * by_order[:, np.abs(MODES)]
    if sheathed:
        tube = (data.sheath_conductivity, data.sheath_inner, data.sheath_outer)
        rows = in_conductor + np.arange(_SURFACE)[:, None] + _SURFACE * np.arange(2)
        wall = wall_impedance(data.factor, *tube, HIGHEST_MODE)
        metals[:, rows[:, :, None], rows[:, None]] = wall[:, _ORDER_OF]
    if screened:
        metals[:, -1, -1] = length * data.screen_resistance
    return metals, in_conductor
