"""T1 to T3 by conduction, with the heat's way through the wires (heat.md, "By conduction").

The cores are solved in a bore of their laid-up radius. Everything beyond that, the first bedding
included, reaches them only as an admittance Y for each order of the temperature round the bore.
"""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, chunks, rows_of
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.physics.heat.interior import Interior, Ring, Wires, radial_resistance
from armourcalc.physics.heat.surroundings import Admittance

_ORDERS = np.arange(1, 33)  # of each core's multipoles
_BORE_ORDERS = 3 * np.arange(1, 65)
_RIM_ANGLES = np.pi * (np.arange(48) + 0.5) / 48  # half the rim, as the rest is its mirror image
_ISOTHERMAL = 1e15  # as an admittance
_DESIGNS_AT_ONCE = 64


class Ladder(NamedTuple):
    """The resistances inside a cable, in K m/W."""

    t1: Array
    t2: Array
    t3: Array
    # What the conductor gains for each W/m of the sheaths' loss, as that is uneven round them.
    uneven_sheath: Array


class Shell(NamedTuple):
    """A ring, and the conductance g round the cable of any wires on its outer face."""

    inner: Array
    outer: Array
    resistivity: Array
    around: Array


def by_conduction(interior: Interior, outside: Admittance) -> Ladder:
    """T1 to T3 in K m/W by conduction, for a cable whose surface meets these surroundings."""
    core, armour = core_shells(interior), armour_shells(interior)
    insulation, outer = t1_and_t3_rings(interior)
    jacket = core[len(insulation) + (1 if interior.tube else 0) :]
    filler, uneven = through_filler(interior, core, len(jacket), armour, outside)
    return Ladder(
        t1=radial_resistance(insulation) / interior.lay_up,
        t2=(filler + _resistance(jacket)) / 3 + _resistance(armour[:1]),
        t3=radial_resistance(outer),
        uneven_sheath=uneven * interior.tube_carries_current,
    )


def t1_and_t3_rings(interior: Interior) -> tuple[list[Ring], list[Ring]]:
    """The rings of T1 and of T3. One beside a row of wires reaches into the gaps between those."""
    under_metal = sum(isinstance(layer, Ring) for layer in interior.insulation)
    core, outer = core_shells(interior)[:under_metal], armour_shells(interior)[1:]
    return [Ring(*shell[:3]) for shell in core], [Ring(*shell[:3]) for shell in outer]


def core_shells(interior: Interior) -> list[Shell]:
    """A core's shells from the conductor out. Bare wires lie in the filler."""
    radius = interior.core_radius
    jacket = interior.jacket or (Ring(radius, radius, interior.filler),)
    return _shells([*interior.insulation, *filter(None, [interior.tube]), *jacket])


def armour_shells(interior: Interior) -> list[Shell]:
    """The shells over the laid-up cores: each bedding with its wires, and then the serving."""
    under = interior.helix_radius + _fitting_radius(interior)
    stack: list[Ring | Wires] = []
    for bedding, wires in zip(interior.beddings, interior.armour, strict=True):
        stack += [Ring(under, wires.radius - wires.diameter / 2, bedding), wires]
        under = wires.radius + wires.diameter / 2
    return _shells([*stack, *(interior.serving or [Ring(under, under, interior.filler)])])


def through_filler(
    interior: Interior, core: list[Shell], jackets: int, beyond: list[Shell], outside: Admittance
) -> tuple[Array, Array]:
    """A core's mean rise over the bore for 1 W/m from each core, and `Ladder.uneven_sheath`.

    The last `jackets` of the core's shells lie over its metal. Both results are in K m/W.
    """
    tube = (
        (interior.tube.inner + interior.tube.outer) / 2 if interior.tube else interior.core_radius
    )
    sizes = (interior.helix_radius, _fitting_radius(interior), tube, interior.filler)
    shells = (part for shell in (*core, *beyond) for part in shell)
    rise, uneven = _solve(*sizes, *outside, *shells, in_core=len(core), jackets=jackets)
    return rise, uneven


def _fitting_radius(interior: Interior) -> Array:
    """Rounded sizes may overlap a little, and are then taken to touch."""
    helix = interior.helix_radius
    room = np.minimum(np.sqrt(3) / 2 * helix, interior.bore_radius - helix)
    return np.asarray(np.minimum(interior.core_radius, room))


def _resistance(shells: Iterable[Shell]) -> Array:
    return radial_resistance(Ring(*shell[:3]) for shell in shells)


def _shells(stack: Sequence[Ring | Wires]) -> list[Shell]:
    """The layers as shells. A row is a ring of half-thickness h, which its neighbours reach to."""
    shells: list[Shell] = []
    row: Wires | None = None
    for layer in stack:
        if isinstance(layer, Wires):
            row = layer
        elif row is None:
            shells.append(Shell(*layer, np.zeros(1)))
        else:
            half, around = _as_a_ring(row, shells[-1].resistivity, layer.resistivity)
            shells[-1] = shells[-1]._replace(outer=row.radius - half, around=around)
            shells.append(Shell(row.radius + half, layer.outer, layer.resistivity, np.zeros(1)))
            row = None
    return shells


def _as_a_ring(row: Wires, inside: Array, outside: Array) -> tuple[Array, Array]:
    """h, and g: from wire to wire by Rayleigh's dipoles, and along the wires as they wind."""
    half, sideways = row.half_thickness, row.diameter / 2 * row.filling / (1 - row.filling**2 / 3)
    across = (1 / inside + 1 / outside) * (half + sideways) / row.radius
    along = (
        row.wire_count * row.conductivity * (row.diameter * row.wavenumber) ** 2 * row.cos_lay / 8
    )
    return half, across + along


