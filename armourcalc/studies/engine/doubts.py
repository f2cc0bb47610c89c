"""Which results a doubt stops, and for which it is only a warning."""

from collections.abc import Iterable
from dataclasses import replace

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import Doubts, Study
from armourcalc.codes import Severity
from armourcalc.problems import Problem, errors_in, mild
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import needs_of, rests_on_power


def doubts_stop(resolved: Resolved, studies: Iterable[Study]) -> bool:
    """Whether a doubt would stop any of these studies of this cable."""

    def uses_heat(study: Study) -> bool:
        has_line = rests_on_power(resolved, study) and Need.THERMAL not in resolved.lacks
        return has_line or Need.THERMAL in needs_of(resolved, study)

    return any(
        study.doubts is Doubts.STOP or (study.doubts is Doubts.STOP_WITH_HEAT and uses_heat(study))
        for study in studies
    )


def weighed(resolved: Resolved, studies: Iterable[Study], problems: list[Problem]) -> list[Problem]:
    """The problems of a batch, in which a doubt is left only if it stops these studies.

    A design that has an error has no doubt, as its numbers mean nothing.
    """
    if not doubts_stop(resolved, studies):
        return mild(problems)
    sound = ~marked_by(errors_in(problems))
    each = (
        replace(p, where=p.where & sound) if p.severity is Severity.DOUBT else p for p in problems
    )
    return [problem for problem in each if problem.where.any()]
