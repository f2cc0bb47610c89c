"""Run one study of one cable. The command line, the Python API and the report all come here."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from armourcalc.cable.cable import Cable, with_values
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.heat.interior import FILLER_KEY, UNKNOWN_FILLER
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.study import At, Study
from armourcalc.columns import column
from armourcalc.models import Model
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.assessment import Assessment, assess, model_of, worst_case_aim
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


@dataclass
class Request:
    """A study of one cable. Making one raises every error that shows before anything is solved."""

    cable: Cable
    study: Study
    models: Sequence[Model | None]  # None stands for every model that the cable has data for
    worst_case: bool = False
    multipoles: int | None = None
    # A report passes its own, so that all its studies and its limits share their searches.
    assessments: dict[Model, Assessment] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if not self.worst_case:
            raise_any(unknown_errors(self.cable, offer_worst_case=not self.study.by_layer))
        self.resolved = resolve(self.cable)
        asked = expand_models(list(self.models), self.resolved, self.study)
        self.chosen = list(dict.fromkeys(model_of(self.cable, model) for model in asked))
        for model in self.chosen:
            if model not in self.assessments:
                self.assessments[model] = assess(self.resolved, model)
        if self.cable.unknowns:
            raise_any(e for m in self.chosen for e in unmet_needs(self.resolved, m, self.study))
        else:
            check_needs(self.resolved, self.chosen, [self.study])


class HotFiller(NamedTuple):
    """What a rating would be with a filler that conducts worse than the assumed one."""

    column: str
    value: float
    assumed: float  # the filler's resistivities, in K m/W
    worst: float


class StudyAnswer(NamedTuple):
    """All that a record, a table, a plot or a report shows of one study of one cable."""

    study: Study
    comparison: ModelComparison
    asked: tuple[str, ...]  # the names of the models that were asked for
    worst_by: str = ""  # the result that the unknowns were chosen for, if there are any
    # Only in a table for people.
    sections: tuple[list[Record], ...] = ()  # for each evaluation, a record for each section
    hot_filler: HotFiller | None = None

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
    evaluations = [
        answer(request.assessments[model].design_for([study]), model, study, request.multipoles)
        for model in request.chosen
    ]
    worst_by = (
        worst_case_aim(resolved, request.chosen[0], [study]).column if resolved.unknowns else ""
    )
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


def with_worst_filler(resolved: Resolved, unknowns: Mapping[str, Value]) -> Cable | None:
    """The cable with these values for its unknowns, and with the filler that conducts least.

    It is None if the filler's resistivity is typed or not used.
    """
    if FILLER_KEY not in resolved.origins or resolved.states(FILLER_KEY):
        return None
    return with_values(resolved.cable, {**unknowns, FILLER_KEY: UNKNOWN_FILLER[1]})


def with_hot_filler(result: StudyAnswer) -> StudyAnswer:
    """A worst case leaves the filler as it is. Unless it was typed, say what that is worth."""
    unknowns = {key: unknown.value.item() for key, unknown in result.resolved.unknowns.items()}
    values, cable = result.main.values, with_worst_filler(result.resolved, unknowns)
    name = next((name for name in values if (about := column(name)) and about.is_rating), None)
    if result.study.at is not At.RATING or not name or not cable:
        return result
    try:
        study = replace(result.study, companions=())
        value = answer(resolve(cable), result.main.results.model, study).values[name]
    except CableError:  # the load overheats that cable, so it has no such rating
        value = 0.0
    if value > values[name] * (1 - 1e-4):  # a stated T2 does not depend on the filler
        return result
    assumed = result.resolved.origins[FILLER_KEY].value.item()
    return result._replace(hot_filler=HotFiller(name, value, assumed, UNKNOWN_FILLER[1]))
