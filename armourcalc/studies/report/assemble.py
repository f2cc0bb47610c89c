"""Run all that a report says of one cable. A study that fails leaves its error in its place."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from armourcalc.cable.cable import Cable, showing_accepted, with_limits
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.worst_case import with_searched_filler
from armourcalc.catalogue.field import FIELD
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.codes import OVERLOADS, Severity
from armourcalc.files.cable.checksums import Checksum, checksums
from armourcalc.models import Model
from armourcalc.problems import (
    CableError,
    Problem,
    doubts_in,
    each_once,
    errors_in,
    mild,
    raise_any,
    warnings_in,
)
from armourcalc.studies.assessment import Assessment, assess
from armourcalc.studies.describe import Description, describe
from armourcalc.studies.engine.requirements import (
    lacks_of_asked,
    may_be_left_out,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.judgement import Judgement, beside_a_verdict, judge
from armourcalc.studies.limits import limits_of
from armourcalc.studies.report.governing import Approach, CaseColumn, approaches, case_columns
from armourcalc.studies.report.other_ratings import OtherBasis, other_bases
from armourcalc.studies.report.scope import ReportScope
from armourcalc.studies.report.searches import Searches
from armourcalc.studies.report.worked.rating import WorkedRating, worked_rating
from armourcalc.studies.run import Request, StudyAnswer, run_study, with_other_cases
from armourcalc.studies.unknowns.extremes import Located


class CableReport(NamedTuple):
    """Everything that a report holds about one cable."""

    cable: Cable
    model: Model
    scope: ReportScope
    resolved: Resolved  # the normal case, with any unknowns at mid-range
    description: Description
    ranges: dict[str, str]  # of each key that is searched, in words
    checksums: list[Checksum]
    studies: dict[Study, StudyAnswer | CableError]
    extremes: dict[tuple[Study, str], list[Located]]  # of each answer
    other_bases: list[OtherBasis]
    judgement: Judgement
    approaches: list[Approach]  # to each of its limits
    cases: list[CaseColumn]
    warnings: list[Problem]  # those that the file accepts too
    worked: WorkedRating | None
    has_other_limits: bool  # that are left out, as they belong to other studies

    @property
    def results(self) -> list[StudyAnswer]:
        """The studies that did not fail."""
        return [result for result in self.studies.values() if isinstance(result, StudyAnswer)]

    @property
    def errors(self) -> list[Problem]:
        """The faults of every study that failed, and of every limit that could not be judged."""
        failed = [outcome for outcome in self.studies.values() if isinstance(outcome, CableError)]
        faults = [fault for error in failed for fault in error.faults]
        return faults + errors_in(self.judgement.problems)


class ReportRequest:
    """One cable of a report. Making one raises the errors that would leave nothing to report."""

    def __init__(self, cable: Cable, model: Model, worst_case: bool, scope: ReportScope) -> None:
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
        cable = showing_accepted(self.cable)
        searched = with_searched_filler(cable) if self._worst_case else cable
        description = describe(with_limits(searched, self.scope.has_column), self.model)
        assessment = assess(resolve(searched), self.model)
        wanted = [
            study for study in self.scope.studies if self._is_wanted(assessment.resolved, study)
        ]
        reach("search")
        searches = Searches(assessment, {study: answers[study] for study in wanted})
        judgement = judge(assessment, searches.beside_the_limits, self.scope.has_column)
        raise_any(doubts_in(judgement.problems))
        searches.estimate()
        studies: dict[Study, StudyAnswer | CableError] = {}
        warnings = [mild(description.warnings)]
        for study in wanted:
            reach(study.name)
            try:
                studies[study] = result = self._answer(study, searches.assessment_for(study))
                warnings.append(beside_a_verdict(result.warnings))
            except CableError as error:
                raise_any(fault for fault in error.faults if fault.severity is Severity.DOUBT)
                is_a_peak = may_be_left_out(assessment.resolved, study) and not self.scope.named
                if not is_a_peak or all(fault.code not in OVERLOADS for fault in error.faults):
                    studies[study] = error
        reach("limits")
        warnings.append(warnings_in(judgement.problems))
        limits = [
            lim for case in (assessment, *assessment.cases) for lim in limits_of(case.resolved)
        ]
        results = {
            study: result for study, result in studies.items() if isinstance(result, StudyAnswer)
        }
        each, with_power = approaches(assessment, judgement), LINK in results
        cases = (
            case_columns(assessment, each, with_power) if with_power or RATING in results else []
        )
        governing = min((column.approach for column in cases), key=lambda a: a.rank, default=None)
        return CableReport(
            self.cable,
            self.model,
            self.scope,
            assessment.resolved,
            description,
            {key: unknown.range_in_words for key, unknown in assessment.resolved.unknowns.items()},
            checksums(self.cable),
            studies,
            searches.extremes(),
            other_bases(assessment, results, judgement.verdicts),
            judgement,
            each,
            cases,
            [warning for warning in each_once(warnings) if self.scope.has_key(warning.key)],
            governing and worked_rating(governing, with_power),
            any(not self.scope.has_column(limit.column) for limit in limits),
        )

    def _answer(self, study: Study, assessment: Assessment) -> StudyAnswer:
        alone = replace(study, also_shows=())  # other formulas are for researchers
        cable, assessments = assessment.cable, {self.model: assessment}
        request = Request(cable, alone, [self.model], self._worst_case, assessments=assessments)
        result = run_study(request, in_full=True)
        is_for_a_permit = study == FIELD and self.scope.named
        return with_other_cases(request, result) if is_for_a_permit else result

    def _is_wanted(self, resolved: Resolved, study: Study) -> bool:
        """Whether a study has its data, or must fail because it is asked for without them."""
        is_asked = any(lacks_of_asked(resolved, self.model, part) for part in (study, *study.parts))
        return bool(self.scope.named) or is_asked or not unmet_needs(resolved, self.model, study)
