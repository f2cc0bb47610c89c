"""`armourcalc loss`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf, plot_option
from armourcalc.columns import Study
from armourcalc.models import FORMULA, WIRES, chosen_models
from armourcalc.output.destination import Destination
from armourcalc.problems import input_error

if TYPE_CHECKING:
    from armourcalc.studies.cable.evaluate import Evaluation


def loss(
    files: Files,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None, plot_option("With --model wires, draw the flux and loss density in a wire")
    ] = None,
) -> None:
    """Losses, resistance and reactance at the file's current.

    With a route, it finds the temperatures that the file does not state. The table shows the
    paper's formula beside the default model.

    \b
    Example:
      armourcalc loss cables/comsol-220kv.toml --set armour.wire_count=55
    """
    from armourcalc.cli.one_off import OneOff
    from armourcalc.cli.report import Report

    meshed = any(one and one.meshes_wires for one in chosen_models(model or ()))
    if plot and (not meshed or len(files) > 1):
        message = f"draws one cable's resolved wires. Give one file and --model {WIRES.name}."
        raise input_error("--plot", message)
    OneOff(Study.LOSS, Report(files, form, output, value, plot), model, sets, FORMULA).run(_draw)


def _draw(found: list["Evaluation"], picture: Destination, kind: str) -> None:
    from armourcalc.numerics.arrays import known
    from armourcalc.output.plots.wire_section import draw_sections
    from armourcalc.physics.armour.wires.section import wire_sections

    results = next(one.results for one in found if one.results.model.meshes_wires)
    sections = wire_sections(known(results.solved).design)
    draw_sections(results.resolved.cable.name, sections, picture, kind)
