"""A route's current along its length, and its temperatures in time."""

from typing import TYPE_CHECKING, Any

import numpy as np

from armourcalc.numerics.arrays import Array
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.studies.compute.link import Profile
from armourcalc.studies.engine.results import BatchResults

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from armourcalc.studies.compute.loaded import History
    from armourcalc.studies.compute.overload import WorstEmergency

_MOST_POINTS = 3000
_MOST_NAMED, _LEGEND_WIDTH = 7, 26
_TIME_UNITS = ((3 * 8760, 8760, "years"), (96, 24, "days"), (0, 1, "hours"))  # from, size, name


def draw_profile(results: BatchResults, profile: Profile, out: Destination, kind: str) -> None:
    """Draw the current along the route. A rating has a mark, as its section may be very short."""
    with picture(out, kind, (9, 2.8)) as figure:
        chart = figure.add_subplot()
        along, currents = np.concatenate(profile.kilometres), np.concatenate(profile.currents)
        chart.plot(along, currents, color="black", label=f"Current at {profile.power:.4g} MW")
        limits = zip(profile.currents, profile.ratings, strict=True)
        styles = section_styles(results, [current.max() / rating for current, rating in limits])
        for style, kilometres, rating in zip(
            styles, profile.kilometres, profile.ratings, strict=True
        ):
            chart.plot(kilometres[[0, -1]], [rating] * 2, "--o", markersize=4, **style)
        chart.set_xlabel("Distance from the sending end (km)")
        chart.set_ylabel("Current (A)")
        chart.set_title(heading(results.resolved.cable.name))
        chart.grid(alpha=0.3)
        set_round_ticks(chart)
        title = f"The current and the ratings,\nby {results.model.name}"
        figure.legend(loc="outside right center", title=title, fontsize=8, title_fontsize=9)


def draw_history(
    results: BatchResults,
    history: "History",
    emergency: "WorstEmergency | None",
    out: Destination,
    kind: str,
) -> None:
    """Draw the load and its temperatures. A long series shows the highest of each short span."""
    size, unit = next((size, name) for low, size, name in _TIME_UNITS if history.hours[-1] > low)
    starts = np.arange(0, len(history.hours), -(-len(history.hours) // _MOST_POINTS))
    ends = np.maximum.reduceat(history.hours, starts) / size
    heights = [1, 2, *[1] * (history.sediment is not None), *[1.6] * bool(emergency)]
    with picture(out, kind, (9, 1 + 1.05 * sum(heights))) as figure:
        rows = figure.add_gridspec(len(heights), height_ratios=heights)
        load = figure.add_subplot(rows[0])
        heat = figure.add_subplot(rows[1], sharex=load)
        load.tick_params(labelbottom=False)
        _add_load(load, history.load, starts, ends)
        styles = section_styles(results, history.temperatures.max(axis=1).tolist())
        for style, temperatures in zip(styles, history.temperatures, strict=True):
            highest = np.maximum.reduceat(temperatures, starts)
            heat.plot(ends, highest, linewidth=0.9, marker="." if len(ends) < 50 else "", **style)
        for limit in sorted(history.limits):
            heat.axhline(limit, color="black", linestyle="--", linewidth=1, label="limit")
        if emergency:
            start = emergency.run.start / 3600 / size
            heat.axvline(start, color="tab:red", linestyle=":", label="worst start")
            _add_emergency(figure.add_subplot(rows[-1]), results, emergency)
        load.set_title(heading(results.resolved.cable.name))
        load.set_ylabel(f"Load ({history.unit})")
        heat.set_ylabel("Conductor (\N{DEGREE SIGN}C)")
        lowest = heat
        if history.sediment is not None:
            lowest = figure.add_subplot(rows[2], sharex=load, ylabel="Sediment (K)")
            lowest.plot(ends, np.maximum.reduceat(history.sediment, starts), color="tab:brown")
            lowest.set_ylim(bottom=min(history.sediment.min(), 0))
            lowest.grid(alpha=0.3)
            heat.tick_params(labelbottom=False)
        lowest.set_xlabel(f"Time from the start ({unit})")
        heat.set_xlim(0, ends[-1])
        heat.grid(alpha=0.3)
        set_round_ticks(heat)
        figure.legend(loc="outside right center", title=f"By {results.model.name}", fontsize=9)


def _add_load(chart: "Axes", load: Array, starts: Array, ends: Array) -> None:
    from matplotlib.patches import StepPatch

    # `Axes.stairs` would find the limits by a slow loop over the steps.
    for extreme, opacity in ((np.maximum, 0.4), (np.minimum, 0.6)):
        values, edges = extreme.reduceat(load, starts), np.append(0, ends)
        chart.add_artist(StepPatch(values, edges, color="grey", linewidth=0, alpha=opacity))
    chart.set_ylim(min(load.min(), 0), 1.05 * load.max() or 1)


def _add_emergency(chart: "Axes", results: BatchResults, emergency: "WorstEmergency") -> None:
    hours, name = emergency.run.seconds / 3600, results.resolved.route[emergency.section].name
    chart.plot(hours, emergency.run.conductor, color="tab:red")
    chart.axhline(emergency.limit, color="black", linestyle="--", linewidth=1)
    place = f" in {heading(name, _LEGEND_WIDTH)}" if name else ""
    chart.set_xlabel(f"The emergency{place}: time from its worst start (hours)")
    chart.set_ylabel("Conductor (\N{DEGREE SIGN}C)")
    chart.set_xlim(0, hours[-1])
    chart.set_ylim(top=max(emergency.limit, emergency.run.conductor.max()) + 3)
    chart.grid(alpha=0.3)
    set_round_ticks(chart)


def section_styles(results: BatchResults, loads: list[float]) -> list[dict[str, Any]]:
    """A colour and a name for each of the most loaded sections. The others are grey."""
    route = results.resolved.route
    named = sorted(np.argsort(loads)[::-1][:_MOST_NAMED].tolist())
    styles: list[dict[str, Any]] = [{"color": "#b0b0b0", "zorder": 1} for _ in route]
    for colour, index in enumerate(named):
        # Matplotlib leaves out of its legend a label that starts with an underscore.
        name = heading(route[index].name or "the cable", _LEGEND_WIDTH)
        styles[index] = {"color": f"C{colour}", "label": f" {name}" if name[0] == "_" else name}
    if others := [index for index in range(len(route)) if index not in named]:
        styles[others[0]]["label"] = f"{len(others)} less loaded"
    return styles
