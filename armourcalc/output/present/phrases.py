"""Phrases that the presentations of several studies share."""

from collections.abc import Collection, Iterator

from armourcalc.cable.resolved import Resolved
from armourcalc.cable.tables.operation import OPERATION, POWER_FACTOR, REACTIVE, VOLTAGE_PU
from armourcalc.catalogue.needs import Need
from armourcalc.catalogue.study import At
from armourcalc.numerics.arrays import required
from armourcalc.output.words import result_amount
from armourcalc.studies.engine.currents import for_each_cable
from armourcalc.studies.engine.evaluate import DesignResults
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


def conditions(result: StudyAnswer) -> str:
    """The file's current or power, if it has one, and its frequency."""
    resolved = result.resolved
    hertz, current = f"{resolved.design.frequency.item():g} Hz", resolved.design.current
    if resolved.currents_from_power:
        least = "" if current is None else f" (at least {current.item():g} A)"
        return f"{1e-6 * required(resolved.power).item():g} MW{least} and {hertz}"
    return hertz if current is None else f"{current.item():g} A and {hertz}"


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
