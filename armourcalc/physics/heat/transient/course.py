"""One section's temperatures under a series of currents, each of which holds for a whole step.

Each mode of the network is a first-order filter, which is exact for such a load. The losses follow
the temperatures, so the series is filtered again until they agree.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg.blas import dtbsv

from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.transient.network import Network, Port
from armourcalc.physics.heat.transient.resistances import Resistances

FARTHEST_PAST_LIMIT = 110.0  # K. Beyond it the resistances' cubics mean nothing.
_SETTLED = 0.002  # K
_MOST_PASSES = 80
_INSTANT = 1 / 20  # of a step: a mode that is faster has no memory
_STEPS_AFTER = 600 * 1.1 ** np.arange(130)  # in s, growing to decades in all
_BLOCK = 8192  # steps in hand at once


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

    def __init__(
        self,
        network: Network,
        resistances: Resistances,
        circuit: Circuit,
        ambient: float,
        step: float,
    ) -> None:
        self._network, self._resistances, self._ambient = network, resistances, ambient
        self._dielectric = circuit.dielectric_loss.item()
        self._hottest = circuit.max_conductor.item() + FARTHEST_PAST_LIMIT - ambient
        slow = network.times >= _INSTANT * step
        self._shapes, self._rates = network.shapes[:, slow], step / network.times[slow]
        self._at_once = network.shapes[:, ~slow] @ network.shapes[:, ~slow].T
        # The sediment's rise from the slow modes, and from the heat through the fast ones.
        rows, fast = network.sediment, network.shapes[:, ~slow].T
        self._sediment = None if rows is None else (rows[:, slow], rows[:, ~slow] @ fast)
        self._times = network.times[slow]
        self._kept = np.exp(-self._rates)
        self._lag = 1 / self._rates - 1 / np.expm1(self._rates)  # of a step's mean behind its end
        self._weights = np.exp(-self._rates[:, None] * np.arange(_BLOCK)[::-1])

    def course(
        self, currents: Array, initial: float | None = None, with_sediment: bool = False
    ) -> Course:
        """The course under currents in A.

        Before it, `initial` or else the series has always flowed.
        """
        before = np.sqrt(np.mean(currents**2)) if initial is None else initial
        steady, heat = self._steady(np.full(1, before))
        # The steps' mean rises, which each pass turns into heat and back, in place.
        table, first = np.repeat(steady, len(currents), axis=1), self._dried(steady)[0, 0]
        ends, resistance = np.full(len(currents), first), np.empty(len(currents))
        sediment = np.empty(len(currents)) if with_sediment and self._sediment else None
        blocks = chunks(len(currents), _BLOCK)
        for _ in range(_MOST_PASSES if first < self._hottest else 0):
            for block in blocks:
                table[:, block], resistance[block] = self._heat(table[:, block], currents[block])
            modes = self._periodic_start(table) if initial is None else self._shapes.T @ heat[:, 0]
            moved = 0.0
            for block in blocks:
                means, new, each = self._filtered(table[:, block], modes)
                if sediment is not None:
                    sediment[block] = self._sediment_rise(each, table[:, block])
                table[:, block], modes = means, each[:, -1]
                moved, ends[block] = max(moved, np.abs(new - ends[block]).max()), new
            if moved < _SETTLED and ends.max() < self._hottest:
                start = -np.inf if initial is None else first + self._ambient
                course = Course(ends + self._ambient, resistance, start, sediment)
                if sediment is None:
                    return course
                outside = 0.0 if initial is None else self._sediment_outside(modes, heat, initial)
                return course._replace(highest_sediment=max(float(sediment.max()), outside))
            if moved < _SETTLED or ends.max() > 3 * self._hottest:
                break
        return Course(np.full(len(currents), np.inf), np.zeros(len(currents)))

    def _sediment_rise(self, modes: Array, heat: Array) -> Array:
        of_modes, of_heat = required(self._sediment)
        rises = required(self._network.in_ground)(of_modes @ modes + of_heat @ heat)
        return np.asarray(rises.max(axis=0))

    def _dried(self, rises: Array) -> Array:
        """The true rises, from those in moist soil. The last row is that where the soil begins."""
        return rises + self._network.dry_rise(rises[-1]) if self._network.dry_rise else rises

    def _sediment_outside(self, last: Array, heat: Array, initial: float) -> float:
        """The highest rise before a series, and after it as the initial current flows again.

        The sediment lags by days, so its peak may well come after the series has ended.
        """
        highest, modes = self._sediment_rise(self._shapes.T @ heat, heat).item(), last[:, None]
        for seconds in _STEPS_AFTER:
            heat, _ = self._heat(self._shapes @ modes + self._at_once @ heat, np.full(1, initial))
            kept = np.exp(-seconds / self._times)[:, None]
            modes = kept * modes + (1 - kept) * (self._shapes.T @ heat)
            highest = max(highest, self._sediment_rise(modes, heat).item())
        return float(highest)

    def _steady(self, current: Array) -> tuple[Array, Array]:
        """The rises at the ports under one current, and the heat that enters them."""
        shapes = self._network.shapes
        rises = np.zeros((len(shapes), 1))
        for _ in range(5 * _MOST_PASSES):
            heat, _ = self._heat(rises, current)
            before, rises = rises, shapes @ (shapes.T @ heat)
            if np.abs(rises - before).max() < _SETTLED / 100:
                break
        return rises, heat

    def _heat(self, rises: Array, currents: Array) -> tuple[Array, Array]:
        """What enters each port in W/m, and the metals' whole resistance."""
        rises = np.clip(self._dried(rises), 0, self._hottest)  # so that a runaway stays finite
        metals = rises[: Port.SURFACE] + self._ambient
        resistances = self._resistances.at(metals, currents)
        heat = resistances * currents**2
        moved = self._network.moved * heat[Port.SHEATH]
        heat[Port.CONDUCTOR] += self._dielectric / 2 + moved
        heat[Port.SHEATH] += self._dielectric / 2 - moved
        if self._network.excess:
            heat = np.concatenate([heat, -self._network.excess(rises)])
        if self._network.dry_rise:  # no heat enters at the soil's port
            heat = np.concatenate([heat, np.zeros_like(heat[:1])])
        return heat, resistances.sum(axis=0)

    def _periodic_start(self, heat: Array) -> Array:
        """x[−1] = Σ a^(N−1−n) u[n]/Σ a^(N−1−n), with which the series ends as it began."""
        total, weight = np.zeros(len(self._rates)), np.zeros(len(self._rates))
        for block in chunks(heat.shape[1], _BLOCK):
            count = block.stop - block.start
            weights, faded = self._weights[:, -count:], np.exp(-self._rates * count)
            total = faded * total + (weights @ heat[:, block].T * self._shapes.T).sum(axis=1)
            weight = faded * weight + weights.sum(axis=1)
        return total / weight

    def _filtered(self, heat: Array, start: Array) -> tuple[Array, Array, Array]:
        """The ports' mean rises in each step, the conductor's at its end, and the modes there."""
        modes = np.concatenate([start[:, None], self._shapes.T @ heat], axis=1)
        modes[:, 1:] *= 1 - self._kept[:, None]
        # x[n] − a x[n−1] = (1 − a) u[n] is a triangular system with one band under the diagonal.
        band = np.ones((2, modes.shape[1]), order="F")
        for mode, kept in zip(modes, self._kept, strict=True):
            band[1] = -kept
            mode[:] = dtbsv(1, band, mode, lower=1, diag=1, overwrite_x=1)
        at_once, lagging = self._at_once @ heat, self._shapes * self._lag
        means = at_once + (self._shapes - lagging) @ modes[:, 1:] + lagging @ modes[:, :-1]
        ports = [0, -1] if self._network.dry_rise else [0]
        ends = at_once[ports] + self._shapes[ports] @ modes[:, 1:]
        return means, self._dried(ends)[0], modes[:, 1:]
