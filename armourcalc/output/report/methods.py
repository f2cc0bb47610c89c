"""The methods behind a report, with their references, their measured errors and their limits.

methods.toml has the words. `python -m tests.validation` writes measured_errors.json, and the
validation page from the same figures.
"""

import json
import tomllib
from collections.abc import Collection, Iterator
from importlib.resources import files
from typing import NamedTuple

from armourcalc.cable.resolved import Construction, RouteSection
from armourcalc.catalogue.losses import SEDIMENT_RISE
from armourcalc.catalogue.needs import Need
from armourcalc.models import Model
from armourcalc.physics.heat.buried import Duct
from armourcalc.studies.engine.requirements import inputs_used
from armourcalc.studies.report.assemble import CableReport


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
    errors = json.loads((folder / "measured_errors.json").read_text(encoding="utf-8"))
    return {
        topic: Method(
            **{name: " ".join(text.split()) for name, text in texts.items()},
            error=errors.get(topic, ""),
        )
        for topic, texts in words.items()
    }


def methods_of(topics: Collection[str]) -> list[Method]:
    """The methods with these topics."""
    return [method for topic, method in every_method().items() if topic in topics]


def topics_of(report: CableReport) -> Iterator[str]:
    """What a cable's results rest on: its models, its studies, and features of it or its route."""
    if report.cable.unknowns:
        yield "unknowns"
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
