"""What a study or a model needs of a cable, beyond its being a possible one."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from importlib.util import find_spec

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, is_within
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.heat.installation import LENGTH
from armourcalc.cable.tables.load import INITIAL, LOAD
from armourcalc.cable.tables.operation import (
    CURRENT_KEY,
)
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import CONDUCTOR_C, RATED, RATING
from armourcalc.catalogue.study import At, Study
from armourcalc.catalogue.transient import HIGHEST
from armourcalc.codes import Code
from armourcalc.columns import column_hint, find_column
from armourcalc.front_end import command, option
from armourcalc.models import DEFAULT, IEC, MODELS, Model, ModelChoice
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, errors_in, input_error, raise_any
from armourcalc.studies.engine.model_limits import mesh_errors, overheating
from armourcalc.studies.engine.scaled_load import is_single_event, load_of, peak_counts, series_key


def missing_extra(wanted: str, extra: str, module: str, package: str) -> list[Problem]:
    """An error that says what to install, unless the module is there."""
    if find_spec(module):
        return []
    message = (
        f"needs {package}, from the optional extra armourcalc[{extra}]. Install armourcalc again "
        f"in the way that you did, with [{extra}] after its path or name. For example, in its "
        f'checkout: pip install ".[{extra}]", pipx install --force ".[{extra}]", or '
        f'uv tool install --force ".[{extra}]"'
    )
    return [Problem(wanted, "", message, code=Code.MISSING)]


def unknown_errors(cable: Cable, offer_worst_case: bool = True) -> list[Problem]:
    """An error for each "unknown", with the ways round it."""
    ways = (
        f"add {option('worst_case', True)} to take the worst value, or "
        if offer_worst_case
        else "or "
    )
    message = (
        f"this needs a value. Give one, {ways}run {command('bounds')} for the range of results."
    )
    refused = resolve(cable).lacking(Need.PERMEABILITY) if cable.unknowns else []
    return [lack for lack in refused if lack.key in cable.unknowns] or [
        cable.problem(key, message, UNKNOWN, Code.UNKNOWN_VALUE) for key in cable.unknowns
    ]


def operating_point(resolved: Resolved, study: Study) -> At:
    """The point that a study of this cable starts from: the current, the rating, or neither."""
    if study.starts_at is At.LOAD:
        return At.RATING if resolved.load else At.CURRENT
    if study.starts_at is At.PEAK:
        return At.PEAK if peak_counts(resolved) else At.CURRENT
    if study.starts_at is At.BALANCE:
        if not (resolved.has_steady_load or resolved.load):
            return At.RATING  # the only operating point that such a file has
        is_same = resolved.finds_temperatures and not resolved.states_a_temperature
        return At.CURRENT if is_same else At.BALANCE
    if study.starts_at is At.STEEL:
        follows = resolved.finds_temperatures or resolved.has_curves
        return At.CURRENT if follows or len(resolved.constructions) > 1 else At.NOTHING
    return study.starts_at


def is_at_rating(resolved: Resolved, study: Study) -> bool:
    """Whether a study of this cable starts from its rating."""
    return operating_point(resolved, study) is At.RATING


def is_in_time(resolved: Resolved, study: Study) -> bool:
    """Whether a study of this cable follows its load step by step, which is slow."""
    return Need.LOAD in needs_of(resolved, study)


def rests_on_power(resolved: Resolved, study: Study) -> bool:
    """Whether a study of this cable takes its currents from the power."""
    return resolved.currents_from_power and Need.CURRENT in needs_of(resolved, study)


def needs_of(resolved: Resolved, study: Study) -> list[Need]:
    """A study's own needs, after those of its operating point."""
    own_needs = [*study.needs, *(STUDIES[study.repeats].needs if study.repeats else ())]
    if study.starts_at is At.NOTHING:
        return own_needs
    if study.starts_at is At.LOAD:
        own_needs += [Need.CONDUCTOR, Need.LOAD] if resolved.load else [Need.CURRENT]
    resistance = Need.CONDUCTOR if Need.CONDUCTOR in own_needs else Need.RESISTANCE
    if is_at_rating(resolved, study):
        first = [resistance, Need.THERMAL]
    elif resolved.finds_temperatures or study.starts_at is At.BALANCE:
        first = [Need.CURRENT, resistance, Need.THERMAL]
    else:
        first = [Need.TEMPERATURES, *([Need.CURRENT] if resolved.has_curves else [])]
    if resolved.currents_from_power and Need.CURRENT in (*first, *own_needs):
        own_needs.append(Need.REACTOR)
    needs = list(dict.fromkeys([Need.PERMEABILITY, *first, *own_needs]))
    if study.starts_at is At.PEAK and resolved.load and not resolved.has_steady_load:
        needs.remove(Need.CURRENT)  # as the series gives one
    return needs


