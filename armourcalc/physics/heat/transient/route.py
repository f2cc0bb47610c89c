"""A whole route of one design under a load in time, of currents or of powers."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array, chunks, required
from armourcalc.numerics.scalar import rising_root
from armourcalc.physics.heat.transient.course import Course, SectionInTime
from armourcalc.physics.heat.transient.emergency import Emergency
from armourcalc.physics.link import Line, Phasors, Supply

_STEPS_AT_ONCE = 2**15
_AT_THE_LIMIT = 0.003  # K


class Feed(NamedTuple):
    """How a load becomes each section's current."""

    supply: Supply | None = None  # if the load is a power in W, and not a current
    line: Line | None = None
    reactor_share: Array | None = None
    least: float = 0.0  # a current in A that flows in any case

    def guess(self, current: float) -> float:
        """Roughly the load that gives this current."""
        return current / self.supply.amperes_per_watt.item() if self.supply else current

    def sent(self, load: Array) -> Iterator[tuple[Phasors, Array]]:
        """What enters the line, and where it can pass, a block of steps at a time."""
        line, share = required(self.line), required(self.reactor_share)
        return (line.sending(load[block], share) for block in chunks(len(load), _STEPS_AT_ONCE))

    def passes(self, load: Array) -> bool:
        """Whether every step's load can flow at all."""
        ends = np.array([load.min(), load.max()])
        return self.line is None or all(passes.all() for _, passes in self.sent(ends))

    def currents(self, load: Array, index: int) -> Array:
        """The currents in A at the worse end of one section."""
        if self.line is None:
            return np.maximum(
                self.supply.current(load) if self.supply else np.abs(load), self.least
            )
        each = [self.line.highest_current(phasors, index) for phasors, _ in self.sent(load)]
        return np.asarray(np.maximum(np.concatenate(each), self.least))

    def mean_loss(self, load: Array, index: int, resistance: Array, dielectric: float) -> float:
        """The mean loss in W/m over one section and all steps: I² r + W_d (V/U)²."""
        if self.line is None:
            return float(np.mean(self.currents(load, index) ** 2 * resistance) + dielectric)
        total = 0.0
        for (sent, _), block in zip(
            self.sent(load), chunks(len(load), _STEPS_AT_ONCE), strict=True
        ):
            current, voltage = self.line.mean_squares(sent, index)
            current = np.maximum(current, self.least**2)
            total += np.sum(current * resistance[block] + dielectric * voltage)
        return float(total / len(load))


class Moment(NamedTuple):
    """When something peaks in one section, with the current in A and the ambient in °C then."""

    seconds: float  # from the series's start. It is NaN for a peak before or after a single event.
    current: float
    ambient: float


class LoadedRoute(NamedTuple):
    """A route's sections with their thermal responses, in order, and what feeds them."""

    responses: Sequence[SectionInTime]
    feed: Feed
    initial: float | None  # a current in A that has flowed for ever
    parts: int = 1  # into which each step of a load is split, so that its losses can follow

    def course(self, load: Array, index: int, with_sediment: bool = False) -> Course:
        """The temperatures in one section, at the end of each part of each step."""
        currents = np.repeat(self.feed.currents(load, index), self.parts)
        return self.responses[index].course(currents, self.initial, with_sediment)

    def peak_of(self, values: Array, highest: float, load: Array, index: int) -> Moment:
        """The moment at which one of a section's courses has its highest value."""
        response, step = self.responses[index], int(values.argmax())
        if highest > values[step]:
            return Moment(np.nan, np.nan, response.heating.ambient)
        current = self.feed.currents(load[[step // self.parts]], index).item()
        return self.moment((step + 1) * response.step, current, index)

    def moment(self, seconds: float, current: float, index: int) -> Moment:
        """A time and a current, with the ambient that one section has then."""
        heating = self.responses[index].heating
        return Moment(
            seconds, current, heating.ambient + heating.season(np.full(1, seconds)).item()
        )

    def emergency(self, load: Array, index: int, duration: float) -> Emergency:
        """One section's worst moments of a load, for an emergency of this duration in s."""
        currents = np.repeat(self.feed.currents(load, index), self.parts)
        return Emergency(self.responses[index], currents, self.initial, duration)

    def mean_loss(self, load: Array, index: int, course: Course, dielectric: float) -> float:
        """The loss in W/m over one section and all steps, from its course under that load."""
        resistance = course.resistance.reshape(-1, self.parts).mean(axis=1)
        return self.feed.mean_loss(load, index, resistance, dielectric)

    def highest_peak(
        self, shape: Array, limits: Sequence[float], steady: Sequence[float]
    ) -> tuple[float, int]:
        """The most that a series whose peak is 1 may be scaled by, and the section that limits it.

        Each section's limit is in °C. The search starts from their `steady` ratings in A.
        """

        def excess(index: int, squared: float) -> float:
            load, limit = np.sqrt(squared) * shape, limits[index]
            if not self.feed.passes(load):
                return np.inf
            course = self.course(load, index)
            # A start that is just within the limit must not pass for the answer.
            hottest = course.conductor.max() if course.start <= limit + _AT_THE_LIMIT else np.inf
            return float(hottest - limit)

        return highest_load(excess, [self.feed.guess(rating) for rating in steady])


def highest_load(
    excess: Callable[[int, float], float], guesses: Sequence[float]
) -> tuple[float, int]:
    """The highest load that every section allows, and the section that limits it.

    `excess` gives how many kelvin a section is past its limit, for the square of a load.
    """
    squared, limiting = np.inf, 0
    for index in np.argsort(guesses).tolist():
        if np.isinf(squared) or (squared and excess(index, squared) > _AT_THE_LIMIT):
            guess = min(guesses[index] ** 2, squared)
            squared, limiting = rising_root(partial(excess, index), guess, _AT_THE_LIMIT), index
    return float(np.sqrt(squared)), limiting
