"""`armourcalc sweep`."""

from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperCommand

from armourcalc.cli.options import (
    Formats,
    Models,
    Output,
    Sets,
    ValueOf,
    chosen_format,
    complete_column,
    complete_key,
    overrides,
)
from armourcalc.models import model_names

_AXIS_ORDER = "armourcalc.axis_order"


class SweepCommand(TyperCommand):
    """Notes the order of --wires among the --vary options, which decides the order of rows."""

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        given = self.make_parser(ctx).parse_args(list(args))[2]
        ctx.meta[_AXIS_ORDER] = [
            option.name for option in given if option.name in ("wires", "vary")
        ]
        return super().parse_args(ctx, args)


def sweep(
    ctx: typer.Context,
    file: Annotated[str, typer.Argument(metavar="FILE", help="A cable file; - is standard input.")],
    wires: Annotated[
        list[str] | None,
        typer.Option(metavar="SPEC", help="Short for --vary armour.wire_count=SPEC."),
    ] = None,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="KEY=SPEC",
            autocompletion=complete_key,
            help="An axis: START:STOP[:STEP] with STOP included, or a list A,B,C. Repeatable; the "
            "last one given varies fastest.",
        ),
    ] = None,
    model: Models = None,
    sets: Sets = None,
    columns: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B",
            autocompletion=complete_column,
            help="Results of loss, lambda2, permeability or rating. By default those of loss and "
            "lambda2.",
        ),
    ] = None,
    skip_invalid: Annotated[
        bool, typer.Option("--skip-invalid", help="Leave impossible designs out, and count them.")
    ] = False,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH",
            help="Draw the first result against the first axis (.png, .svg or .pdf).",
        ),
    ] = None,
    plot_x: Annotated[
        str | None,
        typer.Option(metavar="COLUMN", help="Plot against this one of --columns instead."),
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            "--jobs",
            "-j",
            min=1,
            metavar="N",
            help="Workers, at most one per core. The default is 2.",
        ),
    ] = None,
) -> None:
    """Results over a grid of designs.

    Writes a table to a terminal, and CSV to a pipe or a file.

    \b
    Example:
      armourcalc sweep cables/paper-2.4m.toml --wires 25:135 -o wires.csv
    """
    from armourcalc.cable.decode import read_text
    from armourcalc.cable.read import assignment, draft_of
    from armourcalc.cli.sweep_output import SweepOutput
    from armourcalc.output.progress import progress
    from armourcalc.studies.sweep import Sweep, cable_and_axes

    target = SweepOutput(file, chosen_format(form, output, value), output, value, plot, plot_x)
    typed = {
        "wires": (f"armour.wire_count={spec}" for spec in wires or ()),
        "vary": iter(vary or ()),
    }
    varied = [assignment(next(typed[option]), "--vary") for option in ctx.meta[_AXIS_ORDER]]
    names = [name.strip() for text in columns or () for name in text.split(",")]
    models = model_names(model or ())
    cable, axes = cable_and_axes(draft_of(read_text(file), file, overrides(sets)), varied)
    with progress(lambda: 0, None):  # screening the largest grids takes some seconds
        grid = Sweep(cable, axes, models, [*names, value] if value else names, skip_invalid)
    target.write(grid, jobs)
