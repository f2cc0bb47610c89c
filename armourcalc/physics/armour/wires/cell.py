"""The 3D eddy-current problem, reduced by screw symmetry to a 2D cell round one wire.

In coordinates (ρ, ϑ = φ − k_a z, z) a harmonic varies as exp(jβz), β = m (k_a − k), and gains the
phase exp(2πjm/N) across the cell. The field is H = T + ∇ψ with T in the wire only, and the weak
form is ∫ (μ H·H′ + J·J′/(jωμ0σ)) ρ dρ dϑ.

The unknown is the field that the wire scatters, with the incident waves entering analytically.
Stainless wires scatter so little that the mesh's error in the incident wave would swamp it.
"""

from typing import Any, NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu
from skfem import Basis, ElementTriN3, ElementTriP3, FacetBasis
from skfem.models.poisson import mass

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import radial_waves
from armourcalc.physics.armour.wires.mesh import Wire, cell_mesh
from armourcalc.physics.armour.wires.shapes import Shapes

_QUADRATURE_ORDER = 7
_CORRECTIONS = 2


class Scattering(NamedTuple):
    """A harmonic's answer to two incident waves: K_n from inside and I_n from outside.

    Both are 1 at the mean radius, and index the axes below in that order.
    """

    reaction: Array  # 2×2: over the Wronskian, the waves that the layer adds
    flux_along: Array  # 2: the wire's mean flux density along itself, over μ0
    eddy: Array  # 2×2 Hermitian form of the layer's loss, over 2πωμ0
    hysteresis: Array
    coefficients: Array  # by degree of freedom and incident wave


