"""One cable in a check: all its results, its limits, and its drift from an approved entry."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

import numpy as np

from armourcalc import __version__
from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.columns import ERROR_ESTIMATE, STANDARD_BESIDE, SURFACE, Study, column
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.cable.evaluate import evaluate
from armourcalc.studies.cable.needs import (
    possible_studies,
    study_of,
    unmet_needs,
    unusable_link_or_load,
    unusable_route,
)
from armourcalc.studies.check.baseline import Entry, is_same_input
from armourcalc.studies.limits import Limit, excess, limit_warnings, limited_columns, limits_of
from armourcalc.studies.unknowns.bounds import Bounds
from armourcalc.text import shown

# Studies whose warnings and failures concern a cable only if it has a limit on them.
_UNASKED = (*STANDARD_BESIDE, Study.ZERO_SEQUENCE)


class Status(Enum):
    """Each value is the exit code."""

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
    """Of something that could not be checked at all."""
    return Outcome(subject, status=Status.ERROR, errors=error.faults)


class Assessment(NamedTuple):
    """The results to keep in a baseline, and the same as releases before 0.3.0 stored them."""

    results: dict[str, float]
    as_first_stored: dict[str, float]


def assess(outcome: Outcome, cable: Cable, model: Model) -> Assessment:
    """All the cable's results. Warnings and broken limits go to the outcome."""
    resolved = resolve(cable)
    raise_any(unusable_route(resolved) or unusable_link_or_load(resolved, model))
    studies = possible_studies(resolved, model, Study)
    if Study.LOSS not in studies and Study.RATING not in studies:
        raise CableError(unmet_needs(resolved, model, Study.LOSS))
    outcome.warnings += limit_warnings(cable)
    if cable.unknowns:
        bounds = _assess_worst_case(outcome, cable, model, studies)
        return Assessment(bounds, bounds)
    limited = {study_of(resolved, limit.column) for limit in limits_of(cable)}
    optional = [study for study in studies if study in _UNASKED and study not in limited]
    found = evaluate(resolved, model, [s for s in studies if s not in optional], optional)
    outcome.warnings += found.warnings
    values = found.values
    for limit, name in _enforceable(resolved, model, values):
        _enforce(outcome, limit, name, values[name])
    # An error estimate is a difference of near-equal numbers, and varies between machines.
    kept = {k: v for k, v in values.items() if k != ERROR_ESTIMATE and not isinstance(v, str)}
    rated = found.results.at_rating
    surface = {SURFACE: required(rated.worst).heat.surface.item()} if rated else {}
    return Assessment(kept, kept | surface)


def _assess_worst_case(
    outcome: Outcome, cable: Cable, model: Model, studies: list[Study]
) -> dict[str, float]:
    bounds = Bounds(cable, (), model)
    limits = _enforceable(bounds.resolved, model, bounds.columns_of(studies))
    found = bounds.find([*bounds.usual_columns(), *(name for _, name in limits)])
    outcome.warnings += bounds.warnings
    by_name = {f"{bound.column}_{bound.side}": bound for bound in found}
    for limit, name in limits:
        worst = by_name[f"{name}_{'lowest' if limit.is_minimum else 'highest'}"]
        design = ", ".join(f"{key} = {shown(value)}" for key, value in worst.design.items())
        _enforce(outcome, limit, name, worst.value, f", in the worst case: {design}")
    return {name: bound.value for name, bound in by_name.items()}


def _enforceable(
    resolved: Resolved, model: Model, results: dict[str, float] | list[str]
) -> list[tuple[Limit, str]]:
    limits = limits_of(resolved.cable)
    try:
        return limited_columns(resolved.cable, model, limits, results)
    except CableError as error:
        studies = {required(column(limit.column)).study: None for limit in limits}
        why = [lack for study in studies for lack in unmet_needs(resolved, model, study)]
        raise CableError([*error.faults, *why]) from None


def _enforce(outcome: Outcome, limit: Limit, name: str, value: float, where: str = "") -> None:
    if excess(limit, np.full(1, value)) > 0:
        outcome.fail(limit.breach(name, value) + where)


def compare(outcome: Outcome, old: Entry, new: Entry, rtol: float) -> None:
    """Only the baseline's own columns count, so that a release may add more."""
    drifts = []
    for name, before in old.results.items():
        after = new.results.get(name)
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
    for drift in drifts:
        outcome.fail(drift)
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
