"""The work on one block of a sweep, as a thread or a process does it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve, resolve_samples
from armourcalc.cable.resolved import Resolved
from armourcalc.columns import Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, errors_in, warnings_in
from armourcalc.studies.cable.columns import Columns, unknown_columns
from armourcalc.studies.cable.model_warnings import marked_by
from armourcalc.studies.cable.needs import design_errors
from armourcalc.studies.cable.solve import designs_at_once, solve
from armourcalc.studies.limits import Limit, limited_columns
from armourcalc.studies.sweep.block_size import CORES_AT_ONCE
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.selection import Candidate, Selection, judge
from armourcalc.studies.sweep.tally import Tally, add_tally, tally_of
from armourcalc.studies.unknowns.worst_case import WorstCase

_ALL = np.ones(1, dtype=bool)


class Rows(NamedTuple):
    """A block's results. Each design has a row per model, and a model may lack some columns."""

    block: Block
    by_model: dict[str, Columns]
    kept: dict[str, Array]  # by model, unless all its rows are

    def kept_by(self, model: str) -> Array:
        """The designs that have a row by this model."""
        return self.kept.get(model, _ALL)


@dataclass
class Summary:
    """What is learnt from computing some designs, beside their rows."""

    designs: int = 0
    kept: int = 0
    failed: int = 0
    tally: Tally = field(default_factory=dict)
    errors: Tally = field(default_factory=dict)
    misses: dict[str, Candidate] = field(default_factory=dict)  # the nearest, by model
    best: dict[str, Candidate] = field(default_factory=dict)  # by model, if designs are ranked
    qualified: set[str] = field(default_factory=set)  # the models that have kept a row

    def add(self, more: "Summary") -> None:
        """Take in another block's, in any order."""
        self.designs, self.kept = self.designs + more.designs, self.kept + more.kept
        self.failed += more.failed
        add_tally(self.tally, more.tally)
        add_tally(self.errors, more.errors)
        self.misses |= {
            name: one.better(self.misses.get(name)) for name, one in more.misses.items()
        }
        self.best |= {name: one.better(self.best.get(name)) for name, one in more.best.items()}
        self.qualified |= more.qualified


@dataclass(frozen=True)
class BlockWork:
    """What to compute for any block of one sweep."""

    cable: Cable
    studies: dict[Model, list[Study]]
    core_keys: Collection[str]  # the axes that change the conductors and sheaths
    limits: list[Limit]  # that rows must meet
    skip_invalid: bool
    selection: Selection
    has_impossible: bool = False
    temperatures_at_rating: bool = False  # in the rows; limits and ranking never are
    columns: Collection[str] = ()

    @property
    def asked(self) -> set[Study]:
        """The studies of all the models together."""
        return {study for studies in self.studies.values() for study in studies}

    def errors_of(self, block: Block) -> list[Problem]:
        """Those that show without solving anything, wherever any unknowns lie in their ranges."""
        first, *others = (self._errors(one) for one in resolve_samples(self.cable, block.values()))
        everywhere = reduce(np.logical_and, map(marked_by, others), _ALL)
        errors = (replace(error, where=error.where & everywhere) for error in first)
        return [error for error in errors if error.where.any()]

    def _errors(self, resolved: Resolved) -> list[Problem]:
        return design_errors(resolved, self.studies, self.asked)

    def try_out(self, design: Block) -> list[Columns]:
        """Each model's columns for one design. A limit that none of them can check is an error."""
        samples = resolve_samples(self.cable, design.values())
        resolved = next(one for one in samples if not self._errors(one))
        found = {
            model: solve(resolved, model, each).columns() for model, each in self.studies.items()
        }
        for model, columns in found.items():
            limited_columns(self.cable, model, self.limits, columns)
        return list(found.values())

    def __call__(
        self, finish: Callable[[Rows], Any] | None, block: Block
    ) -> tuple[Summary, list[Any]]:
        """The block's rows, if any are left, after `finish`."""
        if self.has_impossible:
            if (marked := marked_by(self.errors_of(block))).all():
                return Summary(), []
            block = block.without(marked) if marked.any() else block
        resolved = resolve(self.cable, block.values())
        tiles = [tuple(slice(0, size) for size in block.shape)]
        if resolved.design.cores.conductor:
            tiles = block.tiles(designs_at_once(resolved), self.core_keys, CORES_AT_ONCE)
        if len(tiles) == 1:
            summary, rows = self._compute(block, resolved)
        else:
            summary, rows = self._in_tiles(block, tiles)
        return summary, [finish(rows) if finish else rows] if summary.kept else []

    def _in_tiles(self, block: Block, tiles: list[tuple[slice, ...]]) -> tuple[Summary, Rows]:
        total, whole = Summary(), Rows(block, {}, {})
        for tile in tiles:
            part = block.part(tile)
            summary, rows = self._compute(part, resolve(self.cable, part.values()))
            total.add(summary)
            for model, columns in rows.by_model.items():
                arrays = whole.by_model.setdefault(model, {})
                for name, values in columns.items():
                    if name not in arrays:
                        arrays[name] = np.empty(block.shape, values.dtype)
                    arrays[name][tile] = values
            for model, kept in rows.kept.items():
                whole.kept.setdefault(model, np.ones(block.shape, dtype=bool))[tile] = kept
        return total, whole

    def _compute(self, block: Block, resolved: Resolved) -> tuple[Summary, Rows]:
        summary, rows = Summary(block.size), Rows(block, {}, {})
        problems: list[Problem] = []
        for model, studies in self.studies.items():
            if self.cable.unknowns:  # and so the block is one design
                try:
                    resolved = WorstCase(self.cable, model, studies, block.values()).find()
                except CableError as error:
                    problems += [replace(fault, where=_ALL) for fault in error.faults]
                    rows.by_model[model.name], rows.kept[model.name] = {}, ~_ALL
                    continue
            results = solve(resolved, model, studies)
            judged, shown = results.columns(), results.columns(self.temperatures_at_rating)
            shown |= unknown_columns(resolved)
            rows.by_model[model.name] = {n: shown[n] for n in self.columns if n in shown}
            within = self._judge(model, judged, block, summary)
            errors = [replace(e, where=e.where & within) for e in errors_in(results.problems)]
            kept = within & ~marked_by(errors)
            warnings = warnings_in([*resolved.problems, *results.problems])
            problems += [*errors, *(replace(w, where=w.where & kept) for w in warnings)]
            if not kept.all():
                rows.kept[model.name] = kept
            if kept.any():
                summary.qualified.add(model.name)
                if best := self.selection.best_in(block, judged, kept):
                    summary.best[model.name] = best
        summary.errors = tally_of(errors_in(problems), block)
        if summary.errors and not self.skip_invalid:
            fix = " --skip-invalid leaves such designs out."
            raise CableError(name_design(reason, fix) for reason in summary.errors.values())
        summary.tally = tally_of(warnings_in(problems), block)
        summary.failed = block.count(marked_by(errors_in(problems)))
        summary.kept = block.count(reduce(np.logical_or, map(rows.kept_by, rows.by_model)))
        return summary, rows

    def _judge(self, model: Model, columns: Columns, block: Block, summary: Summary) -> Array:
        if not self.limits:
            return _ALL
        limits = limited_columns(self.cable, model, self.limits, columns)
        within, miss = judge(limits, columns, block)
        if miss:
            summary.misses[model.name] = miss
        return within
