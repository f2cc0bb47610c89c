"""All that a report prints of one cable, as plain data that a worker process can hand back."""

import base64
import io
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from armourcalc.cable.keys import kind_of, limited_column
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS
from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.study import Group
from armourcalc.files.cable.checksums import Checksum
from armourcalc.files.cable.hints import is_key
from armourcalc.output.destination import Destination
from armourcalc.output.plots.cross_section import draw_construction
from armourcalc.output.plots.ground import draw_grounds
from armourcalc.output.present import presentation_of
from armourcalc.output.report.inputs import Input, inputs_of
from armourcalc.output.report.methods import topics_of
from armourcalc.output.report.summary import Summary, summary_of
from armourcalc.output.report.tables import for_a_reader
from armourcalc.output.report.worked import Worked, worked_of
from armourcalc.output.sheets.cable import notes_of, route_columns, study_sheets
from armourcalc.output.sheets.layout import Sheet
from armourcalc.output.words import key_words, label_of
from armourcalc.problems import CableError, Problem
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.run import StudyAnswer
from armourcalc.text import shown

_GROUNDS_IN_A_PICTURE, _MOST_GROUNDS = 4, 8


class Picture(NamedTuple):
    """A drawing as a data URL. As an image of its own, it shares no id with the page."""

    url: str
    caption: str
    warnings: Sequence[Problem] = ()


class StudyPart(NamedTuple):
    """One study of one cable: its tables, its plot and its notes, or its errors."""

    name: str
    title: str
    sheets: Sequence[Sheet] = ()
    picture: Picture | None = None
    notes: Sequence[str] = ()
    errors: Sequence[Problem] = ()


class Chapter(NamedTuple):
    """The pages about one cable, and its part of those that all cables share."""

    name: str
    source: str
    summary: Summary
    route: Sheet | None
    inputs: list[Input]
    ranges: list[str]  # of its unknowns
    pictures: list[Picture]
    studies: list[StudyPart]
    worked: Worked | None
    without_data: list[str]  # the titles of those studies
    topics: set[str]  # of its methods
    checksums: list[Checksum]
    warnings: list[tuple[Problem, bool]]  # each with whether the file accepts it
    errors: list[Problem]


def chapter_of(report: CableReport) -> Chapter:
    """Lay out one cable's tables, and draw its pictures."""
    resolved, cable = report.description.resolved, report.cable
    route = Sheet("", route_columns(resolved, with_lengths=True), [])
    ranges = (f"{key_words(key)[0]} {words}" for key, words in report.ranges.items())
    cross_sections = [
        _picture(partial(draw_construction, built), f"The cross-section of {_name_of(built)}")
        for built in dict.fromkeys((resolved.base, *resolved.constructions))
        if built is resolved.base or not _only_adds_serving(built)
    ]
    return Chapter(
        cable.name,
        cable.source,
        summary_of(report),
        route if resolved.has_installation else None,
        inputs_of(report),
        list(ranges),
        cross_sections,
        list(_study_parts(report)),
        worked_of(report),
        [study.title for study in report.scope.studies if study not in report.studies],
        set(topics_of(report)),
        report.checksums,
        [(warning, warning.code in cable.accept) for warning in report.warnings],
        report.errors,
    )


def ground_pictures(resolved: Resolved) -> Iterator[Picture]:
    """The ground of the buried sections. Of many, those with layers or sources come first."""
    buried = [part for part in resolved.route if any(part.section.soils())]
    chosen = sorted(buried, key=lambda part: not part.has_ground_features)[:_MOST_GROUNDS]
    drawn = [part for part in buried if part in chosen]
    some = f", in {len(drawn)} of the {len(buried)} buried sections" * (len(drawn) < len(buried))
    for start in range(0, len(drawn), _GROUNDS_IN_A_PICTURE):
        parts = drawn[start : start + _GROUNDS_IN_A_PICTURE]
        yield _picture(partial(draw_grounds, parts), f"The ground as seen along the route{some}")


def as_read(problem: Problem) -> str:
    """A warning or an error as the report prints it: in words, and without the file's name."""
    subject, unit = problem.key or problem.source, ""
    table, _, name = problem.key.rpartition(".")
    if problem.key.startswith(f"{LIMITS}."):
        label, unit = label_of(limited_column(problem.key))
        subject = f"The limit on the {label[0].lower()}{label[1:]}"
    elif table and is_key(kind_of(table), name):
        subject, unit = label_of(problem.key)
    if problem.value is not None:
        unit = unit if isinstance(problem.value, int | float) else ""
        subject += f" = {shown(problem.value)} {unit}".rstrip()
    message = for_a_reader(problem.message)
    return str(replace(problem, source="", key=subject, value=None, message=message))


def _name_of(built: Construction) -> str:
    return f'the cable "{built.label}"' if built.label else "the cable"


def _only_adds_serving(variant: Construction) -> bool:
    return all(key.startswith(("serving.", "cost.")) for key in variant.cable.typed_as)


def _study_parts(report: CableReport) -> Iterator[StudyPart]:
    for study, result in report.studies.items():
        if isinstance(result, CableError):
            yield StudyPart(study.name, study.title, errors=result.faults)
            continue
        presentation, picture = presentation_of(study), None
        if presentation.draw and presentation.has_plot(result):
            picture = _picture(partial(presentation.draw, result), presentation.plot_shows)
        has_own_table = study != IMPEDANCE and IMPEDANCE in report.studies
        left_out = (Group.METALS, Group.IMPEDANCE) if has_own_table else (Group.METALS,)
        sheets = [*map(_in_a_document, study_sheets(result, True, left_out))]
        yield StudyPart(study.name, study.title, sheets, picture, _notes(result))


def _in_a_document(sheet: Sheet) -> Sheet:
    """A sheet with words for its keys, and without the columns that the route's own table has."""
    if sheet.title.startswith("The worst case"):
        words = [
            " in ".join(filter(None, key_words(key))).capitalize() for key in sheet.keys[0].cells
        ]
        return sheet._replace(keys=[sheet.keys[0]._replace(cells=words)], values=sheet.values[:1])
    described = ("", "Cable", "Ambient", "Length")
    return sheet._replace(
        values=[column for column in sheet.values if column.heading[0] not in described]
    )


def _notes(result: StudyAnswer) -> list[str]:
    """Its notes. One that is indented continues the one before."""
    joined = "\n".join(notes_of(result, with_inputs=False)).replace("\n  ", " ")
    return [for_a_reader(note) for note in joined.splitlines()]


def _picture(draw: Callable[[Destination, str], None], caption: str) -> Picture:
    drawn = io.BytesIO()
    draw(out := Destination(drawn, "the report"), "svg")
    encoded = base64.b64encode(drawn.getvalue()).decode()
    return Picture(f"data:image/svg+xml;base64,{encoded}", caption, out.warnings)
