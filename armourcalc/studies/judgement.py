"""A design's one judgement. `check`, `sweep`, `report` and `verdicts()` only put it into words."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from enum import StrEnum
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolve import certain_warnings, resolve_across_unknowns
from armourcalc.cable.schema import LIMITS, OFF
from armourcalc.catalogue.study import Study
from armourcalc.codes import OVERLOADS, Code
from armourcalc.numerics.arrays import Array, one_design, required
from armourcalc.problems import CableError, Problem, each_once, errors_in
from armourcalc.studies.assessment import Assessment, Worst
from armourcalc.studies.engine.doubts import weighed
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import unmet_needs
from armourcalc.studies.limits import Limit, limits_of
from armourcalc.studies.unknowns.extremes import Aim, NoSuchResultError
from armourcalc.text import shown

WORST_CASE = "in the worst case:"  # in a breach, before the values of the unknowns
_NONE = np.zeros(1, dtype=bool)
# A verdict says these things itself, wherever they count.
_SAID_BY_A_VERDICT = (*OVERLOADS, Code.ABOVE_LIMIT)


class Standing(StrEnum):
    """The three verdicts. Of several, the earliest here counts."""

    BROKEN = "broken"
    NOT_JUDGED = "not judged"
    MET = "met"


class Verdict(NamedTuple):
    """One limit in one case against the worst value of its result, for a batch of designs."""

    limit: Limit
    worst: Worst | None  # if some design has a value
    errors: tuple[Problem, ...]  # that leave designs without one
    case: str = ""  # the load case, in a file that has some
    passed_over: tuple[str, ...] = ()  # the sections that have no such result

    @property
    def margin(self) -> Array:
        """How far the result is inside the limit, in its own unit, or minus infinity for none."""
        if self.worst is None:
            return np.full(1, -np.inf)
        margin = self.limit.aim.sign * (self.worst.value - self.limit.value)
        return np.where(marked_by(self.errors), -np.inf, margin)

    @property
    def excess(self) -> Array:
        """How far the result is past the limit, as a share of it. Zero or less is within it."""
        size = np.where(np.abs(self.limit.value) > 0, np.abs(self.limit.value), 1)
        # Limits hold for the numbers as they are printed, to nine digits.
        half_digit = 5e-9 * 10 ** np.floor(np.log10(size)) * (self.limit.value != 0)
        return np.where(
            self.limit.applies, (-self.margin - half_digit - self.limit.slack) / size, 0
        )

    @property
    def is_met(self) -> Array:
        """Which designs meet the limit."""
        return self.excess <= 0

    @property
    def is_broken(self) -> Array:
        """Which designs break it. A load that has no steady state or cannot pass does so too."""
        overloaded = marked_by(error for error in self.errors if error.code in OVERLOADS)
        return np.asarray(~self.is_met & (overloaded | ~marked_by(self.errors)))

    @property
    def standing(self) -> Standing:
        """The verdict on one design."""
        if self.is_met.all():
            return Standing.MET
        return Standing.BROKEN if self.is_broken.any() else Standing.NOT_JUDGED

    @property
    def in_case(self) -> str:
        """The clause that names its load case, if the file has several."""
        return f', in the case "{self.case}"' if self.case else ""

    @property
    def breach(self) -> str:
        """A sentence on one design that does not meet the limit."""
        if self.errors:
            why = next((e for e in self.errors if e.code in OVERLOADS), self.errors[0])
            state = "overloaded" if why.code in OVERLOADS else Standing.NOT_JUDGED
            return f"the design is {state}{self.in_case}: {why.message.rstrip('.')}"
        worst, side = required(self.worst), "below" if self.limit.is_minimum else "above"
        value = "over a year" if worst.number is None else f"{worst.number:.9g}"
        words = f"{worst.place.column} = {value} is {side} its limit"
        words += f", {self.limit.value.item():.9g}"
        words += "" if self.limit.is_typed else f" ({self.limit.key})"
        if section := worst.place.section.item():
            words += f', in the section "{section}"'
        words += self.in_case
        if unknowns := worst.unknowns.items():
            words += f", {WORST_CASE} {', '.join(f'{k} = {shown(v)}' for k, v in unknowns)}"
        return words

    def of_design(self, shape: tuple[int, ...], index: tuple[int, ...]) -> "Verdict":
        """The verdict on the design at this index of a batch."""
        errors = tuple(
            e.of_design(index) for e in self.errors if one_design(marked_by([e]), shape, index)
        )
        bound, applies = one_design((self.limit.value, self.limit.applies), shape, index)
        verdict = self._replace(
            limit=self.limit._replace(value=bound, applies=applies), errors=errors
        )
        if self.worst is None:
            return verdict
        places = tuple(place._replace(cable=None) for place in self.worst.places)
        value, places = one_design((self.worst.value, places), shape, index)
        return verdict._replace(worst=self.worst._replace(value=value, places=places))


class Judgement(NamedTuple):
    """All that is to be said of a batch of designs against its limits."""

    verdicts: list[Verdict]  # of every limit in every case, typed or not
    problems: list[Problem]  # the errors, doubts and warnings of every case, each once

    @property
    def standing(self) -> Standing:
        """One design's verdict on all its limits."""
        return standing_of(self.verdicts)

    @property
    def is_met(self) -> Array:
        """Which designs meet every limit."""
        return np.asarray(reduce(np.logical_and, (v.is_met for v in self.verdicts), ~_NONE))

    @property
    def is_broken(self) -> Array:
        """Which designs break some limit."""
        return np.asarray(reduce(np.logical_or, (v.is_broken for v in self.verdicts), _NONE))

    @property
    def miss(self) -> Array:
        """How far each design is past the limit that it breaks most, as a share of that limit."""
        each = (np.where(np.isnan(v.excess), np.inf, v.excess) for v in self.verdicts)
        return np.asarray(reduce(np.maximum, each, np.zeros(1)))

    @property
    def breaches(self) -> list[str]:
        """A sentence on each limit that one design breaks."""
        return list(dict.fromkeys(v.breach for v in self.verdicts if v.is_broken.any()))

    def of_design(self, shape: tuple[int, ...], index: tuple[int, ...]) -> "Judgement":
        """The verdicts on the design at this index of a batch."""
        return Judgement([verdict.of_design(shape, index) for verdict in self.verdicts], [])