@once_per_distinct
def _solve(*inputs: Array, in_core: int, jackets: int) -> tuple[Array, Array]:
    parts = []
    for rows in chunks(max(map(len, inputs)), _DESIGNS_AT_ONCE):
        a, c, tube, filler, soil, film, *flat = (rows_of(part, rows)[:, None] for part in inputs)
        shells = [Shell(*flat[start : start + 4]) for start in range(0, len(flat), 4)]
        gamma, reach = _core_response(shells[:in_core], jackets, filler)
        bore = _reflection(filler, _inwards(shells[in_core:], soil + film / _BORE_ORDERS))
        terms = _neighbours(c / a) + _from_the_bore(c / a, bore)
        mean, cosines = terms[:, 0], terms[:, 1:]
        answer = gamma[..., None] * cosines
        poles = np.linalg.solve(np.eye(len(_ORDERS)) - answer[..., 1:], answer[..., :1])
        on_rim = (poles + cosines[..., :1] + cosines[..., 1:] @ poles)[..., 0]
        rise = mean[:, 0] + (mean[:, 1:] * poles[..., 0]).sum(axis=1)
        uneven = (on_rim * reach * _sheath_loss_pattern(tube / a)).sum(axis=1) / 3
        both = filler[:, 0] * np.stack(np.broadcast_arrays(rise, uneven)) / (2 * np.pi)
        parts.append(np.broadcast_to(both, (2, rows.stop - rows.start)))
    rise, uneven = np.concatenate(parts, axis=1)
    return rise, uneven


def _reflection(resistivity: Array, admittance: Array) -> Array:
    return np.asarray((1 - resistivity * admittance) / (1 + resistivity * admittance))


def _across(shell: Shell, admittance: Array, orders: Array) -> Array:
    """Y on one face of a shell from that on the other, in either direction."""
    s = (shell.inner / shell.outer) ** (2 * orders) * _reflection(shell.resistivity, admittance)
    return np.asarray((1 - s) / (shell.resistivity * (1 + s)))


def _core_response(shells: list[Shell], jackets: int, filler: Array) -> tuple[Array, Array]:
    """γ_n of a core, and t_n: each order's amplitude on its metal over that on its rim."""
    admittance, reach = np.full(1, _ISOTHERMAL), np.ones(1)
    for index, shell in enumerate(shells):
        if index >= len(shells) - jackets:
            sigma = _reflection(shell.resistivity, admittance)
            decay = (shell.inner / shell.outer) ** _ORDERS
            reach = reach * (1 + sigma) * decay / (1 + sigma * decay**2)
        admittance = _across(shell, admittance, _ORDERS) + _ORDERS * shell.around
    return _reflection(filler, admittance), reach


def _inwards(shells: list[Shell], admittance: Array) -> Array:
    for shell in reversed(shells):
        admittance = _across(shell, admittance + _BORE_ORDERS * shell.around, _BORE_ORDERS)
    return admittance


def _neighbours(size: Array) -> Array:
    """A_kn in an endless filler, by design, for cores of radius c = size · a.

    Row 0 is the mean on core 0's rim, over that at the bore's radius a + c.
    """
    orders = np.arange(len(_ORDERS) + 1)
    powers = size**orders
    terms = _neighbour_weights() * powers[:, :, None] * powers[:, None]
    terms[:, 0, 0] = np.log((1 + size) ** 3 / (3 * size))[:, 0]
    return np.asarray(terms)


@cache
def _neighbour_weights() -> Array:
    """The series of (c/(w − a))ⁿ and of −ln(w − a) about core 0, for both others, at c = a."""
    n = np.arange(len(_ORDERS) + 1)
    k, turn = n[:, None], np.exp(2j * np.pi / 3)
    weights = np.where(n == 0, 1 / np.maximum(k, 1), special.comb(n + k - 1, k))
    return np.asarray(2 * weights * ((turn / (1 - turn)) ** n * (1 / (turn - 1)) ** k).real)


def _from_the_bore(size: Array, reflection: Array) -> Array:
    """Σ_m 3 R_m E_mk E_mn max(n, 1)/m, with E_mk = C(m, k) (a/b)^(m−k) (c/b)^k and b = a + c."""
    m, k = _BORE_ORDERS[:, None], np.arange(len(_ORDERS) + 1)
    shift = _binomials() * size[..., None] ** k / (1 + size[..., None]) ** m
    return np.asarray((shift.mT * reflection[:, None]) @ (3 * shift * np.maximum(k, 1) / m))


@cache
def _binomials() -> Array:
    return np.asarray(special.comb(_BORE_ORDERS[:, None], np.arange(len(_ORDERS) + 1)))


def _sheath_loss_pattern(size: Array) -> Array:
    """⟨w cos nφ⟩/⟨w⟩ round a sheath of radius size · a, with w its loss density."""
    turns = np.exp(2j * np.pi * np.arange(3) / 3)
    points = 1 + size * np.exp(1j * _RIM_ANGLES)
    loss = np.abs(np.log(np.abs(points[..., None] - turns)) @ turns) ** 2
    return np.asarray(loss @ np.cos(np.outer(_RIM_ANGLES, _ORDERS)) / loss.sum(axis=1)[:, None])
