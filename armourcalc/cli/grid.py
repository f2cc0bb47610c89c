"""The commands for a cable in its grid: `impedance`, `link` and `transient`."""

from pathlib import Path
from typing import Annotated

from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.link import LINK
from armourcalc.catalogue.transient import TRANSIENT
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


def impedance(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
) -> None:
    """R, X, C, G, R0 and X0 for a grid study.

    With a route, it finds the temperatures at the file's current, as loss does.

    \b
    Example:
      armourcalc example export-220kv | armourcalc impedance - --format json
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    run_command(
        IMPEDANCE, Outputs(files, form, output, value), model, sets, worst_case, section, case=case
    )


def link(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None, plot_option("Draw the current along the route, against the ratings")
    ] = None,
) -> None:
    """The highest power that the route can carry.

    With operation.power_mw, it also gives the voltages, currents and loss at that power. It needs
    the voltage and each section's length_km, listed from the sending end.

    \b
    Example:
      armourcalc example wind-farm | armourcalc link - --value rating_mw
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    outputs = Outputs(files, form, output, value, plot)
    run_command(LINK, outputs, model, sets, worst_case, case=case)


def transient(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[Path | None, plot_option("Draw the load and the temperatures in time")] = None,
    history: Annotated[
        Path | None,
        series_option("Write the load and the temperatures as CSV, with a row for each step."),
    ] = None,
) -> None:
    """Temperatures under a load that changes in time.

    It also gives the highest allowed peak, and the yearly loss. It needs a [load]:
    a CSV file or a list of values, in amperes or megawatts. With [overload], it follows
    an emergency from its worst start, and a steady load will do in place of the series.

    \b
    Example:
      armourcalc example wind-farm | armourcalc transient - --history h.csv
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    outputs = Outputs(files, form, output, value, plot, history)
    run_command(TRANSIENT, outputs, model, sets, worst_case, case=case)
