"""What a sweep is to compute. Making the plan finds every error that shows before the work."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from math import prod

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import CASE, LIMITS
from armourcalc.catalogue.losses import LAMBDA2, LOSS
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import HEAT_BALANCE
from armourcalc.catalogue.study import Study
from armourcalc.catalogue.transient import TRANSIENT
from armourcalc.codes import Code
from armourcalc.columns import is_described
from armourcalc.files.designs.axes import DESIGN, Axis, axis_named, axis_warnings, dimensions
from armourcalc.files.designs.family import Family
from armourcalc.front_end import option, worded
from armourcalc.models import DEFAULT, Model, ModelChoice
from armourcalc.problems import CableError, Problem, input_error, raise_any
from armourcalc.studies.along_axis import hidden_warnings, moves_cores, resolve_along
from armourcalc.studies.assessment import assess, model_of
from armourcalc.studies.engine.doubts import doubts_stop
from armourcalc.studies.engine.requirements import (
    inputs_used,
    studies_by_model,
    study_of,
    unknown_errors,
    unmet_needs,
)
from armourcalc.studies.limits import limits_of, typed_limits
from armourcalc.studies.sweep.block_size import block_size
from armourcalc.studies.sweep.impossible import Impossible, explain, find_impossible
from armourcalc.studies.sweep.selection import Selection, ranking_columns, spelt_as_axes
from armourcalc.studies.sweep.worker import BlockWork


@dataclass(frozen=True)
class SweepPlan:
    """A grid of designs that has been checked, and the work on each of its blocks."""

    work: BlockWork
    along_axes: list[Resolved]  # the cable along each axis in turn
    names_its_columns: bool
    impossible: Impossible
    block_size: int
    warnings: list[Problem]

    @property
    def cable(self) -> Cable:
        """The cable of the first design."""
        return self.work.family.cable

    @property
    def axes(self) -> Sequence[Axis]:
        """The axes, of which the last varies fastest."""
        return self.work.family.axes

    @property
    def unknowns(self) -> list[str]:
        """The keys that are unknown in some design."""
        return self.work.family.unknowns

    @property
    def selection(self) -> Selection:
        """Which designs are wanted."""
        return self.work.selection

    @property
    def models(self) -> list[Model]:
        """The models. The first decides the exit code, and the others are comparisons."""
        return list(self.work.studies)

    @property
    def columns(self) -> list[str]:
        """The columns of a row, beside its axes and its model."""
        return list(self.work.columns)

    @property
    def size(self) -> int:
        """How many designs the grid has."""
        return _size(self.axes)

    @property
    def designs(self) -> int:
        """How many of them are possible."""
        return self.size - self.impossible.impossible

    @property
    def is_screened(self) -> bool:
        """Whether it chooses among designs that each need a search. A meshed model is too slow."""
        cases = (case for cable in self.work.family.cables for case in cable.cases)
        is_searched = self.unknowns or (
            self.selection.within_limits and any(c.unknowns for c in cases)
        )
        is_fast = not any(model.search_with for model in self.models)
        return self.selection.chooses and is_fast and bool(is_searched)

    @property
    def may_meet_doubts(self) -> bool:
        """Whether a doubt about its last design would stop it, so that no row may go out before."""
        return self.selection.chooses or doubts_stop(self.along_axes[0], self.work.asked)

    @property
    def inputs_used(self) -> set[Need]:
        """The kinds of input that its results rest on."""
        return inputs_used(self.along_axes[0], self.work.asked)

    def with_standings(self) -> "SweepPlan":
        """The plan for a table in which each row has its verdict, if the rows can differ in it."""
        if self.selection.within_limits or self.cable.section or not _has_limits(self.work.family):
            return self
        work = replace(self.work, gives_standing=True)
        return replace(self, work=work, block_size=_block_size(work))


def plan_sweep(
    family: Family,
    models: ModelChoice,
    columns: Sequence[str],
    skip_invalid: bool,
    selection: Selection,
    worst_case: bool,
    value: str | None = None,
) -> SweepPlan:
    """Check a sweep, and plan its work. `value` is the one column that is wanted, if any."""
    cable, axes, selection = family.cable, family.axes, spelt_as_axes(selection, family)
    cases = [case for c in family.cables if selection.within_limits for case in c.cases]
    raise_any(e for c in (*family.cables, *cases) if not worst_case for e in unknown_errors(c))
    along_axes, core_keys = _along_axes(family)
    not_results = ("model", CASE, *family.unknowns)
    named = [name for name in columns if name not in not_results and not axis_named(axes, name)]
    ranking = ranking_columns(selection, axes)
    judged = [*ranking, *(_limited_columns(family) if selection.within_limits else ())]
    studies, worst_by = _studies(family, next(iter(along_axes.values())), models, named, judged)
    work = BlockWork(family, studies, core_keys, skip_invalid, selection, worst_by=worst_by)

    impossible = find_impossible(axes, work.errors_of)
    if impossible.first_possible is None or (impossible.impossible and not skip_invalid):
        raise CableError(_why_impossible(work, impossible))
    given = work.try_out(impossible.first_possible)
    raise_any(_not_a_result(cable, name, given) for name in (*named, *ranking) if name not in given)
    # Of the many numbers that describe a cable, a row has only those that are asked for.
    usual = [name for name in given if name in judged or not is_described(name)]
    usual = [name for name in usual if not axis_named(axes, name) and name not in not_results]
    shown = [*(dict.fromkeys(named) or usual), *family.unknowns, *([CASE] if family.case else [])]
    work = replace(work, has_impossible=bool(impossible.impossible), results=given, columns=shown)

    return SweepPlan(
        replace(work, value=value if value in named else None),
        list(along_axes.values()),
        bool(named),
        impossible,
        _block_size(work),
        [*hidden_warnings([cable, *cases], axes), *axis_warnings(cable, axes)],
    )


def _block_size(work: BlockWork) -> int:
    kinds, axes = work.kinds_of_work(work.family.designs()), dimensions(work.family.axes)
    return min(block_size(design, axes, by, work.core_keys, s) for design, by, s in kinds)


def _has_limits(family: Family) -> bool:
    designs = (assess(design, DEFAULT) for design in family.designs())
    return any(limits_of(case.resolved) for design in designs for case in (design, *design.cases))


def _size(axes: Sequence[Axis]) -> int:
    return prod(axis.size for axis in dimensions(axes))


def _along_axes(family: Family) -> tuple[dict[str, Resolved], list[str]]:
    """The cable along each axis by its key, and the axes that change the conductors and sheaths."""
    along, core_keys = {}, []
    for axis in (axis for axis in family.axes if axis.key != DESIGN):
        home = next((c for c in family.cables if axis.key not in c.fixed_keys), family.cable)
        along[axis.key] = resolve_along(home, family.axes, axis, family)
        if moves_cores(home, family.axes, axis):
            core_keys.append(DESIGN if axis.table else axis.key)
    return along, core_keys


def _limited_columns(family: Family) -> list[str]:
    """The columns that have a typed limit. It is an error if no design has a limit of any kind."""
    if not _has_limits(family):
        way = worded("--set limits.rating_a.min=900", 'the override {"limits.rating_a.min": 900}')
        fix = f"Add some, as in rating_a = {{ min = 900 }}, or {way}."
        message = f"missing, and {option('within_limits', True)} needs them. {fix}"
        raise input_error(family.cable.source, message, f"[{LIMITS}]", Code.MISSING)
    return [limit.column for cable in family.cables for limit in typed_limits(cable)]


def _studies(
    family: Family, sample: Resolved, models: ModelChoice, named: list[str], judged: list[str]
) -> tuple[dict[Model, list[Study]], list[Study]]:
    """The studies of each model, and those whose answer a worst case may make worst."""
    needed = [study_of(name) for name in (*named, *judged)]
    # A farm's peak may overload its cable, so the losses at that power must be asked for.
    usual = [] if named or (needed and sample.currents_from_power) else [LOSS, LAMBDA2]
    found = [HEAT_BALANCE] if usual and sample.finds_temperatures and sample.has_steady_load else []
    if usual and not needed and sample.load and not sample.has_steady_load:
        needed, usual = [TRANSIENT], []
    chosen = [model and model_of(family.cable, model) for model in models]
    studies = studies_by_model(sample, chosen, needed or usual[:1], [*usual, *found])
    for other in family.designs()[1:]:
        raise_any(e for m in studies for s in studies[m] for e in unmet_needs(other, m, s))
    return studies, [*needed, *usual]


def _why_impossible(work: BlockWork, impossible: Impossible) -> Iterable[Problem]:
    for reason in impossible.reasons.values():
        yield explain(reason, work.errors_of)
    skip = option("skip_invalid", True)
    fix = f" Narrow the sweep, or leave them out with {skip}." if impossible.first_possible else ""
    count = f"{impossible.impossible} of {_size(work.family.axes)}"
    yield Problem(work.family.cable.source, "", f"{count} designs are impossible.{fix}")


def _not_a_result(cable: Cable, name: str, given: list[str]) -> Problem:
    near = ", ".join(get_close_matches(name, given, n=3, cutoff=0))
    return Problem(cable.source, name, f"not a result here. Its nearest results are {near}.")
