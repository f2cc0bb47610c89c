"""`armourcalc describe`."""

from pathlib import Path
from typing import Annotated

from armourcalc.cli.options import (
    Files,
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


def describe(
    files: Files,
    model: OneModel = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[Path | None, plot_option("Draw the cross-section to scale")] = None,
) -> None:
    """The cable as it was understood, layer by layer.

    Each value is marked as typed, derived or assumed. The model decides only how T2 is computed.

    \b
    Example:
      armourcalc describe cables/export-220kv.toml --plot section.png
    """
    from armourcalc.cli.report import Report
    from armourcalc.files.load import read_cable
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.plots.cross_section import draw_cross_section
    from armourcalc.output.sheets.description import description_sheet
    from armourcalc.studies import describe as study
    from armourcalc.studies.cable.evaluate import record_head

    if plot and len(files) > 1:
        raise input_error("--plot", "draws one cable. Give one file.")
    chosen = one_model(model or (), "a cable has one description. Name one model.")
    report, changes = Report(files, form, output, value, plot), assignments(sets)
    found = report.read_each(lambda file: study.describe(read_cable(file, changes), chosen))
    records = [record_head(one.resolved.cable) | one.values for one in found]
    with report.opened(lambda *picture: draw_cross_section(found[0].resolved, *picture)) as out:
        report.write(out, records, lambda: [description_sheet(one) for one in found])
        print_warnings(warning for one in found for warning in one.warnings)
