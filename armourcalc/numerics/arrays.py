"""Batches of designs as arrays that broadcast."""

from collections.abc import Iterator
from dataclasses import fields, is_dataclass, replace
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


T = TypeVar("T")


def required(value: T | None) -> T:
    """A value that may be absent in general, where the caller has made sure that it is there."""
    if value is None:
        raise ValueError("a value that this calculation needs is absent")
    return value


def chunks(count: int, most: int) -> list[slice]:
    """Consecutive parts of `count` rows, of at most `most` rows each but at least one."""
    step = max(most, 1)
    return [slice(start, min(start + step, count)) for start in range(0, count, step)]


def rows_of(array: Array, rows: slice | Array) -> Array:
    """Take these rows of an array, or its one row if that stands for all."""
    return array[rows] if len(array) > 1 else array


def chosen(where: Array, first: Any, second: Any) -> Any:
    """`np.where` through two records of arrays of the same build."""
    if first is second:
        return first
    if isinstance(first, tuple):
        parts = [chosen(where, *pair) for pair in zip(first, second, strict=True)]
        return type(first)(*parts) if hasattr(first, "_fields") else tuple(parts)
    if isinstance(first, dict):
        return {key: chosen(where, first[key], second[key]) for key in first}
    if is_dataclass(first) and not isinstance(first, type):
        return replace(first, **chosen(where, vars(first), vars(second)))
    return np.where(where, first, second)


def one_design(record: T, shape: tuple[int, ...], index: tuple[int, ...]) -> T:
    """Out of a record of arrays that broadcast to `shape`, the design at this index alone."""

    def taken(part: Any) -> Any:
        if isinstance(part, np.ndarray):
            return np.broadcast_to(part, shape)[index].reshape(1)
        if isinstance(part, tuple):
            return (
                type(part)(*map(taken, part)) if hasattr(part, "_fields") else (*map(taken, part),)
            )
        if is_dataclass(part) and not isinstance(part, type):
            return replace(part, **{f.name: taken(getattr(part, f.name)) for f in fields(part)})
        return part

    return cast(T, taken(record))


def arrays_in(record: object) -> Iterator[Array]:
    """Every array of a record, however deep in its tuples and dataclasses."""
    if isinstance(record, np.ndarray):
        yield record
    elif isinstance(record, tuple):
        for part in record:
            yield from arrays_in(part)
    elif is_dataclass(record):
        yield from arrays_in(tuple(getattr(record, field.name) for field in fields(record)))


def rounded_down(values: Array, digits: int) -> Array:
    """Positive values cut to this many significant digits, so that none is overstated."""
    scale = 10.0 ** (digits - 1 - np.floor(np.log10(np.where(values > 0, values, 1))))
    return np.asarray(np.floor(values * scale * (1 + 1e-9)) / scale)
