"""How `field` is shown."""

from collections.abc import Iterator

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
from armourcalc.output.present.phrases import conditions, said
from armourcalc.studies.compute.field import field_profile
from armourcalc.studies.run import StudyAnswer


def _line(result: StudyAnswer) -> str:
    point = result.resolved.base.field
    if point.distance is not None:
        return f"{point.distance.item():g} m from the cable's axis"
    height = 0 if point.height is None else point.height.item()
    return f"{f'{height:g} m over' if height else 'at'} the seabed or ground"


def _place(result: StudyAnswer) -> str:
    is_route = len(result.resolved.route) > 1
    return _line(result) + (f", in {result.main.values[FIELD_SECTION]}" if is_route else "")


def _net_current(result: StudyAnswer) -> str:
    which = "a stated" if result.resolved.states("field.net_current_percent") else "an assumed"
    return f"{which} net current of {100 * result.resolved.base.field.net_share.item():g} %"


def _headline(result: StudyAnswer) -> Iterator[str]:
    main = result.main
    yield f"Magnetic field: {said(main, MAGNETIC)} {_place(result)}."
    yield (
        f"The twisted cores give {said(main, TWISTED)} of that, and {_net_current(result)} gives "
        f"{said(main, NET)}."
    )
    yield f"Three straight bare wires would give {said(main, STRAIGHT)}."


def _point(result: StudyAnswer, name: str) -> str:
    return f"at {conditions(result)}, {_line(result)}, with {_net_current(result)}"


def _notes(result: StudyAnswer) -> Iterator[str]:
    yield f"The values are rms, at {conditions(result)}."
    yield (
        f"The sizes of all parts are added, so the field is an upper limit only for "
        f"{_net_current(result)}. No model can know the real net current, which dominates far "
        "from the cable."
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

    subtitle = f"{_place(result)}, with {_net_current(result)}"
    draw_field(result.resolved.cable.name, subtitle, field_profile(result.main.results), out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (MAGNETIC, STRAIGHT),
    point=_point,
    plot_shows="The fields across the route",
    shows_route=True,
    shows_heat=False,
    draw=_draw,
    series=lambda result: field_profile(result.main.results),
)
