"""The currents that a route carries: its ratings, the stated current, or those of its power."""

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
