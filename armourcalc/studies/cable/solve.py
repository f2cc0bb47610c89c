"""A batch of designs and one model in, result columns and their problems out."""

from collections.abc import Collection
from dataclasses import dataclass, field
from functools import reduce

import numpy as np

from armourcalc.cable.resolve import Resolved
from armourcalc.columns import ERROR_ESTIMATE, SECTION, Study, of_section
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat import steady as thermal
from armourcalc.physics.heat.steady import RUNAWAY_C, SteadyState
from armourcalc.physics.losses import harmonic_count
from armourcalc.physics.operating_point import Solved, Solver, at_operating_point
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.cable import columns as of
from armourcalc.studies.cable import doubts as warn
from armourcalc.studies.cable.columns import Columns

ROUGH_TOLERANCE = 1e-5


@dataclass
class Results:
    """Of one model. A design with an error among the `problems` has numbers that mean nothing."""

    resolved: Resolved
    model: Model
    solver: Solver
    at_current: Columns = field(default_factory=dict)  # at the file's current
    rated: Columns = field(default_factory=dict)  # the rating, and its thermal circuit
    at_rating: Columns = field(default_factory=dict)  # the losses and factors again, at the rating
    problems: list[Problem] = field(default_factory=list)
    solved: Solved | None = None  # at the file's current
    hottest: SteadyState | None = None  # if temperatures were found at that current
    loaded: list[SteadyState] = field(default_factory=list)  # each section at that current
    sections: list[SteadyState] = field(default_factory=list)  # each at its own rating

    @property
    def columns(self) -> Columns:
        """A temperature that is found at the file's current wins over that at the rating."""
        return self.at_current | self.rated | self.at_current

    def near_worst_sections(self) -> set[int]:
        """Those within 2 % of limiting some design, or within 2 K of being its hottest."""
        loads = [-100 * np.log(state.current) for state in self.sections]
        loads = loads or [state.heat.conductor for state in self.loaded]
        worst = reduce(np.maximum, loads, np.full(1, -np.inf))
        return {index for index, load in enumerate(loads) if (load > worst - 2).any()}


def compute(
    resolved: Resolved,
    model: Model,
    studies: Collection[Study],
    multipoles: int | None = None,
    losses_at_rating: bool = False,
    rough: bool = False,
) -> Results:
    """The columns of these studies, whose needs the cable must meet.

    `rough` stops the iterations early, for a search whose findings are computed again.
    """
    solver = solver_in(model.module)
    solver = solver._replace(tolerance=ROUGH_TOLERANCE) if rough else solver
    found, design = Results(resolved, model, solver), resolved.design
    follows = resolved.finds_temperatures or any(layer.curve for layer in design.layers)
    powers = Study.LOSS in studies or Study.LAMBDA2 in studies
    if powers or (Study.PERMEABILITY in studies and follows):
        found.solved = _solve_at_current(found)
        found.at_current = _power_columns(found, found.solved, studies, "")
        if found.hottest and powers:
            temperatures = of.temperature_columns(design, found.hottest.heat)
            found.at_current |= {name: temperatures[name] for name in of.found_temperatures(design)}
        design = found.solved.design
    if Study.PERMEABILITY in studies:
        order = multipoles or required(solver.armour).multipoles
        tables = zip(resolved.cable.layers, design.layers, strict=True)
        for number, (table, layer) in enumerate(tables, 1):
            tube, converged = of.tube_columns(design, layer, order)
            found.at_current |= of.numbered(tube, number, len(design.layers))
            found.problems += warn.multipoles_cut_short(resolved.reading, table, converged)
    if Study.RATING in studies:
        _rate(found, (Study.LOSS, Study.LAMBDA2) if losses_at_rating else ())
    if found.hottest or found.sections:
        found.problems += warn.heat_balance_warnings(resolved, required(design.thermal), model)
    _require_sound(found.columns | found.at_rating)
    return found


def _solve_at_current(found: Results) -> Solved:
    design, solver = found.resolved.design, found.solver
    if not found.resolved.finds_temperatures:
        return at_operating_point(design, solver)
    route, reading = required(design.thermal).route, found.resolved.reading
    circuit = required(design.thermal).circuit(found.model.t2_by_conduction)
    found.loaded = [thermal.at_current(design, circuit, section, solver) for section in route]
    found.hottest = thermal.worst_section(found.loaded, lambda state: state.heat.conductor)
    temperature = found.hottest.heat.conductor
    found.problems += warn.above_limit(reading, temperature, circuit.max_conductor)
    if (runs_away := temperature >= RUNAWAY_C).any():
        rated = _limiting([thermal.rating(design, circuit, section, solver) for section in route])
        found.problems += warn.no_steady_state(reading, runs_away, rated.current)
    return found.hottest.solved


def _rate(found: Results, studies: Collection[Study]) -> None:
    design, solver = found.resolved.design, found.solver
    route = required(design.thermal).route
    circuit = required(design.thermal).circuit(found.model.t2_by_conduction)
    found.sections = [thermal.rating(design, circuit, section, solver) for section in route]
    limiting = _limiting(found.sections)
    found.rated = of.rating_columns(limiting, circuit)
    if found.resolved.has_installation:
        found.rated[SECTION] = np.array([section.name for section in route])[limiting.section]
    for number, state in enumerate(found.sections if len(route) > 1 else (), 1):
        found.rated[of_section(number)] = state.current
    found.at_rating = _power_columns(found, limiting.solved, studies, "at the rating ")


def _limiting(states: list[SteadyState]) -> SteadyState:
    return thermal.worst_section(states, lambda state: -state.current)


def _power_columns(
    found: Results, solved: Solved, studies: Collection[Study], opening: str
) -> Columns:
    """Whichever of the losses and the loss factors are asked for. Adds the doubts about them."""
    reading, model = found.resolved.reading, found.model
    armour = found.solver.armour
    columns = of.loss_columns(solved)
    found.problems += warn.solution_problems(reading, solved, model, opening)
    if armour and armour.coarser:
        columns |= of.mesh_columns(solved, armour.coarser)
        found.problems += warn.coarse_mesh(reading, model, columns[ERROR_ESTIMATE], opening)
    if model.more_accurate:
        accurate = at_operating_point(
            solved.design, solver_in(model.more_accurate.module)
        ).losses.armour
        found.problems += warn.strays(reading, model, solved.losses.armour, accurate, opening)
    factors = of.factor_columns(solved, armour) if Study.LAMBDA2 in studies else {}
    return (columns if Study.LOSS in studies else {}) | factors


def _require_sound(columns: Columns) -> None:
    """A last guard: no accepted input should get here."""
    for name, values in columns.items():
        if name != SECTION and not np.isfinite(values).all():
            raise ArithmeticError(f"{name} is not a finite number")
        if name.endswith("loss_w_per_m") and (values < 0).any():
            raise ArithmeticError(f"{name} is negative")


_HARMONICS_AT_ONCE = 160_000  # designs times layers times harmonics, round real cores


def designs_at_once(resolved: Resolved) -> int:
    """Round real cores, where each design holds all its harmonics until the cores are solved."""
    design = resolved.design
    return max(_HARMONICS_AT_ONCE // (harmonic_count(design) * (len(design.layers) + 1) // 2), 16)
