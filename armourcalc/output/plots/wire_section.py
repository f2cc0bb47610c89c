"""The flux density and the loss density over one wire of each layer."""

import textwrap
from collections.abc import Sequence

from armourcalc.output.destination import Destination
from armourcalc.output.plots import picture
from armourcalc.physics.wire_maps import WireSection
from armourcalc.text import printable

_LEVELS = 40
_ROUND = [1, 2, 5, 10]


def draw_sections(name: str, sections: Sequence[WireSection], out: Destination, kind: str) -> None:
    """A row of two maps for each layer."""
    from matplotlib.ticker import MaxNLocator

    with picture(out, kind, (10, 0.5 + 4 * len(sections))) as figure:
        figure.suptitle(textwrap.shorten(printable(name), 100))
        charts = figure.subplots(len(sections), 2, squeeze=False)
        for number, (section, pair) in enumerate(zip(sections, charts, strict=True), 1):
            layer = f"Layer {number}: " if len(sections) > 1 else ""
            maps = (
                ("Flux density, peak (mT)", 1e3 * section.flux_density, "viridis"),
                (
                    "Loss density (kW/m\N{SUPERSCRIPT THREE})",
                    1e-3 * section.loss_density,
                    "inferno",
                ),
            )
            for chart, (label, values, colours) in zip(pair, maps, strict=True):
                filled = chart.tricontourf(
                    1e3 * section.sideways,
                    1e3 * section.outward,
                    section.triangles,
                    values,
                    levels=MaxNLocator(_LEVELS, steps=_ROUND).tick_values(0, values.max() or 1),
                    cmap=colours,
                )
                figure.colorbar(filled, ax=chart, ticks=MaxNLocator(6, steps=_ROUND))
                chart.set_aspect("equal")
                chart.set_title(layer + label)
                chart.set_xlabel("Towards the next wire (mm)")
                chart.set_ylabel("Away from the cable's axis (mm)")
