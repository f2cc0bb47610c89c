"""Problems over a whole sweep: each kind once, with its first design and a count."""

from collections.abc import Iterable
from dataclasses import dataclass

from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.sweep.grid import Block


@dataclass
class Tallied:
    """One kind of problem, and how many designs have it."""

    problem: Problem  # as the first design has it
    first: Block  # of that one design
    count: int


Tally = dict[tuple[str, str], Tallied]


def tally_of(problems: Iterable[Problem], block: Block) -> Tally:
    """Count a block's problems. One that several models share counts each design once."""
    merged: dict[tuple[str, str], list[Problem]] = {}
    for problem in problems:
        if problem.where.any():
            merged.setdefault((problem.key, problem.message), []).append(problem)
    tally = {}
    for kind, alike in merged.items():
        index = block.first(alike[0].where)
        tally[kind] = Tallied(
            alike[0].of_design(index), block.design_at(index), block.count(marked_by(alike))
        )
    return tally


def add_tally(total: Tally, more: Tally) -> None:
    """Add a tally to `total`, which keeps the earlier design of each kind."""
    for kind, entry in more.items():
        old = total.get(kind)
        earlier = old if old and old.first.place <= entry.first.place else entry
        total[kind] = Tallied(
            earlier.problem, earlier.first, entry.count + (old.count if old else 0)
        )
