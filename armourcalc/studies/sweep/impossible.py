"""The impossible designs of a grid, found before anything is computed or written."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.files.designs.axes import DESIGN, Axis, ListAxis, RangeAxis
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.sweep.grid import Block, blocks
from armourcalc.studies.sweep.tally import Tallied, Tally, add_tally, tally_of
from armourcalc.text import as_text, shown

_BLOCK = 2**16
_MOST_VALUES_LISTED = 8

ErrorsOf = Callable[[Block], list[Problem]]


class Impossible(NamedTuple):
    """How many designs of a grid cannot be, and why."""

    impossible: int
    reasons: Tally
    first_possible: Block | None


def find_impossible(axes: Sequence[Axis], errors_of: ErrorsOf) -> Impossible:
    """Resolves the whole grid in large blocks, and solves none of it."""
    count, reasons, first = 0, Tally(), None
    for block in blocks(axes, _BLOCK):
        errors = errors_of(block)
        marked = marked_by(errors)
        count += block.count(marked)
        add_tally(reasons, tally_of(errors, block))
        if first is None and not marked.all():
            first = block.design_at(block.first(~marked))
    return Impossible(count, reasons, first)


def name_design(reason: Tallied, advice: str = "") -> Problem:
    """The error, as that of the first design to have it."""
    error = reason.problem
    key = ": ".join(filter(None, (f"design {reason.first.describe((0,))}", error.key)))
    key = key.replace(f"design {DESIGN} = ", "design ", 1)
    return replace(error, key=key, message=error.message + advice, value=None)


def explain(reason: Tallied, errors_of: ErrorsOf) -> Problem:
    """The first design with this error, and which values of each axis would fit there."""
    fixed = [ListAxis(key, value) for key, value in reason.first.values().items()]
    fixes = []
    for position, axis in enumerate(reason.first.axes):
        line = [*fixed[:position], axis, *fixed[position + 1 :]]
        is_free = not axis.table and axis.key != DESIGN
        if is_free and (fitting := _fitting(line, position, errors_of)):
            fixes.append(f"{axis.key}={fitting}")
    advice = f" With the other values unchanged, this fits: {' or '.join(fixes)}." if fixes else ""
    return name_design(reason, advice)


def _fitting(line: Sequence[Axis], position: int, errors_of: ErrorsOf) -> str:
    """The possible values along one axis: a list's first few, or a range's first unbroken run."""
    axis = line[position]
    indices: list[int] = []
    for block in blocks(line, _BLOCK):
        possible = np.broadcast_to(~marked_by(errors_of(block)), block.shape)
        fitting = block.positions[position][possible]
        if isinstance(axis, ListAxis):
            indices += fitting[:_MOST_VALUES_LISTED].tolist()
        elif len(fitting) and (not indices or fitting[0] == indices[1] + 1):
            run = fitting[fitting - fitting[0] == np.arange(len(fitting))]
            indices = [indices[0] if indices else run[0], run[-1]]
    values = [as_text(value) for value in axis.values_at(np.array(indices, dtype=int)).tolist()]
    if isinstance(axis, RangeAxis) and values:
        return ":".join(values if axis.step == 1 else [*values, shown(float(axis.step))])
    return ",".join(values[:_MOST_VALUES_LISTED])
