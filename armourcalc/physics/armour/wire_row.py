"""The permeabilities of the tube that stands in for a row of round wires (the paper's section III).

Departures from the printed paper: the coupling between wires is positive, has m and n exchanged
and uses the spacing across the wires; all permeabilities are relative; and the radial
permeability, which the paper never gives, is the same problem with the coupling's sign reversed.
"""

from functools import cache, lru_cache, partial
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, chunks, required, rows_of
from armourcalc.numerics.bessel import eddy_ratios
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.numerics.chebyshev import lagrange_weights, nodes
from armourcalc.physics.design import MU0, Layer

MULTIPOLE_TOLERANCE = 1e-6

# Designs are solved in groups, each with one of these numbers of odd multipoles.
_GROUP_SIZES = np.array([2, 3, 4, 6, 8, 11, 14, 18, 24, 32, 48, 64, 96, 128, 192, 256, 384])
_MATRIX_ENTRIES_AT_ONCE = 2**17
_REACH = 5.5  # a group's size, times the bipolar coordinate of the tightest row in it
_COVER_NODES = 20
_EDDY_NODES = 14


class WireRow(NamedTuple):
    """Relative permeabilities along the wires, across them in the row, and through the row."""

    mu_along: Array
    mu_across: Array
    nu: Array  # 1/μ_radial, which passes through zero at tight packing
    quadrupole: Array  # β_2, one wire's response to a field gradient
    converged: Array


class Tensor(NamedTuple):
    """A symmetric relative permeability in the cable's φ and z."""

    phi_phi: Array
    phi_z: Array
    z_z: Array


def wire_row(layer: Layer, omega: Array, multipoles: int | None) -> WireRow:
    """The row's relative permeabilities (reference/losses.md, "A row of wires"), at ω in rad/s.

    It takes multipoles up to the given order, or as many as it needs. Results have the broadcast
    shape of the layer's arrays and ω.
    """
    mu, x_squared = required(layer.permeability), wire_x_squared(layer, omega)
    ratios = eddy_ratios(x_squared, 2)
    across, nu, converged = _transverse(layer.cover, x_squared, mu, multipoles=multipoles)
    along = 2 * mu / (2 + ratios[..., 1])
    return WireRow(along, across, nu, wire_response(2, ratios[..., 2], mu), converged)


def apparent_permeability(layer: Layer, omega: Array) -> Array:
    """μ_along = 2μ I_1(x)/(x I_0(x)): what a coil round one wire reads, eddy currents included."""
    ratio = eddy_ratios(wire_x_squared(layer, omega), 1)[..., 1]
    return np.asarray(2 * required(layer.permeability) / (2 + ratio))


def wire_x_squared(layer: Layer, omega: Array) -> Array:
    """x² = jωμ0μσr², which measures a wire against the depth of its skin."""
    eddy_factor = omega * MU0 * layer.metal.conductivity * layer.wire_radius**2
    return np.asarray(1j * required(layer.permeability) * eddy_factor)


def rotated_tensor(row: WireRow, lay_angle: Array) -> Tensor:
    """The permeability in the cable's own φ and z: the paper's equation (3)."""
    cos, sin = np.cos(lay_angle), np.sin(lay_angle)
    return Tensor(
        phi_phi=row.mu_across * cos**2 + row.mu_along * sin**2,
        phi_z=(row.mu_along - row.mu_across) * cos * sin,
        z_z=row.mu_along * cos**2 + row.mu_across * sin**2,
    )


def effective_permeability(tensor: Tensor, radius: Array, core_wavenumber: Array) -> Array:
    """The paper's μe = u²μ_φφ − 2uμ_φz + μ_zz, with u = 1/kR, from R in m and k in rad/m."""
    pitch = 1 / (core_wavenumber * radius)
    return np.asarray(tensor.phi_phi * pitch**2 - 2 * pitch * tensor.phi_z + tensor.z_z)


def wire_response(order: int | Array, eddy_ratio: Array, mu: Array) -> Array:
    """β_n, the paper's q_n/p_n."""
    return np.asarray((order * (mu - 1) - eddy_ratio) / (order * (mu + 1) + eddy_ratio))


