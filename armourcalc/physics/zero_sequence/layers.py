"""Layers of armour that carry a net current (docs/reference/losses.md, "The zero sequence")."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.bessel import eddy_ratios
from armourcalc.physics.armour.wire_row import (
    touching_coupling,
    wire_response,
    wire_row,
    wire_x_squared,
)
from armourcalc.physics.design import Layer

_EVEN_ORDERS = np.array([2, 4])
_LEAST_X_SQUARED = 1e-14  # so that wires which do not conduct take no current


class Winding(NamedTuple):
    """What one layer is to a current that is the same all round, in SI units."""

    radius: Array
    wavenumber: Array  # 2π over its signed lay length
    wire_count: Array
    along: Array  # t (μ_along − 1)
    across: Array  # t (μ_across − 1)
    of_wire: Array  # W


def winding_of(layer: Layer, omega: Array) -> Winding:
    """A layer's winding, in arrays that still broadcast."""
    row, thickness = wire_row(layer, omega, None), layer.tube_thickness
    along, across = (thickness * (mu - 1) for mu in (row.mu_along, row.mu_across))
    of_wire = own_impedance(layer, omega)
    return Winding(
        layer.radius, 2 * np.pi / layer.lay_length, layer.wire_count, along, across, of_wire
    )


def own_impedance(layer: Layer, omega: Array) -> Array:
    """W = μ I_0(x)/(x I_1(x)) + ln(d/2πr) + Σ s_n γ_n: one wire's impedance in its row, over F."""
    mu, x_squared = required(layer.permeability), wire_x_squared(layer, omega)
    x_squared = np.where(x_squared == 0, 1j * _LEAST_X_SQUARED, x_squared)
    ratios, n = eddy_ratios(x_squared, int(_EVEN_ORDERS[-1])), _EVEN_ORDERS
    packing = layer.cover[..., None] ** n
    neighbours = 2 * special.zeta(n) * packing / 2**n
    beta = wire_response(n, ratios[..., n], mu[..., None])
    coupling = packing[..., None] * touching_coupling(len(n), lowest=2) * packing[..., None, :]
    system = np.eye(len(n)) - beta[..., None] * coupling
    multipoles = np.linalg.solve(system, (beta * neighbours / n)[..., None])[..., 0]
    in_the_row = np.log(1 / (np.pi * layer.cover)) + (neighbours * multipoles).sum(axis=-1)
    return np.asarray(mu / ratios[..., 0] + in_the_row)


def layers_inductance(
    windings: Sequence[Winding], currents: Array, net: Array, flux: Array, helix_radius: Array
) -> Array:
    """Σ (A_l + B_l), as a symmetric matrix on the unknowns, for designs along the first axis.

    Each row of `currents` picks one layer's net current. `net` and `flux` give the cores' J and Ψ.
    Every other array has the shape (designs, 1, 1).
    """
    total = np.zeros(1, dtype=complex)
    for index, (radius, k, count, along, across, of_wire) in enumerate(windings):
        current, inside = currents[None, None, index], net + currents[:index].sum(axis=0)
        outside = zip(windings[index + 1 :], currents[index + 1 :], strict=True)
        axial = sum((other.wavenumber * pick for other, pick in outside), 0 * net)
        cos = 1 / np.hypot(1, k * radius)
        sin, log = k * radius * cos, np.log(radius / helix_radius)

        h_phi, h_z = (inside + current / 2) / radius, axial + k * current / 2
        h_along = h_phi * sin + h_z * cos
        h_across = h_phi * cos - h_z * sin - current / (2 * count * radius)
        linked = current.mT * (k * flux - inside * log + k * radius**2 * axial / 2)
        itself = (k * radius) ** 2 / 2 - log + of_wire / (count * cos)
        wires = radius * (along * h_along.mT * h_along + across * h_across.mT * h_across)
        total = total + linked + linked.mT + itself * current.mT * current + wires
    return total
