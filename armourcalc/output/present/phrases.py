"""Phrases that the presentations of several studies share."""

from collections.abc import Collection, Iterator

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.operation import OPERATION, POWER_FACTOR, REACTIVE, VOLTAGE_PU
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.rating import SHORT_CIRCUIT
from armourcalc.catalogue.study import At
from armourcalc.catalogue.transient import DYNAMIC_RATING, OVERLOAD_HOURS, OVERLOAD_RATINGS
from armourcalc.columns import column
from armourcalc.numerics.arrays import required
from armourcalc.output.words import result_amount
from armourcalc.studies.engine.currents import for_each_cable
from armourcalc.studies.engine.evaluate import DesignResults
from armourcalc.studies.engine.requirements import is_in_time, operating_point, study_of
from armourcalc.studies.engine.scaled_load import load_of
from armourcalc.studies.run import StudyAnswer

SEDIMENT_NOTE = (
    "The sediment's rise is the highest of the sections that have a depth for it, with any heat "
    "sources. It is computed by our own method, which is not the prescribed method of any "
    "authority."
)


def said(evaluation: DesignResults, name: str) -> str:
    """One result with its unit."""
    return result_amount(name, evaluation.values[name])


def each_cable(result: StudyAnswer) -> str:
    """The words that a power or a loss needs in a route with several cables side by side."""
    return for_each_cable(result.resolved)


def limited_by(result: StudyAnswer, section: str) -> str:
    """The clause that names the limiting section, if the route has several."""
    return f", limited by {section}" if len(result.resolved.route) > 1 else ""


def conditions(resolved: Resolved) -> str:
    """The file's current or power, if it has one, and its frequency."""
    hertz, current = f"{resolved.design.frequency.item():g} Hz", resolved.design.current
    if resolved.currents_from_power:
        least = "" if current is None else f" (at least {current.item():g} A)"
        return f"{1e-6 * required(resolved.power).item():g} MW{least} and {hertz}"
    return hertz if current is None else f"{current.item():g} A and {hertz}"


def series_peak(resolved: Resolved) -> str:
    """The peak of the series, with its unit."""
    load = load_of(resolved)
    unit, size = load.shown_unit
    return f"{load.peak.item() / size:.4g} {unit}"


def load_in_words(resolved: Resolved, name: str) -> str:
    """The load that a result is for. One that depends on none has an empty text."""
    study = study_of(name)
    point, about = operating_point(resolved, study), required(column(name))
    if Need.OVERLOAD in study.needs:
        stated = required(resolved.overload)
        (unit, size), hours = stated.shown_unit, stated.duration.item() / 3600
        load = "" if name in OVERLOAD_RATINGS else f"at {stated.load.item() / size:g} {unit} "
        return f"{load}{'' if name == OVERLOAD_HOURS else f'for {hours:g} h '}from the worst start"
    if study == DYNAMIC_RATING:
        return "of the load series, scaled until the conductor reaches its limit"
    if is_in_time(resolved, study) and resolved.load:
        return f"under the load series with its peak of {series_peak(resolved)}"
    if point is At.PEAK:
        return f"at {highest_load(resolved)}"
    if is_in_time(resolved, study) or point in (At.CURRENT, At.BALANCE):
        return f"steady, at {conditions(resolved)}"
    if Need.POWER in study.needs:
        return f"steady, at {1e-6 * required(resolved.power).item():g} MW"
    if study == SHORT_CIRCUIT:
        seconds = required(resolved.constructions[0].short_circuit).seconds.item()
        return f"for {seconds:g} s, from the temperature at the rating"
    return "" if point is not At.RATING else "continuous" if about.is_rating else "at the rating"


def highest_load(resolved: Resolved) -> str:
    """The peak of the series and the file's own load, as far as each can be the higher."""
    load, current = load_of(resolved), resolved.design.current
    peak = f"the series's peak of {series_peak(resolved)}"
    others = {True: resolved.power if resolved.currents_from_power else None, False: current}
    if all(
        stated is None or (is_power == load.is_power and stated <= load.peak)
        for is_power, stated in others.items()
    ):
        return f"{peak} and {resolved.design.frequency.item():g} Hz"
    return f"{peak} or at {conditions(resolved)}, whichever gives more current"


def currents_note(result: StudyAnswer) -> Iterator[str]:
    """A note on the currents that the power gives, if the results are at those."""
    point = result.main.results.points.get(At.CURRENT)
    if point and result.resolved.currents_from_power:
        currents = sorted(required(solved.design.current).item() for solved in point.solved)
        span = " to ".join(
            dict.fromkeys(f"{current:.0f}" for current in (currents[0], currents[-1]))
        )
        stated = "" if result.resolved.design.current is None else ", or the stated one if higher"
        yield (
            f"Each section carries the highest current that the power gives in it{stated}: "
            f"{span} A."
        )


def hottest_section_note(result: StudyAnswer) -> Iterator[str]:
    """A note on which section the results are for, if there is a choice."""
    resolved, points = result.resolved, result.main.results.points.values()
    for point in points if len(resolved.route) > 1 else ():
        name = resolved.route[point.section.item()].name
        if point.sections:
            yield f"The results are for the hottest section: {name}."
        elif len(point.places) > 1:
            yield f"The results are for the cable with the highest loss, which is that in {name}."


def supply_note(resolved: Resolved, needs: Collection[Need]) -> Iterator[str]:
    """A note on the power factor and the operating voltage, where the results rest on them."""
    cable, has_power = resolved.cable, Need.REACTOR in needs and resolved.design.voltage is not None
    factor_key, voltage_key = (f"{OPERATION.name}.{name}" for name in (POWER_FACTOR, VOLTAGE_PU))
    if resolved.states(f"{OPERATION.name}.{REACTIVE}"):
        if has_power and resolved.reactive.size == 1:
            mvar = 1e-6 * resolved.reactive.item()
            verb = "absorbs" if mvar < 0 else "sends"
            yield f"The farm {verb} {abs(mvar):g} Mvar at every power."
    elif has_power and factor_key not in resolved.varied:
        factor = resolved.power_factor.item()
        verb = "is" if resolved.states(factor_key) else "is assumed to be"
        way = f", and the farm {'sends' if factor > 0 else 'absorbs'} reactive power"
        yield f"The power factor {verb} {factor:g}{way if abs(factor) < 1 else ''}."
    if voltage_key in cable.values and voltage_key not in resolved.varied:
        yield f"The operating voltage is {cable.values[voltage_key]:g} times the nominal voltage."
