"""A grid of designs, cut into blocks whose axes still broadcast."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

import numpy as np

from armourcalc.files.designs.axes import Axis, dimensions
from armourcalc.numerics.arrays import Array, chunks
from armourcalc.text import shown


@dataclass(frozen=True)
class Block:
    """Consecutive designs of a grid, in the order of a C array of this shape."""

    axes: Sequence[Axis]
    positions: Sequence[Array]  # along each axis
    shape: tuple[int, ...]

    @property
    def size(self) -> int:
        """How many designs it holds."""
        return prod(self.shape)

    def values(self) -> dict[str, Array]:
        """Each axis's values by its key, in shapes that broadcast to the block's."""
        return {
            axis.key: axis.values_at(along)
            for axis, along in zip(self.axes, self.positions, strict=True)
        }

    def first(self, marked: Array) -> tuple[int, ...]:
        """The index of the earliest design that is marked."""
        flat = np.broadcast_to(marked, self.shape).argmax()
        return tuple(int(index) for index in np.unravel_index(flat, self.shape))

    def count(self, marked: Array) -> int:
        """How many designs these marks, which broadcast, stand for."""
        return int(np.count_nonzero(marked)) * (self.size // marked.size)

    def design_at(self, index: tuple[int, ...]) -> "Block":
        """The design at this index, as a block of its own."""
        positions = [
            np.broadcast_to(along, self.shape)[index].reshape(1) for along in self.positions
        ]
        return Block(self.axes, positions, (1,))

    @property
    def place(self) -> tuple[int, ...]:
        """The position of the block's first design, for putting designs in the grid's order."""
        return tuple(int(along.flat[0]) for along in self.positions)

    def only(self, marked: Array) -> "Block":
        """The marked designs, in one dimension."""
        marked = np.broadcast_to(marked, self.shape)
        positions = [np.broadcast_to(along, self.shape)[marked] for along in self.positions]
        return Block(self.axes, positions, (int(marked.sum()),))

    def part(self, where: tuple[slice, ...]) -> "Block":
        """The designs in these slices of its shape."""

        def cut(along: Array) -> Array:
            kept = zip(where, along.shape, strict=True)
            return along[tuple(piece if size > 1 else slice(None) for piece, size in kept)]

        shape = tuple(piece.stop - piece.start for piece in where)
        return Block(self.axes, [cut(along) for along in self.positions], shape)

    def tiles(self, most: int, keys: Collection[str], most_of_keys: int) -> list[tuple[slice, ...]]:
        """Parts of at most `most` designs, and `most_of_keys` different values of those keys.

        Their dimensions are cut first, so that designs that share those values stay together.
        """
        shapes = [
            along.shape for a, along in zip(self.axes, self.positions, strict=True) if a.key in keys
        ]
        slow = [d for d in range(len(self.shape)) if any(shape[d] > 1 for shape in shapes)]
        sizes = list(self.shape)
        for d in [*slow, *range(len(sizes))]:
            room = most * sizes[d] // prod(sizes)
            if d in slow:
                room = min(
                    room, most_of_keys * sizes[d] // prod(sizes[dimension] for dimension in slow)
                )
            sizes[d] = min(sizes[d], max(room, 1))
        return list(product(*map(chunks, self.shape, sizes)))

    def describe(self, index: tuple[int, ...]) -> str:
        """One design's values, for a message."""
        values = self.design_at(index).values().items()
        named = [axis.key for axis in dimensions(self.axes)]
        return ", ".join(f"{key} = {shown(value.item())}" for key, value in values if key in named)

    def without(self, marked: Array) -> "Block":
        """Drop the marked designs. Only dimensions that the marks depend on are merged."""
        marked = marked.reshape((1,) * (len(self.shape) - marked.ndim) + marked.shape)
        involved = [dimension for dimension, size in enumerate(marked.shape) if size > 1] or [0]
        start, stop = involved[0], involved[-1] + 1
        merged = np.broadcast_to(marked.reshape(marked.shape[start:stop]), self.shape[start:stop])
        kept = np.flatnonzero(~merged)

        def select(along: Array) -> Array:
            before, span, after = along.shape[:start], along.shape[start:stop], along.shape[stop:]
            if prod(span) == 1:
                return along.reshape((*before, 1, *after))
            whole = np.broadcast_to(along, before + merged.shape + after)
            return whole.reshape((*before, -1, *after)).take(kept, axis=start)

        shape = (*self.shape[:start], len(kept), *self.shape[stop:])
        return Block(self.axes, [select(along) for along in self.positions], shape)


def together(designs: Sequence[Block]) -> Block:
    """Some single designs as one block, in this order."""
    positions = zip(*(design.positions for design in designs), strict=True)
    return Block(designs[0].axes, [*map(np.concatenate, positions)], (len(designs),))


def blocks(axes: Sequence[Axis], most: int) -> Iterator[Block]:
    """Cut the grid into blocks of at most `most` designs, with the last axes whole."""
    sizes = [axis.size for axis in dimensions(axes)]
    spans = np.cumsum([not axis.table for axis in axes]) - 1  # a table's columns share its rows
    split = next(axis for axis in range(len(sizes)) if prod(sizes[axis + 1 :]) <= most)
    stride = most // prod(sizes[split + 1 :])
    for leading in range(prod(sizes[:split])):
        fixed = (
            [np.array([index]) for index in np.unravel_index(leading, sizes[:split])]
            if split
            else []
        )
        for start in range(0, sizes[split], stride):  # lazily, as an axis may be very long
            sliced = np.arange(start, min(start + stride, sizes[split]))
            ranges = [*fixed, sliced, *(np.arange(size) for size in sizes[split + 1 :])]
            # An axis with one value here takes no dimension, so any number of axes will do.
            shape = tuple(len(along) for along in ranges if len(along) > 1) or (1,)
            positions, dimension = [], 0
            for along in ranges:
                positions.append(
                    along.reshape([-1 if d == dimension else 1 for d in range(len(shape))])
                )
                dimension += len(along) > 1
            yield Block(axes, [positions[span] for span in spans], shape)
