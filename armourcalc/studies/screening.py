"""The impossible designs of a grid, found before anything is computed or written."""

from collections.abc import Callable, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.findings import Finding
from armourcalc.faults import Fault, shown
from armourcalc.physics.design import Array
from armourcalc.studies.axes import Axis, ListAxis, RangeAxis
from armourcalc.studies.grid import Block, blocks
from armourcalc.studies.tally import Tallied, Tally, add_tally, tally_of

_BLOCK = 2**17
_MOST_VALUES_LISTED = 8

Misfits = Callable[[Block], list[Finding]]


class Screening(NamedTuple):
    impossible: int
    reasons: Tally
    first_possible: Block | None


def impossible_in(findings: list[Finding]) -> Array:
    marks = (finding.applies for finding in findings if finding.applies.any())
    return np.asarray(reduce(np.logical_or, marks, np.zeros(1, dtype=bool)))


def screen(axes: Sequence[Axis], misfits: Misfits) -> Screening:
    count, reasons, first = 0, Tally(), None
    for block in blocks(axes, _BLOCK):
        findings = misfits(block)
        marked = impossible_in(findings)
        count += block.count(marked)
        add_tally(reasons, tally_of(findings, block))
        if first is None and not marked.all():
            first = block.one(block.first(~marked))
    return Screening(count, reasons, first)


def explained(source: str, reason: Tallied, misfits: Misfits) -> Fault:
    """The first design with this fault, and which values of each axis would fit there."""
    fixed = [ListAxis(key, value) for key, value in reason.first.values().items()]
    mends = []
    for position, axis in enumerate(reason.first.axes):
        line = [*fixed[:position], axis, *fixed[position + 1 :]]
        if fitting := _fitting(line, position, misfits):
            mends.append(f"{axis.key}={fitting}")
    advice = f" With the other values held, this fits: {' or '.join(mends)}." if mends else ""
    return Fault(
        source, f"design {reason.first.describe((0,))}: {reason.key}", reason.message + advice
    )


def _fitting(line: Sequence[Axis], position: int, misfits: Misfits) -> str:
    """The possible values along one axis: a list's first few, or a range's first unbroken run."""
    axis = line[position]
    found: list[int] = []
    for block in blocks(line, _BLOCK):
        possible = np.broadcast_to(~impossible_in(misfits(block)), block.shape)
        fitting = block.positions[position][possible]
        if isinstance(axis, ListAxis):
            found += fitting[:_MOST_VALUES_LISTED].tolist()
        elif len(fitting) and (not found or fitting[0] == found[1] + 1):
            run = fitting[fitting - fitting[0] == np.arange(len(fitting))]
            found = [found[0] if found else run[0], run[-1]]
    values = [shown(value).strip('"') for value in axis.at(np.array(found, dtype=int)).tolist()]
    if isinstance(axis, RangeAxis) and values:
        return ":".join(values if axis.step == 1 else [*values, shown(float(axis.step))])
    return ",".join(values[:_MOST_VALUES_LISTED])
