"""A search for the lowest points of several functions over a unit box.

The functions need not be smooth or have one minimum. A lattice finds the valleys, scans along each
coordinate look past them, and a pattern search goes down to the bottom. Where the functions jump,
as they do when a whole wire is added, both sides of the jumps are tried last.
"""

from collections.abc import Callable, Sequence
from enum import Enum, auto
from itertools import combinations, product
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array

_MOST_LATTICE_POINTS = 1500
_APART = 0.3  # how far a further start must lie from the others
_STARTS = 2  # for each function
_FIRST_STEP, _LAST_STEP, _QUICK_LAST_STEP = 1 / 8, 1 / 1000, 1 / 20
_GAIN = 1e-5  # a move must gain this share to count
_NEAREST_JUMPS = 24  # along one coordinate
_QUICK_SCANS = (4, 7)  # points along a coordinate that is not coupled, and one that is
_MOST_ROUNDS = 40
_MOST_PAIRS = 6
_NARROWINGS, _PARTS = 4, 16  # one batch of many points costs little more than one point
_POINTS_FOR_JUMPS = 129


class Coordinate(NamedTuple):
    """How finely to look along one side of the box."""

    lattice: int  # points at first
    scan: int  # points in a scan
    levels: int | None = None  # if it has only so many values
    coupled: bool = False  # whether valleys may run at a slant between this and others like it
    is_mild: bool = False  # whether it only shifts a function, so a search may start at its end


class Care(Enum):
    """How hard a search tries."""

    FULL = auto()
    QUICK = auto()  # one walker for each function, from the box's corners and with coarse steps


class Lowest(NamedTuple):
    """Where in the box one function is lowest."""

    point: Array
    value: float
    spans: Array  # by coordinate: how far the function moves along it, through that point


# Takes points by row, and returns a column for each function, with infinity where it has no value.
Functions = Callable[[Array], Array]
# Numbers, far more cheaply, the smooth piece that each point lies in. Those with no value have -1.
Pieces = Callable[[Array], Array]


def search(
    functions: Functions, pieces: Pieces, coordinates: Sequence[Coordinate], care: Care = Care.FULL
) -> list[Lowest]:
    """The lowest point of each function. Empty if one has no value anywhere."""
    if is_quick := care is Care.QUICK:
        coordinates = [*map(_coarse, coordinates)]
    lattice, functions = _lattice(coordinates), _remembering(functions)
    values = functions(lattice)
    count = values.shape[1]
    if np.isinf(values).all(axis=0).any():
        return []
    owners: list[int] = []
    rows: list[int] = []
    for index in range(count):
        starts = _starts(lattice, values[:, index], 1 if is_quick else _STARTS)
        owners, rows = owners + [index] * len(starts), rows + starts
    walk = _Walk(
        functions, pieces, coordinates, np.array(owners), lattice[rows], values[rows, owners]
    )
    best, spans = (_quick_walk if is_quick else _full_walk)(walk, len(coordinates))
    pairs = zip(best, spans, strict=True)
    return [Lowest(walk.points[walker], float(walk.values[walker]), span) for walker, span in pairs]


def _full_walk(walk: "_Walk", most_scans: int) -> tuple[Array, Array]:
    """Each function's best walker, and its spans."""
    everyone = np.arange(len(walk.owners))
    walk.scan(everyone)
    walk.descend(everyone)
    owners = np.unique(walk.owners)
    best = np.array([min(everyone[walk.owners == f], key=walk.values.item) for f in owners])
    for _ in range(most_scans):
        spans, moved = walk.scan(best)
        if not moved.any():
            break
        walk.descend(best[moved])
    if (moved := walk.try_jumps(best)).any():
        walk.descend(best[moved], _LAST_STEP * 16)
        walk.try_jumps(best[moved])
    return best, spans


def _quick_walk(walk: "_Walk", most_scans: int) -> tuple[Array, Array]:
    everyone = np.arange(len(walk.owners))
    spans, moved = walk.scan(everyone)
    for _ in range(most_scans):
        if moved.any():
            spans[moved], moved[moved] = walk.scan(everyone[moved])
    walk.descend(everyone, _FIRST_STEP / 2, _QUICK_LAST_STEP)
    walk.try_jumps(everyone)
    return everyone, spans


