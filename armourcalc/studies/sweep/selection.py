"""Choosing among a sweep's designs: those within the file's limits, and the best of them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.limits import Limit, excess
from armourcalc.studies.sweep.grid import Block


@dataclass(frozen=True)
class Selection:
    within_limits: bool = False
    lowest: str | None = None
    highest: str | None = None

    @property
    def ranked_by(self) -> str | None:
        return self.lowest or self.highest


class Candidate(NamedTuple):
    """One design, of which the lowest `score` is wanted, and then the earliest."""

    score: float
    design: Block
    remark: str = ""

    def better(self, other: "Candidate | None") -> "Candidate":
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


def best_in(block: Block, values: Array, kept: Array, highest: bool) -> Candidate | None:
    if not kept.any():
        return None
    scores = np.where(kept, -values if highest else values, np.inf)
    return Candidate(float(scores.min()), block.one(block.first(scores == scores.min())))
