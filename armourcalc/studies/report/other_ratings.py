"""What the rating and the highest power would be by IEC 60287, and with the worst filler."""

from collections.abc import Collection
from typing import NamedTuple

from armourcalc.cable.cable import Cable, with_limits
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.models import IEC, Model
from armourcalc.problems import CableError
from armourcalc.studies.assessment import Assessment, assess
from armourcalc.studies.limits import Standing, Verdict
from armourcalc.studies.run import with_worst_filler
from armourcalc.studies.unknowns.extremes import worse_side


class OtherRating(NamedTuple):
    """A rating or a highest power on another basis, and the limits on it that it would break."""

    column: str
    is_by_standard: bool  # or else it is with the worst filler
    value: float | None  # None if it cannot be computed
    breaches: list[Verdict]


def other_ratings(assessment: Assessment, studies: Collection[Study]) -> list[OtherRating]:
    """Those of the studies that a report has. Each is at its own worst case."""
    rated = [study for study in (RATING, LINK) if study in studies]
    columns, others = [study.worst_by for study in rated], []
    if not assessment.model.is_standard and rated:
        others += _judged(assessment.cable, IEC, columns, is_by_standard=True)
    for study in rated:
        if cable := with_worst_filler(assessment.design_for([study])):
            others += _judged(cable, assessment.model, [study.worst_by], is_by_standard=False)
    return others


def _judged(
    cable: Cable, model: Model, columns: list[str], is_by_standard: bool
) -> list[OtherRating]:
    try:
        other = assess(resolve(with_limits(cable, columns.__contains__)), model)
        other.expect([*map(worse_side, columns)])
        values = [other.worst(worse_side(column)).value.item() for column in columns]
    except CableError:
        return [OtherRating(column, is_by_standard, None, []) for column in columns]
    broken = [verdict for verdict in other.verdicts() if verdict.standing is Standing.BROKEN]
    return [
        OtherRating(column, is_by_standard, value, [v for v in broken if v.limit.column == column])
        for column, value in zip(columns, values, strict=True)
    ]
