"""The first page of a report: the answers, the limits and the warnings, a column for each cable."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.study import Group, Study
from armourcalc.columns import column
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.present import presentation_of
from armourcalc.output.sheets.cable import hot_filler_note
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.words import column_figure, counted, figure, input_figure, label_of
from armourcalc.problems import CableError, Problem
from armourcalc.studies.limits import Standing, Verdict, standing_of
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.run import StudyResult


class Judged(NamedTuple):
    """One limit for one cable, in words."""

    verdict: str
    value: str = ""
    margin: str = ""


class LimitRow(NamedTuple):
    """One limit, and how each cable stands against it. A cable without it has None."""

    label: str
    bound: str
    cables: list[Judged | None]


class ShownWarning(NamedTuple):
    """A warning, and the names of the cables that draw it, unless all do."""

    problem: Problem
    is_accepted: bool
    cables: list[str]


def names_of(reports: Sequence[CableReport]) -> list[str]:
    """The cables' names, with their files where two have the same name."""
    names = [report.cable.name for report in reports]
    return [
        name if names.count(name) == 1 else f"{name} ({report.cable.source})"
        for name, report in zip(names, reports, strict=True)
    ]


def answers(reports: Sequence[CableReport]) -> Sheet:
    """A row for each result that answers a study, and one for each study that failed."""
    rows = [row for study in COMMANDS for row in _answer_rows(study, reports)]
    keys = [TableColumn([""], [row[at] for row in rows], numeric=False) for at in (0, 1)]
    values = [
        TableColumn([name], [row[at] for row in rows])
        for at, name in enumerate(names_of(reports), 2)
    ]
    return Sheet("", keys, values, list(_provisos(reports)))


def _provisos(reports: Sequence[CableReport]) -> Iterator[str]:
    """Each sentence once, with the names of its cables unless it holds for all."""
    cables: dict[str, list[str]] = {}
    for name, report in zip(names_of(reports), reports, strict=True):
        for result in report.results:
            provisos = presentation_of(result.study).provisos(result)
            for sentence in (*provisos, *hot_filler_note(result)):
                cables.setdefault(sentence, []).append(name)
    for sentence, names in cables.items():
        yield sentence if len(names) == len(reports) else f"{' and '.join(names)}: {sentence}"


def _answer_rows(study: Study, reports: Sequence[CableReport]) -> Iterator[list[str]]:
    outcomes = [report.studies.get(study) for report in reports]
    if study.by_layer and not any(isinstance(one, CableError) for one in outcomes):
        return  # its results are steps on the way to the losses, and answer no question
    records = [one.main.values if isinstance(one, StudyResult) else {} for one in outcomes]
    names = [name for name in presentation_of(study).answers if any(name in r for r in records)]
    failed = ["failed" if isinstance(one, CableError) else "" for one in outcomes]
    if any(failed) and not names:
        yield [study.title, "", *(word or "-" for word in failed)]
    for name in names:
        about = required(column(name))
        cells = (column_figure(about, record.get(name)) for record in records)
        unit = _currency(reports) if about.group is Group.COST else about.unit
        yield [about.label, unit, *(word or cell for word, cell in zip(failed, cells, strict=True))]


def _currency(reports: Sequence[CableReport]) -> str:
    """The unit of the costs. If the cables disagree, it names each of theirs."""
    named = (report.cable.values.get("cost.currency", "") for report in reports)
    return " / ".join(dict.fromkeys(map(str, filter(None, named))))


def limit_rows(reports: Sequence[CableReport]) -> list[LimitRow]:
    """Each distinct limit of these cables. One on a layer's column shows the worst layer."""
    rows = []
    each = [{verdict.limit: verdict for verdict in report.verdicts} for report in reports]
    for limit in dict.fromkeys(limit for verdicts in each for limit in verdicts):
        label, unit = label_of(limit.column)
        bound = f"{'at least' if limit.is_minimum else 'at most'} {limit.value:.9g} {unit}"
        cables = [_judged(verdicts[limit]) if limit in verdicts else None for verdicts in each]
        rows.append(LimitRow(label, bound.strip(), cables))
    return rows


def _judged(verdict: Verdict) -> Judged:
    if verdict.worst is None:
        return Judged(verdict.standing)
    limit, value, margin = verdict.limit, verdict.worst.value.item(), verdict.margin.item()
    about, unit = column(limit.column), label_of(limit.column)[1]
    sign = "+" if margin >= 0 else "\N{MINUS SIGN}"
    in_units = f"{sign}{_size_of(margin)} {'K' if unit == 'deg C' else unit}"
    if limit.value and unit != "deg C":
        in_units += f" ({sign}{_size_of(100 * margin / abs(limit.value))} %)"
    shown = input_figure(value) if "." in limit.column else column_figure(about, value)
    return Judged(verdict.standing, f"{shown} {unit}".strip(), in_units)


def _size_of(margin: float) -> str:
    """Two digits of a margin without its sign. What is left to a limit is never rounded up."""
    size = rounded_down(np.full(1, margin), 2).item() if margin > 0 else -margin
    return figure(size + 0.0, more_digits=-1)


def verdict_of(report: CableReport) -> Judged:
    """One cable's standing against all its limits. The sentence is the record's `value`."""
    standing = standing_of(report.verdicts)
    limits = counted(sum(verdict.standing is standing for verdict in report.verdicts), "limit")
    sentences = {
        Standing.BROKEN: f"Breaks {limits}",
        Standing.OVERLOADED: "Overloaded",
        Standing.NOT_JUDGED: f"{limits} not judged",
        Standing.MET: "Meets every limit",
    }
    return Judged(standing, sentences[standing]) if report.verdicts else Judged("", "No limits")


def warnings_of(reports: Sequence[CableReport]) -> list[ShownWarning]:
    """Each distinct warning once."""
    found: dict[tuple[str, bool], ShownWarning] = {}
    for name, report in zip(names_of(reports), reports, strict=True):
        for problem in report.warnings:
            shown = ShownWarning(problem, problem.code in report.cable.accept, [])
            found.setdefault((str(problem), shown.is_accepted), shown).cables.append(name)
    return [
        one._replace(cables=[]) if len(one.cables) == len(reports) else one
        for one in found.values()
    ]
