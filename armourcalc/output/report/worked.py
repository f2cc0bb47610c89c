"""The steps of a worked rating as they are printed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.catalogue.rating import RATING, RATING_A, SECTION
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.notes import why_absent
from armourcalc.output.words import result_amount
from armourcalc.studies.report.assemble import CableReport
from armourcalc.studies.report.worked.rating import WorkedRating
from armourcalc.studies.report.worked.steps import SYMBOL, Step, Symbol, plain_symbol, symbols
from armourcalc.studies.run import StudyAnswer

_DIGITS = 5  # so that each row follows from the printed values to 0.05 %
_DIAMETER_DIGITS = 7  # as a thin layer is the difference of two


class WorkedRow(NamedTuple):
    """One step in print."""

    symbol: str
    formula: str
    with_values: str
    source: str
    result: str
    unit: str


class Worked(NamedTuple):
    """A cable's worked rating: the sentences over it, and the rows for each model."""

    sentences: list[str]
    tables: dict[str, list[WorkedRow]]


def worked_of(report: CableReport) -> Worked | None:
    """The printed rating of a cable that has one."""
    worked, result = report.worked, report.studies.get(RATING)
    if worked is None or not isinstance(result, StudyAnswer):
        return None
    tables = {
        "IEC 60287" if model.is_standard else f"our model, {model.name}": [*map(_row, steps)]
        for model, steps in worked.steps.items()
    }
    return Worked(list(_sentences(worked, result)), tables)


def symbols_in(ratings: Iterable[Worked]) -> dict[str, Symbol]:
    """The symbols that these ratings use, with their meanings."""
    rows = (row for worked in ratings for table in worked.tables.values() for row in table)
    used = {plain_symbol(s) for row in rows for s in (row.symbol, *SYMBOL.findall(row.formula))}
    return {symbol: meaning for symbol, meaning in symbols().items() if symbol in used}


def _row(step: Step) -> WorkedRow:
    def value_of(symbol: str) -> str:
        text = _figure(symbol, step.values[symbol])
        return f"({text})" if step.values[symbol] < 0 else text

    with_values = SYMBOL.sub(lambda match: value_of(match[0]), step.formula)
    result = (
        rounded_down(np.full(1, step.result), _DIGITS).item() if step.symbol == "I" else step.result
    )
    unit = symbols()[plain_symbol(step.symbol)].unit
    return WorkedRow(
        step.symbol, step.formula, with_values, step.source, _figure(step.symbol, result), unit
    )


def _figure(symbol: str, value: float) -> str:
    digits = _DIAMETER_DIGITS if symbols()[plain_symbol(symbol)].unit == "mm" else _DIGITS
    text = np.format_float_positional(value, digits, fractional=False, trim="-")
    return text.replace("-", "\N{MINUS SIGN}")


def _sentences(worked: WorkedRating, result: StudyAnswer) -> Iterator[str]:
    section, standard = worked.section, result.comparison.standard
    cable = f', with the cable "{label}"' if (label := section.construction.label) else ""
    if section.name:
        yield f'The limiting section is "{section.name}" ({section.in_words}){cable}.'
    if result.resolved.unknowns:
        yield "Every table here is for the design that has our lowest rating."
    if result.comparison.absent:
        yield why_absent(*result.comparison.absent)
    if standard and (limiting := standard.values.get(SECTION, section.name)) != section.name:
        rating = result_amount(RATING_A, required(standard).values[RATING_A])
        yield f"By IEC 60287 another section limits the route: {limiting}, at {rating}."
