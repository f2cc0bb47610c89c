"""What one model finds for a batch of designs."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce, wraps
from typing import NamedTuple, TypeVar, cast

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.study import At, Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, required
from armourcalc.physics.operating_point import Solver
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.engine.points import OperatingPoint
from armourcalc.studies.engine.tabulate import Columns

T = TypeVar("T")
ROUGH_TOLERANCE = 1e-4
_NEAR_WORST = 2  # percent of a rating, or kelvin


class StudyColumns(NamedTuple):
    """One study's part of the results."""

    columns: Columns
    problems: tuple[Problem, ...] = ()
    limiting: Array = np.zeros(1, dtype=str)  # the section behind them, if no column names it


@dataclass(frozen=True, eq=False)
class BatchResults:
    """A batch as one model solves it. The numbers of a design that has an error mean nothing."""

    resolved: Resolved
    model: Model
    solver: Solver
    points: Mapping[At, OperatingPoint]
    findings: Mapping[Study, StudyColumns]
    multipoles: int | None = None  # in place of the model's own highest order
    rough: bool = False  # whether the iterations stop early
    shared: dict[object, object] = field(default_factory=dict, repr=False)  # see `shared_step`

    @property
    def at_current(self) -> OperatingPoint:
        """The route at the file's current, if a study starts from there."""
        return required(self.points.get(At.CURRENT))

    @property
    def at_rating(self) -> OperatingPoint:
        """Each section at its own rating, if a study starts from there."""
        return required(self.points.get(At.RATING))

    @property
    def problems(self) -> list[Problem]:
        """The problems of the operating points and of every study, but not those of the file."""
        each = [point.problems for point in self.points.values()]
        each += [finding.problems for finding in self.findings.values()]
        return [problem for problems in each for problem in problems]

    def columns(self) -> Columns:
        """All results by name."""
        return {k: v for finding in self.findings.values() for k, v in finding.columns.items()}

    def near_worst_sections(self) -> set[int]:
        """The sections within 2 % of limiting some design, or within 2 K of being its hottest."""
        near: set[int] = set()
        for kind, point in self.points.items():
            if not point.sections:  # without a heat balance, any section may decide
                return set(range(len(self.resolved.route)))
            loads = [
                -100 * np.log(state.current) if kind is At.RATING else state.heat.conductor
                for state in point.sections
            ]
            worst = reduce(np.maximum, loads)
            near |= {
                index for index, load in enumerate(loads) if (load > worst - _NEAR_WORST).any()
            }
        return near


def unsolved(
    resolved: Resolved, model: Model, multipoles: int | None = None, rough: bool = False
) -> BatchResults:
    """Results with no study in them yet. They share all that was computed for this batch before."""
    solver = solver_in(model.module)
    solver = solver._replace(tolerance=ROUGH_TOLERANCE) if rough else solver
    shared = resolved.solutions.setdefault((model, multipoles, rough), {})
    return BatchResults(resolved, model, solver, {}, {}, multipoles, rough, shared)


class Computation(NamedTuple):
    """The functions that compute one study. Each takes the results so far."""

    finding: Callable[[BatchResults], StudyColumns]
    # Its results of a place: an entry for each section, or one for a cable without a route.
    # A section leaves out what it does not have, or has NaN in the designs that do not have it.
    in_sections: Callable[[BatchResults], list[Columns]] = lambda results: []
    # For a command: what its record adds, and the rows of its route's table if they differ.
    record: Callable[[BatchResults], Columns] = lambda results: {}
    route_table: Callable[[BatchResults], list[Columns]] | None = None


def shared_step(step: Callable[[BatchResults], T]) -> Callable[[BatchResults], T]:
    """Compute a step once for a batch, however many studies, tables and plots ask for it."""

    @wraps(step)
    def once(results: BatchResults) -> T:
        if step not in results.shared:
            results.shared[step] = step(results)
        return cast(T, results.shared[step])

    return once
