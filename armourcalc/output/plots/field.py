"""The magnetic and the electric field across the route."""

from armourcalc.catalogue.field import ELECTRIC, MAGNETIC, NET, STRAIGHT, TWISTED
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.studies.engine.tabulate import Columns

_LINES = {
    MAGNETIC: ("Magnetic field", "black", "-"),
    TWISTED: ("  twisted cores", "tab:blue", "-"),
    NET: ("  net current", "tab:orange", "-."),
    STRAIGHT: ("Straight bare wires", "grey", "--"),
}


def draw_field(name: str, place: str, profile: Columns, out: Destination, kind: str) -> None:
    """Draw the magnetic field on a logarithmic scale, and any electric field under it."""
    count, offsets = 1 + (ELECTRIC in profile), profile["offset_m"]
    with picture(out, kind, (9, 2.2 + 1.1 * count)) as figure:
        charts = figure.subplots(count, sharex=True, squeeze=False, height_ratios=(2, 1)[:count])[
            :, 0
        ]
        for column, (label, colour, dashes) in _LINES.items():
            charts[0].plot(offsets, profile[column], dashes, color=colour, label=label)
        set_round_ticks(charts[0])
        if highest := max(profile[STRAIGHT].max(), profile[MAGNETIC].max()):
            charts[0].set(
                yscale="log", ylim=(min(highest / 300, profile[MAGNETIC].max() / 30), 1.5 * highest)
            )
            charts[0].yaxis.set_major_formatter("{x:g}")
            charts[0].yaxis.set_minor_formatter("")
        charts[0].set_title(f"{heading(name)}\n{heading(place[0].upper() + place[1:], 90)}")
        charts[0].set_ylabel("Flux density (\N{MICRO SIGN}T)")
        for chart in charts[1:]:
            chart.plot(offsets, profile[ELECTRIC], color="tab:green")
            chart.set(ylabel="Electric (\N{MICRO SIGN}V/m)", ylim=(0, None))
            set_round_ticks(chart)
        for chart in charts:
            chart.grid(alpha=0.3)
        charts[-1].set(xlabel="Offset across the route (m)", xlim=(offsets[0], offsets[-1]))
        figure.legend(loc="outside right center", fontsize=9)