def inputs_used(resolved: Resolved, studies: Iterable[Study]) -> set[Need]:
    """The kinds of input that these studies of this cable rest on."""
    needs = {Need.CONSTRUCTION, *(need for study in studies for need in needs_of(resolved, study))}
    if Need.CURRENT in needs and resolved.currents_from_power:
        needs.add(Need.CONDUCTANCE)
    if Need.THERMAL in needs:
        needs.add(Need.CONDUCTANCE)
    if Need.LOAD in needs and _has_power_in_time(resolved, needs):
        needs.add(Need.REACTOR)
    return needs


def _has_power_in_time(resolved: Resolved, needs: Collection[Need]) -> bool:
    is_in_emergency = Need.OVERLOAD in needs and required(resolved.overload).is_power
    return is_in_emergency or load_of(resolved).is_power


def unmet_needs(resolved: Resolved, model: Model, study: Study) -> list[Problem]:
    """Why this cable cannot have this study by this model. It is empty if it can."""
    if own_study := STUDIES.get(study.repeats):
        return unmet_needs(resolved, model, own_study) or unmet_needs(resolved, IEC, own_study)
    source = resolved.cable.source
    errors = missing_extra(model.option, *model.extra) if model.extra else []
    if study.model_must and not getattr(model, study.model_must[0]):
        message = f"{model.option} has no {study.model_must[1]}. Use {DEFAULT.option}."
        return [*errors, Problem(source, "", message, code=Code.NOT_MODELLED)]
    if study.starts_at is At.BALANCE and resolved.load and not resolved.has_steady_load:
        message = (
            f"missing, so there is no steady temperature. Use {HIGHEST} for the conductor under "
            f"the [{LOAD.name}], or {RATED}{CONDUCTOR_C} and its like for those at the rating."
        )
        return [*errors, Problem(source, CURRENT_KEY, message, code=Code.MISSING)]
    needs, filaments = needs_of(resolved, study), resolved.lacking(Need.CONDUCTOR)
    if filaments and (model.needs_conductor or Need.CONDUCTOR in needs):
        why = f"{model.option} needs it."
        if Need.CONDUCTOR in needs:
            why = "Filament cores will not do here, so describe the [sheath] or [screen] too."
        errors += [replace(lack, message=f"{lack.message} {why}") for lack in filaments]
        needs = [need for need in needs if need not in (Need.RESISTANCE, Need.CONDUCTOR)]
    errors += resolved.lacking(*needs)
    if not errors and operating_point(resolved, study) is At.PEAK:
        return _peak_lacks(resolved)
    return errors or (_load_lacks(resolved, needs) if Need.LOAD in needs else [])


def _peak_lacks(resolved: Resolved) -> list[Problem]:
    """What is wrong with the series, and what the current at its peak needs."""
    try:
        return resolved.lacking(Need.VOLTAGE, Need.REACTOR) if load_of(resolved).is_power else []
    except CableError as error:
        return list(error.faults)


def _load_lacks(resolved: Resolved, needs: Collection[Need]) -> list[Problem]:
    """What is wrong with the series, and what a series of powers needs."""
    if not resolved.load and (lacks := resolved.lacking(Need.CURRENT)):
        return lacks
    try:
        load = load_of(resolved)
    except CableError as error:
        return list(error.faults)
    if Need.PEAK in needs and not load.shape.any():
        message = "every value is zero, so the series has no peak and passes no energy."
        return [Problem(resolved.cable.source, series_key(resolved), message, code=Code.BAD_VALUE)]
    if Need.YEAR in needs and is_single_event(resolved).any():
        message = (
            "makes the load a single event, whose loss cannot be priced as if it went on all year. "
            "Price a series that repeats, and put the event into a [[case]]."
        )
        return [resolved.cable.problem(f"{LOAD.name}.{INITIAL}", message, code=Code.CONFLICT)]
    # One section's length shows that all were meant to have theirs.
    measured = any(resolved.states(f"{part.table}.{LENGTH}") for part in resolved.route)
    is_power = _has_power_in_time(resolved, needs)
    more = [Need.LENGTHS] if measured and (is_power or not resolved.cable.section) else []
    if is_power:
        more += [Need.VOLTAGE, Need.CAPACITANCE, Need.REACTOR] if measured else [Need.VOLTAGE]
    return resolved.lacking(*more)


