"""A batch of designs under its load. Each is computed alone, as its network has its own modes."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.link import Link
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import Array, arrays_in, one_design, required
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.interior import HeatStores
from armourcalc.physics.heat.section import Section
from armourcalc.physics.heat.steady import Heat
from armourcalc.physics.heat.transient.course import SectionInTime
from armourcalc.physics.heat.transient.network import network
from armourcalc.physics.heat.transient.resistances import Resistances, resistances_round
from armourcalc.physics.heat.transient.route import Feed, LoadedRoute
from armourcalc.physics.link import Line, Stretch, Supply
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
    stretches: tuple[Stretch, ...]  # if the load is a power on a line
    link: Link | None
    supply: Supply | None  # if the load is a power
    peak: Array
    step: Array
    initial: Array | None


class History(NamedTuple):
    """One design's load, and the conductor's °C by section, at the end of each step."""

    hours: Array
    load: Array
    unit: str  # of the load: A or MW
    temperatures: Array
    limits: set[float]
    sediment: Array | None  # its rise in K, the highest of the sections that have one

    @property
    def columns(self) -> Columns:
        """The columns of `--history`."""
        columns = {"hours": self.hours, f"load_{self.unit.lower()}": self.load}
        columns["conductor_temperature_c"] = self.temperatures.max(axis=0)
        each = enumerate(self.temperatures if len(self.temperatures) > 1 else (), 1)
        columns |= {
            of_section(number, "temperature_c"): temperatures for number, temperatures in each
        }
        return columns if self.sediment is None else columns | {"sediment_rise_k": self.sediment}


class LoadedBatch:
    """A batch that is solved at its rating, with the load that it is to carry."""

    def __init__(self, results: BatchResults) -> None:
        resolved, states = results.resolved, results.at_rating.sections
        self.load = load_of(resolved)
        self.line = line_of(results) if self.load.is_power and resolved.link else None
        self._batch = DesignUnderLoad(
            tuple(required(part.construction.stores) for part in resolved.route),
            tuple(state.circuit for state in states),
            tuple(part.section for part in resolved.route),
            tuple(state.heat for state in states),
            tuple(resistances_round(state, results.solver) for state in states),
            tuple(self.line.stretches) if self.line else (),
            resolved.link,
            resolved.supply if self.load.is_power else None,
            self.load.peak,
            self.load.step,
            required(resolved.load).initial,
        )
        self.shape = np.broadcast_shapes(*(array.shape for array in arrays_in(self._batch)))

    def each(
        self, compute: Callable[[LoadedRoute, DesignUnderLoad], Sequence[float]]
    ) -> list[Array]:
        """Each of the numbers that `compute` gives for one design, in the batch's shape."""
        designs = (one_design(self._batch, self.shape, at) for at in np.ndindex(self.shape))
        numbers = np.array([compute(self._route(design), design) for design in designs])
        return [column.reshape(self.shape) for column in numbers.T]

    def history(self) -> History:
        """The course of the batch's first design, in the series's own steps."""
        design = one_design(self._batch, self.shape, (0,) * len(self.shape))
        route, load = self._route(design), self.load.shape * design.peak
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
        return History(hours, load / size, unit, temperatures, limits, sediment)

    def _route(self, design: DesignUnderLoad) -> LoadedRoute:
        parts = self.load.parts_of(design.step.item())
        responses = [
            SectionInTime(
                network(stores, circuit, section, rated),
                resistances,
                circuit,
                rated.ambient.item(),
                design.step.item() / parts,
            )
            for stores, circuit, section, rated, resistances in zip(*design[:5], strict=True)
        ]
        feed = Feed(design.supply.amperes_per_watt.item() if design.supply else 1.0)
        if design.stretches:
            line = Line(design.stretches, required(design.supply))
            feed = feed._replace(line=line, reactor_share=required(design.link).reactor_share)
        return LoadedRoute(
            responses, feed, None if design.initial is None else design.initial.item(), parts
        )


@shared_step
def loaded_batch(results: BatchResults) -> LoadedBatch:
    """The batch under its load, which all studies in time share."""
    return LoadedBatch(results)
