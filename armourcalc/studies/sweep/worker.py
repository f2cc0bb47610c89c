"""The work on one block of a sweep, as a thread or a process does it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.resolve import resolve, resolve_samples
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import CASE
from armourcalc.catalogue.study import At, Study
from armourcalc.files.family import Family
from armourcalc.front_end import option
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, errors_in, raise_any, warnings_in
from armourcalc.studies.assessment import Assessment, assess, in_other_cases, unenforceable
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import design_errors, study_of
from armourcalc.studies.engine.solve import designs_at_once, solve
from armourcalc.studies.engine.tabulate import Columns, unknown_columns
from armourcalc.studies.limits import Standing, limits_of
from armourcalc.studies.sweep.block_size import CORES_AT_ONCE
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.rows import Rows, Summary, joined
from armourcalc.studies.sweep.selection import Selection, within_limits
from armourcalc.studies.sweep.tally import tally_of
from armourcalc.studies.unknowns.extremes import NoSuchResultError, worse_side
from armourcalc.studies.unknowns.space import ONLY_IF_CERTAIN
from armourcalc.text import as_text

_ALL = np.ones(1, dtype=bool)


@dataclass(frozen=True)
class BlockWork:
    """What to compute for any block of one sweep."""

    family: Family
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

    def kinds_of_work(
        self, designs: Iterable[Resolved]
    ) -> Iterator[tuple[Resolved, Collection[Model], Collection[Study]]]:
        """Each of these designs with its models and studies, and so in each case that is judged."""
        for design in designs:
            yield design, self.studies.keys(), self.asked
            for asked in self.studies if self.selection.within_limits else ():
                for case, model in in_other_cases(design, asked):
                    yield (
                        case,
                        [model],
                        [study_of(case, lim.column) for lim in limits_of(case.cable)],
                    )

    def errors_of(self, block: Block) -> list[Problem]:
        """The errors that show without solving, wherever any unknowns lie in their ranges."""
        values, errors = block.values(), list[Problem]()
        for group in self.family.groups(values):
            judged = group.cable.cases if self.selection.within_limits else ()
            for cable in (group.cable, *judged):
                samples = resolve_samples(cable, self.family.values_for(group, values))
                first, *others = map(self._errors, samples)
                everywhere = reduce(np.logical_and, map(marked_by, others), group.where)
                errors += (replace(error, where=error.where & everywhere) for error in first)
        return [error for error in errors if error.where.any()]

    def _errors(self, resolved: Resolved) -> list[Problem]:
        return design_errors(resolved, self.studies, self.asked)

    def try_out(self, design: Block) -> list[list[str]]:
        """Each model's columns, from one design of each group. A limit without any is an error."""
        ((first, _),) = self.family.groups(design.values())
        names: dict[Model, Columns] = {model: {} for model in self.studies}
        for cable in [first, *(other for other in self.family.cables if other is not first)]:
            own_columns = self.family.values_of(cable)
            samples = resolve_samples(cable, design.values() if cable is first else own_columns)
            for resolved in islice((s for s in samples if not self._errors(s)), 1):
                for model, studies in self.studies.items():
                    names[model] |= solve(resolved, model, studies).columns()
                    if self.selection.within_limits:
                        raise_any(unenforceable(resolved, model))
        return [list(columns) for columns in names.values()]

    def __call__(
        self, finish: Callable[[Rows], Any] | None, block: Block
    ) -> tuple[Summary, list[Any]]:
        """The block's rows, if any are left, after `finish`."""
        if self.has_impossible:
            if (marked := marked_by(self.errors_of(block))).all():
                return Summary(), []
            block = block.without(marked) if marked.any() else block
        if len(groups := self.family.groups(block.values())) == 1:
            summary, rows = self._of_cable(groups[0].cable, block)
        else:
            parts = (
                (np.broadcast_to(where, block.shape), self._of_cable(cable, block.only(where)))
                for cable, where in groups
            )
            summary, rows = joined(block, parts)
        return summary, [finish(rows) if finish else rows] if summary.kept else []

    def _of_cable(self, cable: Cable, block: Block) -> tuple[Summary, Rows]:
        resolved = resolve(cable, block.values())
        if resolved.design.cores.conductor:
            tiles = block.tiles(designs_at_once(resolved), self.core_keys, CORES_AT_ONCE)
            if len(tiles) > 1:
                parts = ((tile, block.part(tile)) for tile in tiles)
                return joined(
                    block,
                    (
                        (at, self._compute(part, resolve(cable, part.values())))
                        for at, part in parts
                    ),
                )
        return self._compute(block, resolved)

    def _compute(self, block: Block, resolved: Resolved) -> tuple[Summary, Rows]:
        summary, rows = Summary(block.size), Rows(block, {}, {})
        problems: list[Problem] = []
        for model in self.studies:
            try:
                shown, kept, of_model = self._by_model(assess(resolved, model), block, summary)
            except CableError as error:
                if not resolved.unknowns:  # with unknowns, the block is the one design at fault
                    raise
                shown, kept, of_model = {}, ~_ALL, [replace(e, where=_ALL) for e in error.faults]
            shown = self._cells_of(resolved.cable, block) | shown
            wanted = (*self.columns, *self.family.deciding_columns)
            rows.by_model[model.name] = {name: shown[name] for name in wanted if name in shown}
            problems += of_model
            if not kept.all():
                rows.kept[model.name] = kept
        summary.errors = tally_of(errors_in(problems), block)
        if summary.errors and not self.skip_invalid:
            fix = f" {option('skip_invalid', True)} leaves such designs out."
            raise CableError(name_design(reason, fix) for reason in summary.errors.values())
        summary.tally = tally_of(warnings_in(problems), block)
        summary.failed = block.count(marked_by(errors_in(problems)))
        kept = reduce(np.logical_or, map(rows.kept_by, rows.by_model))
        # With unknowns this design is at mid-range, so only what is certain can look wrong.
        searched = ONLY_IF_CERTAIN if resolved.unknowns else ()
        doubts = [doubt for doubt in warnings_in(resolved.problems) if doubt.code not in searched]
        summary.kept, summary.doubts = block.count(kept), {doubt.code for doubt in doubts}
        summary.doubtful = block.count(marked_by(doubts))
        summary.doubtful_kept = block.count(marked_by(doubts) & kept)
        return summary, rows

    def _cells_of(self, cable: Cable, block: Block) -> Columns:
        """The case's name, and a table's cells with the file's value in those that are empty."""
        cells = {CASE: np.array([cable.case_name])}
        values = block.values() if self.family.deciding_columns else {}
        for key in self.family.deciding_columns:
            if key not in cable.fixed_keys:
                cells[key] = values[key]
            elif (value := cable.values.get(key, UNKNOWN)) != UNKNOWN:
                cells[key] = np.array([as_text(value) if isinstance(value, tuple) else value])
        return cells

    def _by_model(
        self, assessment: Assessment, block: Block, summary: Summary
    ) -> tuple[Columns, Array, list[Problem]]:
        """One model's columns, the designs that it keeps, and their problems."""
        model, name = assessment.model, self.selection.ranked_by or ""
        is_ranked = (
            name in self.results and study_of(assessment.resolved, name) in self.studies[model]
        )
        ranking = [worse_side(name, name == self.selection.lowest)] if is_ranked else []
        limited = assessment.limit_aims.values() if self.selection.within_limits else ()
        assessment.expect([*limited, *ranking])
        is_judged = self.selection.within_limits
        within, problems = self._judge(assessment, block, summary) if is_judged else (_ALL, [])
        if not within.any():
            return {}, within, []
        ranked = self._cells_of(assessment.cable, block)

        with suppress(NoSuchResultError):  # as another model, or another group, may have it
            for aim in ranking:
                worst = assessment.worst(aim)
                ranked[name] = worst.value
                problems += errors_in(worst.problems)
        shown: Columns = {}
        if self.rows_wanted or not (is_judged or ranking) or not assessment.cable.unknowns:
            resolved = assessment.design_for(self.studies[model])
            results = solve(resolved, model, self.studies[model])
            problems += [*resolved.problems, *results.problems]
            shown = results.columns(self.temperatures) | unknown_columns(resolved)
        errors = [replace(error, where=error.where & within) for error in errors_in(problems)]
        kept = within & ~marked_by(errors)
        self._note_kept(model, block, ranked, kept, summary)
        return (
            shown,
            kept,
            [*errors, *(replace(w, where=w.where & kept) for w in warnings_in(problems))],
        )

    def _judge(
        self, assessment: Assessment, block: Block, summary: Summary
    ) -> tuple[Array, list[Problem]]:
        """The designs within the limits, and the errors that mark some designs of a batch."""
        verdicts = assessment.verdicts()
        raise_any(
            e for v in verdicts if v.errors and v.standing is Standing.NOT_JUDGED for e in v.errors
        )
        within, miss = within_limits(verdicts, block)
        if miss:
            summary.misses[assessment.model.name] = miss
        return within, errors_in(p for v in verdicts if v.worst for p in v.worst.problems)

    def _note_kept(
        self, model: Model, block: Block, ranked: Columns, kept: Array, summary: Summary
    ) -> None:
        if kept.any():
            summary.qualified.add(model.name)
            best = self.selection.best_in(block, ranked, kept)
            summary.best |= {(model.name, group): candidate for group, candidate in best.items()}
