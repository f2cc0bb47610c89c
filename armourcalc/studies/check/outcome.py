"""One cable in a check: all its results, its limits, and its drift from an approved entry."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from armourcalc import __version__
from armourcalc.cable.cable import NORMAL, Cable
from armourcalc.cable.resolve import certain_warnings, resolve, resolve_across_unknowns
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import CASE
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.losses import ARMOUR_LOSS, ERROR_ESTIMATE, LOSS
from armourcalc.catalogue.rating import RATING, RATING_A, SURFACE
from armourcalc.catalogue.study import At, Group, InCheck, Study
from armourcalc.columns import column, is_described
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.assessment import Assessment, SearchedAssessment, assess
from armourcalc.studies.check.baseline import Entry, is_same_input
from armourcalc.studies.engine.evaluate import evaluate, plain_values
from armourcalc.studies.engine.places import in_each_layer
from armourcalc.studies.engine.requirements import (
    is_asked_for,
    is_in_time,
    lacks_of_asked,
    left_out_warnings,
    may_be_left_out,
    possible_studies,
    study_of,
    unmet_needs,
)
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.limits import Standing, Verdict, limit_warnings, limits_of
from armourcalc.studies.unknowns.bounds import usual_columns
from armourcalc.studies.unknowns.extremes import Aim, worse_side
from armourcalc.text import shown

_BOUNDS = ("_lowest", "_highest")
_SEARCHES_AGREE = 1e-3


class Status(Enum):
    """How a check ended. Each value is the exit code."""

    PASSED = 0
    FAILED = 1
    ERROR = 2


@dataclass
class Outcome:
    """What a check says of one file or entry."""

    subject: str
    name: str = ""
    status: Status = Status.PASSED
    details: list[str] = field(default_factory=list)
    errors: tuple[Problem, ...] = ()
    warnings: list[Problem] = field(default_factory=list)

    def fail(self, detail: str) -> None:
        """Mark it as failed, for this reason among any others."""
        self.status = Status.FAILED
        self.details.append(detail)

    def warn(self, warnings: Iterable[Problem]) -> None:
        """Add the warnings of a kind that it does not have yet for the same key."""
        seen = {(warning.code, warning.key) for warning in self.warnings}
        self.warnings += [
            warning for warning in warnings if (warning.code, warning.key) not in seen
        ]


def error_outcome(subject: str, error: CableError) -> Outcome:
    """The outcome of something that could not be checked at all."""
    return Outcome(subject, status=Status.ERROR, errors=error.faults)


class Guarded(NamedTuple):
    """The results to keep in a baseline, and the same as releases before 0.3.0 stored them."""

    results: dict[str, float]
    as_first_stored: dict[str, float]


def examine(outcome: Outcome, cable: Cable, model: Model, for_baseline: bool) -> Guarded:
    """Compute all the cable's results. Warnings and broken limits go to the outcome."""
    assessment = assess(resolve(cable), model)
    limited = {study_of(assessment.resolved, limit.column) for limit in limits_of(cable)}
    studies = _studies_of(assessment.resolved, model, limited)
    outcome.warnings += limit_warnings(cable)
    try:
        if isinstance(assessment, SearchedAssessment):
            guarded = _bounds(outcome, assessment, for_baseline)
        else:
            guarded = _results(outcome, assessment, studies, limited)
    except CableError as error:
        why = [lack for study in limited for lack in unmet_needs(assessment.resolved, model, study)]
        raise CableError([*error.faults, *why]) from None
    verdicts = assessment.verdicts()
    raise_any(error for verdict in verdicts for error in verdict.errors)
    for verdict in verdicts:
        outcome.warn(required(verdict.worst).problems)
        if verdict.standing is Standing.BROKEN:
            outcome.fail(verdict.breach)
    for case in cable.cases:
        outcome.warn(
            certain_warnings(resolve_across_unknowns(case).problems) + limit_warnings(case)
        )
    return guarded._replace(results=guarded.results | dict(_limited_in_cases(verdicts)))


def _limited_in_cases(verdicts: list[Verdict]) -> Iterator[tuple[str, float]]:
    """The results that the limits of each [[case]] bound, under their names in a baseline."""
    for limit, worst, _, case in verdicts:
        if case not in ("", NORMAL):
            side = "lowest" if limit.is_minimum else "highest"
            yield f"{CASE}.{case}.{limit.column}_{side}", required(worst).value.item()


def _studies_of(resolved: Resolved, model: Model, limited: set[Study]) -> list[Study]:
    """The studies to compute. One that the file plainly asks for, but cannot have, is an error."""
    asked = [study for study in STUDIES.values() if is_asked_for(resolved, study)]
    for study in asked:
        raise_any(lacks_of_asked(resolved, model, study))
    asked += [part for study in asked for part in study.parts]
    wanted = [
        study
        for study in STUDIES.values()
        if study.in_check is not InCheck.IF_ASKED or study in limited or study in asked
    ]
    studies = possible_studies(resolved, model, wanted)
    if LOSS not in studies and RATING not in studies:
        raise CableError(unmet_needs(resolved, model, LOSS))
    return studies


