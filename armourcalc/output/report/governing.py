"""The tables that show what governs a cable: its cases against its sections, and its peaks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue.rating import CONDUCTOR_C, HEAT_BALANCE
from armourcalc.catalogue.transient import HIGHEST, HIGHEST_SEDIMENT, OVERLOAD_C
from armourcalc.numerics.arrays import required
from armourcalc.output.present.transient import moment_in_words
from armourcalc.output.report.designs import Designs
from armourcalc.output.report.limits import case_of, joined, place_of
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.words import label_of, listed, result_amount
from armourcalc.studies.compute.overload import emergencies
from armourcalc.studies.compute.transient import moment_of
from armourcalc.studies.engine.requirements import operating_point
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.report.governing import Approach

_PEAK_HEADINGS = ("Result", "Value", "Where", "When", "Current", "Ambient")


class CaseTable(NamedTuple):
    """A row for each section, and a column for each case."""

    caption: str
    cases: list[tuple[str, str]]  # each name, with its model and its design
    rows: list[tuple[str, list[str]]]
    governing: tuple[str, int]  # the section's name and the case's index


def case_table(report: CableReport, designs: Designs) -> CaseTable | None:
    """The table of a cable that has several cases or several sections."""
    route, columns = report.resolved.route, report.cases
    if report.worked is None or len(route) * len(columns) < 2:
        return None
    cases, cells, names = [], [], dict[str, str]()
    for approach, sections in columns:
        resolved, model = required(approach.results).resolved, approach.case.model
        about = joined(
            model.name * (model is not report.model), designs.name(resolved.searched_values())
        )
        cases.append((resolved.cable.case_name, about))
        cells.append([joined(*(result_amount(*pair) for pair in s.items())) for s in sections])
        names |= {name: label_of(name)[0].lower() for values in sections for name in values}
    governing = report.worked.approach
    return CaseTable(
        f"The {listed([*names.values()])} of each section in each case. The marked cell governs",
        cases,
        [(part.name, [of_case[index] for of_case in cells]) for index, part in enumerate(route)],
        (route[governing.section].name, [c.approach.case for c in columns].index(governing.case)),
    )


def peak_table(report: CableReport, designs: Designs) -> Sheet | None:
    """When and where each temperature that has a limit comes nearest to it."""
    if not (rows := list(_peaks(report, designs))):
        return None
    cells = zip(_PEAK_HEADINGS, zip(*rows, strict=True), strict=True)
    numeric = ("Value", "Current", "Ambient")
    return Sheet("", [], [TableColumn([name], each, name in numeric) for name, each in cells])


def _peaks(report: CableReport, designs: Designs) -> Iterator[tuple[str, ...]]:
    for name in (CONDUCTOR_C, HIGHEST, HIGHEST_SEDIMENT, OVERLOAD_C):
        each = [
            approach
            for approach in report.approaches
            if (verdict := required(approach.verdict)).limit.column == name
            and approach.headroom
            and not verdict.errors
        ]
        if each:
            yield _peak(name, min(each, key=lambda approach: approach.rank), designs)


def _peak(name: str, approach: Approach, designs: Designs) -> tuple[str, ...]:
    results, verdict, index = (
        required(approach.results),
        required(approach.verdict),
        approach.section,
    )
    resolved, part = results.resolved, results.resolved.route[index]
    if name == CONDUCTOR_C:
        state = results.points[operating_point(resolved, HEAT_BALANCE)].sections[index]
        when, current, ambient = "steady", state.current.item(), part.section.ambient.item()
    elif name == OVERLOAD_C:
        run, (seconds, current, ambient) = (worst := emergencies(results)[index]).run, worst.peak
        when = f"{(seconds - run.start) / 3600:.3g} h into the emergency"
        when += f", which starts {moment_in_words(results, run.start)}" * bool(resolved.load)
    else:
        seconds, current, ambient = moment_of(results, name, index)
        when = moment_in_words(results, seconds)
    places = required(verdict.worst).places
    value = next((p for p in places if p.section == part.name), places[0]).values.item()
    design = designs.name(resolved.searched_values())
    return (
        label_of(name)[0],
        result_amount(name, value),
        joined(place_of(resolved, name, part.name), case_of(verdict), design),
        when,
        "-" if np.isnan(current) else f"{current:.0f} A",
        f"{ambient:.1f} deg C",
    )
