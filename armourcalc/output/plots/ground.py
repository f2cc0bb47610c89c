"""One section's ground, to scale: its layers, cables, ducts, heat sources and sediment point."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from armourcalc.cable.resolved import RouteSection
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture
from armourcalc.physics.heat.buried import Duct, Soil

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_SOILS = ("#e8dcc0", "#cdbb94", "#ddd0ae", "#bfab80", "#e2d5b6", "#d3c29c")


def draw_grounds(parts: Sequence[RouteSection], out: Destination, kind: str) -> None:
    """Draw the ground of a few sections beside each other."""
    with picture(out, kind, (0.4 + 2.7 * len(parts), 3.6)) as figure:
        for number, part in enumerate(parts, 1):
            add_ground(figure.add_subplot(1, len(parts), number), part)


def add_ground(chart: "Axes", part: RouteSection) -> None:
    """Draw a buried or duct section in metres, as it is seen along the route."""
    from matplotlib.patches import Circle

    kind = next(kind for _, kind in part.section.kinds if isinstance(kind, Soil | Duct))
    soil = kind.soil
    depth, radius = soil.depth[0], soil.diameter[0] / 2
    cables = [offset[0] for _, offset in soil.places()]
    bottoms = [bottom[0] for bottom in soil.ground.bottoms] if soil.ground else []
    deepest = 1.3 * max([depth + radius, *bottoms, *(source.depth[0] for source in soil.sources)])
    across = [*cables, *(source.offset[0] for source in soil.sources if not source.angle[0])]
    left, right = min(across) - 0.7 * deepest, max(across) + 0.7 * deepest
    resistivities = soil.ground.resistivities if soil.ground else (soil.resistivity,)
    chart.axhspan(-0.15 * deepest, 0, color="#dcecf5")
    for top, bottom, resistivity, colour in zip(
        [0, *bottoms], [*bottoms, deepest], resistivities, _SOILS, strict=False
    ):
        chart.axhspan(top, bottom, facecolor=colour, edgecolor="#8a7a55", linewidth=0.5)
        label = f"{resistivity[0]:g} K m/W"
        chart.annotate(label, (left, bottom), (3, 3), textcoords="offset points", fontsize=8)
    for index, offset in enumerate(cables):
        if isinstance(kind, Duct):
            duct = Circle((offset, depth), radius, facecolor="white", edgecolor="#222222")
            chart.add_patch(duct).set_label("" if index else "duct")
        cable = Circle((offset, depth), part.construction.field.outer_radius[0], color="#222222")
        chart.add_patch(cable).set_label("" if index else "cable")
    for source in soil.sources:
        heat, angle = f"{source.heat[0]:g} W/m", np.degrees(source.angle[0])
        if angle:
            label = f"{heat}, crossing at {angle:.3g}\N{DEGREE SIGN}"
            chart.axhline(source.depth[0], color="tab:red", linewidth=2.5, label=label)
        else:
            chart.plot(
                source.offset[0], source.depth[0], "o", color="tab:red", label=f"{heat}, parallel"
            )
    if soil.sediment_depth is not None:
        chart.plot(0, soil.sediment_depth[0], "x", color="tab:blue", label="sediment's point")
    chart.set(
        xlim=(left, right), ylim=(deepest, -0.15 * deepest), xlabel="Across (m)", ylabel="Depth (m)"
    )
    if right - left < 4 * deepest:
        chart.set_aspect("equal", anchor="N")
    chart.set_title(heading(part.name, 24), fontsize=11)
    # The pad is in font sizes, so the legend clears the axis's label under a chart of any height.
    chart.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4, fontsize=9, frameon=False
    )
