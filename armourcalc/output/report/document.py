"""Put the parts of a report together, and render them."""

from collections.abc import Mapping, Sequence
from itertools import count, groupby
from typing import NamedTuple

from armourcalc import __version__
from armourcalc.models import Model
from armourcalc.output.report import first_page
from armourcalc.output.report.chapter import Chapter, Picture, as_read
from armourcalc.output.report.inputs import ROUTE, Input
from armourcalc.output.report.methods import methods_of
from armourcalc.output.report.tables import css_text, rows_of, typeset
from armourcalc.output.report.worked import symbols_in
from armourcalc.text import printable


class ReportDocument(NamedTuple):
    """A whole report, ready to render."""

    chapters: Sequence[Chapter]
    grounds: Sequence[list[Picture]]  # for each cable, unless an earlier one has the same route
    title_block: Mapping[str, str]
    model: Model
    command: str
    extract: str  # the titles of its studies, if it has only some


def route_of(chapter: Chapter) -> list[Input]:
    """The inputs that a picture of the ground shows."""
    return [line for line in chapter.inputs if line.kind in ROUTE and line.origin != "derived"]


def html_of(document: ReportDocument) -> bytes:
    """The whole document. The same inputs give the same bytes."""
    from jinja2 import Environment, PackageLoader, StrictUndefined

    environment = Environment(
        loader=PackageLoader(__package__, "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(
        typeset=typeset,
        rows=rows_of,
        printable=printable,
        css=css_text,
        as_read=as_read,
        grouped=_grouped,
    )
    environment.globals.update(next_table=count(1).__next__, next_figure=count(1).__next__)
    chapters, once_each = document.chapters, first_page.once_each
    shared = [
        line for line, owners in once_each(chapters, lambda c: c.inputs).items() if not owners
    ]
    notes = once_each(chapters, lambda c: (note for part in c.studies for note in part.notes))
    studies = {
        note: part.title for c in chapters for part in c.studies[::-1] for note in part.notes
    }
    page = environment.get_template("report.html").render(
        **document._asdict(),
        names=first_page.names_of(chapters),
        limits=first_page.limit_rows(chapters),
        ratings=first_page.rating_rows(chapters),
        answers=first_page.answer_rows(chapters),
        basis=once_each(chapters, lambda c: c.summary.basis),
        cautions=once_each(chapters, lambda c: c.summary.cautions),
        ranges=once_each(chapters, lambda c: ["; ".join(c.ranges)] if c.ranges else []),
        warnings=once_each(
            chapters, lambda c: ((as_read(w), is_accepted) for w, is_accepted in c.warnings)
        ),
        shared=shared if len(chapters) > 1 else [],
        shares_route=len(chapters) > 1
        and all(route_of(c) == route_of(chapters[0]) for c in chapters),
        notes={
            title: {n: o for n, o in notes.items() if studies[n] == title}
            for title in dict.fromkeys(map(studies.get, notes))
        },
        symbols=symbols_in(chapter.worked for chapter in chapters if chapter.worked),
        methods=methods_of({topic for chapter in chapters for topic in chapter.topics}),
        checksums=dict.fromkeys(checksum for chapter in chapters for checksum in chapter.checksums),
        version=__version__,
    )
    return page.encode("utf-8", errors="backslashreplace")


def _grouped(lines: Sequence[Input]) -> list[tuple[str, list[Input]]]:
    return [(group, list(members)) for group, members in groupby(lines, lambda line: line.group)]
