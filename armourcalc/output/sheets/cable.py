"""The tables of one study, for one cable or for several side by side."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from armourcalc.cable.resolved import Resolved, RouteSection
from armourcalc.catalogue.cost import CABLE_COST, LOSS_COST
from armourcalc.catalogue.losses import LOSS
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import At, Column, Group, Study
from armourcalc.codes import Code
from armourcalc.columns import COLUMNS, column, is_described
from armourcalc.numerics.arrays import required
from armourcalc.output.notes import (
    armour_notes,
    assumed_note,
    cases_note,
    convention_note,
    modelling_notes,
    models_note,
    title,
    why_absent,
    worst_case_note,
)
from armourcalc.output.present import presentation_of
from armourcalc.output.present.cases import across_cases
from armourcalc.output.present.phrases import currents_note, supply_note
from armourcalc.output.sheets.layout import Sheet, TableColumn, narrow_heading
from armourcalc.output.words import column_figure, input_figure
from armourcalc.studies.engine.evaluate import Record, records_of
from armourcalc.studies.engine.requirements import inputs_used
from armourcalc.studies.quantities import stated_in_circuit
from armourcalc.studies.run import StudyAnswer


def study_sheets(
    result: StudyAnswer, every_section: bool = False, left_out: Collection[Group] = ()
) -> list[Sheet]:
    """The answer, a line for each quantity and a column for each model, and then the route."""
    columns = [
        (top, {k: v for k, v in record.items() if not ((c := column(k)) and c.group in left_out)})
        for top, record in columns_of(result)
    ]
    sheets = [results_sheet(result.study, title(result.resolved.cable), columns)]
    sheets[0] = sheets[0]._replace(answer=headline(result))
    sheets += further_sheets(result, every_section)
    return [*sheets[:-1], sheets[-1]._replace(notes=notes_of(result))]


def headline(result: StudyAnswer) -> list[str]:
    """The sentences that answer the study."""
    return [*presentation_of(result.study).headline(result), *across_cases(result)]


def notes_of(result: StudyAnswer, with_inputs: bool = True) -> list[str]:
    """What the results rest on. A report has its inputs and its models in other places."""
    resolved, models = (
        result.resolved,
        [evaluation.results.model for evaluation in result.evaluations],
    )
    presentation, sections = presentation_of(result.study), _sections_shown(result)
    needs = inputs_used(resolved, result.main.results.findings)
    needs -= set() if presentation.shows_heat else {Need.THERMAL, Need.CONDUCTANCE}
    cables = tuple(dict.fromkeys(part.construction for part in sections)) or resolved.constructions
    notes = [
        *(cases_note(resolved.cable) if with_inputs else ()),
        *worst_case_note(resolved.cable, result.worst_by),
        *presentation.notes(result),
        *currents_note(result),
        *supply_note(resolved, needs),
        *_comparison_notes(result, with_inputs),
        *convention_note(resolved, models),
    ]
    if Need.THERMAL in needs:
        if len(resolved.route) == 1:
            (part,) = resolved.route
            notes.append(
                f"Surroundings: {part.in_words}, at {part.section.ambient.item():g} deg C."
            )
        if stated := stated_in_circuit(resolved):
            notes.append(f"Stated in the file, and not computed: {', '.join(stated)}.")
    shown = [replace(resolved, route=sections)]
    if not with_inputs:
        return [*notes, *modelling_notes(shown, needs)]
    notes += [note for cable in cables for note in armour_notes(cable)]
    return [*dict.fromkeys([*notes, *assumed_note(shown, needs)]), models_note(models)]


def _sections_shown(result: StudyAnswer) -> tuple[RouteSection, ...]:
    """The hottest section alone, if the results are only for that one."""
    route, point = result.resolved.route, result.main.results.points.get(At.CURRENT)
    is_local = all(study.of_one_place or study.repeats for study in result.main.results.findings)
    return (route[point.section.item()],) if route and point and is_local else route


def _comparison_notes(result: StudyAnswer, with_inputs: bool) -> Iterator[str]:
    for model, percent in result.comparison.strays.items():
        off = f"{abs(percent):.0f} % {'low' if percent < 0 else 'high'}"
        accurate = required(model.more_accurate).name
        yield f"The armour loss by {model.name} is {off} here. Use {accurate}'s."
    if absent := result.comparison.absent:
        is_plain = absent[1].code is Code.MISSING and not with_inputs
        yield "The file has too few data for IEC 60287." if is_plain else why_absent(*absent)


def columns_of(result: StudyAnswer) -> list[tuple[list[str], Record]]:
    """The heading and the values of each of a table's columns."""
    rows, several = presentation_of(result.study).rows, len(result.resolved.cable.layers) > 1
    return [
        (
            [
                record["model"],
                *([f"layer {record['layer']}"] if several and "layer" in record else []),
            ],
            rows(evaluation, record),
        )
        for evaluation in result.evaluations
        for record in records_of(evaluation, result.study)
    ]


