"""Batches of designs as arrays that broadcast."""

from typing import Any, TypeVar

from numpy.typing import NDArray

Array = NDArray[Any]


T = TypeVar("T")


def required(value: T | None) -> T:
    """A part of a design that a file may leave out, where a study has checked that it is there."""
    if value is None:
        raise ValueError("the design lacks a part that this calculation needs")
    return value
