"""Every wire resolved by finite elements, behind the same interface as the tube models."""

from functools import partial

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.numerics.cache import once_per_distinct
from armourcalc.physics.armour import refined
from armourcalc.physics.armour.interface import ArmourModel, Crossing, Excitation, Harmonic, State
from armourcalc.physics.armour.wires.cell import Cell
from armourcalc.physics.armour.wires.mesh import Wire
from armourcalc.physics.design import MU0, Layer
from armourcalc.physics.field import harmonics, orders_needed

DENSITY = 3
_COARSER_DENSITY = 2
_UNRESOLVED_SHARE = 2e-4  # of the loss, at most, is left to the refined model
_RESOLVABLE = harmonics(17)


def wire_inputs(layer: Layer, excitation: Excitation) -> tuple[Array, ...]:
    """The fields of `Wire`, as arrays."""
    eddy_factor = excitation.omega * MU0 * layer.metal.conductivity
    geometry = (layer.radius, layer.wire_radius, layer.wire_count, layer.lay_angle)
    return (*geometry, required(layer.permeability), eddy_factor)


def highest_resolved(layer: Layer, excitation: Excitation) -> Array:
    """Past N/2 a harmonic's alias decays too slowly for the cell's boundary conditions."""
    limit = np.minimum(layer.wire_count // 2, abs(_RESOLVABLE[-1]))
    return np.asarray(np.minimum(orders_needed(excitation.decay, _UNRESOLVED_SHARE), limit))


def incident_waves(reaction: Array, waves: RadialWaves, outside: State) -> tuple[Array, Array]:
    """The waves that fall on a layer from inside and from outside, given its outer state."""
    leaving = (waves.y_i * outside.psi - outside.w) / waves.wronskian
    returning = (outside.w - waves.y_k * outside.psi) / waves.wronskian
    added = reaction / waves.wronskian[..., None, None]
    return (leaving + added[..., 1, 1] * returning) / (1 - added[..., 1, 0]), returning


class ResolvedWires:
    """A layer whose strong harmonics are solved in a cell round one wire."""

    def __init__(self, layer: Layer, excitation: Excitation, density: int) -> None:
        self._weak_harmonics = refined.Slab(layer, excitation)
        self.converged = np.ones(1, dtype=bool)  # the error estimate speaks for this model
        self.shape = None
        self._highest = highest_resolved(layer, excitation)
        self._solved = _solve(
            excitation.wavenumber, self._highest, *wire_inputs(layer, excitation), density=density
        )

    def cross(self, m: Harmonic, waves: RadialWaves, outside: State) -> Crossing:
        """T from the cell's reaction to the incident waves, or `refined`'s for a weak harmonic."""
        weak = self._weak_harmonics.cross(m, waves, outside)
        resolved = abs(m) <= self._highest
        if not resolved.any():
            return weak
        reaction, flux, eddy, hysteresis = (
            part[..., _RESOLVABLE.index(int(m)), :, :] for part in self._solved
        )
        arriving, returning = incident_waves(reaction, waves, outside)
        added = reaction[..., 0, 0] * arriving + reaction[..., 0, 1] * returning
        reflected = returning - added / waves.wronskian
        inside = State(
            np.where(resolved, arriving + reflected, weak.inside.psi),
            np.where(resolved, waves.y_k * arriving + waves.y_i * reflected, weak.inside.w),
        )
        incident = np.stack(np.broadcast_arrays(arriving, returning), axis=-1)
        eddy, hysteresis = (
            np.einsum("...i,...ij,...j->...", incident.conj(), form, incident).real
            for form in (eddy, hysteresis)
        )
        along = (flux[..., 0, :] * incident).sum(axis=-1)
        return Crossing(
            inside, lambda: np.where(resolved, along, weak.flux_along()), (eddy, hysteresis)
        )


@once_per_distinct
def _solve(wavenumber: Array, highest: Array, *inputs: Array, density: int) -> tuple[Array, ...]:
    """The first four fields of `Scattering`, by design and harmonic; zero where unresolved."""
    columns = np.broadcast_arrays(wavenumber, highest, *inputs)
    solved = np.zeros((4, len(columns[0]), len(_RESOLVABLE), 2, 2), dtype=complex)
    for design, (k, top, *wire) in enumerate(zip(*(c.tolist() for c in columns), strict=True)):
        cell = Cell(Wire(*wire), density)
        for index, m in enumerate(harmonics(int(top))):
            for part, value in zip(solved, cell.scatter(m, k)[:4], strict=True):
                part[design, index] = value
    return tuple(solved)


def model_at(density: int, coarser: ArmourModel | None = None) -> ArmourModel:
    """The model on a mesh whose elements are inversely proportional to `density` in size."""
    respond = partial(ResolvedWires, density=density)
    return ArmourModel(respond, approximation=refined.MODEL, coarser=coarser)


MODEL = model_at(DENSITY, coarser=model_at(_COARSER_DENSITY))
