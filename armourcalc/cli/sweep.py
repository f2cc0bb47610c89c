"""`armourcalc sweep`."""

from pathlib import Path
from typing import Annotated, Any

import typer

from armourcalc.cli.command import TYPED_OPTIONS
from armourcalc.cli.options import (
    CaseName,
    File,
    Formats,
    Jobs,
    Models,
    Output,
    SectionName,
    Sets,
    ValueOf,
    WorstCaseFlag,
    assignments,
    check_one_file,
    column_option,
    names_in,
    plot_option,
    vary_option,
)
from armourcalc.models import chosen_models
from armourcalc.problems import input_error

_GRID, _CHOICE = "The grid", "Choosing a design"
_VARY = (
    "An axis: START:STOP[:STEP] with STOP included, or a list A,B,C. You may repeat it. The last "
    "axis varies fastest."
)
_COLUMNS = (
    "Results of any command, or numbers that describe gives. By default those of loss and lambda2."
)


def _in_typed_order(wires: list[str], vary: list[str], words: list[str]) -> list[str]:
    """Merge the axes of --wires and --vary, in the order of those options among the words."""
    from armourcalc.cable.schema import WIRE_COUNT

    left = {"--wires": [f"{WIRE_COUNT}={spec}" for spec in wires], "--vary": list(vary)}
    return [left[word].pop(0) for word in words if left.get(word)]


def _flag(name: str, about: str, panel: str) -> Any:
    return typer.Option(name, help=about, rich_help_panel=panel)


def sweep(
    ctx: typer.Context,
    file: File,
    vary: Annotated[list[str] | None, vary_option(_VARY, _GRID)] = None,
    wires: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SPEC", help="Short for varying the wire count.", rich_help_panel=_GRID
        ),
    ] = None,
    designs: Annotated[
        str | None,
        typer.Option(
            metavar="TABLE",
            help="A CSV file with a design in each row, and a key in each heading.",
            rich_help_panel=_GRID,
        ),
    ] = None,
    skip_invalid: Annotated[
        bool, _flag("--skip-invalid", "Leave impossible designs out, and count them.", _GRID)
    ] = False,
    within_limits: Annotated[
        bool, _flag("--within-limits", "Keep the designs that meet every limit.", _CHOICE)
    ] = False,
    lowest: Annotated[
        str | None, column_option("NAME", "Keep the lowest by this result or axis.", _CHOICE)
    ] = None,
    highest: Annotated[str | None, column_option("NAME", "Keep the highest.", _CHOICE)] = None,
    for_each: Annotated[
        str | None,
        typer.Option(
            metavar="KEY",
            help="Choose a design for each value of this axis.",
            rich_help_panel=_CHOICE,
        ),
    ] = None,
    worst_case: WorstCaseFlag = False,
    columns: Annotated[list[str] | None, column_option("A,B", _COLUMNS)] = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None, plot_option("Draw --columns, or else the armour loss, against the first axis")
    ] = None,
    plot_x: Annotated[
        str | None, column_option("COLUMN", "Plot against this one of --columns instead.")
    ] = None,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    jobs: Jobs = None,
) -> None:
    """Results over a grid or a table of designs, or the best of them.

    It writes a table to a terminal, and CSV to a pipe or a file. It exits with 1 if no design
    meets the limits, if a value of --for-each has no design, or if the chosen design breaks a
    limit. The rows then go to standard output, and the file of -o is unchanged.

    \b
    Example:
      armourcalc example export-220kv -o cable.toml
      armourcalc sweep cable.toml --wires 90:134 -o wires.csv
      armourcalc sweep cable.toml --wires 90:134 --lowest total_loss_w_per_m
    """
    from armourcalc.cli.outputs import Outputs
    from armourcalc.cli.sweep_output import SweepOutput
    from armourcalc.files.cable.cable_file import read_draft
    from armourcalc.files.designs.table import design_table
    from armourcalc.files.text.decode import STDIN
    from armourcalc.output.progress import progress
    from armourcalc.studies.sweep.inputs import swept_family
    from armourcalc.studies.sweep.plan import plan_sweep
    from armourcalc.studies.sweep.run import Sweep
    from armourcalc.studies.sweep.selection import Selection

    if plot_x and not plot:
        raise input_error("--plot-x", "needs a plot. Add --plot PATH.")
    outputs = Outputs([file, *filter(None, [designs])], form, output, value, plot)
    varied = assignments(
        _in_typed_order(wires or [], vary or [], ctx.meta[TYPED_OPTIONS]), "--vary"
    )
    names, models = (
        names_in(columns) + names_in([value] if value else []),
        chosen_models(model or ()),
    )
    draft, selection = (
        read_draft(file, assignments(sets)),
        Selection(within_limits, lowest, highest, for_each),
    )
    with progress(wanted=designs != STDIN):  # a long table or a large grid takes some seconds
        family = swept_family(
            draft,
            varied,
            design_table(designs) if designs else None,
            section,
            worst_case,
            skip_invalid,
        )
        for cable in family.cables:
            outputs.protecting_inputs_of(cable)
        sweeps = [
            Sweep(plan_sweep(in_case, models, names, skip_invalid, selection, worst_case, value))
            for in_case in family.in_cases(case)
        ]
    check_one_file(plot, sweeps)
    SweepOutput(sweeps, outputs, plot_x, jobs).write()
