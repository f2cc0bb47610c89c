"""The one owner of a design's verdict. `check`, `sweep` and `report` only put it into words."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import starmap

from armourcalc.cable.cable import Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.schema import OFF
from armourcalc.cable.table_reader import ALWAYS
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import At, Scope, Study
from armourcalc.columns import column
from armourcalc.models import MODELS, Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, raise_any
from armourcalc.studies.engine.evaluate import evaluate
from armourcalc.studies.engine.places import extreme
from armourcalc.studies.engine.requirements import inputs_of, is_in_time, study_of, unmet_needs
from armourcalc.studies.engine.solve import solve
from armourcalc.studies.limits import Limit, Standing, Verdict, Worst, limits_of
from armourcalc.studies.unknowns.extremes import (
    Aim,
    Extremes,
    NoSuchResultError,
    places_of,
    worse_side,
)
from armourcalc.studies.unknowns.space import Space


def assess(resolved: Resolved, model: Model) -> "Assessment":
    """The assessment of a cable, or of a sweep's designs of it, by one model."""
    return (SearchedAssessment if resolved.cable.unknowns else Assessment)(resolved, model)


def model_of(cable: Cable, asked: Model) -> Model:
    """The model that a load case names, or else the one that was asked for."""
    return MODELS[cable.case.model] if cable.case and cable.case.model else asked


def in_other_cases(resolved: Resolved, model: Model) -> list[tuple[Resolved, Model]]:
    """The same designs in each [[case]] of their file, with the model that judges them there."""
    return [
        (resolve(case, resolved.varied), model_of(case, model)) for case in resolved.cable.cases
    ]


def unenforceable(resolved: Resolved, model: Model) -> Iterator[Problem]:
    """The errors of the limits that no design of this cable can be judged by, without a search."""
    for case in starmap(Assessment, [(resolved, model), *in_other_cases(resolved, model)]):
        for verdict in (case.verdict(limit, case) for limit in case.limit_aims):
            if verdict.errors and verdict.standing is Standing.NOT_JUDGED:
                yield from verdict.errors


class Assessment:
    """A batch of designs in which nothing is unknown. Nothing is computed until it is asked for."""

    def __init__(self, resolved: Resolved, model: Model) -> None:
        self.resolved, self.cable, self.model = resolved, resolved.cable, model

    @property
    def designs_tried(self) -> int:
        """How many designs its searches have computed so far."""
        return 0

    def expect(self, aims: Sequence[Aim]) -> None:
        """Say which results will be asked for, so that they can share their work."""

    def learn_from(self, normal: "Assessment") -> None:
        """Take over what the searches of the normal case have found, where that is still true."""

    def worst(self, aim: Aim) -> Worst:
        """The extreme of a result, with the place and the design that have it."""
        study = study_of(self.resolved, aim.column)
        if self.resolved.varied:  # an error then marks its designs, and the others still count
            raise_any(unmet_needs(self.resolved, self.model, study))
            results = solve(self.resolved, self.model, [study])
            problems = [*self.resolved.problems, *results.problems]
        else:
            results, _, problems = evaluate(self.resolved, self.model, [study])
        places = places_of(results, aim)
        return Worst(extreme(places, aim.is_highest), tuple(places), tuple(problems))

    def worst_values(self, aims: Collection[Aim]) -> dict[Aim, float]:
        """The extreme of each result of one design. One that cannot be computed is left out."""
        values = {}
        for aim in aims:
            with suppress(CableError):
                values[aim] = self.worst(aim).value.item()
        return values

    def design_for(self, studies: Collection[Study]) -> Resolved:
        """The design for which these studies are to be shown."""
        return self.resolved

    @cached_property
    def limit_aims(self) -> dict[Limit, Aim]:
        """The side of a result that each limit bounds."""
        return {lim: Aim(lim.column, not lim.is_minimum, True) for lim in limits_of(self.cable)}

    @cached_property
    def cases(self) -> list["Assessment"]:
        """The assessments of its file's other load cases."""
        return [assess(*case) for case in in_other_cases(self.resolved, self.model)]

    def verdicts(self) -> list[Verdict]:
        """A verdict on each limit in each case. One that cannot be judged hides no other."""
        every = [self, *self.cases]
        work = [
            (case, limit, next(other for other in every if other._gives_same(case, aim)))
            for case in every
            for limit, aim in case.limit_aims.items()
        ]
        for owner in every:
            owner.learn_from(self)
            owner.expect([case.limit_aims[limit] for case, limit, by in work if by is owner])
        return [
            case.verdict(limit, owner)._replace(case=case.cable.case_name if self.cases else "")
            for case, limit, owner in work
        ]

    def verdict(self, limit: Limit, owner: "Assessment") -> Verdict:
        """The verdict on one of its own limits. `owner` is a case that has the same result."""
        aim = self.limit_aims[limit]
        message = f"cannot be enforced: {self.model.option} gives no such result for this cable."
        if self.cable.case:
            message += f' To lift it in this case, write {limit.key} = "{OFF}" there.'
        unenforced = Problem(self.cable.source_of(limit.key), limit.key, message, limit.value)
        try:
            if lacks := unmet_needs(self.resolved, self.model, study_of(self.resolved, aim.column)):
                return Verdict(limit, None, (unenforced, *lacks))
            return Verdict(limit, owner.worst(aim))
        except NoSuchResultError:
            return Verdict(limit, None, (unenforced,))
        except CableError as error:
            return Verdict(limit, None, error.faults)

    def _gives_same(self, other: "Assessment", aim: Aim) -> bool:
        """Whether two cases differ only in inputs that this result does not rest on."""
        if other is self or other.model is not self.model:
            return other is self
        study = study_of(other.resolved, aim.column)
        return inputs_of(self.resolved, study) == inputs_of(other.resolved, study)


