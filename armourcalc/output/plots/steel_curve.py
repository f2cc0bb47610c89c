"""A fitted permeability curve."""

import numpy as np

from armourcalc.output.destination import Destination
from armourcalc.output.plots import heading, picture, set_round_ticks
from armourcalc.studies.fit.steel import Fit


def draw_steel_curve(fit: Fit, out: Destination, kind: str) -> None:
    """Both parts against the flux density, with a cable test's uncertainty as bars."""
    columns = fit.columns
    spread = None
    if "uncertainty_percent" in columns:
        spread = np.hypot(columns["real"], columns["loss"]) * columns["uncertainty_percent"] / 100
    with picture(out, kind, (7.5, 4.8)) as figure:
        chart = figure.add_subplot()
        for name in ("real", "loss"):
            flux, label = columns["flux_density_t"], f"{name} part"
            chart.errorbar(flux, columns[name], spread, marker="o", capsize=3, label=label)
        chart.set_xlabel("Flux density along a wire, peak (T)")
        chart.set_ylabel("The steel's own relative permeability")
        chart.set_xlim(left=0)
        chart.set_ylim(bottom=0)
        chart.set_title(heading(fit.cable.name))
        chart.grid(alpha=0.3)
        set_round_ticks(chart)
        chart.legend()
