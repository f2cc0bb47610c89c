"""The tables of one cable's results."""

from collections.abc import Iterator, Sequence

from armourcalc.cable.resolve import Resolved
from armourcalc.columns import RATING, SECTION, Study, column, column_names, of_section
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.layout import Sheet, TableColumn, figure
from armourcalc.output.sheets.notes import armour_notes, assumed_note, models_note, title
from armourcalc.studies.cable.evaluate import Evaluation, rating_with_t2_of, records_of
from armourcalc.studies.quantities import sections_in_words, stated_in_circuit

_STRAY_PERCENT = 5
_LOSS, _T2 = "armour_loss_w_per_m", "t2_k_m_per_w"


def cable_sheets(study: Study, found: Sequence[Evaluation], absent: str = "") -> list[Sheet]:
    """A line per quantity and a column per record, then a route's sections.

    `absent` says why the model that would stand beside the default does not.
    """
    resolved, records = found[0].results.resolved, records_of(found, study)
    sections = [SECTION, *(of_section(n + 1) for n in range(len(found[0].results.sections)))]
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
        *_comparison(study, found),
        *filter(None, [absent]),
        *armour_notes(resolved),
        *_circumstances(study, found[0]),
        models_note(one.results.model for one in found),
    ]
    main = Sheet(title(resolved.cable), keys, values, notes)
    if study is not Study.RATING or not resolved.has_installation:
        return [main]
    return [main._replace(notes=()), _route_sheet(resolved, found)._replace(notes=notes)]


def _route_sheet(resolved: Resolved, found: Sequence[Evaluation]) -> Sheet:
    route = required(resolved.design.thermal).route
    names = TableColumn(["Section"], [section.name for section in route], numeric=False)
    columns = [
        TableColumn([""], sections_in_words(resolved), numeric=False),
        TableColumn(["Ambient", "deg C"], [figure(float(s.ambient.item())) for s in route]),
        TableColumn(["T4", "K m/W"], [figure(s.heat.t4.item()) for s in found[0].results.sections]),
    ]
    for one in found:
        ratings = [state.current.item() for state in one.results.sections]
        lowest = ratings.index(min(ratings))
        cells = [f"{'* ' * (at == lowest)}{figure(value)}" for at, value in enumerate(ratings)]
        columns.append(TableColumn([one.results.model.name, "A"], cells))
    return Sheet("The route; * marks the section that limits the cable.", [names], columns)


def _comparison(study: Study, found: Sequence[Evaluation]) -> Iterator[str]:
    ours = next((one for one in found if not one.results.model.is_standard), None)
    theirs = next((one for one in found if one.results.model.is_standard), None)
    if ours and theirs and study is Study.RATING:
        yield from _gain(ours, theirs)
    elif ours and theirs and study is Study.LAMBDA2:
        yield from _lambda2_ratio(ours, theirs)
    by_model = {one.results.model: one.values for one in found}
    for model, values in by_model.items() if study is Study.LOSS else ():
        if model.more_accurate in by_model and (accurate := by_model[model.more_accurate][_LOSS]):
            percent = 100 * (values[_LOSS] / accurate - 1)
            if abs(percent) > _STRAY_PERCENT:
                off = f"{abs(percent):.0f} % {'low' if percent < 0 else 'high'}"
                accurate_name = required(model.more_accurate).name
                yield f"The armour loss by {model.name} is {off} here. Use {accurate_name}'s."


def _gain(ours: Evaluation, theirs: Evaluation) -> Iterator[str]:
    standard, thermal = theirs.values[RATING], required(ours.results.resolved.design.thermal)
    gain = 100 * (ours.values[RATING] / standard - 1)
    yield f"Gain of {ours.results.model.name} over IEC 60287: {gain:+.2f} %."
    if ours.values[_T2] != theirs.values[_T2]:
        from_losses = 100 * (rating_with_t2_of(ours, theirs) / standard - 1)
        yield (
            f"Of that, {from_losses:+.2f} % is from the losses, and {gain - from_losses:+.2f} % "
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
    layer = design.layers[0]
    magnetic = layer.is_magnetic and layer.metal.conductivity_20 > 0
    if design.frequency > theirs.results.model.highest_hz or (magnetic and not standard):
        yield "The formula of IEC 60287 is out of its range here, so its lambda2 means nothing."
    elif not standard:
        yield "IEC 60287 gives this armour no loss."
    elif ours.values["lambda2"]:
        ratio = standard / ours.values["lambda2"]
        yield f"The lambda2 of IEC 60287 is {ratio:.3g} times that of {ours.results.model.name}."


def _circumstances(study: Study, found: Evaluation) -> Iterator[str]:
    resolved, hottest = found.results.resolved, found.results.hottest
    design, hertz = resolved.design, f"{resolved.design.frequency.item():g} Hz"
    if study is Study.RATING:
        yield f"At the rating and {hertz}."
    elif design.current is None:
        yield f"At {hertz}."
    else:
        yield f"At {design.current.item():g} A and {hertz}."
    if hottest:
        name = required(design.thermal).route[hottest.section.item()].name
        yield f"Temperatures that the file does not state are those of the hottest section: {name}."
    with_heat = study is Study.RATING or bool(hottest)
    if with_heat and (stated := stated_in_circuit(resolved)):
        yield f"Stated in the file, and not computed: {', '.join(stated)}."
    yield from assumed_note([resolved], with_heat)
