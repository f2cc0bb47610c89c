"""A batch's two operating points: at the file's current, and at its rating."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from math import prod
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.catalogue.losses import ERROR_ESTIMATE
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array, chosen, chunks, required
from armourcalc.physics.design import Design
from armourcalc.physics.heat import steady
from armourcalc.physics.heat.steady import RUNAWAY_C, SteadyState, worst_section
from armourcalc.physics.heat.together import solved_together
from armourcalc.physics.operating_point import Solved, Solver, at_operating_point
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import (
    above_limit,
    coarse_mesh,
    cold_conductor,
    heat_balance_warnings,
    no_steady_state,
    solution_problems,
    strays,
)
from armourcalc.studies.engine.tabulate import Columns, loss_columns, mesh_columns

_STATES_AT_ONCE = 1024  # designs times sections


class Place(NamedTuple):
    """One of the route's cables, in the section that is worst for it."""

    construction: Construction
    solved: Solved
    state: SteadyState | None  # if there is a heat balance
    section: Array  # its index in the route
    losses: Columns


@dataclass(frozen=True, eq=False)
class OperatingPoint:
    """A batch of designs along its route, at one current or at each section's rating."""

    places: tuple[Place, ...]  # one for each distinct cable
    which: Array  # the index of the place that is worst, for each design
    solved: tuple[Solved, ...]  # in each section of the route, or of the one cable without a route
    sections: tuple[SteadyState, ...]  # likewise, if there is a heat balance
    problems: tuple[Problem, ...]
    is_one_design: bool

    @property
    def worst(self) -> Place:
        """The hottest or the limiting place of the batch's first design."""
        return self.places[int(self.which.flat[0])]

    @property
    def section(self) -> Array:
        """The index of the hottest or the limiting section, for each design."""
        return self.at_worst(lambda place: {"": place.section})[""]

    def at_worst(self, columns_of: Callable[[Place], Columns]) -> Columns:
        """The columns that each design has in its worst place.

        A batch keeps only those that all cables of the route have, so that its rows are alike.
        """
        if self.is_one_design or len(self.places) == 1:
            return columns_of(self.worst)
        return chosen_columns(self.which, [columns_of(place) for place in self.places])


def chosen_columns(which: Array, each: Sequence[Columns]) -> Columns:
    """Take each design's columns from the entry that `which` gives, as far as all have them."""
    names = [name for name in each[0] if all(name in columns for columns in each)]
    marks = [which == index for index in range(1, len(each))]
    return {
        name: np.select(marks, [columns[name] for columns in each[1:]], each[0][name])
        if marks
        else each[0][name]
        for name in names
    }


def solve_at_current(
    resolved: Resolved,
    model: Model,
    solver: Solver,
    currents: Sequence[Array] = (),
    keep_stated: bool = True,
) -> OperatingPoint:
    """Solve at the file's current, or at each section's own.

    The temperatures are found, but with `keep_stated` a metal keeps one that the file states.
    """
    if keep_stated and not resolved.finds_temperatures:
        return _at_stated_temperatures(resolved, model, solver, _designs(resolved, currents))
    balance = partial(steady.at_current, keep_stated=keep_stated)
    sections = in_each_section(balance, resolved, model, solver, currents)
    point = _point(resolved, model, sections, lambda state: state.heat.conductor, "")
    problems = []
    for place in point.places:
        heat, circuit = required(place.state).heat, required(place.state).circuit
        problems += above_limit(resolved, heat.conductor, circuit.max_conductor)
        if (runs_away := heat.conductor >= RUNAWAY_C).any():
            rated = in_each_section(steady.rating, resolved, model, solver)
            problems += no_steady_state(resolved, runs_away, lowest_rating(rated))
    problems += point.problems
    problems += [
        p for place in point.places for p in cold_conductor(place.construction, place.solved)
    ]
    return replace(point, problems=tuple(problems))


def solve_at_rating(resolved: Resolved, model: Model, solver: Solver) -> OperatingPoint:
    """Solve each section at its own rating. The worst place is the one with the lowest."""
    sections = in_each_section(steady.rating, resolved, model, solver)
    return _point(resolved, model, sections, lambda state: -state.current, "at the rating ")


def without_runaway(
    rated: OperatingPoint, loaded: OperatingPoint, resolved: Resolved, model: Model, solver: Solver
) -> OperatingPoint:
    """The loaded point, with the rating's temperatures in each section that has no steady state."""
    designs = [
        chosen(
            state.heat.conductor >= RUNAWAY_C,
            replace(cooler.design, current=state.solved.design.current),
            state.solved.design,
        )
        for state, cooler in zip(loaded.sections, rated.solved, strict=True)
    ]
    return _at_stated_temperatures(resolved, model, solver, designs)


def lowest_rating(sections: Sequence[SteadyState]) -> Array:
    """The route's rating in A, from the states of its sections at their own ratings."""
    return np.asarray(reduce(np.minimum, (state.current for state in sections)))


