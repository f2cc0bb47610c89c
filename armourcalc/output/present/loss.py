"""How `loss` is shown."""

from collections.abc import Iterator

from armourcalc.catalogue.losses import ARMOUR_LOSS, SEDIMENT_RISE
from armourcalc.output.destination import Destination
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import (
    SEDIMENT_NOTE,
    conditions,
    each_cable,
    hottest_section_note,
    said,
)
from armourcalc.output.words import result_amount
from armourcalc.studies.engine.evaluate import DesignResults, Record
from armourcalc.studies.run import StudyAnswer

_MEAN = f"mean_{ARMOUR_LOSS}"


def _headline(result: StudyAnswer) -> Iterator[str]:
    if len(result.resolved.constructions) > 1:
        yield from _loss_of_each_cable(result)
    else:
        armour = f"{said(result.main, ARMOUR_LOSS)}{each_cable(result)}"
        yield f"Armour loss: {armour} at {conditions(result.resolved)}."
        if result.comparison.ours and (standard := result.comparison.standard):
            yield f"IEC 60287 gives {said(standard, ARMOUR_LOSS)}."
    if SEDIMENT_RISE in result.main.values:
        yield f"The sediment warms by {said(result.main, SEDIMENT_RISE)}."


def _loss_of_each_cable(result: StudyAnswer) -> Iterator[str]:
    """Sentences on each cable's loss, as that of a short, hot landfall alone would mislead."""
    losses = (
        f"{result_amount(ARMOUR_LOSS, place.losses[ARMOUR_LOSS].item())} in "
        f"{result.resolved.route[place.section.item()].name} "
        f"({place.construction.label or 'the base cable'})"
        for place in result.main.results.at_current.places
    )
    yield f"Armour loss{each_cable(result)} at {conditions(result.resolved)}: {', '.join(losses)}."
    if _MEAN in result.main.values:
        yield f"Its mean along the route is {said(result.main, _MEAN)}."
        if result.comparison.ours and (standard := result.comparison.standard):
            yield f"IEC 60287 gives a mean of {said(standard, _MEAN)}."


def _notes(result: StudyAnswer) -> Iterator[str]:
    yield from hottest_section_note(result)
    if SEDIMENT_RISE in result.main.values:
        yield SEDIMENT_NOTE


def _rows(evaluation: DesignResults, record: Record) -> Record:
    """The dielectric loss stands beside the total, which leaves it out."""
    thermal = evaluation.results.at_current.worst.construction.thermal
    return record | ({"dielectric_loss_w_per_m": thermal.dielectric_loss.item()} if thermal else {})


def _draw_wires(result: StudyAnswer, out: Destination, kind: str) -> None:
    from armourcalc.output.plots.wire_section import draw_sections
    from armourcalc.physics.wire_maps import wire_sections

    for meshed in [
        evaluation for evaluation in result.evaluations if evaluation.results.model.meshes_wires
    ][:1]:
        sections = wire_sections(meshed.results.at_current.worst.solved.design)
        draw_sections(result.resolved.cable.name, sections, out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (ARMOUR_LOSS, "total_loss_w_per_m", _MEAN, "mean_total_loss_w_per_m", SEDIMENT_RISE),
    _rows,
    plot_shows="The flux and the loss in a wire",
    draw=_draw_wires,
    has_plot=lambda result: result.main.results.model.meshes_wires,
)
