"""The `report` command."""

from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import (
    OUTPUT,
    Files,
    Jobs,
    OneModel,
    Sets,
    WorstCaseFlag,
    assignments,
    file_path,
    names_in,
)
from armourcalc.models import DEFAULT, one_model
from armourcalc.problems import input_error, raise_any


def report(
    files: Files,
    output: Annotated[
        Path,
        typer.Option(
            "--output",
            "-o",
            parser=file_path,
            metavar="PATH",
            help="The HTML file to write.",
            rich_help_panel=OUTPUT,
        ),
    ],
    studies: Annotated[
        list[str] | None,
        typer.Option(
            metavar="A,B", help="Keep only the results of these commands, as in field,transient."
        ),
    ] = None,
    worst_case: WorstCaseFlag = False,
    model: OneModel = None,
    sets: Sets = None,
    jobs: Jobs = None,
) -> None:
    """A document to sign and pass on, with several offers side by side.

    It writes one HTML file with every study that the cables have data for, their limits, and the
    rating worked through beside IEC 60287. It needs the extra armourcalc[report].

    It prints each cable's verdict, but only `check` fails on a broken limit. It exits with 2 if a
    study fails, and still writes the rest.

    \b
    Example:
      armourcalc example array-30kv | armourcalc report - -o report.html
    """
    from armourcalc.cli.outputs import Outputs
    from armourcalc.files.cable.hints import canonical_key
    from armourcalc.output.destination import is_plain_file, standard_output
    from armourcalc.output.messages import print_warnings
    from armourcalc.output.report.write import check_extra, verdict_lines, write_report
    from armourcalc.studies.report.assemble import ReportRequest
    from armourcalc.studies.report.scope import scope_of

    chosen = one_model(model or (), "a report is by one model, beside IEC 60287. Name one.")
    if output.suffix.lower() not in (".html", ".htm", ""):
        raise input_error(
            f"-o {output}", "a report is HTML. End it with .html, and print that to PDF."
        )
    check_extra("report")
    scope = scope_of(names_in(studies))
    inputs, changes = Outputs(files, None, None, None), assignments(sets)
    requests = inputs.read_each(
        lambda file: ReportRequest(inputs.read_cable(file, changes), chosen, worst_case, scope)
    )
    # The output's name is left out, so that it does not change the report's bytes.
    words = ["armourcalc", "report", *files, *(["--worst-case"] if worst_case else [])]
    words += [] if chosen is DEFAULT else ["--model", chosen.name]
    words += ["--studies", ",".join(study.name for study in scope.named)] if scope.named else []
    for text, (key, _) in zip(
        sets or (), changes, strict=True
    ):  # with no price of a study left out
        words += ["--set", text] if scope.has_key(canonical_key(key)) else []
    command = " ".join(f'"{word}"' if " " in word else word for word in words)
    chapters, warnings = write_report(requests, output, command, own_process=True, jobs=jobs)
    if is_plain_file(output):  # and else the document itself may be on standard output
        standard_output().write_text(verdict_lines(chapters))
    print_warnings(warnings)
    raise_any(error for chapter in chapters for error in chapter.errors)