def possible_studies(resolved: Resolved, model: Model, studies: Iterable[Study]) -> list[Study]:
    """Keep the studies whose needs the cable and the model meet."""
    return [study for study in studies if not unmet_needs(resolved, model, study)]


def is_asked_for(resolved: Resolved, study: Study) -> bool:
    """Whether the file has a key or a table that would mean nothing without this study."""
    return any(is_within(key, study.asked_by) for key in resolved.cable.settings)


def may_be_left_out(resolved: Resolved, study: Study) -> bool:
    """Whether a report goes on without a study that overloads, as a farm's peak is never steady."""
    is_steady = Need.CURRENT in needs_of(resolved, study)
    is_a_peak = resolved.currents_from_power or resolved.load is not None
    return is_steady and is_a_peak and not is_asked_for(resolved, study)


def lacks_of_asked(resolved: Resolved, model: Model, study: Study) -> list[Problem]:
    """Why a study that the file plainly asks for, and that the model has, cannot be computed."""
    is_modelled = not study.model_must or getattr(model, study.model_must[0])
    if not is_modelled or not is_asked_for(resolved, study):
        return []
    if Need.YEAR in study.needs and resolved.load and resolved.load.initial is not None:
        return []  # the prices may be those of a project, and not of this event
    if study == RATING:  # a route that is complete may still serve the losses alone
        return resolved.lacking(Need.THERMAL)
    return [e for e in unmet_needs(resolved, model, study) if e.code is not Code.NO_CABLE_PRICE]


def expand_models(chosen: ModelChoice, resolved: Resolved, study: Study) -> list[Model]:
    """The chosen models, with `all` replaced by every fast one that the cable has data for."""
    fast = [model for model in MODELS.values() if not model.search_with]
    every = [m for m in fast if None in chosen and not unmet_needs(resolved, m, study)] or fast[:1]
    return list(dict.fromkeys(m for model in chosen for m in ([model] if model else every)))


def model_errors(
    resolved: Resolved, models: Collection[Model], studies: Collection[Study]
) -> list[Problem]:
    """The errors of designs that can be built, but that these models or studies cannot take."""
    problems: list[Problem] = []
    is_rated = Need.THERMAL not in resolved.lacks and any(
        is_at_rating(resolved, s) for s in studies
    )
    with np.errstate(all="ignore"):
        for model in models:
            for construction in resolved.constructions if model.meshes_wires else ():
                problems += mesh_errors(construction, model)
            for part in resolved.route if is_rated else ():
                problems += overheating(part, model)
    return problems


def design_errors(
    resolved: Resolved, models: Collection[Model], studies: Collection[Study]
) -> list[Problem]:
    """The errors of designs that cannot be built, or that these models or studies cannot take."""
    return errors_in(resolved.problems) + model_errors(resolved, models, studies)


def study_of(name: str) -> Study:
    """The study that gives a column."""
    if (entry := find_column(name)) is None:
        raise input_error(
            option("columns"), f"no such column. {column_hint(name)}", name, Code.UNKNOWN_NAME
        )
    return entry.study


def studies_by_model(
    resolved: Resolved, models: ModelChoice, needed: list[Study], optional: Collection[Study] = ()
) -> dict[Model, list[Study]]:
    """The studies that each model can give. Each model and each needed study must have some."""
    wanted = list(dict.fromkeys([*needed, *optional]))
    chosen = {
        model: possible_studies(resolved, model, wanted)
        for model in expand_models(models, resolved, wanted[0])
    }
    raise_any(
        error
        for model, studies in chosen.items()
        for study in needed or wanted[:1]
        if not studies or (needed and not any(study in others for others in chosen.values()))
        for error in unmet_needs(resolved, model, study)
    )
    return chosen
