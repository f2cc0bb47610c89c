"""A constant emergency load that may begin at any moment of a series, in one section.

The network is linear in the heat, so the worst start for a duration is the one whose own heat has
faded least by then. The full model is run from those few (docs/reference/heat.md, "An emergency").
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.seasons import YEAR
from armourcalc.physics.heat.transient.course import SectionInTime
from armourcalc.physics.heat.transient.heating import SETTLED

_DURATIONS = np.append(0, np.geomspace(600, YEAR, 40))  # in s, each of which has its worst start
_NEAR_ITS_OWN = np.geomspace(0.5, 1, 5)  # as losses that rise with the heat favour a hotter start
_FIRST_STEP, _GROWTH, _LONGEST_STEP = 60.0, 0.2, 5 * 86400.0
_FINE_STEPS, _MOST_PASSES = 12, 60
_FAR_PAST_DRYING = np.array([0.0, 1e3]).reshape(2, 1, 1)  # K, at the conductor and in the soil


class _State(NamedTuple):
    """The runs from all starts at one time, with a column for each."""

    seconds: float  # since the emergency began
    modes: Array
    heat: Array
    conductor: Array  # °C


class Run(NamedTuple):
    """The course of an emergency from its worst start."""

    start: float  # in s from the start of the series
    seconds: Array  # from there
    conductor: Array  # °C


class Emergency:
    """The worst starts of one section's course, for an emergency of `duration` seconds."""

    def __init__(
        self, section: SectionInTime, currents: Array, initial: float | None, duration: float
    ) -> None:
        self._heating, self._duration = section.heating, duration
        network, slow = self._heating.network, section.is_slow
        durations = np.append(_DURATIONS, duration * _NEAR_ITS_OWN)
        faded = np.exp(-durations[:, None] / network.times[slow])
        ports = [0, -1] if network.dry_rise else [0]
        weights = network.shapes[ports][:, None, slow] * faded
        # Each start is scored as the soil is then, and as if the emergency will dry it.
        offsets = [np.zeros((len(ports), 1, 1)), _FAR_PAST_DRYING][: len(ports)]
        best = np.full((len(ports), len(durations)), -np.inf)
        starts, states = np.zeros(best.shape), np.zeros((*best.shape, len(network.times)))
        heats = np.zeros((*best.shape, len(network.shapes)))

        def watch(times: Array, modes: Array, heat: Array) -> None:
            rises, season = weights @ modes, self._heating.season(times + durations[:, None])
            rises[:, 0] += network.shapes[ports][:, ~slow] @ network.shapes[:, ~slow].T @ heat
            scores = np.stack([self._heating.conductor(rises + dry, season) for dry in offsets])
            found, steps = scores.max(axis=2), scores.argmax(axis=2)
            is_better = found > best
            steps = steps[is_better]
            every = network.shapes.T @ heat[:, steps]
            every[slow] = modes[:, steps]
            best[is_better], starts[is_better] = found[is_better], times[steps]
            states[is_better], heats[is_better] = every.T, heat[:, steps].T

        section.course(currents, initial, watch=watch)
        self._starts, kept = np.unique(starts, return_index=True)
        modes = states.reshape(starts.size, -1)[kept].T
        conductor = self._heating.conductor(
            network.shapes @ modes, self._heating.season(self._starts)
        )
        self._first = _State(0.0, modes, heats.reshape(starts.size, -1)[kept].T, conductor)

    def worst_run(self, current: float) -> Run:
        """The run that gets hottest under this current in A. One that runs away is infinite."""
        seconds = _step_ends(self._duration)
        states = [self._first, *self._states(self._first, current, seconds)]
        temperatures = np.array([state.conductor for state in states])
        worst = temperatures.max(axis=0).argmax()
        conductor = temperatures[:, worst]
        conductor = np.where(conductor < self._heating.ceiling, conductor, np.inf)
        return Run(float(self._starts[worst]), np.append(0, seconds), conductor)

    def time_to(self, limit: float, current: float) -> float:
        """The shortest time in s to this temperature in °C, or infinity if that is over a year."""
        if self._first.conductor.max() >= limit:
            return 0.0
        before, after = self._crossing(self._first, current, _step_ends(YEAR), limit)
        if after is None:
            return np.inf
        finer = np.linspace(before.seconds, after.seconds, _FINE_STEPS + 1)[1:]
        before, closer = self._crossing(before, current, finer, limit)
        if closer is None:
            return before.seconds
        over = closer.conductor >= limit
        shares = (limit - before.conductor[over]) / (closer.conductor - before.conductor)[over]
        return float(before.seconds + shares.min() * (closer.seconds - before.seconds))

    def _crossing(
        self, before: _State, current: float, seconds: Array, limit: float
    ) -> tuple[_State, _State | None]:
        """The last state in which every run is under the limit, and the next one."""
        for state in self._states(before, current, seconds):
            if state.conductor.max() >= limit:
                return before, state
            before = state
        return before, None

    def _states(self, state: _State, current: float, seconds: Array) -> Iterator[_State]:
        """Step on to each of these times. A step's heat is that at its mean temperatures."""
        heating, network = self._heating, self._heating.network
        currents = np.full(len(self._starts), current)
        for end in seconds.tolist():
            rates = ((end - state.seconds) / network.times)[:, None]
            kept, of_start = np.exp(-rates), -np.expm1(-rates) / rates
            from_before = network.shapes @ (of_start * state.modes)
            from_heat = network.shapes @ ((1 - of_start) * network.shapes.T)
            season = heating.season(self._starts + (state.seconds + end) / 2)
            rises = from_before + from_heat @ state.heat
            for _ in range(_MOST_PASSES):
                heat, _ = heating.heat(rises, currents, season)
                earlier, rises = rises, from_before + from_heat @ heat
                if np.abs(rises - earlier).max() < 10 * SETTLED:
                    break
            modes = kept * state.modes + (1 - kept) * (network.shapes.T @ heat)
            conductor = heating.conductor(
                network.shapes @ modes, heating.season(self._starts + end)
            )
            yield (state := _State(end, modes, heat, conductor))


def _step_ends(duration: float) -> Array:
    """The ends in s of steps that grow with the time."""
    ends = [min(_FIRST_STEP, duration / 8)]
    while ends[-1] < duration:
        ends.append(ends[-1] + min(max(_GROWTH * ends[-1], ends[0]), _LONGEST_STEP))
    return np.asarray(np.array(ends) * duration / ends[-1])
