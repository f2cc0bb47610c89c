"""One cable's limits as the first page gives them, and what would reverse its verdict."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Resolved
from armourcalc.catalogue.field import ELECTRIC, FIELD
from armourcalc.catalogue.study import Scope
from armourcalc.columns import column, section_index
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.present.field import line_in_words, net_current
from armourcalc.output.present.phrases import load_in_words
from armourcalc.output.report.designs import Designs
from armourcalc.output.report.methods import is_within_error
from armourcalc.output.words import column_figure, counted, figure, input_figure, label_of, listed
from armourcalc.studies.judgement import Standing, Verdict, standing_of
from armourcalc.studies.limits import Limit
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.report.governing import Approach

NARROW = "narrow"  # the standing of a limit that is met by less than the methods' error


class Judged(NamedTuple):
    """One limit for one cable."""

    standing: str
    value: str = ""
    margin: str = ""
    load: str = ""
    place: str = ""  # the section, the case and the design that govern it
    not_judged: str = ""  # the sections that have no such result


def limits_of(report: CableReport, designs: Designs) -> dict[tuple[str, str], Judged]:
    """Each distinct limit by its label and its bound, in the case that leaves it least margin."""
    rows: dict[tuple[str, str], list[Approach]] = {}
    for approach in report.approaches:
        limit = required(approach.verdict).limit
        rows.setdefault((label_of(limit.column)[0], bound_of(limit)), []).append(approach)
    return {row: _judged(report, each, designs) for row, each in rows.items()}


def verdict_of(report: CableReport, limits: dict[tuple[str, str], Judged]) -> Judged:
    """One cable's standing against all its limits. The sentence is the record's `value`."""
    standings = [limit.standing for limit in limits.values()]
    standing: str = report.judgement.standing
    standing = NARROW if standing == Standing.MET and NARROW in standings else standing
    count = counted(standings.count(standing), "limit")
    meets = "Meets these limits" if report.has_other_limits else "Meets every limit"
    sentences: dict[str, str] = {
        Standing.BROKEN: f"Breaks {count}",
        Standing.NOT_JUDGED: f"{count} not judged",
        Standing.MET: meets,
        NARROW: f"{meets}, but {standings.count(NARROW)} by less than the methods' error",
    }
    none = "No limits on these studies" if report.has_other_limits else "No limits"
    return Judged(standing, sentences[standing]) if limits else Judged("", none)


def reversals(report: CableReport, designs: Designs) -> Iterator[str]:
    """Each limit that IEC 60287 or the worst filler would break, with the value that does so."""
    for other in report.other_bases:
        basis = "By IEC 60287" if other.is_by_standard else "With the worst filler"
        for name in dict.fromkeys(verdict.limit.column for verdict in other.breaches):
            each = [verdict for verdict in other.breaches if verdict.limit.column == name]
            worst = max(each, key=lambda verdict: verdict.excess.item())
            design = designs.name(worst.worst.unknowns) if worst.worst else ""
            section = worst.worst.place.section.item() if worst.worst and not worst.errors else ""
            where = joined(section, case_of(worst), design)
            more = f" It also would in {counted(len(each) - 1, 'other case')}." * (len(each) > 1)
            yield (
                f"{basis}, the {label_of(name)[0].lower()} would break its limit of "
                f"{bound_of(worst.limit)}: {_value_of(worst)}{f' ({where})' * bool(where)}.{more}"
            )


def bound_of(limit: Limit) -> str:
    """A limit's side and its value."""
    side, unit = "at least" if limit.is_minimum else "at most", label_of(limit.column)[1]
    bound = f"{side} {limit.value.item():.9g} {unit}".strip()
    return "the conductor's own limit" if np.isnan(limit.value) else bound


def conditions_of(resolved: Resolved, name: str) -> str:
    """The load that a result is for, and for a field the line and the net current too."""
    load = load_in_words(resolved, name)
    is_a_field = name == ELECTRIC or required(column(name)).unit == FIELD.columns[0].unit
    return (
        joined(load, line_in_words(resolved), f"with {net_current(resolved)}")
        if is_a_field
        else load
    )


def place_of(resolved: Resolved, name: str, section: str) -> str:
    """The section that has a result, with the depth of a point in the sediment."""
    if (index := section_index(name)) is not None:
        return resolved.route[index].name
    part = next((part for part in resolved.route if part.name == section), None)
    if part is None:
        is_of_route = len(resolved.route) > 1 and required(column(name)).scope is Scope.LINE
        return "the whole route" if is_of_route else ""
    depths = [soil.sediment_depth for _, soil in part.section.soils() if "sediment" in name]
    deep = [f"{depth.item():g} m deep" for depth in depths if depth is not None]
    return joined(section, *deep[:1])


def joined(*phrases: str) -> str:
    """The phrases that are not empty, with commas between them."""
    return ", ".join(filter(None, phrases))


def _judged(report: CableReport, each: list[Approach], designs: Designs) -> Judged:
    standing = standing_of(required(approach.verdict) for approach in each)
    alike = [approach for approach in each if required(approach.verdict).standing is standing]
    nearest = min(alike, key=lambda approach: required(approach.verdict).margin.item())
    verdict, resolved = required(nearest.verdict), nearest.case.resolved
    if verdict.worst is None or verdict.errors:
        return Judged(standing, _value_of(verdict), place=case_of(verdict))
    name, margin = verdict.limit.column, verdict.margin.item()
    margin = max(margin, 0) if standing is Standing.MET else margin
    unit, sign = label_of(name)[1], "+" if margin >= 0 else "\N{MINUS SIGN}"
    judged_in = {v.case for v in report.judgement.verdicts if v.limit.column == name}
    cases = (case.case_name for case in (report.cable, *report.cable.cases) if verdict.case)
    gaps = [*verdict.passed_over, *(f'the case "{c}"' for c in cases if c not in judged_in)]
    design = designs.name(required(nearest.results).resolved.searched_values())
    return Judged(
        NARROW if standing is Standing.MET and any(map(is_within_error, each)) else standing,
        _value_of(verdict),
        f"{sign}{_size_of(margin)} {'K' if unit == 'deg C' else unit}".strip()
        * (verdict.worst.number is not None),
        conditions_of(resolved, name),
        joined(
            place_of(resolved, name, verdict.worst.place.section.item()), case_of(verdict), design
        ),
        listed(gaps) if gaps else "",
    )


def case_of(verdict: Verdict) -> str:
    """The words for a verdict's load case, if the file has cases."""
    return f'case "{verdict.case}"' if verdict.case else ""


def _value_of(verdict: Verdict) -> str:
    if verdict.worst is None or verdict.errors:
        return "overloaded" if verdict.standing is Standing.BROKEN else ""
    name, number = verdict.limit.column, verdict.worst.value.item()
    shown = input_figure(number) if "." in name else column_figure(column(name), number)
    return f"{shown} {label_of(name)[1]}".strip()


def _size_of(margin: float) -> str:
    """Two digits of a margin without its sign. What is left to a limit is never rounded up."""
    size = rounded_down(np.full(1, margin), 2).item() if margin > 0 else -margin
    return figure(size + 0.0, more_digits=-1)
