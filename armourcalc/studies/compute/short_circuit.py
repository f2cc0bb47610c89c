"""The short-circuit ratings of the conductor and the sheath, at their lowest along the route."""

from functools import reduce

import numpy as np

from armourcalc.cable.materials import HEAT_CAPACITIES, METALS
from armourcalc.cable.metals import MetalPart
from armourcalc.catalogue.rating import SHORT_CIRCUIT
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.short_circuit import Path, short_circuit_current
from armourcalc.problems import Problem
from armourcalc.studies.engine.results import Computation, Finding, Results
from armourcalc.studies.engine.tabulate import Columns


def short_circuit(results: Results) -> Finding:
    """The currents in kA, of one core.

    Each metal starts as warm as its section's rating makes it.
    """
    columns, problems = Columns(), list[Problem]()
    for role in ("conductor", "sheath"):
        each: list[Array] = []
        for part, state in zip(results.resolved.route, results.at_rating.sections, strict=True):
            cable, start = part.construction, getattr(state.heat, role)
            fault = required(cable.short_circuit)
            if (end := fault.ends.get(role)) is None:
                break
            paths = [_path(metal) for metal in cable.metals if metal.role == role]
            each.append(1e-3 * short_circuit_current(paths, start, end, fault.seconds))
            message = f"not above the {role}'s {{start:.4g}} deg C at the rating. Raise it."
            key = f"thermal.short_circuit_{role}_c"
            problems += cable.problem(Code.BAD_VALUE, key, end <= start, message, start=start)
        else:
            columns[f"{role}_short_circuit_ka"] = reduce(np.minimum, each)
    return Finding(columns, tuple(problems))


def _path(part: MetalPart) -> Path:
    resistivities = {
        name: metal.conductor_resistivity if part.role == "conductor" else metal.resistivity
        for name, metal in METALS.items()
    }
    resistivity, capacity = part.property_of(resistivities), 1e6 * part.property_of(HEAT_CAPACITIES)
    return Path(
        part.area / 3, part.length, resistivity, part.metal.temperature_coefficient, capacity
    )


COMPUTATIONS = {SHORT_CIRCUIT: Computation(short_circuit)}