def index_of_highest(values: Sequence[Array]) -> Array:
    """The index of the array with the highest value, for each design.

    The first of equals counts.
    """
    if len(values) == 1:
        return np.zeros(1, dtype=int)
    return np.asarray(np.argmax(np.broadcast_arrays(*values), axis=0))


def _at_stated_temperatures(
    resolved: Resolved, model: Model, solver: Solver, designs: Sequence[Design]
) -> OperatingPoint:
    """Solve without a heat balance. The worst place is that with the highest loss."""
    distinct = {id(design): design for design in designs}
    solutions = {
        # Without a current, nothing that is asked for depends on it.
        key: at_operating_point(replace(d, current=np.ones(1)) if d.current is None else d, solver)
        for key, d in distinct.items()
    }
    solved_in, places, problems = tuple(solutions[id(design)] for design in designs), [], []
    for cable in resolved.constructions:
        indices = _sections_with(resolved, cable)
        highest = index_of_highest([_heat_of(solved_in[index]) for index in indices])
        solved = solved_in[indices[0]]
        for position, index in enumerate(indices):
            solved = chosen(highest == position, solved_in[index], solved)
        losses, of_solution = _losses_and_problems(resolved, cable, model, solved, "")
        places.append(Place(cable, solved, None, np.array(indices)[highest], losses))
        problems += [*of_solution, *cold_conductor(cable, solved)]
    which = index_of_highest([_heat_of(place.solved) for place in places])
    is_one = not resolved.varied and not resolved.unknowns
    return OperatingPoint(tuple(places), which, solved_in, (), tuple(problems), is_one)


def _heat_of(solved: Solved) -> Array:
    losses = solved.losses
    resistance = losses.armour if losses.resistance is None else losses.resistance
    return np.asarray(resistance * required(solved.design.current) ** 2)


def in_each_section(
    balance: Callable[..., SteadyState],
    resolved: Resolved,
    model: Model,
    solver: Solver,
    currents: Sequence[Array] = (),
) -> tuple[SteadyState, ...]:
    """Each section's state, at its own current if it has one. Like cables share a batch."""
    designs, route = _designs(resolved, currents), resolved.route
    shape = np.broadcast_shapes((1,), *(values.shape for values in resolved.placed.values()))
    states: dict[int, SteadyState] = {}
    for cable in resolved.constructions:
        indices = _sections_with(resolved, cable)
        for chunk in chunks(len(indices), _STATES_AT_ONCE // prod(shape)):
            solved = solved_together(
                partial(balance, solver=solver),
                [designs[index] for index in indices[chunk]],
                [route[index].circuit(model.t2_by_conduction) for index in indices[chunk]],
                [route[index].section for index in indices[chunk]],
                len(shape),
            )
            states |= zip(indices[chunk], solved, strict=True)
    return tuple(states[index] for index in range(len(route)))


def _sections_with(resolved: Resolved, cable: Construction) -> list[int]:
    return [index for index, other in enumerate(resolved.cables_in_sections) if other is cable]


def _designs(resolved: Resolved, currents: Sequence[Array]) -> list[Design]:
    designs = [cable.design for cable in resolved.cables_in_sections]
    return [replace(d, current=c) for d, c in zip(designs, currents, strict=False)] or designs


def _point(
    resolved: Resolved,
    model: Model,
    sections: tuple[SteadyState, ...],
    severity: Callable[[SteadyState], Array],
    prefix: str,
) -> OperatingPoint:
    places, problems = [], []
    for cable in resolved.constructions:
        indices = _sections_with(resolved, cable)
        state = worst_section([sections[index] for index in indices], severity)
        losses, faults = _losses_and_problems(resolved, cable, model, state.solved, prefix)
        places.append(Place(cable, state.solved, state, np.array(indices)[state.section], losses))
        sites = [resolved.route[index] for index in indices]
        problems += [*faults, *heat_balance_warnings(cable, sites, model, state.solved)]
    which = index_of_highest([severity(required(place.state)) for place in places])
    solved = tuple(state.solved for state in sections)
    is_one = not resolved.varied and not resolved.unknowns
    return OperatingPoint(tuple(places), which, solved, sections, tuple(problems), is_one)


def _losses_and_problems(
    resolved: Resolved, construction: Construction, model: Model, solved: Solved, prefix: str
) -> tuple[Columns, list[Problem]]:
    armour, columns = solver_in(model.module).armour, loss_columns(solved)
    problems = list(solution_problems(construction, solved, model, prefix))
    if armour and armour.coarser:
        columns |= mesh_columns(solved, armour.coarser)
        problems += coarse_mesh(resolved, model, columns[ERROR_ESTIMATE], prefix)
    if model.more_accurate:
        accurate = at_operating_point(solved.design, solver_in(model.more_accurate.module))
        problems += strays(
            construction, model, solved.losses.armour, accurate.losses.armour, prefix
        )
    return columns, problems
