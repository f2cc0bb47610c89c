"""A batch of designs under its load. Each is computed alone, as its network has its own modes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.link import Link
from armourcalc.cable.tables.overload import Overload
from armourcalc.catalogue.link import LINK
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import Array, arrays_in, one_design, required
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.interior import HeatStores
from armourcalc.physics.heat.section import Section
from armourcalc.physics.heat.steady import Heat
from armourcalc.physics.heat.transient.course import SectionInTime
from armourcalc.physics.heat.transient.heating import Heating
from armourcalc.physics.heat.transient.network import network
from armourcalc.physics.heat.transient.resistances import Resistances, resistances_round
from armourcalc.physics.heat.transient.route import Feed, LoadedRoute
from armourcalc.physics.link import Line, Stretch, Supply
from armourcalc.studies.engine.calendar import calendar_of
from armourcalc.studies.engine.currents import line_of
from armourcalc.studies.engine.results import BatchResults, shared_step
from armourcalc.studies.engine.scaled_load import load_of
from armourcalc.studies.engine.tabulate import Columns


class DesignUnderLoad(NamedTuple):
    """All that differs between designs. The tuples run over the sections."""

    stores: tuple[HeatStores, ...]
    circuits: tuple[Circuit, ...]
    sections: tuple[Section, ...]
    rated: tuple[Heat, ...]
    resistances: tuple[Resistances, ...]
    stretches: tuple[Stretch, ...]  # if a power is sent through a line
    link: Link | None
    supply: Supply | None  # if there is a voltage
    peak: Array
    step: Array
    initial: Array | None
    start: Array  # of the series in the year, in s, or NaN for the warmest ambient throughout
    least: Array  # a stated current that flows beside a steady power
    overload: Overload | None

    def feed(self, is_power: bool) -> Feed:
        """How a power or a current becomes each section's current."""
        if not is_power:
            return Feed()
        supply = required(self.supply)
        if not self.stretches:
            return Feed(supply)
        return Feed(supply, Line(self.stretches, supply), required(self.link).reactor_share)


class History(NamedTuple):
    """One design's load, and the conductor's °C by section, at the end of each step."""

    hours: Array
    load: Array
    unit: str  # of the load: A or MW
    temperatures: Array
    limits: set[float]
    sediment: Array | None  # its rise in K, the highest of the sections that have one
    start: float | None = None  # in s since 1970, if the series has dates

    def times(self, hours: Array) -> Array:
        """The dates and clock times at these hours from the start, for a series that has dates."""
        seconds = np.rint(required(self.start) + 3600 * hours).astype("datetime64[s]")
        has_seconds = (seconds.astype(int) % 60).any()
        return np.asarray(np.datetime_as_string(seconds, "s" if has_seconds else "m"))

    @property
    def columns(self) -> Columns:
        """The columns of `--history`."""
        columns = {"hours": self.hours, f"load_{self.unit.lower()}": self.load}
        columns["conductor_temperature_c"] = self.temperatures.max(axis=0)
        each = enumerate(self.temperatures if len(self.temperatures) > 1 else (), 1)
        columns |= {
            of_section(number, "temperature_c"): temperatures for number, temperatures in each
        }
        columns |= {} if self.sediment is None else {"sediment_rise_k": self.sediment}
        return columns if self.start is None else columns | {"time": self.times(self.hours)}


class LoadedBatch:
    """A batch that is solved at its rating, with the load that it is to carry."""

    def __init__(self, results: BatchResults) -> None:
        resolved, states = results.resolved, results.at_rating.sections
        self.load = load_of(resolved)
        self.line = line_of(results) if self.load.is_power and resolved.link else None
        self.calendar, overload = calendar_of(resolved, self.load), resolved.overload
        has_line = overload and overload.is_power and not resolved.lacking(*LINK.needs)
        line = line_of(results) if has_line else self.line
        stated = resolved.design.current if self.load.is_power and not resolved.load else None
        self._batch = DesignUnderLoad(
            tuple(required(part.construction.stores) for part in resolved.route),
            tuple(state.circuit for state in states),
            tuple(part.section for part in resolved.route),
            tuple(state.heat for state in states),
            tuple(resistances_round(state, results.solver) for state in states),
            tuple(line.stretches) if line else (),
            resolved.link,
            None if resolved.design.voltage is None else resolved.supply,
            self.load.peak,
            self.load.step,
            resolved.load.initial if resolved.load else None,
            self.calendar.start,
            np.zeros(1) if stated is None else stated,
            overload,
        )
        self.shape = np.broadcast_shapes(*(array.shape for array in arrays_in(self._batch)))

    def each(
        self, compute: Callable[[LoadedRoute, DesignUnderLoad], Sequence[float]]
    ) -> list[Array]:
        """Each of the numbers that `compute` gives for one design, in the batch's shape."""
        numbers = np.array([compute(*self.design(index)) for index in np.ndindex(self.shape)])
        return [column.reshape(self.shape) for column in numbers.T]

    def design(self, index: tuple[int, ...] | None = None) -> tuple[LoadedRoute, DesignUnderLoad]:
        """The design at an index of the batch, or else the first, with its route."""
        design = one_design(self._batch, self.shape, index or (0,) * len(self.shape))
        return self._route(design), design

    def history(self) -> History:
        """The course of the batch's first design, in the series's own steps."""
        route, design = self.design()
        load = self.load.shape * design.peak
        temperatures, ends = (
            np.empty((len(design.sections), len(load))),
            slice(route.parts - 1, None, route.parts),
        )
        sediment = None
        for index in range(len(temperatures)):
            course = route.course(load, index, with_sediment=True)
            temperatures[index] = course.conductor[ends]
            if course.sediment is not None:
                sediment = np.maximum(course.sediment[ends], 0 if sediment is None else sediment)
        hours = np.arange(1, len(load) + 1) * design.step / 3600
        limits = {circuit.max_conductor.item() for circuit in design.circuits}
        unit, size = self.load.shown_unit
        return History(
            hours, load / size, unit, temperatures, limits, sediment, self.load.series.steps.start
        )

    def _route(self, design: DesignUnderLoad) -> LoadedRoute:
        parts = self.load.parts_of(design.step.item())
        responses = []
        for stores, circuit, section, rated, resistances in zip(*design[:5], strict=True):
            chain, seasons = (
                network(stores, circuit, section, rated),
                _seasons(section, design.start),
            )
            heating = Heating(chain, resistances, circuit, rated.ambient.item(), seasons)
            responses.append(SectionInTime(heating, design.step.item() / parts))
        feed = design.feed(self.load.is_power)._replace(least=design.least.item())
        return LoadedRoute(
            responses, feed, None if design.initial is None else design.initial.item(), parts
        )


def _seasons(section: Section, start: Array) -> Callable[[Array], Array] | None:
    if (seasons := section.seasons) is None or seasons.warmest is None or np.isnan(start):
        return None
    return lambda seconds: seasons.below_warmest(start + seconds)


@shared_step
def loaded_batch(results: BatchResults) -> LoadedBatch:
    """The batch under its load, which all studies in time share."""
    return LoadedBatch(results)
