"""The fields over a wire's own cross-section, averaged along the wire, for one design."""

from typing import NamedTuple

import numpy as np
from skfem import MeshTri

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.armour import wires
from armourcalc.physics.armour.stack import amplitudes
from armourcalc.physics.armour.wires.cell import Cell
from armourcalc.physics.armour.wires.mesh import Wire
from armourcalc.physics.design import MU0, Design
from armourcalc.physics.field import harmonics
from armourcalc.physics.losses import excitation_of, solve_field


class WireSection(NamedTuple):
    """Values at the corners of triangles: places in m, flux density in T and loss in W/m³."""

    outward: Array
    sideways: Array
    triangles: Array
    flux_density: Array  # √2 times the rms of |B|
    loss_density: Array


def wire_sections(design: Design) -> list[WireSection]:
    """The maps of each layer's wire. Harmonics differ in β, so along a wire their squares add."""
    excitation = excitation_of(design)
    k = float(excitation.wavenumber[0])
    field = [list(amplitudes(*harmonic)) for harmonic in solve_field(design, wires.MODEL).harmonics]
    lattice = MeshTri.init_refdom().refined(2)
    sections = []
    for index, layer in enumerate(design.layers):
        wire = Wire(*(value.item() for value in wires.wire_inputs(layer, excitation)))
        cell = Cell(wire, wires.DENSITY)
        shapes = cell.steel_shapes(lattice.p)
        h_squared = j_squared = np.zeros(shapes.rho.shape)
        resolved = harmonics(int(wires.highest_resolved(layer, excitation)[0]))
        for m, through_layers in zip(resolved, field, strict=False):
            passage, arriving = through_layers[index]
            waves, outside = passage.waves, passage.outside
            returning = (outside.w - waves.y_k * outside.psi) / waves.wronskian / passage.arriving
            incident = required(design.current) * arriving * np.append(1, returning)
            h, j = cell.wire_fields(shapes, m, k, incident)
            h_squared = h_squared + (np.abs(h) ** 2).sum(axis=1)
            j_squared = j_squared + (np.abs(j) ** 2).sum(axis=1)

        eddy = j_squared / wire.eddy_factor if wire.eddy_factor else 0
        loss = design.omega[0] * MU0 * (eddy - wire.permeability.imag * h_squared)
        flux = MU0 * abs(wire.permeability) * np.sqrt(2 * h_squared)
        starts = lattice.p.shape[1] * np.arange(len(shapes.rho))
        triangles = (starts[:, None, None] + lattice.t.T).reshape(-1, 3)
        outward, sideways = _unscrewed(wire, shapes.rho.ravel(), shapes.angle.ravel())
        sections.append(WireSection(outward, sideways, triangles, flux.ravel(), loss.ravel()))
    return sections


def _unscrewed(wire: Wire, rho: Array, angle: Array) -> tuple[Array, Array]:
    """The inverse of `screwed_to_plane`, by Newton's method on the sideways distance."""
    cos, turn = np.cos(wire.lay_angle), wire.wavenumber * np.sin(wire.lay_angle)
    sideways = np.zeros_like(rho)
    for _ in range(5):
        phi = angle - turn * sideways
        sideways += (rho * np.sin(phi) - cos * sideways) / (cos + turn * rho * np.cos(phi))
    return rho * np.cos(angle - turn * sideways) - wire.layer_radius, sideways
