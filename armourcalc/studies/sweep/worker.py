"""The work on one block of a sweep, as a thread or a process does it."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import Resolved, resolve
from armourcalc.columns import Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, errors_in, warnings_in
from armourcalc.studies.cable.columns import Columns
from armourcalc.studies.cable.doubts import marked_by
from armourcalc.studies.cable.needs import design_errors
from armourcalc.studies.cable.solve import Results, compute, designs_at_once
from armourcalc.studies.limits import Limit, limited_columns
from armourcalc.studies.sweep.block_size import CORES_AT_ONCE
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.selection import Candidate, judge
from armourcalc.studies.sweep.tally import Tally, add_tally, tally_of

_ALL = np.ones(1, dtype=bool)


class Rows(NamedTuple):
    """A block's results. Each design has a row per model, and a model may lack some columns."""

    block: Block
    by_model: dict[str, Columns]
    kept: dict[str, Array]  # by model, unless all its rows are

    def kept_by(self, model: str) -> Array:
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
    qualified: set[str] = field(default_factory=set)  # the models that have kept a row

    def add(self, more: "Summary") -> None:
        self.designs, self.kept = self.designs + more.designs, self.kept + more.kept
        self.failed += more.failed
        add_tally(self.tally, more.tally)
        add_tally(self.errors, more.errors)
        self.misses |= {
            name: one.better(self.misses.get(name)) for name, one in more.misses.items()
        }
        self.qualified |= more.qualified


@dataclass
class BlockWork:
    cable: Cable
    studies: dict[Model, list[Study]]
    core_keys: Collection[str]  # the axes that change the conductors and sheaths
    limits: list[Limit]  # that rows must meet
    skip_invalid: bool
    has_impossible: bool = False
    at_rating: bool = False  # whether temperatures are shown at the rating
    columns: Collection[str] = ()

    @property
    def asked(self) -> set[Study]:
        return {study for studies in self.studies.values() for study in studies}

    def errors_of(self, block: Block) -> list[Problem]:
        return design_errors(resolve(self.cable, block.values()), self.studies, self.asked)

    def try_out(self, design: Block) -> list[Columns]:
        """Each model's columns for one design. A limit that none of them can check is an error."""
        resolved = resolve(self.cable, design.values())
        found = [compute(resolved, *each) for each in self.studies.items()]
        for results in found:
            limited_columns(self.cable, results.model, self.limits, results.columns)
        return [results.columns for results in found]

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
            done, rows = self._compute(block, resolved)
        else:
            done, rows = self._in_tiles(block, tiles)
        return done, [finish(rows) if finish else rows] if done.kept else []

    def _in_tiles(self, block: Block, tiles: list[tuple[slice, ...]]) -> tuple[Summary, Rows]:
        total, whole = Summary(), Rows(block, {}, {})
        for tile in tiles:
            part = block.part(tile)
            done, rows = self._compute(part, resolve(self.cable, part.values()))
            total.add(done)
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
        done, rows = Summary(block.size), Rows(block, {}, {})
        problems: list[Problem] = []
        for model, studies in self.studies.items():
            results = compute(resolved, model, studies)
            shown = results.columns | (results.rated if self.at_rating else {})
            rows.by_model[model.name] = {n: shown[n] for n in self.columns if n in shown}
            within = self._judge(results, block, done)
            errors = [replace(e, where=e.where & within) for e in errors_in(results.problems)]
            kept = within & ~marked_by(errors)
            warnings = warnings_in([*resolved.problems, *results.problems])
            problems += [*errors, *(replace(w, where=w.where & kept) for w in warnings)]
            if not kept.all():
                rows.kept[model.name] = kept
            if kept.any():
                done.qualified.add(model.name)
        done.errors = tally_of(errors_in(problems), block)
        if done.errors and not self.skip_invalid:
            mend = " --skip-invalid leaves such designs out."
            raise CableError(name_design(reason, mend) for reason in done.errors.values())
        done.tally = tally_of(warnings_in(problems), block)
        done.failed = block.count(marked_by(errors_in(problems)))
        done.kept = block.count(reduce(np.logical_or, map(rows.kept_by, rows.by_model)))
        return done, rows

    def _judge(self, results: Results, block: Block, done: Summary) -> Array:
        if not self.limits:
            return _ALL
        limits = limited_columns(self.cable, results.model, self.limits, results.columns)
        within, miss = judge(limits, results.columns, block)
        if miss:
            done.misses[results.model.name] = miss
        return within
