"""`armourcalc permeability`."""

from typing import Annotated

import typer

from armourcalc.cli.options import Files, Formats, Models, Output, Sets, ValueOf
from armourcalc.columns import Study
from armourcalc.models import HIGHEST_MULTIPOLE


def permeability(
    files: Files,
    model: Models = None,
    sets: Sets = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    multipoles: Annotated[
        int | None,
        typer.Option(
            min=1,
            max=HIGHEST_MULTIPOLE,
            metavar="ORDER",
            help="Highest multipole order. By default the model's own: 1 for formula, 17 for "
            "exact, and as many as it takes for refined.",
        ),
    ] = None,
) -> None:
    """The equivalent tube of each armour layer.

    \b
    Example:
      armourcalc permeability cables/paper-2.4m.toml --multipoles 17
    """
    from armourcalc.cli.one_off import OneOff
    from armourcalc.cli.report import Report

    report = Report(files, form, output, value)
    OneOff(Study.PERMEABILITY, report, model, sets, multipoles=multipoles).run()
