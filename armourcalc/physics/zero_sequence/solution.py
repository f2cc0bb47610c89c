"""The zero-sequence impedance, and where the current returns.

The unknowns x are one core's currents and each layer's net current. Z x = Cᵀλ with C x = (1, 0, 0),
where C picks the net currents of the conductor, of its shields, and of the whole cable. The last
two are held at zero only for single-point bonding, and without a sea.
"""

from math import prod
from typing import NamedTuple

import numpy as np
from scipy import special

from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.physics.armour.interface import ArmourModel
from armourcalc.physics.armour.stack import passages
from armourcalc.physics.cores.currents import CoreData, core_data
from armourcalc.physics.design import MU0, Design
from armourcalc.physics.field import waves_at
from armourcalc.physics.losses import excitation_of
from armourcalc.physics.zero_sequence.cores import (
    REFLECTED,
    Coupling,
    in_phase_coupling,
    in_phase_metals,
)
from armourcalc.physics.zero_sequence.layers import Winding, layers_inductance, winding_of

_DESIGNS_AT_ONCE = 64


class ZeroSequence(NamedTuple):
    """The zero sequence for one ampere in each conductor. Impedances are in Ω/m, per core."""

    impedance: Array
    # Complex, and together 1.
    sheath_share: Array
    armour_share: Array
    sea_share: Array
    # The losses, which together are R0.
    conductor_resistance: Array
    sheath_resistance: Array
    armour_resistance: Array
    sea_resistance: Array


class _Outside(NamedTuple):
    """What lies beyond the cores, but for the windings."""

    hand: Array  # of the cores' lay
    has_sea: Array
    sea: Array  # Z_sea over F


def zero_sequence(design: Design, armour: ArmourModel) -> ZeroSequence:
    """Solve the zero sequence at the design's permeabilities and temperatures (losses.md).

    Results have the broadcast shape of the design's arrays.
    """
    windings = [winding_of(layer, design.omega) for layer in design.layers]
    records = [core_data(design.cores, design.omega), _outside(design), _gains(design, armour)]
    records += windings
    shape = np.broadcast_shapes(*(array.shape for record in records for array in record))
    flat = [[np.broadcast_to(array, shape).ravel() for array in record] for record in records]
    zero_sequences = []
    for rows in chunks(prod(shape), _DESIGNS_AT_ONCE):
        cores, *others = ([array[rows] for array in record] for record in flat)
        outside, gains, *layers = ([array[:, None, None] for array in record] for record in others)
        each = [Winding(*layer) for layer in layers]
        zero_sequences.append(_solve(CoreData(*cores), _Outside(*outside), gains, each))
    return ZeroSequence(
        *(np.concatenate(part).reshape(shape) for part in zip(*zero_sequences, strict=True))
    )


def _outside(design: Design) -> _Outside:
    last, conductivity = design.layers[-1], required(design.sea_conductivity)
    radius, has_sea = last.radius + last.wire_radius, conductivity > 0
    x = radius * np.sqrt(1j * design.omega * MU0 * np.where(has_sea, conductivity, 1))
    sea = np.log(radius / design.cores.helix_radius) + special.kve(0, x) / (x * special.kve(1, x))
    return _Outside(np.sign(design.cores.lay_length), has_sea, has_sea * sea)


def _gains(design: Design, armour: ArmourModel) -> tuple[Array, ...]:
    """b_m I_n², with I_n at the helix, for each row of the cores' emission."""
    cores, excitation = design.cores, excitation_of(design)
    responses = [armour.respond(layer, excitation) for layer in design.layers]
    through_layers = passages(design.layers, responses, excitation, REFLECTED)
    at_helix = waves_at(cores.wavenumber, cores.helix_radius, REFLECTED)
    gains: list[Array] = []
    for (first, *_), waves in zip(through_layers, at_helix, strict=True):
        there_and_back = np.exp(2 * (waves.log_i - first.waves.log_i)) / first.waves.wronskian
        gains += [first.reflection * there_and_back] * 2
    return tuple(gains)


def _solve(
    data: CoreData, outside: _Outside, gains: list[Array], windings: list[Winding]
) -> ZeroSequence:
    def widened(array: Array, rows: int = 0) -> Array:
        return np.pad(array, ((0, 0), (0, rows), (0, len(windings))))

    coupling = Coupling(*in_phase_coupling(*data.geometry))
    emission, nets, flux = (widened(form) for form in coupling[1:])
    factor, helix_radius = data.factor[:, None, None], data.helix_radius[:, None, None]
    of_cores, in_conductor = in_phase_metals(data)
    metals, in_cores = 3 * widened(of_cores, len(windings)), of_cores.shape[1]
    in_layers = np.eye(metals.shape[1])[in_cores:]
    net = 3 * nets.sum(axis=1, keepdims=True)
    whole = net + in_layers.sum(axis=0)

    flux = outside.hand * helix_radius * flux
    reflected = -9 * emission.mT @ (np.concatenate(gains, axis=1) * emission)
    armour = factor * (reflected + layers_inductance(windings, in_layers, net, flux, helix_radius))
    sea = factor * outside.sea * whole.mT * whole
    air = 3 * factor * widened(coupling.inductance, len(windings))

    shields_are_open = (data.both_ends == 0) & nets[:, 1].any(axis=1)
    held = np.stack([np.ones(len(net), bool), shields_are_open, ~outside.has_sea.ravel()], axis=1)
    x, voltage = _constrained(air + metals + armour + sea, np.concatenate([nets, whole], 1), held)

    def loss(impedance: Array, part: slice = slice(None)) -> Array:
        power = x[:, part].conj().mT @ impedance.real[:, part, part] @ x[:, part]
        return np.asarray(power.real.ravel() / 3)

    return ZeroSequence(
        impedance=voltage / 3,
        sheath_share=-(nets[:, 1:] @ x).ravel() * ~held[:, 1],
        armour_share=-x[:, in_cores:].sum(axis=(1, 2)) / 3,
        sea_share=(whole @ x).ravel() / 3 * ~held[:, 2],
        conductor_resistance=loss(metals, slice(in_conductor)),
        sheath_resistance=loss(metals, slice(in_conductor, None)),
        armour_resistance=loss(armour),
        sea_resistance=loss(sea),
    )


def _constrained(impedance: Array, picks: Array, held: Array) -> tuple[Array, Array]:
    """x and λ_1. A pick that is not `held` is free, and its λ is zero."""
    count, picks = impedance.shape[1], picks * held[..., None]
    system = np.block([[impedance, -picks.mT], [picks, ~held[..., None] * np.eye(3)]])
    solved = np.linalg.solve(system, np.eye(count + 3)[None, :, count, None])
    return solved[:, :count], solved[:, count, 0]
