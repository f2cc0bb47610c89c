"""Several sections with the same cable, solved as one batch along a new first axis.

With few designs, NumPy's cost for each call is most of a solution's time.
"""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, mapped
from armourcalc.physics.design import Design
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.section import Section
from armourcalc.physics.heat.steady import Outside, SteadyState

Balance = Callable[[Design, Circuit, Outside], SteadyState]


class _Sections(NamedTuple):
    """Sections as one `Outside`, each with its own row of the first axis."""

    each: Sequence[Section]
    ambient: Array

    def rise(self, heat: Array, more: Array) -> Array:
        heats, mores, _ = np.broadcast_arrays(heat, more, self.ambient)
        return _stacked(heats.ndim - 1, *map(Section.rise, self.each, heats, mores))


def solved_together(
    balance: Balance,
    designs: Sequence[Design],
    circuits: Sequence[Circuit],
    sections: Sequence[Section],
    dimensions: int,
) -> list[SteadyState]:
    """The state in each section, for a batch that has this many dimensions."""
    if len(sections) == 1:
        return [balance(designs[0], circuits[0], sections[0])]
    ambient = _stacked(dimensions, *(section.ambient for section in sections))

    def shared_or_stacked(first: Array, *others: Array) -> Array:
        is_shared = all(np.array_equal(first, other) for other in others)
        return first if is_shared else _stacked(dimensions, first, *others)

    design, circuit = mapped(shared_or_stacked, *designs), mapped(shared_or_stacked, *circuits)
    state = balance(design, circuit, _Sections(sections, ambient))

    def row(index: int, array: Array) -> Array:
        return array[index % len(array)] if array.ndim > dimensions else array

    return [mapped(partial(row, index), state) for index in range(len(sections))]


def _stacked(dimensions: int, *arrays: Array) -> Array:
    return np.stack(np.broadcast_arrays(np.zeros([1] * dimensions), *arrays)[1:])
