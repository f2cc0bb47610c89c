"""One cable in a check: all its results, its limits, and its drift from an approved entry."""

from collections.abc import Collection
from dataclasses import dataclass, field
from enum import Enum

from armourcalc import __version__
from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.worst_case import as_checked
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import Group
from armourcalc.columns import column
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, doubts_in, each_once, errors_in, warnings_in
from armourcalc.studies.assessment import assess
from armourcalc.studies.check.baseline import Entry, is_same_input
from armourcalc.studies.check.results import results_of, searched_aims
from armourcalc.studies.judgement import Verdict, judge
from armourcalc.text import shown

_BOUNDS = ("_lowest", "_highest")
_SEARCHES_AGREE = 1e-3
_MOST_DRIFTS = 5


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
    has_failed: bool = False
    details: list[str] = field(default_factory=list)
    errors: tuple[Problem, ...] = ()
    warnings: list[Problem] = field(default_factory=list)

    @property
    def status(self) -> Status:
        """How it ended. An error counts before a failure, but both are reported."""
        return Status.ERROR if self.errors else Status.FAILED if self.has_failed else Status.PASSED

    def fail(self, detail: str) -> None:
        """Mark it as failed, for this reason among any others."""
        self.has_failed = True
        self.details.append(detail)


def error_outcome(subject: str, error: CableError) -> Outcome:
    """The outcome of something that could not be checked at all."""
    return Outcome(subject, errors=error.faults)


def examine(
    outcome: Outcome, cable: Cable, model: Model, worst_case: bool, stored: Collection[str] | None
) -> dict[str, float]:
    """Put a cable's judgement into the outcome, and return its results.

    `stored` are the names that a baseline has for it, or None without a baseline. The results do
    not depend on `worst_case`, so that one baseline serves a check with it and one without.
    """
    guarded = judged = assess(resolve(as_checked(cable)), model)
    if worst_case and (searched := as_checked(cable, worst_case)) != guarded.cable:
        judged = assess(resolve(searched), model)
    aims = searched_aims(guarded, stored is not None, stored or ())
    judgement = judge(judged, aims)
    results = results_of(guarded, aims, stored is not None, stored or ())
    problems = each_once([results.problems, judgement.problems])
    outcome.errors = (*errors_in(problems), *doubts_in(problems))
    outcome.warnings = [] if doubts_in(problems) else warnings_in(problems)
    for breach in judgement.breaches:
        outcome.fail(breach)
    outcome.details += dict.fromkeys(_passed_over(v) for v in judgement.verdicts if v.passed_over)
    if not judgement.verdicts and stored is None and not outcome.errors:
        outcome.details.append("no limit and no --baseline, so only its validity is checked.")
    return results.values


def _passed_over(verdict: Verdict) -> str:
    sections = ", ".join(f'"{name}"' for name in verdict.passed_over)
    return f"{verdict.limit.column} is not judged in {sections}, where there is no such result."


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
    # An input that has changed explains them all, so the main results are enough.
    if not is_unchanged and len(drifts) > _MOST_DRIFTS + 1:
        drifts[_MOST_DRIFTS:] = [f"and {len(drifts) - _MOST_DRIFTS} more results have moved."]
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
