"""Run all that a report says of one cable. A study that fails leaves its error in its place."""

from collections.abc import Callable
from typing import NamedTuple

from armourcalc.cable.cable import Cable, accepting_nothing
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.files.checksums import Checksum, checksums
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.assessment import assess, worst_case_aim
from armourcalc.studies.describe import Description, describe
from armourcalc.studies.engine.requirements import (
    lacks_of_asked,
    left_out_warnings,
    may_be_left_out,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.limits import Verdict
from armourcalc.studies.report.worked_rating import WorkedRating, worked_rating
from armourcalc.studies.run import Request, StudyResult, run_study

STEPS_FOR_A_CABLE = len(COMMANDS) + 1


class CableReport(NamedTuple):
    """Everything that a report holds about one cable."""

    cable: Cable
    model: Model
    description: Description
    checksums: list[Checksum]
    studies: dict[Study, StudyResult | CableError]
    without_data: dict[Study, Problem]  # with the first thing that each lacks
    verdicts: list[Verdict]
    warnings: list[Problem]  # those that the file accepts too
    worked: WorkedRating | None

    @property
    def results(self) -> list[StudyResult]:
        """The studies that did not fail."""
        return [one for one in self.studies.values() if isinstance(one, StudyResult)]

    @property
    def errors(self) -> list[Problem]:
        """The faults of every study that failed, and of every limit that could not be judged."""
        failed = [outcome for outcome in self.studies.values() if isinstance(outcome, CableError)]
        faults = [fault for error in failed for fault in error.faults]
        return faults + [error for verdict in self.verdicts for error in verdict.errors]

    @property
    def unaccepted_warnings(self) -> list[Problem]:
        """The warnings that the other commands would print too."""
        return [warning for warning in self.warnings if warning.code not in self.cable.accept]


class ReportRequest:
    """One cable of a report. Making one raises the errors that would leave nothing to report."""

    def __init__(self, cable: Cable, model: Model, worst_case: bool) -> None:
        if not worst_case:
            raise_any(unknown_errors(cable))
        self.cable, self._model, self._worst_case = cable, model, worst_case
        self._with_every_warning = accepting_nothing(cable)
        self._description = describe(self._with_every_warning, model)
        self._checksums = checksums(cable)

    def run(self, step_done: Callable[[], None] = lambda: None) -> CableReport:
        """Compute the report's data, and call `step_done` STEPS_FOR_A_CABLE times on the way."""
        cable, model = self._with_every_warning, self._model
        assessment = assess(resolve(cable), model)
        resolved, warnings = assessment.resolved, list(self._description.warnings)
        without_data = {
            study: lacks[0]
            for study in COMMANDS
            if (lacks := unmet_needs(resolved, model, study))
            and not any(lacks_of_asked(resolved, model, part) for part in (study, *study.parts))
        }
        wanted = [study for study in COMMANDS if study not in without_data]
        aims = [worst_case_aim(resolved, model, [study]) for study in wanted]
        assessment.expect([*aims, *assessment.limit_aims.values()])
        studies: dict[Study, StudyResult | CableError] = {}
        for study in COMMANDS:
            try:
                if study in wanted:
                    request = Request(
                        cable, study, [model], self._worst_case, None, {model: assessment}
                    )
                    studies[study] = result = run_study(request, in_full=True)
                    warnings += result.warnings
            except CableError as error:
                if may_be_left_out(resolved, study):
                    warnings += left_out_warnings(resolved, error)
                else:
                    studies[study] = error
            step_done()
        verdicts = assessment.verdicts()
        seen = {(warning.code, warning.key) for warning in warnings}
        problems = (problem for v in verdicts if v.worst for problem in v.worst.problems)
        warnings += [warning for warning in problems if (warning.code, warning.key) not in seen]
        step_done()
        rating = studies.get(RATING)
        return CableReport(
            self.cable,
            model,
            self._description,
            self._checksums,
            studies,
            without_data,
            verdicts,
            list({str(warning): warning for warning in warnings}.values()),
            worked_rating(rating) if isinstance(rating, StudyResult) else None,
        )
