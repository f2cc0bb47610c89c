"""A route's impedances for a grid study: the mean by length, or those of its hottest section."""

from collections.abc import Iterator

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.operation import OPERATION, SEA
from armourcalc.cable.tables.steel import CURVE
from armourcalc.catalogue.impedance import (
    CAPACITANCE,
    COLD_IMPEDANCE,
    CONDUCTANCE,
    IMPEDANCE,
    POSITIVE_SEQUENCE,
)
from armourcalc.codes import Code
from armourcalc.numerics.arrays import required
from armourcalc.physics.design import Design
from armourcalc.physics.heat.steady import with_temperatures
from armourcalc.physics.operating_point import Solved, at_operating_point
from armourcalc.problems import Problem
from armourcalc.studies.engine.points import chosen_columns
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, shared_step
from armourcalc.studies.engine.tabulate import Columns, loss_columns, mean_by_length

_COLD = np.full(1, 20.0)  # °C


def capacitance(results: BatchResults) -> StudyColumns:
    """The base cable's capacitance, of one core, in µF/km."""
    return StudyColumns(_shunt(results.resolved.design, "capacitance_uf_per_km"))


def conductance(results: BatchResults) -> StudyColumns:
    """The base cable's conductance, of one core, in µS/km."""
    return StudyColumns(_shunt(results.resolved.design, "conductance_us_per_km"))


def capacitance_by_section(results: BatchResults) -> list[Columns]:
    """The capacitance of each section's own cable, in µF/km."""
    cables = results.resolved.cables_in_sections
    return [_shunt(cable.design, "capacitance_uf_per_km") for cable in cables]


def conductance_by_section(results: BatchResults) -> list[Columns]:
    """The conductance of each section's own cable, in µS/km."""
    cables = results.resolved.cables_in_sections
    return [_shunt(cable.design, "conductance_us_per_km") for cable in cables]


def impedance(results: BatchResults) -> StudyColumns:
    """The zero sequence, at the temperatures and permeabilities that the positive sequence has."""
    resolved = results.resolved
    if resolved.link:
        columns = mean_by_length(resolved, _zero_by_section(results))
    else:
        columns = results.at_current.at_worst(lambda place: _zero_sequence(results, place.solved))
    return StudyColumns(columns, tuple(_zero_sequence_problems(resolved)))


def cold_impedance(results: BatchResults) -> StudyColumns:
    """Both sequences with every metal at 20 °C, as short-circuit programs want them."""
    resolved, sections = results.resolved, cold_by_section(results)
    if resolved.link:
        columns = mean_by_length(resolved, sections)
    else:
        columns = chosen_columns(results.at_current.section, sections)
    return StudyColumns(columns, tuple(_zero_sequence_problems(resolved)))


@shared_step
def cold_by_section(results: BatchResults) -> list[Columns]:
    """Both sequences in each section, with every metal at 20 °C."""

    def cold(design: Design) -> Columns:
        design = with_temperatures(design, _COLD, _COLD, _COLD, keep_stated=False)
        solved = at_operating_point(design, results.solver)
        both = loss_columns(solved) | _zero_sequence(results, solved)
        return {f"cold_{k}": values for k, values in both.items() if k.endswith("ohm_per_km")}

    by_cable = {
        place.construction: cold(place.solved.design) for place in results.at_current.places
    }
    return [by_cable[cable] for cable in results.resolved.cables_in_sections]


def impedance_record(results: BatchResults) -> Columns:
    """The positive sequence, the capacitance and the conductance of the route."""

    def of_cable(solved: Solved) -> Columns:
        positive = {k: v for k, v in loss_columns(solved).items() if k in POSITIVE_SEQUENCE}
        return positive | _shunt(solved.design, *results.columns())

    if results.resolved.link:
        return mean_by_length(results.resolved, [*map(of_cable, results.at_current.solved)])
    return of_cable(results.at_current.worst.solved)


def impedance_by_section(results: BatchResults) -> list[Columns]:
    """Each section's impedances, at its own temperatures."""
    pairs = zip(results.at_current.solved, _zero_by_section(results), strict=True)
    return [loss_columns(solved) | zero for solved, zero in pairs]


@shared_step
def _zero_by_section(results: BatchResults) -> list[Columns]:
    """Sections that share their solution, as they do at stated temperatures, are solved once."""
    distinct = {id(solved): solved for solved in results.at_current.solved}
    solutions = {key: _zero_sequence(results, solved) for key, solved in distinct.items()}
    return [solutions[id(solved)] for solved in results.at_current.solved]


def _zero_sequence(results: BatchResults, solved: Solved) -> Columns:
    from armourcalc.physics.zero_sequence.solution import zero_sequence

    solution = zero_sequence(solved.design, required(results.solver.armour))
    return {
        "zero_resistance_ohm_per_km": 1e3 * solution.impedance.real,
        "zero_reactance_ohm_per_km": 1e3 * solution.impedance.imag,
        "zero_sheath_share": np.abs(solution.sheath_share),
        "zero_armour_share": np.abs(solution.armour_share),
        "zero_sea_share": np.abs(solution.sea_share),
    }


def _shunt(design: Design, *names: str) -> Columns:
    every = {
        "capacitance_uf_per_km": design.capacitance,
        "conductance_us_per_km": design.conductance,
    }
    return {name: 1e9 * required(value).real for name, value in every.items() if name in names}


def _zero_sequence_problems(resolved: Resolved) -> Iterator[Problem]:
    linear = (
        "the zero sequence takes the permeability that the curve has in normal operation, at "
        "operation.current_a. A fault's field is far stronger. Try a lower, constant permeability."
    )
    no_return = (
        "the zero sequence has no way back: there is no sea, the armour does not conduct, and no "
        "sheath is bonded at both ends. Give the current one of these."
    )
    for cable in resolved.constructions:
        design = cable.design
        is_open = (required(design.sea_conductivity) == 0) & ~(
            design.cores.bonded_both_ends & design.cores.shielded
        )
        for table, layer in zip(cable.cable.layers, design.layers, strict=True):
            is_open = is_open & (layer.metal.conductivity_20 == 0)
            if layer.curve:
                yield from cable.problem(Code.LINEAR_STEEL, f"{table}.{CURVE.name}", ALWAYS, linear)
        yield from resolved.problem(
            Code.NOT_MODELLED, f"{OPERATION.name}.{SEA}", is_open, no_return
        )


COMPUTATIONS = {
    CAPACITANCE: Computation(capacitance, capacitance_by_section),
    CONDUCTANCE: Computation(conductance, conductance_by_section),
    COLD_IMPEDANCE: Computation(cold_impedance, cold_by_section),
    IMPEDANCE: Computation(impedance, impedance_by_section, impedance_record),
}
