"""Phrases that the presentations of several studies share."""

from collections.abc import Iterator

from armourcalc.output.words import result_amount
from armourcalc.studies.engine.currents import for_each_cable
from armourcalc.studies.engine.evaluate import Evaluation
from armourcalc.studies.run import StudyResult

SEDIMENT_NOTE = (
    "The sediment's rise is the highest along the route, and leaves out foreign heat. It is "
    "computed by our own method, which is not the prescribed method of any authority."
)


def said(found: Evaluation, name: str) -> str:
    """One result with its unit."""
    return result_amount(name, found.values[name])


def each_cable(result: StudyResult) -> str:
    """The words that a power or a loss needs in a route with several cables side by side."""
    return for_each_cable(result.resolved)


def limited_by(result: StudyResult, section: str) -> str:
    """The clause that names the limiting section, if the route has several."""
    return f", limited by {section}" if len(result.resolved.route) > 1 else ""


def conditions(result: StudyResult) -> str:
    """The file's current, if it has one, and its frequency."""
    design = result.resolved.design
    hertz = f"{design.frequency.item():g} Hz"
    return hertz if design.current is None else f"{design.current.item():g} A and {hertz}"


def hottest_section_note(result: StudyResult) -> Iterator[str]:
    """A note on which section the results are for, if there is a choice."""
    resolved, points = result.resolved, result.main.results.points.values()
    for point in points if len(resolved.route) > 1 else ():
        name = resolved.route[point.section.item()].name
        if point.sections:
            yield f"The results are for the hottest section: {name}."
        elif len(point.places) > 1:
            yield f"The results are for the cable with the highest loss, which is that in {name}."
