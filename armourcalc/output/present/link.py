"""How `link` is shown."""

from collections.abc import Iterator

from armourcalc.cable.tables.operation import OPERATION, REACTOR_SIZE
from armourcalc.catalogue.link import LINK_SECTION, RATING_MW
from armourcalc.numerics.arrays import required
from armourcalc.output.destination import Destination
from armourcalc.output.present import Presentation
from armourcalc.output.present.phrases import each_cable, limited_by, said
from armourcalc.studies.compute.link import current_profile
from armourcalc.studies.run import StudyAnswer

_USUAL_RISE = 1.1  # of the voltage, which equipment is commonly made for


def _headline(result: StudyAnswer) -> Iterator[str]:
    limited = limited_by(result, result.main.values[LINK_SECTION])
    yield f"Highest power: {said(result.main, RATING_MW)}{each_cable(result)}{limited}."


def line_note(result: StudyAnswer) -> str:
    """The line's length, its voltage and its reactor."""
    resolved = result.resolved
    link, held = required(resolved.link), 1e-3 * required(resolved.design.voltage).item()
    length = 1e-3 * sum(length.item() for length in link.lengths)
    sizes = {
        place: f"{size:g} Mvar"
        for place, table in (("", OPERATION.name), *((p.name, p.table) for p in resolved.route))
        if (size := resolved.cable.values.get(f"{table}.{REACTOR_SIZE}"))
    }
    own = f" of {sizes.pop('')}" if "" in sizes else ""
    reactors = "There is no reactor at the sending end."
    if share := link.reactor_share.item():
        reactors = (
            f"A reactor{own} at the sending end takes {100 * share:.4g} % of the charging power."
        )
    reactors += "".join(
        f" One of {size} stands at the end of {name}." for name, size in sizes.items()
    )
    return f"The link is {length:.4g} km long, and has {held:g} kV at its far end. {reactors}"


def _notes(result: StudyAnswer) -> Iterator[str]:
    resolved, values = result.resolved, result.main.values
    yield line_note(result)
    if (power := resolved.power) is not None:
        yield f"The stated power is {1e-6 * power.item():g} MW{each_cable(result)}."
    if resolved.has_several_cables:
        yield "Every power and loss is given for each cable, and all cables carry the same."
    if values.get("sending_voltage_kv", 0) > _USUAL_RISE * 1e-3 * required(resolved.design.voltage):
        yield "The sending voltage is over 10 % above the far end's. Check the equipment for it."
    if resolved.load:
        yield (
            "The best share is that for a continuous load. Under the load series it can overheat "
            "another section. Try it with `armourcalc transient` first."
        )


def _draw(result: StudyAnswer, out: Destination, kind: str) -> None:
    from armourcalc.output.plots.route import draw_profile

    draw_profile(result.main.results, current_profile(result.main.results), out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (RATING_MW, "link_loss_mw"),
    plot_shows="The current along the route, and each section's rating",
    shows_route=True,
    draw=_draw,
)