@once_per_distinct
def _transverse(
    cover: Array, x_squared: Array, mu: Array, *, multipoles: int | None
) -> tuple[Array, Array, Array]:
    (count,) = np.broadcast_shapes(cover.shape, x_squared.shape, mu.shape)
    cover = np.broadcast_to(cover, count)
    # The error falls like exp(−2ξ order), ξ being the wires' bipolar coordinate.
    needed = _REACH / np.maximum(np.arccosh(1 / cover), 1e-9) + 0.5
    groups = np.searchsorted(_GROUP_SIZES, needed)
    dipoles = np.empty((2, count), dtype=complex)
    converged = np.ones(count, dtype=bool)
    for group in np.flatnonzero(np.bincount(groups)):
        rows = np.flatnonzero(groups == group)
        steel = rows_of(x_squared, rows), rows_of(mu, rows)
        touching = group == len(_GROUP_SIZES)
        size = (multipoles + 1) // 2 if multipoles else int(_GROUP_SIZES[group - touching])
        solve = partial(_dipoles, x_squared=steel[0], mu=steel[1], size=size)
        if len(mu) == 1 and not touching:
            dipoles[:, rows] = _tabulated(cover[rows], steel[0], mu, int(group), size)
        else:
            dipoles[:, rows] = solve(cover[rows])
        if touching and not multipoles:
            change = np.abs(solve(cover[rows], size=size * 3 // 4) - dipoles[:, rows])
            converged[rows] = (change <= MULTIPOLE_TOLERANCE * np.abs(dipoles[:, rows])).all(axis=0)
    return 1 + 2 * dipoles[0], 1 - 2 * dipoles[1], converged


def _tabulated(cover: Array, x_squared: Array, mu: Array, group: int, size: int) -> Array:
    """The dipoles for one permeability, from tables wherever enough designs share one.

    The dipoles are smooth in the cover up to where the wires touch, and no group is wide beside
    its distance from there. In ln |x²| they have no pole within π/2 of the real axis. So a short
    Chebyshev series over a group and an octave is exact to rounding.
    """
    strength = np.broadcast_to(np.abs(x_squared), cover.shape)
    octaves = np.floor(np.log2(np.maximum(strength, 1e-300))) if len(x_squared) > 1 else strength
    low, high = _cover_range(group)
    dipoles = np.empty((2, len(cover)), dtype=complex)
    for octave in np.unique(octaves).tolist():
        rows = np.flatnonzero(octaves == octave)
        strengths = (
            (octave,) if len(x_squared) == 1 else tuple(2 ** nodes(octave, octave + 1, _EDDY_NODES))
        )
        if len(rows) < _COVER_NODES * len(strengths):
            dipoles[:, rows] = _dipoles(cover[rows], rows_of(x_squared, rows), mu, size)
            continue
        table = _table(group, size, mu.item(), strengths)
        by_strength = (lagrange_weights(cover[rows], low, high, _COVER_NODES) @ table).view(complex)
        interpolated = by_strength.reshape(len(rows), 2, -1)
        if len(strengths) > 1:
            place = np.log2(np.maximum(strength[rows], 1e-300))
            interpolated = (
                interpolated * lagrange_weights(place, octave, octave + 1, _EDDY_NODES)[:, None]
            )
        dipoles[:, rows] = interpolated.sum(axis=-1).T
    return dipoles


def _cover_range(group: int) -> tuple[float, float]:
    ends = 1 / np.cosh(_REACH / (_GROUP_SIZES[[group - 1, group]] - 0.5))
    return float(ends[0]) if group else 0.0, float(ends[1])


@lru_cache(maxsize=512)
def _table(group: int, size: int, mu: complex, strengths: tuple[float, ...]) -> Array:
    """Tabulate the real and imaginary parts of both dipoles, by the cover's node and by |x²|."""
    cover, strength = np.meshgrid(
        nodes(*_cover_range(group), _COVER_NODES), strengths, indexing="ij"
    )
    x_squared = 1j * mu / abs(mu) * strength.ravel()
    dipoles = _dipoles(cover.ravel(), x_squared, np.full(1, mu), size).reshape(2, *cover.shape)
    return np.ascontiguousarray(dipoles.swapaxes(0, 1)).reshape(_COVER_NODES, -1).view(float)


def _dipoles(cover: Array, x_squared: Array, mu: Array, size: int) -> Array:
    """α_1 of α_m = β_m (δ_m1 ± Σ C_mn α_n), for a field along the row and one through it."""
    orders, coupling = np.arange(1, 2 * size, 2), touching_coupling(size)
    solved = []
    for part in chunks(len(cover), _MATRIX_ENTRIES_AT_ONCE // size**2):
        x_part, mu_part = rows_of(x_squared, part), rows_of(mu, part)
        beta = wire_response(
            orders, eddy_ratios(x_part, int(orders[-1]))[:, orders], mu_part[:, None]
        )
        # With α_m = a_m / cover^m, the cover enters through one factor per row of the matrix.
        factors = beta * cover[part, None] ** (2 * orders)
        feedback = factors[:, :, None] * coupling
        source = np.zeros((1, len(factors), size, 1), dtype=complex)
        source[0, :, 0, 0] = beta[:, 0]
        systems = np.eye(size) + np.stack([-feedback, feedback])
        solved.append(np.linalg.solve(systems, source)[:, :, 0, 0])
    return np.concatenate(solved, axis=1)


@cache
def touching_coupling(size: int, lowest: int = 1) -> Array:
    """C_mn = 2 binom(m+n−1, m) ζ(m+n) (r/d)^(m+n) at d = 2r, for every other m and n."""
    n = lowest + 2.0 * np.arange(size)
    m = n[:, None]
    log_binomial = special.gammaln(m + n) - special.gammaln(m + 1) - special.gammaln(n)
    return np.asarray(2 * special.zeta(m + n) * np.exp(log_binomial - (m + n) * np.log(2)))
