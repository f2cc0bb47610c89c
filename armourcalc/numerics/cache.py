"""Do a costly step once for each distinct input, however many designs share it."""

import threading
from collections.abc import Callable, Hashable, Sequence
from functools import wraps
from typing import TypeVar, cast

import numpy as np
from cachetools import LRUCache

from armourcalc.numerics.arrays import Array

Step = TypeVar("Step", bound=Callable[..., tuple[Array, ...]])

_Entry = tuple[tuple[Array, ...], int]  # results, and their size in bytes
_ENTRY_OVERHEAD_BYTES = 2048


class Memory:
    """The latest results, up to a fixed size, so that a sweep's memory stays flat."""

    def __init__(self, mebibytes: int) -> None:
        self._entries: LRUCache[Hashable, _Entry] = LRUCache(
            mebibytes * 2**20, lambda entry: entry[1]
        )
        self._lock = threading.Lock()

    def recall(self, key: Hashable) -> tuple[Array, ...] | None:
        """The results under this key, if they are still held."""
        with self._lock:
            return self._entries.get(key, (None, 0))[0]

    def keep(self, key: Hashable, results: tuple[Array, ...], key_bytes: int) -> None:
        """Hold these results, unless they would push out most others."""
        size = _ENTRY_OVERHEAD_BYTES + key_bytes + sum(result.nbytes for result in results)
        with self._lock:
            if size <= self._entries.maxsize / 4:
                self._entries[key] = results, size

    def clear(self) -> None:
        """Forget everything."""
        with self._lock:
            self._entries.clear()


memory = Memory(14)
# The cores' responses cost far more than all else, so nothing cheaper may push them out.
cores_memory = Memory(32)


def once_per_distinct(step: Step, memory: Memory = memory) -> Step:
    """Let a step on flat arrays take any that broadcast, and spare it repeats.

    Positional arguments are arrays and keywords are hashable settings. The step gets one row per
    distinct input, or a single row of an input that is the same throughout, and returns arrays
    with one row for each. The caller gets them back in the inputs' broadcast shape.
    """

    @wraps(step)
    def spared(*inputs: Array, **settings: Hashable) -> tuple[Array, ...]:
        firsts, row_of_design = distinct_rows(inputs)
        rows = [
            array.ravel()[:1]
            if (array == array.flat[0]).all()
            else np.broadcast_to(array, row_of_design.shape).ravel()[firsts]
            for array in inputs
        ]
        key = (step, *((row.dtype.char, row.tobytes()) for row in rows), *settings.items())
        if (results := memory.recall(key)) is None:
            results = step(*rows, **settings)
            memory.keep(key, results, sum(row.nbytes for row in rows))
        return tuple(result[row_of_design] for result in results)

    return cast(Step, spared)


def distinct_rows(inputs: Sequence[Array]) -> tuple[Array, Array]:
    """Find a flat index of each distinct design in arrays that broadcast, and which each one is."""
    shape = np.broadcast_shapes(*(array.shape for array in inputs))
    varying = [np.broadcast_to(a, shape).ravel() for a in inputs if (a != a.flat[0]).any()]
    if not varying:
        return np.zeros(1, dtype=np.intp), np.zeros(shape, dtype=np.intp)
    order = np.lexsort(varying)
    is_new = np.zeros(len(order), dtype=bool)
    is_new[0] = True
    for column in varying:
        is_new[1:] |= column[order[1:]] != column[order[:-1]]
    row_of_design = np.empty_like(order)
    row_of_design[order] = np.cumsum(is_new) - 1
    return order[is_new], row_of_design.reshape(shape)
