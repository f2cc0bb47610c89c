"""Where a design comes nearest to each of its limits, and which limit on heat governs it."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue.link import LINK, RATING_MW
from armourcalc.catalogue.rating import RATING, RATING_A
from armourcalc.catalogue.study import Group, Scope, Search
from armourcalc.columns import column, section_index
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError
from armourcalc.studies.assessment import Assessment
from armourcalc.studies.compute.link import link_by_section
from armourcalc.studies.compute.overload import worst_emergency
from armourcalc.studies.engine.currents import capacity_of, line_of
from armourcalc.studies.engine.evaluate import evaluate
from armourcalc.studies.engine.places import occurrences
from armourcalc.studies.engine.requirements import study_of, unmet_needs
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.judgement import Judgement, Standing, Verdict
from armourcalc.studies.unknowns.extremes import worse_side


class Approach(NamedTuple):
    """How near one case comes to one limit."""

    verdict: Verdict | None  # or None for the lowest rating, in a case with no limit on heat
    case: Assessment
    results: BatchResults | None  # of the design that comes nearest, if it can be computed
    # For a limit on heat: the share by which each section's current could grow, by its index.
    headroom: dict[int, float]

    @property
    def section(self) -> int:
        """The index of the section that has the least headroom."""
        return min(self.headroom, key=self.headroom.__getitem__)

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """The lowest governs: a limit counts before none, and a broken one before the others."""
        is_met = self.verdict is None or self.verdict.standing is Standing.MET
        return self.verdict is None, is_met, self.headroom[self.section]


class CaseColumn(NamedTuple):
    """One case in the table of cases against sections, for the design that governs that case."""

    approach: Approach
    sections: list[dict[str, float]]  # the results in each section, by column


def follows_heat(name: str) -> bool:
    """Whether a result is a rating, or a temperature that the cable's own heat gives."""
    about = column(name)
    if about is None or (about.group is Group.GROUND and "sediment" not in name):
        return False
    return Search.HEAT in about.search or about.group in (Group.TEMPERATURES, Group.GROUND)


def approaches(design: Assessment, judgement: Judgement) -> list[Approach]:
    """An approach for each of the verdicts, in their order."""
    cases = {case.cable.case_name: case for case in design.cases}
    return [_approach(verdict, cases.get(verdict.case, design)) for verdict in judgement.verdicts]


def case_columns(
    design: Assessment, each: Sequence[Approach], with_power: bool
) -> list[CaseColumn]:
    """Each case that has a rating, with the limit on heat that it comes nearest to."""
    nearest: list[Approach] = []
    for case in (design, *design.cases):
        own = [approach for approach in each if approach.case is case and approach.headroom]
        nearest += [min(own, key=lambda a: a.rank)] if own else _lowest_rating(case)
    governing = min(nearest, key=lambda approach: approach.rank, default=None)
    name = governing.verdict.limit.column if governing and governing.verdict else RATING_A
    return [CaseColumn(approach, _sections(approach, name, with_power)) for approach in nearest]


def rated(approach: Approach) -> BatchResults:
    """The design of an approach, with each section at its rating."""
    return evaluate(required(approach.results).resolved, approach.case.model, [RATING]).results


def _approach(verdict: Verdict, case: Assessment) -> Approach:
    aim = verdict.limit.aim
    is_on_heat = follows_heat(aim.column) and aim.is_worse_side
    if verdict.worst is None or verdict.errors:
        is_overloaded = is_on_heat and verdict.standing is Standing.BROKEN
        for lowest in _lowest_rating(case) if is_overloaded else ():
            return lowest._replace(verdict=verdict, headroom={lowest.section: -1.0})
        return Approach(verdict, case, None, {})
    results = case.results_at(aim)
    headroom = dict(_headroom(verdict, results)) if is_on_heat else {}
    return Approach(verdict, case, results, headroom)


def _lowest_rating(case: Assessment) -> Iterator[Approach]:
    with suppress(CableError):
        results = case.results_at(worse_side(RATING_A))
        currents = (state.current.item() for state in results.at_rating.sections)
        yield Approach(None, case, results, dict(enumerate(currents)))


def _headroom(verdict: Verdict, results: BatchResults) -> Iterator[tuple[int, float]]:
    """The share by which the current could grow, so that amperes, MW and degrees compare."""
    worst, name, limit = required(verdict.worst), verdict.limit.column, verdict.limit.value.item()
    route, about = results.resolved.route, required(column(name))
    names = [part.name for part in route]
    if about.is_rating and limit <= 0:
        return
    if name == RATING_A:
        for index, state in enumerate(results.at_rating.sections):
            yield index, state.current.item() / limit - 1
    elif name == RATING_MW and not capacity_of(results).by_voltage and worst.value > 0:
        line, share = line_of(results), required(results.resolved.link).reactor_share
        sent, passes = line.sending(np.full(1, 1e6 * limit), share)
        for index, stretch in enumerate(line.stretches):
            spare = stretch.rating / line.highest_current(sent, index) - 1
            yield (index, spare.item()) if passes else (_limiting(results, name), -1.0)
    elif about.is_rating:
        yield _limiting(results, name), worst.value.item() / limit - 1
    else:
        for place in (place for place in worst.places if np.isfinite(place.values)):
            section = place.section.item()
            index = names.index(section) if section in names else section_index(name) or 0
            ambient = route[index].section.ambient.item() if about.unit == "deg C" else 0
            rise, allowed = max(place.values.item() - ambient, 1e-9), max(limit - ambient, 0)
            yield index, (allowed / rise) ** 0.5 - 1  # as heat goes with the current's square


def _limiting(results: BatchResults, name: str) -> int:
    """The section that decides a rating of the whole line."""
    if (index := section_index(name)) is not None:
        return index
    names = [part.name for part in results.resolved.route]
    if (section := occurrences(results, name)[0].section.item()) in names:
        return names.index(section)
    if required(column(name)).group is Group.EMERGENCY:
        return worst_emergency(results).section
    return int(capacity_of(results).section.item())


def _sections(approach: Approach, name: str, with_power: bool) -> list[dict[str, float]]:
    """Each section's rating, its highest power, and its value of the result that governs."""
    results, model = rated(approach), approach.case.model
    resolved = results.resolved
    sections = [{RATING_A: state.current.item()} for state in results.at_rating.sections]
    if with_power and not unmet_needs(resolved, model, LINK):
        for values, columns in zip(sections, link_by_section(results), strict=True):
            values[RATING_MW] = columns[RATING_MW].item()
    if required(column(name)).scope is Scope.PLACE:
        with suppress(CableError):
            places = occurrences(evaluate(resolved, model, [study_of(name)]).results, name)
            by_name = {place.section.item(): place.values.item() for place in places}
            for values, part in zip(sections, resolved.route, strict=True):
                values |= {name: by_name[part.name]} if part.name in by_name else {}
    return sections
