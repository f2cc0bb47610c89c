"""When an option names another metal than the file does, the values of the file's metal go."""

from collections.abc import Iterator
from contextlib import suppress

from armourcalc.cable.schema import rule_for
from armourcalc.cable.variants import outdated_by, plain_key
from armourcalc.files.cable.draft import Draft


def drop_values_of_replaced_metals(draft: Draft) -> None:
    """Values that an option sets stay, and a table that names no material loses nothing."""
    for key, before in list(metals_of_the_file(draft)):
        now = _word(key, draft.raw(key) or draft.raw(plain_key(key)))
        if now and now != before:
            draft.drop(outdated_by(key))


def metals_of_the_file(draft: Draft) -> Iterator[tuple[str, str]]:
    """The material's key and the file's own word for it, in each table with values that need it."""
    for key in (f"{table}.material" for table in draft.tables):
        if any(map(draft.has, outdated_by(key))):
            in_table, base = (
                draft.typed_before.get(k, draft.raw(k)) for k in (key, plain_key(key))
            )
            if word := _word(key, in_table or base):
                yield key, word


def _word(key: str, raw: object) -> str:
    with suppress(ValueError):  # which is reported where the value is checked
        return "" if raw is None else str(rule_for(key).parse(raw))
    return ""
