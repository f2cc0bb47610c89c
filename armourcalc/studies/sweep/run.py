"""A grid of designs, computed block by block in a fixed order."""

from collections import deque
from collections.abc import Callable, Generator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from itertools import product
from typing import TypeVar

import numpy as np

from armourcalc.cable.cable import unaccepted
from armourcalc.cable.resolve import resolve
from armourcalc.cable.schema import LIMITS
from armourcalc.codes import Code
from armourcalc.files.designs.axes import (
    groups_along,
)
from armourcalc.front_end import option
from armourcalc.problems import CableError, Problem, doubts_in, errors_in, raise_any
from armourcalc.studies.assessment import assess
from armourcalc.studies.judgement import Standing, judge
from armourcalc.studies.sweep.grid import Block, blocks
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.parallel import CAN_FORK, in_order
from armourcalc.studies.sweep.plan import SweepPlan
from armourcalc.studies.sweep.rows import Rows, Summary
from armourcalc.studies.sweep.selection import Selection
from armourcalc.studies.sweep.worker import BlockWork
from armourcalc.text import shown as as_typed

T = TypeVar("T")
Watch = Callable[[], AbstractContextManager[None]]


class Sweep:
    """One run of a plan. Its blocks do not depend on the number of threads."""

    def __init__(self, plan: SweepPlan) -> None:
        self.plan, self.done = plan, 0
        self.breaches: list[Problem] = []  # of the designs that the first model has chosen
        self._total = Summary()

    def run(
        self,
        finish: Callable[[Rows], T],
        jobs: int | None = None,
        own_process: bool = False,
        watch: Watch = nullcontext,
    ) -> Generator[T, None, None]:
        """`finish` of each block's rows in order, computed a few blocks ahead.

        Threads take turns at much of this work. So a command, which has its `own_process`, hands
        it to other processes where that pays. `finish` may run there, and must keep nothing.
        `watch` is entered once they are forked, so it may start a thread.
        """
        plan = self.plan
        if plan.selection.ranked_by is None:
            yield from self._run(plan.work, finish, jobs, own_process, watch)
            return
        search = replace(plan.work, rows_wanted=False)
        deque(self._run(search, lambda rows: None, jobs, own_process, watch), maxlen=0)
        best = dict(self._total.best)
        for (name, _), candidate in sorted(best.items()):
            if name == plan.models[0].name and not plan.selection.within_limits:
                self._judge(candidate.design)
        # Only the chosen designs' warnings matter, so these are computed once more.
        self._total.tally, self._total.kept, self._total.doubtful_kept = {}, 0, 0
        doubtful = self._total.doubtful
        order = product(sorted({group for _, group in best}), plan.models)
        for group, model in (pair for pair in order if (pair[1].name, pair[0]) in best):
            studies, judged = (
                {model: plan.work.studies[model]},
                Selection(plan.selection.within_limits),
            )
            work = replace(plan.work, studies=studies, selection=judged, is_chosen=True)
            done, rows = work(finish, best[model.name, group].design)
            self._total.add(done)
            self._total.doubtful = doubtful
            yield from rows

    def _judge(self, design: Block) -> None:
        """Record the limits that a chosen design breaks. One that cannot be judged is an error."""
        ((cable, _),) = self.plan.work.family.groups(values := design.values())
        judgement = judge(assess(resolve(cable, values), self.plan.models[0]))
        raise_any(doubts_in(p.at() for p in judgement.problems))
        # One section cannot show a limit of the whole line, and the user asked for only that one.
        if judgement.standing is Standing.NOT_JUDGED and not cable.section:
            raise CableError(error.at() for error in errors_in(judgement.problems))
        for breach in judgement.of_design((1,), (0,)).breaches:
            message = f"the chosen design, {design.describe((0,))}, fails: {breach}."
            self.breaches.append(Problem(cable.source, "", message, code=Code.BROKEN_LIMIT))

    def _run(
        self,
        block_work: BlockWork,
        finish: Callable[[Rows], T],
        jobs: int | None,
        own_process: bool,
        watch: Watch,
    ) -> Generator[T, None, None]:
        pays = CAN_FORK or any(model.search_with for model in self.plan.models)
        processes = own_process and pays and self.plan.designs > 2 * self.plan.block_size
        spawn = processes and not CAN_FORK
        work = partial(block_work, None if spawn else finish)
        with (
            in_order(work, blocks(self.plan.axes, self.plan.block_size), jobs, processes) as each,
            watch(),
        ):
            for done, rows in each:
                self.done += done.designs
                self._total.add(done)
                yield from map(finish, rows) if spawn else rows
        if self._total.failed == self.plan.designs:
            raise CableError(map(name_design, self._total.errors.values()))

    def warnings(self) -> list[Problem]:
        """Each kind once, for the designs computed so far."""
        warnings, total = list(self.plan.warnings), self._total
        for entry in total.tally.values():
            count = f"{entry.count} of {total.kept} designs, first at {entry.first.describe((0,))}"
            warnings.append(replace(entry.problem, message=f"{entry.problem.message} ({count})"))
        reasons = {**self.plan.impossible.reasons, **total.errors}.values()
        if reasons:
            keys = ", ".join(dict.fromkeys(entry.problem.key or "results" for entry in reasons))
            skipped = self.plan.impossible.impossible + total.failed
            message = f"skipped {skipped} impossible designs of {self.plan.size}, for their {keys}."
            warnings.append(Problem(self.plan.cable.source, "", message, code=Code.SKIPPED_DESIGNS))
        if self.plan.selection.chooses and (discarded := total.doubtful - total.doubtful_kept) > 0:
            message = (
                f"{discarded} of the designs that were not chosen looked wrong "
                f"({', '.join(sorted(total.doubts))}). Sweep without choosing to see why."
            )
            warnings.append(
                Problem(self.plan.cable.source, "", message, code=Code.DOUBTFUL_DESIGNS)
            )
        for name, miss in total.misses.items():
            if name not in total.qualified:
                which = "nearest miss" if np.isfinite(miss.score) else "first to fail"
                nearest = f"The {which} is {miss.design.describe((0,))}, where {miss.remark}."
                message = f"no design meets them by {option('model', name)}. {nearest}"
                code = Code.NONE_QUALIFIES
                warnings.append(Problem(self.plan.cable.source, f"[{LIMITS}]", message, code=code))
        for name in (model.name for model in self.plan.models if model.name in total.qualified):
            if missing := self._groups_without_a_design(name):
                message = f"no design qualifies by {option('model', name)} for {missing}."
                warnings.append(
                    Problem(self.plan.cable.source, "", message, code=Code.NONE_QUALIFIES)
                )
        return [*unaccepted(self.plan.cable, warnings), *self.breaches]

    def _groups_without_a_design(self, model: str) -> str:
        """The values of --for-each that have no row by this model, in words."""
        if (axis := self.plan.selection.groups) is None:
            return ""
        groups = np.unique(groups_along(axis, np.arange(axis.size))).tolist()
        missing = np.array([at for at in groups if (model, at) not in self._total.best], dtype=int)
        values = ", ".join(map(as_typed, axis.at(missing).tolist()))
        return values and f"{axis.key} = {values}"

    @property
    def has_failed(self) -> bool:
        """Once it has run: whether the first model's choice lacks a design, or breaks a limit."""
        first = self.plan.models[0].name
        found_none = self.plan.selection.chooses and first not in self._total.qualified
        return found_none or bool(self.breaches or self._groups_without_a_design(first))
