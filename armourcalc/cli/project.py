"""The commands for what a project asks beside the rating: `field` and `cost`."""

from pathlib import Path
from typing import Annotated

from armourcalc.catalogue.cost import COST
from armourcalc.catalogue.field import FIELD
from armourcalc.cli.options import (
    CaseName,
    Files,
    Formats,
    Models,
    Output,
    SectionName,
    Sets,
    ValueOf,
    WorstCaseFlag,
    plot_option,
    series_option,
)


def field(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[Path | None, plot_option("Draw the fields across the route")] = None,
    profile: Annotated[
        Path | None, series_option("Write the fields across the route as CSV.")
    ] = None,
) -> None:
    """The magnetic field at the seabed, for a permit application.

    It also estimates the induced electric field, and gives the voltage along a fibre-optic tube.
    The table [field] sets the height, and the net current that is assumed.

    \b
    Example:
      armourcalc example export-220kv | armourcalc field - --profile field.csv
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    outputs = Outputs(files, form, output, value, plot, profile, "--profile")
    run_command(FIELD, outputs, model, sets, worst_case, section, case=case)


def cost(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """The cost of the cable, and of its loss over its life.

    It needs your prices in [cost], and each section's length_km. The loss is that under the
    [load], or else that at the file's current or power all year.

    \b
    Example:
      armourcalc example offer-a | armourcalc cost -
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    run_command(COST, Outputs(files, form, output, value), model, sets, worst_case, case=case)
