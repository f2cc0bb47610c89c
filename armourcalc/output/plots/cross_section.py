"""A cable's cross-section, to scale."""

from typing import TYPE_CHECKING, Any

import numpy as np

from armourcalc.cable.origins import Part
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture
from armourcalc.output.plots.ground import add_ground

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_COLOURS = {
    "copper": "#c87533",
    "aluminium": "#b9c4cc",
    "lead": "#66707d",
    "steel": "#8796a5",
    "stainless-steel": "#c9d1d8",
    "xlpe": "#f7f3e3",
    "epr": "#efcfc6",
    "semiconductor": "#2e2e2e",
    "pe": "#3d6491",
    "hdpe": "#3d6491",
    "tape": "#a9c7a0",
    "swelling-tape": "#9ed3e6",
    "pp-yarn": "#d9b63c",
    "bitumen": "#4a3b2f",
    "pvc": "#9a5a8c",
    "polyurethane": "#e8833a",
    # By role, where the material is not named.
    "conductor": "#c87533",
    "screen": "#c87533",
    "sheath": "#66707d",
    "armour": "#8796a5",
    "insulation": "#f7f3e3",
    "jacket": "#3d6491",
    "serving": "#d9b63c",
}
_FILLER, _NOT_GIVEN = "#dccfb4", "#ffffff"
_AXES = np.exp(1j * (np.pi / 2 + 2 * np.pi * np.arange(3) / 3))


def draw_cross_section(resolved: Resolved, out: Destination, kind: str) -> None:
    """Draw the cable, and the ground of a section that was chosen. Unknowns are at mid-range."""
    part = resolved.route[0] if resolved.cable.section else None
    has_ground = part is not None and any(part.section.soils())
    with picture(out, kind, (14 if has_ground else 9, 5.8)) as figure:
        if part and has_ground:
            add_ground(figure.add_subplot(1, 2, 1), part)
        _add_labelled(figure, figure.add_subplot(*((1, 2, 2) if has_ground else ())), resolved.base)


def draw_construction(cable: Construction, out: Destination, kind: str) -> None:
    """Draw one of a route's cables alone."""
    with picture(out, kind, (8.4, 3.9)) as figure:
        _add_labelled(figure, figure.add_subplot(), cable)


def _add_labelled(figure: "Figure", chart: "Axes", cable: Construction) -> None:
    handles = add_cross_section(chart, cable)
    chart.set_xlabel("Across (mm)")
    chart.set_ylabel("Up (mm)")
    chart.set_title(heading(cable.label or cable.cable.name, 32), fontsize=11)
    figure.legend(handles=handles, loc="outside right center", fontsize=9)


def add_cross_section(chart: "Axes", cable: Construction) -> list[Any]:
    """Draw the cable in millimetres, and return the legend's entries from the centre out."""
    from matplotlib.patches import Circle, Ellipse, Patch

    cores, parts = cable.design.cores, cable.parts
    centres, legend = 1e3 * cores.helix_radius[0] * _AXES, {}

    def paint(shape: Patch, colour: str) -> None:
        shape.set(facecolor=colour, edgecolor="#222222", linewidth=0.3)
        chart.add_artist(shape)

    def discs(places: Any, diameter: float, colour: str, label: str) -> None:
        legend[label] = colour
        for place in places:
            paint(Circle((place.real, place.imag), diameter / 2), colour)

    def add(part: Part, places: Any, slant: float = 1) -> None:
        inner, outer = 1e3 * part.inner[0], 1e3 * part.outer[0]
        colour = _COLOURS.get(part.material, _COLOURS[part.role])
        label = ", ".join(filter(None, (part.role, part.material)))
        if cable.cable.sleeve and part.table == cable.cable.sleeve.layer:
            colour, label = _COLOURS["polyurethane"], "sleeve"
        if part.wire_count is None:
            discs(places, outer, colour, label)
            return
        count, wire = max(round(float(part.wire_count[0])), 1), (outer - inner) / 2
        legend[f"{part.table}, {count} wires of {wire:.3g} mm {part.material}".strip()] = colour
        for centre in places:
            for turn in np.arange(count) / count:
                middle = centre + (inner + wire) / 2 * np.exp(2j * np.pi * turn)
                # A wire crosses the section at a slant, and so shows wider than it is.
                paint(
                    Ellipse((middle.real, middle.imag), wire, wire * slant, angle=360 * turn),
                    colour,
                )

    for part in reversed([part for part in parts if part.role == "serving"]):
        add(part, [0j])
    armour = [part for part in parts if part.role == "armour"]
    discs([0j], 1e3 * armour[-1].outer[0], _FILLER, "filler and bedding")
    for part, layer in reversed(list(zip(armour, cable.design.layers, strict=True))):
        add(part, [0j], 1 / np.cos(layer.lay_angle[0]))

    legend["filler and bedding"] = legend.pop("filler and bedding")  # listed under the wires

    outside = 1e3 * cores.diameter[0]
    for part in reversed([part for part in parts if part.in_core]):
        if part.wire_count is not None or outside > 1e3 * part.outer[0] + 1e-6:
            given = any(part.role == "insulation" for part in parts) and part.role != "sheath"
            tape = (_COLOURS["swelling-tape"], "gap, as swelling tape")
            discs(centres, outside, *(tape if given else (_NOT_GIVEN, "layers not given")))
        add(part, centres)
        outside = 1e3 * part.inner[0]
    if cores.conductor is None:
        discs(centres, outside, _NOT_GIVEN, "layers not given")
        discs(centres, outside / 30, _COLOURS["conductor"], "filament")

    reach = 520 * max(part.outer[0] for part in parts)
    chart.set(xlim=(-reach, reach), ylim=(-reach, reach), aspect="equal")
    entries = reversed(legend.items())
    return [
        Patch(facecolor=c, edgecolor="#222222", linewidth=0.5, label=text) for text, c in entries
    ]
