"""The work on one block of a sweep, as a thread or a process does it."""

from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import reduce
from itertools import islice
from typing import Any

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve, resolve_samples
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import CASE
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Study
from armourcalc.codes import OVERLOADS, Severity
from armourcalc.files.designs.family import Family
from armourcalc.front_end import option
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, doubts_in, errors_in, raise_any, warnings_in
from armourcalc.studies.assessment import Assessment, assess, worst_case_aim
from armourcalc.studies.engine.doubts import weighed
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import design_errors, study_of, unmet_needs
from armourcalc.studies.engine.solve import designs_at_once, solve
from armourcalc.studies.engine.tabulate import Columns, unknown_columns
from armourcalc.studies.judgement import Standing, judge, unenforceable
from armourcalc.studies.limits import limits_of
from armourcalc.studies.sweep.block_size import CORES_AT_ONCE
from armourcalc.studies.sweep.grid import Block
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.rows import STANDING, Findings, Rows, joined
from armourcalc.studies.sweep.selection import Selection, nearest_miss
from armourcalc.studies.sweep.tally import tally_of
from armourcalc.studies.unknowns.extremes import Aim, NoSuchResultError, worse_side
from armourcalc.studies.unknowns.space import ONLY_IF_CERTAIN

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
    worst_by: Collection[
        Study
    ] = ()  # whose answer a worst case makes worst, or else that of `value`
    value: str | None = None
    results: Collection[str] = ()  # the names of all that are computed
    rows_wanted: bool = True  # and not only the best design
    is_chosen: bool = False  # whether its designs have been chosen, so that each must have a row
    columns: Collection[str] = ()
    ruled_out: Collection[str] = ()  # the models by which its designs are proved not to be chosen
    # By model and place, where a chosen design is to keep the searches that chose it.
    assessments: dict[tuple[Model, tuple[int, ...]], Assessment] | None = None
    gives_standing: bool = False  # whether each row says if its design meets the limits

    @property
    def asked(self) -> set[Study]:
        """The studies of all the models together."""
        return {study for studies in self.studies.values() for study in studies}

    def ranking(self, model: Model) -> list[Aim]:
        """The result that designs are ranked by, if it is one that this model gives."""
        name = self.selection.ranked_by or ""
        is_ranked = name in self.results and study_of(name) in self.studies[model]
        return [worse_side(name, name == self.selection.lowest)] if is_ranked else []

    def kinds_of_work(
        self, designs: Iterable[Resolved]
    ) -> Iterator[tuple[Resolved, Collection[Model], Collection[Study]]]:
        """Each of these designs with its models and studies, and so in each case that is judged."""
        for design in designs:
            yield design, self.studies.keys(), self.asked
            judges = self.selection.within_limits or self.gives_standing
            for model in self.studies if judges else ():
                for case in (normal := assess(design, model), *normal.cases):
                    studies = [limit.aim.study for limit in limits_of(case.resolved)]
                    yield case.resolved, [case.model], studies

    def errors_of(self, block: Block) -> list[Problem]:
        """The errors that show without solving, wherever any unknowns lie in their ranges."""
        values, places = block.values(), zip(block.axes, block.positions, strict=True)
        errors = [
            replace(e, where=e.where[positions]) for axis, positions in places for e in axis.errors
        ]
        for group in self.family.groups(values):
            judged = group.cable.cases if self.selection.within_limits else ()
            for cable in (group.cable, *judged):
                samples = resolve_samples(cable, self.family.values_for(group, values))
                first, *others = map(self._errors, samples)
                everywhere = reduce(np.logical_and, map(marked_by, others), group.where)
                errors += (replace(error, where=error.where & everywhere) for error in first)
        return [error for error in errors if error.where.any()]

    def _errors(self, resolved: Resolved) -> list[Problem]:
        # A choice must not depend on what is shown, so it always needs a design that has a rating.
        studies = self.asked | ({RATING} if self.selection.chooses else set())
        return design_errors(resolved, self.studies, studies)

    def try_out(self, design: Block) -> list[str]:
        """All models' columns, from one design of each group. A limit with none is an error."""
        ((first, _),) = self.family.groups(design.values())
        names: dict[Model, Columns] = {model: {} for model in self.studies}
        for cable in [first, *(other for other in self.family.cables if other is not first)]:
            own_columns = self.family.values_of(cable)
            samples = resolve_samples(cable, design.values() if cable is first else own_columns)
            for resolved in islice((s for s in samples if not self._errors(s)), 1):
                for model, studies in self.studies.items():
                    names[model] |= solve(resolved, model, studies).columns()
                    if self.selection.within_limits:
                        raise_any(unenforceable(assess(resolved, model)))
        fullest_first = sorted(names.values(), key=len, reverse=True)
        return list(dict.fromkeys(name for columns in fullest_first for name in columns))

    def __call__(
        self, finish: Callable[[Rows], Any] | None, block: Block
    ) -> tuple[Findings, list[Any]]:
        """The block's rows, if any are left, after `finish`."""
        if self.has_impossible:
            if (marked := marked_by(self.errors_of(block))).all():
                return Findings(), []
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

    def _of_cable(self, cable: Cable, block: Block) -> tuple[Findings, Rows]:
        resolved = resolve(cable, block.values())
        if resolved.design.cores.conductor:
            tiles = block.tiles(designs_at_once(resolved), self.core_keys, CORES_AT_ONCE)
            if len(tiles) > 1:
                parts = ((tile, block.part(tile)) for tile in tiles)
                return joined(
                    block,
                    (
                        (tile, self._compute(part, resolve(cable, part.values())))
                        for tile, part in parts
                    ),
                )
        return self._compute(block, resolved)

    def _compute(self, block: Block, resolved: Resolved) -> tuple[Findings, Rows]:
        summary, rows = Findings(block.size), Rows(block, {}, {})
        problems: list[Problem] = []
        for model in self.studies:
            design = assess(resolved, model)
            if self.assessments is not None:
                design = self.assessments.setdefault((model, block.place), design)
            try:
                shown, kept, of_model = self._by_model(design, block, summary)
            except CableError as error:
                if not resolved.unknowns:  # with unknowns, the block is the one design at fault
                    raise
                shown, kept, of_model = {}, ~_ALL, list(error.faults)
            shown = self._cells_of(resolved) | shown
            wanted = (*self.columns, STANDING, *self.family.deciding_columns)
            rows.by_model[model.name] = {name: shown[name] for name in wanted if name in shown}
            problems += of_model
            if not kept.all():
                rows.kept[model.name] = kept
        problems = [p for p in _among(_ALL, problems) if p.where.any()]
        raise_any(map(name_design, tally_of(doubts_in(problems), block).values()))
        summary.errors = tally_of(errors_in(problems), block)
        if summary.errors and not self.skip_invalid:
            fix = f" {option('skip_invalid', True)} leaves such designs out."
            raise CableError(name_design(reason, fix) for reason in summary.errors.values())
        summary.tally = tally_of(warnings_in(problems), block)
        summary.failed = block.count(marked_by(errors_in(problems)))
        kept = reduce(np.logical_or, map(rows.kept_by, rows.by_model))
        # With unknowns this design is at mid-range, so only what is certain can look wrong.
        searched = ONLY_IF_CERTAIN if resolved.unknowns else ()
        of_input = warnings_in(weighed(resolved, self.asked, [*resolved.problems]))
        doubts = [doubt for doubt in of_input if doubt.code not in searched]
        summary.kept, summary.doubts = block.count(kept), {doubt.code for doubt in doubts}
        summary.doubtful = block.count(marked_by(doubts))
        summary.doubtful_kept = block.count(marked_by(doubts) & kept)
        return summary, rows

    def _cells_of(self, resolved: Resolved) -> Columns:
        """The case's name, and a table's cells with the design's value in those that are empty."""
        cells = {key: resolved.value_of(key) for key in self.family.deciding_columns}
        name = {CASE: np.array([resolved.cable.case_name])}
        return name | {key: values for key, values in cells.items() if values is not None}

    def _by_model(
        self, design: Assessment, block: Block, summary: Findings
    ) -> tuple[Columns, Array, list[Problem]]:
        """One model's columns, the designs that it keeps, and their problems."""
        kept, ranked, problems = self._choose(design, block, summary)
        shown: Columns = {}
        if self.rows_wanted and kept.any():
            if self.selection.chooses or self.is_chosen:
                shown, of_rows = self._shown_of_chosen(design)
            else:
                shown, of_rows = self._shown(design, self.studies[design.model])
            shown |= {STANDING: _standings(design)} if self.gives_standing else {}
            problems += _among(kept, of_rows)
            kept = kept & ~marked_by(errors_in(problems))
        if kept.any():
            summary.qualified.add(design.model.name)
            best = self.selection.best_in(block, ranked, kept)
            summary.best |= {(design.model.name, group): each for group, each in best.items()}
        warnings = [problem for problem in problems if problem.severity is Severity.WARNING]
        return shown, kept, [*_stopping(problems), *_among(kept, warnings)]

    def _choose(
        self, design: Assessment, block: Block, summary: Findings
    ) -> tuple[Array, Columns, list[Problem]]:
        """The designs that can be chosen, and what they are ranked by. No shown column counts."""
        name, ranked = self.selection.ranked_by or "", self._cells_of(design.resolved)
        resolved, kept, ranking = design.resolved, _ALL, self.ranking(design.model)
        by_price = any(Need.PRICES in aim.study.needs for aim in ranking)
        studies = self.studies[design.model]
        problems = _doubts(weighed(resolved, studies, [*resolved.problems], by_price))
        if design.model.name in self.ruled_out:
            return ~kept, ranked, problems
        # A design that has passed the screen will probably be shown, from the same search.
        beside = [*ranking, *[self._shown_aim(design, studies)] * (self.assessments is not None)]
        if self.selection.within_limits:
            judgement = judge(design, beside)
            kept = judgement.is_met
            problems += [
                *_doubts(judgement.problems),
                *_among(~judgement.is_broken, judgement.problems),
            ]
            if not kept.any():
                summary.misses[design.model.name] = nearest_miss(judgement, block)
        design.expect(beside if kept.any() else [])
        for aim in ranking if kept.any() else ():
            with suppress(NoSuchResultError):  # as another model, or another group, may have it
                worst = design.worst(aim)
                ranked[name] = worst.value
                problems += _among(kept, _stopping(worst.problems))
        return kept & ~marked_by(errors_in(problems)), ranked, problems

    def _shown_aim(self, design: Assessment, studies: list[Study]) -> Aim:
        wanted = [study for study in self.worst_by if study in studies] or studies
        return worst_case_aim(design.resolved, design.model, wanted, self.value)

    def _shown(self, design: Assessment, studies: list[Study]) -> tuple[Columns, list[Problem]]:
        # What a study needs may depend on the design, as a reactor does on the length.
        raise_any(e for s in studies for e in unmet_needs(design.resolved, design.model, s))
        resolved = design.design_for(self._shown_aim(design, studies))
        results = solve(resolved, design.model, studies)
        own_worst = design.at_own_worst(studies) if self.value is None else {}
        columns = results.columns() | own_worst | unknown_columns(resolved)
        if self.selection.chooses or self.is_chosen:
            for study in results.findings:
                if (
                    failed := marked_by(errors_in(solve(resolved, design.model, [study]).problems))
                ).any():
                    names = results.findings[study].columns
                    columns |= {name: _emptied(columns[name], failed) for name in names}
        return columns, weighed(resolved, studies, [*resolved.problems, *results.problems])

    def _shown_of_chosen(self, design: Assessment) -> tuple[Columns, list[Problem]]:
        """The row of a chosen design. A result that it cannot have is an empty cell there."""
        studies = self.studies[design.model]
        try:
            columns, problems = self._shown(design, studies)
        except CableError as error:  # of a search, which then gives each study its own design
            columns, problems = {}, list(error.faults)
            for study in studies:
                with suppress(CableError):
                    columns = self._shown(design, [study])[0] | columns
        errors = [e for e in errors_in(problems) if e.code not in OVERLOADS]
        return columns, [*([] if self.skip_invalid else errors), *warnings_in(problems)]


def _standings(design: Assessment) -> Array:
    """Each design's verdict as a word. Nobody asked for it, so it must never stop a sweep."""
    unjudged, cases = np.array([Standing.NOT_JUDGED.value]), (design, *design.cases)
    if any(design_errors(case.resolved, [case.model], [RATING]) for case in cases):
        return unjudged
    judgement = judge(design)
    words = np.select(
        [judgement.is_broken, judgement.is_met], [Standing.BROKEN.upper(), Standing.MET], unjudged
    )
    return np.where(marked_by(_doubts(judgement.problems)), unjudged, words)


def _doubts(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is Severity.DOUBT]


def _stopping(problems: Iterable[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.severity is not Severity.WARNING]


def _among(designs: Array, problems: Iterable[Problem]) -> list[Problem]:
    """These problems, as far as the marked designs have them."""
    return [replace(problem, where=marked_by([problem]) & designs) for problem in problems]


def _emptied(values: Array, where: Array) -> Array:
    return np.where(where, "" if values.dtype.kind == "U" else np.nan, values)
