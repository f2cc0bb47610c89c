"""Run all that a report says of one cable. A study that fails leaves its error in its place."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from armourcalc.cable.cable import Cable, accepting_nothing, with_limits
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study, Worse
from armourcalc.columns import column
from armourcalc.files.checksums import Checksum, checksums
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.assessment import Assessment, assess, worst_case_aim
from armourcalc.studies.describe import Description, describe
from armourcalc.studies.engine.requirements import (
    lacks_of_asked,
    left_out_warnings,
    may_be_left_out,
    study_of,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.limits import Verdict
from armourcalc.studies.report.other_ratings import OtherBasis, other_bases
from armourcalc.studies.report.scope import Scope
from armourcalc.studies.report.worked.rating import WorkedRating, worked_rating
from armourcalc.studies.run import Request, StudyAnswer, run_study
from armourcalc.studies.unknowns.extremes import Aim


class CableReport(NamedTuple):
    """Everything that a report holds about one cable."""

    cable: Cable
    model: Model
    scope: Scope
    description: Description
    checksums: list[Checksum]
    studies: dict[Study, StudyAnswer | CableError]
    # With unknowns: the worst value of each answer, or its range if neither side is worse.
    extremes: dict[tuple[Study, str], list[float]]
    other_bases: list[OtherBasis]
    verdicts: list[Verdict]
    warnings: list[Problem]  # those that the file accepts too
    worked: WorkedRating | None
    limits_left_out: int  # as they belong to other studies

    @property
    def results(self) -> list[StudyAnswer]:
        """The studies that did not fail."""
        return [result for result in self.studies.values() if isinstance(result, StudyAnswer)]

    @property
    def errors(self) -> list[Problem]:
        """The faults of every study that failed, and of every limit that could not be judged."""
        failed = [outcome for outcome in self.studies.values() if isinstance(outcome, CableError)]
        faults = [fault for error in failed for fault in error.faults]
        return faults + [error for verdict in self.verdicts for error in verdict.errors]


class ReportRequest:
    """One cable of a report. Making one raises the errors that would leave nothing to report."""

    def __init__(self, cable: Cable, model: Model, worst_case: bool, scope: Scope) -> None:
        self.cable, self.model, self.scope, self._worst_case = cable, model, scope, worst_case
        if not worst_case:
            raise_any(e for case in (cable, *cable.cases) for e in unknown_errors(case))

    @property
    def is_searched(self) -> bool:
        """Whether its results need a search for the worst case."""
        return self._worst_case

    def run(
        self, answers: Mapping[Study, Sequence[str]], reach: Callable[[str], None]
    ) -> CableReport:
        """Compute the report's data. `reach` is told the name of each step as it starts."""
        cable = with_limits(accepting_nothing(self.cable), self.scope.has_column)
        description, assessment = describe(cable, self.model), assess(resolve(cable), self.model)
        wanted = [
            study for study in self.scope.studies if self._is_wanted(assessment.resolved, study)
        ]
        reach("search")
        aims = [worst_case_aim(assessment.resolved, self.model, [study]) for study in wanted]
        own_aims = _own_aims(assessment, {study: answers[study] for study in wanted})
        assessment.expect([*aims, *assessment.limit_aims.values(), *own_aims])
        studies: dict[Study, StudyAnswer | CableError] = {}
        warnings = list(description.warnings)
        for study in wanted:
            reach(study.name)
            try:
                alone = replace(study, also_shows=())  # other formulas are for researchers
                request = Request(
                    cable, alone, [self.model], self._worst_case, None, {self.model: assessment}
                )
                studies[study] = result = run_study(request, in_full=True)
                warnings += result.warnings
            except CableError as error:
                if may_be_left_out(assessment.resolved, study) and not self.scope.named:
                    warnings += left_out_warnings(assessment.resolved, error)
                else:
                    studies[study] = error
        reach("limits")
        verdicts, extremes = assessment.verdicts(), dict[tuple[Study, str], list[float]]()
        for aim, value in assessment.worst_values(own_aims).items():
            extremes.setdefault(own_aims[aim], []).append(value)
        seen = {(warning.code, warning.key) for warning in warnings}
        problems = [problem for v in verdicts if v.worst for problem in v.worst.problems]
        problems += (w for case in cable.cases for w in describe(case, self.model).warnings)
        warnings += [warning for warning in problems if (warning.code, warning.key) not in seen]
        results = {
            study: result for study, result in studies.items() if isinstance(result, StudyAnswer)
        }
        return CableReport(
            self.cable,
            self.model,
            self.scope,
            description,
            checksums(self.cable),
            studies,
            extremes,
            other_bases(assessment, results, verdicts),
            verdicts,
            list({str(w): w for w in warnings if self.scope.has_key(w.key)}.values()),
            worked_rating(results[RATING]) if RATING in results else None,
            len(self.cable.limits) - len(cable.limits),
        )

    def _is_wanted(self, resolved: Resolved, study: Study) -> bool:
        """Whether a study has its data, or must fail because it is asked for without them."""
        is_asked = any(lacks_of_asked(resolved, self.model, part) for part in (study, *study.parts))
        return bool(self.scope.named) or is_asked or not unmet_needs(resolved, self.model, study)


def _own_aims(
    assessment: Assessment, answers: Mapping[Study, Sequence[str]]
) -> dict[Aim, tuple[Study, str]]:
    """The sides of each answer that must be searched, as one design is not the worst for all."""
    resolved, aims = assessment.resolved, {}
    for study, name in ((s, n) for s in answers for n in answers[s] if resolved.unknowns):
        is_mean = study == IMPEDANCE and resolved.link and column(f"mean_{name}")
        searched = f"mean_{name}" if is_mean else name
        if not unmet_needs(resolved, assessment.model, study_of(resolved, searched)):
            worse = required(column(searched)).worse
            for is_highest in (False, True) if worse is Worse.NEITHER else (worse is Worse.HIGHER,):
                aims[Aim(searched, is_highest)] = study, name
    return aims
