"""A grid of designs, computed block by block in a fixed order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from functools import partial
from typing import Any, TypeVar

import numpy as np

from armourcalc.cable.cable import unaccepted
from armourcalc.cable.schema import LIMITS
from armourcalc.codes import Code
from armourcalc.files.designs.axes import (
    groups_along,
)
from armourcalc.front_end import option
from armourcalc.problems import CableError, Problem
from armourcalc.studies.sweep.choice import Finish, best_of, if_it_can_pass, rows_of_winners
from armourcalc.studies.sweep.grid import blocks
from armourcalc.studies.sweep.impossible import name_design
from armourcalc.studies.sweep.parallel import CAN_FORK, in_order
from armourcalc.studies.sweep.plan import SweepPlan
from armourcalc.studies.sweep.rows import Findings, Rows
from armourcalc.studies.sweep.screen import Screened, screened
from armourcalc.text import shown as as_typed

T = TypeVar("T")
Watch = Callable[[], AbstractContextManager[None]]


def _nothing(rows: Rows) -> None:
    return None


class Sweep:
    """One run of a plan. Its blocks do not depend on the number of threads."""

    def __init__(self, plan: SweepPlan) -> None:
        self.plan, self.done = plan, 0
        self._total = Findings()

    @property
    def breaches(self) -> list[Problem]:
        """The limits that the first model's chosen designs break."""
        return self._total.breaches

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
        plan, work = self.plan, self.plan.work
        spread = partial(self._spread, jobs=jobs, own_process=own_process, watch=watch)
        every, silent = blocks(plan.axes, plan.block_size), replace(work, rows_wanted=False)
        if plan.is_screened:
            with watch():
                designs = list(screened(work))
            if plan.selection.ranked_by is None:
                yield from spread(partial(if_it_can_pass, work), designs, finish)
            else:
                yield from spread(partial(best_of, work), self._groups(designs), finish)
            if plan.selection.within_limits and len(self._total.qualified) < len(plan.models):
                # Only a search of every design can tell which of them misses by least.
                total, self._total, self.done = self._total, Findings(), 0
                deque(spread(silent, every, _nothing), maxlen=0)
                self._total = replace(total, misses=self._total.misses)
        elif plan.selection.ranked_by is None:
            yield from spread(work, every, finish)
        else:
            deque(spread(silent, every, _nothing), maxlen=0)
            yield from rows_of_winners(work, finish, self._total, plan.block_size)

    def _groups(self, designs: list[Screened]) -> list[list[Screened]]:
        groups: dict[int, list[Screened]] = {}
        for each in designs:
            groups.setdefault(self.plan.selection.groups_in(each.design).item(), []).append(each)
        return [groups[position] for position in sorted(groups)]

    def _spread(
        self,
        task: Callable[[Finish, Any], tuple[Findings, list[Any]]],
        items: Iterable[Any],
        finish: Callable[[Rows], Any],
        jobs: int | None,
        own_process: bool,
        watch: Watch,
    ) -> Generator[Any, None, None]:
        """The finished rows of a task on each item, from some workers."""
        pays = CAN_FORK or any(model.search_with for model in self.plan.models)
        processes = own_process and pays and self.plan.designs > 2 * self.plan.block_size
        spawn = processes and not CAN_FORK
        work = partial(task, None if spawn else finish)
        with in_order(work, items, jobs, processes) as each, watch():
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
        missing = np.array(
            [group for group in groups if (model, group) not in self._total.best], dtype=int
        )
        values = ", ".join(map(as_typed, axis.values_at(missing).tolist()))
        return values and f"{axis.key} = {values}"

    @property
    def has_failed(self) -> bool:
        """Once it has run: whether the first model's choice lacks a design, or breaks a limit."""
        first = self.plan.models[0].name
        found_none = self.plan.selection.chooses and first not in self._total.qualified
        return found_none or bool(self.breaches or self._groups_without_a_design(first))
