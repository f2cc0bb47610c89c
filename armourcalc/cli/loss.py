"""`armourcalc loss`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf
from armourcalc.columns import Study
from armourcalc.faults import refusal
from armourcalc.models import WIRES

if TYPE_CHECKING:
    from armourcalc.cli.one_off import OneOff


def loss(
    files: Files,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH",
            help="With --model wires, draw the flux and loss density over a wire's section "
            "(.png, .svg or .pdf).",
        ),
    ] = None,
) -> None:
    """The losses per metre of cable.

    The table shows the paper's formula beside the default model.

    \b
    Example:
      armourcalc loss cables/comsol-220kv.toml --set armour.wire_count=55
    """
    from armourcalc.cli.one_off import OneOff

    command = OneOff(Study.LOSS, files, model, sets, form, output, value, beside="formula")
    if plot:
        _run_with_plot(command, plot)
    else:
        command.run()


def _run_with_plot(command: "OneOff", plot: Path) -> None:
    from armourcalc.cable.cable import design_of
    from armourcalc.output.destination import destination, refuse_overwriting
    from armourcalc.output.plots import plot_format
    from armourcalc.studies.results import solve

    cables = command.read()
    if WIRES not in (command.models or ()) or len(cables) > 1:
        raise refusal(
            "--plot", "draws one cable's resolved wires. Give one file and --model wires."
        )
    kind = plot_format(plot)
    refuse_overwriting([command.output, plot], command.files)
    from armourcalc.output.plots.section import draw_sections
    from armourcalc.physics.armour.wires.section import wire_sections

    with destination(command.output) as out, destination(plot) as picture:
        command.write(cables, out)
        sections = wire_sections(solve(design_of(cables[0]), WIRES).design)
        draw_sections(cables[0].name, sections, picture, kind)
