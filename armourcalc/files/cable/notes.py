"""[notes]: where the values of a file came from."""

from armourcalc.cable.keys import kind_of
from armourcalc.cable.schema import LIMITS, NOTES
from armourcalc.cable.text_types import Text
from armourcalc.codes import Code
from armourcalc.files.cable.dotted_keys import split_key
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.hints import is_key, unknown_key

NOTE = Text("Where this value came from.")


def read_notes(draft: Draft) -> dict[str, str]:
    """Each note by its key. A note goes when its value is replaced, as it is then untrue."""
    notes = {}
    for typed, (raw, is_included) in draft.notes.items():
        draft.is_reading_included = is_included
        try:
            key, text = _key_of(draft, typed), NOTE.parse(raw)
        except ValueError as error:
            draft.error(Code.BAD_VALUE, f'{NOTES}."{typed}"', str(error))
            continue
        is_replaced = is_included and key in draft.overridden
        if not (
            is_replaced or key in draft.options or (key in draft.overridden and not draft.has(key))
        ):
            notes[key] = text
    draft.is_reading_included = False
    return notes


def _key_of(draft: Draft, typed: str) -> str:
    if (key := draft.locate(typed)) is None:
        raise ValueError(draft.errors.pop().message)
    table, name = split_key(key)
    if not is_key(kind := table if table == LIMITS else kind_of(table), name):
        raise ValueError(unknown_key(kind, name)[0])
    return key
