"""One cable by several models, and how they differ."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from armourcalc.codes import Code
from armourcalc.columns import RATING, Study
from armourcalc.models import DEFAULT, FORMULA, IEC, Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat import steady
from armourcalc.problems import CableError, Problem
from armourcalc.studies.cable.evaluate import Evaluation, answer
from armourcalc.studies.cable.model_warnings import stray_percent
from armourcalc.studies.cable.solve import ROUGH_TOLERANCE

# The model that a table shows beside the default.
BESIDE = {Study.LOSS: FORMULA, Study.LAMBDA2: IEC, Study.RATING: IEC}

_LOSS = "armour_loss_w_per_m"


class Gain(NamedTuple):
    """Of a model's rating over the standard's, in %."""

    model: Model
    whole: float
    from_losses: float | None  # with the standard's thermal circuit, if that is another one


@dataclass(frozen=True, eq=False)
class Comparison:
    """What a table shows of one cable."""

    study: Study
    found: tuple[Evaluation, ...]
    absent: tuple[Model, Problem] | None  # why a model does not stand beside the default
    gain: Gain | None
    strays: Mapping[Model, float]  # in % of the more accurate model's armour loss

    @property
    def ours(self) -> Evaluation | None:
        """The first that is not by the standard."""
        return next((one for one in self.found if not one.results.model.is_standard), None)

    @property
    def standard(self) -> Evaluation | None:
        """That by IEC 60287, if it is there."""
        return next((one for one in self.found if one.results.model.is_standard), None)


def compare_models(study: Study, asked: Sequence[Evaluation]) -> Comparison:
    """Adds the model that stands beside the default, where the file has the data for it."""
    found, absent, beside = list(asked), None, BESIDE.get(study)
    models = [one.results.model for one in asked]
    if beside and DEFAULT in models and beside not in models:
        try:
            other = answer(asked[models.index(DEFAULT)].results.resolved, beside, study)
        except CableError as error:
            absent = beside, error.faults[0]
        else:
            # A less accurate model has one doubt of its own, and `strays` says it. Nor need a
            # stated resistance agree with a model that nobody asked for.
            warnings = [one for one in other.warnings if one.code is not Code.FIXED_RESISTANCE]
            found.append(other._replace(warnings=[] if beside.more_accurate else warnings))
    comparison = Comparison(study, tuple(found), absent, None, _strays(study, found))
    if study is Study.RATING and comparison.ours and comparison.standard:
        return replace(comparison, gain=_gain(comparison.ours, comparison.standard))
    return comparison


def _strays(study: Study, found: Sequence[Evaluation]) -> dict[Model, float]:
    if study is not Study.LOSS:
        return {}
    losses = {one.results.model: np.full(1, one.values[_LOSS]) for one in found}
    percents = {
        model: stray_percent(loss, losses[model.more_accurate]).item()
        for model, loss in losses.items()
        if model.more_accurate in losses
    }
    return {model: percent for model, percent in percents.items() if percent}


def _gain(ours: Evaluation, standard: Evaluation) -> Gain:
    def percent(rating: float) -> float:
        return float(100 * (rating / standard.values[RATING] - 1))

    model, whole = ours.results.model, percent(ours.values[RATING])
    thermal = required(ours.results.resolved.thermal)
    if thermal.conducts(model.t2_by_conduction) == thermal.conducts(IEC.t2_by_conduction):
        return Gain(model, whole, None)
    design, route = ours.results.resolved.design, standard.results.resolved.route
    solver = ours.results.solver._replace(tolerance=ROUGH_TOLERANCE)
    ratings = (
        steady.rating(design, state.circuit, part.section, solver).current.item()
        for part, state in zip(route, required(standard.results.at_rating).sections, strict=True)
    )
    return Gain(model, whole, percent(min(ratings)))
