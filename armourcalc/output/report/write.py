"""Compute a report and write its file. The command and the Python function both come here."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from armourcalc.files.cable.cable_file import input_files
from armourcalc.files.text.decode import STDIN
from armourcalc.output.destination import destination, refuse_overwriting
from armourcalc.output.file_names import Content, refuse_misleading_name
from armourcalc.output.plots import load_matplotlib
from armourcalc.output.progress import progress
from armourcalc.output.report.chapter import Chapter, Picture, chapter_of, ground_pictures
from armourcalc.output.report.document import ReportDocument, html_of, route_of
from armourcalc.output.report.folders import without_folders
from armourcalc.output.report.summary import answers_by_study
from armourcalc.problems import Problem, raise_any
from armourcalc.studies.describe import describe
from armourcalc.studies.engine.requirements import missing_extra
from armourcalc.studies.report.assemble import ReportRequest
from armourcalc.studies.sweep.parallel import CAN_FORK, in_order
from armourcalc.text import printable

_MOST_WORKERS = 3  # each has its own memory


def check_extra(asker: str) -> None:
    """Fail now, and not after the work, if the `report` extra is not installed."""
    raise_any(
        missing_extra(asker, "report", "jinja2", "Jinja2")
        or missing_extra(asker, "report", "matplotlib", "matplotlib")
    )
    load_matplotlib()


def write_report(
    requests: Sequence[ReportRequest],
    path: Path,
    command: str,
    own_process: bool = False,
    jobs: int | None = None,
) -> tuple[list[Chapter], list[Problem]]:
    """Write the file whole or not at all. Returns a chapter for each cable, and the warnings.

    A command has its `own_process`, so it shows its progress and may start workers.
    """
    cables = [request.cable for request in requests]
    inputs = [name for cable in cables for name in (cable.source, *input_files(cable))]
    refuse_overwriting([path], inputs)
    refuse_misleading_name(path, Content.HTML)
    # Only searches take long enough to pay for workers, and those cannot read standard input again.
    in_workers = (
        own_process
        and sum(request.is_searched for request in requests) > 1
        and (CAN_FORK or STDIN not in inputs)
    )
    jobs = min(len(requests), jobs or _MOST_WORKERS) if in_workers else 1
    chapters: list[Chapter] = []
    grounds: list[list[Picture]] = []
    steps: dict[int, str] = {}  # that each cable has reached, unless a worker has that cable

    def doing() -> str:
        if (index := len(chapters)) == len(cables):
            return "report"
        return f"{cables[index].source}: {steps.get(index, 'search')}"

    with destination(path) as out:
        with (
            in_order(
                partial(_chapter, requests, steps), range(len(requests)), jobs, in_workers
            ) as each,
            progress(chapters.__len__, len(requests), own_process, doing),
        ):
            for request, chapter in zip(requests, each, strict=True):  # as later ones are computed
                is_new = route_of(chapter) not in map(route_of, chapters)
                grounds.append(_grounds(request) if is_new else [])
                chapters.append(chapter)
        title_block = {name: text for c in cables[::-1] for name, text in c.title_block.items()}
        extract = "; ".join(study.title.lower() for study in requests[0].scope.named)
        document = ReportDocument(
            chapters, grounds, title_block, requests[0].model, command, extract
        )
        out.write(html_of(without_folders(document, inputs)))
    pictures = [picture for of_route in grounds for picture in of_route]
    for chapter in chapters:
        pictures += [*chapter.pictures, *filter(None, (part.picture for part in chapter.studies))]
    warnings = [w for chapter in chapters for w, is_accepted in chapter.warnings if not is_accepted]
    warnings += [warning for picture in pictures for warning in picture.warnings][:1]
    return chapters, warnings


def verdict_lines(chapters: Sequence[Chapter]) -> str:
    """Each cable's verdict for the terminal, with a line under it for each broken limit."""
    lines = []
    for chapter in chapters:
        lines.append(f"{chapter.source}: {chapter.summary.verdict.value}.")
        lines += [f"  {breach}" for breach in chapter.summary.breaches]
    return "".join(f"{printable(line)}\n" for line in lines)


def _chapter(requests: Sequence[ReportRequest], steps: dict[int, str], index: int) -> Chapter:
    load_matplotlib()  # a spawned worker has not done that yet
    report = requests[index].run(answers_by_study(), partial(steps.__setitem__, index))
    steps[index] = "pictures"
    return chapter_of(report)


def _grounds(request: ReportRequest) -> list[Picture]:
    return list(ground_pictures(describe(request.cable, request.model).resolved))
