"""The circuit of a core's metals, reduced to what the armour sees of it.

The currents i are those of the rings' modes, which follow the helices. Round a core's own axis the
helices wind at a slant τr, with τ = |k|/ℓ² the core's torsion and ℓ its length in a metre of cable.
Inside a sheath the current need not follow them, so there each surface also has a cross current
u: a solenoid that takes u/2πr from the current round the core. Over jωμ0ℓ/2π, these couple by

    L(u_a, u_b) = r</2r>        L(u_a, i_b) = τ (r_a² − r_b²)/2r_a    for a net current inside

The metals' own impedance is simplest for the currents v = M (i, u) of a straight core: each mode
along the axis, and τr i − u round it. In a sheath that meets the impedance of mode 1. On a
conductor it meets none, as in cores without a sheath. With F = jωμ0/2π, E the rings' emission and
s the waves that come back from the armour, the circuit is then

    (F L + Z_metals) v = V c + V′ d + 3F Eᵀ s        cᵀv = 1

c and d pick the net currents of the conductor and of the shields round it. V is the conductor's
voltage. Shields bonded at both ends have V′ = 0, and otherwise dᵀv = 0.
"""

from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.physics.cores.metals import rod_impedance, wall_impedance
from armourcalc.physics.cores.rings import HIGHEST_MODE, MODES, path_roots, ring_coupling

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


class Response(NamedTuple):
    """By set of cores, for one ampere in each conductor, as matrices on y = (1, s)."""

    linear: Array  # rows: the harmonics e = E v, then V, then the shields' current
    losses: Array  # the forms yᴴ Q y of the three conductors, and of their shields

    def packed(self) -> Array:
        """All of it in one matrix for each set of cores."""
        return np.concatenate([self.linear, *self.losses.swapaxes(0, 1)], axis=1)


def unpacked(packed: Array) -> Response:
    """The inverse of `Response.packed`, without a copy."""
    size = packed.shape[-1]
    return Response(packed[:, : size + 1], packed[:, size + 1 :].reshape(-1, 2, size, size))


def core_response(data: CoreData, highest: int) -> Response:
    """For the harmonics up to |m| = highest. Voltages are in V/m and losses in W/m, per ampere."""
    radii = (data.conductor_radius, data.screen_radius, data.sheath_inner, data.sheath_outer)
    inductance, emission, nets = _coupling(
        data.twist, *(radius / data.helix_radius for radius in radii), highest=highest
    )
    metals, in_conductor = _metals(data)
    factor, count = data.factor[:, None, None], inductance.shape[1]

    # The unknowns are v, V and V′. The sources are the conductor's ampere, and each of s.
    system = np.zeros((len(factor), count + 2, count + 2), dtype=complex)
    system[:, :count, :count] = metals
    system.imag[:, :count, :count] += factor.imag * inductance
    system[:, :count, count:], system[:, count:, :count] = -nets.mT, nets
    tied = (data.both_ends != 0) | ~nets[:, 1].any(axis=1)
    system[tied, -1] = np.eye(count + 2)[-1]
    sources = np.zeros((len(factor), count + 2, 1 + emission.shape[1]), dtype=complex)
    sources[:, count, 0], sources[:, :count, 1:] = 1, 3 * factor * emission.mT
    solved = np.linalg.solve(system, sources)

    v, voltage = solved[:, :count], solved[:, count, None]
    in_shields = (nets[:, 1:] @ v) * tied[:, None, None]
    parts = (slice(in_conductor), slice(in_conductor, None))
    drops = (np.ascontiguousarray(metals.real) @ v.view(float)).view(complex)
    losses = [3 * v[:, at].conj().mT @ drops[:, at] for at in parts]
    return Response(
        np.concatenate([emission @ v, voltage, in_shields], axis=1), np.stack(losses, 1)
    )


def _metals(data: CoreData) -> tuple[Array, int]:
    """Z_metals, and how many of the currents are the conductor's.

    They are each surface's modes and cross current in turn, and last the screen's net current.
    """
    sheathed, screened = data.sheath_outer.any(), data.screen_radius.any()
    own, length = _SURFACE if sheathed else _RING, np.hypot(1, data.twist)
    count = own + 2 * _SURFACE * sheathed + screened
    metals = np.zeros((len(length), count, count), dtype=complex)
    rod = (data.conductor_radius, data.skin_factor, data.proximity_factor)
    by_order = rod_impedance(data.factor, data.conductor_conductivity, *rod, HIGHEST_MODE)
    metals[:, np.arange(_RING), np.arange(_RING)] = length[:, None] * by_order[:, np.abs(MODES)]
    if sheathed:
        tube = (data.sheath_conductivity, data.sheath_inner, data.sheath_outer)
        at = own + np.arange(_SURFACE)[:, None] + _SURFACE * np.arange(2)
        wall = wall_impedance(data.factor, *tube, HIGHEST_MODE)
        metals[:, at[:, :, None], at[:, None]] = wall[:, _ORDER_OF]
    if screened:
        metals[:, -1, -1] = length * data.screen_resistance
    return metals, own


@once_per_distinct
def _coupling(*inputs: Array, highest: int) -> tuple[Array, Array, Array]:
    """L, E and (c, d) for the currents v. The inputs are the twist, and four radii over a."""
    twist, conductor, screen, inner, outer = np.broadcast_arrays(*inputs)
    surfaces = [conductor, inner, outer] if outer.any() else [conductor]
    radii = np.stack([*surfaces, screen] if screen.any() else surfaces, axis=1)
    rings = ring_coupling(twist, radii, highest)

    # Where each ring's modes go among (i, u). A screen keeps its net current alone.
    crossed, stride = (len(surfaces), _SURFACE) if outer.any() else (0, _RING)
    count = stride * len(surfaces) + (1 if screen.any() else 0)
    places = (stride * np.arange(len(surfaces))[:, None] + np.arange(_RING)).ravel()
    modes = np.arange(len(places))
    if screen.any():
        places, modes = np.append(places, count - 1), np.append(modes, len(modes) + HIGHEST_MODE)
    nets, crosses = places[modes % _RING == HIGHEST_MODE], _SURFACE * np.arange(crossed) + _RING

    inductance = np.zeros((len(twist), count, count))
    inductance[:, places[:, None], places] = rings.inductance[:, modes[:, None], modes]
    emission = np.zeros((len(twist), rings.emission.shape[1], count))
    emission[..., places] = rings.emission[..., modes]
    picks = np.zeros((len(twist), 2, count))
    picks[:, 0, nets[0]], picks[:, 1, nets[1:]] = 1, 1
    if not crossed:
        return inductance, emission, picks

    length, torsion = np.hypot(1, twist)[:, None, None], (twist / (1 + twist**2))[:, None, None]
    r_a, r_b = radii[:, :crossed, None], radii[:, None]
    between = np.minimum(r_a, r_a.mT) / (2 * np.maximum(r_a, r_a.mT))
    linked = length * torsion * np.maximum(r_a**2 - r_b**2, 0) / (2 * r_a)
    inductance[:, crosses[:, None], crosses] = length * between
    inductance[:, crosses[:, None], nets], inductance[:, nets[:, None], crosses] = linked, linked.mT
    back = np.linalg.inv(_straightened(twist, radii[:, :crossed], count))
    return back.mT @ inductance @ back, emission @ back, picks @ back


def _straightened(twist: Array, radii: Array, count: int) -> Array:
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
