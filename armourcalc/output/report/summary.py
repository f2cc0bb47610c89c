"""One cable's part of the summary: its answers, its limits and its cautions, all as texts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.cost import CABLE, LOSS
from armourcalc.catalogue.field import STRAIGHT
from armourcalc.catalogue.link import RATING_MW
from armourcalc.catalogue.rating import RATING_A, SECTION
from armourcalc.catalogue.study import At, Group, Study
from armourcalc.columns import column
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.present import presentation_of
from armourcalc.output.words import column_figure, counted, figure, input_figure, label_of, listed
from armourcalc.studies.limits import Limit, Standing, Verdict, standing_of
from armourcalc.studies.report.assemble import CableReport

RATINGS = {RATING_A: "Rating", RATING_MW: "Highest power"}
OURS, BY_IEC, WORST_FILLER = "by our model", "by IEC 60287", "with the worst filler"
_ONLY_IN_CHAPTERS = (
    SECTION,
    "iec_rating_a",
    STRAIGHT,
    CABLE,
    LOSS,
    "lambda1",
    "link_loss_mw",
    "total_loss_w_per_m",
    "mean_total_loss_w_per_m",
)


class Answer(NamedTuple):
    """One result, and the operating point that it is for."""

    label: str
    unit: str
    value: str
    point: str = ""
    would_break: bool = False


class Judged(NamedTuple):
    """One limit for one cable."""

    standing: str
    value: str = ""
    margin: str = ""
    place: str = ""  # the section and the case that govern it
    not_judged: str = ""  # the sections that have no such result


class Summary(NamedTuple):
    """What the summary says of one cable."""

    verdict: Judged
    limits: dict[tuple[str, str], Judged]  # by the limit's label and its bound
    ratings: dict[tuple[str, str], Answer]  # by column and basis
    answers: dict[tuple[str, str], Answer]  # by study and column
    cautions: list[str]
    has_cases: bool


def answers_by_study() -> dict[Study, list[str]]:
    """The results that the summary gives of each study."""
    return {
        study: []
        if study.by_layer
        else [n for n in presentation_of(study).answers if n not in _ONLY_IN_CHAPTERS]
        for study in COMMANDS
    }


def summary_of(report: CableReport) -> Summary:
    """Put one cable's verdicts and answers into words."""
    answers, ratings = dict(_answers(report)), {}
    for study, name in [key for key in answers if key[1] in RATINGS]:
        ratings[name, BY_IEC if report.model.is_standard else OURS] = answers.pop((study, name))
    for other in report.other_bases:
        for name, value in other.ratings.items():
            about = required(column(name))
            would_break = any(verdict.limit.column == name for verdict in other.breaches)
            answer = Answer("", about.unit, column_figure(about, value), "", would_break)
            ratings[name, BY_IEC if other.is_by_standard else WORST_FILLER] = answer
    limits = dict(_limits(report))
    verdict, cautions = _verdict_of(report, limits), list(_cautions(report))
    return Summary(verdict, limits, ratings, answers, cautions, bool(report.cable.cases))


def _answers(report: CableReport) -> Iterator[tuple[tuple[str, str], Answer]]:
    names = answers_by_study()
    for result in report.results:
        study, presentation = result.study, presentation_of(result.study)
        record = presentation.rows(result.main, result.main.values)
        for name in (name for name in names[study] if name in record):
            about, values = (
                required(column(name)),
                report.extremes.get((study, name), [record[name]]),
            )
            unit = (
                report.cable.values.get("cost.currency", "")
                if about.group is Group.COST
                else about.unit
            )
            value = " to ".join(dict.fromkeys(column_figure(about, value) for value in values))
            yield (
                (study.name, name),
                Answer(about.label, str(unit), value, presentation.point(result, name)),
            )


