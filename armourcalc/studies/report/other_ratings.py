"""The ratings by IEC 60287 and with the worst filler, and the limits that those would break."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.tables.heat.interior import FILLER_KEY, UNKNOWN_FILLER
from armourcalc.cable.worst_case import with_searched_filler
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.models import IEC, Model
from armourcalc.numerics.arrays import required
from armourcalc.numerics.search import Care
from armourcalc.problems import CableError
from armourcalc.studies.assessment import Assessment, assess
from armourcalc.studies.judgement import Standing, Verdict, judge
from armourcalc.studies.report.governing import follows_heat
from armourcalc.studies.unknowns.extremes import Located, worse_side


class OtherBasis(NamedTuple):
    """Some results by IEC 60287 or with the worst filler. Each is at its own worst case."""

    is_by_standard: bool
    ratings: dict[str, Located | None]  # by column, and None if it cannot be computed
    breaches: list[Verdict]


def other_bases(
    assessment: Assessment, studies: Collection[Study], verdicts: Collection[Verdict]
) -> list[OtherBasis]:
    """The ratings of the studies that a report has, and its limits on what the heat decides."""
    rated = [study.worst_by for study in (RATING, LINK) if study in studies]
    limited = [v for v in verdicts if v.worst and follows_heat(v.limit.column)]
    columns = list(dict.fromkeys([*rated, *(verdict.limit.column for verdict in limited)]))
    bases = []
    if columns and not assessment.model.is_standard:
        # A case that names its model has its own verdict, which no other model changes.
        cases = tuple(case for case in assessment.cable.cases if not required(case.case).model)
        cable = replace(assessment.cable, cases=cases)
        bases.append(_judged(cable, IEC, rated, columns, is_by_standard=True))
    # A search has the worst filler in it already.
    resolved = assessment.resolved
    if (
        columns
        and FILLER_KEY in with_searched_filler(resolved.cable).unknowns
        and not resolved.unknowns
    ):
        cable = resolved.cable.replace({FILLER_KEY: UNKNOWN_FILLER[1]})
        bases.append(_judged(cable, assessment.model, rated, columns, is_by_standard=False))
    return bases


def _judged(
    cable: Cable, model: Model, rated: list[str], limited: list[str], is_by_standard: bool
) -> OtherBasis:
    ratings: dict[str, Located | None] = dict.fromkeys(rated)
    breaches = []
    with suppress(CableError):
        other = assess(resolve(cable), model, Care.QUICK)
        judgement = judge(other, [*map(worse_side, rated)], limited.__contains__)
        breaches = [v for v in judgement.verdicts if v.standing is Standing.BROKEN]
        found = other.worst_values([*map(worse_side, rated)])
        ratings |= {aim.column: value for aim, value in found.items()}
    return OtherBasis(is_by_standard, ratings, breaches)
