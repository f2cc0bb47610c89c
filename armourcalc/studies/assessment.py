"""The worst value of any result of a design: over its sections, its layers and its unknowns."""

from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.cable.value_types import Value
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import ENDLESS, At, Scope, Study
from armourcalc.columns import column
from armourcalc.models import MODELS, Model
from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.search import Care
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.engine.doubts import weighed
from armourcalc.studies.engine.evaluate import evaluate
from armourcalc.studies.engine.places import Occurrence, extreme
from armourcalc.studies.engine.requirements import is_in_time, study_of, unmet_needs
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.engine.tabulate import Columns
from armourcalc.studies.unknowns.extremes import (
    Aim,
    Extremes,
    Located,
    NoSuchResultError,
    located,
    places_of,
    worse_side,
)
from armourcalc.studies.unknowns.space import Space


class Worst(NamedTuple):
    """One side of a result over all sections, layers and unknowns, for a batch of designs."""

    value: Array  # NaN in a design that has no such result
    places: tuple[Occurrence, ...]
    problems: tuple[Problem, ...]  # of the study that gives it
    unknowns: Mapping[str, Value] = {}  # the values that give it

    @property
    def number(self) -> float | None:
        """One design's value, or None for a time that has no end."""
        return float(self.value.item()) if self.value.item() != ENDLESS else None

    @property
    def place(self) -> Occurrence:
        """Where one design has it."""
        return next((place for place in self.places if place.values == self.value), self.places[0])


def assess(resolved: Resolved, model: Model, care: Care = Care.FULL) -> "Assessment":
    """The assessment of a cable, or of a sweep's designs of it, by one model.

    A verdict and a choice need the full search.
    """
    return (SearchedAssessment if resolved.cable.unknowns else Assessment)(resolved, model, care)


def model_of(cable: Cable, asked: Model) -> Model:
    """The model that a load case names, or else the one that was asked for."""
    return MODELS[cable.case.model] if cable.case and cable.case.model else asked


class Assessment:
    """A batch of designs in which nothing is unknown. Nothing is computed until it is asked for."""

    def __init__(self, resolved: Resolved, model: Model, care: Care = Care.FULL) -> None:
        self.resolved, self.cable, self.model, self.care = resolved, resolved.cable, model, care

    @property
    def designs_tried(self) -> int:
        """How many designs its searches have computed so far."""
        return 0

    @cached_property
    def cases(self) -> list["Assessment"]:
        """The same designs in each [[case]] of their file. Cases share no result."""
        varied = self.resolved.varied
        each = ((resolve(case, varied), model_of(case, self.model)) for case in self.cable.cases)
        return [assess(resolved, model, self.care) for resolved, model in each]

    def expect(self, aims: Sequence[Aim]) -> None:
        """Say which results will be asked for, so that they can share a search."""

    def worst(self, aim: Aim) -> Worst:
        """The extreme of a result, with the place and the design that have it."""
        if self.resolved.varied:  # an error then marks its designs, and the others still count
            raise_any(unmet_needs(self.resolved, self.model, aim.study))
            results = solve(self.resolved, self.model, [aim.study])
            problems = weighed(
                self.resolved, [aim.study], [*self.resolved.problems, *results.problems]
            )
        else:
            results, _, problems = evaluate(self.resolved, self.model, [aim.study])
        places = places_of(results, aim)
        return Worst(extreme(places, aim.is_highest), tuple(places), tuple(problems))

    def worst_values(self, aims: Collection[Aim]) -> dict[Aim, Located]:
        """The extreme of each result of one design. One that cannot be computed is left out."""
        values = {}
        for aim in aims:
            with suppress(CableError):
                values[aim] = located(self.results_at(aim), aim)
        return values

    def results_at(self, aim: Aim) -> BatchResults:
        """An aim's study for the one design that `worst` finds."""
        return evaluate(self.resolved, self.model, [aim.study]).results

    def design_for(self, aim: Aim) -> Resolved:
        """The design that has this aim."""
        return self.resolved

    def at_own_worst(self, studies: Collection[Study]) -> Columns:
        """The answers of these studies that another design makes worst. NaN stands for none."""
        return {}


