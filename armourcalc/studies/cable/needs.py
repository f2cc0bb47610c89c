"""What a study or a model needs of a cable, beyond its being a possible one."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from importlib.util import find_spec

import numpy as np

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.origins import Need, Purpose
from armourcalc.cable.resolve import resolve
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.heat.installation import LENGTH
from armourcalc.cable.tables.heat.thermal import DIELECTRIC, THERMAL
from armourcalc.cable.tables.operation import OPERATION, POWER
from armourcalc.codes import Code
from armourcalc.columns import (
    AT_THE_RATING,
    COLUMNS,
    IN_TIME,
    OF_THE_LINK,
    STANDARD_BESIDE,
    Study,
    column,
)
from armourcalc.models import DEFAULT, IEC, MODELS, Model, ModelChoice
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.physics.heat.steady import unloaded
from armourcalc.problems import CableError, Problem, errors_in, input_error, raise_any, suggestion
from armourcalc.studies.cable.columns import found_temperatures
from armourcalc.studies.cable.load import load_of

FEWEST_RESOLVED_WIRES = 12
_CONDUCTION_MARGIN = 2  # conduction adds less than this many times the rise by IEC's circuit
_NARROWEST_RESOLVED_GAP = 3e-4  # of the wire's diameter
_PURPOSES = {Study.CONDUCTANCE: Purpose.DIELECTRIC, Study.ZERO_SEQUENCE: Purpose.ZERO_SEQUENCE}
_OF_THE_INSULATION = {Study.CAPACITANCE: Need.CAPACITANCE, Study.CONDUCTANCE: Need.CONDUCTANCE}

_OF_A_LINE = (Need.LENGTHS, Need.VOLTAGE, Need.CAPACITANCE)
_BEYOND_A_RATING = {
    Study.LINK: _OF_A_LINE,
    Study.BEST_SHARE: _OF_A_LINE,
    Study.POWER_FLOW: (*_OF_A_LINE, Need.POWER),
    Study.TRANSIENT: (Need.LOAD,),
    Study.DYNAMIC_RATING: (Need.LOAD,),
    Study.ENERGY_LOSS: (Need.LOAD, Need.LENGTHS),
}


def missing_extra(option: str, extra: str, module: str, package: str) -> list[Problem]:
    """An error that says what to install, unless the module is there."""
    if find_spec(module):
        return []
    fix = f'Install armourcalc[{extra}]: in its checkout, run pip install ".[{extra}]"'
    message = f"needs {package}, from the optional '{extra}' extra. {fix}"
    return [Problem(option, "", message, code=Code.MISSING)]


def unknown_errors(cable: Cable, offer_worst_case: bool = True) -> list[Problem]:
    """One for each "unknown", with the ways round it."""
    ways = "add --worst-case to take the worst value, or " if offer_worst_case else "or "
    message = (
        f"this needs a value. Give one, {ways}run `armourcalc bounds` for the range of results."
    )
    refused = resolve(cable).lacking(Need.PERMEABILITY) if cable.unknowns else []
    return [lack for lack in refused if lack.key in cable.unknowns] or [
        Problem(cable.source, key, message, UNKNOWN, Code.UNKNOWN_VALUE) for key in cable.unknowns
    ]


def unmet_needs(resolved: Resolved, model: Model, study: Study) -> list[Problem]:
    """Why this cable cannot have this study by this model; empty if it can."""
    if own := STANDARD_BESIDE.get(study):
        return unmet_needs(resolved, model, own) or unmet_needs(resolved, IEC, own)
    source, option = resolved.cable.source, f"--model {model.name}"
    errors = missing_extra(option, *model.extra) if model.extra else []
    if study is Study.PERMEABILITY and not model.has_tube:
        message = f"{option} has no equivalent tube, so no permeability. Use another model."
        return [*errors, Problem(source, "", message, code=Code.NOT_MODELLED)]
    if study is Study.ZERO_SEQUENCE and (lacks := _zero_sequence_lacks(resolved, model)):
        return [*errors, *lacks]
    needs = _needs_of(resolved, study)
    if model.needs_conductor:
        for lack in resolved.lacking(Need.CONDUCTOR):
            errors.append(replace(lack, message=f"{lack.message} {option} needs it."))
        needs = [need for need in needs if need is not Need.RESISTANCE]
    errors += resolved.lacking(*dict.fromkeys(needs))
    return errors or (_load_lacks(resolved) if study in IN_TIME else [])


def _load_lacks(resolved: Resolved) -> list[Problem]:
    """What is wrong with the series, and what a series of powers needs."""
    try:
        is_power = load_of(resolved).is_power
    except CableError as error:
        return list(error.faults)
    # One section's length shows that all were meant to have theirs.
    measured = any(resolved.states(f"{part.table}.{LENGTH}") for part in resolved.route)
    needs = [Need.LENGTHS] if measured else []
    if is_power:
        needs += [Need.VOLTAGE, Need.CAPACITANCE] if measured else [Need.VOLTAGE]
    return resolved.lacking(*needs)


def _zero_sequence_lacks(resolved: Resolved, model: Model) -> list[Problem]:
    if not model.has_zero_sequence:
        message = f"--model {model.name} has no zero sequence. Use --model {DEFAULT.name}."
        return [Problem(resolved.cable.source, "", message, code=Code.NOT_MODELLED)]
    why = "Filament cores have no zero sequence, so describe the [sheath] or [screen] too."
    lacks = resolved.lacking(Need.CONDUCTOR)
    return [replace(lack, message=f"{lack.message} {why}") for lack in lacks]


def _needs_of(resolved: Resolved, study: Study) -> list[Need]:
    if study in _OF_THE_INSULATION:
        return [_OF_THE_INSULATION[study]]
    needs = [Need.PERMEABILITY]
    if study in _BEYOND_A_RATING:
        return [*needs, Need.CONDUCTOR, Need.THERMAL, *_BEYOND_A_RATING[study]]
    if study in AT_THE_RATING:
        return [*needs, Need.RESISTANCE, Need.THERMAL]
    if study is Study.LAMBDA2:
        needs.append(Need.RESISTANCE)
    if resolved.finds_temperatures:
        return [*needs, Need.CURRENT, Need.RESISTANCE, Need.THERMAL]
    needs.append(Need.TEMPERATURES)
    if study in (Study.LOSS, Study.LAMBDA2) or any(layer.curve for layer in resolved.design.layers):
        needs.append(Need.CURRENT)
    return needs


def purposes_of(resolved: Resolved, studies: Collection[Study]) -> set[Purpose]:
    """The kinds of value that these studies of this cable rest on."""
    purposes = {Purpose.LOSSES, *(_PURPOSES[study] for study in studies if study in _PURPOSES)}
    if resolved.finds_temperatures or any(study in AT_THE_RATING for study in studies):
        purposes |= {Purpose.HEAT, Purpose.DIELECTRIC}
    if in_time := any(study in IN_TIME for study in studies):
        purposes.add(Purpose.TRANSIENT)
    if any(study in OF_THE_LINK for study in studies) or (in_time and load_of(resolved).is_power):
        purposes.add(Purpose.LINK)
    return purposes


def possible_studies(resolved: Resolved, model: Model, studies: Iterable[Study]) -> list[Study]:
    """Those of these studies whose needs the cable and the model meet."""
    return [study for study in studies if not unmet_needs(resolved, model, study)]


def unusable_route(resolved: Resolved) -> list[Problem]:
    """What is missing for a rating, in a file that plainly means to have one."""
    meant = resolved.has_installation or resolved.states(f"{THERMAL.name}.ambient_c")
    return resolved.lacking(Need.THERMAL) if meant else []


def unusable_link_or_load(resolved: Resolved, model: Model) -> list[Problem]:
    """Likewise, in a file that states a power or a load."""
    meant = [Study.POWER_FLOW] if resolved.states(f"{OPERATION.name}.{POWER}") else []
    meant += [Study.TRANSIENT] if resolved.load else []
    return [lack for study in meant for lack in unmet_needs(resolved, model, study)]


def expand_models(chosen: ModelChoice, resolved: Resolved, study: Study) -> list[Model]:
    """With `all` replaced by every fast model that the cable has data for."""
    fast = [model for model in MODELS.values() if not model.search_with]
    every = [model for model in fast if not unmet_needs(resolved, model, study)] or fast[:1]
    return list(dict.fromkeys(m for model in chosen for m in ([model] if model else every)))


def model_errors(
    resolved: Resolved, models: Collection[Model], studies: Collection[Study]
) -> list[Problem]:
    """Designs that can be built, but that these models or studies cannot take."""
    found: list[Problem] = []
    with np.errstate(all="ignore"):
        for model in models:
            if model.meshes_wires:
                found += _mesh_errors(resolved, model)
            if resolved.thermal and any(study in AT_THE_RATING for study in studies):
                found += _overheating(resolved, resolved.thermal, model)
    return found


def _mesh_errors(resolved: Resolved, model: Model) -> Iterable[Problem]:
    for table, layer in zip(resolved.cable.layers, resolved.design.layers, strict=True):
        # The ring's curve takes about (r/R)²/6 from the gap.
        narrowest = _NARROWEST_RESOLVED_GAP + (layer.wire_radius / layer.radius) ** 2 / 5
        room = layer.girth / (2 * layer.wire_radius * (1 + narrowest))
        yield from resolved.problem(
            Code.NOT_MODELLED,
            f"{table}.wire_count",
            layer.wire_count < FEWEST_RESOLVED_WIRES,
            f"too few wires for --model {model.name} to lay out a cell round one of them. "
            f"It needs at least {FEWEST_RESOLVED_WIRES}.",
        )
        yield from resolved.problem(
            Code.NOT_MODELLED,
            f"{table}.wire_count",
            (layer.wire_count > room) & (layer.cover < 1),
            f"the wires all but touch, and --model {model.name} cannot mesh the gap. "
            "It takes at most {most:.0f} wires here.",
            most=np.floor(room),
        )


def _overheating(resolved: Resolved, thermal: Thermal, model: Model) -> Iterable[Problem]:
    """Sections in which the conductor passes its limit with no current at all."""
    stated = f"{THERMAL.name}.{DIELECTRIC}"
    dielectric = stated if resolved.states(stated) else "operation.voltage_kv"
    for part in resolved.route:
        table, section = part.table, part.section
        rough = unloaded(replace(thermal, method_conducts=None).circuit(section, False), section)
        dielectric_rise = rough.conductor - section.ambient - section.rise(np.zeros(1))
        if (rough.conductor + _CONDUCTION_MARGIN * dielectric_rise < thermal.max_conductor).all():
            continue  # spares a whole grid the conduction
        circuit = thermal.circuit(section, model.t2_by_conduction)
        allowed, sun = circuit.max_conductor - section.ambient, section.rise(np.zeros(1))
        rise = unloaded(circuit, section).conductor - section.ambient
        figures = {"rise": rise, "allowed": allowed}
        how = "it warms the conductor by {rise:.4g} K of the {allowed:.4g} K allowed"
        overheats = (rise >= allowed) & (allowed > 0)
        yield from resolved.problem(
            Code.OVERHEATS,
            f"{table}.sun_w_per_m2",
            overheats & (sun > rise / 2),
            f"the sun overheats the cable with no current: with the dielectric loss {how}. Check "
            "it and the ambient, or shade the cable.",
            **figures,
        )
        yield from resolved.problem(
            Code.OVERHEATS,
            dielectric,
            overheats & (sun <= rise / 2),
            f"the dielectric loss alone overheats the cable in [{table}]: {how}. Check it, "
            "the frequency, and T1 to T4.",
            **figures,
        )


def design_errors(
    resolved: Resolved, models: Collection[Model], studies: Collection[Study]
) -> list[Problem]:
    """Of designs that cannot be built, or that these models or studies cannot take."""
    return errors_in(resolved.problems) + model_errors(resolved, models, studies)


def study_of(resolved: Resolved, name: str, option: str = "--columns") -> Study:
    """The study that gives a column. A temperature that `loss` finds is taken from there."""
    if (about := column(name)) is None:
        message = f"no such column. {suggestion(name, COLUMNS, 'columns')}"
        raise input_error(option, message, name, Code.UNKNOWN_NAME)
    loaded = resolved.finds_temperatures and resolved.design.current is not None
    return Study.LOSS if loaded and name in found_temperatures(resolved.design) else about.study


def studies_by_model(
    resolved: Resolved, models: ModelChoice, needed: list[Study], optional: Collection[Study] = ()
) -> dict[Model, list[Study]]:
    """A model may leave some columns empty, but each model and each column must give something."""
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