def results_sheet(study: Study, heading: str, columns: list[tuple[list[str], Record]]) -> Sheet:
    """A line for each result, and a column for each of these headings and records."""
    names = dict.fromkeys(name for _, record in columns for name in record)
    lines: list[tuple[str, str, str]] = []  # the result, its label and its unit
    for group, members in _grouped(
        study, [name for name in names if column(name) and not is_described(name)]
    ).items():
        lines += [("", group.value, "")] if group.value else []
        indent = "  " if group.value else ""
        lines += [(name, indent + about.label, about.unit) for name, about in members]
    keys = [TableColumn([""], [line[index] for line in lines], numeric=False) for index in (1, 2)]
    values = [
        TableColumn(
            top,
            [column_figure(column(name), record.get(name)) if name else "" for name, *_ in lines],
        )
        for top, record in columns
    ]
    return Sheet(heading, keys, values)


def _grouped(study: Study, names: list[str]) -> dict[Group, list[tuple[str, Column]]]:
    """The results by group, in the catalogue's order. The group of the answer comes first."""
    first = required(column(presentation_of(study).answers[0])).group
    order = [
        *(entry.name for entry in (*LOSS.columns, *CABLE_COST.columns, *LOSS_COST.columns)),
        *COLUMNS,
    ]
    every = [(name, about) for name in names if (about := required(column(name))).is_number]
    every.sort(key=lambda pair: order.index(pair[1].name))
    groups = sorted(Group, key=lambda group: group is not first)
    by_group = {group: [entry for entry in every if entry[1].group is group] for group in groups}
    return {group: some for group, some in by_group.items() if some and group is not Group.SENTENCE}


def further_sheets(result: StudyAnswer, every_section: bool) -> list[Sheet]:
    """The tables under the results: the route, and the values of any unknowns."""
    resolved, sheets = result.resolved, []
    is_wanted = every_section or presentation_of(result.study).shows_route
    if result.sections and (is_wanted or len(resolved.constructions) > 1):
        is_telling = len(resolved.route) > 1 or resolved.route[0].has_features
        sheets += [_route_sheet(result)] if is_telling else []
    if unknowns := resolved.cable.unknowns:
        designs = [
            TableColumn(
                [evaluation.results.model.name],
                [input_figure(evaluation.values[key]) for key in unknowns],
            )
            for evaluation in result.evaluations
        ]
        sheets.append(Sheet("The worst case:", [TableColumn([""], unknowns, False)], designs))
    return sheets


def route_columns(resolved: Resolved, with_lengths: bool) -> list[TableColumn]:
    """The columns that describe the route's sections. The first has their names."""
    route = resolved.route
    columns = [
        TableColumn(["Section"], [part.name for part in route], numeric=False),
        TableColumn([""], [part.in_words for part in route], numeric=False),
    ]
    if any(part.construction.label for part in route):
        cables = [part.construction.label or "base" for part in route]
        columns.append(TableColumn(["Cable"], cables, numeric=False))
    ambients = [input_figure(float(part.section.ambient.item())) for part in route]
    columns.append(TableColumn(["Ambient", "deg C"], ambients))
    if resolved.link and with_lengths:
        lengths = [input_figure(1e-3 * length.item()) for length in resolved.link.lengths]
        columns.append(TableColumn(["Length", "km"], lengths))
    return columns


def _route_sheet(result: StudyAnswer) -> Sheet:
    needs = inputs_used(result.resolved, result.main.results.findings)
    names, *columns = route_columns(result.resolved, with_lengths=Need.LENGTHS in needs)
    for evaluation, records in zip(result.evaluations, result.sections, strict=True):
        for about in result.study.section_columns:
            # A model that only stands beside the asked one shows just its ratings here.
            is_shown = evaluation.results.model.name in result.asked or about.is_rating
            if is_shown and any(about.name in record for record in records):
                model = [evaluation.results.model.name] if len(result.evaluations) > 1 else []
                cells = [column_figure(about, record.get(about.name)) for record in records]
                heading = [*model, *narrow_heading(about.label, 9), *filter(None, [about.unit])]
                columns.append(TableColumn(heading, cells))
    return Sheet("Along the route:", [names], columns)
