"""One section's temperatures under a series of currents, each of which holds for a whole step.

Each mode of the network is a first-order filter, which is exact for such a load. The losses follow
the temperatures, so the series is filtered again until they agree.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.numerics.recurrence import fading_sums
from armourcalc.physics.heat.transient.heating import SETTLED, Heating

_MOST_PASSES = 80
_INSTANT = 1 / 20  # of a step: a mode that is faster has no memory
_STEPS_AFTER = 600 * 1.1 ** np.arange(130)  # in s, growing to decades in all
_BLOCK = 4096  # steps in hand at once, so that their modes fit in the processor's cache

# It takes some times in s, and at each the slow modes and the heat that has just entered the ports.
Watch = Callable[[Array, Array, Array], None]


class Course(NamedTuple):
    """A section's results by step. A load too hot to be computed leaves temperatures infinite."""

    conductor: Array  # °C at the step's end
    resistance: Array  # of all the metals together, in Ω/m
    start: float = -np.inf  # °C of the conductor before the first step, under an initial current
    sediment: Array | None = None  # its rise in K at the step's end, if it was asked for
    highest_sediment: float = 0.0  # with the times before and after a series that does not repeat

    @property
    def highest(self) -> float:
        """The conductor's highest temperature in °C, the starting state included."""
        return max(float(self.conductor.max()), self.start)


