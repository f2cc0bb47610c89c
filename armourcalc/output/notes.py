"""What stands above and under every table of a cable."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import kind_of
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.tables.armour import BEDDING_MATERIAL, BEDDING_RESISTIVITY
from armourcalc.cable.tables.heat.interior import FILLER_KEY
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import Worse
from armourcalc.columns import column
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.output.words import input_figure, key_words, listed, unbroken
from armourcalc.problems import Problem
from armourcalc.studies.engine.model_warnings import fixed_metals
from armourcalc.studies.quantities import assumptions, steel_of

_MOST_ALIKE = 3


def title(cable: Cable) -> str:
    """The cable's name, and the file that it came from."""
    return f"{cable.name} ({cable.source})"


def cases_note(cable: Cable) -> Iterator[str]:
    """A note that the file has other load cases than the one that is shown."""
    if cable.cases:
        names = ", ".join(f'"{case.case_name}"' for case in cable.cases)
        yield f"This is the normal case. The file has other cases, which --case all shows: {names}."


def armour_notes(cable: Construction) -> Iterator[str]:
    """A sentence on each layer of one design's armour, and one on its bonding."""
    design = cable.design
    for index, layer in enumerate(design.layers):
        lay = "contra-laid" if layer.lay_length[0] * design.cores.lay_length[0] < 0 else "same-lay"
        wires = f"{layer.wire_count[0]:g} wires of {2e3 * layer.wire_radius[0]:g} mm"
        cover, steel = f"cover {100 * layer.cover[0]:.1f} %", steel_of(cable, index, placed=True)
        yield f"{_layer_name(cable, index)}: {lay}, {wires}, {cover}; {steel}."
    yield from _bonding_note(cable)


def steel_notes(resolved: Resolved) -> Iterator[str]:
    """A sentence on the steel of each layer, and one on the bonding, for a batch of designs."""
    for cable in resolved.constructions:
        for index in range(len(cable.design.layers)):
            yield f"{_layer_name(cable, index)}: {steel_of(cable, index)}."
    yield from dict.fromkeys(
        note for cable in resolved.constructions for note in _bonding_note(cable)
    )


def _bonding_note(cable: Construction) -> Iterator[str]:
    cores = cable.design.cores
    if cores.shielded and not any(key.endswith(".bonding") for key in cable.varied):
        where = "at both ends" if cores.bonded_both_ends.all() else "at a single point"
        yield f"The {'sheaths' if cores.sheath else 'screens'} are bonded {where}."


def modelling_notes(batches: Sequence[Resolved], needs: Collection[Need]) -> Iterator[str]:
    """What the methods take for granted about this cable and its route."""
    with_heat, cables = Need.THERMAL in needs, batches[0].constructions
    if batches[0].design.cores.conductor is None:
        yield "The cores are bare filaments: sheaths are left out, and so is their shielding."
    if with_heat and (
        fixed := dict.fromkeys(name for cable in cables for name in fixed_metals(cable))
    ):
        yield f"Fixed conductivity, whatever the temperature: {', '.join(fixed)}."
    if with_heat:
        yield from dict.fromkeys(note for batch in batches for note in _heat_notes(batch))

    conductors = filter(None, (cable.design.cores.conductor for cable in cables))
    if any(
        ((conductor.skin_factor < 1) | (conductor.proximity_factor < 1)).any()
        for conductor in conductors
    ):
        yield "A Milliken conductor's losses are validated only against IEC 60287's own formula."


def assumed_note(batches: Sequence[Resolved], needs: Collection[Need]) -> Iterator[str]:
    """All that the results take for granted. A value is shown if all batches have the same."""
    yield from modelling_notes(batches, needs)
    if assumed := assumptions(batches, needs):
        sections = {part.table: part.name for part in batches[0].route}
        alike: dict[tuple[str, float | None], list[str]] = {}
        for key, value in assumed.items():  # a long route would else repeat each for every section
            table, _, name = key.rpartition(".")
            alike.setdefault((f"{kind_of(table)}.{name}", value), []).append(key)
        said = (
            _assumption(*key_words(key, sections), value)
            for (plain, value), keys in alike.items()
            for key in (keys if len(keys) <= _MOST_ALIKE else [plain])
        )

        yield f"Assumed: {'; '.join(said)}."


def _assumption(words: str, unit: str, value: float | None) -> str:
    if value is None:
        return f"{words}, for each design"
    return f"{words} {unbroken(f'{input_figure(value)} {unit}'.strip())}"


def _heat_notes(resolved: Resolved) -> Iterator[str]:
    for caution in dict.fromkeys(caution for part in resolved.route for caution in part.cautions):
        sections = [part.name for part in resolved.route if caution in part.cautions]
        yield f"{listed(sections)}: {caution}"
    names = (BEDDING_MATERIAL, BEDDING_RESISTIVITY)
    if any(resolved.states(f"{table}.{name}") for table in resolved.cable.layers for name in names):
        yield "Only T2 by conduction uses a bedding's own material. Otherwise it counts as filler."


def convention_note(resolved: Resolved, models: Iterable[Model]) -> Iterator[str]:
    """Where the standard's model stands for armour that the standard does not cover."""
    if len(resolved.design.layers) > 1 and any(model.is_standard for model in models):
        yield (
            "IEC 60287 has one layer of armour. By our own convention, iec takes the magnetic "
            "layers in parallel, at the root mean square of their diameters."
        )


def worst_case_note(cable: Cable, worst_by: str) -> Iterator[str]:
    """A note on which result the unknowns were chosen for, if there are any."""
    if cable.unknowns:
        about = required(column(worst_by))
        side = "lowest" if about.worse is Worse.LOWER else "highest"
        side = "worst value of the" if "highest" in about.label.lower() else side
        aim = f"{side} {about.label.lower()}"
        is_filler = any(key.endswith(FILLER_KEY) for key in cable.unknowns)
        yield (
            f"Worst case: the unknowns have the values that give the {aim}, within ranges that "
            f"modellers use.{' The filler has its highest resistivity.' if is_filler else ''} "
            "`armourcalc bounds` lists the ranges."
        )


def zero_sequence_notes(resolved: Resolved) -> Iterator[str]:
    """The return path, and what the model leaves out."""
    sea = required(resolved.design.sea_conductivity)
    if sea.size == 1:
        outside = f"a sea of {sea.item():g} S/m" if sea.item() else "no sea, as in a factory test"
        cores = resolved.design.cores
        metals = "the sheaths and " if cores.shielded and cores.bonded_both_ends.all() else ""
        yield f"The zero sequence returns through {metals}the armour, with {outside}."
    yield (
        "Its model is linear. A fault current saturates the steel, so R0 and X0 apply to small "
        "currents: for a fault, try a lower permeability too."
    )


def models_note(models: Iterable[Model]) -> str:
    """What each of these models is, in a few words."""
    return "Models: " + "; ".join(f"{m.name} is {m.about}" for m in dict.fromkeys(models)) + "."


def _layer_name(cable: Construction, index: int) -> str:
    name = f"Layer {index + 1}" if len(cable.design.layers) > 1 else "Armour"
    return f"{name} of {cable.label}" if cable.label else name


def why_absent(model: Model, error: Problem) -> str:
    """A note on why a table lacks the model that would stand beside the default."""
    return f"No column for {model.name}: {': '.join(filter(None, (error.key, error.message)))}"
