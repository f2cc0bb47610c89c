"""How `transient` is shown."""

from collections.abc import Iterator

import numpy as np

from armourcalc.cable.tables.heat.installation import WARMEST_DAY
from armourcalc.cable.tables.load import DAY, HOUR
from armourcalc.catalogue.study import Group
from armourcalc.catalogue.transient import (
    DYNAMIC_RATING,
    HIGHEST,
    HIGHEST_SEDIMENT,
    HOTTEST_SECTION,
    OVERLOAD,
    OVERLOAD_C,
    OVERLOAD_HOURS,
    OVERLOAD_RATINGS,
)
from armourcalc.columns import column
from armourcalc.files.data.rows import lines_in_words
from armourcalc.files.data.stamps import in_words
from armourcalc.numerics.arrays import required
from armourcalc.output.destination import Destination
from armourcalc.output.present import Presentation
from armourcalc.output.present.link import line_note
from armourcalc.output.present.phrases import (
    SEDIMENT_NOTE,
    conditions,
    each_cable,
    limited_by,
    said,
)
from armourcalc.output.words import amount, counted, input_figure, listed, result_amount
from armourcalc.studies.compute.loaded import loaded_batch
from armourcalc.studies.compute.overload import worst_emergency
from armourcalc.studies.compute.transient import history_of, moment_of, peak_of
from armourcalc.studies.engine.evaluate import DesignResults, Record
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.run import StudyAnswer


def _headline(result: StudyAnswer) -> Iterator[str]:
    main, resolved = result.main, result.resolved
    hottest = main.values.get(HOTTEST_SECTION)
    place = f", in {hottest}" if len(resolved.route) > 1 else ""
    part = next(
        (section for section in resolved.route if section.name == hottest), resolved.route[0]
    )
    limit = required(part.construction.thermal).max_conductor.item()
    yield from _emergency(result) if OVERLOAD in main.results.findings else ()
    yield f"Highest temperature: {said(main, HIGHEST)}{place}. The limit is {limit:g}."
    if resolved.load:
        yield from _hottest_moment(main.results, resolved.route.index(part))
    if HIGHEST_SEDIMENT in main.values:
        yield f"The sediment warms by up to {said(main, HIGHEST_SEDIMENT)}."
    if DYNAMIC_RATING not in main.results.findings or not resolved.load:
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


def _hottest_moment(results: BatchResults, index: int) -> Iterator[str]:
    seconds, current, ambient = moment_of(results, HIGHEST, index)
    if not np.isnan(seconds):
        yield (
            f"It is hottest {moment_in_words(results, seconds)}, with {current:.0f} A "
            f"and an ambient of {ambient:.1f} deg C."
        )


def _emergency(result: StudyAnswer) -> Iterator[str]:
    main, resolved = result.main, result.resolved
    stated, worst = required(resolved.overload), worst_emergency(main.results)
    unit, size = stated.shown_unit
    place = f", in {resolved.route[worst.section].name}" if len(resolved.route) > 1 else ""
    hours, each = stated.duration.item() / 3600, each_cable(result) if stated.is_power else ""
    yield (
        f"An emergency of {stated.load.item() / size:g} {unit}{each} for {hours:g} h reaches "
        f"{said(main, OVERLOAD_C)}{place}. Its limit is {worst.limit:g}."
    )
    reached = "No section reaches that limit within a year."
    if OVERLOAD_HOURS in main.values:
        reached = f"The shortest time to that limit is {said(main, OVERLOAD_HOURS)}."
    rating = said(main, f"overload_rating_{unit.lower()}")
    yield f"{reached} The highest load for {hours:g} h is {rating}."
    if resolved.load:
        yield f"The emergency's worst start is {moment_in_words(main.results, worst.run.start)}."


def moment_in_words(results: BatchResults, seconds: float) -> str:
    """A time in the load series, with its date if the series has dates."""
    start = loaded_batch(results).load.series.steps.start
    if np.isnan(seconds):
        return "outside the steps of the series"
    size, unit = (DAY, "days") if seconds > 4 * DAY else (HOUR, "h")
    date = "" if start is None else f", at {in_words(start + seconds)}"
    return f"{seconds / size:.4g} {unit} after the start of the series{date}"


def _rows(main: DesignResults, record: Record) -> Record:
    """A single event from an initial current does not go on for a year."""
    if (load := main.results.resolved.load) is None or load.initial is None:
        return record
    return {k: v for k, v in record.items() if not ((c := column(k)) and c.group is Group.YEAR)}


def _series_notes(result: StudyAnswer) -> Iterator[str]:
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


def _season_note(result: StudyAnswer) -> str:
    route, why_not = result.resolved.route, loaded_batch(result.main.results).calendar.why_not
    if not (seasons := {p.name: p.section.seasons for p in route if p.section.seasons}):
        return "The ambient is constant."
    undated = [name for name, each in seasons.items() if each.warmest is None]
    if why_not or len(undated) == len(seasons):
        why_not = why_not or f"no section has a {WARMEST_DAY}"
        return f"The load takes the warmest ambient throughout, because {why_not}."
    others = (
        f" Without a {WARMEST_DAY}, the warmest is taken in {listed(undated)}." if undated else ""
    )
    return f"The series follows the seasons.{others}"


def _notes(result: StudyAnswer) -> Iterator[str]:
    resolved, load = result.resolved, loaded_batch(result.main.results).load
    if resolved.load:
        yield from _series_notes(result)
    else:
        yield f"Before the emergency, the load is steady at {conditions(result.resolved)}."
    is_power = load.is_power or (resolved.overload and resolved.overload.is_power)
    if is_power and resolved.link:
        yield line_note(result)
    elif is_power:
        yield "The sections have no lengths, so there is no charging current in these results."
    if resolved.has_several_cables:
        yield "Every power and loss is given for each cable, and all cables carry the same."
    if HIGHEST_SEDIMENT in result.main.values:
        yield SEDIMENT_NOTE
    soils = [soil for part in resolved.route for _, soil in part.section.soils()]
    if any(soil.backfill for soil in soils):
        yield "In a backfill, a simple rule in time makes peaks about 2 to 9 K too high."
    moist = "" if any(soil.drying for soil in soils) else ", and soil does not dry out"
    yield _season_note(result)
    yield f"Heat capacities are usual values{moist}."


def _draw(result: StudyAnswer, out: Destination, kind: str) -> None:
    from armourcalc.output.plots.route import draw_history

    results = result.main.results
    emergency = worst_emergency(results) if OVERLOAD in results.findings else None
    draw_history(results, history_of(results), emergency, out, kind)


PRESENTATION = Presentation(
    _headline,
    _notes,
    (
        HIGHEST,
        "dynamic_rating_a",
        "dynamic_rating_mw",
        HIGHEST_SEDIMENT,
        "energy_loss_mwh_per_year",
        OVERLOAD_C,
        OVERLOAD_HOURS,
        *OVERLOAD_RATINGS,
    ),
    _rows,
    plot_shows="The load and the conductor's temperature in time",
    shows_route=True,
    draw=_draw,
    series=lambda result: history_of(result.main.results).columns,
)