class SectionInTime:
    """How one design answers a load in one section, for steps of `step` seconds."""

    def __init__(self, heating: Heating, step: float) -> None:
        self.heating, self.step, network = heating, step, heating.network
        self.is_slow = slow = network.times >= _INSTANT * step
        self._shapes, self._rates = network.shapes[:, slow], step / network.times[slow]
        self._at_once = network.shapes[:, ~slow] @ network.shapes[:, ~slow].T
        # The sediment's rise from the slow modes, and from the heat through the fast ones.
        rows, fast = network.sediment, network.shapes[:, ~slow].T
        self._sediment = None if rows is None else (rows[:, slow], rows[:, ~slow] @ fast)
        self._times = network.times[slow]
        self._kept = np.exp(-self._rates)
        self._lag = 1 / self._rates - 1 / np.expm1(self._rates)  # of a step's mean behind its end
        rates = self._rates[:, None]
        self._weights = cache(lambda count: np.exp(-rates * np.arange(count)[::-1]))
        self._seasons: dict[int, tuple[Array, Array]] = {}

    def course(
        self,
        currents: Array,
        initial: float | None = None,
        with_sediment: bool = False,
        watch: Watch | None = None,
    ) -> Course:
        """The course under currents in A.

        Before it, `initial` or else the series has always flowed. `watch` is shown every state of a
        course that has settled.
        """
        heating, count = self.heating, len(currents)
        before = np.sqrt(np.mean(currents**2)) if initial is None else initial
        at_start = np.zeros(1) if initial is None else heating.season(np.zeros(1))
        steady, heat = heating.steady(np.full(1, before), at_start)
        first, (in_middle, at_end) = (
            heating.conductor(steady, at_start).item(),
            self._season_in_steps(count),
        )
        # The steps' mean rises, which each pass turns into heat and back, in place.
        table, ends, resistance = (
            np.repeat(steady, count, axis=1),
            np.full(count, first),
            np.empty(count),
        )
        sediment = np.empty(count) if with_sediment and self._sediment else None
        blocks = chunks(count, _BLOCK)

        def one_pass(watch: Watch | None) -> tuple[float, Array]:
            for block in blocks:
                table[:, block], resistance[block] = heating.heat(
                    table[:, block], currents[block], in_middle[block]
                )
            modes = self._periodic_start(table) if initial is None else self._shapes.T @ heat[:, 0]
            moved = 0.0
            for block in blocks:
                means, rises, each = self._filtered(table[:, block], modes)
                new = heating.conductor(rises, at_end[block])
                if sediment is not None:
                    sediment[block] = self._sediment_rise(each, table[:, block])
                if watch:
                    watch(
                        self.step * np.arange(block.start + 1, block.stop + 1),
                        each,
                        table[:, block],
                    )
                table[:, block], modes = means, each[:, -1]
                moved, ends[block] = max(moved, np.abs(new - ends[block]).max()), new
            return moved, modes

        for _ in range(_MOST_PASSES if first < heating.ceiling else 0):
            moved, modes = one_pass(None)
            if moved < SETTLED and ends.max() < heating.ceiling:
                if watch and initial is not None:
                    watch(np.zeros(1), self._shapes.T @ heat, heat)
                if watch:
                    one_pass(watch)
                course = Course(ends, resistance, -np.inf if initial is None else first, sediment)
                if sediment is None:
                    return course
                outside = 0.0 if initial is None else self._sediment_outside(modes, heat, initial)
                return course._replace(highest_sediment=max(float(sediment.max()), outside))
            if moved < SETTLED or ends.max() > 3 * heating.ceiling:
                break
        return Course(np.full(count, np.inf), np.zeros(count))

    def _season_in_steps(self, count: int) -> tuple[Array, Array]:
        """The season in the middle of each step, for its losses, and at its end."""
        if self.heating.seasons is None:
            return (np.broadcast_to(0.0, count),) * 2
        if count not in self._seasons:
            ends, season = self.step * np.arange(1, count + 1), self.heating.season
            self._seasons[count] = season(ends - self.step / 2), season(ends)
        return self._seasons[count]

    def _sediment_rise(self, modes: Array, heat: Array) -> Array:
        of_modes, of_heat = required(self._sediment)
        rises = required(self.heating.network.in_ground)(of_modes @ modes + of_heat @ heat)
        return np.asarray(rises.max(axis=0))

    def _sediment_outside(self, last: Array, heat: Array, initial: float) -> float:
        """The highest rise before a series, and after it as the initial current flows again.

        The sediment lags by days, so its peak may well come after the series has ended.
        """
        highest, modes = self._sediment_rise(self._shapes.T @ heat, heat).item(), last[:, None]
        for seconds in _STEPS_AFTER:
            rises = self._shapes @ modes + self._at_once @ heat
            heat, _ = self.heating.heat(rises, np.full(1, initial), np.zeros(1))
            kept = np.exp(-seconds / self._times)[:, None]
            modes = kept * modes + (1 - kept) * (self._shapes.T @ heat)
            highest = max(highest, self._sediment_rise(modes, heat).item())
        return float(highest)

    def _periodic_start(self, heat: Array) -> Array:
        """x[−1] = Σ a^(N−1−n) u[n]/Σ a^(N−1−n), with which the series ends as it began."""
        total, weight = np.zeros(len(self._rates)), np.zeros(len(self._rates))
        for block in chunks(heat.shape[1], _BLOCK):
            count = block.stop - block.start
            weights, faded = self._weights(count), np.exp(-self._rates * count)
            total = faded * total + (weights @ heat[:, block].T * self._shapes.T).sum(axis=1)
            weight = faded * weight + weights.sum(axis=1)
        return total / weight

    def _filtered(self, heat: Array, start: Array) -> tuple[Array, Array, Array]:
        """The ports' mean rises in each step, the outermost two at its end, and the modes there."""
        entering = (self._shapes * (1 - self._kept)).T @ heat
        modes = fading_sums(np.concatenate([start[:, None], entering], axis=1), self._kept)
        at_once, lagging = self._at_once @ heat, self._shapes * self._lag
        means = at_once + (self._shapes - lagging) @ modes[:, 1:] + lagging @ modes[:, :-1]
        ports = [0, -1] if self.heating.network.dry_rise else [0]
        return means, at_once[ports] + self._shapes[ports] @ modes[:, 1:], modes[:, 1:]
