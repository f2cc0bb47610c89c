"""The tables of `bounds`."""

from collections.abc import Iterator, Mapping, Sequence

from armourcalc.catalogue.needs import Need
from armourcalc.columns import column
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.output.notes import (
    assumed_note,
    cases_note,
    convention_note,
    models_note,
    steel_notes,
    title,
    zero_sequence_notes,
)
from armourcalc.output.sheets.layout import Sheet, TableColumn, heading_of
from armourcalc.output.words import amount, column_figure, input_figure, label_of, result_amount
from armourcalc.studies.unknowns.bounds import Bound, Bounds


def bounds_sheets(searches: Mapping[Model, tuple[Bounds, list[Bound]]], absent: str) -> list[Sheet]:
    """The bounds by each model, and the first model's designs. `absent` says why IEC's are not."""
    search, its_bounds = next(iter(searches.values()))
    labels = {bound.column: label_of(bound.column) for bound in its_bounds}
    keys = [TableColumn([""], cells, numeric=False) for cells in zip(*labels.values(), strict=True)]
    values = []
    for model, (_, bounds) in searches.items():
        for side in ("lowest", "highest"):
            by_column = {bound.column: bound.value for bound in bounds if bound.side == side}
            cells = [column_figure(column(name), by_column.get(name)) for name in labels]
            values.append(TableColumn([model.name, side], cells))
    results = [
        TableColumn(
            [""], [labels[b.column][0] if b.side == "lowest" else "" for b in its_bounds], False
        ),
        TableColumn([""], [bound.side for bound in its_bounds], numeric=False),
    ]
    designs = [
        TableColumn(
            heading_of(key), [input_figure(bound.design.get(key, "-")) for bound in its_bounds]
        )
        for key in dict.fromkeys(key for bound in its_bounds for key in bound.design)
    ]
    notes = [
        *_notes(search, its_bounds),
        *filter(None, [absent]),
        *convention_note(search.resolved, searches),
        models_note(searches),
    ]
    return [
        Sheet(
            title(search.cable),
            keys,
            values,
            [*_influences(search, its_bounds)],
            [*_answers(its_bounds)],
        ),
        Sheet(f"The designs that have them, by {search.model.name}:", results, designs, notes),
    ]


def _answers(bounds: Sequence[Bound]) -> Iterator[str]:
    for lowest, highest in zip(bounds[::2], bounds[1::2], strict=True):
        low, high = (
            column_figure(column(lowest.column), lowest.value),
            result_amount(highest.column, highest.value),
        )
        yield f"{label_of(lowest.column)[0]}: {low} to {high}."


def _influences(search: Bounds, bounds: Sequence[Bound]) -> Iterator[str]:
    for lowest, highest in zip(bounds[::2], bounds[1::2], strict=True):
        above = search.spans(highest)
        spans = {key: max(span, above[key]) for key, span in search.spans(lowest).items()}
        about, most = required(column(lowest.column)), max(spans.values())
        # Turning either of two unknown directions round has the same effect.
        keys = " or ".join(key for key, span in spans.items() if span >= most * (1 - 1e-6))
        if most > 0:
            yield f"{about.label} changes most with {keys}: by up to {amount(most, about.unit)}."


def _notes(search: Bounds, bounds: Sequence[Bound]) -> Iterator[str]:
    yield from cases_note(search.cable)
    yield "Ranges:"
    for key, words in search.ranges.items():
        yield f"  {key}: {words}{'' if key in search.cable.unknowns else ' (as given)'}"
    if search.cable.unknowns:
        yield "The ranges of unknowns are modellers' values, and not measured ones."
    yield (
        f"Of {search.effort.tried} designs tried, {search.effort.left_out} were left out as "
        "impossible or outside the models."
    )
    if any(bound.crosses_slowly for bound in bounds):
        yield (
            "Some bounds lie where the armour almost follows the cores, with a crossing pitch "
            "over 100 m. They apply only to a cable many times that long."
        )
    if sum(key.endswith("lay_length_m") for key in search.ranges) > 1:
        yield "Where two lays are nearly equal, the armour loss can be 5 % under the lowest."
    if Need.ZERO_SEQUENCE in search.inputs_used:
        yield from zero_sequence_notes(search.resolved)
    yield from steel_notes(search.resolved)
    yield from assumed_note([search.resolved], search.inputs_used)
