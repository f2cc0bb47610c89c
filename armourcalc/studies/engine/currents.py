"""The currents that a route carries: its ratings, the stated current, or those of its power."""

from armourcalc.cable.resolved import Resolved
from armourcalc.codes import Code
from armourcalc.models import DEFAULT
from armourcalc.numerics.arrays import Array, required, rounded_down
from armourcalc.physics.link import Capacity, Line, Stretch
from armourcalc.physics.solvers import solver_in
from armourcalc.problems import Problem
from armourcalc.studies.engine.points import OperatingPoint, solve_at_current, solve_at_rating
from armourcalc.studies.engine.results import Results, shared_step


@shared_step
def rated_point(results: Results) -> OperatingPoint:
    """Each section at its own rating."""
    return solve_at_rating(results.resolved, results.model, results.solver)


@shared_step
def loaded_point(results: Results) -> OperatingPoint:
    """Each section at the current that the file gives it."""
    return solve_at_current(results.resolved, results.model, results.solver)


@shared_step
def line_of(results: Results) -> Line:
    """The line with R and X at each section's rating. A model without X takes the default's."""
    resolved, states = results.resolved, results.at_rating.sections
    with_x = states
    if states[0].solved.losses.reactance is None:
        with_x = solve_at_rating(resolved, DEFAULT, solver_in(DEFAULT.module)).sections
    voltage, stretches = required(resolved.design.voltage), []
    for length, own, other in zip(required(resolved.link).lengths, states, with_x, strict=True):
        design = own.solved.design
        impedance = required(own.solved.losses.resistance) + 1j * required(
            other.solved.losses.reactance
        )
        susceptance = design.omega * required(design.capacitance).real
        admittance = own.circuit.dielectric_loss / voltage**2 + 1j * susceptance
        stretches.append(Stretch(length, impedance, admittance, own.current))
    return Line(stretches, voltage)


@shared_step
def capacity_of(results: Results) -> Capacity:
    """The highest continuous power of the line, at the file's reactor share."""
    return line_of(results).capacity(required(results.resolved.link).reactor_share)


def for_each_cable(resolved: Resolved) -> str:
    """The words that a power needs in a route with several cables side by side."""
    return " for each cable" if resolved.has_several_cables else ""


def cannot_pass(resolved: Resolved, key: str, where: Array, most: Array) -> list[Problem]:
    """An error where the line has no solution, which gives its rating in MW."""
    message = (
        "this power cannot pass: no voltage at the sending end drives it through the link, whose "
        f"rating is {{most:.4g}} MW{for_each_cable(resolved)}. Lower the power, or check the "
        "voltage and the lengths."
    )
    return resolved.problem(Code.CANNOT_PASS, key, where, message, most=rounded_down(most, 4))
