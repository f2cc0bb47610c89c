"""A batch of designs and one model in, results out."""

from collections.abc import Callable, Collection
from dataclasses import replace

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.codes import Code
from armourcalc.columns import AT_THE_RATING, IN_TIME, RATING, SECTION, Study, of_section
from armourcalc.models import IEC, Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.losses import harmonic_count
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem, errors_in
from armourcalc.studies.cable.columns import (
    Columns,
    factor_columns,
    of_one_layer,
    rating_columns,
    tube_columns,
)
from armourcalc.studies.cable.model_warnings import multipoles_cut_short
from armourcalc.studies.cable.needs import model_errors
from armourcalc.studies.cable.points import solve_at_current, solve_at_rating
from armourcalc.studies.cable.results import Finding, Results
from armourcalc.studies.compute.impedance import zero_sequence_finding
from armourcalc.studies.compute.link import best_share_finding, flow_finding, link_finding

ROUGH_TOLERANCE = 1e-4

_HARMONICS_AT_ONCE = 160_000  # designs times layers times harmonics, round real cores
_AT_THE_CURRENT = (Study.LOSS, Study.LAMBDA2, Study.IEC_LAMBDA2, Study.ZERO_SEQUENCE)
_DOUBTS_OF_THE_STANDARD = (Code.FREQUENCY_RANGE, Code.IEC_T2_RANGE)


def solve(
    resolved: Resolved,
    model: Model,
    studies: Collection[Study],
    multipoles: int | None = None,
    rough: bool = False,
) -> Results:
    """The results of these studies, whose needs the cable must meet.

    `rough` stops the iterations early, for a search whose findings are computed again.
    """
    solver = solver_in(model.module)
    solver = solver._replace(tolerance=ROUGH_TOLERANCE) if rough else solver
    follows = resolved.finds_temperatures or any(layer.curve for layer in resolved.design.layers)
    at_current = at_rating = None
    if any(s in _AT_THE_CURRENT or (s is Study.PERMEABILITY and follows) for s in studies):
        at_current = solve_at_current(resolved, model, solver)
    if any(study in AT_THE_RATING for study in studies):
        at_rating = solve_at_rating(resolved, model, solver)
    results = Results(resolved, model, solver, at_current, at_rating, {})
    for study in (study for study in Study if study in studies):
        results = with_study(results, study, multipoles)
    return results


def with_study(results: Results, study: Study, multipoles: int | None = None) -> Results:
    """With one more study, which starts from the operating points that are solved already."""
    if study in IN_TIME:  # whose filters take long to import
        from armourcalc.studies.compute import transient

        found = transient.FINDERS[study](results)
    elif study is Study.PERMEABILITY:
        found = _tubes(results, multipoles)
    else:
        found = _FINDERS[study](results)
    _require_sound(found.columns)
    return replace(results, findings={**results.findings, study: found})


def _losses(results: Results) -> Finding:
    return Finding(required(results.at_current).losses)


def _factors(results: Results) -> Finding:
    return Finding(factor_columns(required(results.at_current).solved, results.solver.armour))


def _tubes(results: Results, multipoles: int | None) -> Finding:
    resolved, order = results.resolved, multipoles or required(results.solver.armour).multipoles
    design = results.at_current.solved.design if results.at_current else resolved.design
    columns: Columns = {}
    problems = []
    for index, table in enumerate(resolved.cable.layers):
        tube, converged = tube_columns(design, design.layers[index], order)
        columns |= of_one_layer(tube, index + 1, len(design.layers))
        problems += multipoles_cut_short(resolved, table, converged)
    return Finding(columns, tuple(problems))


def _rating(results: Results) -> Finding:
    resolved, point = results.resolved, required(results.at_rating)
    limiting = required(point.worst)
    columns = rating_columns(limiting)
    if resolved.has_installation:
        columns[SECTION] = np.array([part.name for part in resolved.route])[limiting.section]
    if len(point.sections) > 1:
        columns |= {of_section(n): state.current for n, state in enumerate(point.sections, 1)}
    return Finding(columns)


def _capacitance(results: Results) -> Finding:
    per_core = required(results.resolved.design.capacitance)
    return Finding({"capacitance_uf_per_km": 1e9 * per_core.real})


def _conductance(results: Results) -> Finding:
    return Finding({"conductance_us_per_km": 1e9 * required(results.resolved.design.conductance)})


def _iec_lambda2(results: Results) -> Finding:
    standard, problems = _by_the_standard(results, Study.LAMBDA2)
    return Finding({"iec_lambda2": standard["lambda2"]}, problems)


def _iec_rating(results: Results) -> Finding:
    standard, problems = _by_the_standard(results, Study.RATING)
    own, theirs = required(required(results.at_rating).worst).current, standard[RATING]
    gain = 100 * (own - theirs) / np.where(theirs > 0, theirs, np.inf)
    return Finding({"iec_rating_a": theirs, "gain_percent": gain}, problems)


def _by_the_standard(results: Results, study: Study) -> tuple[Columns, tuple[Problem, ...]]:
    """Its other warnings are about the cable, and the model's own results have them."""
    found = solve(results.resolved, IEC, [study])
    errors = [*model_errors(results.resolved, [IEC], [study]), *errors_in(found.problems)]
    problems = (
        *(replace(error, message=f"by --model {IEC.name}, {error.message}") for error in errors),
        *(problem for problem in found.problems if problem.code in _DOUBTS_OF_THE_STANDARD),
    )
    return found.columns(), problems


_FINDERS: dict[Study, Callable[[Results], Finding]] = {
    Study.LOSS: _losses,
    Study.LAMBDA2: _factors,
    Study.RATING: _rating,
    Study.CAPACITANCE: _capacitance,
    Study.CONDUCTANCE: _conductance,
    Study.ZERO_SEQUENCE: zero_sequence_finding,
    Study.LINK: link_finding,
    Study.BEST_SHARE: best_share_finding,
    Study.POWER_FLOW: flow_finding,
    Study.IEC_LAMBDA2: _iec_lambda2,
    Study.IEC_RATING: _iec_rating,
}


def _require_sound(columns: Columns) -> None:
    """A last guard: no accepted input should get here."""
    for name, values in columns.items():
        if values.dtype.kind != "U" and not np.isfinite(values).all():
            raise ArithmeticError(f"{name} is not a finite number")
        if name.endswith("loss_w_per_m") and (values < 0).any():
            raise ArithmeticError(f"{name} is negative")


def designs_at_once(resolved: Resolved) -> int:
    """Round real cores, where each design holds all its harmonics until the cores are solved."""
    design = resolved.design
    return max(_HARMONICS_AT_ONCE // (harmonic_count(design) * (len(design.layers) + 1) // 2), 16)
