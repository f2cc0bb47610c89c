"""Compute a report and write its file. The command and the Python function both come here."""

from collections.abc import Sequence
from functools import partial
from multiprocessing.sharedctypes import RawArray
from pathlib import Path
from typing import Any

from armourcalc.catalogue import COMMANDS
from armourcalc.files.cable_file import input_files
from armourcalc.files.decode import STDIN
from armourcalc.output.destination import destination, refuse_overwriting
from armourcalc.output.plots import load_matplotlib
from armourcalc.output.progress import progress
from armourcalc.output.report.chapter import Chapter, chapter_of, ground_pictures
from armourcalc.output.report.document import Document, html_of, route_of
from armourcalc.output.report.summary import answers_by_study
from armourcalc.problems import Problem, raise_any
from armourcalc.studies.describe import describe
from armourcalc.studies.engine.requirements import missing_extra
from armourcalc.studies.report.assemble import ReportRequest
from armourcalc.studies.sweep.parallel import CAN_FORK, in_order

_STEPS = ("", "search", *(study.name for study in COMMANDS), "limits", "pictures", "")
_MOST_WORKERS = 3  # each has its own memory


def check_extra(asker: str) -> None:
    """Fail now, and not after the work, if the `report` extra is not installed."""
    raise_any(
        missing_extra(asker, "report", "jinja2", "Jinja2")
        or missing_extra(asker, "report", "matplotlib", "matplotlib")
    )
    load_matplotlib()


def write_report(
    requests: Sequence[ReportRequest], path: Path, command: str, own_process: bool = False
) -> tuple[list[Problem], list[Problem]]:
    """Write the file whole or not at all. Returns the warnings, and the errors of any study.

    A command has its `own_process`, so it shows its progress and may start workers.
    """
    cables = [request.cable for request in requests]
    inputs = [name for cable in cables for name in (cable.source, *input_files(cable))]
    refuse_overwriting([path], inputs)
    reached = RawArray("b", len(requests))  # each cable's place in _STEPS, which workers can write
    # Only searches take long enough to pay for workers, and those cannot read standard input again.
    in_workers = (
        own_process
        and sum(bool(c.unknowns) for c in cables) > 1
        and (CAN_FORK or STDIN not in inputs)
    )
    work, jobs = (
        partial(_chapter, requests, reached),
        min(len(requests), _MOST_WORKERS) if in_workers else 1,
    )

    def doing() -> str:
        steps = zip(cables, reached, strict=True)
        return "; ".join(f"{c.source}: {_STEPS[at]}" for c, at in steps if _STEPS[at]) or "report"

    with destination(path) as out:
        with (
            in_order(work, range(len(requests)), jobs, in_workers) as each,
            progress(lambda: sum(reached), len(requests) * (len(_STEPS) - 1), own_process, doing),
        ):
            chapters = list(each)
            routes = [*map(route_of, chapters)]
            grounds = [
                list(ground_pictures(describe(request.cable, request.model).resolved))
                if routes.index(routes[at]) == at
                else []
                for at, request in enumerate(requests)
            ]
        title_block = {name: text for c in cables[::-1] for name, text in c.title_block.items()}
        out.write(html_of(Document(chapters, grounds, title_block, requests[0].model, command)))
    pictures = [picture for of_route in grounds for picture in of_route]
    for chapter in chapters:
        pictures += [*chapter.pictures, *filter(None, (part.picture for part in chapter.studies))]
    warnings = [w for chapter in chapters for w, is_accepted in chapter.warnings if not is_accepted]
    warnings += [warning for picture in pictures for warning in picture.warnings][:1]
    return warnings, [error for chapter in chapters for error in chapter.errors]


def _chapter(requests: Sequence[ReportRequest], reached: Any, index: int) -> Chapter:
    def reach(step: str) -> None:
        reached[index] = _STEPS.index(step)

    report = requests[index].run(answers_by_study(), reach)
    reach("pictures")
    chapter = chapter_of(report)
    reached[index] = len(_STEPS) - 1
    return chapter