def _results(
    outcome: Outcome, assessment: Assessment, studies: list[Study], limited: set[Study]
) -> Guarded:
    resolved, model = assessment.resolved, assessment.model
    optional = [s for s in studies if s.in_check is InCheck.QUIETLY and s not in limited]
    needed = [study for study in studies if study not in optional]
    try:
        evaluation = evaluate(resolved, model, needed, optional)
    except CableError as error:
        kept = [s for s in needed if s in limited or not may_be_left_out(resolved, s)]
        if kept == needed:
            raise
        evaluation = evaluate(resolved, model, kept, optional)
        outcome.warnings += left_out_warnings(resolved, error)
    outcome.warnings += evaluation.warnings
    rated = plain_values(evaluation.results.columns(preferred=At.RATING))
    # Baselines of a file without a current have always held the temperatures at the rating.
    values = rated if resolved.currents_from_power else evaluation.values
    wanted = {
        name for limit in limits_of(resolved.cable) for name in in_each_layer(limit.column, values)
    }
    numbers = {
        name: value
        for name, value in values.items()
        # An error estimate is a difference of near-equal numbers, and varies between machines.
        if not isinstance(value, str) and name != ERROR_ESTIMATE
        if name in wanted or not is_described(name)
    }
    return Guarded(numbers, numbers | ({SURFACE: rated[SURFACE]} if SURFACE in rated else {}))


def _bounds(outcome: Outcome, assessment: SearchedAssessment, for_baseline: bool) -> Guarded:
    """Only a baseline needs both sides of the usual results, and of those that have a limit."""
    names = usual_columns(assessment.resolved, assessment.model)
    aims = [worse_side(name)._replace(everywhere=False) for name in names]
    if for_baseline:
        names = list(dict.fromkeys([*names, *_limited_columns(assessment)]))
        aims = [Aim(name, is_highest) for name in names for is_highest in (False, True)]
    assessment.expect([*aims, *assessment.limit_aims.values()])
    results = {}
    for aim in aims:
        worst = assessment.worst(aim)
        outcome.warn(worst.problems)
        results[f"{aim.column}_{'highest' if aim.is_highest else 'lowest'}"] = worst.value.item()
    return Guarded(results, results)


def _limited_columns(assessment: SearchedAssessment) -> Iterator[str]:
    """The route's own columns that have a limit."""
    resolved, model = assessment.resolved, assessment.model.search_with or assessment.model
    for limit in limits_of(assessment.cable):
        study = study_of(resolved, limit.column)
        if unmet_needs(resolved, assessment.model, study):
            continue
        if is_in_time(resolved, study):  # which has no layers, so no load has to be run for this
            yield limit.column
        else:
            columns = solve(
                assessment.extremes.space.any_possible([study]), model, [study]
            ).columns()
            yield from (
                [limit.column] if limit.column in columns else in_each_layer(limit.column, columns)
            )


def compare(outcome: Outcome, old: Entry, new: Entry, rtol: float) -> None:
    """Report the drift from an entry: first its cause, then the main results, then the rest.

    Only the baseline's own columns count, so that a release may add more.
    """
    drifts = []
    is_unchanged = all(
        is_same_input(old.inputs.get(k), new.inputs.get(k)) for k in old.inputs | new.inputs
    )
    # Another release may search differently, and stop at a slightly different design.
    searched = max(rtol, _SEARCHES_AGREE) if is_unchanged and old.version != __version__ else rtol
    for name in sorted(old.results, key=_importance):
        before, after = old.results[name], new.results.get(name)
        if after is None:
            drifts.append(f"{name}: {before:.9g} -> no longer a result")
        elif abs(after - before) > (searched if name.endswith(_BOUNDS) else rtol) * abs(before):
            percent = f"{100 * (after - before) / abs(before):+.3g} %" if before else "from zero"
            drifts.append(f"{name}: {before:.9g} -> {after:.9g} ({percent})")
    changes = []
    for key in sorted(old.inputs.keys() | new.inputs.keys()):
        if not is_same_input(old.inputs.get(key), new.inputs.get(key)):
            was, now = (
                shown(e.inputs[key]) if key in e.inputs else "not given" for e in (old, new)
            )
            changes.append(f"input changed: {key}: {was} -> {now}")
    if drifts and not changes:
        cause = "The changelog lists the corrected results."
        if old.version == __version__:
            cause = "So the baseline was edited, or the machine rounds differently."
        changes = [
            f"no input changed. armourcalc {old.version} wrote this entry, and this is "
            f"{__version__}. {cause} To approve the new results, run this check with --update."
        ]
    elif changes and not drifts:
        changes.append("no stored result moved. Run with --update to record the change.")
    outcome.details += changes
    for drift in drifts:
        outcome.fail(drift)


def _importance(name: str) -> tuple[bool, bool, int]:
    """The place of a result in a list of drifts: the answers first, and then group by group."""
    plain = name.removesuffix("_lowest").removesuffix("_highest")
    group = about.group if (about := column(plain)) else Group.SENTENCE
    is_main = plain in (ARMOUR_LOSS, "lambda2") or (group is Group.ANSWER and "mu_" not in plain)
    return (
        plain != RATING_A,
        not is_main,
        list(Group).index(Group.TUBE if "mu_" in plain else group),
    )
