"""The cell's shape functions as physical fields.

A covariant field (H_ρ, H_ϑ, H_z) is (H_ρ, H_ϑ/ρ, H_z − k_a H_ϑ) physically. With c its covariant
curl over ρ, the current density is (c_1, ρ (c_2 + k_a c_3), c_3).
"""

from typing import NamedTuple

import numpy as np
from skfem import Basis

from armourcalc.numerics.arrays import Array
from armourcalc.physics.armour.wires.mesh import Wire


class _Parts(NamedTuple):
    """H and J are each a real part, plus jβ times another."""

    field: tuple[Array, Array]
    current: tuple[Array, Array]
    in_t: Array


class Shapes:
    """The shape functions of some elements. Axes: element, function, (component,) point."""

    def __init__(self, wire: Wire, nodal: Basis, edge: Basis | None, interior: Array) -> None:
        self._wavenumber, self._nodal, self._edge = wire.wavenumber, nodal, edge
        offset, self.angle = np.asarray(nodal.global_coordinates())
        self.rho = wire.layer_radius + offset
        self.weight = nodal.dx * self.rho
        self.dofs = nodal.element_dofs.T
        self._interior = interior[self.dofs][:, :, None]
        if edge is not None:
            self.dofs = np.concatenate([self.dofs, nodal.N + edge.element_dofs.T], axis=1)
        self._parts: dict[bool, _Parts] = {}

    def fields(self, beta: float, axial_gauge: bool) -> tuple[Array, Array, Array]:
        """H and J of each function, and whether it is a part of T.

        With `axial_gauge`, the nodal functions inside the wire stand for T_z instead of ψ. That
        spans the same fields, but stays well conditioned as the two lay lengths draw together.
        """
        if axial_gauge not in self._parts:
            self._parts[axial_gauge] = self._in_gauge(axial_gauge)
        field, current, in_t = self._parts[axial_gauge]
        return _combined(*field, beta), _combined(*current, beta), in_t

    def products(self, test: Array, trial: Array) -> Array:
        """∫ conj(test)·trial ρ dρ dϑ in each element, for every pair of functions."""
        if test.shape[1] > trial.shape[1]:
            return self.products(trial, test).conj().swapaxes(1, 2)
        weighted = (test.conj() * self.weight[:, None, None]).reshape(*test.shape[:2], -1)
        return np.asarray(weighted @ trial.reshape(*trial.shape[:2], -1).swapaxes(1, 2))

    def _in_gauge(self, axial_gauge: bool) -> _Parts:
        value = np.stack([np.asarray(shape) for (shape,) in self._nodal.basis], axis=1)
        d_rho, d_angle = np.stack([shape.grad for (shape,) in self._nodal.basis], axis=2)
        axial = self._interior & axial_gauge
        potential, count = ~axial, value.shape[1]
        # Covariant H and its curl: by real or jβ part, and by component.
        field, curl = np.zeros((2, 2, 3, *self.dofs.shape, value.shape[2]))
        field[0, :, :, :count] = potential * d_rho, potential * d_angle, axial * value
        field[1, 2, :, :count] = potential * value
        curl[0, :2, :, :count] = axial * d_angle, axial * -d_rho
        in_t = np.ones((*self.dofs.shape, 1), dtype=bool)
        in_t[:, :count] = axial
        if self._edge is not None:
            t_rho, t_angle = np.stack([np.asarray(shape) for (shape,) in self._edge.basis], axis=2)
            field[0, :2, :, count:] = t_rho, t_angle
            curl[0, 2, :, count:] = np.stack([shape.curl for (shape,) in self._edge.basis], axis=1)
            curl[1, :2, :, count:] = -t_angle, t_rho
        rho, k = self.rho[:, None], self._wavenumber
        h = [np.stack([a, b / rho, c - k * b], axis=2) for a, b, c in field]
        j = [np.stack([a / rho, b + k * c, c / rho], axis=2) for a, b, c in curl]
        return _Parts((h[0], h[1]), (j[0], j[1]), in_t)


def _combined(real: Array, imaginary: Array, beta: float) -> Array:
    combined = real.astype(complex)
    combined.imag = beta * imaginary
    return combined
