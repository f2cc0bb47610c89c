"""The methods behind a report, with their references, their measured errors and their limits.

methods.toml has the words. `python -m tests.validation` writes measured_errors.json, and the
validation page from the same figures.
"""

import json
import tomllib
from collections.abc import Collection, Iterator
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from armourcalc.cable.resolved import Construction, Resolved, RouteSection
from armourcalc.catalogue.losses import ARMOUR_LOSS, SEDIMENT_RISE
from armourcalc.catalogue.needs import Need
from armourcalc.models import IEC, Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat.buried import Duct
from armourcalc.studies.engine.requirements import inputs_used, is_in_time
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.report.governing import Approach

_ESTIMATED = {"jtube": 5}  # percent of the current, for a method that has no reference
_NOT_STANDARD = {
    "solid_fill",
    "water",
    "jtube",
    "soil_layers",
    "backfill",
    "drying",
    "heat_sources",
}


class Method(NamedTuple):
    """One method in words."""

    title: str
    text: str
    reference: str
    limits: str
    error: str


def every_method() -> dict[str, Method]:
    """The methods by their topics, in the order of a report."""
    folder = files(__package__)
    words = tomllib.loads((folder / "methods.toml").read_text(encoding="utf-8"))
    return {
        topic: Method(
            **{name: " ".join(text.split()) for name, text in texts.items()},
            error=_measured()["sentences"].get(topic, ""),
        )
        for topic, texts in words.items()
    }


@cache
def _measured() -> dict[str, Any]:
    text = (files(__package__) / "measured_errors.json").read_text(encoding="utf-8")
    return dict(json.loads(text))


def is_within_error(approach: Approach) -> bool:
    """Whether a limit is met by less than the error of the methods that give its result.

    For a limit on heat, the unsafe errors of all the methods in a section are added.
    """
    verdict, results = required(approach.verdict), required(approach.results)
    name, route = verdict.limit.column, results.resolved.route
    if not approach.headroom:
        of_model = results.model.name if name in (ARMOUR_LOSS, "lambda2") else name
        percent = _measured()["percent_of_result"].get(of_model, 0)
        return bool(percent and -100 * verdict.excess < percent)
    percents = _measured()["unsafe_percent_of_current"] | _ESTIMATED
    for index, headroom in approach.headroom.items():
        topics = {
            *_section_topics(route[index], results.model),
            *["sediment"] * ("sediment" in name),
        }
        error = sum(percents.get(topic, 0) for topic in topics) / 100
        if is_in_time(results.resolved, verdict.limit.aim.study):
            circuit = results.at_rating.sections[index].circuit
            rise = circuit.max_conductor - route[index].section.ambient
            error += _measured()["unsafe_kelvin_in_time"] / (2 * rise.item())
        if headroom < error:
            return True
    return False


def own_methods_in(resolved: Resolved) -> list[str]:
    """The titles of the methods for a route's surroundings that are not from IEC 60287."""
    topics = {topic for part in resolved.route for topic in _section_topics(part, IEC)}
    return [method.title for method in methods_of(topics & _NOT_STANDARD)]


def methods_of(topics: Collection[str]) -> list[Method]:
    """The methods with these topics."""
    return [method for topic, method in every_method().items() if topic in topics]


def topics_of(report: CableReport) -> Iterator[str]:
    """What a cable's results rest on: its models, its studies, and features of it or its route."""
    if report.resolved.unknowns:
        yield "unknowns"
    for column in report.cases:
        model = column.approach.case.model
        yield model.name
        for part in required(column.approach.results).resolved.route:
            yield from _section_topics(part, model)
    for answer in (evaluation for result in report.results for evaluation in result.evaluations):
        resolved, model = answer.results.resolved, answer.results.model
        yield from (model.name, *(study.name for study in answer.results.findings))
        if any(name.endswith(SEDIMENT_RISE) for name in answer.values):
            yield "sediment"
        for cable in resolved.constructions:
            yield from _cable_topics(cable, model)
        if Need.THERMAL in inputs_used(resolved, answer.results.findings):
            for part in resolved.route:
                yield from _section_topics(part, model)


def _cable_topics(cable: Construction, model: Model) -> Iterator[str]:
    design = cable.design
    if not model.is_standard:
        yield "conductors" if design.cores.conductor else "filaments"
        yield from ["screens"] if design.cores.screen else []
        yield from ["steel_curve"] if any(layer.curve for layer in design.layers) else []
        yield from ["armour_layers"] if len(design.layers) > 1 else []


def _section_topics(part: RouteSection, model: Model) -> Iterator[str]:
    thermal = part.construction.thermal
    if thermal and thermal.conducts(model.t2_by_conduction).any():
        yield "conduction"
    for _, kind in part.section.kinds:
        is_solid = isinstance(kind, Duct) and kind.fill_resistivity.all()
        yield "solid_fill" if is_solid else type(kind).__name__.lower()
    for _, soil in part.section.soils():
        yield "soil"
        yield from ["group"] if (soil.count > 1).any() else []
        yield from ["soil_layers"] if soil.layers.bottoms else []
        yield from ["backfill"] if soil.backfill else []
        yield from ["drying"] if soil.drying else []
        yield from ["heat_sources"] if soil.sources else []
