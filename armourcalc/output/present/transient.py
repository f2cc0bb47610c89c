"""How `transient` is shown."""

from collections.abc import Iterator

from armourcalc.catalogue.study import Group
from armourcalc.catalogue.transient import (
    DYNAMIC_RATING,
    HIGHEST,
    HIGHEST_SEDIMENT,
    HOTTEST_SECTION,
)
from armourcalc.columns import column
from armourcalc.files.data.rows import lines_in_words
from armourcalc.files.data.stamps import DAY
from armourcalc.numerics.arrays import required
from armourcalc.output.destination import Destination
from armourcalc.output.present import Presentation
from armourcalc.output.present.link import line_note
from armourcalc.output.present.phrases import SEDIMENT_NOTE, each_cable, limited_by, said
from armourcalc.output.words import amount, counted, input_figure, result_amount
from armourcalc.studies.compute.loaded import loaded_batch
from armourcalc.studies.compute.transient import history_of, peak_of
from armourcalc.studies.engine.evaluate import DesignResults, Record
from armourcalc.studies.run import StudyAnswer


def _headline(result: StudyAnswer) -> Iterator[str]:
    main, resolved = result.main, result.resolved
    hottest = main.values.get(HOTTEST_SECTION)
    place = f", in {hottest}" if len(resolved.route) > 1 else ""
    part = next(
        (section for section in resolved.route if section.name == hottest), resolved.route[0]
    )
    limit = required(part.construction.thermal).max_conductor.item()
    yield f"Highest temperature: {said(main, HIGHEST)}{place}. The limit is {limit:g}."
    if HIGHEST_SEDIMENT in main.values:
        yield f"The sediment warms by up to {said(main, HIGHEST_SEDIMENT)}."
    if DYNAMIC_RATING not in main.results.findings:
        return
    load, (peak, section, steady) = (
        loaded_batch(main.results).load,
        peak_of(main.results),
    )
    unit, size = load.shown_unit
    name, each = f"dynamic_rating_{unit.lower()}", each_cable(result) if load.is_power else ""
    yield f"Highest allowed peak: {said(main, name)}{each}{limited_by(result, section.item())}."
    gain = ""
    if steady and peak > 0.999 * steady:
        gain = f", so this load may peak {100 * max((peak / steady).item() - 1, 0):.1f} % higher"
    yield (
        f"The steady rating at {limit:g} deg C is "
        f"{result_amount(name, steady.item() / size)}{gain}."
    )


def _rows(main: DesignResults, record: Record) -> Record:
    """A single event from an initial current does not go on for a year."""
    if required(main.results.resolved.load).initial is None:
        return record
    return {k: v for k, v in record.items() if not ((c := column(k)) and c.group is Group.YEAR)}


def _notes(result: StudyAnswer) -> Iterator[str]:
    resolved, load = result.resolved, loaded_batch(result.main.results).load
    series, (unit, size) = load.series, load.shown_unit
    source = series.source or "the values in the cable file"
    source += f', column "{series.heading}"' if series.heading else ""
    scale = f"in {load.unit}" if load.unit else "scaled to its peak"
    yield f"Load{each_cable(result)}: {source}, {scale if load.shape.any() else 'zero throughout'}."
    days = len(load.shape) * load.step.item() / DAY
    span = series.steps.span or f"{input_figure(days)} day{'s' * (days != 1)} in all"
    yield (
        f"  It has {counted(len(load.shape), 'step')} of {load.step.item() / 60:g} minutes, {span}."
    )
    mean, peak = (amount(value.item() / size, unit) for value in (load.mean, load.peak))
    initial = required(resolved.load).initial
    before = "the series repeats" if initial is None else f"{initial.item():g} A flows continuously"
    yield f"  Mean {mean}, peak {peak}. Before its start, {before}."
    if series.steps.row_lengths is not None:
        yield "  The file's step changes, so its longer steps are divided into the shortest."
    if series.steps.clock_changes:
        yield f"  Its local clock changes {counted(series.steps.clock_changes, 'time')}."
    if series.passed_over:
        yield f"  Notes and headings are passed over at {lines_in_words([*series.passed_over])}."
    if load.is_power and resolved.link:
        yield line_note(result)
    elif load.is_power:
        yield "The sections have no lengths, so there is no charging current in these results."
    if resolved.has_several_cables:
        yield "Every power and loss is given for each cable, and all cables carry the same."
    if HIGHEST_SEDIMENT in result.main.values:
        yield SEDIMENT_NOTE
    soils = [soil for part in resolved.route for _, soil in part.section.soils()]
    if any(soil.backfill for soil in soils):
        yield "In a backfill, a simple rule in time makes peaks about 2 to 9 K too high."
    moist = "" if any(soil.drying for soil in soils) else ", and soil does not dry out"
    yield f"Heat capacities are usual values. The ambient is constant{moist}."


def _point(result: StudyAnswer, name: str) -> str:
    if name.startswith("dynamic_rating"):
        return "of the load series, if that is scaled until the conductor reaches its limit"
    load = loaded_batch(result.main.results).load
    unit, size = load.shown_unit
    return f"under the load series, which peaks at {amount(load.peak.item() / size, unit)}"


def _draw(result: StudyAnswer, out: Destination, kind: str) -> None:
    from armourcalc.output.plots.route import draw_history

    draw_history(result.main.results, history_of(result.main.results), out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (
        HIGHEST,
        "dynamic_rating_a",
        "dynamic_rating_mw",
        HIGHEST_SEDIMENT,
        "energy_loss_mwh_per_year",
    ),
    _rows,
    point=_point,
    plot_shows="The load and the conductor's temperature in time",
    shows_route=True,
    draw=_draw,
    series=lambda result: history_of(result.main.results).columns,
)
