"""The rating worked through, from the DC resistance to the current."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.tables.heat.thermal import DIELECTRIC
from armourcalc.catalogue.rating import RATING, RATING_A, SECTION
from armourcalc.models import Model
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.notes import why_absent
from armourcalc.output.present.rating import origin_of_gain
from armourcalc.output.sheets.layout import Sheet, TableColumn
from armourcalc.output.words import result_amount
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.report.worked_rating import WorkedRating
from armourcalc.studies.run import StudyResult

_DIGITS = 5  # so that the printed terms give the printed rating to 0.01 %
_STATED_BY = {"t4": "thermal.t4_k_m_per_w", "dielectric_loss": f"thermal.{DIELECTRIC}"}


class _Step(NamedTuple):
    term: str
    symbol: str
    quantity: str
    unit: str
    source: str  # its formula, or where it comes from
    by_standard: str = ""  # if IEC 60287 has another


_T1 = "Σ ρ ln(D/d)/2π over the insulation's layers, corrected for the cores' lay"
_STEPS = (
    _Step("limit", "θ", "Conductor's limit", "°C", "Input"),
    _Step("ambient", "θa", "Ambient temperature", "°C", "Input"),
    _Step("foreign_rise", "Δθs", "Rise from other heat sources", "K", "Line sources in the ground"),
    _Step("rise", "Δθ", "Allowed rise", "K", "θ − θa − Δθs"),
    _Step("cold_resistance", "R0", "DC resistance at 20 °C", "Ω/km", "Input, per km of cable"),
    _Step("alpha", "α", "Temperature coefficient", "1/K", "The conductor's metal"),
    _Step("dc_resistance", "R′", "DC resistance at θ", "Ω/km", "R0 (1 + α (θ − 20))"),
    _Step(
        "skin",
        "ys",
        "Skin effect",
        "",
        "Bessel's solution for a round conductor",
        "xs⁴/(192 + 0.8 xs⁴) up to xs = 2.8, with xs² = 8πf ks 10⁻⁷/R′",
    ),
    _Step(
        "proximity",
        "yp",
        "Proximity effect",
        "",
        "The rest of the conductor's loss in the cable's field",
        "G (dc/s)² [0.312 (dc/s)² + 1.18/(G + 0.27)], with G as ys but for kp",
    ),
    _Step(
        "armour_factor",
        "k",
        "Factor for the armour",
        "",
        "1, as yp includes the armour",
        "1.5 for magnetic armour",
    ),
    _Step("resistance", "R", "AC resistance", "Ω/km", "R′ (1 + k (ys + yp))"),
    _Step(
        "lambda1",
        "λ1",
        "Sheath loss factor",
        "",
        "The sheaths' loss in the cable's field, over 3RI²",
        "k (Rs/R)/(1 + (Rs/X)²) if bonded at both ends, plus the eddy loss",
    ),
    _Step(
        "lambda2",
        "λ2",
        "Armour loss factor",
        "",
        "The armour's loss in the twisted cores' field, over 3RI²",
        "1.23 (RA/R) (2c/dA)²/(1 + (2.77·10⁶ RA/ω)²) · (1 − λ1′R/Rs)",
    ),
    _Step("dielectric_loss", "Wd", "Dielectric loss of one core", "W/m", "ω C U² tan δ/3"),
    _Step("t1", "T1", "Insulation", "K m/W", _T1),
    _Step(
        "t2",
        "T2",
        "Sheaths to armour",
        "K m/W",
        "Heat conduction in the cross-section",
        "The jackets, and ρG/6π for the filler",
    ),
    _Step("t3", "T3", "Serving", "K m/W", "Σ ρ ln(D/d)/2π over the serving"),
    _Step("t4", "T4", "Surroundings", "K m/W", "The surface's rise over the cable's heat"),
    _Step(
        "uneven_sheath",
        "Tu",
        "Uneven loss of the sheaths",
        "K m/W",
        "The sheaths' loss lies nearer to the armour",
        "Left out",
    ),
    _Step(
        "dielectric_rise",
        "Δθd",
        "Rise from the dielectric loss",
        "K",
        "Wd (T1/2 + 3 (T2 + T3 + T4))",
    ),
    _Step(
        "thermal_sum",
        "T",
        "Weighted thermal resistance",
        "K m/W",
        "T1 + 3 (1 + λ1) T2 + 3 (1 + λ1 + λ2) (T3 + T4) + 3 λ1 Tu",
    ),
    _Step("rating", "I", "Rating", "A", "√[1000 (Δθ − Δθd)/(R T)]"),
)


def worked_sheet(report: CableReport) -> Sheet | None:
    """A row for each step and a column for each model, or None for a cable without a rating."""
    worked, result = report.worked, report.studies.get(RATING)
    if worked is None or not isinstance(result, StudyResult):
        return None
    models, section = list(worked.terms), worked.section
    steps = [
        _as_it_applies(step, worked) for step in _STEPS if step.term in worked.terms[models[0]]
    ]
    keys = [
        TableColumn(["Symbol"], [step.symbol for step in steps], False),
        TableColumn(["Quantity"], [step.quantity for step in steps], False),
        TableColumn(["Formula or source"], [_source(step, models) for step in steps], False),
    ]
    values = [
        TableColumn(
            ["IEC 60287" if model.is_standard else f"Ours ({model.name})"],
            [_figure(step, terms[step.term]) for step in steps],
        )
        for model, terms in worked.terms.items()
    ]
    values.append(TableColumn(["Unit"], [step.unit for step in steps], False))
    title = f"The limiting section is {section.name}: {section.in_words}."
    return Sheet(title, keys, values, answer=list(_difference(worked, result)))


def _as_it_applies(step: _Step, worked: WorkedRating) -> _Step:
    """The step with its true source, where the file states what would else be computed."""
    cable = worked.section.construction
    thermal = required(cable.thermal)
    stated = dict(zip(("t1", "t2", "t3"), thermal.stated, strict=True))
    is_stated = stated.get(step.term) is not None or cable.states(_STATED_BY.get(step.term, ""))
    if is_stated or (step.term == "resistance" and cable.design.cores.conductor is None):
        return step._replace(source="Input", by_standard="")
    if step.term in ("t2", "uneven_sheath") and not thermal.conducts(True).all():
        return step._replace(source=step.by_standard, by_standard="")
    return step


def _source(step: _Step, models: list[Model]) -> str:
    sources = {
        "IEC" if model.is_standard else "Ours": (model.is_standard and step.by_standard)
        or step.source
        for model in models
    }
    if len(set(sources.values())) == 1:
        return next(iter(sources.values()))
    return " ".join(f"{who}: {source}." for who, source in sources.items())


def _figure(step: _Step, value: float) -> str:
    if step.term == "rating":
        value = rounded_down(np.full(1, value), _DIGITS).item()
    return f"{value + 0.0:.{_DIGITS}g}"


def _difference(worked: WorkedRating, result: StudyResult) -> Iterator[str]:
    gain, standard = result.comparison.gain, result.comparison.standard
    if result.comparison.absent:
        yield why_absent(*result.comparison.absent)
    if not gain or not standard:
        return
    if (limiting := standard.values.get(SECTION, worked.section.name)) != worked.section.name:
        rating = result_amount(RATING_A, standard.values[RATING_A])
        yield f"By IEC 60287 another section limits the route: {limiting}, at {rating}."
    side = "under" if gain.whole < 0 else "over"
    yield f"Our rating of the route is {abs(gain.whole):.1f} % {side} that of IEC 60287."
    yield origin_of_gain(gain, required(worked.section.construction.thermal))
