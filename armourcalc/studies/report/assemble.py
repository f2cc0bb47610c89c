"""Run all that a report says of one cable. A study that fails leaves its error in its place."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import LIMITS
from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.files.checksums import Checksum, checksums
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.describe import Description, describe
from armourcalc.studies.engine.evaluate import evaluate
from armourcalc.studies.engine.requirements import (
    lacks_of_asked,
    study_of,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.limits import Limit, Verdict, judge, limits_of
from armourcalc.studies.report.worked_rating import WorkedRating, worked_rating
from armourcalc.studies.run import Request, StudyResult, run_study
from armourcalc.studies.unknowns.bounds import Bounds

STEPS_FOR_A_CABLE = len(COMMANDS) + 1


class CableReport(NamedTuple):
    """Everything that a report holds about one cable."""

    cable: Cable
    model: Model
    description: Description
    checksums: list[Checksum]
    studies: dict[Study, StudyResult | CableError]
    without_data: dict[Study, Problem]  # with the first thing that each lacks
    limits: dict[Limit, list[Verdict] | CableError]
    warnings: list[Problem]  # those that the file accepts too
    worked: WorkedRating | None

    @property
    def results(self) -> list[StudyResult]:
        """The studies that did not fail."""
        return [one for one in self.studies.values() if isinstance(one, StudyResult)]

    @property
    def errors(self) -> list[Problem]:
        """The faults of every study that failed, and of every limit that could not be judged."""
        outcomes = (*self.studies.values(), *self.limits.values())
        return [fault for one in outcomes if isinstance(one, CableError) for fault in one.faults]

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
        self._with_every_warning = replace(cable, accept=())
        self._description = describe(self._with_every_warning, model)
        self._checksums = checksums(cable)

    def run(self, step_done: Callable[[], None] = lambda: None) -> CableReport:
        """Compute the report's data, and call `step_done` STEPS_FOR_A_CABLE times on the way."""
        cable, model, resolved = (
            self._with_every_warning,
            self._model,
            resolve(self._with_every_warning),
        )
        studies: dict[Study, StudyResult | CableError] = {}
        without_data, warnings = {}, list(self._description.warnings)
        for study in COMMANDS:
            lacks = unmet_needs(resolved, model, study)
            if lacks and not any(
                lacks_of_asked(resolved, model, one) for one in (study, *study.parts)
            ):
                without_data[study] = lacks[0]
            else:
                try:
                    request = Request(cable, study, [model], self._worst_case)
                    studies[study] = result = run_study(request, in_full=True)
                    warnings += result.warnings
                except CableError as error:
                    studies[study] = error
            step_done()
        limits = dict(self._judged(resolved, warnings))
        step_done()
        rating = studies.get(RATING)
        return CableReport(
            self.cable,
            model,
            self._description,
            self._checksums,
            studies,
            without_data,
            limits,
            list({str(warning): warning for warning in warnings}.values()),
            worked_rating(rating) if isinstance(rating, StudyResult) else None,
        )

    def _judged(
        self, resolved: Resolved, warnings: list[Problem]
    ) -> Iterator[tuple[Limit, list[Verdict] | CableError]]:
        """Judge each limit alone, so that a study that fails does not hide the others' verdicts."""
        values = self._with_every_warning.values
        others = {key: value for key, value in values.items() if not key.startswith(f"{LIMITS}.")}
        for limit in limits_of(self._with_every_warning):
            cable = replace(self._with_every_warning, values=others | {limit.key: limit.value})
            try:
                study = study_of(resolved, limit.column)
                raise_any(unmet_needs(resolved, self._model, study))
                if cable.unknowns:
                    bounds = Bounds(cable, (), self._model, shortcut=True)
                    yield limit, bounds.judge(bounds.limited_columns())
                    warnings += bounds.warnings
                else:
                    found = evaluate(resolved, self._model, [study])
                    columns = {name: np.full(1, value) for name, value in found.values.items()}
                    yield limit, judge(cable, self._model, columns)
                    warnings += found.warnings
            except CableError as error:
                yield limit, error
