"""The steady heat of a route: its continuous rating, and its temperatures under a load."""

from dataclasses import replace

import numpy as np

from armourcalc.catalogue.rating import HEAT_BALANCE, RATING, RATING_A, SECTION
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat import steady
from armourcalc.studies.engine.points import OperatingPoint, Place
from armourcalc.studies.engine.requirements import operating_point
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns
from armourcalc.studies.engine.tabulate import (
    Columns,
    factor_columns,
    rating_columns,
    temperature_columns,
)

_SOURCES = "heat_source_rise_k"


def rating(results: BatchResults) -> StudyColumns:
    """The current in A and the thermal circuit of the limiting section, and every section's own."""
    resolved, point = results.resolved, results.at_rating
    has_sources = any(soil.sources for part in resolved.route for _, soil in part.section.soils())

    def of_place(place: Place) -> Columns:
        state = required(place.state)
        foreign = {_SOURCES: state.circuit.foreign_rise} if has_sources else {}
        return rating_columns(state) | foreign

    columns = point.at_worst(of_place)
    if resolved.has_installation:
        columns[SECTION] = np.array([part.name for part in resolved.route])[point.section]
    if len(point.sections) > 1:
        columns |= {
            of_section(n, RATING_A): state.current for n, state in enumerate(point.sections, 1)
        }
    return StudyColumns(columns)


def heat_balance(results: BatchResults) -> StudyColumns:
    """The temperatures in °C in the hottest section."""
    return StudyColumns(_balance(results).at_worst(lambda p: _temperatures(required(p.state))))


def heat_balance_by_section(results: BatchResults) -> list[Columns]:
    """The temperatures in °C in each section."""
    return [*map(_temperatures, _balance(results).sections)]


def _balance(results: BatchResults) -> OperatingPoint:
    return results.points[operating_point(results.resolved, HEAT_BALANCE)]


def _temperatures(state: steady.SteadyState) -> Columns:
    return temperature_columns(state.solved.design, state.heat)


def rating_record(results: BatchResults) -> Columns:
    """The losses at the rating and the capacitance, of the cable in the limiting section."""

    def of_cable(place: Place) -> Columns:
        columns = place.losses | factor_columns(place.solved, results.solver.armour)
        if (capacitance := place.construction.design.capacitance) is not None:
            columns["capacitance_uf_per_km"] = 1e9 * capacitance.real
        return columns

    return results.at_rating.at_worst(of_cable)


def rating_by_section(results: BatchResults) -> list[Columns]:
    """Each section's thermal circuit at its own rating, and the rise from any heat sources."""
    sections = [rating_columns(state) for state in results.at_rating.sections]
    for index, part in enumerate(results.resolved.route):
        if any(soil.sources for _, soil in part.section.soils()):
            sections[index][_SOURCES] = results.at_rating.sections[index].circuit.foreign_rise
    return sections


def rating_table(results: BatchResults) -> list[Columns]:
    """Each section's rating, and the % of it that its soil layers and its heat sources cost."""
    records = []
    for part, state in zip(results.resolved.route, results.at_rating.sections, strict=True):
        records.append(columns := rating_columns(state))
        soils, without = [soil for _, soil in part.section.soils()], {}
        if any(soil.ground for soil in soils):
            without["cost_of_layers_percent"] = part.section.without(layers=True)
        if any(soil.sources for soil in soils):
            without["cost_of_sources_percent"] = part.section.without(sources=True)
        for name, section in without.items():
            circuit = replace(part, section=section).circuit(results.model.t2_by_conduction)
            free = steady.rating(part.construction.design, circuit, section, results.solver).current
            columns[name] = 100 * (1 - state.current / np.where(free > 0, free, state.current))
    return records


COMPUTATIONS = {
    RATING: Computation(rating, rating_by_section, rating_record, rating_table),
    HEAT_BALANCE: Computation(heat_balance, heat_balance_by_section),
}
