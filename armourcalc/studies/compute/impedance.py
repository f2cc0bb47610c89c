"""The zero sequence, as a study."""

import numpy as np

from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.tables.steel import CURVE
from armourcalc.codes import Code
from armourcalc.numerics.arrays import required
from armourcalc.studies.cable.results import Finding, Results


def zero_sequence_finding(results: Results) -> Finding:
    """At the temperatures and permeabilities that the positive sequence has."""
    from armourcalc.physics.zero_sequence.solution import zero_sequence

    resolved, design = results.resolved, required(results.at_current).solved.design
    found = zero_sequence(design, required(results.solver.armour))
    columns = {
        "zero_resistance_ohm_per_km": 1e3 * found.impedance.real,
        "zero_reactance_ohm_per_km": 1e3 * found.impedance.imag,
        "zero_sheath_share": np.abs(found.sheath_share),
        "zero_armour_share": np.abs(found.armour_share),
        "zero_sea_share": np.abs(found.sea_share),
    }
    message = (
        "the zero sequence takes the permeability that the curve has in normal operation, at "
        "operation.current_a. A fault's field is far stronger. Try a lower, constant permeability."
    )
    problems = [
        problem
        for table, layer in zip(resolved.cable.layers, design.layers, strict=True)
        if layer.curve
        for problem in resolved.problem(Code.LINEAR_STEEL, f"{table}.{CURVE.name}", ALWAYS, message)
    ]
    return Finding(columns, tuple(problems))
