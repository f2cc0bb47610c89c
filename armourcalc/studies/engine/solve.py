"""A batch of designs and one model in, results out."""

from collections.abc import Collection
from dataclasses import replace
from importlib import import_module
from typing import cast

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import At, Study
from armourcalc.models import Model
from armourcalc.physics.losses import harmonic_count
from armourcalc.studies.engine.currents import (
    balanced_point,
    current_problems,
    loaded_point,
    peak_point,
    rated_point,
)
from armourcalc.studies.engine.requirements import needs_of, operating_point
from armourcalc.studies.engine.results import BatchResults, Computation, StudyColumns, unsolved
from armourcalc.studies.engine.tabulate import Columns

_HARMONICS_AT_ONCE = 160_000  # designs times layers times harmonics, round real cores
_POINTS = {
    At.CURRENT: loaded_point,
    At.BALANCE: balanced_point,
    At.RATING: rated_point,
    At.PEAK: peak_point,
}


def solve(
    resolved: Resolved,
    model: Model,
    studies: Collection[Study],
    multipoles: int | None = None,
    rough: bool = False,
) -> BatchResults:
    """The results of these studies, whose needs the cable must meet.

    `rough` stops the iterations early, for a search whose findings are computed again.
    """
    results = unsolved(resolved, model, multipoles, rough)
    starts = {
        study: operating_point(resolved, study) for study in STUDIES.values() if study in studies
    }
    # The studies at the file's current come first, as a cable in service is met before its limit.
    for study in sorted(starts, key=lambda study: starts[study] is At.RATING):
        results = with_study(results, study)
    return results


def with_study(results: BatchResults, study: Study) -> BatchResults:
    """The results with one more study. Its operating point is solved if it is not there yet."""
    kind = operating_point(results.resolved, study)
    if kind in _POINTS and kind not in results.points:
        results = replace(results, points={**results.points, kind: _POINTS[kind](results)})
    if study not in results.shared:
        results.shared[study] = computation_of(study).finding(results)
    finding = cast(StudyColumns, results.shared[study])
    _require_sound(study, finding.columns)
    if Need.CURRENT in needs_of(results.resolved, study):
        finding = finding._replace(problems=(*current_problems(results), *finding.problems))
    return replace(results, findings={**results.findings, study: finding})


def computation_of(study: Study) -> Computation:
    """The functions that compute a study. Their module is loaded only when it is asked for."""
    module = import_module(f"armourcalc.studies.compute.{study.module}")
    computations: dict[Study, Computation] = module.COMPUTATIONS
    return computations[study]


def _require_sound(study: Study, columns: Columns) -> None:
    """A last guard, which no accepted input should trip."""
    may_lack = [about.name for about in study.columns if about.may_lack]
    for name, values in columns.items():
        if values.dtype.kind != "U" and name not in may_lack and not np.isfinite(values).all():
            raise ArithmeticError(f"{name} is not a finite number")
        if name.endswith("loss_w_per_m") and (values < 0).any():
            raise ArithmeticError(f"{name} is negative")


def designs_at_once(resolved: Resolved) -> int:
    """How many designs with real cores to solve together, as each holds all its harmonics."""
    designs = (cable.design for cable in resolved.constructions)
    size = max(harmonic_count(design) * (len(design.layers) + 1) // 2 for design in designs)
    return max(_HARMONICS_AT_ONCE // size, 16)
