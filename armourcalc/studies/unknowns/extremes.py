"""Where, among the designs that a cable's unknowns leave open, a result is lowest or highest."""

from collections.abc import Collection, Sequence
from functools import partial
from itertools import groupby
from typing import NamedTuple

import numpy as np

from armourcalc.cable.cable import with_values
from armourcalc.cable.resolve import resolve
from armourcalc.cable.value_types import Value
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import RATING
from armourcalc.catalogue.study import Group, Study, Worse
from armourcalc.columns import COLUMNS, column
from armourcalc.numerics.arrays import Array, required
from armourcalc.numerics.search import Lowest
from armourcalc.problems import input_error, raise_any
from armourcalc.studies.engine.evaluate import Evaluation, evaluate
from armourcalc.studies.engine.requirements import is_at_rating, is_in_time, study_of, unmet_needs
from armourcalc.studies.engine.results import Results
from armourcalc.studies.unknowns.space import Space


class Aim(NamedTuple):
    """One side of one result."""

    column: str
    is_highest: bool

    @property
    def sign(self) -> int:
        """The factor that makes the aim a lowest value."""
        return -1 if self.is_highest else 1


def worse_side(name: str, otherwise_highest: bool) -> Aim:
    """The side on which a result is worse, or the given one if it has no worse side."""
    worse = required(column(name)).worse
    return Aim(name, otherwise_highest if worse is Worse.NEITHER else worse is Worse.HIGHER)


class Extremes:
    """The searches of one space. Each aim is searched once, and each design computed once."""

    def __init__(self, space: Space, shortcut: bool = True) -> None:
        """Prepare a search. With `shortcut`, a load runs only for designs that can be the worst."""
        self.space, self._shortcut = space, shortcut
        self._found: dict[Aim, Lowest] = {}
        self._shortlists: dict[bool, Array] = {}
        self._evaluations: dict[tuple[object, ...], Evaluation] = {}

    def find(self, aims: Sequence[Aim]) -> list[Lowest]:
        """The point of each aim. Losses and ratings are searched apart, as they share no work."""
        samples, model = self.space.samples, self.space.model
        studies = {aim: study_of(samples, aim.column) for aim in aims if aim not in self._found}
        raise_any(e for study in studies.values() for e in unmet_needs(samples, model, study))

        def kind(aim: Aim) -> tuple[bool, bool]:
            return is_at_rating(samples, studies[aim]), self._takes_shortcut(studies[aim])

        for (_, takes_shortcut), group in groupby(sorted(studies, key=kind), kind):
            alike = list(group)
            if takes_shortcut:
                found = [self._among_shortlist(aim) for aim in alike]
            else:
                found = self._search(alike, {studies[aim] for aim in alike})
            self._found.update(zip(alike, found, strict=True))
        return [self._found[aim] for aim in aims]

    def design_at(self, point: Array) -> dict[str, Value]:
        """The value of each unknown and axis at a point."""
        batch = self.space.resolve(point[None])
        values = {key: one.value for key, one in batch.unknowns.items()} | {**batch.varied}
        return {key: values[key].item() for key in self.space.keys}

    def evaluation_at(self, point: Array, name: str) -> Evaluation:
        """One result's study at full precision, for the design as a cable of its own."""
        space, design = self.space, self.design_at(point)
        study = study_of(space.samples, name)
        if (key := (study, *design.values())) not in self._evaluations:
            there = resolve(with_values(space.cable, design), space.held)
            self._evaluations[key] = evaluate(there, space.model, [study])
        self._require_number(self._evaluations[key].values, name)
        return self._evaluations[key]

    def measure(self, aims: Sequence[Aim], results: Results) -> list[Array]:
        """Each aim's result times its sign."""
        columns = results.columns()
        for aim in aims:
            self._require_number(columns, aim.column)
        return [aim.sign * columns[aim.column] for aim in aims]

    def _search(self, aims: list[Aim], studies: set[Study]) -> list[Lowest]:
        of_one_place = all(one.of_one_place for one in studies) and all(
            a.column in COLUMNS for a in aims
        )
        # A section without heat sources has no such column, so the route must stay whole.
        of_one_place &= all(required(column(aim.column)).group is not Group.GROUND for aim in aims)
        return self.space.lowest(partial(self.measure, aims), studies, of_one_place)

    def _takes_shortcut(self, study: Study) -> bool:
        # An unknown lay changes the price of the metals too, which no steady result shows.
        moves_price = Need.PRICES in study.needs and any(
            "lay_length" in key for key in self.space.keys
        )
        return self._shortcut and is_in_time(self.space.samples, study) and not moves_price

    def _among_shortlist(self, aim: Aim) -> Lowest:
        about = required(column(aim.column))
        is_hot = aim.is_highest == (about.worse is not Worse.LOWER)
        points, fillers = self._shortlist(is_hot), [float(is_hot)]
        if about.group is Group.YEAR or not (about.is_rating or about.unit == "deg C"):
            fillers = [0.0, 1.0]  # a hotter filler raises some losses and lowers others
        trials = np.repeat(points, len(fillers), axis=0)
        trials[:, self.space.is_filler] = np.tile(fillers, len(points))[:, None]
        values = [self.evaluation_at(point, aim.column).values[aim.column] for point in trials]
        return Lowest(
            trials[np.argmin(aim.sign * np.array(values))], np.zeros(len(self.space.keys))
        )

    def _shortlist(self, is_hot: bool) -> Array:
        """The designs that are hottest, or coolest, in some steady respect.

        A load in time lies between a continuous one, which each section's rating measures, and a
        short pulse, which heats the metals by their resistances alone.
        """

        def steady(results: Results) -> list[Array]:
            states = results.at_rating.sections
            losses = [required(place.state).solved.losses for place in results.at_rating.places]
            heat = [-state.current for state in states]
            heat += [required(one.resistance) for one in losses]
            heat += [required(one.conductor) + required(one.sheath) for one in losses]
            return [-one if is_hot else one for one in heat]

        if is_hot not in self._shortlists:
            found = self.space.with_filler_at(float(is_hot)).lowest(steady, {RATING}, False)
            self._shortlists[is_hot] = np.unique([one.point for one in found], axis=0)
        return self._shortlists[is_hot]

    def _require_number(self, results: Collection[str], name: str) -> None:
        if name not in results or not required(column(name)).is_number:
            message = f"not a number that --model {self.space.model.name} gives for this cable."
            raise input_error(self.space.cable.source, message, name)
