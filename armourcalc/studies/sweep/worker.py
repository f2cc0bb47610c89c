"""The work on one block of a sweep, as a thread or a process does it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve, resolve_samples
from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.study import At, Study
from armourcalc.codes import Code
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, errors_in, warnings_in
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import design_errors
from armourcalc.studies.engine.solve import designs_at_once, solve
from armourcalc.studies.engine.tabulate import Columns, unknown_columns
from armourcalc.studies.limits import Verdict, judge, limited_columns
from armourcalc.studies.sweep.block_size import CORES_AT_ONCE
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.selection import Candidate, Selection, within_limits
from armourcalc.studies.sweep.tally import Tally, add_tally, tally_of
from armourcalc.studies.unknowns.bounds import Bounds
from armourcalc.studies.unknowns.extremes import worse_side
from armourcalc.studies.unknowns.worst_case import WorstCase

_ALL = np.ones(1, dtype=bool)
_OVERLOADED = (Code.NO_STEADY_STATE, Code.CANNOT_PASS)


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
    # If designs are ranked: by model, and by position on the axis of --for-each.
    best: dict[tuple[str, int], Candidate] = field(default_factory=dict)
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
    skip_invalid: bool
    selection: Selection
    has_impossible: bool = False
    temperatures: At = At.CURRENT  # that the rows show. Limits and ranking never depend on it.
    results: Collection[str] = ()  # the names of all that are computed
    rows_wanted: bool = True  # and not only the best design
    columns: Collection[str] = ()

    @property
    def asked(self) -> set[Study]:
        """The studies of all the models together."""
        return {study for studies in self.studies.values() for study in studies}

    def errors_of(self, block: Block) -> list[Problem]:
        """The errors that show without solving, wherever any unknowns lie in their ranges."""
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
        for model, columns in found.items() if self.selection.within_limits else ():
            limited_columns(self.cable, model, columns)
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
            try:
                shown, kept, found = self._by_model(model, studies, block, resolved, summary)
            except CableError as error:
                if not self.cable.unknowns:  # with unknowns, the block is the one design at fault
                    raise
                shown, kept, found = {}, ~_ALL, [replace(one, where=_ALL) for one in error.faults]
            rows.by_model[model.name] = {
                name: shown[name] for name in self.columns if name in shown
            }
            problems += found
            if not kept.all():
                rows.kept[model.name] = kept
        summary.errors = tally_of(errors_in(problems), block)
        if summary.errors and not self.skip_invalid:
            fix = " --skip-invalid leaves such designs out."
            raise CableError(name_design(reason, fix) for reason in summary.errors.values())
        summary.tally = tally_of(warnings_in(problems), block)
        summary.failed = block.count(marked_by(errors_in(problems)))
        summary.kept = block.count(reduce(np.logical_or, map(rows.kept_by, rows.by_model)))
        return summary, rows

    def _by_model(
        self, model: Model, studies: list[Study], block: Block, resolved: Resolved, summary: Summary
    ) -> tuple[Columns, Array, list[Problem]]:
        """One model's columns, the designs that it keeps, and their problems."""
        ranked: Columns = {}
        within, ranks_a_result = _ALL, self.selection.ranked_by in self.results
        if self.cable.unknowns:
            within, ranked = self._judge_worst_case(model, block, summary)
            is_judged = self.selection.within_limits or ranks_a_result
            if not within.any() or (is_judged and not self.rows_wanted):
                self._note_kept(model, block, ranked, within, summary)
                return {}, within, []
            resolved = WorstCase(self.cable, model, studies, block.values()).find()
        results = solve(resolved, model, studies)
        if not self.cable.unknowns:
            ranked = results.columns()
            if self.selection.within_limits:
                within = self._within(model, judge(self.cable, model, ranked), block, summary)
        errors = [replace(e, where=e.where & within) for e in errors_in(results.problems)]
        kept = within & ~marked_by(errors)
        warnings = warnings_in([*resolved.problems, *results.problems])
        self._note_kept(model, block, ranked, kept, summary)
        shown = results.columns(self.temperatures) | unknown_columns(resolved)
        return shown, kept, [*errors, *(replace(w, where=w.where & kept) for w in warnings)]

    def _judge_worst_case(
        self, model: Model, block: Block, summary: Summary
    ) -> tuple[Array, Columns]:
        """Hold each limit, and the ranked result, to its own worst case, as `check` does."""
        name, within = self.selection.ranked_by, _ALL
        if not self.selection.within_limits and name not in self.results:
            return within, {}
        bounds = Bounds(self.cable, (), model, block.values(), shortcut=True)
        if self.selection.within_limits:
            try:
                within = self._within(model, bounds.judge(self.results), block, summary)
            except CableError as error:
                if any(fault.code not in _OVERLOADED for fault in error.faults):
                    raise
                remark = f"the worst case is overloaded: {error.faults[0].message.rstrip('.')}"
                summary.misses[model.name] = Candidate(np.inf, block.one(block.first(_ALL)), remark)
                return ~_ALL, {}
        if name is None or name not in self.results or not within.any():
            return within, {}
        (worst,) = bounds.of_aims(
            [worse_side(name, otherwise_highest=name == self.selection.lowest)]
        )
        return within, {name: np.full(1, worst.value)}

    def _within(
        self, model: Model, verdicts: list[Verdict], block: Block, summary: Summary
    ) -> Array:
        within, miss = within_limits(verdicts, block)
        if miss:
            summary.misses[model.name] = miss
        return within

    def _note_kept(
        self, model: Model, block: Block, ranked: Columns, kept: Array, summary: Summary
    ) -> None:
        if kept.any():
            summary.qualified.add(model.name)
            best = self.selection.best_in(block, ranked, kept)
            summary.best |= {(model.name, group): one for group, one in best.items()}
