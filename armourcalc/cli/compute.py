"""The commands that compute a cable."""

from pathlib import Path
from typing import Annotated

import typer

from armourcalc.catalogue.losses import LAMBDA2, LOSS, PERMEABILITY
from armourcalc.catalogue.rating import RATING
from armourcalc.cli.options import (
    CaseName,
    Files,
    Formats,
    Models,
    Output,
    SectionName,
    Sets,
    TubeModels,
    ValueOf,
    WorstCaseFlag,
    plot_option,
)
from armourcalc.models import HIGHEST_MULTIPOLE, WIRES, chosen_models
from armourcalc.problems import input_error


def loss(
    files: Files,
    worst_case: WorstCaseFlag = False,
    model: Models = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None, plot_option("With --model wires, draw the flux and loss density in a wire")
    ] = None,
) -> None:
    """Losses, resistance and reactance at the file's current or power.

    With a route, it finds the temperatures that the file does not state. The table shows Hatlo
    and Hovde's formula and IEC 60287 beside the default model, where they apply.

    \b
    Example:
      armourcalc example export-220kv | armourcalc loss - --model all
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    meshed = any(choice and choice.meshes_wires for choice in chosen_models(model or ()))
    if plot and (not meshed or len(files) > 1):
        message = f"draws one cable's resolved wires. Give one file and --model {WIRES.name}."
        raise input_error("--plot", message)
    run_command(
        LOSS, Outputs(files, form, output, value, plot), model, sets, worst_case, section, case=case
    )


def rating(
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
    """The continuous current rating, or ampacity, beside IEC 60287.

    It needs the cable's layers and an [installation], or T1 to T4 in [thermal].

    \b
    Example:
      armourcalc example export-220kv | armourcalc rating - --value rating_a
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    run_command(
        RATING, Outputs(files, form, output, value), model, sets, worst_case, section, case=case
    )


def lambda2(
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
    """The loss factors of the armour and of the sheaths.

    They are lambda2 and lambda1. The table shows IEC 60287 beside
    the default model, where the file has the data for it.

    \b
    Example:
      armourcalc example export-220kv | armourcalc lambda2 - --value lambda2
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    run_command(
        LAMBDA2, Outputs(files, form, output, value), model, sets, worst_case, section, case=case
    )


def permeability(
    files: Files,
    model: TubeModels = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    multipoles: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=HIGHEST_MULTIPOLE,
            metavar="ORDER",
            help=f"Highest multipole order, from 1 to {HIGHEST_MULTIPOLE}. By default the model's "
            "own: 1 for formula, 17 for exact, and as many as it takes for refined.",
        ),
    ] = None,
) -> None:
    """The permeability of the tube that represents the armour.

    \b
    Example:
      armourcalc example export-220kv | armourcalc permeability -
    """
    from armourcalc.cli.one_off import run_command
    from armourcalc.cli.outputs import Outputs

    outputs = Outputs(files, form, output, value)
    run_command(
        PERMEABILITY, outputs, model, sets, section=section, multipoles=multipoles, case=case
    )
