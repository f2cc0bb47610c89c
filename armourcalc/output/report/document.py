"""Put the parts of a report together, and render them."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from armourcalc import __version__
from armourcalc.output.destination import Destination
from armourcalc.output.plots.cross_section import draw_construction
from armourcalc.output.plots.ground import draw_grounds
from armourcalc.output.present import presentation_of
from armourcalc.output.report import first_page
from armourcalc.output.report.methods import methods_of
from armourcalc.output.report.tables import parts_of, rows_of, typeset
from armourcalc.output.report.worked import worked_sheet
from armourcalc.output.sheets.cable import route_columns, study_sheets
from armourcalc.output.sheets.description import description_sheets
from armourcalc.output.sheets.layout import Sheet
from armourcalc.problems import CableError
from armourcalc.studies.report.assemble import CableReport
from armourcalc.text import printable

_GROUNDS_IN_A_PICTURE = 4


class Picture(NamedTuple):
    """A drawing as a data URL. As an image of its own, it shares no id with the page."""

    url: str
    caption: str


class StudyPart(NamedTuple):
    """One study of one cable: its tables and its plot, or its error."""

    name: str
    title: str
    sheets: Sequence[Sheet] = ()
    picture: Picture | None = None
    error: CableError | None = None


class Chapter(NamedTuple):
    """The pages about one cable."""

    report: CableReport
    pictures: list[Picture]
    route: Sheet | None
    inputs: list[Sheet]
    studies: list[StudyPart]
    worked: Sheet | None


def chapter_of(report: CableReport) -> Chapter:
    """Lay out one cable's tables, and draw its pictures."""
    resolved = report.description.resolved
    route = None
    if resolved.has_installation:
        keys, *columns = route_columns(resolved, with_lengths=True)
        route = Sheet("", [keys], columns)
    return Chapter(
        report,
        list(_input_pictures(report)),
        route,
        description_sheets(report.description),
        list(_study_parts(report)),
        worked_sheet(report),
    )


def html_of(chapters: Sequence[Chapter], command: str) -> bytes:
    """The whole document. It holds no date, so the same inputs give the same bytes."""
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(typeset=typeset, rows=rows_of, parts=parts_of, printable=printable)
    reports = [chapter.report for chapter in chapters]
    page = environment.get_template("report.html").render(
        chapters=chapters,
        model=reports[0].model,
        names=first_page.names_of(reports),
        answers=first_page.answers(reports),
        limits=first_page.limit_rows(reports),
        warnings=first_page.warnings_of(reports),
        verdicts=[first_page.verdict_of(report) for report in reports],
        methods=methods_of(reports),
        checksums=dict.fromkeys(one for report in reports for one in report.checksums),
        command=command,
        version=__version__,
    )
    return page.encode("utf-8", errors="backslashreplace")


def _input_pictures(report: CableReport) -> Iterator[Picture]:
    resolved = report.description.resolved
    for cable in dict.fromkeys((resolved.base, *resolved.constructions)):
        caption = f"The cross-section of {cable.label or 'the cable'}."
        yield _picture(partial(draw_construction, cable), caption)
    buried = [part for part in resolved.route if any(part.section.soils())]
    for start in range(0, len(buried), _GROUNDS_IN_A_PICTURE):
        parts = buried[start : start + _GROUNDS_IN_A_PICTURE]
        yield _picture(partial(draw_grounds, parts), "The ground, as seen along the route.")


def _study_parts(report: CableReport) -> Iterator[StudyPart]:
    """A note that an earlier study of the cable has is not repeated."""
    said: set[str] = set()
    for study, result in report.studies.items():
        if isinstance(result, CableError):
            yield StudyPart(study.name, study.title, error=result)
            continue
        *sheets, last = study_sheets(result, every_section=True)
        sheets.append(last._replace(notes=[note for note in last.notes if note not in said]))
        said.update(last.notes)
        presentation, picture = presentation_of(study), None
        if presentation.draw and presentation.has_plot(result):
            picture = _picture(partial(presentation.draw, result), f"{study.title}.")
        yield StudyPart(study.name, study.title, sheets, picture)


def _picture(draw: Callable[[Destination, str], None], caption: str) -> Picture:
    drawn = io.BytesIO()
    draw(Destination(drawn, "the report"), "svg")
    encoded = base64.b64encode(drawn.getvalue()).decode()
    return Picture(f"data:image/svg+xml;base64,{encoded}", caption)
