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
from armourcalc.codes import Severity
from armourcalc.columns import column
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.present import presentation_of
from armourcalc.output.words import column_figure, counted, figure, input_figure, label_of, listed
from armourcalc.studies.judgement import Standing, Verdict, standing_of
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
    breaches: list[str]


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
    return Summary(
        verdict,
        limits,
        ratings,
        answers,
        cautions,
        bool(report.cable.cases),
        report.judgement.breaches,
    )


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
    in_cases: dict[tuple[str, str], list[Verdict]] = {}
    every = report.judgement.verdicts
    for verdict in every:
        limit, (label, unit) = verdict.limit, label_of(verdict.limit.column)
        bound = f"{'at least' if limit.is_minimum else 'at most'} {limit.value.item():.9g} {unit}"
        bound = "the conductor's own limit" if np.isnan(limit.value) else bound.strip()
        in_cases.setdefault((label, bound), []).append(verdict)
    for row, verdicts in in_cases.items():
        governing = [verdict for verdict in verdicts if verdict.standing is standing_of(verdicts)]
        worst = min(governing, key=lambda verdict: verdict.margin.item())
        judged_in = {v.case for v in every if v.limit.column == worst.limit.column}
        names = (case.case_name for case in (report.cable, *report.cable.cases) if worst.case)
        yield row, _judged(worst, [f'the case "{name}"' for name in names if name not in judged_in])


def _judged(verdict: Verdict, lifted: list[str]) -> Judged:
    case = f'case "{verdict.case}"' if verdict.case else ""
    if verdict.worst is None or verdict.errors:
        value = "overloaded" if verdict.standing is Standing.BROKEN else ""
        return Judged(verdict.standing, value, place=case)
    limit, number, margin = verdict.limit, verdict.worst.value.item(), verdict.margin.item()
    margin = max(margin, 0) if verdict.standing is Standing.MET else margin
    unit, sign = label_of(limit.column)[1], "+" if margin >= 0 else "\N{MINUS SIGN}"
    shown = (
        input_figure(number) if "." in limit.column else column_figure(column(limit.column), number)
    )
    not_judged = [*verdict.passed_over, *lifted]
    return Judged(
        verdict.standing,
        f"{shown} {unit}".strip(),
        ""
        if verdict.worst.number is None
        else f"{sign}{_size_of(margin)} {'K' if unit == 'deg C' else unit}".strip(),
        ", ".join(filter(None, [verdict.worst.place.section.item(), case])),
        listed(not_judged) if not_judged else "",
    )


def _size_of(margin: float) -> str:
    """Two digits of a margin without its sign. What is left to a limit is never rounded up."""
    size = rounded_down(np.full(1, margin), 2).item() if margin > 0 else -margin
    return figure(size + 0.0, more_digits=-1)


def _verdict_of(report: CableReport, limits: dict[tuple[str, str], Judged]) -> Judged:
    """One cable's standing against all its limits. The sentence is the record's `value`."""
    standing = report.judgement.standing
    count = counted(sum(limit.standing == standing for limit in limits.values()), "limit")
    sentences = {
        Standing.BROKEN: f"Breaks {count}",
        Standing.NOT_JUDGED: f"{count} not judged",
        Standing.MET: "Meets these limits" if report.has_other_limits else "Meets every limit",
    }
    none = "No limits on these studies" if report.has_other_limits else "No limits"
    return Judged(standing, sentences[standing]) if limits else Judged("", none)


def _cautions(report: CableReport) -> Iterator[str]:
    """What could reverse the verdict."""
    accepted = {code for case in (report.cable, *report.cable.cases) for code in case.accept}
    doubts = (w.code for w in report.warnings if w.code.severity is Severity.DOUBT)
    if codes := [code for code in dict.fromkeys(doubts) if code in accepted]:
        yield f"The file accepts these doubts about its input: {listed(codes, 99)}."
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
    if report.has_other_limits:
        yield "The file has limits on other studies too, which this report does not judge."
