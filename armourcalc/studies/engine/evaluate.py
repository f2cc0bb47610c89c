"""One cable's results as plain numbers: a batch of one design."""

from collections.abc import Collection, Iterable, Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.rating import RATED
from armourcalc.catalogue.study import Study
from armourcalc.codes import Code
from armourcalc.columns import of_layer
from armourcalc.models import Model
from armourcalc.problems import Problem, errors_in, raise_any, warnings_in
from armourcalc.studies.engine.doubts import weighed
from armourcalc.studies.engine.requirements import model_errors, possible_studies, unmet_needs
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.solve import computation_of, solve, with_study
from armourcalc.studies.engine.tabulate import Columns, unknown_columns

Record = dict[str, Any]


class DesignResults(NamedTuple):
    """One design's results by one model, with its record, its warnings and its doubts."""

    results: BatchResults
    values: Record
    warnings: list[Problem]


def check_needs(resolved: Resolved, models: Sequence[Model], studies: Collection[Study]) -> None:
    """Raise all that keeps one design from these studies by these models."""
    raise_any(e for model in models for s in studies for e in unmet_needs(resolved, model, s))
    raise_any(error.of_design() for error in model_errors(resolved, models, studies))


def evaluate(
    resolved: Resolved,
    model: Model,
    studies: Collection[Study],
    optional: Iterable[Study] = (),
    multipoles: int | None = None,
) -> DesignResults:
    """Compute one design. An optional study is left out if it fails, but for a metal that melts."""
    check_needs(resolved, [model], studies)
    results = solve(resolved, model, studies, multipoles)
    problems = [
        p.of_design() for p in weighed(resolved, studies, [*resolved.problems, *results.problems])
    ]
    raise_any(errors_in(problems))
    for study in possible_studies(resolved, model, optional):
        fuller = with_study(results, study)
        own_problems = fuller.findings[study].problems
        raise_any(
            problem.of_design() for problem in own_problems if problem.code is Code.MELTING_POINT
        )
        if not errors_in(own_problems) and all(
            problem.code is not Code.FREQUENCY_RANGE for problem in own_problems
        ):
            results = fuller
    return DesignResults(results, plain_values(results.columns()), warnings_in(problems))


def answer(
    resolved: Resolved, model: Model, study: Study, multipoles: int | None = None
) -> DesignResults:
    """What the command of this study gives, with the values that any unknowns were taken at."""
    studies = [study, *possible_studies(resolved, model, study.parts)]
    evaluation = evaluate(resolved, model, studies, study.companions, multipoles)
    record = record_columns(evaluation.results, study) | unknown_columns(resolved)
    return evaluation._replace(values=plain_values(record))


def record_columns(results: BatchResults, study: Study) -> Columns:
    """A command's results under the names of its record, where all are at one operating point."""
    columns = {name.removeprefix(RATED): values for name, values in results.columns().items()}
    own = (name.removeprefix(RATED) for name in results.findings[study].columns)
    first = {name: columns[name] for name in takewhile(study.record_before.__ne__, own)}
    added = computation_of(study).record(results)
    return first | added | columns | added


def records_of(evaluation: DesignResults, study: Study) -> list[Record]:
    """An evaluation's record under its file, cable and model, or one record for each layer."""
    cable = evaluation.results.resolved.cable
    head = record_head(cable, evaluation.results.model)
    if not study.by_layer:
        return [head | evaluation.values]
    layers = enumerate(by_layer(evaluation.values, len(cable.layers)), 1)
    return [{**head, "layer": number, **values} for number, values in layers]


def record_head(cable: Cable, model: Model | None = None) -> Record:
    """The columns that say whose results follow."""
    return {"file": cable.file, "cable": cable.name} | ({"model": model.name} if model else {})


def by_layer(values: Record, layer_count: int) -> list[Record]:
    """Split numbered columns into a record for each layer, without their numbers."""
    if layer_count == 1:
        return [values]
    prefixes = [of_layer("", number) for number in range(1, layer_count + 1)]
    return [{k.removeprefix(p): v for k, v in values.items() if k.startswith(p)} for p in prefixes]


def plain_values(columns: Columns) -> Record:
    """One design's columns as Python's floats and strings. One without a value is left out."""
    values = {name: column.item() for name, column in columns.items() if column == column}
    return {name: v if isinstance(v, str) else float(v) + 0.0 for name, v in values.items()}
