"""`armourcalc check`."""

from pathlib import Path
from typing import Annotated

import typer

from armourcalc.cli.options import Sets, complete_model, overrides
from armourcalc.faults import CableError, refusal
from armourcalc.models import ALL, model_names


def check(
    targets: Annotated[
        list[str],
        typer.Argument(metavar="FILE_OR_DIR", help="Cable files, or folders to search for them."),
    ],
    baseline: Annotated[
        Path | None, typer.Option(metavar="PATH", help="The approved results to compare with.")
    ] = None,
    update: Annotated[
        bool, typer.Option("--update", help="Write these cables' results to the baseline.")
    ] = False,
    rtol: Annotated[
        float, typer.Option(metavar="X", help="The relative change that counts as drift.")
    ] = 1e-6,
    junit: Annotated[
        Path | None, typer.Option(metavar="PATH", help="Also write a JUnit XML report.")
    ] = None,
    model: Annotated[
        list[str] | None,
        typer.Option(
            metavar="NAME",
            autocompletion=complete_model,
            help="One model. By default the baseline's, or else refined.",
        ),
    ] = None,
    sets: Sets = None,
) -> None:
    """Guard designs by a baseline and their [limits].

    Exits 1 for drift, a broken limit, a cable with no entry or an entry with no cable, and 2 for a
    bad cable or baseline.

    \b
    Example:
      armourcalc check cables --baseline baseline.toml --update
      armourcalc check cables --baseline baseline.toml --junit report.xml
    """
    from armourcalc.output.check_report import as_junit, as_text
    from armourcalc.output.destination import destination, refuse_overwriting, standard_output
    from armourcalc.output.messages import complain, warn
    from armourcalc.studies.check import Check, Status

    if not 0 <= rtol < float("inf"):
        raise refusal(f"--rtol {rtol}", "must be a finite number, 0 or more, such as 1e-6.")
    if update and baseline is None:
        raise refusal("--update", "needs a file to write. Add --baseline PATH.")
    models = model_names(model or ())
    if len(models) > 1 or ALL in models:
        raise refusal("--model", "a baseline holds one model. Run a check for each.")

    run = Check(baseline, models[0] if model else None, update, rtol, overrides(sets))
    outcomes = run.run(targets)
    refuse_overwriting([baseline, junit], run.files)
    worst = max(outcome.status.value for outcome in outcomes)
    out = standard_output()
    out.write_text(as_text(outcomes))
    warn(caution for outcome in outcomes for caution in outcome.cautions)
    if errors := [fault for outcome in outcomes for fault in outcome.errors]:
        complain(CableError(errors))
    if junit:
        with destination(junit) as report:
            report.write(as_junit(outcomes))
    if update and run.baseline and worst < Status.ERROR.value:
        with destination(baseline) as file:
            file.write_text(run.baseline.text())
        out.write_text("The baseline is updated.\n")
    elif update:
        out.write_text("The baseline is left as it was.\n")
    raise typer.Exit(worst)
