"""The tables of a report's summary, with a column for each cable."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import NamedTuple, TypeVar

from armourcalc.output.report.chapter import Chapter
from armourcalc.output.report.limits import Judged
from armourcalc.output.report.summary import BY_IEC, OURS, RATINGS, WORST_FILLER, Answer
from armourcalc.output.words import listed

K = TypeVar("K", bound=Hashable)
T = TypeVar("T")


class AnswerRow(NamedTuple):
    """One result of each cable. Its unit, load and place are here if they are the same for all."""

    label: str
    unit: str
    load: str
    place: str
    cables: list[Answer | None]


def names_of(chapters: Sequence[Chapter]) -> list[str]:
    """The cables' names, with their files where two have the same name."""
    names = [chapter.name for chapter in chapters]
    return [c.name if names.count(c.name) == 1 else f"{c.name} ({c.source})" for c in chapters]


def side_by_side(each: Sequence[Mapping[K, T]]) -> dict[K, list[T | None]]:
    """Each entry of any cable, with None for the cables that lack it."""
    return {key: [of_cable.get(key) for of_cable in each] for entries in each for key in entries}


def limit_rows(chapters: Sequence[Chapter]) -> dict[tuple[str, str], list[Judged | None]]:
    """Each distinct limit of these cables, by its label and its bound."""
    rows = side_by_side([chapter.summary.limits for chapter in chapters])
    labels = [label for label, _ in rows]
    return dict(sorted(rows.items(), key=lambda row: labels.index(row[0][0])))


def rating_rows(chapters: Sequence[Chapter]) -> list[AnswerRow]:
    """The rating and the highest power, on each basis that some cable has."""
    rows = side_by_side([chapter.summary.ratings for chapter in chapters])
    return [
        _row(rows[name, basis])._replace(label=f"{label} {basis}", load="")
        for name, label in RATINGS.items()
        for basis in (OURS, BY_IEC, WORST_FILLER)
        if (name, basis) in rows
    ]


def answer_rows(chapters: Sequence[Chapter]) -> list[AnswerRow]:
    """The other results that answer a study."""
    return [*map(_row, side_by_side([c.summary.answers for c in chapters]).values())]


def _row(cables: list[Answer | None]) -> AnswerRow:
    answers = list(filter(None, cables))
    each = ({getattr(answer, name) for answer in answers} for name in ("unit", "load", "place"))
    unit, load, place = (texts.pop() if len(texts) == 1 else "" for texts in each)
    return AnswerRow(answers[0].label, unit, load, place, cables)


def once_each(
    chapters: Sequence[Chapter], items_of: Callable[[Chapter], Iterable[K]]
) -> dict[K, str]:
    """Each distinct item once, with the names of its cables unless all have it."""
    owners: dict[K, list[str]] = {}
    for name, chapter in zip(names_of(chapters), chapters, strict=True):
        for item in dict.fromkeys(items_of(chapter)):
            owners.setdefault(item, []).append(name)
    quoted = {item: [f'"{name}"' for name in names] for item, names in owners.items()}
    return {
        item: "" if len(names) == len(chapters) else listed(names, 99)
        for item, names in quoted.items()
    }
