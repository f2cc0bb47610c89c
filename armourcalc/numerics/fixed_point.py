"""Solvers of x = f(x) for a batch. A design that has converged stays put while the others go on."""

from collections.abc import Callable
from functools import partial

import numpy as np

from armourcalc.numerics.arrays import Array

Step = Callable[[list[Array]], list[Array]]

_BROYDEN_STEPS = 20
_BRACKETED_STEPS = 100
_SWEEPS = 60


def settle(step: Step, start: list[Array], tolerance: float) -> tuple[list[Array], Array]:
    """The non-negative unknowns that `step` gives back, by Broyden's method, and where it failed.

    `step` was last called with the unknowns that are returned. The tolerance is relative.
    """
    both = np.stack(np.broadcast_arrays(*start, *step(start)))
    x, f = both[: len(start)], both[len(start) :]
    scale = np.where(f > 0, f, 1)
    identity = np.eye(len(x)).reshape(len(x), len(x), *[1] * (x.ndim - 1))
    inverse = identity  # of the Jacobian of x − f, in units of `scale`
    for _ in range(_BROYDEN_STEPS):
        if (done := _close(f, x, tolerance).all(axis=0)).all():
            break
        excess = (f - x) / scale
        move = (inverse * excess).sum(axis=1)
        astray = (move * excess).sum(axis=0) <= 0
        move, inverse = np.where(astray, excess, move), np.where(astray, identity, inverse)
        trial = np.clip(x + move * scale, np.minimum(x, f) / 2, 2 * np.maximum(x, f))
        before, x = x, np.where(done, x, trial)
        f = np.stack([np.broadcast_to(value, x.shape[1:]) for value in step(list(x))])

        move = (x - before) / scale
        predicted = (inverse * (excess - (f - x) / scale)).sum(axis=1)
        overlap = (move * predicted).sum(axis=0)
        row = (move[:, None] * inverse).sum(axis=0) / np.where(overlap == 0, np.inf, overlap)
        inverse = inverse + (move - predicted)[:, None] * row
    return list(x), np.asarray(~_close(f, x, tolerance).all(axis=0))


def settle_in_turn(
    step: Step, start: list[Array], tolerance: float, smooth: int
) -> tuple[list[Array], Array]:
    """Find a fixed point slowly but surely, by bracketing each unknown after the first `smooth`."""
    x, hopeless = list(start), np.zeros(1, dtype=bool)

    def alone(index: int, guess: Array) -> Array:
        x[index] = guess
        return step(x)[index]

    for _ in range(_SWEEPS):
        for index in range(smooth, len(x)):
            hopeless = hopeless | _bracket(partial(alone, index), x[index], tolerance, hopeless)
        f, done = step(x), np.ones(1, dtype=bool)
        for new, old in zip(f, x, strict=True):
            done = done & _close(new, old, tolerance)
        if (done | hopeless).all():
            break
        x[:smooth] = [np.where(done | hopeless, x[index], f[index]) for index in range(smooth)]
    return x, ~done


def _bracket(
    function: Callable[[Array], Array], guess: Array, tolerance: float, left_alone: Array
) -> Array:
    """Secants on a bounded f ≥ 0, and bisection where they stray or stall. Marks its failures."""
    low, high = np.zeros(1), np.full(1, np.inf)
    previous, previous_excess, earlier_excess = guess, np.full(1, np.inf), np.full(1, np.inf)
    for _ in range(_BRACKETED_STEPS):
        value = function(guess)
        excess, done = value - guess, _close(value, guess, tolerance)
        low, high = np.where(excess > 0, guess, low), np.where(excess < 0, guess, high)
        if (stopped := done | left_alone | (np.nextafter(low, np.inf) >= high)).all():
            break
        with np.errstate(all="ignore"):
            secant = guess - excess * (guess - previous) / (excess - previous_excess)
        sound = (low < secant) & (secant < high) & (np.abs(excess) < np.abs(earlier_excess) / 2)
        unbracketed = np.isinf(high) | (low == 0)
        fallback = np.where(unbracketed, np.where(low > 0, value + excess, value), (low + high) / 2)
        previous, previous_excess, earlier_excess = guess, excess, previous_excess
        guess = np.where(stopped, guess, np.where(sound, secant, fallback))
    return np.asarray(~done)


def _close(first: Array, second: Array, tolerance: float) -> Array:
    return np.asarray(np.abs(first - second) <= tolerance * np.abs(second))
