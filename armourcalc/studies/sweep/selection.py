"""Choosing among a sweep's designs: those within the file's limits, and the best of them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from armourcalc.codes import Code
from armourcalc.columns import column, column_hint
from armourcalc.files.designs.axes import Axis, ListAxis, axis_named, groups_along
from armourcalc.files.designs.family import Family
from armourcalc.front_end import option
from armourcalc.numerics.arrays import Array
from armourcalc.problems import input_error
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.judgement import Judgement
from armourcalc.studies.sweep.grid import Block


class Candidate(NamedTuple):
    """One design, of which the lowest `score` is wanted, and then the earliest."""

    score: float
    design: Block
    remark: str = ""

    def better(self, other: "Candidate | None") -> "Candidate":
        """The better of two designs, whatever order the blocks finish in."""
        if other and (other.score, other.design.place) <= (self.score, self.design.place):
            return other
        return self


def nearest_miss(judgement: Judgement, block: Block) -> Candidate:
    """The design of a block that comes nearest to meeting every limit, and what it breaks."""
    misses = judgement.miss
    index = block.first(misses == misses.min())
    verdicts = judgement.of_design(block.shape, index).verdicts
    breaches = dict.fromkeys(verdict.breach for verdict in verdicts if not verdict.is_met.all())
    return Candidate(float(misses.min()), block.design_at(index), "; ".join(breaches))


@dataclass(frozen=True)
class Selection:
    """The choice of which of a sweep's designs are wanted."""

    within_limits: bool = False
    lowest: str | None = None
    highest: str | None = None
    for_each: str | None = None  # an axis, for each of whose values a design is chosen
    groups: Axis | None = None  # that axis with its empty cells filled in, once it is found

    @property
    def ranked_by(self) -> str | None:
        """The result or axis by which one design is chosen, if any is."""
        return self.lowest or self.highest

    @property
    def chooses(self) -> bool:
        """Whether any design may be left out for its results."""
        return self.within_limits or self.ranked_by is not None

    def groups_in(self, block: Block) -> Array:
        """Each design's position on the axis `for_each`, or else 0."""
        for axis, positions in zip(block.axes, block.positions, strict=True):
            if self.groups and axis.key == self.for_each:
                return groups_along(self.groups, positions)
        return np.zeros(1, dtype=int)

    def best_in(self, block: Block, results: Columns, kept: Array) -> dict[int, Candidate]:
        """The best of the kept designs, in each group."""
        if (values := (block.values() | results).get(self.ranked_by or "")) is None:
            return {}
        groups, best = self.groups_in(block), {}
        kept = kept & np.isfinite(values)
        for group in np.unique(groups).tolist():
            if (among := kept & (groups == group)).any():
                scores = np.where(among, -values.real if self.highest else values.real, np.inf)
                best[group] = Candidate(
                    float(scores.min()), block.design_at(block.first(scores == scores.min()))
                )
        return best


def spelt_as_axes(selection: Selection, family: Family) -> Selection:
    """The selection with each key spelt as its axis spells it."""
    axes = family.axes
    lowest, highest = (
        axis.key if (axis := axis_named(axes, name or "")) else name
        for name in (selection.lowest, selection.highest)
    )
    each = axis_named(axes, selection.for_each or "")
    if selection.for_each and not each:
        message = f"not an axis. The axes are {', '.join(axis.key for axis in axes)}."
        raise input_error(option("for_each"), message, selection.for_each, Code.UNKNOWN_NAME)
    if each and not selection.ranked_by:
        raise input_error(
            option("for_each"),
            f"needs a way to choose. Add {option('lowest')} or {option('highest')}.",
        )
    key, groups = (each.key, family.filled(each)) if each else (None, None)
    return replace(selection, lowest=lowest, highest=highest, for_each=key, groups=groups)


def ranking_columns(selection: Selection, axes: Sequence[Axis]) -> list[str]:
    """The result that designs are ranked by, unless that is an axis."""
    if selection.lowest and selection.highest:
        raise input_error(option("lowest"), f"cannot go with {option('highest')}. Keep one.")
    name = selection.ranked_by
    asked = option("lowest" if selection.lowest else "highest")
    if axis := next((axis for axis in axes if axis.key == name), None):
        values = axis.values if isinstance(axis, ListAxis) else np.zeros(1)
        if values.dtype.kind == "U" or values.imag.any():
            raise input_error(asked, "has no order. Name an axis of real numbers.", axis.key)
        return []
    if name is not None and not ((about := column(name)) and about.is_number):
        hint = column_hint(name, tuple(axis.key for axis in axes))
        message = f"not an axis or a numeric result. {hint}"
        raise input_error(asked, message, name, Code.UNKNOWN_NAME)
    return [name] if name else []
