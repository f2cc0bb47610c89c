"""What a few values of the unknowns prove about each design, so that few need a search.

A design that breaks a limit at one value breaks it in its worst case. And its worst result is at
least as bad as its result at any value.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.schema import rule_for
from armourcalc.cable.shares import Shares, coordinate_count
from armourcalc.catalogue.rating import RATING
from armourcalc.models import Model
from armourcalc.numerics.arrays import Array
from armourcalc.problems import CableError, Problem, doubts_in, errors_in
from armourcalc.studies.assessment import Assessment, model_of
from armourcalc.studies.engine.model_warnings import marked_by
from armourcalc.studies.engine.requirements import design_errors
from armourcalc.studies.judgement import verdict_on
from armourcalc.studies.limits import limits_of
from armourcalc.studies.sweep.grid import Block, blocks
from armourcalc.studies.sweep.worker import BlockWork

_AT_ONCE = 256
# A search may stop this share short of the true worst case, so only a clearer gap is a proof.
_SLACK = 2e-4


class Screened(NamedTuple):
    """One design, with the least score that it can have by each model that it may still pass."""

    design: Block
    bounds: dict[str, float]


def screened(work: BlockWork) -> Iterator[Screened]:
    """Every design of a sweep, in the order of its grid."""
    for whole in blocks(work.family.axes, _AT_ONCE):
        block = whole.only(np.ones(1, dtype=bool))
        is_possible = np.broadcast_to(~marked_by(work.errors_of(block)), block.shape)
        bounds = {model.name: np.full(block.shape, -np.inf) for model in work.studies}
        for cable, where in work.family.groups(block.values()):
            if (among := where & is_possible).any():
                for model in work.studies:
                    bounds[model.name][among] = _bounds(work, cable, model, block.only(among))
        for index in range(block.size):
            own = {
                name: float(each[index]) for name, each in bounds.items() if each[index] < np.inf
            }
            yield Screened(block.design_at((index,)), own)


def _bounds(work: BlockWork, cable: Cable, model: Model, block: Block) -> Array:
    """Each design's least score. It is infinite if the design is proved to break a limit."""
    bounds, selection = np.full(block.shape, -np.inf), work.selection
    if (values := block.values().get(selection.ranked_by or "")) is not None:
        bounds = np.maximum(bounds, -values.real if selection.highest else values.real)
    for case in (cable, *cable.cases) if selection.within_limits else (cable,):
        for shares in _likely_worst(case):
            with suppress(CableError):  # which the design's own search will report
                if (left := bounds < np.inf).any():
                    by, designs = model_of(case, model), block.only(left)
                    found = _at_one_value(work, case, by, designs, shares, case is cable)
                    bounds[left] = np.maximum(bounds[left], found)
    return bounds


def _at_one_value(
    work: BlockWork, cable: Cable, model: Model, block: Block, shares: Shares, is_ranked: bool
) -> Array:
    bounds, resolved = np.full(block.shape, -np.inf), resolve(cable, block.values(), shares)
    fits = np.broadcast_to(~marked_by(design_errors(resolved, [model], [RATING])), block.shape)
    if not fits.all():
        if fits.any():
            bounds[fits] = _at_one_value(work, cable, model, block.only(fits), shares, is_ranked)
        return bounds
    sample, problems = Assessment(resolved, model), list[Problem]()
    fails = np.zeros(block.shape, dtype=bool)
    for limit in limits_of(resolved) if work.selection.within_limits else ():
        verdict = verdict_on(sample, limit)
        fails |= verdict.is_broken & (verdict.excess > _SLACK)
        problems += verdict.worst.problems if verdict.worst else ()
    for aim in work.ranking(model) if is_ranked else ():
        if aim.is_highest == (work.selection.lowest is not None) and not fails.all():
            worst = sample.worst(aim)
            score = -aim.sign * worst.value
            is_known = np.isfinite(score) & ~marked_by(errors_in(worst.problems))
            bounds = np.where(is_known, score - _SLACK * np.abs(score), bounds)
            problems += worst.problems
    # A doubt must stop the sweep, and only a design that is searched can do that.
    return np.where(marked_by(doubts_in(problems)), -np.inf, np.where(fails, np.inf, bounds))


def _likely_worst(cable: Cable) -> Iterator[Shares]:
    """Lossy steel in short lays and a hot filler, with both hands and both extreme core lays."""
    hands = [key for key in cable.unknowns if key.endswith("lay_direction")]
    either = [*hands[:1], *(key for key in cable.unknowns if key == "cores.lay_length_m")]
    for ends in product((0.0, 1.0), repeat=len(either)):
        ends_of = {key: float("lay_length" not in key) for key in cable.unknowns}
        ends_of |= dict(zip(either, ends, strict=True))
        yield {
            key: (np.full(1, end),) * coordinate_count(rule_for(key))
            for key, end in ends_of.items()
        }
