"""The short-circuit ratings of the conductor and the sheath, at their lowest along the route."""

from functools import reduce

import numpy as np

from armourcalc.cable.materials import HEAT_CAPACITIES, METALS
from armourcalc.cable.metals import MetalPart
from armourcalc.cable.resolved import Construction
from armourcalc.catalogue.rating import SHORT_CIRCUIT
from armourcalc.codes import Code
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.steady import Heat
from armourcalc.physics.short_circuit import Path, short_circuit_current
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns
from armourcalc.studies.engine.tabulate import Columns


def short_circuit(results: BatchResults) -> StudyColumns:
    """The currents in kA of one core, for each metal that has one in every section."""
    sections = _in_sections(results)
    columns = {
        name: reduce(np.minimum, (section.columns[name] for section in sections))
        for name in sections[0].columns
        if all(name in section.columns for section in sections)
    }
    return StudyColumns(
        columns, tuple(problem for section in sections for problem in section.problems)
    )


def short_circuit_by_section(results: BatchResults) -> list[Columns]:
    """Each section's currents in kA. Each metal starts as warm as its section's rating makes it."""
    return [section.columns for section in _in_sections(results)]


def _in_sections(results: BatchResults) -> list[StudyColumns]:
    pairs = zip(results.resolved.cables_in_sections, results.at_rating.sections, strict=True)
    return [_from_rated(cable, state.heat) for cable, state in pairs]


def _from_rated(cable: Construction, heat: Heat) -> StudyColumns:
    fault = required(cable.short_circuit)
    columns, problems = Columns(), list(fault.errors)
    for role, start in (("conductor", heat.conductor), ("sheath", heat.sheath)):
        if (end := fault.ends.get(role)) is not None:
            paths = [_path(metal) for metal in cable.metals if metal.role == role]
            current = short_circuit_current(paths, start, end, fault.seconds)
            columns[f"{role}_short_circuit_ka"] = 1e-3 * current
            message = f"not above the {role}'s {{start:.4g}} deg C at the rating. Raise it."
            key = f"thermal.short_circuit_{role}_c"
            problems += cable.problem(Code.BAD_VALUE, key, end <= start, message, start=start)
    return StudyColumns(columns, tuple(problems))


def _path(part: MetalPart) -> Path:
    resistivities = {
        name: metal.conductor_resistivity if part.role == "conductor" else metal.resistivity
        for name, metal in METALS.items()
    }
    resistivity, capacity = part.property_of(resistivities), 1e6 * part.property_of(HEAT_CAPACITIES)
    return Path(
        part.area / 3, part.length, resistivity, part.metal.temperature_coefficient, capacity
    )


COMPUTATIONS = {SHORT_CIRCUIT: Computation(short_circuit, short_circuit_by_section)}
