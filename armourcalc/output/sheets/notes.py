"""What stands above and under every table of a cable."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from armourcalc.cable.cable import Cable
from armourcalc.cable.origins import Purpose
from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.armour import BEDDING_MATERIAL, BEDDING_RESISTIVITY
from armourcalc.columns import Study
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.layout import unbroken
from armourcalc.output.words import input_figure, key_words
from armourcalc.problems import Problem
from armourcalc.studies.cable.model_warnings import fixed_metals
from armourcalc.studies.quantities import assumptions, steel_of
from armourcalc.studies.unknowns.worst_case import worst_by


def title(cable: Cable) -> str:
    """The cable's name, and the file that it came from."""
    return f"{cable.name} ({cable.source})"


def armour_notes(resolved: Resolved) -> Iterator[str]:
    """Of one design."""
    design = resolved.design
    for index, layer in enumerate(design.layers):
        lay = "contra-laid" if layer.lay_length[0] * design.cores.lay_length[0] < 0 else "same-lay"
        wires = f"{layer.wire_count[0]:g} wires of {2e3 * layer.wire_radius[0]:g} mm"
        cover, steel = f"cover {100 * layer.cover[0]:.1f} %", steel_of(resolved, index, placed=True)
        yield f"{_layer_name(resolved, index)}: {lay}, {wires}, {cover}; {steel}."


def steel_notes(resolved: Resolved) -> Iterator[str]:
    """Of any batch."""
    for index in range(len(resolved.design.layers)):
        yield f"{_layer_name(resolved, index)}: {steel_of(resolved, index)}."


def assumed_note(batches: Sequence[Resolved], purposes: Collection[Purpose]) -> Iterator[str]:
    """Of one cable. A value is shown if it is the same in all these batches of it."""
    with_heat = Purpose.HEAT in purposes
    if batches[0].design.cores.conductor is None:
        yield "The cores are bare filaments: sheaths are left out, and so is their shielding."
    if with_heat and (fixed := fixed_metals(batches[0])):
        yield f"Fixed conductivity, whatever the temperature: {', '.join(fixed)}."
    if with_heat:
        yield from dict.fromkeys(note for batch in batches for note in _heat_notes(batch))
    if assumed := assumptions(batches, purposes):
        sections = {part.table: part.name for part in batches[0].route}
        said = (_assumption(*key_words(key, sections), value) for key, value in assumed.items())
        yield f"Assumed: {'; '.join(said)}."


def _assumption(words: str, unit: str, value: float | None) -> str:
    if value is None:
        return f"{words}, for each design"
    return f"{words} {unbroken(f'{input_figure(value)} {unit}'.strip())}"


def _heat_notes(resolved: Resolved) -> Iterator[str]:
    for part in resolved.route:
        yield from (f"{part.name}: {caution}" for caution in part.cautions)
    names = (BEDDING_MATERIAL, BEDDING_RESISTIVITY)
    if any(resolved.states(f"{table}.{name}") for table in resolved.cable.layers for name in names):
        yield "Only T2 by conduction has a bedding's own material. Else it counts as filler."


def convention_note(resolved: Resolved, models: Iterable[Model]) -> Iterator[str]:
    """Where the standard's model stands for armour that the standard does not cover."""
    if len(resolved.design.layers) > 1 and any(model.is_standard for model in models):
        yield (
            "IEC 60287 has one layer of armour. By our own convention, iec takes the magnetic "
            "layers in parallel, at the root mean square of their diameters."
        )


def worst_case_note(cable: Cable, studies: Collection[Study]) -> Iterator[str]:
    """What the unknowns were chosen for, if there are any."""
    if cable.unknowns:
        aim = "lowest rating" if worst_by(studies) is Study.RATING else "highest armour loss"
        yield (
            f"Worst case: the unknowns have the values that give the {aim}, within ranges that "
            "modellers use. `armourcalc bounds` lists those."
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
        "Its model is linear. A fault current saturates the steel, so R0 and X0 hold for small "
        "currents: bracket a fault with a lower permeability."
    )


def models_note(models: Iterable[Model]) -> str:
    """What each of these models is, in a few words."""
    return "Models: " + "; ".join(f"{m.name} is {m.about}" for m in dict.fromkeys(models)) + "."


def _layer_name(resolved: Resolved, index: int) -> str:
    return f"Layer {index + 1}" if len(resolved.design.layers) > 1 else "Armour"


def why_absent(model: Model, error: Problem) -> str:
    """For a model that a table would have shown beside the default."""
    return f"No column for {model.name}: {': '.join(filter(None, (error.key, error.message)))}"
