"""What comes of computing some designs of a sweep: their rows, and a summary."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from armourcalc.cable.table_reader import ALWAYS
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.selection import Candidate
from armourcalc.studies.sweep.tally import Tally, add_tally

STANDING = "standing"  # a column of a table for people, with each design's verdict


class Rows(NamedTuple):
    """A block's results. Each design has a row per model, and a model may lack some columns."""

    block: Block
    by_model: dict[str, Columns]
    kept: dict[str, Array]  # by model, unless all its rows are

    def kept_by(self, model: str) -> Array:
        """The designs that have a row by this model."""
        return self.kept.get(model, ALWAYS)


@dataclass
class Findings:
    """What is learnt from computing some designs, beside their rows."""

    designs: int = 0
    kept: int = 0
    failed: int = 0
    # The designs whose inputs give a warning, those of them that are kept, and the warnings' codes.
    doubtful: int = 0
    doubtful_kept: int = 0
    doubts: set[str] = field(default_factory=set)
    tally: Tally = field(default_factory=dict)
    errors: Tally = field(default_factory=dict)
    misses: dict[str, Candidate] = field(default_factory=dict)  # the nearest, by model
    # If designs are ranked: by model, and by position on the axis of --for-each.
    best: dict[tuple[str, int], Candidate] = field(default_factory=dict)
    qualified: set[str] = field(default_factory=set)  # the models that have kept a row
    breaches: list[Problem] = field(default_factory=list)  # of the first model's chosen designs

    def add(self, more: "Findings") -> None:
        """Take in another block's, in any order."""
        self.designs, self.kept = self.designs + more.designs, self.kept + more.kept
        self.failed += more.failed
        self.doubtful += more.doubtful
        self.doubtful_kept += more.doubtful_kept
        self.doubts |= more.doubts
        add_tally(self.tally, more.tally)
        add_tally(self.errors, more.errors)
        self.misses |= {
            name: candidate.better(self.misses.get(name)) for name, candidate in more.misses.items()
        }
        self.best |= {
            name: candidate.better(self.best.get(name)) for name, candidate in more.best.items()
        }
        self.qualified |= more.qualified
        self.breaches += more.breaches


def joined(
    block: Block, parts: Iterable[tuple[Array | tuple[slice, ...], tuple[Findings, Rows]]]
) -> tuple[Findings, Rows]:
    """A block from its parts, each with its place. A value that a part lacks is NaN, or no text."""
    total, whole = Findings(), Rows(block, {}, {})
    for place, (summary, rows) in parts:
        total.add(summary)
        for model, columns in rows.by_model.items():
            arrays = whole.by_model.setdefault(model, {})
            for name, values in columns.items():
                if name not in arrays:
                    arrays[name] = np.full(block.shape, "" if values.dtype.kind == "U" else np.nan)
                arrays[name] = arrays[name].astype(np.result_type(arrays[name], values), copy=False)
                arrays[name][place] = values
        for model, kept in rows.kept.items():
            whole.kept.setdefault(model, np.ones(block.shape, dtype=bool))[place] = kept
    return total, whole
