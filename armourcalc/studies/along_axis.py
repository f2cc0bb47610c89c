"""A cable along one axis: what that axis moves, and where a load case hides it."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.heat.installation import INSTALLATION
from armourcalc.codes import Code
from armourcalc.files.designs.axes import Axis
from armourcalc.files.designs.family import Family
from armourcalc.numerics.arrays import arrays_in
from armourcalc.problems import Problem


def resolve_along(
    cable: Cable, axes: Sequence[Axis], axis: Axis, family: Family | None = None
) -> Resolved:
    """The cable at a few values of one axis, and at its own for the others.

    With a family, the values that would need another of its cables are left out.
    """
    last = min(axis.size - 1, 2**53)
    varied = {a.key: np.array([cable.values[a.key]]) for a in axes if a.key in cable.values}
    varied = family.values_of(cable) if family else varied
    few = axis.values_at(np.array(sorted({min(index, last) for index in range(8)} | {last})))
    if axis.table:  # whose words and empty cells all need other cables
        few = few[:0] if few.dtype.kind == "U" else few[np.isfinite(few)]
    elif family:
        few = few[np.broadcast_to(family.describes(cable, varied | {axis.key: few}), few.shape)]
    return resolve(cable, varied | {axis.key: few} if len(few) else varied)


def moves_cores(cable: Cable, axes: Sequence[Axis], axis: Axis) -> bool:
    """Whether the conductors and sheaths need solving anew along this axis."""
    if axis.key.startswith(INSTALLATION.name):  # whose kinds need other keys than this cable has
        return False
    resolved = resolve_along(cable, axes, axis)
    cores = tuple((cable.design.cores, cable.design.frequency) for cable in resolved.constructions)
    return any(array.size > 1 for array in arrays_in(cores))


def hidden_warnings(cases: Iterable[Cable], axes: Sequence[Axis]) -> Iterator[Problem]:
    """A warning for each axis that a load case decides itself."""
    message = "this case has its own value, so the axis changes nothing in it."
    for case in cases:
        for axis in axes:
            if case.case and axis.key in case.case.keys:
                yield Problem(case.source, axis.key, message, code=Code.HELD_VALUE, is_mild=True)
