"""A batch's two operating points: at the file's current, and at its rating."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.columns import ERROR_ESTIMATE
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.design import Design
from armourcalc.physics.heat import steady
from armourcalc.physics.heat.circuit import Circuit
from armourcalc.physics.heat.steady import RUNAWAY_C, SteadyState, worst_section
from armourcalc.physics.heat.surroundings import Section
from armourcalc.physics.operating_point import Solved, Solver, at_operating_point
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.cable.columns import Columns, loss_columns, mesh_columns
from armourcalc.studies.cable.model_warnings import (
    above_limit,
    coarse_mesh,
    cold_conductor,
    heat_balance_warnings,
    no_steady_state,
    solution_problems,
    strays,
)


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    """Designs at one current, in the section of the route that is worst there."""

    solved: Solved
    losses: Columns
    problems: tuple[Problem, ...]
    # With a heat balance: the state in every section, and the hottest or the limiting one.
    sections: tuple[SteadyState, ...] = ()
    worst: SteadyState | None = None


def solve_at_current(resolved: Resolved, model: Model, solver: Solver) -> OperatingPoint:
    """With the temperatures that the file states, and the route's hottest for the others."""
    design = resolved.design
    if design.current is None:  # so nothing that is asked for depends on it
        design = replace(design, current=np.ones(1))
    if not resolved.finds_temperatures:
        point = _point(resolved, model, at_operating_point(design, solver), "")
        return replace(point, problems=(*point.problems, *cold_conductor(resolved, point.solved)))
    sections = _in_each_section(steady.at_current, resolved, model, solver)
    hottest = worst_section(sections, lambda state: state.heat.conductor)
    temperature = hottest.heat.conductor
    problems = above_limit(resolved, temperature, hottest.circuit.max_conductor)
    if (runs_away := temperature >= RUNAWAY_C).any():
        rated = _limiting(_in_each_section(steady.rating, resolved, model, solver))
        problems += no_steady_state(resolved, runs_away, rated.current)
    point = _point(resolved, model, hottest.solved, "")
    problems += [*point.problems, *heat_balance_warnings(resolved, model, point.solved)]
    problems += cold_conductor(resolved, point.solved)
    return replace(point, problems=tuple(problems), sections=sections, worst=hottest)


def solve_at_rating(resolved: Resolved, model: Model, solver: Solver) -> OperatingPoint:
    """Each section at its own rating. The point is that of the section with the lowest."""
    sections = _in_each_section(steady.rating, resolved, model, solver)
    limiting = _limiting(sections)
    point = _point(resolved, model, limiting.solved, "at the rating ")
    problems = (*point.problems, *heat_balance_warnings(resolved, model, point.solved))
    return replace(point, problems=problems, sections=sections, worst=limiting)


def _in_each_section(
    balance: Callable[[Design, Circuit, Section, Solver], SteadyState],
    resolved: Resolved,
    model: Model,
    solver: Solver,
) -> tuple[SteadyState, ...]:
    thermal, sections = required(resolved.thermal), (part.section for part in resolved.route)
    return tuple(
        balance(resolved.design, thermal.circuit(one, model.t2_by_conduction), one, solver)
        for one in sections
    )


def _limiting(states: Sequence[SteadyState]) -> SteadyState:
    return worst_section(states, lambda state: -state.current)


def _point(resolved: Resolved, model: Model, solved: Solved, prefix: str) -> OperatingPoint:
    armour, columns = solver_in(model.module).armour, loss_columns(solved)
    problems = list(solution_problems(resolved, solved, model, prefix))
    if armour and armour.coarser:
        columns |= mesh_columns(solved, armour.coarser)
        problems += coarse_mesh(resolved, model, columns[ERROR_ESTIMATE], prefix)
    if model.more_accurate:
        accurate = at_operating_point(solved.design, solver_in(model.more_accurate.module))
        problems += strays(resolved, model, solved.losses.armour, accurate.losses.armour, prefix)
    return OperatingPoint(solved, columns, tuple(problems))
