"""The tables of one cable's results."""

from collections.abc import Iterator, Sequence

from armourcalc.cable.origins import Purpose
from armourcalc.columns import AT_THE_RATING, HIGHEST, Study, column_names, of_section
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.answers import answer_sentences, comparison_notes, conditions
from armourcalc.output.sheets.grid import link_notes, load_notes
from armourcalc.output.sheets.groups import grouped
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.sheets.notes import (
    armour_notes,
    assumed_note,
    convention_note,
    models_note,
    title,
    worst_case_note,
    zero_sequence_notes,
)
from armourcalc.output.words import figure, input_figure, label_of
from armourcalc.studies.cable.compare import Comparison
from armourcalc.studies.cable.evaluate import Evaluation, records_of
from armourcalc.studies.cable.needs import purposes_of
from armourcalc.studies.quantities import stated_in_circuit

_DIELECTRIC = "dielectric_loss_w_per_m"


def cable_sheets(comparison: Comparison) -> list[Sheet]:
    """The answer, a line per quantity and a column per record, and then a route's sections."""
    study, found = comparison.study, comparison.found
    resolved, models = found[0].results.resolved, [one.results.model for one in found]
    sheets = [_results_sheet(study, found)._replace(answer=list(answer_sentences(comparison)))]
    if study in AT_THE_RATING and len(resolved.route) > 1:
        sheets.append(_route_sheet(study, found))
    if unknowns := resolved.cable.unknowns:
        designs = [
            TableColumn([model.name], [input_figure(one.values[key]) for key in unknowns])
            for model, one in zip(models, found, strict=True)
        ]
        sheets.append(Sheet("The worst case:", [TableColumn([""], unknowns, False)], designs))
    notes = [
        *worst_case_note(resolved.cable, [study]),
        *comparison_notes(comparison),
        *convention_note(resolved, models),
        *_circumstances(study, found[0]),
        *armour_notes(resolved),
        *assumed_note([resolved], purposes_of(resolved, found[0].results.findings)),
        models_note(models),
    ]
    return [*sheets[:-1], sheets[-1]._replace(notes=notes)]


def _results_sheet(study: Study, found: Sequence[Evaluation]) -> Sheet:
    resolved, records = found[0].results.resolved, records_of(found, study)
    if study is Study.LOSS and resolved.thermal:  # which the total leaves out
        records = [one | {_DIELECTRIC: resolved.thermal.dielectric_loss.item()} for one in records]
    rows: list[tuple[str, str, str]] = []  # column, label and unit
    for heading, names in grouped(column_names(records), study).items():
        rows += [("", heading, "")] if heading else []
        for name in names:
            label, unit = label_of(name)
            rows.append((name, f"  {label}" if heading else label, unit))
    keys = [TableColumn([""], [label for _, label, _ in rows], numeric=False)]
    keys.append(TableColumn([""], [unit for *_, unit in rows], numeric=False))
    values = []
    for record in records:
        several = "layer" in record and len(resolved.cable.layers) > 1
        model = [record["model"], *([f"layer {record['layer']}"] if several else [])]
        cells = [figure(record.get(name), unit) if name else "" for name, _, unit in rows]
        values.append(TableColumn(model, cells))
    return Sheet(title(resolved.cable), keys, values)


def _route_sheet(study: Study, found: Sequence[Evaluation]) -> Sheet:
    resolved = found[0].results.resolved
    route = resolved.route
    ambients = [input_figure(float(part.section.ambient.item())) for part in route]
    columns = [
        TableColumn([""], [part.in_words for part in route], numeric=False),
        TableColumn(["Ambient", "deg C"], ambients),
    ]
    if study is Study.RATING:
        own = required(found[0].results.at_rating).sections
        columns.append(TableColumn(["T4", "K m/W"], [figure(s.heat.t4.item()) for s in own]))
    elif resolved.link:
        lengths = [input_figure(1e-3 * length.item()) for length in resolved.link.lengths]
        columns.append(TableColumn(["Length", "km"], lengths))
    for one in found:
        model = [one.results.model.name] if len(found) > 1 else []
        ratings = [figure(s.current.item()) for s in required(one.results.at_rating).sections]
        columns.append(TableColumn([*model, "Rating", "A"], ratings))
        if study is Study.TRANSIENT:
            highest = (one.values[of_section(n + 1, HIGHEST)] for n in range(len(route)))
            cells = [figure(value, "deg C") for value in highest]
            columns.append(TableColumn([*model, "Highest", "deg C"], cells))
    names = TableColumn(["Section"], [part.name for part in route], numeric=False)
    return Sheet("The route, with each section's steady rating:", [names], columns)


def _circumstances(study: Study, found: Evaluation) -> Iterator[str]:
    resolved, point = found.results.resolved, found.results.at_current
    several = len(resolved.route) > 1
    if study is Study.RATING:
        place = ", in the section that limits it" if several else ""
        yield f"Results are at the rating and {resolved.design.frequency.item():g} Hz{place}."
    elif study in (Study.PERMEABILITY, Study.ZERO_SEQUENCE):
        yield f"At {conditions(found)}."
    if point and point.worst and several:
        name = resolved.route[point.worst.section.item()].name
        yield f"Temperatures that the file does not state are those of the hottest section: {name}."
    if study is Study.ZERO_SEQUENCE:
        yield from zero_sequence_notes(resolved)
    elif study is Study.LINK:
        yield from link_notes(found)
    elif study is Study.TRANSIENT:
        yield from load_notes(found)
    if Purpose.HEAT in purposes_of(resolved, found.results.findings):
        if len(resolved.route) == 1:
            (part,) = resolved.route
            yield f"Surroundings: {part.in_words}, at {part.section.ambient.item():g} deg C."
        if stated := stated_in_circuit(resolved):
            yield f"Stated in the file, and not computed: {', '.join(stated)}."
