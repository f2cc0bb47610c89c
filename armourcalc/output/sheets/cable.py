"""The tables of one cable's results."""

from collections.abc import Iterator, Sequence

from armourcalc.cable.findings import Purpose
from armourcalc.cable.resolved import Resolved
from armourcalc.columns import SECTION, Study, column, column_names, of_section
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.layout import Sheet, TableColumn, figure
from armourcalc.output.sheets.notes import (
    armour_notes,
    assumed_note,
    convention_note,
    models_note,
    title,
    why_absent,
    worst_case_note,
    zero_sequence_notes,
)
from armourcalc.physics.heat.circuit import Thermal
from armourcalc.studies.cable.compare import Comparison, Gain
from armourcalc.studies.cable.evaluate import Evaluation, records_of
from armourcalc.studies.cable.needs import purposes_of
from armourcalc.studies.quantities import stated_in_circuit


def cable_sheets(comparison: Comparison) -> list[Sheet]:
    """A line per quantity and a column per record, then a route's sections."""
    study, found = comparison.study, comparison.found
    resolved, records = found[0].results.resolved, records_of(found, study)
    sections = [SECTION, *(of_section(n + 1) for n in range(len(resolved.route)))]
    sections += ["iec_rating_a", "gain_percent", "iec_lambda2"]
    names = [name for name in column_names(records) if name not in sections]
    described = {name: about for name in names if (about := column(name))}
    # In a table, what was asked for comes before the rest.
    described = dict(sorted(described.items(), key=lambda item: item[1].study is not study))
    keys = [TableColumn([""], [about.label for about in described.values()], numeric=False)]
    if any(about.unit for about in described.values()):
        keys.append(TableColumn(["unit"], [a.unit for a in described.values()], numeric=False))
    values = []
    for record in records:
        several = "layer" in record and len(resolved.cable.layers) > 1
        heading = [record["model"], *([f"layer {record['layer']}"] if several else [])]
        values.append(TableColumn(heading, [figure(record.get(name)) for name in described]))
    notes = [
        *worst_case_note(resolved.cable, [study]),
        *_comparison(comparison),
        *convention_note(resolved, (one.results.model for one in found)),
        *armour_notes(resolved),
        *_circumstances(study, found[0]),
        models_note(one.results.model for one in found),
    ]
    main = Sheet(title(resolved.cable), keys, values, notes)
    sheets = [main._replace(notes=())]
    if study is Study.RATING and resolved.has_installation:
        sheets.append(_route_sheet(resolved, found))
    if keys_unknown := resolved.cable.unknowns:
        designs = [
            TableColumn([one.results.model.name], [figure(one.values[k]) for k in keys_unknown])
            for one in found
        ]
        sheets.append(Sheet("The worst case:", [TableColumn([""], keys_unknown, False)], designs))
    return [*sheets[:-1], sheets[-1]._replace(notes=notes)]


def _route_sheet(resolved: Resolved, found: Sequence[Evaluation]) -> Sheet:
    route, own = resolved.route, required(found[0].results.at_rating).sections
    names = TableColumn(["Section"], [section.name for section in route], numeric=False)
    columns = [
        TableColumn([""], [part.in_words for part in route], numeric=False),
        TableColumn(["Ambient", "deg C"], [figure(float(s.section.ambient.item())) for s in route]),
        TableColumn(["T4", "K m/W"], [figure(s.heat.t4.item()) for s in own]),
    ]
    for one in found:
        ratings = [state.current.item() for state in required(one.results.at_rating).sections]
        lowest = ratings.index(min(ratings))
        cells = [figure(value) for value in ratings]
        cells[lowest] = f"* {cells[lowest]}"
        columns.append(TableColumn([one.results.model.name, "A"], cells))
    return Sheet("The route; * marks the section that limits the cable.", [names], columns)


def _comparison(comparison: Comparison) -> Iterator[str]:
    ours, theirs = comparison.ours, comparison.standard
    if ours and comparison.gain:
        yield from _gain(comparison.gain, required(ours.results.resolved.thermal))
    elif ours and theirs and comparison.study is Study.LAMBDA2:
        yield from _lambda2_ratio(ours, theirs)
    for model, percent in comparison.strays.items():
        off = f"{abs(percent):.0f} % {'low' if percent < 0 else 'high'}"
        accurate = required(model.more_accurate).name
        yield f"The armour loss by {model.name} is {off} here. Use {accurate}'s."
    if comparison.absent:
        yield why_absent(*comparison.absent)


def _gain(gain: Gain, thermal: Thermal) -> Iterator[str]:
    yield f"Gain of {gain.model.name} over IEC 60287: {gain.whole:+.2f} %."
    if (from_losses := gain.from_losses) is not None:
        yield (
            f"Of that, {from_losses:+.2f} % is from the losses, and "
            f"{gain.whole - from_losses:+.2f} % "
            "from T2 by conduction in place of IEC's."
        )
    elif thermal.stated_t2 is None:
        yield "All of it is from the losses, as both have one T2."
    elif thermal.interior:
        yield "All of it is from the losses, as both have the stated T2."
    else:
        yield (
            "The gain rests on the stated T2, as there are no layers to compute it from. If that "
            "is IEC's T2, which is too low, the true gain is smaller."
        )


def _lambda2_ratio(ours: Evaluation, theirs: Evaluation) -> Iterator[str]:
    design, standard = ours.results.resolved.design, theirs.values["lambda2"]
    magnetic = any(one.is_magnetic and one.metal.conductivity_20 > 0 for one in design.layers)
    if design.frequency > theirs.results.model.highest_hz or (magnetic and not standard):
        yield "The formula of IEC 60287 is out of its range here, so its lambda2 means nothing."
    elif not standard:
        yield "IEC 60287 gives this armour no loss."
    elif ours.values["lambda2"]:
        ratio = standard / ours.values["lambda2"]
        yield f"The lambda2 of IEC 60287 is {ratio:.3g} times that of {ours.results.model.name}."


def _circumstances(study: Study, found: Evaluation) -> Iterator[str]:
    resolved, point = found.results.resolved, found.results.at_current
    hottest = point.worst if point else None
    design, hertz = resolved.design, f"{resolved.design.frequency.item():g} Hz"
    if study is Study.RATING:
        yield f"At the rating and {hertz}."
    elif design.current is None:
        yield f"At {hertz}."
    else:
        yield f"At {design.current.item():g} A and {hertz}."
    if hottest:
        name = resolved.route[hottest.section.item()].name
        yield f"Temperatures that the file does not state are those of the hottest section: {name}."
    if study is Study.ZERO_SEQUENCE:
        yield from zero_sequence_notes(resolved)
    purposes = purposes_of(resolved, found.results.findings)
    if Purpose.HEAT in purposes and (stated := stated_in_circuit(resolved)):
        yield f"Stated in the file, and not computed: {', '.join(stated)}."
    yield from assumed_note([resolved], purposes)