def judge(
    design: Assessment,
    beside: Sequence[Aim] = (),
    is_wanted: Callable[[str], bool] = lambda column: True,
) -> Judgement:
    """Judge every limit in every case. One that cannot be judged hides no other.

    The aims `beside` share the searches of the normal case. `is_wanted` may leave out the limits
    on some columns.
    """
    verdicts, problems = list[Verdict](), list[list[Problem]]()
    for case in (design, *design.cases):
        limits = [limit for limit in limits_of(case.resolved) if is_wanted(limit.column)]
        case.expect([*(limit.aim for limit in limits), *(beside if case is design else ())])
        problems.append(_problems_of_the_input(case, [limit.aim.study for limit in limits]))
        for limit in limits:
            verdict = verdict_on(case, limit)
            verdicts.append(verdict._replace(case=case.cable.case_name if design.cases else ""))
            problems.append([*_counted(verdict)])
    return Judgement(verdicts, each_once(map(beside_a_verdict, problems)))


def standing_of(verdicts: Iterable[Verdict]) -> Standing:
    """One design's verdict on these limits."""
    standings = {verdict.standing for verdict in verdicts}
    return next((standing for standing in Standing if standing in standings), Standing.MET)


def beside_a_verdict(problems: Iterable[Problem]) -> list[Problem]:
    """These problems, less those that only say that a load is too high."""
    return [problem for problem in problems if problem.code not in _SAID_BY_A_VERDICT]


def unenforceable(design: Assessment) -> Iterator[Problem]:
    """The errors of the limits that no design of this cable can be judged by, without a search."""
    for case in (design, *design.cases):
        for limit in limits_of(case.resolved):
            if (verdict := verdict_on(Assessment(case.resolved, case.model), limit)).worst is None:
                yield from beside_a_verdict(verdict.errors)


def _problems_of_the_input(case: Assessment, studies: list[Study]) -> list[Problem]:
    """What reading a case has found. With unknowns, a warning must hold for all their values."""
    resolved = case.resolved
    if case.cable.unknowns:
        samples = resolve_across_unknowns(case.cable, resolved.varied)
        return certain_warnings(weighed(resolved, studies, [*samples.problems]))
    problems = weighed(resolved, studies, [*resolved.problems])
    return problems if resolved.varied else [problem.of_design() for problem in problems]


def _counted(verdict: Verdict) -> Iterator[Problem]:
    """The problems of a verdict's result, in the designs that its limit applies to."""
    for problem in (*verdict.errors, *(verdict.worst.problems if verdict.worst else ())):
        is_marked = problem.where is not None
        yield (
            replace(problem, where=problem.where & verdict.limit.applies) if is_marked else problem
        )


def verdict_on(case: Assessment, limit: Limit) -> Verdict:
    """One limit of one case, against the worst value of its result."""
    if lacks := unmet_needs(case.resolved, case.model, limit.aim.study):
        return Verdict(limit, None, (_unenforced(case, limit), *lacks))
    try:
        worst = case.worst(limit.aim)
    except NoSuchResultError:
        return Verdict(limit, None, (_unenforced(case, limit),))
    except CableError as error:
        return Verdict(limit, None, error.faults)
    errors = errors_in(worst.problems)
    if (absent := np.isnan(worst.value) & ~marked_by(errors)).any():
        errors.append(replace(_unenforced(case, limit), where=absent))
    return Verdict(limit, worst, tuple(errors), passed_over=_passed_over(case, limit, worst))


def _passed_over(case: Assessment, limit: Limit, worst: Worst) -> tuple[str, ...]:
    if limit.aim.variants or not any(place.cable for place in worst.places):
        return ()
    judged = {place.section.item() for place in worst.places if np.isfinite(place.values).all()}
    return tuple(part.name for part in case.resolved.route if judged and part.name not in judged)


def _unenforced(case: Assessment, limit: Limit) -> Problem:
    lift = f'{LIMITS}.{limit.column} = "{OFF}"'
    if limit.is_typed:
        message = f"cannot be enforced: {case.model.option} gives no such result for this cable."
        message += f" To lift it in this case, write {lift} there." if case.cable.case else ""
    else:
        message = f"cannot be enforced on {limit.column}. To do without this limit, write {lift}."
    value = limit.value.item() if limit.is_typed else None
    return Problem(case.cable.source_of(limit.key), limit.key, message, value)
