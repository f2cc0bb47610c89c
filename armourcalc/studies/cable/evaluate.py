"""One cable's results as plain numbers: a batch of one design."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import Resolved, resolve
from armourcalc.columns import Study, column_names, of_layer
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.steady import rating
from armourcalc.problems import Problem, errors_in, raise_any, warnings_in
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.cable.needs import model_errors, unknown_errors, unmet_needs
from armourcalc.studies.cable.solve import ROUGH_TOLERANCE, Results, compute

Record = dict[str, Any]


class Evaluation(NamedTuple):
    results: Results
    warnings: list[Problem]

    @property
    def values(self) -> Record:
        return plain_values(self.results.columns | self.results.at_rating)


def resolve_known(cable: Cable) -> Resolved:
    """For a study that cannot take an unknown."""
    raise_any(unknown_errors(cable))
    return resolve(cable)


def check_needs(resolved: Resolved, models: Sequence[Model], studies: Collection[Study]) -> None:
    raise_any(e for model in models for s in studies for e in unmet_needs(resolved, model, s))
    raise_any(error.at() for error in model_errors(resolved, models, studies))


def evaluate(
    resolved: Resolved, model: Model, studies: Collection[Study], multipoles: int | None = None
) -> Evaluation:
    """A rating alone comes with the losses and factors at that current."""
    check_needs(resolved, [model], studies)
    found = compute(resolved, model, studies, multipoles, set(studies) == {Study.RATING})
    problems = [problem.at() for problem in (*resolved.problems, *found.problems)]
    raise_any(errors_in(problems))
    return Evaluation(found, warnings_in(problems))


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
    return {"file": cable.source, "cable": cable.name} | ({"model": model.name} if model else {})


def by_layer(values: Record, layer_count: int) -> list[Record]:
    """The tube's columns of each layer, without their numbers."""
    if layer_count == 1:
        return [values]
    prefixes = [of_layer("", number) for number in range(1, layer_count + 1)]
    return [{k.removeprefix(p): v for k, v in values.items() if k.startswith(p)} for p in prefixes]


def plain_values(columns: Columns) -> Record:
    values = {name: columns[name].item() for name in column_names([columns])}
    return {name: v if isinstance(v, str) else float(v) + 0.0 for name, v in values.items()}


def rating_with_t2_of(found: Evaluation, other: Evaluation) -> float:
    """The first's rating in A, with the T2 that the other has, to the digits of a percentage."""
    results, design = found.results, found.results.resolved.design
    thermal = required(design.thermal)
    own = thermal.circuit(results.model.t2_by_conduction)
    circuit = own._replace(t2=np.full(1, other.values["t2_k_m_per_w"]))
    solver = results.solver._replace(tolerance=ROUGH_TOLERANCE)
    before = [state.current.item() for state in results.sections]
    lowest = np.inf
    for index in np.argsort(before):
        # A lower T2 raises every section's rating, so those that were higher already cannot limit.
        if circuit.t2 > own.t2 or before[index] < lowest:
            state = rating(design, circuit, thermal.route[index], solver)
            lowest = min(lowest, state.current.item())
    return lowest
