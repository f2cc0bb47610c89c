"""The steps of a worked rating as they are printed."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Construction
from armourcalc.catalogue.link import RATING_MW
from armourcalc.catalogue.rating import RATING_A, SECTION
from armourcalc.numerics.arrays import required, rounded_down
from armourcalc.output.notes import why_absent
from armourcalc.output.report.designs import Designs, as_typed
from armourcalc.output.report.limits import bound_of, joined
from armourcalc.output.words import label_of, result_amount
from armourcalc.studies.engine.currents import capacity_of
from armourcalc.studies.judgement import Standing
from armourcalc.studies.report.worked.rating import WorkedRating
from armourcalc.studies.report.worked.steps import SYMBOL, Step, Symbol, plain_symbol, symbols

_DIGITS = 5  # so that each row follows from the printed values to 0.05 %
_DIGITS_OF_TERMS = 7  # as a thin layer, or a small reactive current, is the difference of two


class WorkedRow(NamedTuple):
    """One step in print."""

    symbol: str
    formula: str
    with_values: str
    source: str
    result: str
    unit: str


class Worked(NamedTuple):
    """A cable's worked rating: its heading, the sentences under that, and its tables."""

    heading: str
    sentences: list[str]
    options: str  # with which `rating` gives its result
    tables: dict[str, list[WorkedRow]]  # by caption


def worked_of(worked: WorkedRating, designs: Designs) -> Worked:
    """The printed rating, and the steps from it to the highest power."""
    approach = worked.approach
    resolved = required(approach.results).resolved
    cable, part, values = (
        resolved.cable,
        resolved.route[approach.section],
        resolved.searched_values(),
    )
    heading = joined(
        f'case "{cable.case_name}"',
        f'section "{part.name}"' * bool(part.name),
        name_of(part.construction),
        designs.name(values),
    )
    tables = {}
    for model, steps in worked.steps.items():
        who = "IEC 60287" if model.is_standard else f"our model, {model.name}"
        tables[f"The rating by {who}"] = [*map(_row, steps)]
        if worked.power and model is approach.case.model:
            caption = f"From that rating to the highest power. The place is the {worked.place} of"
            tables[f"{caption} the section, where its current is highest"] = [
                *map(_row, worked.power)
            ]
    options = [("--case", cable.case_name)] if cable.case else []
    options += [("--section", part.name)] if len(resolved.route) > 1 else []
    options += [("--set", f"{k}={v}") for k, v in as_typed(values).items() if k in cable.unknowns]
    typed = " ".join(
        f'{name} "{text}"' if " " in text else f"{name} {text}" for name, text in options
    )
    return Worked(heading, list(_sentences(worked)), typed, tables)


def name_of(built: Construction) -> str:
    """What a heading or a caption calls one of a route's cables."""
    return f'the cable "{built.label}"' if built.label else "the base cable"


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
    unit = symbols()[plain_symbol(step.symbol)].unit
    return WorkedRow(
        step.symbol, step.formula, with_values, step.source, _figure(step.symbol, step.result), unit
    )


def _figure(symbol: str, value: float) -> str:
    digits = _DIGITS_OF_TERMS if symbols()[plain_symbol(symbol)].unit in ("mm", "A") else _DIGITS
    if symbol in ("I", "P"):
        digits, value = _DIGITS, rounded_down(np.full(1, value), _DIGITS).item()
    text = np.format_float_positional(value, digits, fractional=False, trim="-")
    return text.replace("-", "\N{MINUS SIGN}")


def _sentences(worked: WorkedRating) -> Iterator[str]:
    approach, comparison = worked.approach, worked.comparison
    own = comparison.evaluations[0]
    part = own.results.resolved.route[approach.section]
    if (verdict := approach.verdict) is None:
        yield "No limit on heat applies, so this is the lowest rating of all cases and sections."
    else:
        limit = f"{label_of(verdict.limit.column)[0].lower()}, {bound_of(verdict.limit)}"
        how = "comes nearest to a" if verdict.standing is Standing.MET else "is furthest past a"
        yield f"Here the cable {how} limit on heat: {limit}."
    yield f"Surroundings: {part.in_words}."
    if comparison.absent:
        yield why_absent(*comparison.absent)
    for evaluation in comparison.evaluations:
        model = evaluation.results.model
        if (limiting := evaluation.values.get(SECTION, part.name)) != part.name:
            rating = result_amount(RATING_A, evaluation.values[RATING_A])
            who = "IEC 60287" if model.is_standard else "our model"
            yield f"By {who}, the lowest rating in this case is {rating}, in {limiting}."
    if worked.power and (capacity := capacity_of(own.results)).section != approach.section:
        power = result_amount(RATING_MW, 1e-6 * capacity.power.item())
        name = own.results.resolved.route[capacity.section.item()].name
        yield f"The link's highest power in this case is {power}, limited by {name}."
