"""A design's losses at constant permeability: the cores, the armour, and the sum over harmonics."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.armour.interface import ArmourModel, Excitation
from armourcalc.physics.armour.stack import Passage, amplitudes, passages
from armourcalc.physics.cores.solution import CoreSolution, solve_cores
from armourcalc.physics.design import MU0, Design, Layer
from armourcalc.physics.field import (
    HIGHEST_HARMONIC,
    filament_amplitude,
    harmonics,
    orders_needed,
    power_decay,
    waves_at,
)

# Eddy currents push the harmonics' apparent source this far out, in radii of the core's metal.
_SOURCE_OFFSET = 0.15
_ROUNDING = 1e-12


@dataclass(frozen=True, eq=False)
class Losses:
    """The losses for one ampere in each conductor, so that powers are in ohms per metre."""

    layers: tuple[Array, ...]
    armour: Array
    conductor: Array | None = None
    sheath: Array | None = None
    sheath_current: Array | None = None
    armour_reactive: Array | None = None
    resistance: Array | None = None
    reactance: Array | None = None
    flux_density: dict[int, Array] = field(default_factory=dict)  # peak, by layer with a curve
    dissipation: tuple[Array, ...] = ()  # eddy and hysteresis, where the wires are resolved
    converged: Array | None = None


class Field(NamedTuple):
    """The solved field of a design, per ampere."""

    # Each harmonic's passage through the layers, and its amplitude at the first of them.
    harmonics: Iterator[tuple[list[Passage], Array]]
    cores: CoreSolution | None
    converged: Array


def excitation_of(design: Design) -> Excitation:
    """ω in rad/s, k in rad/m, and how fast the harmonics' power falls at the innermost layer."""
    cores, first = design.cores, design.layers[0]
    source = cores.helix_radius + _SOURCE_OFFSET * cores.metal_radius
    decay = power_decay(cores.wavenumber, source, first.radius - first.wire_radius)
    return Excitation(design.omega, cores.wavenumber, decay)


def harmonic_count(design: Design) -> int:
    """How many harmonics the most demanding design of a batch keeps."""
    needed = orders_needed(excitation_of(design).decay)
    return len(harmonics(min(int(needed.max()), HIGHEST_HARMONIC)))


def solve_field(design: Design, model: ArmourModel) -> Field:
    """Each harmonic's way through the layers, and its amplitude in A for one ampere in the cores.

    Filaments emit e_m of reference/losses.md, "The cores' field". Real cores are solved with the
    armour's reflections. Arrays have the broadcast shape of the design's.
    """
    cores, excitation = design.cores, excitation_of(design)
    needed = orders_needed(excitation.decay)
    highest = min(int(needed.max()), HIGHEST_HARMONIC)
    responses = [model.respond(layer, excitation) for layer in design.layers]
    converged = needed <= highest
    for response in responses:
        converged = converged & response.converged
    crossings = passages(design.layers, responses, excitation, harmonics(highest))
    # Each design keeps its own harmonics only, so its answer does not depend on its batch.
    wanted = [abs(m) <= needed for m in harmonics(highest)]

    if cores.conductor is None:
        at_cores = waves_at(cores.wavenumber, cores.helix_radius, harmonics(highest))
        each = zip(harmonics(highest), crossings, at_cores, wanted, strict=True)
        incident = ((p, keep * filament_amplitude(m, a, p[0].waves)) for m, p, a, keep in each)
        return Field(incident, None, converged)
    stored = list(crossings)
    armour = [(p[0].waves, keep * p[0].reflection) for p, keep in zip(stored, wanted, strict=True)]
    solution, amplitude = solve_cores(cores, design.omega, armour, highest)
    incident = ((p, wanted[i] * amplitude[i]) for i, p in enumerate(stored))
    return Field(incident, solution, converged)


def losses(design: Design, model: ArmourModel) -> Losses:
    """Losses for one ampere rms in each conductor, in ohms per metre of cable.

    Sums the power ΔS of each harmonic (reference/losses.md, "Layers") at constant permeability.
    Results have the broadcast shape of the design's arrays.
    """
    solved = solve_field(design, model)
    zero = np.zeros(1)
    entering = [zero] * len(design.layers)  # Σ b_m e_m² as seen from inside each layer
    flux_squared = {index: zero for index, layer in enumerate(design.layers) if layer.curve}
    dissipated: list[list[Array]] = []
    for harmonic, incident in solved.harmonics:
        for index, (passage, arriving) in enumerate(amplitudes(harmonic, incident)):
            strength, crossing = np.abs(arriving) ** 2, passage.crossing
            power = passage.reflection * (strength * passage.waves.wronskian)
            entering[index] = entering[index] + power
            if index in flux_squared:
                flux = np.abs(crossing.flux_along() / passage.arriving)
                flux_squared[index] = flux_squared[index] + strength * flux**2
            if crossing.dissipation:
                leaving = strength / np.abs(passage.arriving) ** 2
                dissipated.append([leaving * part for part in crossing.dissipation])

    scale = 2 * np.pi * design.omega * MU0
    drops = zip(design.layers, entering, [*entering[1:], zero], strict=True)
    layers = tuple(scale * _absorbed(*drop) for drop in drops)
    cores = solved.cores
    return Losses(
        layers=layers,
        armour=sum(layers[1:], layers[0]),
        armour_reactive=-scale * entering[0].real,
        conductor=cores.conductor_loss if cores else None,
        sheath=cores.sheath_loss if cores else None,
        sheath_current=cores.sheath_current if cores else None,
        resistance=cores.impedance.real if cores else None,
        reactance=cores.impedance.imag if cores else None,
        flux_density={index: MU0 * np.sqrt(2 * total) for index, total in flux_squared.items()},
        dissipation=tuple(scale * sum(part, zero) for part in zip(*dissipated, strict=True)),
        converged=solved.converged,
    )


def _absorbed(layer: Layer, entering: Array, leaving: Array) -> Array:
    """The drop in real power across a layer, without the rounding of a difference that is nil."""
    drop = entering.imag - leaving.imag
    lossless = (layer.metal.conductivity == 0) & (required(layer.permeability).imag == 0)
    return np.where(lossless | ((drop < 0) & (-drop < _ROUNDING * np.abs(entering))), 0, drop)
