"""Choosing among a sweep's designs: those within the file's limits, and the best of them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.limits import Verdict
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


def within_limits(verdicts: list[Verdict], block: Block) -> tuple[Array, Candidate | None]:
    """The designs that meet every limit, and the nearest miss if none does."""
    worst = np.max([np.broadcast_to(one.excess, block.shape) for one in verdicts], axis=0)
    if (within := worst <= 0).any():
        return within, None
    index = block.first(worst == worst.min())
    breaches = [
        one.breach(np.broadcast_to(one.value, block.shape)[index])
        for one in verdicts
        if np.broadcast_to(one.excess, block.shape)[index] > 0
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
