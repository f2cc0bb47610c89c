"""Layers of armour, one round another, as the cores see them: a reflection per harmonic."""

from collections.abc import Iterator, Sequence
from functools import cache, partial
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.numerics.bessel import RadialWaves
from armourcalc.physics.armour.interface import Crossing, Excitation, Harmonic, LayerResponse, State
from armourcalc.physics.design import Layer
from armourcalc.physics.field import waves_at

_VALUES_AT_ONCE = 2**13  # designs times harmonics, which stay in the processor's cache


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
    shapes = [response.shape for response in responses if response.shape]
    shape = np.broadcast_shapes(*shapes)
    if len(shapes) < len(responses) or prod(shape) * len(each_m) > _VALUES_AT_ONCE:
        for m, *at_each_layer in zip(each_m, *at_layers, strict=True):
            yield _through(responses, m, at_each_layer)
        return
    # With few designs, NumPy's cost for each call is most of the time. So all harmonics share one.
    stacked = [
        RadialWaves(*(_stacked(parts, len(shape)) for parts in zip(*waves, strict=True)))
        for waves in at_layers
    ]
    together = _through(responses, _stacked(each_m, len(shape)), stacked)
    yield from map(list, zip(*map(_by_harmonic, together), strict=True))


def _through(
    responses: Sequence[LayerResponse], m: Harmonic, at_each_layer: Sequence[RadialWaves]
) -> list[Passage]:
    """The passages of a harmonic, which are found from the outermost layer inwards."""
    passages: list[Passage] = []
    for response, waves in zip(reversed(responses), reversed(at_each_layer), strict=True):
        outside, onward = State(np.ones_like(waves.y_k), waves.y_k), None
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
    return passages


def _stacked(by_harmonic: Sequence[Array | int], dimensions: int) -> Array:
    """The values along a first axis, which comes before all the batch's dimensions."""
    values = np.array(by_harmonic)
    return np.expand_dims(values, tuple(range(1, dimensions + 2 - values.ndim)))


def _by_harmonic(together: Passage) -> Iterator[Passage]:
    """Each harmonic's own passage, from one whose arrays have them all along their first axis."""
    waves, outside, crossing, arriving, reflection, onward = together
    flux = cache(crossing.flux_along)

    def flux_at(index: int) -> Array:
        return np.asarray(flux()[index])

    for position in range(len(arriving)):
        yield Passage(
            RadialWaves(*(part[position] for part in waves)),
            State(outside.psi[position], outside.w[position]),
            Crossing(
                State(crossing.inside.psi[position], crossing.inside.w[position]),
                partial(flux_at, position),
            ),
            arriving[position],
            reflection[position],
            None if onward is None else onward[position],
        )


def amplitudes(harmonic: Sequence[Passage], incident: Array) -> Iterator[tuple[Passage, Array]]:
    """Each passage with the outgoing wave just inside its layer, given that at the first."""
    for passage in harmonic:
        yield passage, incident
        if passage.onward is not None:
            incident = incident / passage.arriving * passage.onward