class Cell:
    """The finite elements round one wire of one design."""

    def __init__(self, wire: Wire, density: int) -> None:
        self.wire = wire
        self.mesh, in_wire = cell_mesh(wire, density)
        self._steel_elements = np.flatnonzero(in_wire)
        air = self._basis(ElementTriP3(), np.flatnonzero(~in_wire))
        self._interior = np.ones(air.N, dtype=bool)
        self._interior[air.element_dofs] = False
        self._air = Shapes(wire, air, None, self._interior)
        self.steel = self.steel_shapes()

        self._free = np.ones(air.N, dtype=bool)
        if wire.eddy_factor:
            # T lives inside the wire, and is tangentially zero on its outline.
            edge_dofs = Basis(self.mesh, ElementTriN3(), elements=[0]).dofs
            inside = np.ones(edge_dofs.N, dtype=bool)
            inside[edge_dofs.element_dofs[:, ~in_wire]] = False
            self._free = np.concatenate([self._free, inside])
        offset, angle = air.doflocs
        self._low_side, self._high_side = (
            np.flatnonzero(np.abs(angle * wire.per_layer / np.pi - sign) < 1e-9) for sign in (-1, 1)
        )
        for side in (self._low_side, self._high_side):
            side[:] = side[np.argsort(offset[side])]
        self._free[self._high_side] = False
        self._ends = np.array([offset.min(), offset.max()])
        self._end_masses = [self._end_mass(end) for end in self._ends]

    def steel_shapes(self, points: Array | None = None) -> Shapes:
        """The wire's shape functions, at the quadrature points or at given reference points."""
        nodal = self._basis(ElementTriP3(), self._steel_elements, points)
        conducts = self.wire.eddy_factor > 0
        edge = self._basis(ElementTriN3(), self._steel_elements, points) if conducts else None
        return Shapes(self.wire, nodal, edge, self._interior)

    def scatter(self, m: int, core_wavenumber: float) -> Scattering:
        """Solve the module's weak form for harmonic m, with the cores' k in rad/m."""
        wire, steel, mu = self.wire, self.steel, self.wire.permeability
        beta, axial_gauge = self._beta_and_gauge(m, core_wavenumber)
        field, current, in_t = steel.fields(beta, axial_gauge)
        in_air = self._air.fields(beta, axial_gauge)[0]
        resistivity = 1 / wire.eddy_factor if wire.eddy_factor else 0.0
        ends = radial_waves(abs(m), abs(core_wavenumber) * (wire.layer_radius + self._ends))
        magnetic = (
            self._assemble(steel.dofs, mu * steel.products(field, field))
            + self._assemble(self._air.dofs, self._air.products(in_air, in_air))
            + ends.y_i[0] * self._end_masses[0]
            - ends.y_k[1] * self._end_masses[1]
        )
        ohmic = self._assemble(steel.dofs, -1j * resistivity * steel.products(current, current))

        incident = self._incident(steel, m, core_wavenumber)
        overlap, contrast = steel.products(field, incident), mu - 1 + in_t
        load = np.zeros((len(self._free), 2), dtype=complex)
        np.add.at(load, steel.dofs, -contrast * overlap)
        spread = self._periodic(m)
        gather = spread.conj().T
        factors = splu(
            (gather @ (magnetic + ohmic) @ spread).tocsc(),
            permc_spec="MMD_AT_PLUS_A",
            diag_pivot_thresh=0.0,  # the real part is positive definite
            options={"SymmetricMode": True},
        )
        # At low frequency the ohmic matrix is huge, and its rounding acts as a false loss in
        # curl-free fields. Corrections from a residual that goes through J itself remove that.
        coefficients, residual = np.zeros_like(load), load
        for _ in range(1 + _CORRECTIONS):
            coefficients += spread @ factors.solve(gather @ residual)
            in_steel = coefficients[steel.dofs]
            eddies = _weighted(in_steel, current)
            residual = load - magnetic @ coefficients
            np.add.at(residual, steel.dofs, 1j * resistivity * steel.products(current, eddies))

        reaction = (mu - 1) * steel.products(incident, incident).sum(axis=0)
        reaction += np.einsum("efi,efj->ij", contrast * overlap.conj(), in_steel)
        total = incident + _weighted(in_steel, field)
        slope = (wire.wavenumber * steel.rho)[:, None]
        along = (slope * total[:, :, 1] + total[:, :, 2]) / np.sqrt(1 + slope**2)
        # Each point takes the phase that it has in the wire's own cross-section.
        slant = np.sin(wire.lay_angle) * np.cos(wire.lay_angle) * wire.layer_radius
        weight = steel.weight * np.exp(-1j * beta * slant * steel.angle) / steel.weight.sum()
        per_turn = wire.per_layer / (2 * np.pi)
        return Scattering(
            per_turn * reaction,
            mu * np.einsum("ewp,ep->w", along, weight),
            per_turn * resistivity * steel.products(eddies, eddies).sum(axis=0),
            per_turn * -mu.imag * steel.products(total, total).sum(axis=0),
            coefficients,
        )

    def wire_fields(
        self, shapes: Shapes, m: int, core_wavenumber: float, waves: Array
    ) -> tuple[Array, Array]:
        """H and J by element, component and point, for given amplitudes of the incident waves."""
        field, current, _ = shapes.fields(*self._beta_and_gauge(m, core_wavenumber))
        in_elements = (self.scatter(m, core_wavenumber).coefficients @ waves)[shapes.dofs]
        incident = np.einsum("w,ewcp->ecp", waves, self._incident(shapes, m, core_wavenumber))
        scattered, eddies = (
            np.einsum("ef,efcp->ecp", in_elements, part) for part in (field, current)
        )
        return incident + scattered, eddies

    def _beta_and_gauge(self, m: int, core_wavenumber: float) -> tuple[float, bool]:
        beta = m * (self.wire.wavenumber - core_wavenumber)
        return beta, (beta * self.wire.radius) ** 2 < self.wire.x_squared

    def _incident(self, shapes: Shapes, m: int, core_wavenumber: float) -> Array:
        """The gradients of both incident waves, by element, wave, component and point."""
        k, rho = core_wavenumber, shapes.rho
        here = radial_waves(abs(m), abs(k) * rho)
        middle = radial_waves(abs(m), np.array([abs(k) * self.wire.layer_radius]))
        logs = np.stack([here.log_k - middle.log_k, here.log_i - middle.log_i], axis=1)
        psi = np.exp(logs + 1j * m * shapes.angle[:, None])
        radial = np.stack([here.y_k, here.y_i], axis=1) / rho[:, None]
        return np.stack([radial * psi, 1j * m / rho[:, None] * psi, -1j * m * k * psi], axis=2)

    def _basis(self, element: object, elements: Array, points: Array | None = None) -> Basis:
        quadrature = None if points is None else (points, np.ones(points.shape[1]))
        return Basis(
            self.mesh, element, elements=elements, intorder=_QUADRATURE_ORDER, quadrature=quadrature
        )

    def _end_mass(self, offset: float) -> Any:
        facets = self.mesh.facets_satisfying(lambda x: np.isclose(x[0], offset, rtol=1e-9, atol=0))
        matrix = mass.assemble(FacetBasis(self.mesh, ElementTriP3(), facets=facets))
        matrix.resize((len(self._free), len(self._free)))
        return matrix

    def _assemble(self, dofs: Array, local: Array) -> "sparse.csr_matrix[np.complex128]":
        rows, columns = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
        size = len(self._free)
        return sparse.csr_matrix((local.ravel(), (rows.ravel(), columns.ravel())), (size, size))

    def _periodic(self, m: int) -> "sparse.csr_matrix[np.complex128]":
        """The matrix from the free unknowns to all of them, with the phase across the cell."""
        free, column = np.flatnonzero(self._free), np.cumsum(self._free) - 1
        phase = np.full(len(self._high_side), np.exp(2j * np.pi * m / self.wire.per_layer))
        rows = np.concatenate([free, self._high_side])
        columns = column[np.concatenate([free, self._low_side])]
        values = np.concatenate([np.ones(len(free)), phase])
        return sparse.csr_matrix((values, (rows, columns)), (len(self._free), len(free)))


def _weighted(coefficients: Array, functions: Array) -> Array:
    """Σ coefficient · function in each element, for each incident wave."""
    flat = coefficients.swapaxes(1, 2) @ functions.reshape(*functions.shape[:2], -1)
    return np.reshape(flat, (*flat.shape[:2], *functions.shape[2:]))
