"""One cable's part of the summary, all as texts."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue import COMMANDS
from armourcalc.catalogue.cost import CABLE, LOSS
from armourcalc.catalogue.field import STRAIGHT
from armourcalc.catalogue.link import RATING_MW
from armourcalc.catalogue.rating import RATING_A, SECTION
from armourcalc.catalogue.study import Group, Study
from armourcalc.columns import column
from armourcalc.numerics.arrays import required
from armourcalc.output.present import presentation_of
from armourcalc.output.report.basis import basis_of, cautions_of
from armourcalc.output.report.designs import Designs
from armourcalc.output.report.limits import (
    Judged,
    conditions_of,
    joined,
    limits_of,
    place_of,
    reversals,
    verdict_of,
)
from armourcalc.output.words import column_figure
from armourcalc.studies.assessment import Worst
from armourcalc.studies.judgement import Verdict
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.unknowns.extremes import Located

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
    """One result, with the load, the place and the design that it is for."""

    label: str
    unit: str
    value: str
    load: str = ""
    place: str = ""
    design: str = ""
    fails: bool = False  # whether this very number is past a limit


class Summary(NamedTuple):
    """What the summary says of one cable."""

    verdict: Judged
    limits: dict[tuple[str, str], Judged]  # by the limit's label and its bound
    ratings: dict[tuple[str, str], Answer]  # by column and basis
    answers: dict[tuple[str, str], Answer]  # by study and column
    basis: list[str]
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


def summary_of(report: CableReport, designs: Designs) -> Summary:
    """Put one cable's verdicts and answers into words."""
    limits = limits_of(report, designs)
    answers, ratings = dict(_answers(report, designs)), {}
    for study, name in [key for key in answers if key[1] in RATINGS]:
        ratings[name, BY_IEC if report.model.is_standard else OURS] = answers.pop((study, name))
    for other in report.other_bases:
        for name, found in other.ratings.items():
            answer = _answer(report, name, [found] if found else [], designs)
            ratings[name, BY_IEC if other.is_by_standard else WORST_FILLER] = answer
    return Summary(
        verdict_of(report, limits),
        limits,
        ratings,
        answers,
        list(basis_of(report)),
        [*reversals(report, designs), *cautions_of(report)],
        bool(report.cable.cases),
        report.judgement.breaches,
    )


def _answers(report: CableReport, designs: Designs) -> Iterator[tuple[tuple[str, str], Answer]]:
    names = answers_by_study()
    for result in report.results:
        study = result.study
        record = presentation_of(study).rows(result.main, result.main.values)
        for name in (name for name in names[study] if name in record):
            # Without a search for it, a number is that of the study's own design.
            own = Located(record[name], "", result.resolved.searched_values())
            found = report.extremes.get((study, name), [own])
            yield (study.name, name), _answer(report, name, found, designs)


def _answer(report: CableReport, name: str, found: list[Located], designs: Designs) -> Answer:
    """One result in print. `found` has its worst value, both ends of its range, or nothing."""
    about, resolved = required(column(name)), report.resolved
    unit = report.cable.values.get("cost.currency", "") if about.group is Group.COST else about.unit
    is_mean = about.unit == "ohm/km" and resolved.link and len(resolved.route) > 1
    places = [place_of(resolved, name, each.section) for each in found]
    limits = [a.verdict.limit for a in report.approaches if a.verdict and not a.case.cable.case]
    return Answer(
        about.label,
        str(unit),
        " to ".join(dict.fromkeys(column_figure(about, each.value) for each in found)) or "-",
        conditions_of(resolved, name),
        "mean of the route" if is_mean else joined(*dict.fromkeys(places)),
        joined(*dict.fromkeys(designs.name(each.design) for each in found)),
        any(
            Verdict(limit, Worst(np.full(1, each.value), (), ()), ()).is_broken.any()
            for limit in limits
            for each in found
            if limit.column == name and not limit.aim.variants
        ),
    )
