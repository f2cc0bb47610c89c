"""A sweep's results against its first axis, a line for each other value and model."""

import textwrap
from collections.abc import Sequence
from math import prod
from typing import TYPE_CHECKING

import numpy as np

from armourcalc.columns import SECTION_NAMES, column
from armourcalc.files.designs.axes import Axis, dimensions
from armourcalc.numerics.arrays import Array
from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.output.words import label_of
from armourcalc.problems import input_error
from armourcalc.studies.sweep.plan import SweepPlan
from armourcalc.studies.sweep.rows import Rows
from armourcalc.text import as_text, printable

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_LINES = 40
_MOST_POINTS = 10**6
_MOST_CHARTS = 4
_MARKED_UP_TO = 25
_LABEL_WIDTH = 34
_DASHES = ("-", "--", ":", "-.", (0, (6, 2, 1, 2, 1, 2)))


class Curves:
    """Collects the plotted columns while the sweep runs. A skipped design leaves a gap."""

    def __init__(self, sweep: SweepPlan, across: str | None) -> None:
        self._sweep, self._across = sweep, across
        results = [
            name for name in sweep.columns if column(name) and name not in (across, *sweep.unknowns)
        ]
        first, *more = results or sweep.columns
        more = [name for name in more if name not in SECTION_NAMES and sweep.names_its_columns]
        self._names = [first, *more][:_MOST_CHARTS]
        sizes = [axis.size for axis in dimensions(sweep.axes)]
        lines = prod(sizes[1:]) * len(sweep.models)
        if lines > _MOST_LINES or lines * sizes[0] > _MOST_POINTS:
            raise input_error(
                "--plot",
                f"{lines} lines of {sizes[0]} points are too many to read. A plot takes "
                f"{_MOST_LINES} lines and {_MOST_POINTS} points, with the first axis across.",
            )
        if across is not None and across not in sweep.columns:
            raise input_error(
                "--plot-x", "not among the sweep's results. Add it to --columns.", across
            )
        names = {*self._names, across or first}
        for name in names.intersection(SECTION_NAMES):
            raise input_error("--plot", "a name cannot be drawn. Put a number first.", name)
        self._points = {name: np.full((len(sweep.models), prod(sizes)), np.nan) for name in names}
        self._strides = [prod(sizes[position + 1 :]) for position in range(len(sizes))]

    def collect(self, rows: Rows) -> None:
        """Keep one block's points."""
        pairs = zip(rows.block.axes, rows.block.positions, strict=True)
        positions = [position for axis, position in pairs if not axis.table]
        place = sum(
            position * step for position, step in zip(positions, self._strides, strict=True)
        )
        for index, model in enumerate(model.name for model in self._sweep.models):
            for name, points in self._points.items() if model in rows.by_model else ():
                values = rows.by_model[model].get(name, np.nan)
                points[index, place] = np.where(rows.kept_by(model), values, np.nan)

    def draw(self, out: Destination, kind: str) -> None:
        """A chart for each result, a colour for each value of the other axes, a dash a model."""
        first, *others = dimensions(self._sweep.axes)
        lines = len(_line_labels(others)) * len(self._sweep.models)
        height = max(2.4 + 2.4 * len(self._names), 0.22 * lines)
        with picture(out, kind, (8.5, height)) as figure:
            charts = figure.subplots(len(self._names), sharex=True, squeeze=False)[:, 0]
            for chart, name in zip(charts, self._names, strict=True):
                self._draw_chart(chart, name)
            charts[0].set_title(heading(self._sweep.cable.name))
            charts[-1].set_xlabel(_label(self._across or first.key))
            keys = "\n".join([*(_label(axis.key) for axis in others), "Model"])
            legend = charts[0].get_legend_handles_labels()
            figure.legend(
                *legend, loc="outside right center", title=keys, fontsize=9, title_fontsize=9
            )

    def _draw_chart(self, chart: "Axes", name: str) -> None:
        from matplotlib import colormaps

        first, *others = dimensions(self._sweep.axes)
        models = [model.name for model in self._sweep.models]
        points = {n: p.reshape(len(models), first.size, -1) for n, p in self._points.items()}
        along, labels = first.values_at(np.arange(first.size)), _line_labels(others)
        many = len(labels) > 10
        colours = colormaps["viridis"].resampled(len(labels)) if many else colormaps["tab10"]
        for line, label in enumerate(labels):
            for index, model in enumerate(models):
                chart.plot(
                    points[self._across][index, :, line] if self._across else _plottable(along),
                    points[name][index, :, line],
                    color=colours(line if others else index),
                    linestyle=_DASHES[index],
                    marker="o" if first.size <= _MARKED_UP_TO else "",
                    markersize=3.5,
                    label=", ".join([*label, model]),
                )
        chart.set_ylabel(_label(name))
        set_round_ticks(chart, whole_across=not self._across and first.key.endswith("_count"))
        chart.grid(alpha=0.3)


def _plottable(values: Array) -> Array:
    if values.dtype.kind == "U" or values.imag.any():
        return np.array([printable(as_text(value)) for value in values.tolist()])
    return values.real if values.dtype.kind == "c" else values


def _line_labels(axes: Sequence[Axis]) -> list[list[str]]:
    labels: list[list[str]] = [[]]
    for axis in axes:
        texts = [
            printable(as_text(value)) for value in axis.values_at(np.arange(axis.size)).tolist()
        ]
        labels = [[*label, text] for label in labels for text in texts]
    return labels


def _label(name: str) -> str:
    label, unit = label_of(name)
    return textwrap.fill(f"{label} ({unit})" if unit else label, _LABEL_WIDTH)
