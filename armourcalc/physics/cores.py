"""Conductors and sheaths, solved together with whatever the armour reflects.

The unknowns are the conductor's modes and, with a sheath, the sheath's modes and its cross current.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.physics.bessel import RadialWaves, eddy_ratios
from armourcalc.physics.core_rings import HIGHEST_MODE, MODES, MODES_PER_RING, Rings, rings
from armourcalc.physics.design import MU0, Array, Conductor, Cores, Sheath
from armourcalc.physics.helical_field import waves_at

_CONDUCTOR = slice(MODES_PER_RING)
_SHEATH = slice(MODES_PER_RING, None)
_CONDUCTOR_NET = HIGHEST_MODE
_SHEATH_NET = MODES_PER_RING + HIGHEST_MODE


class CoreSolution(NamedTuple):
    """For one ampere in each conductor."""

    conductor_loss: Array
    sheath_loss: Array
    sheath_current: Array
    impedance: Array  # positive sequence


class _Circuit(NamedTuple):
    """The cores without armour."""

    impedance: Array
    emission: Array
    imposed: Array  # the unknowns whose current is given, and not their voltage
    conductor_resistance: Array
    sheath_resistance: Array | None


def solve_cores(
    cores: Cores,
    conductor: Conductor,
    omega: Array,
    armour: Sequence[tuple[RadialWaves, Array]],
    highest: int,
) -> tuple[CoreSolution, Array]:
    """The cores' losses, and along a last axis the amplitude of each harmonic at the armour.

    `armour` has each harmonic's waves and reflection at the innermost layer. The cores alone are
    factorised first, so that each armour design costs one solve the size of that list.
    """
    factor = 1j * omega * MU0 / (2 * np.pi)
    circuit = _circuit(cores, conductor, factor, highest)
    imposed = circuit.imposed[..., None]
    inverse = np.linalg.inv(np.where(imposed, np.eye(imposed.shape[-2]), circuit.impedance))
    pickup = 3 * factor[..., None, None] * np.swapaxes(circuit.emission, -1, -2).conj()
    bare_currents = inverse[..., _CONDUCTOR_NET, None]
    currents_per_echo = inverse @ np.where(imposed, 0, pickup)

    at_helix = waves_at(cores.wavenumber, cores.helix_radius, highest)
    reach = _stack([np.exp(a.log_i - r.log_i) for a, (r, _) in zip(at_helix, armour, strict=True)])
    wronskian = _stack([waves.wronskian for waves, _ in armour])
    echo_gain = _stack([reflection for _, reflection in armour]) * (reach / wronskian)
    # Scaled to the armour's radius, where all harmonics are of like size.
    to_armour = reach[..., None] * circuit.emission
    system = (-to_armour @ currents_per_echo) * echo_gain[..., None, :]
    np.einsum("...ii->...i", system)[...] += 1
    bare = np.broadcast_to(to_armour @ bare_currents, (*system.shape[:-1], 1))
    emitted = np.linalg.solve(system, bare)
    echo = echo_gain[..., None] * emitted
    currents = bare_currents + currents_per_echo @ echo

    net = [_CONDUCTOR_NET]
    voltage = circuit.impedance[..., net, :] @ currents - pickup[..., net, :] @ echo
    in_conductor = circuit.conductor_resistance * np.abs(currents[..., _CONDUCTOR, 0]) ** 2
    sheath_loss = sheath_current = np.zeros(1)
    if circuit.sheath_resistance is not None:
        on_sheath = currents[..., _SHEATH, :]
        in_sheath = (on_sheath.conj() * (circuit.sheath_resistance @ on_sheath)).real
        sheath_loss = 3 * in_sheath.sum(axis=(-1, -2))
        sheath_current = np.abs(currents[..., _SHEATH_NET, 0]) * ~circuit.imposed[..., _SHEATH_NET]
    solution = CoreSolution(
        3 * in_conductor.sum(axis=-1), sheath_loss, sheath_current, voltage[..., 0, 0]
    )
    return solution, 3 / (2 * np.pi) * emitted[..., 0] / wronskian


def _stack(per_harmonic: list[Array]) -> Array:
    return np.stack(np.broadcast_arrays(*per_harmonic), axis=-1)


def _circuit(cores: Cores, conductor: Conductor, factor: Array, highest: int) -> _Circuit:
    if cores.screen:
        raise NotImplementedError("only --model iec solves wire screens")
    sheath = cores.sheath
    radii = [conductor.radius, sheath.mean_radius] if sheath else [conductor.radius]
    coupling = rings(cores.helix_radius, cores.wavenumber, radii, highest)
    inductance, emission = coupling.inductance, coupling.emission
    unknown = np.arange(inductance.shape[-1] + bool(sheath))
    imposed, resistance = unknown == _CONDUCTOR_NET, None
    if sheath:
        inductance, resistance = _with_cross_current(cores, sheath, coupling)
        emission = np.concatenate([emission, np.zeros_like(emission[..., :1])], axis=-1)
        imposed = imposed | (~cores.bonded_both_ends[..., None] & (unknown == _SHEATH_NET))

    surface = _surface_impedance(conductor, factor) * cores.length_factor[..., None]
    parts = [factor[..., None, None], inductance, surface[..., None], resistance]
    shape = np.broadcast_shapes(*(part.shape[:-2] for part in parts if part is not None))
    impedance = np.zeros((*shape, len(unknown), len(unknown)), dtype=complex)
    impedance += factor[..., None, None] * inductance
    impedance[..., unknown[_CONDUCTOR], unknown[_CONDUCTOR]] += surface
    if resistance is not None:
        impedance[..., _SHEATH, _SHEATH] += resistance
    return _Circuit(impedance, emission, imposed, surface.real, resistance)


def _with_cross_current(cores: Cores, sheath: Sheath, coupling: Rings) -> tuple[Array, Array]:
    """The inductance and the sheath's resistance, with one more unknown: current across helices.

    The helices wind round a core at the slant τr, τ being its torsion, and the sheath's current
    need not follow them. A sheet of current across them that carries τr·u along the cable takes
    that much from the ring's mode 0. It has the resistance of the whole sheath to u, the
    inductance of a solenoid, and links the conductor like a current spread over the sheath's
    inside. Leaving it out makes the sheath's loss low by about (τr)², 0.5 to 2.5 %.
    """
    length = np.broadcast_to(cores.length_factor, coupling.inductance.shape[:-2])
    slant = np.abs(cores.wavenumber) * sheath.mean_radius / length**2
    margin = [(0, 0)] * length.ndim + [(0, 1), (0, 1)]
    inductance = np.pad(coupling.inductance, margin)
    inductance[..., -1, -1] = length * (1 / 2 + slant**2 / 4)
    inductance[..., -1, _CONDUCTOR_NET] = inductance[..., _CONDUCTOR_NET, -1] = length * slant / 2

    along_helices = np.eye(MODES_PER_RING, MODES_PER_RING + 1) + np.zeros((*length.shape, 1, 1))
    along_helices[..., HIGHEST_MODE, -1] = -slant
    path = np.swapaxes(along_helices, -1, -2) @ coupling.outer_path @ along_helices
    path[..., -1, -1] += length
    conductance = sheath.metal.conductivity * 2 * np.pi * sheath.mean_radius * sheath.thickness
    return inductance, path / conductance[..., None, None]


def _surface_impedance(conductor: Conductor, factor: Array) -> Array:
    """Per metre of core, for each mode along a last axis. `factor` is jωμ0/2π.

    ks and kp scale x². A conductor of that lower conductivity has a resistance 1/k too high, so
    its loss is scaled back by k, which is what IEC's R′(1 + ys + yp) amounts to.
    """
    x_squared = 2 * np.pi * factor * conductor.metal.conductivity * conductor.radius**2
    net = factor / eddy_ratios(conductor.skin_factor * x_squared, 1)[..., 0]
    net = conductor.skin_factor * net.real + 1j * net.imag

    n = np.maximum(np.abs(MODES), 1)
    ratio = eddy_ratios(conductor.proximity_factor * x_squared, HIGHEST_MODE)[..., n]
    reflection = conductor.proximity_factor[..., None] * ratio / (2 * n + ratio)
    eddy = factor[..., None] / (2 * n) * (1 / reflection - 1)
    return np.where(MODES == 0, net[..., None], eddy)
