"""Layers of armour, one round another, as the cores see them: a reflection per harmonic."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.interface import Crossing, Excitation, LayerResponse, State
from armourcalc.physics.design import Layer
from armourcalc.physics.field import waves_at


class Passage(NamedTuple):
    """One harmonic at one layer, for an outgoing wave of amplitude 1 just outside it."""

    waves: RadialWaves
    outside: State
    crossing: Crossing
    arriving: Array  # the outgoing wave just inside the layer
    reflection: Array  # the returning wave there, over the outgoing one: b_m I_n/K_n
    onward: Array | None  # the outgoing wave at the next layer, None for the last


def passages(
    layers: Sequence[Layer],
    responses: Sequence[LayerResponse],
    excitation: Excitation,
    each_m: Sequence[int],
) -> Iterator[list[Passage]]:
    """Yield each harmonic's passage through every layer, by rising |m| and innermost first."""
    at_layers = [waves_at(excitation.wavenumber, layer.radius, each_m) for layer in layers]
    for m, *all_waves in zip(each_m, *at_layers, strict=True):
        passages: list[Passage] = []
        for response, waves in zip(reversed(responses), reversed(all_waves), strict=True):
            outside, onward = State(np.ones(1), waves.y_k), None
            if passages:
                beyond = passages[0]
                onward = np.exp(beyond.waves.log_k - waves.log_k)
                returning = onward * beyond.reflection * np.exp(waves.log_i - beyond.waves.log_i)
                outside = State(1 + returning, waves.y_k + returning * waves.y_i)
            crossing = response.cross(m, waves, outside)
            psi, w = crossing.inside
            outgoing = waves.y_i * psi - w
            reflection = (w - waves.y_k * psi) / outgoing
            arriving = outgoing * (1 / waves.wronskian)
            passages.insert(0, Passage(waves, outside, crossing, arriving, reflection, onward))
        yield passages


def amplitudes(harmonic: Sequence[Passage], incident: Array) -> Iterator[tuple[Passage, Array]]:
    """Each passage with the outgoing wave just inside its layer, given that at the first."""
    for passage in harmonic:
        yield passage, incident
        if passage.onward is not None:
            incident = incident / passage.arriving * passage.onward
