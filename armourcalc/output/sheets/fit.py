"""The table of `fit`."""

from armourcalc.catalogue.needs import Need
from armourcalc.output.notes import assumed_note, models_note, steel_notes, title
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.words import figure
from armourcalc.studies.fit.measurements import BARE
from armourcalc.studies.fit.steel import MEASURING_ERROR, Fit
from armourcalc.text import as_text

_HEADINGS = {
    "field_a_per_m": ["Field", "A/m"],
    "apparent_real": ["Apparent", "real"],
    "apparent_loss": ["Apparent", "loss"],
    "current_a": ["Current", "A"],
    "resistance_ohm_per_km": ["R", "ohm/km"],
    "reactance_ohm_per_km": ["X", "ohm/km"],
    "flux_density_t": ["Flux density", "T"],
    "real": ["Steel", "real"],
    "loss": ["Steel", "loss"],
    "uncertainty_percent": ["Uncertainty", "%"],
}


def fit_sheet(fit: Fit) -> Sheet:
    """A line per measurement: what was measured, then the steel that explains it."""
    known = fit.data.columns | fit.columns
    first, *rest = (
        TableColumn(
            heading,
            [(figure if name in fit.columns else as_text)(value) for value in known[name].tolist()],
        )
        for name, heading in _HEADINGS.items()
        if name in known
    )
    notes = [
        "The steel's own permeability is real - j loss, without eddy currents. The flux density "
        "is the peak along a wire. -o NAME.toml writes the cable with this curve."
    ]
    resolved = fit.resolved
    notes.append(list(steel_notes(resolved))[fit.layer])
    if fit.data.of_a_wire:
        if "temperature_c" not in known:
            notes.append("Assumed: the wire was at 20 deg C.")
    else:
        error = f"{100 * MEASURING_ERROR:g} % in each R and X"
        notes.append(
            f"The uncertainty is what {error} leaves in the permeability. If those are standard "
            "deviations, the truth lies within it about two times in three."
        )
        if BARE[0] in known:
            notes.append("The difference from the bare cable was fitted.")
        notes += [*assumed_note([resolved], [Need.CONSTRUCTION]), models_note([fit.model])]
    return Sheet(f"{title(fit.cable)}, fitted to {fit.data.source}", [first], rest, notes)
