"""The commands that start from a data sheet: `example`, `describe` and `schema`."""

import json
from contextlib import ExitStack
from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import (
    CaseName,
    Files,
    Formats,
    OneModel,
    Output,
    SectionName,
    Sets,
    ValueOf,
    assignments,
    check_one_file,
    plot_option,
)
from armourcalc.codes import Code
from armourcalc.files.cable.examples import (
    example_files,
    example_path,
    example_titles,
    included_example,
)
from armourcalc.models import one_model
from armourcalc.output.destination import destination, is_plain_file, refuse_overwriting
from armourcalc.output.file_names import Content, refuse_misleading_name
from armourcalc.problems import input_error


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
    refuse_misleading_name(output, Content.RESULTS if name is None else Content.TOML)
    if name is None:
        titles = example_titles()
        width = max(map(len, titles))
        with destination(output) as out:
            out.write_text("".join(f"{stem:<{width}}  {title}\n" for stem, title in titles.items()))
        return
    path = example_path(name)
    texts = {output: path.read_text(encoding="utf-8")}
    if (included := included_example(path)) and output and is_plain_file(output):
        refuse_overwriting([beside := output.with_name(included.name), output], [])
        texts[beside] = included.read_text(encoding="utf-8")
    elif included:
        texts[output] = _with_included_pasted(path)
    for target, text in texts.items():
        _refuse_replacing(target, text)
    with ExitStack() as files:
        for target, text in texts.items():
            files.enter_context(destination(target)).write(text.encode())


def _with_included_pasted(path: Path) -> str:
    """One file with all the tables, as a pipe has no folder for a second."""
    from armourcalc.files.cable.cable_file import read_cable
    from armourcalc.files.cable.write import cable_text

    comment = "A made-up offer with its project file pasted in. Use -o to get both, with comments."
    return cable_text(read_cable(str(path)), comment)


def _refuse_replacing(target: Path | None, text: str) -> None:
    """An example must not replace a file that the user has written or edited."""
    exists = target and is_plain_file(target) and target.is_file()
    if (
        target
        and exists
        and target.read_bytes().splitlines() not in ([], text.encode().splitlines())
    ):
        message = (
            "exists, and differs from the example, so it is left as it is. Write the example "
            "under another name or into another folder, or delete this file first."
        )
        raise input_error(str(target), message, code=Code.FILE_NAME)


def describe(
    files: Files,
    model: OneModel = None,
    sets: Sets = None,
    case: CaseName = None,
    section: SectionName = None,
    form: Formats = None,
    output: Output = None,
    value: ValueOf = None,
    plot: Annotated[
        Path | None, plot_option("Draw the cable to scale, and with --section its ground")
    ] = None,
) -> None:
    """The cable as it was understood, layer by layer.

    Each value is marked as typed, derived or assumed. The model decides only how T2 is computed.

    \b
    Example:
      armourcalc example export-220kv | armourcalc describe -
    """
    from armourcalc.cable.cable import in_cases
    from armourcalc.cli.outputs import Outputs, case_column
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.plots.cross_section import draw_cross_section
    from armourcalc.output.sheets.description import description_sheets
    from armourcalc.studies import describe as study
    from armourcalc.studies.assessment import model_of
    from armourcalc.studies.engine.evaluate import record_head

    chosen = one_model(model or (), "a cable has one description. Name one model.")
    outputs, changes = (
        Outputs(files, form, output, value, plot),
        assignments(sets),
    )
    by_file = outputs.read_each(
        lambda file: in_cases(outputs.read_cable(file, changes, section), case)
    )
    descriptions = [
        study.describe(cable, model_of(cable, chosen)) for cables in by_file for cable in cables
    ]
    check_one_file(plot, descriptions)
    records = [
        record_head(description.resolved.cable)
        | description.values
        | case_column(description.resolved.cable, case)
        for description in descriptions
    ]
    with outputs.opened(
        lambda *picture: draw_cross_section(descriptions[0].resolved, *picture)
    ) as out:
        outputs.write(
            out,
            records,
            lambda width: [
                sheet for description in descriptions for sheet in description_sheets(description)
            ],
        )
        print_warnings(warning for description in descriptions for warning in description.warnings)


def schema(output: Output = None) -> None:
    """Print the cable file's JSON Schema, for editors.

    Editors use it when a cable file starts with the line `#:schema ./cable.schema.json`.

    \b
    Example:
      armourcalc schema -o cable.schema.json
    """
    from armourcalc.files.cable.json_schema import json_schema

    refuse_misleading_name(output, Content.JSON)
    with destination(output) as out:
        out.write_text(json.dumps(json_schema(), indent=2) + "\n")
