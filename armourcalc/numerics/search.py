"""A search for the lowest points of several functions over a unit box.

The functions need not be smooth or have one minimum. A lattice finds the valleys, scans along each
coordinate cross the steps that whole wires make, and a pattern search goes down to the bottom.
"""

from collections.abc import Callable, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

_MOST_LATTICE_POINTS = 1500
_STARTS = 2  # for each function
_APART = 0.3  # how far a further start must lie from the others
_FIRST_STEP, _LAST_STEP = 1 / 8, 1 / 1000
_MOST_ROUNDS = 40
_MOST_PAIRS = 6
_GAIN = 1e-5  # a move must gain this share to count
_BISECTIONS = 16


class Coordinate(NamedTuple):
    """How finely to look along one side of the box."""

    lattice: int  # points at first
    scan: int  # points in a scan
    levels: int | None = None  # if it has only so many values
    coupled: bool = False  # whether valleys may run at a slant between this and others like it


class Lowest(NamedTuple):
    """Where in the box one function is lowest."""

    point: Array
    spans: Array  # by coordinate: how far the function moves along it, through that point


# Takes points by row, and returns a column for each function, with infinity where it has no value.
Functions = Callable[[Array], Array]
# Tells, far more cheaply, which of some points have values.
Domain = Callable[[Array], Array]


def search(functions: Functions, domain: Domain, coordinates: Sequence[Coordinate]) -> list[Lowest]:
    """The lowest point of each function. Empty if one has no value anywhere."""
    lattice = _lattice(coordinates)
    values = functions(lattice)
    count = values.shape[1]
    if np.isinf(values).all(axis=0).any():
        return []
    owners: list[int] = []
    rows: list[int] = []
    for index in range(count):
        starts = _starts(lattice, values[:, index])
        owners, rows = owners + [index] * len(starts), rows + starts
    walk = _Walk(
        functions, domain, coordinates, np.array(owners), lattice[rows], values[rows, owners]
    )
    everyone = np.arange(len(owners))
    walk.scan(everyone)
    walk.descend(everyone)
    best = np.array([min(everyone[walk.owners == f], key=walk.values.item) for f in range(count)])
    for _ in range(len(coordinates)):
        spans, moved = walk.scan(best)
        if not moved.any():
            break
        walk.descend(best[moved])
    return [Lowest(walk.points[one], span) for one, span in zip(best, spans, strict=True)]


class _Walk:
    """Several walkers, each going down its owner's function. All their trials go in one batch."""

    def __init__(
        self,
        functions: Functions,
        domain: Domain,
        coordinates: Sequence[Coordinate],
        owners: Array,
        points: Array,
        values: Array,
    ) -> None:
        self._functions, self._domain, self._coordinates = functions, domain, coordinates
        self.owners, self.points, self.values = owners, points, values

    def scan(self, walkers: Array) -> tuple[Array, Array]:
        """Along every coordinate in turn. Returns each walker's spans, and whether it moved."""
        along = np.concatenate([np.full(c.scan, at) for at, c in enumerate(self._coordinates)])
        places = np.concatenate([np.linspace(0, 1, c.scan) for c in self._coordinates])
        trials = np.repeat(self.points[walkers, None], len(along), axis=1)
        trials[:, np.arange(len(along)), along] = places
        self._move_to_edges(trials, along)
        values, moved = self._try(walkers, trials)
        values = np.where(np.isinf(values), self.values[walkers, None], values)
        spans = [np.ptp(values[:, along == at], axis=1) for at in range(len(self._coordinates))]
        return np.stack(spans, axis=1), moved

    def _move_to_edges(self, trials: Array, along: Array) -> None:
        """A trial just outside the domain moves onto its edge, where functions may be steep."""
        inside = self._domain(trials.reshape(-1, trials.shape[-1])).reshape(trials.shape[:2])
        walker, at = np.nonzero((inside[:, 1:] != inside[:, :-1]) & (along[1:] == along[:-1]))
        if not len(walker):
            return
        outside = at + inside[walker, at]
        good, bad = trials[walker, 2 * at + 1 - outside], trials[walker, outside]
        for _ in range(_BISECTIONS):
            middle = (good + bad) / 2
            within = self._domain(middle)[:, None]
            good, bad = np.where(within, middle, good), np.where(within, bad, middle)
        trials[walker, outside] = good

    def descend(self, walkers: Array) -> None:
        if not len(moves := _pattern(self._coordinates)):
            return
        step = np.full(len(walkers), _FIRST_STEP)
        for _ in range(_MOST_ROUNDS):
            trials = self.points[walkers, None] + step[:, None, None] * moves
            step = np.where(self._try(walkers, np.clip(trials, 0, 1))[1], step, step / 4)
            walkers, step = walkers[step >= _LAST_STEP], step[step >= _LAST_STEP]
            if not len(walkers):
                return

    def _try(self, walkers: Array, trials: Array) -> tuple[Array, Array]:
        """Each walker moves to the best of its trials, if that is better than where it is."""
        for at, coordinate in enumerate(self._coordinates):
            if steps := (coordinate.levels or 1) - 1:
                trials[..., at] = np.rint(trials[..., at] * steps) / steps
        points, row = np.unique(trials.reshape(-1, trials.shape[-1]), axis=0, return_inverse=True)
        values = self._functions(points)[row.reshape(trials.shape[:2]), self.owners[walkers, None]]
        best, rows = values.argmin(axis=1), np.arange(len(walkers))
        old = self.values[walkers]
        moved = values[rows, best] < old - _GAIN * np.abs(old)
        self.points[walkers[moved]] = trials[rows, best][moved]
        self.values[walkers[moved]] = values[rows, best][moved]
        return values, moved


def _lattice(coordinates: Sequence[Coordinate]) -> Array:
    """Every point of it if they are few, and else a fixed random choice."""
    sizes = [coordinate.lattice for coordinate in coordinates]
    if prod(sizes) <= _MOST_LATTICE_POINTS:
        places = np.array(list(product(*map(range, sizes))))
    else:
        places = np.random.default_rng(0).integers(0, sizes, (_MOST_LATTICE_POINTS, len(sizes)))
    return np.asarray(places / np.maximum(np.array(sizes) - 1, 1))


def _starts(lattice: Array, values: Array) -> list[int]:
    """The rows of the best points that lie well apart, and are not each other's mirror image."""
    rows: list[int] = []
    left = values.copy()
    while len(rows) < _STARTS and np.isfinite(left).any():
        rows.append(row := int(left.argmin()))
        near = np.abs(lattice - lattice[row]).max(axis=1) < _APART
        left[near | np.isclose(values, values[row], rtol=1e-9, atol=0)] = np.inf
    return rows


def _pattern(coordinates: Sequence[Coordinate]) -> Array:
    """Unit moves along each coordinate that has an order, and slantwise between coupled ones."""
    unit = np.eye(len(coordinates))
    ordered = [at for at, c in enumerate(coordinates) if c.levels is None or c.levels > c.scan]
    coupled = [at for at in ordered if coordinates[at].coupled]
    pairs = list(combinations(coupled, 2))[:_MOST_PAIRS]
    moves = [*unit[ordered], *(unit[a] + sign * unit[b] for a, b in pairs for sign in (1, -1))]
    return np.array([sign * move for move in moves for sign in (1, -1)])
