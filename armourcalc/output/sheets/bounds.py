"""The tables of `bounds`."""

from collections.abc import Iterator, Mapping, Sequence

from armourcalc.cable.findings import Purpose
from armourcalc.columns import column
from armourcalc.models import Model
from armourcalc.numerics.arrays import required
from armourcalc.output.sheets.layout import Sheet, TableColumn, figure
from armourcalc.output.sheets.notes import (
    assumed_note,
    convention_note,
    models_note,
    steel_notes,
    title,
    zero_sequence_notes,
)
from armourcalc.studies.unknowns.bounds import Bound, Bounds
from armourcalc.text import as_text


def bounds_sheets(searches: Mapping[Model, tuple[Bounds, list[Bound]]], absent: str) -> list[Sheet]:
    """The bounds by each model, and the first model's designs. `absent` says why IEC's are not."""
    search, found = next(iter(searches.values()))
    abouts = {bound.column: required(column(bound.column)) for bound in found}
    keys = [
        TableColumn([""], [about.label for about in abouts.values()], numeric=False),
        TableColumn(["unit"], [about.unit for about in abouts.values()], numeric=False),
    ]
    values = []
    for model, (_, bounds) in searches.items():
        for side in ("lowest", "highest"):
            by_column = {bound.column: bound.value for bound in bounds if bound.side == side}
            cells = [figure(by_column.get(name)) for name in abouts]
            values.append(TableColumn([model.name, side], cells))
    designs = [
        TableColumn([abouts[b.column].label, b.side], [as_text(v) for v in b.design.values()])
        for b in found
    ]
    unknowns = TableColumn([""], list(found[0].design), numeric=False)
    notes = [
        *_notes(search, found),
        *filter(None, [absent]),
        *convention_note(search.resolved, searches),
        models_note(searches),
    ]
    return [
        Sheet(title(search.cable), keys, values, [*_influences(found)]),
        Sheet(f"The designs that have them, by {search.model.name}:", [unknowns], designs, notes),
    ]


def _influences(found: Sequence[Bound]) -> Iterator[str]:
    for lowest, highest in zip(found[::2], found[1::2], strict=True):
        spans = {key: max(span, highest.spans[key]) for key, span in lowest.spans.items()}
        about, most = required(column(lowest.column)), max(spans.values())
        # Turning either of two unknown directions round has the same effect.
        keys = " or ".join(key for key, span in spans.items() if span >= most * (1 - 1e-6))
        if most > 0:
            amount = f"{most:.3g} {about.unit}".strip()
            yield f"{about.label} moves most with {keys}: by up to {amount}."


def _notes(search: Bounds, found: Sequence[Bound]) -> Iterator[str]:
    yield "Ranges:"
    for key, words in search.ranges.items():
        yield f"  {key}: {words}{'' if key in search.cable.unknowns else ' (as given)'}"
    if search.cable.unknowns:
        yield "The ranges of unknowns are modellers' values, and not measured ones."
    yield (
        f"Of {search.space.tried} designs tried, {search.space.left_out} were left out as "
        "impossible or outside the models."
    )
    if any(bound.crosses_slowly for bound in found):
        yield (
            "Some bounds lie where the armour all but follows the cores, with a crossing pitch "
            "over 100 m. They hold only for a cable many times that long."
        )
    if sum(key.endswith("lay_length_m") for key in search.ranges) > 1:
        yield "Where two lays are nearly equal, the armour loss can be 5 % under the lowest."
    if Purpose.ZERO_SEQUENCE in search.purposes:
        yield from zero_sequence_notes(search.resolved)
    yield from steel_notes(search.resolved)
    yield from assumed_note([search.resolved], search.purposes)
