"""A mapped mesh of the cell round one wire, in the coordinates (ρ − R, ϑ).

Rings of elements fill the wire, graded to the skin depth, and carry on through the air to a box
that spans the cell. They are graded into the gaps. Two blocks extend the box inwards and outwards.
"""

from math import asinh, ceil, log
from typing import NamedTuple

import numpy as np
from skfem import MeshTri2

from armourcalc.numerics.arrays import Array

_CLEARANCE = 1.6  # spacings of air on each side, over which the wires' own field dies away


class Wire(NamedTuple):
    """One design's layer, as plain numbers."""

    layer_radius: float
    radius: float
    per_layer: float
    lay_angle: float
    permeability: complex
    eddy_factor: float  # ωμ0σ

    @property
    def wavenumber(self) -> float:
        """k_a = tan θ/R, in rad/m."""
        return float(np.tan(self.lay_angle) / self.layer_radius)

    @property
    def x_squared(self) -> float:
        """|x²|, twice the square of the radius in skin depths."""
        return abs(self.permeability) * self.eddy_factor * self.radius**2


class CellMesh(NamedTuple):
    """Curved triangles over the wire and the air round it."""

    mesh: MeshTri2
    in_wire: Array  # by element


def screwed_to_plane(
    layer_radius: float | Array, lay_angle: float | Array, outward: Array, sideways: Array
) -> Array:
    """ln(ρ/R) + jϑ of a point of the wire's own cross-section."""
    point = 1 + (outward + 1j * sideways * np.cos(lay_angle)) / layer_radius
    turn = sideways * np.sin(lay_angle) * np.tan(lay_angle) / layer_radius
    return np.asarray(np.log(point) + 1j * turn)


def cell_mesh(wire: Wire, density: int) -> CellMesh:
    """Every element size is inversely proportional to `density`."""
    half_angle, size = np.pi / wire.per_layer, wire.radius / wire.layer_radius
    spacing = half_angle * np.cos(wire.lay_angle) / size  # d/2r
    angle, side_start, side_end = _angles(spacing - 1, density)

    def section(fraction: Array) -> Array:
        point = wire.radius * np.multiply.outer(fraction, np.exp(1j * angle))
        return screwed_to_plane(wire.layer_radius, wire.lay_angle, point.real, point.imag)

    skin = 1.2 / max(np.sqrt(wire.x_squared), 0.5)
    steel = section(1 - _graded(skin, ceil(asinh(1 / skin) / 2) * density)[::-1])
    outline = steel[-1]

    square = np.exp(1j * angle) / np.maximum(np.abs(np.cos(angle)), np.abs(np.sin(angle)))
    depth = max(spacing, 1.6)
    radial = size * (spacing * square.real + (depth - spacing) * square.real**3)
    box = outline[outline.imag.argmax()].real + radial + 1j * half_angle * square.imag
    layers = ceil(log(1.5 * depth) / 1.2) * density
    growth = np.geomspace(1, depth, layers + 1)
    air = outline + np.multiply.outer(
        _with_midpoints((growth - 1) / (depth - 1))[1:], box - outline
    )

    points = np.concatenate([steel, air])
    ring = np.arange(points.size).reshape(points.shape)
    ring[0] = 0
    ring = np.concatenate([ring, ring[:, :1]], axis=1)
    triangles = [_triangles(ring[: len(steel)]), _triangles(ring[len(steel) - 1 :])]
    nodes = [points.ravel()]
    extent = size * (1 + 2 * _CLEARANCE * spacing - depth) * _graded(0.4, density)[1:, None]
    for sign, side in ((1, np.arange(-side_start, side_start + 1)), (-1, side_end)):
        added = box[side] + sign * extent
        numbers = sum(map(len, nodes)) + np.arange(added.size).reshape(added.shape)
        triangles.append(_triangles(np.concatenate([ring[-1:, side % len(angle)], numbers])))
        nodes.append(added.ravel())

    place = np.concatenate(nodes)
    elements = np.concatenate(triangles, axis=1)
    used, renumbered = np.unique(elements, return_inverse=True)
    coordinates = np.stack([wire.layer_radius * np.expm1(place.real[used]), place.imag[used]])
    mesh = MeshTri2(coordinates, renumbered.reshape(elements.shape))
    return CellMesh(mesh, np.arange(elements.shape[1]) < triangles[0].shape[1])


def _angles(gap: float, density: int) -> tuple[Array, int, Array]:
    """Node angles round the wire, from the outward direction; and where the box's sides lie."""
    neck = np.sqrt(2 * gap) / (np.pi / 4)
    side = np.linspace(0, 1, 2 * density + 1)
    towards_gap = 2 - _graded(neck, ceil(asinh(1 / neck) / 1.3) * density)[-2::-1]
    quarter = np.pi / 4 * np.concatenate([side, towards_gap])
    half = np.concatenate([quarter[:-1], np.pi - quarter[:0:-1]])
    corner = 2 * density
    return np.concatenate([half, np.pi + half]), corner, len(half) + np.arange(-corner, corner + 1)


def _graded(scale: float, count: int) -> Array:
    """Nodes from 0 to 1, evenly spaced below `scale` and geometrically above it."""
    return _with_midpoints(scale * np.sinh(np.linspace(0, asinh(1 / scale), count + 1)))


def _with_midpoints(vertices: Array) -> Array:
    return np.asarray(
        np.interp(np.arange(2 * len(vertices) - 1) / 2, range(len(vertices)), vertices)
    )


def _triangles(grid: Array) -> Array:
    """Six-node triangles on a grid of node numbers, whose odd rows and columns are midpoints.

    scikit-fem's cubic elements need each triangle's vertices in rising order.
    """
    triangles = []
    for i in range(0, grid.shape[0] - 1, 2):
        for j in range(0, grid.shape[1] - 1, 2):
            for middle in ((i + 2, j), (i, j + 2)):
                a, b, c = sorted([(i, j), middle, (i + 2, j + 2)], key=lambda node: int(grid[node]))
                if grid[a] != grid[b]:  # the innermost ring's cells are triangles already
                    mids = [
                        ((p[0] + q[0]) // 2, (p[1] + q[1]) // 2)
                        for p, q in ((a, b), (b, c), (a, c))
                    ]
                    triangles.append([grid[node] for node in (a, b, c, *mids)])
    return np.array(triangles).T
