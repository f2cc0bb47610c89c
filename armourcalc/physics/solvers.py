"""A model's physics, loaded only when it is asked for."""

from importlib import import_module

from armourcalc.physics.operating_point import Solver, field_solver


def solver_in(module: str) -> Solver:
    """The solver of a module here: its own `SOLVER`, or the field's with its armour `MODEL`."""
    imported = import_module(f"{__package__}.{module}")
    solver: Solver = getattr(imported, "SOLVER", None) or field_solver(imported.MODEL)
    return solver
