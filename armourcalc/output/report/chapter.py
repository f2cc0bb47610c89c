"""All that a report prints of one cable, as plain data that a worker process can hand back."""

import base64
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from armourcalc.cable.keys import kind_of, limited_column
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.schema import LIMITS
from armourcalc.catalogue.cost import COST
from armourcalc.catalogue.field import FIELD
from armourcalc.catalogue.impedance import IMPEDANCE
from armourcalc.catalogue.losses import LAMBDA2
from armourcalc.catalogue.study import Group
from armourcalc.files.cable.checksums import Checksum
from armourcalc.files.cable.hints import is_key
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.output.destination import Destination
from armourcalc.output.plots.cross_section import draw_construction
from armourcalc.output.plots.ground import draw_grounds
from armourcalc.output.present import presentation_of
from armourcalc.output.present.phrases import load_in_words
from armourcalc.output.report.designs import Designs
from armourcalc.output.report.governing import CaseTable, case_table, peak_table
from armourcalc.output.report.inputs import Input, inputs_of
from armourcalc.output.report.limits import joined
from armourcalc.output.report.methods import topics_of
from armourcalc.output.report.summary import Summary, summary_of
from armourcalc.output.report.tables import for_a_reader
from armourcalc.output.report.worked import Worked, name_of, worked_of
from armourcalc.output.sheets.cable import notes_of, route_columns, study_sheets
from armourcalc.output.sheets.layout import Sheet
from armourcalc.output.words import key_words, label_of
from armourcalc.problems import CableError, Problem
from armourcalc.studies.engine.places import section_with
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.run import StudyAnswer
from armourcalc.text import shown

_GROUNDS_IN_A_PICTURE, _MOST_GROUNDS = 5, 10


class Picture(NamedTuple):
    """A drawing as a data URL. As an image of its own, it shares no id with the page."""

    url: str
    caption: str
    warnings: Sequence[Problem] = ()


class StudyPart(NamedTuple):
    """One study of one cable: its tables, its plot and its notes, or its errors."""

    name: str
    title: str
    answer: str = ""
    sheets: Sequence[Sheet] = ()  # whose titles are their captions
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
    designs: Sheet | None
    cases: CaseTable | None
    peaks: Sheet | None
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
    summary = summary_of(report, designs := Designs())
    cases, worked = case_table(report, designs), report.worked and worked_of(report.worked, designs)
    peaks, studies = peak_table(report, designs), list(_study_parts(report, designs))
    pictures = list(_cross_sections(report, designs))
    return Chapter(
        cable.name,
        cable.source,
        summary,
        route if resolved.has_installation else None,
        inputs_of(report),
        list(ranges),
        pictures,
        designs.sheet(),
        cases,
        peaks,
        studies,
        worked,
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
    case = re.search(r': (case ".*")$', problem.source)
    source = f"In the {case[1]}" if case and problem.key else ""
    return str(replace(problem, source=source, key=subject, value=None, message=message))


def _cross_sections(report: CableReport, designs: Designs) -> Iterator[Picture]:
    """The cable that governs, and each that differs in more than its serving."""
    resolved, governing = report.resolved, None
    if report.worked:
        resolved = required(report.worked.approach.results).resolved
        governing = resolved.route[report.worked.approach.section].construction
    elif report.results:
        resolved = report.results[0].resolved
    case = f'case "{resolved.cable.case_name}"' if resolved.cable.case else ""
    drawn = [governing] if governing else []
    others = [cable for cable in resolved.constructions if not _only_adds_serving(cable)]
    for built in dict.fromkeys([*drawn, *(others if drawn or others else [resolved.base])]):
        caption = joined(name_of(built), case, designs.name(resolved.searched_values()))
        yield _picture(partial(draw_construction, built), f"The cross-section of {caption}")


def _only_adds_serving(cable: Construction) -> bool:
    own = cable.cable.typed_as
    return bool(cable.label) and all(key.startswith(("serving.", "cost.")) for key in own)


def _study_parts(report: CableReport, designs: Designs) -> Iterator[StudyPart]:
    for study, result in report.studies.items():
        if isinstance(result, CableError):
            yield StudyPart(study.name, study.title, errors=result.faults)
            continue
        if study == LAMBDA2 and not report.scope.named:  # which the summary and the working have
            continue
        presentation, picture = presentation_of(study), None
        case = 'case "normal"' if report.cable.cases else ""
        design = joined(case, designs.name(result.resolved.searched_values()))
        if presentation.draw and presentation.has_plot(result):
            caption = joined(presentation.plot_shows, design)
            picture = _picture(partial(presentation.draw, result), caption)
        has_own_table = study != IMPEDANCE and IMPEDANCE in report.studies
        left_out = (Group.METALS, Group.IMPEDANCE) if has_own_table else (Group.METALS,)
        first, *others = study_sheets(result, True, left_out)
        answer = " ".join(first.answer)
        sheets = [first._replace(title=joined(study.title, _conditions(result), design))]
        sheets += [_along_the_route(s, report.model) for s in others if s.title.startswith("Along")]
        if study == COST:  # whose answer has every number
            sheets, answer = [], f"{answer} That is {joined(_conditions(result), design)}."
        yield StudyPart(study.name, study.title, answer, sheets, picture, _notes(result))


def _conditions(result: StudyAnswer) -> str:
    """The load and the place of a study's first result."""
    name, results = presentation_of(result.study).answers[0], result.main.results
    load = load_in_words(result.resolved, name).removeprefix("continuous")
    if len(result.resolved.route) < 2 or name not in result.main.values:
        return load
    if result.study == IMPEDANCE and result.resolved.link:
        return joined(load, "as the mean along the route")
    section = section_with(results, name, result.main.values[name])
    is_local = result.study.of_one_place or result.study in (IMPEDANCE, FIELD)
    return joined(load, f"in {section}" if section and is_local else "")


def _along_the_route(sheet: Sheet, model: Model) -> Sheet:
    """A route's table without the columns that the inputs have, or the report's own model."""
    described = ("", "Cable", "Ambient", "Length")
    values = [
        column._replace(heading=[line for line in column.heading if line != model.name])
        for column in sheet.values
        if column.heading[0] not in described
    ]
    return sheet._replace(title="Along the route", values=values)


def _notes(result: StudyAnswer) -> list[str]:
    """A study's notes for a reader. One that is indented continues the one before."""
    text = "\n".join(notes_of(result, with_inputs=False)).replace("\n  ", " ")
    return [for_a_reader(note) for note in text.splitlines()]


def _picture(draw: Callable[[Destination, str], None], caption: str) -> Picture:
    drawn = io.BytesIO()
    draw(out := Destination(drawn, "the report"), "svg")
    encoded = base64.b64encode(drawn.getvalue()).decode()
    return Picture(f"data:image/svg+xml;base64,{encoded}", caption, out.warnings)
