"""`armourcalc fit`."""

from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import (
    File,
    Formats,
    OneModel,
    Output,
    Sets,
    ValueOf,
    assignments,
    plot_option,
)
from armourcalc.models import one_model
from armourcalc.problems import input_error


def fit(
    file: File,
    data: Annotated[str, typer.Argument(metavar="DATA.csv", help="The test's measurements.")],
    layer: Annotated[
        int | None, typer.Option(metavar="N", min=1, help="The armour layer, if there are several.")
    ] = None,
    model: OneModel = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[Path | None, plot_option("Draw the curve")] = None,
) -> None:
    """The steel's permeability curve, from a wire or cable test.

    -o NAME.toml writes the whole cable with that curve. The data's header tells the kind of test:

    \b
      a wire:   field_a_per_m, apparent_real, apparent_loss
      a cable:  current_a, resistance_ohm_per_km, reactance_ohm_per_km

    \b
    Example:
      armourcalc fit cables/export-220kv.toml wire-test.csv -o fitted.toml
    """
    from armourcalc.cli.report import Report
    from armourcalc.files.load import read_cable
    from armourcalc.files.write import cable_text
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.plots.steel_curve import draw_steel_curve
    from armourcalc.output.progress import progress
    from armourcalc.output.sheets.fit import fit_sheet
    from armourcalc.studies.cable.evaluate import record_head
    from armourcalc.studies.fit import steel as study
    from armourcalc.studies.fit.measurements import read_measurements

    writes_cable = output is not None and output.suffix.lower() == ".toml"
    if writes_cable and (form or value is not None):
        raise input_error(str(output), "is a cable file, so it cannot go with --format or --value.")
    chosen = one_model(model or (), "a fit is by one model. Name one.")
    report = Report([file, data], form, output, value, plot)
    cable, measurements = read_cable(file, assignments(sets)), read_measurements(data)
    with progress():
        found = study.fit(cable, measurements, chosen, layer)
    with report.opened(lambda *picture: draw_steel_curve(found, *picture)) as out:
        if writes_cable:
            comment = f"The permeability is fitted to {Path(data).name}, by armourcalc fit."
            out.write_text(cable_text(found.cable, comment))
        else:
            records = [record_head(cable, chosen) | record for record in found.records]
            report.write(out, records, lambda: [fit_sheet(found)])
        print_warnings(found.warnings)
