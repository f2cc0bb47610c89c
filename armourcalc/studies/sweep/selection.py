"""Choosing among a sweep's designs: those within the file's limits, and the best of them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.limits import Limit, excess
from armourcalc.studies.sweep.grid import Block


class Candidate(NamedTuple):
    """One design, of which the lowest `score` is wanted, and then the earliest."""

    score: float
    design: Block
    remark: str = ""

    def better(self, other: "Candidate | None") -> "Candidate":
        """Of the two, whatever order the blocks finish in."""
        if other and (other.score, other.design.place) <= (self.score, self.design.place):
            return other
        return self


def judge(
    limits: list[tuple[Limit, str]], columns: Columns, block: Block
) -> tuple[Array, Candidate | None]:
    """The designs that meet each limit on its column, and the nearest miss if none does."""
    each = [excess(limit, columns[name]) for limit, name in limits]
    worst = np.broadcast_to(np.max(np.broadcast_arrays(*each), axis=0), block.shape)
    if (within := worst <= 0).any():
        return within, None
    index = block.first(worst == worst.min())
    breaches = [
        limit.breach(name, np.broadcast_to(columns[name], block.shape)[index])
        for (limit, name), past in zip(limits, each, strict=True)
        if np.broadcast_to(past, block.shape)[index] > 0
    ]
    return within, Candidate(float(worst[index]), block.one(index), "; ".join(breaches))


@dataclass(frozen=True)
class Selection:
    """Which of a sweep's designs are wanted."""

    within_limits: bool = False
    lowest: str | None = None
    highest: str | None = None

    @property
    def ranked_by(self) -> str | None:
        """The result or axis by which one design is chosen, if any is."""
        return self.lowest or self.highest

    def best_in(self, block: Block, results: Columns, kept: Array) -> Candidate | None:
        """Of the kept designs, of which there is one at least. None if none is to be chosen."""
        if (values := (block.values() | results).get(self.ranked_by or "")) is None:
            return None
        scores = np.where(kept, -values.real if self.highest else values.real, np.inf)
        return Candidate(float(scores.min()), block.one(block.first(scores == scores.min())))
