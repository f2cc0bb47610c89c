"""One cable in a check: all its results, its limits, and its drift from an approved entry."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from armourcalc import __version__
from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.losses import ARMOUR_LOSS, ERROR_ESTIMATE, LOSS
from armourcalc.catalogue.rating import RATING, RATING_A, SURFACE
from armourcalc.catalogue.study import At, Group, InCheck, Study
from armourcalc.columns import column, is_described
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.check.baseline import Entry, is_same_input
from armourcalc.studies.engine.evaluate import evaluate
from armourcalc.studies.engine.requirements import (
    is_asked_for,
    lacks_of_asked,
    possible_studies,
    study_of,
    unmet_needs,
)
from armourcalc.studies.limits import Verdict, judge, limit_warnings, limited_columns, limits_of
from armourcalc.studies.unknowns.bounds import Bounds
from armourcalc.text import shown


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


def error_outcome(subject: str, error: CableError) -> Outcome:
    """The outcome of something that could not be checked at all."""
    return Outcome(subject, status=Status.ERROR, errors=error.faults)


class Assessment(NamedTuple):
    """The results to keep in a baseline, and the same as releases before 0.3.0 stored them."""

    results: dict[str, float]
    as_first_stored: dict[str, float]


def assess(outcome: Outcome, cable: Cable, model: Model) -> Assessment:
    """Compute all the cable's results. Warnings and broken limits go to the outcome."""
    resolved = resolve(cable)
    limited = {study_of(resolved, limit.column) for limit in limits_of(cable)}
    studies = _studies_of(resolved, model, limited)
    outcome.warnings += limit_warnings(cable)
    try:
        if cable.unknowns:
            assessment, verdicts = _assess_unknowns(outcome, cable, model)
        else:
            optional = [s for s in studies if s.in_check is InCheck.QUIETLY and s not in limited]
            assessment, verdicts = _assess_design(outcome, resolved, model, studies, optional)
    except CableError as error:
        why = [lack for study in limited for lack in unmet_needs(resolved, model, study)]
        raise CableError([*error.faults, *why]) from None
    for verdict in verdicts:
        if verdict.excess > 0:
            outcome.fail(verdict.breach(verdict.value.item()))
    return assessment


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


def _assess_design(
    outcome: Outcome, resolved: Resolved, model: Model, studies: list[Study], optional: list[Study]
) -> tuple[Assessment, list[Verdict]]:
    found = evaluate(resolved, model, [s for s in studies if s not in optional], optional)
    outcome.warnings += found.warnings
    numbers = {name: value for name, value in found.values.items() if not isinstance(value, str)}
    verdicts = judge(resolved.cable, model, {name: np.full(1, v) for name, v in numbers.items()})
    # An error estimate is a difference of near-equal numbers, and varies between machines.
    unused = {ERROR_ESTIMATE, *filter(is_described, numbers)} - {one.column for one in verdicts}
    kept = {name: value for name, value in numbers.items() if name not in {*unused, ERROR_ESTIMATE}}
    rated = found.results.columns(preferred=At.RATING)
    surface = {SURFACE: rated[SURFACE].item()} if SURFACE in rated else {}
    return Assessment(kept, kept | surface), verdicts


def _assess_unknowns(
    outcome: Outcome, cable: Cable, model: Model
) -> tuple[Assessment, list[Verdict]]:
    bounds = Bounds(cable, (), model, shortcut=True)
    names = bounds.limited_columns()
    limited = [name for _, name in limited_columns(cable, model, names)]
    found = bounds.find([*bounds.usual_columns(), *limited])
    verdicts = bounds.judge(names)
    outcome.warnings += bounds.warnings
    results = {f"{bound.column}_{bound.side}": bound.value for bound in found}
    return Assessment(results, results), verdicts


def compare(outcome: Outcome, old: Entry, new: Entry, rtol: float) -> None:
    """Report the drift from an entry: first its cause, then the main results, then the rest.

    Only the baseline's own columns count, so that a release may add more.
    """
    drifts = []
    for name in sorted(old.results, key=_importance):
        before, after = old.results[name], new.results.get(name)
        if after is None:
            drifts.append(f"{name}: {before:.9g} -> no longer a result")
        elif abs(after - before) > rtol * abs(before):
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
