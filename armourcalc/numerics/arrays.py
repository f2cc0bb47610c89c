"""Batches of designs as arrays that broadcast."""

from collections.abc import Callable, Iterator, Mapping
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


def value_in(array: Array, design: int) -> Any:
    """One design's value in a batch of one dimension, where a lone value stands for all."""
    return array.flat[design % array.size].item()


def looked_up(words: Array, meanings: Mapping[str, float], otherwise: float = 0) -> Array:
    """What each word of an array stands for."""
    each = [meanings.get(word, otherwise) for word in words.ravel().tolist()]
    return np.array(each, dtype=float).reshape(words.shape)


def mapped(function: Callable[..., Array], first: T, *others: T) -> T:
    """A record of arrays with a function applied to each, and to its like in any other records.

    A part that several records share is kept as it is.
    """
    records: tuple[Any, ...] = (first, *others)
    result: Any = first
    if others and all(other is first for other in others):
        return first
    if isinstance(first, tuple):
        parts = (mapped(function, *alike) for alike in zip(*records, strict=True))
        result = getattr(first, "_make", tuple)(parts)
    elif isinstance(first, dict):
        result = {key: mapped(function, *(record[key] for record in records)) for key in first}
    elif is_dataclass(first):
        by_name = ({f.name: getattr(each, f.name) for f in fields(first)} for each in records)
        result = replace(result, **mapped(function, *by_name))
    elif others or isinstance(first, np.ndarray):
        result = function(*records)
    return cast(T, result)


def chosen(where: Array, first: T, second: T) -> T:
    """`np.where` through two records of arrays of the same build."""
    return mapped(lambda one, other: np.asarray(np.where(where, one, other)), first, second)


def one_design(record: T, shape: tuple[int, ...], index: tuple[int, ...]) -> T:
    """Out of a record of arrays that broadcast to `shape`, the design at this index alone."""
    return mapped(lambda array: np.broadcast_to(array, shape)[index].reshape(1), record)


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
