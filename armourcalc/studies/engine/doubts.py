"""Which results a doubt stops, and for which it is only a warning."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace

from armourcalc.cable.keys import kind_of
from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import Doubts, Study
from armourcalc.codes import Code, Severity
from armourcalc.problems import Problem, errors_in, mild
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import needs_of, rests_on_power

_NEED_OF = {"thermal": Need.THERMAL, "installation": Need.THERMAL, "cost": Need.PRICES}


def doubts_stop(resolved: Resolved, studies: Iterable[Study]) -> bool:
    """Whether a doubt would stop any of these studies of this cable."""

    def uses_heat(study: Study) -> bool:
        has_line = rests_on_power(resolved, study) and Need.THERMAL not in resolved.lacks
        return has_line or Need.THERMAL in needs_of(resolved, study)

    return any(
        study.doubts is Doubts.STOP or (study.doubts is Doubts.STOP_WITH_HEAT and uses_heat(study))
        for study in studies
    )


def weighed(
    resolved: Resolved,
    studies: Collection[Study],
    problems: list[Problem],
    ranks_by_price: bool = False,
) -> list[Problem]:
    """The problems of a batch, in which a doubt is left only if it stops these studies.

    A design that has an error has no doubt, as its numbers mean nothing.
    """
    problems = [*_as_far_as_used(resolved, studies, problems, ranks_by_price)]
    if not (ranks_by_price or doubts_stop(resolved, studies)):
        return mild(problems)
    sound = ~marked_by(errors_in(problems))
    each = (
        replace(p, where=p.where & sound) if p.severity is Severity.DOUBT else p for p in problems
    )
    return [problem for problem in each if problem.where.any()]


def _as_far_as_used(
    resolved: Resolved, studies: Collection[Study], problems: list[Problem], ranks_by_price: bool
) -> Iterator[Problem]:
    """Leave out each held value that these studies do not use. A price only misleads a choice."""
    for problem in problems:
        need = _NEED_OF.get(kind_of(problem.key.rpartition(".")[0]))
        if problem.code is not Code.HELD_VALUE or need is None:
            yield problem
        elif any(need in needs_of(resolved, study) for study in studies):
            yield from mild([problem]) if need is Need.PRICES and not ranks_by_price else [problem]
