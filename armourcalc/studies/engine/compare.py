"""One cable by several models, and how they differ."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue.losses import ARMOUR_LOSS
from armourcalc.catalogue.rating import RATING_A
from armourcalc.catalogue.study import Study
from armourcalc.codes import Code
from armourcalc.models import DEFAULT, IEC, Model
from armourcalc.numerics.arrays import required
from armourcalc.physics.heat import steady
from armourcalc.problems import CableError, Problem, mild
from armourcalc.studies.engine.evaluate import DesignResults, answer
from armourcalc.studies.engine.model_warnings import stray_percent
from armourcalc.studies.engine.results import ROUGH_TOLERANCE


class Gain(NamedTuple):
    """How much higher a model's rating is than the standard's, in %."""

    model: Model
    whole: float
    from_losses: float | None  # with the standard's thermal circuit, if that is another one


class ModelComparison(NamedTuple):
    """The models that a table shows of one cable."""

    evaluations: tuple[DesignResults, ...]
    absent: tuple[Model, Problem] | None = None  # why a model does not stand beside the default
    gain: Gain | None = None
    strays: Mapping[Model, float] = {}  # in % of the more accurate model's armour loss

    @property
    def ours(self) -> DesignResults | None:
        """The first evaluation that is not by the standard."""
        return next(
            (
                evaluation
                for evaluation in self.evaluations
                if not evaluation.results.model.is_standard
            ),
            None,
        )

    @property
    def standard(self) -> DesignResults | None:
        """The evaluation by IEC 60287, if it is there."""
        return next(
            (evaluation for evaluation in self.evaluations if evaluation.results.model.is_standard),
            None,
        )


def compare_models(study: Study, asked: Sequence[DesignResults]) -> ModelComparison:
    """Add the models that stand beside the default, where the file has the data for them."""
    evaluations, absent = list(asked), None
    models = [evaluation.results.model for evaluation in asked]
    beside = [*study.also_shows, *filter(None, [study.compared_with])] if DEFAULT in models else []
    for model in (model for model in beside if model not in models):
        try:
            other = answer(asked[models.index(DEFAULT)].results.resolved, model, study)
        except CableError as error:
            absent = (model, error.faults[0]) if model is study.compared_with else absent
            continue
        if model is study.compared_with:
            # A stated resistance need not agree with a model that nobody asked for.
            warnings = [
                problem
                for problem in mild(other.warnings)
                if problem.code is not Code.FIXED_RESISTANCE
            ]
            evaluations.append(other._replace(warnings=_labelled(warnings, model, asked)))
        elif _applies(other, asked[models.index(DEFAULT)]):
            evaluations.append(other._replace(warnings=[]))
    comparison = ModelComparison(
        tuple(evaluations), absent, None, _strays(evaluations) if study.also_shows else {}
    )
    if comparison.ours and comparison.standard and RATING_A in comparison.ours.values:
        return comparison._replace(gain=_gain(comparison.ours, comparison.standard))
    return comparison


def _labelled(
    warnings: list[Problem], model: Model, asked: Sequence[DesignResults]
) -> list[Problem]:
    """Name the model in each warning that only it draws, as it is not about the answer."""
    shared = {str(warning) for evaluation in asked for warning in evaluation.warnings}
    return [
        problem
        if str(problem) in shared
        else replace(problem, message=f"by {model.option}, {problem.message}")
        for problem in warnings
    ]


def _applies(other: DesignResults, default: DesignResults) -> bool:
    """Whether a model is within its range of frequency, and close to a more accurate one."""
    model, frequency = other.results.model, other.results.resolved.design.frequency
    return not (model.is_standard and frequency > model.highest_hz) and not _strays(
        [other, default]
    )


def _strays(evaluations: Sequence[DesignResults]) -> dict[Model, float]:
    losses = {
        evaluation.results.model: np.full(1, evaluation.values[ARMOUR_LOSS])
        for evaluation in evaluations
    }
    percents = {
        model: stray_percent(loss, losses[model.more_accurate]).item()
        for model, loss in losses.items()
        if model.more_accurate in losses
    }
    return {model: percent for model, percent in percents.items() if percent}


def _gain(ours: DesignResults, standard: DesignResults) -> Gain:
    def percent(rating: float) -> float:
        return float(100 * (rating / standard.values[RATING_A] - 1))

    model, whole, resolved = (
        ours.results.model,
        percent(ours.values[RATING_A]),
        ours.results.resolved,
    )
    thermals = (required(cable.thermal) for cable in resolved.constructions)
    if all(
        t.conducts(model.t2_by_conduction) == t.conducts(IEC.t2_by_conduction) for t in thermals
    ):
        return Gain(model, whole, None)
    solver = ours.results.solver._replace(tolerance=ROUGH_TOLERANCE)
    ratings = (
        steady.rating(part.construction.design, state.circuit, part.section, solver).current.item()
        for part, state in zip(resolved.route, standard.results.at_rating.sections, strict=True)
    )
    return Gain(model, whole, percent(min(ratings)))
