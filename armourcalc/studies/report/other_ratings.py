"""The ratings by IEC 60287 and with the worst filler, and the limits that those would break."""

from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from armourcalc.cable.cable import Cable, with_limits
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Group, Search, Study
from armourcalc.columns import column
from armourcalc.models import IEC, Model
from armourcalc.problems import CableError
from armourcalc.studies.assessment import Assessment, assess
from armourcalc.studies.limits import Standing, Verdict
from armourcalc.studies.run import with_worst_filler
from armourcalc.studies.unknowns.extremes import worse_side


class OtherBasis(NamedTuple):
    """Some results by IEC 60287 or with the worst filler. Each is at its own worst case."""

    is_by_standard: bool
    ratings: dict[str, float | None]  # by column, and None if it cannot be computed
    breaches: list[Verdict]


def other_bases(
    assessment: Assessment, studies: Collection[Study], verdicts: Collection[Verdict]
) -> list[OtherBasis]:
    """The ratings of the studies that a report has, and its limits on what the heat decides."""
    rated = [study.worst_by for study in (RATING, LINK) if study in studies]
    limited = [v for v in verdicts if v.worst and _follows_heat(v.limit.column)]
    columns = list(dict.fromkeys([*rated, *(verdict.limit.column for verdict in limited)]))
    bases = []
    if columns and not assessment.model.is_standard:
        bases.append(_judged(assessment.cable, IEC, rated, columns, is_by_standard=True))
    # The filler is changed in the design that is worst for each result, so nothing is searched.
    designs = {v.limit.column: v.worst.unknowns for v in limited[::-1] if v.worst}
    designs |= {name: assessment.worst(worse_side(name)).unknowns for name in rated}
    for at, design in enumerate(each := [designs[name] for name in columns]):
        if design not in each[:at] and (cable := with_worst_filler(assessment.resolved, design)):
            names = [name for name in columns if designs[name] == design]
            ratings = [name for name in rated if name in names]
            bases.append(_judged(cable, assessment.model, ratings, names, is_by_standard=False))
    return bases


def _follows_heat(name: str) -> bool:
    """Whether a result is a rating or a temperature."""
    about = column(name)
    return about is not None and (
        Search.HEAT in about.search or about.group in (Group.TEMPERATURES, Group.GROUND)
    )


def _judged(
    cable: Cable, model: Model, rated: list[str], limited: list[str], is_by_standard: bool
) -> OtherBasis:
    ratings: dict[str, float | None] = dict.fromkeys(rated)
    breaches = []
    with suppress(CableError):
        other = assess(resolve(with_limits(cable, limited.__contains__)), model)
        other.expect([*map(worse_side, rated), *other.limit_aims.values()])
        failing = (Standing.BROKEN, Standing.OVERLOADED)
        breaches = [verdict for verdict in other.verdicts() if verdict.standing in failing]
        for name in rated:
            ratings[name] = other.worst(worse_side(name)).value.item()
    return OtherBasis(is_by_standard, ratings, breaches)
