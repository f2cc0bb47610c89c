"""The public function that writes a report."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from armourcalc.api.arguments import column_list, loaded, model_named, warn
from armourcalc.api.computing import computing
from armourcalc.cable.cable import Cable
from armourcalc.problems import input_error, raise_any


def report(
    cables: Cable | Iterable[Cable],
    path: str | os.PathLike[str],
    *,
    model: str = "refined",
    worst_case: bool = False,
    studies: str | Sequence[str] = (),
) -> None:
    """Write the HTML report of one cable, or of several side by side. It needs the `report` extra.

    If a study fails, the rest of the report is still written, and then CableError is raised.
    `studies` keeps only the results of those functions, such as "field,transient".

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "report.html")
    ...     armourcalc.report(armourcalc.load("cables/paper-2.4m.toml"), path)
    ...     "Hatlo and Hovde, 2.4 m" in path.read_text(encoding="utf-8")
    True
    """
    from armourcalc.output.report.write import check_extra, write_report
    from armourcalc.studies.report.assemble import ReportRequest
    from armourcalc.studies.report.scope import scope_of

    with computing():
        check_extra("report()")
        is_several = isinstance(cables, Iterable) and not isinstance(cables, str)
        each = [*cables] if is_several and not isinstance(cables, Cable) else [cables]
        scope = scope_of(column_list(studies))
        requests = [ReportRequest(loaded(c), model_named(model), worst_case, scope) for c in each]
        if not requests:
            raise input_error("", "is empty. Give at least one cable.", "cables")
        named = f", studies={[study.name for study in scope.named]}" if scope.named else ""
        call = f"armourcalc.report(cables, path, model={model!r}, worst_case={worst_case}{named})"
        chapters, warnings = write_report(requests, Path(path), call)
        warn(warnings)
        raise_any(error for chapter in chapters for error in chapter.errors)
