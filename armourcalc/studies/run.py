"""Run one study of one cable. The command line, the Python API and the report all come here."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.worst_case import with_searched_filler
from armourcalc.catalogue.study import Study
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, doubts_in, each_once, raise_any
from armourcalc.studies.assessment import Assessment, Worst, assess, model_of, worst_case_aim
from armourcalc.studies.engine.compare import ModelComparison, compare_models
from armourcalc.studies.engine.evaluate import (
    DesignResults,
    Record,
    answer,
    check_needs,
    plain_values,
    records_of,
)
from armourcalc.studies.engine.requirements import expand_models, unknown_errors, unmet_needs
from armourcalc.studies.engine.solve import computation_of
from armourcalc.studies.unknowns.extremes import worse_side


@dataclass
class Request:
    """A study of one cable. Making one raises every error that shows before anything is solved."""

    cable: Cable
    study: Study
    models: Sequence[Model | None]  # None stands for every model that the cable has data for
    worst_case: bool = False
    multipoles: int | None = None
    value: str | None = None  # the one column that is wanted, which a worst case makes worst
    # A report passes its own, so that all its studies and its limits share their searches.
    assessments: dict[Model, Assessment] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if shared := next(iter(self.assessments.values()), None):
            self.resolved = shared.resolved
        else:
            self.cable = with_searched_filler(self.cable) if self.worst_case else self.cable
            self.resolved = resolve(self.cable)
        asked = expand_models(list(self.models), self.resolved, self.study)
        self.chosen = list(dict.fromkeys(model_of(self.cable, model) for model in asked))
        for model in self.chosen:
            if model not in self.assessments:
                self.assessments[model] = assess(self.resolved, model)
        if self.cable.unknowns:
            errors = [] if self.worst_case else unknown_errors(self.cable, not self.study.by_layer)
            lacks = (e for m in self.chosen for e in unmet_needs(self.resolved, m, self.study))
            raise_any([*errors, *lacks])
        else:
            check_needs(self.resolved, self.chosen, [self.study])


class CaseAnswer(NamedTuple):
    """The result that answers a study in one load case, or the error that leaves it without one."""

    resolved: Resolved
    worst: Worst | None
    error: Problem | None = None


class StudyAnswer(NamedTuple):
    """All that a record, a table, a plot or a report shows of one study of one cable."""

    study: Study
    comparison: ModelComparison
    asked: tuple[str, ...]  # the names of the models that were asked for
    worst_by: str = ""  # the result that the unknowns were chosen for, if there are any
    # Only in a table for people.
    sections: tuple[list[Record], ...] = ()  # for each evaluation, a record for each section
    cases: tuple[CaseAnswer, ...] = ()  # if the file has several

    @property
    def evaluations(self) -> tuple[DesignResults, ...]:
        """An evaluation for each model."""
        return self.comparison.evaluations

    @property
    def main(self) -> DesignResults:
        """The evaluation that gives the answer: the first that is not the standard's, if any."""
        return self.comparison.ours or self.evaluations[0]

    @property
    def resolved(self) -> Resolved:
        """The design that the answer is for."""
        return self.main.results.resolved

    @property
    def records(self) -> list[Record]:
        """The flat records of CSV and JSON."""
        return [
            record
            for evaluation in self.evaluations
            for record in records_of(evaluation, self.study)
        ]

    @property
    def warnings(self) -> list[Problem]:
        """The warnings of all the models."""
        return [warning for evaluation in self.evaluations for warning in evaluation.warnings]


def run_study(request: Request, in_full: bool = False) -> StudyAnswer:
    """Compute a study. `in_full` adds what a person reads: other models, and each section."""
    study, resolved = request.study, request.resolved
    evaluations = [_evaluation(request, model) for model in request.chosen]
    aim = worst_case_aim(resolved, request.chosen[0], [study], request.value)
    worst_by = aim.column if resolved.unknowns else ""
    asked = tuple(model.name for model in request.chosen)
    if not in_full:
        return StudyAnswer(study, ModelComparison(tuple(evaluations)), asked, worst_by)
    result = StudyAnswer(study, compare_models(study, evaluations), asked, worst_by)
    if study.section_columns and result.resolved.has_installation:
        computation = computation_of(study)
        by_section = computation.route_table or computation.in_sections
        sections = (
            [*map(plain_values, by_section(evaluation.results))]
            for evaluation in result.evaluations
        )
        result = result._replace(sections=tuple(sections))
    return result


def _evaluation(request: Request, model: Model) -> DesignResults:
    study, assessment = request.study, request.assessments[model]
    design = assessment.design_for(worst_case_aim(request.resolved, model, [study], request.value))
    evaluation = answer(design, model, study, request.multipoles)
    raise_any(doubts_in(each_once([warning] for warning in evaluation.warnings)))
    own_worst = assessment.at_own_worst([study]) if request.value is None else {}
    values = evaluation.values | plain_values(own_worst)
    lacking = own_worst.keys() - plain_values(own_worst).keys()
    return evaluation._replace(values={k: v for k, v in values.items() if k not in lacking})


def with_other_cases(request: Request, result: StudyAnswer) -> StudyAnswer:
    """Add the answer in every load case, if the study's table must not hide a worse one."""
    normal = request.assessments[result.main.results.model]
    if not request.study.shows_cases or not normal.cases:
        return result
    aim, answers = worse_side(request.study.worst_by), []
    for case in (normal, *normal.cases):
        try:
            raise_any([] if request.worst_case else unknown_errors(case.cable))
            raise_any(doubts_in((worst := case.worst(aim)).problems))
            answers.append(CaseAnswer(case.resolved, worst))
        except CableError as error:
            answers.append(CaseAnswer(case.resolved, None, error.faults[0]))
    return result._replace(cases=tuple(answers))
