"""How an offer's repeated tables of one kind go with those of the project that it includes."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from armourcalc.cable.changes import Heading
from armourcalc.cable.keys import VARIANT_NAME
from armourcalc.cable.schema import CASE, TABLES
from armourcalc.files.cable.hints import canonical, canonical_key
from armourcalc.files.cable.names import flattened
from armourcalc.files.cable.validate import parse_value

Tables = list[dict[str, Any]]
ADDED = ("heat_source", VARIANT_NAME, CASE)
_OF_THE_PROJECT = ("installation", "soil_layer")  # which an offer seldom means to replace


class Joined(NamedTuple):
    """What becomes of the project's tables. The offer's own keep their numbers."""

    kept: Tables  # which follow the offer's own
    numbers: tuple[int, ...]  # that each of the project's tables has now
    replaced: str  # those that are lost, in words, if that is a doubt


def joined(kind: str, own: Tables, project: Tables, adds: bool) -> Joined:
    """Sources, variants and cases are added, and a repeat counts once. Other kinds are replaced."""
    contents = [_content(kind, table) for table in own]
    if kind not in ADDED or not adds:
        is_lost = kind in _OF_THE_PROJECT and contents != [_content(kind, t) for t in project]
        return Joined([], (), f"every [[{kind}]]" if is_lost else "")
    kept, numbers, replaced = Tables(), [], []
    names = [_name(table) for table in own]
    for table in project:
        if (content := _content(kind, table)) in contents:
            numbers.append(contents.index(content) + 1)
            contents[numbers[-1] - 1] = {}  # so that two equal sources of the project stay two
        elif kind != "heat_source" and (name := _name(table)) and name in names:
            numbers.append(names.index(name) + 1)
            replaced.append(f'the {kind} "{name}"')
        else:
            kept.append(table)
            numbers.append(len(own) + len(kept))
    return Joined(kept, tuple(numbers), " and ".join(replaced))


def changes_keys(kind: str, raw: object, count: int) -> bool:
    """Whether an offer's table only changes keys in the project's, which has this many."""
    if not isinstance(raw, dict) or kind == CASE:
        return False
    if all(isinstance(inner, dict) for inner in raw.values()):
        return True
    typed = {*map(canonical, raw)}
    needed = {name for name, key in TABLES[kind].keys.items() if key.required}
    is_whole = needed <= typed if needed else not typed.isdisjoint(TABLES[kind].keys)
    return count == 1 and not (kind in ADDED and is_whole)


def _name(table: Mapping[str, object]) -> str:
    return next((str(v).strip().casefold() for k, v in table.items() if canonical(k) == "name"), "")


def _content(kind: str, table: Mapping[str, object]) -> dict[str, object]:
    """A table's keys and values, the same however they are spelt."""
    content, prefix = {}, "" if kind == CASE else f"{kind}."
    for typed, raw in flattened((prefix + name, inner) for name, inner in table.items()):
        if raw is not Heading.TABLE:
            content[key := canonical_key(typed)] = raw
            with suppress(KeyError, ValueError):
                content[key] = parse_value(key, raw)
    return content
