"""The responses of a batch's cores, with as few solutions of their circuit as will do.

Where many designs differ only in their metals' temperatures, the response is interpolated between
a few. Without that, a rating in a sweep is 8 times slower.
The response is a rational function of the resistivities, with no pole nearer than the zero of one.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial, reduce
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.numerics.cache import cores_memory, distinct_rows, once_per_distinct
from armourcalc.numerics.chebyshev import lagrange_weights, node_count, nodes
from armourcalc.physics.cores.circuit import core_response
from armourcalc.physics.cores.currents import CoreData, core_data
from armourcalc.physics.design import Cores

_SETS_AT_ONCE = 64
_MOST_NODES = 16
_DIGITS = 11.5
_WORTH_IT = 1.5  # designs for each solution that interpolating them takes
_MOST_TABLE_BYTES = 2**25

# Takes a range of the batch's rows, and returns their packed responses.
Responses = Callable[[slice], Array]


class _Group(NamedTuple):
    """Parts of a core, by their names in `Cores`, that have one temperature in every design."""

    parts: tuple[str, ...]
    temperature: Array


def cores_shape(cores: Cores, omega: Array) -> tuple[int, ...]:
    """The shape of the distinct sets of cores in a batch, which the other designs share."""
    return np.broadcast_shapes(*(array.shape for array in core_data(cores, omega)))


def core_responses(cores: Cores, omega: Array, highest: int) -> Responses:
    """The responses of the sets of cores in `cores_shape`, flattened, up to |m| = highest."""
    shape = cores_shape(cores, omega)
    varying = [group for group in _temperature_groups(cores) if np.ptp(group.temperature) > 0]
    if varying and (interpolated := _interpolated(cores, omega, highest, varying)):
        return interpolated
    data = [np.broadcast_to(array, shape).ravel() for array in core_data(cores, omega)]
    return lambda rows: _packed(*(array[rows] for array in data), highest=highest)[0]


def _interpolated(
    cores: Cores, omega: Array, highest: int, varying: list[_Group]
) -> Responses | None:
    """The responses interpolated in temperature, or None if solving each design is cheaper."""
    shape, temperatures = cores_shape(cores, omega), [group.temperature for group in varying]
    ranges = [(float(values.min()), float(values.max())) for values in temperatures]
    # No metal's resistivity reaches zero above −200 °C.
    counts = [node_count((high - low) / 2, (high + low) / 2 + 200, _DIGITS) for low, high in ranges]

    def warmed(to: list[Array]) -> CoreData:
        return core_data(_with_temperatures(cores, varying, to), omega)

    fixed = warmed([np.full(1, low) for low, _ in ranges])
    firsts, set_of = distinct_rows(fixed)
    solutions, table_bytes = len(firsts) * prod(counts), 48 * (highest * 2 // 3 + 2) ** 2
    if max(counts) > _MOST_NODES or solutions > min(
        prod(shape) / _WORTH_IT, _MOST_TABLE_BYTES / table_bytes
    ):
        return None

    grid = np.meshgrid(
        *(nodes(*span, n) for span, n in zip(ranges, counts, strict=True)), indexing="ij"
    )
    at_nodes = warmed([values.reshape(-1, *[1] * set_of.ndim) for values in grid])
    every = (prod(counts), *set_of.shape)
    data = [np.broadcast_to(a, every).reshape(every[0], -1)[:, firsts].T.ravel() for a in at_nodes]
    solved = _solve(*data, highest=highest)
    table = solved.reshape(len(firsts), prod(counts), -1).view(float)

    set_of = np.broadcast_to(set_of, shape).ravel()
    flat = [np.broadcast_to(values, shape).ravel() for values in temperatures]

    def responses(rows: slice) -> Array:
        each = (
            lagrange_weights(t[rows], *span, n)
            for t, span, n in zip(flat, ranges, counts, strict=True)
        )
        weights = reduce(lambda a, b: (a[:, :, None] * b[:, None]).reshape(len(a), -1), each)
        sets = np.unique(set_of[rows])
        if len(sets) == 1:
            interpolated = weights @ table[sets[0]]
        else:
            interpolated = np.empty((len(weights), table.shape[-1]))
            for number in sets:
                interpolated[set_of[rows] == number] = (
                    weights[set_of[rows] == number] @ table[number]
                )
        return np.asarray(interpolated.view(complex).reshape(-1, *solved.shape[1:]))

    return responses


def _solve(*inputs: Array, highest: int) -> Array:
    data = np.broadcast_arrays(*inputs)
    each = chunks(len(data[0]), _SETS_AT_ONCE)
    parts = (CoreData(*(array[rows] for array in data)) for rows in each)
    return np.concatenate([core_response(part, highest).packed() for part in parts])


@partial(once_per_distinct, memory=cores_memory)
def _packed(*inputs: Array, highest: int) -> tuple[Array]:
    return (_solve(*inputs, highest=highest),)


def _temperature_groups(cores: Cores) -> list[_Group]:
    parts = {"conductor": cores.conductor, "screen": cores.screen, "sheath": cores.sheath}
    temperatures = {name: required(part.metal.temperature) for name, part in parts.items() if part}
    groups = [_Group((name,), temperature) for name, temperature in temperatures.items()]
    if (
        cores.screen
        and cores.sheath
        and np.array_equal(temperatures["screen"], temperatures["sheath"])
    ):
        return [groups[0], _Group(("screen", "sheath"), temperatures["screen"])]
    return groups


def _with_temperatures(cores: Cores, groups: list[_Group], temperatures: list[Array]) -> Cores:
    for group, temperature in zip(groups, temperatures, strict=True):
        for name in group.parts:
            part = getattr(cores, name)
            cores = replace(cores, **{name: replace(part, metal=part.metal.warmed_to(temperature))})
    return cores
