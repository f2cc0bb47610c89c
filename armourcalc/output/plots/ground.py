"""One section's ground, to scale: its soils, cables, ducts, heat sources and sediment point."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from armourcalc.cable.resolved import RouteSection
from armourcalc.cable.tables.heat.ground import BERM
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture
from armourcalc.physics.heat.buried import Duct, Soil

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_ROCK = "#b9b6b0"
_SOILS = ("#e8dcc0", "#cdbb94", "#ddd0ae", "#bfab80", "#e2d5b6", "#d3c29c")


def draw_grounds(parts: Sequence[RouteSection], out: Destination, kind: str) -> None:
    """Draw the ground of a few sections beside each other."""
    with picture(out, kind, (1 + 2.1 * len(parts), 3.1)) as figure:
        for number, part in enumerate(parts, 1):
            add_ground(figure.add_subplot(1, len(parts), number), part)


def add_ground(chart: "Axes", part: RouteSection) -> None:
    """Draw a buried or duct section in metres, as it is seen along the route."""
    from matplotlib.patches import Circle, Rectangle

    kind = next(kind for _, kind in part.section.kinds if isinstance(kind, Soil | Duct))
    soil = kind.soil
    berm = part.construction.origins.get(f"{part.table}.{BERM[0]}")
    surface = -berm.value[0] if berm else 0.0  # the axis counts from the seabed, as the file does
    depth, radius = surface + soil.axis_depth[0], soil.diameter[0] / 2
    cables = [offset[0] for _, offset in soil.places()]
    sources = [(source, surface + source.depth[0]) for source in soil.sources]
    bottoms = [surface + bottom[0] for bottom in soil.layers.bottoms]
    across = [*cables, *(source.offset[0] for source in soil.sources if not source.angle[0])]
    depths = [depth + radius, *bottoms, *(level for _, level in sources)]
    if soil.backfill:
        width, top, floor = (size[0] for size in soil.backfill[:3])
        corner = (np.mean(cables) - width / 2, surface + top)
        trench = Rectangle(corner, width, floor - top, linewidth=0.5, hatch="..", zorder=1.2)
        trench.set(facecolor="#f6f0dc", edgecolor="#8a7a55")
        chart.add_patch(trench).set_label(f"backfill, {soil.resistivity[0]:g} K m/W")
        across, depths = [*across, corner[0], corner[0] + width], [*depths, surface + floor]
    height = 1.3 * (max(depths) - surface)
    left, right, deepest = min(across) - 0.7 * height, max(across) + 0.7 * height, surface + height
    chart.axhspan(surface - 0.15 * height, surface, color="#dcecf5")
    colours = (_ROCK, *_SOILS) if berm else _SOILS
    for top, bottom, resistivity, colour in zip(
        [surface, *bottoms], [*bottoms, deepest], soil.layers.resistivities, colours, strict=False
    ):
        chart.axhspan(top, bottom, facecolor=colour, edgecolor="#8a7a55", linewidth=0.5)
        label = "berm, " * (colour == _ROCK) + f"{resistivity[0]:g} K m/W"
        chart.annotate(label, (left, bottom), (3, 3), textcoords="offset points", fontsize=8)
    for index, offset in enumerate(cables):
        if isinstance(kind, Duct):
            duct = Circle((offset, depth), radius, facecolor="white", edgecolor="#222222", zorder=2)
            chart.add_patch(duct).set_label("" if index else "duct")
        axis, outer = (offset, surface + soil.depth[0]), part.construction.field.outer_radius[0]
        cable = Circle(axis, outer, color="#222222", zorder=2)
        chart.add_patch(cable).set_label("" if index else "cable")
    for source, level in sources:
        heat, angle = f"{source.heat[0]:g} W/m", np.degrees(source.angle[0])
        if angle:
            label = f"{heat}, crossing at {angle:.3g}\N{DEGREE SIGN}"
            chart.axhline(level, color="tab:red", linewidth=2.5, label=label)
        else:
            chart.plot(source.offset[0], level, "o", color="tab:red", label=f"{heat}, parallel")
    if soil.sediment_depth is not None:
        point = surface + soil.sediment_depth[0]
        chart.plot(0, point, "x", color="tab:blue", label="sediment's point")
    if soil.drying:
        above, dry = (value[0] for value in soil.drying)
        chart.plot([], [], " ", label=f"dries to {dry:g} K m/W above {above:g} \N{DEGREE SIGN}C")
    chart.set(xlim=(left, right), ylim=(deepest, surface - 0.15 * height))
    chart.set(xlabel="Across (m)", ylabel="Depth (m)")
    if right - left < 4 * height:
        chart.set_aspect("equal", anchor="N")
    chart.set_title(heading(part.name, 24), fontsize=11)
    # The pad is in font sizes, so the legend clears the axis's label under a chart of any height.
    chart.legend(
        loc="upper center", bbox_to_anchor=(0.5, 0), borderaxespad=4, fontsize=8, frameon=False
    )
