"""The lines under an answer that say how the file's other load cases compare."""

from collections.abc import Iterator

from armourcalc.catalogue.transient import HIGHEST
from armourcalc.codes import OVERLOADS
from armourcalc.numerics.arrays import required
from armourcalc.output.words import result_amount
from armourcalc.studies.run import CaseAnswer, StudyAnswer
from armourcalc.studies.unknowns.extremes import worse_side


def across_cases(result: StudyAnswer) -> Iterator[str]:
    """Each case that has no answer, the worst answer, and any other that is too hot."""
    for case in result.cases:
        if error := case.error:
            state = "is overloaded" if error.code in OVERLOADS else "has no answer"
            why = ": ".join(filter(None, (error.key, error.message)))
            yield f'The case "{case.resolved.cable.case_name}" {state}: {why}'
    aim = worse_side(result.study.worst_by)
    known = [case for case in result.cases if case.worst]
    known.sort(key=lambda case: aim.sign * required(case.worst).value.item())
    among = "all cases" if len(known) == len(result.cases) else "the other cases"
    for case in known:
        value, name = required(case.worst).value.item(), case.resolved.cable.case_name
        limit = _limit_of(case) if aim.column == HIGHEST else None
        words = f'{result_amount(aim.column, value)}, in the case "{name}"'
        words += "." if limit is None else f", where the limit is {limit:g}."
        if case is known[0]:
            yield f"The {'highest' if aim.is_highest else 'lowest'} of {among} is {words}"
        elif limit is not None and value > limit:
            yield f"The conductor also reaches {words}"


def _limit_of(case: CaseAnswer) -> float:
    """The conductor's limit in °C, in the section that is hottest."""
    cable = required(required(case.worst).place.cable)
    return float(required(cable.thermal).max_conductor.item())