def _limits(report: CableReport) -> Iterator[tuple[tuple[str, str], Judged]]:
    """Each distinct limit, in the case that leaves it the least margin."""
    in_cases: dict[Limit, list[Verdict]] = {}
    for verdict in report.verdicts:
        in_cases.setdefault(verdict.limit._replace(key=""), []).append(verdict)
    for limit, verdicts in in_cases.items():
        label, unit = label_of(limit.column)
        bound = f"{'at least' if limit.is_minimum else 'at most'} {limit.value:.9g} {unit}".strip()
        governing = [verdict for verdict in verdicts if verdict.standing is standing_of(verdicts)]
        worst = min(governing, key=lambda verdict: verdict.margin.item() if verdict.worst else 0)
        lifted = [
            f'the case "{case.case_name}"'
            for case in (report.cable, *report.cable.cases)
            if all(
                (v.case, v.limit.column) != (case.case_name, limit.column)
                for v in report.verdicts
                if v.case
            )
        ]
        yield (label, bound), _judged(worst, report, lifted if report.cable.cases else [])


def _judged(verdict: Verdict, report: CableReport, lifted: list[str]) -> Judged:
    case = f'case "{verdict.case}"' if verdict.case else ""
    if verdict.worst is None:
        return Judged(verdict.standing, place=case)
    limit, value, margin = verdict.limit, verdict.worst.value.item(), verdict.margin.item()
    unit, sign = label_of(limit.column)[1], "+" if margin >= 0 else "\N{MINUS SIGN}"
    shown = (
        input_figure(value) if "." in limit.column else column_figure(column(limit.column), value)
    )
    passed_over = []
    if any(place.cable for place in verdict.worst.places):
        judged = {p.section.item() for p in verdict.worst.places if np.isfinite(p.values).all()}
        passed_over = [p.name for p in report.description.resolved.route if p.name not in judged]
    return Judged(
        verdict.standing,
        f"{shown} {unit}".strip(),
        f"{sign}{_size_of(margin)} {'K' if unit == 'deg C' else unit}".strip(),
        ", ".join(filter(None, [verdict.worst.place.section.item(), case])),
        listed([*passed_over, *lifted]) if passed_over or lifted else "",
    )


def _size_of(margin: float) -> str:
    """Two digits of a margin without its sign. What is left to a limit is never rounded up."""
    size = rounded_down(np.full(1, margin), 2).item() if margin > 0 else -margin
    return figure(size + 0.0, more_digits=-1)


def _verdict_of(report: CableReport, limits: dict[tuple[str, str], Judged]) -> Judged:
    """One cable's standing against all its limits. The sentence is the record's `value`."""
    standing = standing_of(report.verdicts)
    count = counted(sum(limit.standing == standing for limit in limits.values()), "limit")
    sentences = {
        Standing.BROKEN: f"Breaks {count}",
        Standing.OVERLOADED: "Overloaded",
        Standing.NOT_JUDGED: f"{count} not judged",
        Standing.MET: "Meets these limits" if report.limits_left_out else "Meets every limit",
    }
    return Judged(standing, sentences[standing]) if limits else Judged("", "No limits")


def _cautions(report: CableReport) -> Iterator[str]:
    """What could reverse the verdict."""
    for other in report.other_bases:
        basis = "By IEC 60287" if other.is_by_standard else "With the worst filler"
        for name in dict.fromkeys(verdict.limit.column for verdict in other.breaches):
            cases = [f'"{v.case}"' for v in other.breaches if v.case and v.limit.column == name]
            where = f" in the case{'s' * (len(cases) > 1)} {listed(cases)}" if cases else ""
            yield f"{basis}, the {label_of(name)[0].lower()} would break its limit{where}."
    rated = [result for result in report.results if result.study.at is At.RATING]
    thermals = [
        c.thermal for result in rated[:1] for c in result.resolved.constructions if c.thermal
    ]
    if not report.model.is_standard:
        for thermal in (t for t in thermals if not t.conducts(report.model.t2_by_conduction).all()):
            which = (
                "IEC's T2, so it"
                if thermal.stated_t2 is None
                else "a stated T2. If that is IEC's T2, the rating"
            )
            yield f"This rating combines our losses with {which} is too high, and must not be used."
    if report.limits_left_out:
        yield "The file has limits on other studies too, which this report does not judge."