class SearchedAssessment(Assessment):
    """One design with unknowns. It owns every search of that design, so none is made twice."""

    @cached_property
    def extremes(self) -> Extremes:
        """Its searches."""
        return Extremes(Space(self.cable, self.model, held=self.resolved.varied))

    @property
    def designs_tried(self) -> int:
        """How many designs its searches have computed so far."""
        return self.extremes.space.effort.tried

    def expect(self, aims: Sequence[Aim]) -> None:
        """Search for all these at once. An error shows again when its own aim is asked for."""
        with suppress(CableError):
            studies = {aim: study_of(self.resolved, aim.column) for aim in aims}
            lacks = {aim: unmet_needs(self.resolved, self.model, s) for aim, s in studies.items()}
            self.extremes.find([aim for aim in aims if not lacks[aim]])

    def learn_from(self, normal: Assessment) -> None:
        """Another load needs its own series, but the same designs are the ones to run it for."""
        if isinstance(normal, SearchedAssessment) and normal._gives_same(
            self, Aim(RATING_A, False)
        ):
            self.extremes.borrow_guides(normal.extremes)

    def worst(self, aim: Aim) -> Worst:
        """The extreme of a result, with the place and the design that have it."""
        (lowest,) = self.extremes.find([aim])
        places = places_of(self.extremes.evaluation_at(lowest.point, aim.column).results, aim)
        warnings = self.extremes.warnings_at(lowest.point, aim.column)
        unknowns = self.extremes.values_at(lowest.point)
        return Worst(extreme(places, aim.is_highest), tuple(places), tuple(warnings), unknowns)

    def worst_values(self, aims: Collection[Aim]) -> dict[Aim, float]:
        """The extreme of each result. The steady ones are computed together."""
        resolved, values = self.resolved, {}
        if steady := [a for a in aims if not is_in_time(resolved, study_of(resolved, a.column))]:
            with suppress(CableError):
                values = dict(zip(steady, self.extremes.values_of(steady), strict=True))
        return values | super().worst_values([aim for aim in aims if aim not in values])

    def design_for(self, studies: Collection[Study]) -> Resolved:
        """The design for which the answer of these studies is worst."""
        design = self.extremes.worst_design(worst_case_aim(self.resolved, self.model, studies))
        if skipped := self.extremes.space.skipped_warnings():
            warnings = (replace(warning, where=ALWAYS) for warning in skipped)
            return replace(design, problems=(*design.problems, *warnings))
        return design


def worst_case_aim(resolved: Resolved, model: Model, studies: Collection[Study]) -> Aim:
    """The result that `--worst-case` makes worst, as the first of these studies declares it.

    Those that start from the rating come first, and the losses last. A sweep of numbers that
    declare none, such as masses, takes the armour loss, or in a file without a current the rating.
    """
    ordered = [study for study in STUDIES.values() if study in studies and study.worst_by]
    ordered.sort(key=lambda study: (study.at is not At.RATING, study.worst_by == ARMOUR_LOSS))
    names = [*(study.worst_by for study in ordered), ARMOUR_LOSS, RATING_A]
    possible = (n for n in names if not unmet_needs(resolved, model, study_of(resolved, n)))
    aim = worse_side(next(possible, names[0]))
    is_line = required(column(aim.column)).scope is Scope.LINE
    if is_line or is_in_time(resolved, study_of(resolved, aim.column)):
        return aim
    # A cool filler gives a little more loss, but no cable may be sized on it.
    return aim._replace(everywhere=len(resolved.constructions) > 1, hottest_filler=True)
