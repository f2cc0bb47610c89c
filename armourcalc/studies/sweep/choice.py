"""The work of a sweep that chooses: on the designs that can still win, and on the winners."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from armourcalc.cable.resolve import resolve
from armourcalc.codes import Code
from armourcalc.models import Model
from armourcalc.numerics.arrays import chunks
from armourcalc.problems import CableError, Problem, doubts_in, errors_in, raise_any
from armourcalc.studies.assessment import assess
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.judgement import judge
from armourcalc.studies.sweep.grid import Block, together
from armourcalc.studies.sweep.rows import Findings, Rows
from armourcalc.studies.sweep.screen import Screened
from armourcalc.studies.sweep.selection import Selection
from armourcalc.studies.sweep.worker import BlockWork

Finish = Callable[[Rows], Any] | None


def if_it_can_pass(work: BlockWork, finish: Finish, each: Screened) -> tuple[Findings, list[Any]]:
    """One design's rows, with no search by a model that it is proved to fail."""
    ruled_out = [model.name for model in work.studies if model.name not in each.bounds]
    return replace(work, ruled_out=ruled_out, assessments={})(finish, each.design)


def best_of(
    work: BlockWork, finish: Finish, group: Sequence[Screened]
) -> tuple[Findings, list[Any]]:
    """The rows of one group's winners. The most promising designs are searched first."""
    total, work = Findings(), replace(work, assessments={})
    for design, bounds in sorted(group, key=lambda each: min(each.bounds.values(), default=np.inf)):
        best = {name: (c.score, c.design.place) for (name, _), c in total.best.items()}
        can_win = [n for n, b in bounds.items() if n not in best or (b, design.place) < best[n]]
        ruled_out = [model.name for model in work.studies if model.name not in can_win]
        total.add(replace(work, rows_wanted=False, ruled_out=ruled_out)(None, design)[0])
        leaders = [candidate.design.place for candidate in total.best.values()]
        kept = {k: v for k, v in (work.assessments or {}).items() if k[1] in leaders}
        work = replace(work, assessments=kept)
    return total, list(rows_of_winners(work, finish, total, block_size=1))


def rows_of_winners(
    work: BlockWork, finish: Finish, total: Findings, block_size: int
) -> Iterator[Any]:
    """The rows of the best designs in `total`, whose warnings are then the only ones in it."""
    models, best = list(work.studies), dict(total.best)
    groups = sorted({group for _, group in best})
    winners = [(m, best[m.name, g].design) for g in groups for m in models if (m.name, g) in best]
    if not work.selection.within_limits:
        for block in _in_blocks([d for model, d in winners if model is models[0]], block_size):
            total.breaches += _breaches(work, models[0], block)
    total.tally, total.kept, total.doubtful_kept = {}, 0, 0
    for model, pairs in groupby(winners, lambda pair: pair[0]):
        studies, judged = {model: work.studies[model]}, Selection(work.selection.within_limits)
        chosen = replace(work, studies=studies, selection=judged, is_chosen=True)
        for block in _in_blocks([design for _, design in pairs], block_size):
            done, rows = chosen(finish, block)
            total.add(replace(done, designs=0, doubtful=0))
            yield from rows


def _in_blocks(designs: list[Block], size: int) -> Iterator[Block]:
    return (together(designs[part]) for part in chunks(len(designs), size))


def _breaches(work: BlockWork, model: Model, chosen: Block) -> Iterator[Problem]:
    """The limits that chosen designs break. One that cannot be judged is an error."""
    for cable, where in work.family.groups(chosen.values()):
        block = chosen.only(where)
        judgement = judge(assess(resolve(cable, block.values()), model))
        problems = [
            p.first() if p.where is not None else p
            for p in judgement.problems
            if marked_by([p]).any()
        ]
        raise_any(doubts_in(problems))
        # One section cannot show a limit of the whole line, and the user asked for only that one.
        if (~judgement.is_met & ~judgement.is_broken).any() and not cable.section:
            raise CableError(errors_in(problems))
        for index in np.ndindex(block.shape):
            for breach in judgement.of_design(block.shape, index).breaches:
                message = f"the chosen design, {block.describe(index)}, fails: {breach}."
                yield Problem(cable.source, "", message, code=Code.BROKEN_LIMIT)
