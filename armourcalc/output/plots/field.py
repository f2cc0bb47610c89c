"""The magnetic and the electric field across the route."""

import numpy as np

from armourcalc.catalogue.field import ELECTRIC, MAGNETIC, NET, STRAIGHT, TWISTED
from armourcalc.numerics.arrays import Array
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.output.plots.route import section_styles
from armourcalc.studies.compute.field import field_profile, section_profiles
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.tabulate import Columns

_OFFSET = "offset_m"
_LINES = {
    MAGNETIC: ("Magnetic field", "black", "-"),
    TWISTED: ("  twisted cores", "black", ":"),
    NET: ("  net current", "black", "-."),
    STRAIGHT: ("Straight bare wires", "grey", "--"),
}


def draw_field(results: BatchResults, place: str, out: Destination, kind: str) -> None:
    """Draw the highest field in its parts, and beside it that of each section of a route."""
    highest, sections = field_profile(results), section_profiles(results)
    rows, columns = 1 + (ELECTRIC in highest), 1 + (len(sections) > 1)
    with picture(out, kind, (9, 2.6 + 1.1 * rows)) as figure:
        charts = figure.subplots(
            rows, columns, sharex="col", sharey="row", squeeze=False, height_ratios=(2, 1)[:rows]
        )
        for column, (label, colour, dashes) in _LINES.items():
            charts[0, 0].plot(highest[_OFFSET], highest[column], dashes, color=colour, label=label)
        for chart in charts[1:, 0]:
            chart.plot(highest[_OFFSET], highest[ELECTRIC], color="black")
        if columns > 1:
            _add_sections(charts[:, 1], results, sections)
        for chart in charts.flat:
            chart.grid(alpha=0.3)
            chart.margins(x=0)
            set_round_ticks(chart)
        if top := max(highest[STRAIGHT].max(), highest[MAGNETIC].max()):
            lowest = min(profile[MAGNETIC].max() for profile in sections.values())
            charts[0, 0].set(yscale="log", ylim=(min(top / 300, lowest / 10), 1.5 * top))
            charts[0, 0].yaxis.set_major_formatter("{x:g}")
            charts[0, 0].yaxis.set_minor_formatter("")
        charts[0, 0].set_ylabel("Flux density (\N{MICRO SIGN}T)")
        for chart in charts[1:, 0]:
            chart.set(ylabel="Electric (\N{MICRO SIGN}V/m)", ylim=(0, None))
        for chart in charts[-1]:
            chart.set_xlabel("Offset across the route (m)")
        name, subtitle = heading(results.resolved.cable.name), place[0].upper() + place[1:]
        figure.suptitle(f"{name}\n{heading(subtitle, 90)}", fontsize=11)
        figure.legend(loc="outside right center", fontsize=9)


def _add_sections(charts: Array, results: BatchResults, sections: dict[int, Columns]) -> None:
    """Draw each section. The longest is always named and whole, as most seabed has its field."""
    route, link = results.resolved.route, results.resolved.link
    ranks = [
        sections[index][MAGNETIC].max() if index in sections else -1 for index in range(len(route))
    ]
    if link:
        ranks[longest := max(sections, key=lambda index: link.lengths[index].item())] = np.inf
        charts[0].set_xlim(sections[longest][_OFFSET][[0, -1]])
    styles = section_styles(results, ranks)
    for index, profile in sections.items():
        charts[0].plot(profile[_OFFSET], profile[MAGNETIC], **styles[index])
        for chart in charts[1:]:
            chart.plot(profile[_OFFSET], profile[ELECTRIC], color=styles[index]["color"])
    charts[0].set_title("Each section", fontsize=10)
