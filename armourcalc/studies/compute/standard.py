"""The results by IEC 60287 that stand beside another model's."""

from dataclasses import replace

import numpy as np

from armourcalc.catalogue.losses import IEC_LAMBDA2, LAMBDA2
from armourcalc.catalogue.rating import IEC_RATING, RATING, RATING_A
from armourcalc.catalogue.study import Study
from armourcalc.codes import Code
from armourcalc.models import IEC
from armourcalc.problems import errors_in
from armourcalc.studies.engine.points import lowest_rating
from armourcalc.studies.engine.requirements import model_errors
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.engine.tabulate import Columns, factor_columns

# Its other warnings are about the cable, and the model's own results have them.
_OWN_WARNINGS = (Code.FREQUENCY_RANGE, Code.IEC_T2_RANGE)


def iec_lambda2(results: BatchResults) -> StudyColumns:
    """The standard's loss factor of the armour."""
    standard, problems, _ = _by_the_standard(results, LAMBDA2)
    return StudyColumns({"iec_lambda2": standard["lambda2"]}, problems)


def iec_lambda2_by_section(results: BatchResults) -> list[Columns]:
    """The standard's loss factor in each section."""
    point = solve(results.resolved, IEC, [LAMBDA2]).at_current
    return [{"iec_lambda2": factor_columns(solved, None)["lambda2"]} for solved in point.solved]


def iec_rating(results: BatchResults) -> StudyColumns:
    """The standard's rating in A, and the gain over it in %."""
    standard, problems, _ = _by_the_standard(results, RATING)
    ours, theirs = lowest_rating(results.at_rating.sections), standard[RATING_A]
    gain = 100 * (ours - theirs) / np.where(theirs > 0, theirs, np.inf)
    return StudyColumns({"iec_rating_a": theirs, "gain_percent": gain}, problems)


def _by_the_standard(results: BatchResults, study: Study) -> StudyColumns:
    by_standard = solve(results.resolved, IEC, [study])
    errors = [*model_errors(results.resolved, [IEC], [study]), *errors_in(by_standard.problems)]
    problems = (
        *(replace(error, message=f"by {IEC.option}, {error.message}") for error in errors),
        *(problem for problem in by_standard.problems if problem.code in _OWN_WARNINGS),
    )
    return StudyColumns(by_standard.columns(), problems)


COMPUTATIONS = {
    IEC_LAMBDA2: Computation(iec_lambda2, iec_lambda2_by_section),
    IEC_RATING: Computation(iec_rating),
}
