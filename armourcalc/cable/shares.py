"""Where in its range an unknown is taken: a share from 0 to 1 for each of its coordinates."""

from collections.abc import Mapping, Sequence

import numpy as np

from armourcalc.cable.value_types import Permeability, Rule
from armourcalc.numerics.arrays import Array

Shares = Mapping[str, tuple[Array, ...]]


def coordinate_count(rule: Rule) -> int:
    """Two for a permeability, whose real and loss parts vary apart, and one for all else."""
    return 2 if isinstance(rule, Permeability) else 1


def mid_range(rule: Rule) -> tuple[Array, ...]:
    """The shares of an unknown that no search has placed."""
    return (np.full(1, 0.5),) * coordinate_count(rule)


def shares_at(keys: Sequence[str], points: Array) -> Shares:
    """Group the points' coordinates by key. `keys` names each column, and may repeat a key."""
    shares: dict[str, tuple[Array, ...]] = {}
    for key, share in zip(keys, points.T, strict=True):
        shares[key] = (*shares.get(key, ()), share)
    return shares


def across_ranges(rules: Mapping[str, Rule]) -> Shares:
    """A few designs: first mid-range, then each coordinate at both ends, alone and all at once."""
    keys = [key for key, rule in rules.items() for _ in range(coordinate_count(rule))]
    moves = np.vstack([np.eye(len(keys)), np.ones(len(keys))]) / 2
    return shares_at(keys, 0.5 + np.vstack([np.zeros(len(keys)), -moves, moves]))
