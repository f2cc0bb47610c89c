"""A route's current along its length, and its temperatures in time."""

from typing import TYPE_CHECKING

import numpy as np

from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.studies.compute.link import Profile
from armourcalc.studies.engine.results import Results
from armourcalc.text import printable, shortened

if TYPE_CHECKING:
    from armourcalc.studies.compute.loaded import History

_MOST_POINTS = 3000
_TIME_UNITS = ((3 * 8760, 8760, "years"), (96, 24, "days"), (0, 1, "hours"))  # from, size, name


def draw_profile(results: Results, profile: Profile, out: Destination, kind: str) -> None:
    """Each rating has a mark as well as a line, since a section may be too short to be seen."""
    with picture(out, kind, (9, 5)) as figure:
        chart = figure.add_subplot()
        along, currents = np.concatenate(profile.kilometres), np.concatenate(profile.currents)
        chart.plot(along, currents, color="black", label=f"Current at {profile.power:.4g} MW")
        parts = zip(_names(results), profile.kilometres, profile.ratings, strict=True)
        for name, kilometres, rating in parts:
            ends, label = kilometres[[0, -1]], f"Rating: {name}"
            chart.plot(ends, [rating] * 2, linestyle="--", marker="o", markersize=4, label=label)
        chart.set_xlabel("Distance from the sending end (km)")
        chart.set_ylabel("Current (A)")
        chart.set_title(heading(results.resolved.cable.name))
        chart.grid(alpha=0.3)
        set_round_ticks(chart)
        figure.legend(loc="outside right center", title=f"By {results.model.name}", fontsize=9)


def draw_history(results: Results, history: "History", out: Destination, kind: str) -> None:
    """A long series is drawn by the highest value in each of a few thousand spans."""
    size, unit = next((size, name) for low, size, name in _TIME_UNITS if history.hours[-1] > low)
    starts = np.arange(0, len(history.hours), -(-len(history.hours) // _MOST_POINTS))
    ends = np.maximum.reduceat(history.hours, starts) / size
    with picture(out, kind, (10, 6.5)) as figure:
        load, heat = figure.subplots(2, sharex=True, height_ratios=(1, 2))
        for extreme, opacity in ((np.maximum, 0.4), (np.minimum, 0.6)):
            values = extreme.reduceat(history.load, starts)
            load.stairs(values, np.append(0, ends), fill=True, color="grey", alpha=opacity)
        for name, temperatures in zip(_names(results), history.temperatures, strict=True):
            highest = np.maximum.reduceat(temperatures, starts)
            heat.plot(
                ends, highest, linewidth=0.9, marker="." if len(ends) < 50 else "", label=name
            )
        for limit in sorted(history.limits):
            heat.axhline(limit, color="black", linestyle="--", linewidth=1, label="limit")
        load.set_title(heading(results.resolved.cable.name))
        load.set_ylabel(f"Load ({history.unit})")
        heat.set_ylabel("Conductor temperature (deg C)")
        heat.set_xlabel(f"Time from the start ({unit})")
        heat.set_xlim(0, ends[-1])
        heat.grid(alpha=0.3)
        set_round_ticks(heat)
        figure.legend(loc="outside right center", title=f"By {results.model.name}", fontsize=9)


def _names(results: Results) -> list[str]:
    # Matplotlib leaves out of its legend a label that starts with an underscore.
    names = (shortened(printable(part.name or "the cable")) for part in results.resolved.route)
    return [f" {name}" if name.startswith("_") else name for name in names]
