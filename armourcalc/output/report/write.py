"""Compute a report and write its file. The command and the Python function both come here."""

from collections.abc import Sequence
from pathlib import Path

from armourcalc.files.cable_file import input_files
from armourcalc.output.destination import destination, refuse_overwriting
from armourcalc.output.plots import load_matplotlib
from armourcalc.output.progress import progress
from armourcalc.output.report.document import chapter_of, html_of
from armourcalc.problems import raise_any
from armourcalc.studies.engine.requirements import missing_extra
from armourcalc.studies.report.assemble import STEPS_FOR_A_CABLE, CableReport, ReportRequest


def check_extra(asker: str) -> None:
    """Fail now, and not after the work, if the `report` extra is not installed."""
    raise_any(
        missing_extra(asker, "report", "jinja2", "Jinja2")
        or missing_extra(asker, "report", "matplotlib", "matplotlib")
    )
    load_matplotlib()


def write_report(
    requests: Sequence[ReportRequest], path: Path, command: str, show_progress: bool = False
) -> list[CableReport]:
    """Write the file whole or not at all, and return what it holds, with any study's errors."""
    cables = [request.cable for request in requests]
    refuse_overwriting([path], [name for one in cables for name in (one.source, *input_files(one))])
    steps_done, chapters = 0, []

    def step_done() -> None:
        nonlocal steps_done
        steps_done += 1

    total = len(requests) * (STEPS_FOR_A_CABLE + 1)
    with destination(path) as out:
        with progress(lambda: steps_done, total, show_progress, "report"):
            for request in requests:
                chapters.append(chapter_of(request.run(step_done)))
                step_done()
        out.write(html_of(chapters, command))
    return [chapter.report for chapter in chapters]
