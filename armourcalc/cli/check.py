"""`armourcalc check`."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import OUTPUT, OneModel, Sets, assignments, file_path
from armourcalc.cli.wildcards import expanded_files
from armourcalc.models import one_model
from armourcalc.output.file_names import Content, refuse_misleading_name
from armourcalc.problems import CableError, input_error

_BASELINE = "Baseline"


class JunitStyle(StrEnum):
    """The reader that the JUnit report must suit."""

    GITLAB = "gitlab"
    XUNIT = "xunit"


def check(
    targets: Annotated[
        list[str],
        typer.Argument(
            metavar="FILE_OR_DIR",
            callback=expanded_files,
            help="Cable files, or folders to search for them.",
        ),
    ],
    strict: Annotated[
        bool, typer.Option("--strict", help="Fail on a warning that the file does not accept.")
    ] = False,
    worst_case: Annotated[
        bool,
        typer.Option(
            "--worst-case",
            help="Judge a filler that has no typed resistivity at its worst, even if nothing else "
            'is "unknown".',
        ),
    ] = False,
    model: OneModel = None,
    sets: Sets = None,
    baseline: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH",
            parser=file_path,
            help="The approved results to compare with.",
            rich_help_panel=_BASELINE,
        ),
    ] = None,
    update: Annotated[
        bool,
        typer.Option("--update", help="Approve these cables' results.", rich_help_panel=_BASELINE),
    ] = False,
    rtol: Annotated[
        float,
        typer.Option(
            metavar="X",
            help="The relative change that counts as drift. The default is 1e-6.",
            rich_help_panel=_BASELINE,
        ),
    ] = 1e-6,
    junit: Annotated[
        Path | None,
        typer.Option(
            metavar="PATH", parser=file_path, help="Also write JUnit XML.", rich_help_panel=OUTPUT
        ),
    ] = None,
    junit_style: Annotated[
        JunitStyle,
        typer.Option(
            metavar="STYLE",
            help="gitlab, the default, or xunit for Jenkins's xUnit plugin.",
            rich_help_panel=OUTPUT,
        ),
    ] = JunitStyle.GITLAB,
) -> None:
    """Guard designs in CI, by their limits and a baseline.

    The conductor's highest temperature is always a limit. It exits with 1 if a limit is broken, a
    result has drifted, or the baseline and the cables do not match. It exits with 2 for a bad cable
    or baseline, or a limit that cannot be judged. Without --model, it uses the baseline's model.

    \b
    Example:
      armourcalc example export-220kv -o cable.toml
      armourcalc check cable.toml --baseline baseline.toml --update
      armourcalc check cable.toml --baseline baseline.toml --strict
    """
    from armourcalc.output.check_report import as_junit, as_lines
    from armourcalc.output.destination import destination, refuse_overwriting, standard_output
    from armourcalc.output.messages import print_error, print_warnings
    from armourcalc.output.progress import progress
    from armourcalc.studies.check.outcome import Status, error_outcome
    from armourcalc.studies.check.run import Check

    if not 0 <= rtol < float("inf"):
        raise input_error(f"--rtol {rtol}", "must be a finite number, 0 or more, such as 1e-6.")
    if update and baseline is None:
        raise input_error("--update", "needs a file to write. Add --baseline PATH.")
    refuse_misleading_name(junit, Content.XML)
    refuse_misleading_name(baseline if update else None, Content.TOML)
    chosen = one_model(model or (), "a baseline has one model. Run a check for each.")
    out = standard_output()
    run = Check(
        baseline, chosen if model else None, update, rtol, assignments(sets), strict, worst_case
    )
    with progress(doing=lambda: run.reached):
        outcomes = run.run(targets)
    refuse_overwriting([baseline, junit], run.inputs)

    def write_baseline(text: str) -> None:
        with destination(baseline) as file:
            file.write_text(text)

    def write_junit() -> None:
        if junit:
            with destination(junit) as report:
                report.write(as_junit(outcomes, junit_style is JunitStyle.GITLAB))

    write_junit()  # first, so that a report that cannot be written leaves the baseline alone
    saved = update and all(outcome.status is not Status.ERROR for outcome in outcomes)
    try:
        if saved:
            run.save(write_baseline)
    except CableError as error:
        saved = False
        outcomes.append(error_outcome(str(baseline), error))
        write_junit()
    out.write_text(as_lines(outcomes))
    print_warnings(warning for outcome in outcomes for warning in outcome.warnings)
    if errors := [error for outcome in outcomes for error in outcome.errors]:
        print_error(CableError(errors))
    if update:
        out.write_text(f"The baseline is {'updated' if saved else 'left as it was'}.\n")
    raise typer.Exit(max(outcome.status.value for outcome in outcomes))