class SearchedAssessment(Assessment):
    """One design with unknowns. It owns every search of that design, so none is made twice."""

    @cached_property
    def extremes(self) -> Extremes:
        """The searches of this design's unknowns."""
        return Extremes(Space(self.cable, self.model, held=self.resolved.varied, care=self.care))

    @property
    def designs_tried(self) -> int:
        """How many designs its searches have computed so far."""
        return self.extremes.space.effort.tried

    def expect(self, aims: Sequence[Aim]) -> None:
        """Search for all these at once. An error shows again when its own aim is asked for."""
        with suppress(CableError):
            self.extremes.find(
                [a for a in aims if not unmet_needs(self.resolved, self.model, a.study)]
            )

    def worst(self, aim: Aim) -> Worst:
        """The extreme of a result, with the place and the design that have it."""
        (lowest,) = self.extremes.find([aim])
        results, _, warnings = self.extremes.evaluation_at(lowest.point, aim)
        places, skipped = places_of(results, aim), self.extremes.space.warnings()
        unknowns = self.extremes.values_at(lowest.point)
        return Worst(
            extreme(places, aim.is_highest), tuple(places), (*warnings, *skipped), unknowns
        )

    def worst_values(self, aims: Collection[Aim]) -> dict[Aim, Located]:
        """The extreme of each result. The steady ones are computed together."""
        values = {}
        self.expect([*aims])
        if steady := [aim for aim in aims if not is_in_time(self.resolved, aim.study)]:
            with suppress(CableError):
                values = dict(zip(steady, self.extremes.values_of(steady), strict=True))
        return values | super().worst_values([aim for aim in aims if aim not in values])

    def results_at(self, aim: Aim) -> BatchResults:
        """An aim's study for the one design that `worst` finds."""
        return self.extremes.evaluation_at(self.extremes.find([aim])[0].point, aim).results

    def design_for(self, aim: Aim) -> Resolved:
        """The design that has this aim."""
        design = self.extremes.worst_design(aim)
        if skipped := self.extremes.space.warnings():
            warnings = (replace(warning, where=ALWAYS) for warning in skipped)
            return replace(design, problems=(*design.problems, *warnings))
        return design

    def at_own_worst(self, studies: Collection[Study]) -> Columns:
        """The answers of these studies that another design makes worst. NaN stands for none."""
        aims = {worse_side(name) for study in studies for name in study.also_worst}
        self.expect(sorted(aims))
        columns = {}
        for aim in aims:
            if not unmet_needs(self.resolved, self.model, aim.study):
                columns[aim.column] = np.full(1, np.nan)
                with suppress(NoSuchResultError):
                    value = self.worst(aim).value
                    columns[aim.column] = np.where(value < ENDLESS, value, np.nan)
        return columns


def worst_case_aim(
    resolved: Resolved, model: Model, studies: Collection[Study], value: str | None = None
) -> Aim:
    """The result that `--worst-case` makes worst: that of `--value`, or the first study's answer.

    Those that start from the rating come first, and the losses last. A sweep of numbers that
    declare none, such as masses, takes the armour loss, or in a file without a current the rating.
    """
    if (
        value
        and value not in resolved.cable.unknowns
        and (about := column(value))
        and about.is_number
    ):
        aim, given = worse_side(value)._replace(everywhere=False), study_of(value)
        if any(given in (study, *study.parts, *study.companions) for study in studies):
            return aim
        return aim._replace(record_of=next(iter(studies)))
    ordered = [study for study in STUDIES.values() if study in studies and study.worst_by]
    ordered.sort(
        key=lambda study: (study.starts_at is not At.RATING, study.worst_by == ARMOUR_LOSS)
    )
    names = [*(study.worst_by for study in ordered), ARMOUR_LOSS, RATING_A]
    possible = (name for name in names if not unmet_needs(resolved, model, study_of(name)))
    aim = worse_side(next(possible, names[0]))
    if required(column(aim.column)).scope is Scope.LINE or is_in_time(resolved, aim.study):
        return aim
    # A cool filler gives a little more loss, but no cable may be sized on it.
    return aim._replace(everywhere=len(resolved.constructions) > 1, hottest_filler=True)
