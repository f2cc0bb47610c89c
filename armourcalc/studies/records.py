"""One cable's results as plain numbers: a batch of one design."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable, design_of
from armourcalc.cable.findings import faults_of
from armourcalc.columns import Study, of_layer
from armourcalc.faults import Fault, raise_any, refusal
from armourcalc.physics.operating_point import NotConvergedError
from armourcalc.studies import cautions
from armourcalc.studies.needs import expanded, lacking, obstacles
from armourcalc.studies.results import Columns, results

Record = dict[str, str | int | float]


class Evaluation(NamedTuple):
    values: dict[str, float]
    at_rating: dict[str, float]
    cautions: list[Fault]


class Report(NamedTuple):
    cable: Cable
    records: list[Record]
    cautions: list[Fault]


def unmet(cable: Cable, models: Sequence[str], studies: Collection[Study]) -> list[Fault]:
    faults = [fault for m in models for study in studies for fault in lacking(cable, m, study)]
    return faults + faults_of(cable, obstacles(cable, design_of(cable), models, studies))


def evaluate(
    cable: Cable, model: str, studies: Collection[Study], multipoles: int | None = None
) -> Evaluation:
    raise_any(unmet(cable, [model], studies))
    design = design_of(cable)
    try:
        found = results(cable, design, model, studies, multipoles)
    except NotConvergedError as error:
        raise refusal(cable.source, not_converged(error, model)) from None
    doubts = faults_of(cable, cautions.about_design(cable, design) + found.cautions)
    return Evaluation(_numbers(found.columns), _numbers(found.at_rating), doubts)


def report(
    cable: Cable, models: Sequence[str], study: Study, multipoles: int | None = None
) -> Report:
    """A record per model, and for the permeability per layer too."""
    records: list[Record] = []
    doubts: list[Fault] = []
    for model in expanded(models, cable, study):
        found = evaluate(cable, model, [study], multipoles)
        doubts += found.cautions
        head: Record = {"file": cable.source, "cable": cable.name, "model": model}
        if study is Study.PERMEABILITY:
            layers = enumerate(by_layer(found.values, len(cable.layers)), 1)
            records += [{**head, "layer": number, **values} for number, values in layers]
        else:
            records.append({**head, **found.values, **found.at_rating})
    return Report(cable, records, doubts)


def by_layer(values: dict[str, float], layer_count: int) -> list[dict[str, float]]:
    if layer_count == 1:
        return [values]
    prefixes = [of_layer("", number) for number in range(1, layer_count + 1)]
    return [{k.removeprefix(p): v for k, v in values.items() if k.startswith(p)} for p in prefixes]


def not_converged(error: NotConvergedError, model: str) -> str:
    return (
        f"{error} did not converge with --model {model}, so there is no result. "
        "Look for a jump in armour.permeability_curve."
    )


def require_sound(columns: Columns) -> None:
    """A last guard: no accepted input should get here."""
    for name, values in columns.items():
        if not np.isfinite(values).all():
            raise ArithmeticError(f"{name} is not a finite number")
        if name.endswith("loss_w_per_m") and (values < 0).any():
            raise ArithmeticError(f"{name} is negative")


def _numbers(columns: Columns) -> dict[str, float]:
    require_sound(columns)
    return {name: float(values[0]) + 0.0 for name, values in columns.items()}
