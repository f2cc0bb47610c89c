"""How `field` is shown."""

from collections.abc import Iterator

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.field import (
    ELECTRIC,
    ELECTRIC_FIELD,
    FIELD_SECTION,
    MAGNETIC,
    NET,
    STRAIGHT,
    TWISTED,
)
from armourcalc.output.destination import Destination
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import load_in_words, said
from armourcalc.studies.compute.field import field_profile
from armourcalc.studies.run import StudyAnswer


def line_in_words(resolved: Resolved) -> str:
    """Where the field is computed."""
    point = resolved.base.field
    if point.distance is not None:
        return f"{point.distance.item():g} m from the cable's axis"
    height = 0 if point.height is None else point.height.item()
    return f"{f'{height:g} m over' if height else 'at'} the seabed or ground"


def net_current(resolved: Resolved) -> str:
    """The net current, and whether the file states it."""
    which = "a stated" if resolved.states("field.net_current_percent") else "an assumed"
    return f"{which} net current of {100 * resolved.base.field.net_share.item():g} %"


def _place(result: StudyAnswer) -> str:
    section = f", in {result.main.values[FIELD_SECTION]}" if len(result.resolved.route) > 1 else ""
    return line_in_words(result.resolved) + section


def _headline(result: StudyAnswer) -> Iterator[str]:
    main, net = result.main, net_current(result.resolved)
    yield f"Magnetic field: {said(main, MAGNETIC)} {_place(result)}."
    twisted = said(main, TWISTED)
    yield f"The twisted cores give {twisted} of that, and {net} gives {said(main, NET)}."
    yield f"Three straight bare wires would give {said(main, STRAIGHT)}."


def _notes(result: StudyAnswer) -> Iterator[str]:
    load = load_in_words(result.resolved, MAGNETIC).removeprefix("steady, ")
    yield f"The values are rms, {load}."
    yield (
        f"The sizes of all parts are added, so the field is an upper limit only for "
        f"{net_current(result.resolved)}. No model can know the real net current, which "
        "dominates far from the cable."
    )
    yield "The twist is taken as perfect. At joints and ends, use the value for straight wires."
    if ELECTRIC in result.main.values:
        yield "The electric field is an estimate for a uniform sea, with the same net current."
    elif ELECTRIC_FIELD in result.main.results.findings:
        yield "The electric field has no value, as the armour may have nearly the cores' own lay."
    else:
        yield "There is no electric field, as the file gives no sea."
    if result.resolved.unknowns:
        yield "The electric field and the fibre's voltage are each at their own worst case."
    yield "The fibre's tube is taken as insulated, and as winding with the cores."


def _draw(result: StudyAnswer, out: Destination, kind: str) -> None:
    from armourcalc.output.plots.field import draw_field

    subtitle = f"{_place(result)}, with {net_current(result.resolved)}"
    draw_field(result.main.results, subtitle, out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (MAGNETIC, STRAIGHT),
    plot_shows="The fields across the route",
    shows_route=True,
    shows_heat=False,
    draw=_draw,
    series=lambda result: field_profile(result.main.results),
)
