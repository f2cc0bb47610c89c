"""The results of a cable that a check computes, under their names in a baseline."""

from collections.abc import Collection, Iterator
from contextlib import suppress
from typing import NamedTuple

from armourcalc.cable.schema import CASE
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.losses import ERROR_ESTIMATE, LOSS
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import InCheck, Study
from armourcalc.columns import column, is_described
from armourcalc.problems import CableError, Problem, each_once
from armourcalc.studies.assessment import Assessment
from armourcalc.studies.engine.evaluate import Record, evaluate
from armourcalc.studies.engine.places import in_each_layer
from armourcalc.studies.engine.requirements import (
    is_asked_for,
    is_in_time,
    lacks_of_asked,
    possible_studies,
    unmet_needs,
)
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.judgement import beside_a_verdict
from armourcalc.studies.limits import limits_of, typed_limits
from armourcalc.studies.unknowns.bounds import usual_columns
from armourcalc.studies.unknowns.extremes import Aim, worse_side
from armourcalc.studies.unknowns.space import Space

_SIDES = {"lowest": False, "highest": True}


class Results(NamedTuple):
    """Numbers by name, and all that computing them has shown to be wrong."""

    values: dict[str, float]
    problems: list[Problem]


def results_of(
    design: Assessment, aims: Collection[Aim], for_baseline: bool, stored: Collection[str]
) -> Results:
    """Every result that the cable has data for. One whose load has no steady state is left out.

    `stored` are the names in its baseline's entry. They are computed even if no limit needs them.
    """
    studies, lacks = _studies_of(design)
    values, problems = (
        _extremes(design, aims, "") if design.cable.unknowns else _plain(design, studies)
    )
    for case in design.cases if for_baseline else ():
        prefix = f"{CASE}.{case.cable.case_name}."
        earlier = (aim._replace(everywhere=True) for aim in _aims_in(stored, prefix))
        limited = [
            *(limit.aim._replace(variants=()) for limit in limits_of(case.resolved)),
            *earlier,
        ]
        values |= _extremes(case, limited, prefix).values
    return Results(values, beside_a_verdict([*lacks, *problems]))


def searched_aims(design: Assessment, for_baseline: bool, stored: Collection[str]) -> list[Aim]:
    """What a check searches beside the limits. Only a baseline needs both sides of a result."""
    if not design.cable.unknowns or _studies_of(design)[1]:
        return []
    names = usual_columns(design.resolved, design.model)
    if not for_baseline:
        return [worse_side(name)._replace(everywhere=False) for name in names]
    both = (
        Aim(name, side) for name in (*names, *_limited_columns(design)) for side in (False, True)
    )
    return list(dict.fromkeys([*both, *_aims_in(stored, "")]))


def _aims_in(names: Collection[str], prefix: str) -> Iterator[Aim]:
    for name in (name.removeprefix(prefix) for name in names if name.startswith(prefix)):
        plain, _, side = name.rpartition("_")
        if side in _SIDES and column(plain):
            yield Aim(plain, _SIDES[side])


def _studies_of(design: Assessment) -> tuple[list[Study], list[Problem]]:
    """The studies to compute, and why the file cannot have one that it plainly asks for."""
    resolved, model = design.resolved, design.model
    asked = [study for study in STUDIES.values() if is_asked_for(resolved, study)]
    lacks = [lack for study in asked for lack in lacks_of_asked(resolved, model, study)]
    asked += [part for study in asked for part in study.parts]
    asked += [limit.aim.study for limit in typed_limits(design.cable)]
    wanted = [s for s in STUDIES.values() if s.in_check is not InCheck.IF_ASKED or s in asked]
    studies = possible_studies(resolved, model, wanted)
    if not lacks and LOSS not in studies and RATING not in studies:
        lacks = unmet_needs(resolved, model, LOSS)
    return studies, lacks


def _plain(design: Assessment, studies: list[Study]) -> Results:
    limits = list(typed_limits(design.cable))
    limited = {limit.aim.study for limit in limits}
    values, problems = Record(), []
    for study in studies:
        is_optional = study.in_check is InCheck.QUIETLY and study not in limited
        needed, optional = ([], [study]) if is_optional else ([study], [])
        try:
            evaluation = evaluate(design.resolved, design.model, needed, optional)
        except CableError as error:
            problems.append(list(error.faults))
        else:
            values |= evaluation.values
            problems.append(evaluation.warnings)
    wanted = {name for limit in limits for name in in_each_layer(limit.column, values)}
    numbers = {
        name: value
        for name, value in values.items()
        # An error estimate is a difference of near-equal numbers, and varies between machines.
        if not isinstance(value, str) and name != ERROR_ESTIMATE
        if name in wanted or not is_described(name)
    }
    return Results(numbers, each_once(problems))


def _extremes(design: Assessment, aims: Collection[Aim], prefix: str) -> Results:
    design.expect([*aims])
    values, problems = {}, []
    for aim in aims:
        try:
            worst = design.worst(aim)
        except CableError as error:
            problems.append(list(error.faults))
        else:
            name = f"{prefix}{aim.column}_{'highest' if aim.is_highest else 'lowest'}"
            values[name] = worst.value.item()
            problems.append(list(worst.problems))
    return Results(values, each_once(problems))


def _limited_columns(design: Assessment) -> Iterator[str]:
    """The route's own columns that have a typed limit."""
    resolved, model = design.resolved, design.model.search_with or design.model
    for limit in typed_limits(design.cable):
        if unmet_needs(resolved, design.model, study := limit.aim.study):
            continue
        if is_in_time(resolved, study):  # which has no layers, so no load has to be run for this
            yield limit.column
            continue
        with suppress(CableError):  # which the limit's verdict reports
            columns = solve(
                Space(design.cable, model).any_possible([study]), model, [study]
            ).columns()
            yield from (
                [limit.column] if limit.column in columns else in_each_layer(limit.column, columns)
            )
