"""One cable's results as plain numbers: a batch of one design."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.codes import Code
from armourcalc.columns import COMPANIONS, PARTS, POSITIVE_SEQUENCE, Study, column_names, of_layer
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import Problem, errors_in, raise_any, warnings_in
from armourcalc.studies.cable.columns import Columns, factor_columns, unknown_columns
from armourcalc.studies.cable.needs import (
    model_errors,
    possible_studies,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.cable.results import Results
from armourcalc.studies.cable.solve import solve, with_study

Record = dict[str, Any]


class Evaluation(NamedTuple):
    """One design's results by one model, with its record and every warning that it draws."""

    results: Results
    values: Record
    warnings: list[Problem]


def resolve_for(cable: Cable, study: Study, worst_case: bool) -> Resolved:
    """With any unknowns at mid-range. They are an error unless the worst case is asked for."""
    if not worst_case:
        raise_any(unknown_errors(cable, offer_worst_case=study is not Study.PERMEABILITY))
    return resolve(cable)


def check_needs(resolved: Resolved, models: Sequence[Model], studies: Collection[Study]) -> None:
    """Raises all that keeps one design from these studies by these models."""
    raise_any(e for model in models for s in studies for e in unmet_needs(resolved, model, s))
    raise_any(error.at() for error in model_errors(resolved, models, studies))


def evaluate(
    resolved: Resolved,
    model: Model,
    studies: Collection[Study],
    optional: Iterable[Study] = (),
    multipoles: int | None = None,
) -> Evaluation:
    """Of one design. An optional study that it cannot have is left out, and draws no warning."""
    check_needs(resolved, [model], studies)
    results = solve(resolved, model, studies, multipoles)
    problems = [problem.at() for problem in (*resolved.problems, *results.problems)]
    raise_any(errors_in(problems))
    for study in possible_studies(resolved, model, optional):
        fuller = with_study(results, study)
        warnings = fuller.findings[study].problems
        if not errors_in(warnings) and all(
            one.code is not Code.FREQUENCY_RANGE for one in warnings
        ):
            results = fuller
    return Evaluation(results, plain_values(results.columns()), warnings_in(problems))


def answer(
    resolved: Resolved, model: Model, study: Study, multipoles: int | None = None
) -> Evaluation:
    """What the command of this study gives.

    A rating comes with the losses at that current, and the zero sequence with the positive one.
    The values that any unknowns were taken at come last, under their keys.
    """
    studies = [study, *possible_studies(resolved, model, PARTS.get(study, ()))]
    found = evaluate(resolved, model, studies, COMPANIONS.get(study, ()), multipoles)
    values = found.values
    if study is Study.RATING:
        point, results = required(found.results.at_rating), found.results
        losses = point.losses | factor_columns(point.solved, results.solver.armour)
        values = plain_values(results.columns() | losses)
    elif study is Study.ZERO_SEQUENCE:
        losses, columns = required(found.results.at_current).losses, found.results.columns()
        positive = {name: losses[name] for name in POSITIVE_SEQUENCE}
        own = found.results.findings[study].columns
        values = plain_values(positive | {k: v for k, v in columns.items() if k not in own} | own)
    return found._replace(values=values | plain_values(unknown_columns(resolved)))


def records_of(evaluations: Iterable[Evaluation], study: Study) -> list[Record]:
    """A record per model, and for the permeability per layer too."""
    records = []
    for found in evaluations:
        cable = found.results.resolved.cable
        head = record_head(cable, found.results.model)
        if study is Study.PERMEABILITY:
            layers = enumerate(by_layer(found.values, len(cable.layers)), 1)
            records += [{**head, "layer": number, **values} for number, values in layers]
        else:
            records.append(head | found.values)
    return records


def record_head(cable: Cable, model: Model | None = None) -> Record:
    """The columns that say whose results follow."""
    return {"file": cable.source, "cable": cable.name} | ({"model": model.name} if model else {})


def by_layer(values: Record, layer_count: int) -> list[Record]:
    """The tube's columns of each layer, without their numbers."""
    if layer_count == 1:
        return [values]
    prefixes = [of_layer("", number) for number in range(1, layer_count + 1)]
    return [{k.removeprefix(p): v for k, v in values.items() if k.startswith(p)} for p in prefixes]


def plain_values(columns: Columns) -> Record:
    """One design's columns as Python's floats and strings, in the order of CSV."""
    values = {name: columns[name].item() for name in column_names([columns])}
    return {name: v if isinstance(v, str) else float(v) + 0.0 for name, v in values.items()}