def _coarse(coordinate: Coordinate) -> Coordinate:
    """A coordinate for a quick search. One that is not coupled bends a function only gently."""
    if coordinate.levels:
        return coordinate
    scan = 2 if coordinate.is_mild else _QUICK_SCANS[coordinate.coupled]
    return coordinate._replace(lattice=min(coordinate.lattice, 2), scan=scan)


def _remembering(functions: Functions) -> Functions:
    """Walkers meet, turn back and scan a line again, so each point is computed only once."""
    known: dict[bytes, Array] = {}

    def remembered(points: Array) -> Array:
        keys = [point.tobytes() for point in points]
        if new := {key: row for row, key in enumerate(keys) if key not in known}:
            known.update(zip(new, functions(points[list(new.values())]), strict=True))
        return np.array([known[key] for key in keys])

    return remembered


class _Walk:
    """Several walkers, each going down its owner's function. All their trials go in one batch."""

    def __init__(
        self,
        functions: Functions,
        pieces: Pieces,
        coordinates: Sequence[Coordinate],
        owners: Array,
        points: Array,
        values: Array,
    ) -> None:
        self._functions, self._pieces, self._coordinates = functions, pieces, coordinates
        self.owners, self.points, self.values = owners, points, values

    def scan(self, walkers: Array) -> tuple[Array, Array]:
        """Along every coordinate in turn. Returns each walker's spans, and whether it moved."""
        along = np.concatenate([np.full(c.scan, axis) for axis, c in enumerate(self._coordinates)])
        places = np.concatenate([np.linspace(0, 1, c.scan) for c in self._coordinates])
        trials = self._lines(walkers, along, places)
        self._move_to_edges(trials, along)
        values, moved = self._try(walkers, trials)
        values = np.where(np.isinf(values), self.values[walkers, None], values)
        spans = [np.ptp(values[:, along == axis], axis=1) for axis in range(len(self._coordinates))]
        return np.stack(spans, axis=1), moved

    def try_jumps(self, walkers: Array) -> Array:
        """Both sides of the jumps along each coupled coordinate. Returns which walkers moved."""
        coupled = [axis for axis in _ordered(self._coordinates) if self._coordinates[axis].coupled]
        if not coupled:
            return np.zeros(len(walkers), dtype=bool)
        along = np.repeat(coupled, _POINTS_FOR_JUMPS)
        places = np.tile(np.linspace(0, 1, _POINTS_FOR_JUMPS), len(coupled))
        lines = self._lines(walkers, along, places)
        walker, trial = self._changes(self._pieces_of(lines), along)
        if not len(walker):
            return np.zeros(len(walkers), dtype=bool)
        distance = np.abs(places[trial] - self.points[walkers[walker], along[trial]])
        same_line = (walker[:, None] == walker) & (along[trial, None] == along[trial])
        near = (same_line & (distance < distance[:, None])).sum(axis=1) < _NEAREST_JUMPS
        walker, trial = walker[near], trial[near]
        sides = np.stack(self._narrow(lines[walker, trial], lines[walker, trial + 1]), axis=1)
        # Walkers with fewer jumps than others try their own point again.
        trials = np.repeat(self.points[walkers, None], 2 * np.bincount(walker).max(), axis=1)
        for index in np.unique(walker):
            its_sides = sides[walker == index].reshape(-1, sides.shape[-1])
            trials[index, : len(its_sides)] = its_sides
        return self._try(walkers, trials)[1]

    def _lines(self, walkers: Array, along: Array, places: Array) -> Array:
        """Each walker's own point, with each of these coordinates in turn moved to that place."""
        trials = np.repeat(self.points[walkers, None], len(along), axis=1)
        trials[:, np.arange(len(along)), along] = places
        return trials

    def _pieces_of(self, trials: Array) -> Array:
        return self._pieces(trials.reshape(-1, trials.shape[-1])).reshape(trials.shape[:2])

    @staticmethod
    def _changes(labels: Array, along: Array) -> tuple[Array, ...]:
        """The walkers, and the trials whose next on the same line has another label."""
        return np.nonzero((labels[:, 1:] != labels[:, :-1]) & (along[1:] == along[:-1]))

    def _narrow(self, near: Array, far: Array, only_edges: bool = False) -> tuple[Array, Array]:
        """Two points on either side of where the piece of `near` ends, or else all pieces do."""
        rows = np.arange(len(near))
        for _ in range(_NARROWINGS if only_edges else _NARROWINGS // 2):
            line = np.linspace(near, far, _PARTS + 1, axis=1)
            pieces = self._pieces_of(line[:, :-1])
            is_within = pieces[:, 1:] >= 0 if only_edges else pieces[:, 1:] == pieces[:, :1]
            last = is_within.cumprod(axis=1).sum(axis=1)
            near, far = line[rows, last], line[rows, last + 1]
        return near, far

    def _move_to_edges(self, trials: Array, along: Array) -> None:
        """A trial just outside the domain moves onto its edge, where functions may be steep."""
        inside = self._pieces_of(trials) >= 0
        walker, trial = self._changes(inside, along)
        if len(walker):
            outside = trial + inside[walker, trial]
            good, bad = trials[walker, 2 * trial + 1 - outside], trials[walker, outside]
            trials[walker, outside] = self._narrow(good, bad, only_edges=True)[0]

    def descend(
        self, walkers: Array, first_step: float = _FIRST_STEP, last: float = _LAST_STEP
    ) -> None:
        if not len(moves := _pattern(self._coordinates)):
            return
        step, moved = np.full(len(walkers), first_step), np.zeros(len(walkers), dtype=bool)
        for _ in range(_MOST_ROUNDS):
            # A walker that rests will probably try its smaller steps too. The functions remember
            # those, and one batch costs far less than several.
            steps = step[:, None] / 4.0 ** np.arange(4)
            ahead = self._on_levels(
                self.points[walkers, None, None] + steps[..., None, None] * moves
            )
            is_wanted = (steps >= last) & (~moved[:, None] | (steps == step[:, None]))
            self._functions(ahead[is_wanted].reshape(-1, moves.shape[1]))
            moved = self._try(walkers, ahead[:, 0])[1]
            step = np.where(moved, step, step / 4)
            walkers, step, moved = (each[step >= last] for each in (walkers, step, moved))
            if not len(walkers):
                return

    def _on_levels(self, trials: Array) -> Array:
        """The nearest points within the box that its coordinates can take."""
        trials = np.clip(trials, 0, 1)
        for axis, coordinate in enumerate(self._coordinates):
            if steps := (coordinate.levels or 1) - 1:
                trials[..., axis] = np.rint(trials[..., axis] * steps) / steps
        return trials

    def _try(self, walkers: Array, trials: Array) -> tuple[Array, Array]:
        """Each walker moves to the best of its trials, if that is better than where it is."""
        trials = self._on_levels(trials)
        every = self._functions(trials.reshape(-1, trials.shape[-1])).reshape(*trials.shape[:2], -1)
        values = every[np.arange(len(walkers)), :, self.owners[walkers]]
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
    shares = places / np.maximum(np.array(sizes) - 1, 1)
    return np.asarray(np.where([c.is_mild for c in coordinates], 1 - shares, shares))


def _starts(lattice: Array, values: Array, most: int) -> list[int]:
    """The rows of the best points that lie well apart, and are not each other's mirror image."""
    rows: list[int] = []
    left = values.copy()
    while len(rows) < most and np.isfinite(left).any():
        rows.append(row := int(left.argmin()))
        near = np.abs(lattice - lattice[row]).max(axis=1) < _APART
        left[near | np.isclose(values, values[row], rtol=1e-9, atol=0)] = np.inf
    return rows


def _ordered(coordinates: Sequence[Coordinate]) -> list[int]:
    """The coordinates that have more values than a scan tries."""
    return [axis for axis, c in enumerate(coordinates) if c.levels is None or c.levels > c.scan]


def _pattern(coordinates: Sequence[Coordinate]) -> Array:
    """Unit moves along each coordinate that has an order, and slantwise between coupled ones."""
    unit = np.eye(len(coordinates))
    ordered = _ordered(coordinates)
    coupled = [axis for axis in ordered if coordinates[axis].coupled]
    pairs = list(combinations(coupled, 2))[:_MOST_PAIRS]
    moves = [*unit[ordered], *(unit[a] + sign * unit[b] for a, b in pairs for sign in (1, -1))]
    return np.array([sign * move for move in moves for sign in (1, -1)])
