"""The commands that start from a data sheet: `example`, `describe` and `schema`."""

import json
from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import (
    Files,
    Formats,
    OneModel,
    Output,
    Sets,
    ValueOf,
    assignments,
    check_one_file,
    plot_option,
    warn_of_suffix,
)
from armourcalc.files.examples import example_files, example_text, example_titles
from armourcalc.models import one_model
from armourcalc.output.destination import destination


def _complete(incomplete: str) -> list[str]:
    return [name for name in example_files() if name.startswith(incomplete)]


def example(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", autocompletion=_complete, help="The cable to print."),
    ] = None,
    output: Output = None,
) -> None:
    """List the bundled cables, or print one to start from.

    \b
    Example:
      armourcalc example export-220kv -o my-cable.toml
    """
    if name is None:
        titles = example_titles()
        width = max(map(len, titles))
        text = "".join(f"{stem:<{width}}  {title}\n" for stem, title in titles.items())
    else:
        text = example_text(name)
    warn_of_suffix(output)
    with destination(output) as out:
        out.write(text.encode())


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
      armourcalc example export-220kv | armourcalc describe -
    """
    from armourcalc.cli.outputs import Outputs
    from armourcalc.output.column_order import DESCRIPTION
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.plots.cross_section import draw_cross_section
    from armourcalc.output.sheets.description import description_sheet
    from armourcalc.studies import describe as study
    from armourcalc.studies.cable.evaluate import record_head

    check_one_file(plot, files)
    chosen = one_model(model or (), "a cable has one description. Name one model.")
    outputs, changes = (
        Outputs(files, form, output, value, plot, kind=DESCRIPTION),
        assignments(sets),
    )
    found = outputs.read_each(
        lambda file: study.describe(outputs.read_cable(file, changes), chosen)
    )
    records = [record_head(one.resolved.cable) | one.values for one in found]
    with outputs.opened(lambda *picture: draw_cross_section(found[0].resolved, *picture)) as out:
        outputs.write(out, records, lambda width: [description_sheet(one) for one in found])
        print_warnings(warning for one in found for warning in one.warnings)


def schema(output: Output = None) -> None:
    """Print the cable file's JSON Schema, for editors.

    Editors use it when a cable file starts with the line `#:schema ./cable.schema.json`.

    \b
    Example:
      armourcalc schema -o cable.schema.json
    """
    from armourcalc.files.json_schema import json_schema

    warn_of_suffix(output)
    with destination(output) as out:
        out.write_text(json.dumps(json_schema(), indent=2) + "\n")
