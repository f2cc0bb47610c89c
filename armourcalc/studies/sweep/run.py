"""A grid of designs, computed block by block in a fixed order."""

from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from difflib import get_close_matches
from functools import partial
from itertools import product
from math import prod
from typing import TypeVar

import numpy as np

from armourcalc.cable.cable import unaccepted
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import CASE, LIMITS
from armourcalc.catalogue.losses import LAMBDA2, LOSS
from armourcalc.catalogue.rating import RATING, SURFACE, TEMPERATURES
from armourcalc.catalogue.study import At
from armourcalc.codes import Code
from armourcalc.columns import column, is_described
from armourcalc.files.axes import (
    DESIGN,
    axis_named,
    axis_warnings,
    dimensions,
    groups_along,
)
from armourcalc.files.family import Family
from armourcalc.front_end import option, worded
from armourcalc.models import ModelChoice
from armourcalc.problems import CableError, Problem, input_error, raise_any
from armourcalc.studies.along_axis import held_warnings, hidden_warnings, moves_cores, resolve_along
from armourcalc.studies.assessment import model_of
from armourcalc.studies.engine.requirements import (
    inputs_used,
    studies_by_model,
    study_of,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.limits import limit_warnings, limits_of
from armourcalc.studies.sweep.block_size import block_size
from armourcalc.studies.sweep.grid import blocks
from armourcalc.studies.sweep.impossible import explain, find_impossible, name_design
from armourcalc.studies.sweep.parallel import CAN_FORK, in_order
from armourcalc.studies.sweep.rows import Rows, Summary
from armourcalc.studies.sweep.selection import Selection, ranking_columns, spelt_as_axes
from armourcalc.studies.sweep.worker import BlockWork
from armourcalc.text import shown as as_typed

T = TypeVar("T")
Watch = Callable[[], AbstractContextManager[None]]


class Sweep:
    """Making one finds every error in it. Its blocks do not depend on the number of threads."""

    def __init__(
        self,
        family: Family,
        models: ModelChoice,
        columns: Sequence[str] = (),
        skip_invalid: bool = False,
        selection: Selection | None = None,
        worst_case: bool = False,
    ) -> None:
        cable, axes = family.cable, family.axes

        self.cable, self.axes, self.unknowns = cable, axes, family.unknowns
        self.selection = spelt_as_axes(selection or Selection(), axes)
        self.size = prod(axis.size for axis in dimensions(axes))
        cases = [case for c in family.cables if self.selection.within_limits for case in c.cases]
        raise_any(e for c in (*family.cables, *cases) if not worst_case for e in unknown_errors(c))
        models = [model and model_of(cable, model) for model in models]
        keyed = [axis for axis in axes if axis.key != DESIGN]
        homes = {
            a.key: next((c for c in family.cables if a.key not in c.fixed_keys), cable)
            for a in keyed
        }
        along_axes = {a.key: resolve_along(homes[a.key], axes, a, family) for a in keyed}
        self.along_axes = list(along_axes.values())  # the cable along each axis in turn
        moving = [a for a in keyed if moves_cores(resolve_along(homes[a.key], axes, a))]
        core_keys = [DESIGN if axis.table else axis.key for axis in moving]
        columns = [
            name
            for name in columns
            if name not in ("model", CASE, *self.unknowns) and not axis_named(axes, name)
        ]
        ranking = ranking_columns(self.selection, axes)
        limits = [
            lim for c in family.cables if self.selection.within_limits for lim in limits_of(c)
        ]
        if self.selection.within_limits and not limits and not any(case.limits for case in cases):
            way = worded(
                "--set limits.rating_a.min=900", 'the override {"limits.rating_a.min": 900}'
            )
            fix = f"Add some, as in rating_a = {{ min = 900 }}, or {way}."
            message = f"missing, and {option('within_limits', True)} needs them. {fix}"
            raise input_error(cable.source, message, f"[{LIMITS}]", Code.MISSING)

        sample = self.along_axes[0]
        shown = {name: study_of(sample, name) for name in columns}
        # Beside a result of the rating, a sweep has always shown the temperatures at the rating.
        self.temperatures = temperatures = At.RATING if RATING in shown.values() else At.CURRENT
        if temperatures is At.RATING:
            shown |= {name: RATING for name in columns if name in (*TEMPERATURES, SURFACE)}
        judged = [*ranking, *(limit.column for limit in limits)]
        needed = [*shown.values(), *(study_of(sample, name) for name in judged)]
        # A farm's peak may overload its cable, so the losses at that power must be asked for.
        usual = [] if columns or (needed and sample.currents_from_power) else [LOSS, LAMBDA2]
        if usual and SURFACE in judged:
            usual.append(RATING)  # whose columns such a sweep has always had
        studies = studies_by_model(sample, models, needed or usual[:1], usual)
        self.models = list(studies)
        designs = family.designs()
        for other in designs[1:]:
            raise_any(e for m in studies for s in studies[m] for e in unmet_needs(other, m, s))
        self._work = BlockWork(family, studies, core_keys, skip_invalid, self.selection)

        self._impossible_designs = find_impossible(axes, self._work.errors_of)
        self.designs = self.size - self._impossible_designs.impossible
        first = self._impossible_designs.first_possible
        if first is None or (self.designs < self.size and not skip_invalid):
            raise CableError(self._impossible())
        self.results_by_model = self._work.try_out(first)
        given = list(dict.fromkeys(name for names in self.results_by_model for name in names))
        raise_any(
            Problem(cable.source, name, f"not a result here. {_some_of(name, given)}")
            for name in (*columns, *ranking)
            if name not in given
        )
        self.names_its_columns = bool(columns)
        # Of the many numbers that describe a cable, a row has only those that are asked for.
        usual_names = [name for name in given if name in judged or not is_described(name)]
        usual_names = [
            name for name in usual_names if not axis_named(axes, name) and name not in self.unknowns
        ]
        self.results_by_model = [
            [n for n in names if n in usual_names] for names in self.results_by_model
        ]
        self.columns = [*(dict.fromkeys(columns) or usual_names), *self.unknowns]
        self.columns += [] if family.case is None else [CASE]
        self._work = replace(
            self._work,
            has_impossible=self.designs < self.size,
            temperatures=temperatures,
            results=given,
            columns=self.columns,
        )

        self.studies = self._work.asked
        self._block_size = min(
            block_size(design, dimensions(axes), by, core_keys, studies)
            for design, by, studies in self._work.kinds_of_work(designs)
        )
        self.inputs_used = inputs_used(sample, self.studies)
        self._warnings = limit_warnings(cable, along_axes) if limits else []
        self._warnings += hidden_warnings([cable, *cases], axes)
        for axis in keyed:
            self._warnings += held_warnings(
                along_axes[axis.key], axis, [*along_axes], self.inputs_used
            )
        self._warnings += axis_warnings(cable, axes)
        self._warnings += self._rated_temperature_warnings(sample, temperatures)
        self.done = 0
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
        if self.selection.ranked_by is None:
            yield from self._run(self._work, finish, jobs, own_process, watch)
            return
        search = replace(self._work, rows_wanted=False)
        deque(self._run(search, lambda rows: None, jobs, own_process, watch), maxlen=0)
        best = dict(self._total.best)
        # Only the chosen designs' warnings matter, so these are computed once more.
        self._total.tally, self._total.kept, self._total.doubtful_kept = {}, 0, 0
        doubtful = self._total.doubtful
        order = product(sorted({group for _, group in best}), self.models)
        for group, model in (pair for pair in order if (pair[1].name, pair[0]) in best):
            work = replace(
                self._work, studies={model: self._work.studies[model]}, selection=Selection()
            )
            done, rows = work(finish, best[model.name, group].design)
            self._total.add(done)
            self._total.doubtful = doubtful
            yield from rows

    def _run(
        self,
        block_work: BlockWork,
        finish: Callable[[Rows], T],
        jobs: int | None,
        own_process: bool,
        watch: Watch,
    ) -> Generator[T, None, None]:
        pays = CAN_FORK or any(model.search_with for model in self.models)
        processes = own_process and pays and self.designs > 2 * self._block_size
        spawn = processes and not CAN_FORK
        work = partial(block_work, None if spawn else finish)
        with in_order(work, blocks(self.axes, self._block_size), jobs, processes) as each, watch():
            for done, rows in each:
                self.done += done.designs
                self._total.add(done)
                yield from map(finish, rows) if spawn else rows
        if self._total.failed == self.designs:
            raise CableError(map(name_design, self._total.errors.values()))

    def warnings(self) -> list[Problem]:
        """Each kind once, for the designs computed so far."""
        warnings, total = list(self._warnings), self._total
        for entry in total.tally.values():
            count = f"{entry.count} of {total.kept} designs, first at {entry.first.describe((0,))}"
            warnings.append(replace(entry.problem, message=f"{entry.problem.message} ({count})"))
        reasons = {**self._impossible_designs.reasons, **total.errors}.values()
        if reasons:
            keys = ", ".join(dict.fromkeys(entry.problem.key or "results" for entry in reasons))
            skipped = self._impossible_designs.impossible + total.failed
            message = f"skipped {skipped} impossible designs of {self.size}, for their {keys}."
            warnings.append(Problem(self.cable.source, "", message, code=Code.SKIPPED_DESIGNS))
        if (
            self.selection != Selection()
            and (discarded := total.doubtful - total.doubtful_kept) > 0
        ):
            message = (
                f"{discarded} of the designs that were not chosen looked wrong "
                f"({', '.join(sorted(total.doubts))}). Sweep without choosing to see why."
            )
            warnings.append(Problem(self.cable.source, "", message, code=Code.DOUBTFUL_DESIGNS))
        for name, miss in total.misses.items():
            if name not in total.qualified:
                which = "nearest miss" if np.isfinite(miss.score) else "first to fail"
                nearest = f"The {which} is {miss.design.describe((0,))}, where {miss.remark}."
                message = f"no design meets them by {option('model', name)}. {nearest}"
                code = Code.NONE_QUALIFIES
                warnings.append(Problem(self.cable.source, f"[{LIMITS}]", message, code=code))
        return unaccepted(self.cable, [*warnings, *self._values_without_a_design()])

    def _values_without_a_design(self) -> Iterator[Problem]:
        """Warn of the values of --for-each that have no row, though others have one."""
        if axis := axis_named(self.axes, self.selection.for_each or ""):
            for name in (
                model.name for model in self.models if model.name in self._total.qualified
            ):
                groups = np.unique(groups_along(axis, np.arange(axis.size))).tolist()
                if missing := [at for at in groups if (name, at) not in self._total.best]:
                    values = ", ".join(map(as_typed, axis.at(np.array(missing)).tolist()))
                    message = (
                        f"no design qualifies by {option('model', name)} for {axis.key} = {values}."
                    )
                    yield Problem(self.cable.source, "", message, code=Code.NONE_QUALIFIES)

    @property
    def found_none(self) -> bool:
        """Once it has run: whether no design was within the limits by any model."""
        return not self._total.qualified

    def _rated_temperature_warnings(self, sample: Resolved, temperatures: At) -> list[Problem]:
        """A warning if a row has temperatures at the rating beside results at the current."""
        studies = {name: study_of(sample, name) for name in self.columns if column(name)}
        rated = [
            name
            for name in (*TEMPERATURES, SURFACE)
            if name in studies and (temperatures is At.RATING or studies[name].at is At.RATING)
        ]
        if not rated or all(s.at is not At.CURRENT for n, s in studies.items() if n not in rated):
            return []
        message = (
            f"{', '.join(rated)}: shown at the rating, but the losses are at the file's current. "
            "To have the temperatures at that current, leave the rating's columns out."
        )
        return [Problem(self.cable.source, "", message, code=Code.RATED_TEMPERATURES)]

    def _impossible(self) -> Iterable[Problem]:
        for reason in self._impossible_designs.reasons.values():
            yield explain(reason, self._work.errors_of)
        skip = option("skip_invalid", True)
        fix = f" Narrow the sweep, or leave them out with {skip}." if self.designs else ""
        count = f"{self._impossible_designs.impossible} of {self.size}"
        yield Problem(self.cable.source, "", f"{count} designs are impossible.{fix}")


def _some_of(name: str, given: list[str]) -> str:
    near = get_close_matches(name, given, n=3, cutoff=0)
    return f"Its nearest results are {', '.join(near)}."
