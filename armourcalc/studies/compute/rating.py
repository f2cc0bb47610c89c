"""The steady heat of a route: its continuous rating, and its temperatures under a load."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import RouteSection
from armourcalc.cable.tables.heat.ground import DRYING, HEAT_SOURCE, SOIL_LAYER
from armourcalc.catalogue.rating import HEAT_BALANCE, RATING, RATING_A, SECTION, cost_of
from armourcalc.columns import of_section
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.heat import steady
from armourcalc.problems import CableError, errors_in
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
_OWN = ("backfill", "berm", "sleeve")  # the features whose keys start with their names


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
    """Each section's rating, and the % of it that each of its features costs."""
    records = []
    for part, state in zip(results.resolved.route, results.at_rating.sections, strict=True):
        records.append(columns := rating_columns(state))
        for feature, keys in _features_of(part).items():
            if (free := _rating_without(results, part, keys)) is not None:
                columns[cost_of(feature)] = 100 * (1 - state.current / free)
    return records


def _features_of(part: RouteSection) -> dict[str, list[str]]:
    """The keys of each feature that a section has."""
    typed, soils = part.construction.cable.values, [soil for _, soil in part.section.soils()]
    own = {name: [k for k in typed if k.startswith(f"{part.table}.{name}_")] for name in _OWN}
    own["drying"] = [key for name in DRYING if (key := f"{part.table}.{name}") in typed]
    if any(len(soil.layers.bottoms) > bool(own["berm"]) for soil in soils):
        own["layers"] = [key for key in typed if key.startswith(SOIL_LAYER.name)]
    if any(soil.sources for soil in soils):
        own["sources"] = [key for key in typed if key.startswith(HEAT_SOURCE.name)]
    return {feature: keys for feature, keys in own.items() if keys}


def _rating_without(results: BatchResults, part: RouteSection, keys: list[str]) -> Array | None:
    """One section's rating without some keys. A cable that lies in its berm has none without it."""
    resolved = results.resolved
    values = {key: value for key, value in resolved.cable.values.items() if key not in keys}
    try:
        other = resolve(replace(resolved.cable, values=values, section=part.table), resolved.placed)
    except CableError:
        return None
    if errors_in(other.problems):
        return None
    (bare,) = other.route
    circuit = bare.circuit(results.model.t2_by_conduction)
    current = steady.rating(bare.construction.design, circuit, bare.section, results.solver).current
    return current if current.all() else None


COMPUTATIONS = {
    RATING: Computation(rating, rating_by_section, rating_record, rating_table),
    HEAT_BALANCE: Computation(heat_balance, heat_balance_by_section),
}
