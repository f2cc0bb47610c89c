"""[[case]] tables as they are typed. `cable_file.py` makes a cable of each."""

import os
from collections.abc import Iterator, Mapping

from armourcalc.cable.cable import NORMAL, Case
from armourcalc.cable.schema import CASE, INCLUDE, MOST_CASES, NOTES
from armourcalc.cable.tables.report import REPORT
from armourcalc.cable.text_types import Text
from armourcalc.cable.value_types import Keyword
from armourcalc.codes import Code
from armourcalc.files.cable.dotted_keys import flattened
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.hints import canonical
from armourcalc.models import ALL, MODELS

CASE_KEYS = {
    "name": Text("What the output calls this case."),
    "model": Keyword("The model by which this case is computed.", tuple(MODELS)),
}
_OF_THE_WHOLE_FILE = (CASE, INCLUDE, NOTES, REPORT.name, "format")


def read_cases(draft: Draft) -> list[Case]:
    """The draft's cases. Errors go to the draft, under the file that has the tables."""
    if draft.typed_cases is None:
        return draft.cases
    raw, draft.is_reading_included = draft.typed_cases
    if isinstance(raw, dict):
        raw = list(raw.values()) if raw and all(map(str.isdecimal, raw)) else [raw]
    cases: list[Case] = []
    if isinstance(raw, list) and len(raw) <= MOST_CASES and all(isinstance(t, dict) for t in raw):
        for number, table in enumerate(raw, 1):
            cases += _read_case(draft, f"{CASE}.{number}", table, cases)
    else:
        draft.error(Code.BAD_VALUE, CASE, f"must be up to {MOST_CASES} tables [[{CASE}]].")
    draft.is_reading_included = False
    return cases


def _read_case(
    draft: Draft, place: str, table: Mapping[str, object], earlier: list[Case]
) -> Iterator[Case]:
    heading, changes = {"name": place.replace(".", " "), "model": ""}, list[tuple[str, object]]()
    for typed, raw in table.items():
        if (name := canonical(typed)) in _OF_THE_WHOLE_FILE:
            message = "belongs to the whole file, and not to a case. Move it above the first table."
            draft.error(Code.CONFLICT, f"{place}.{name}", message)
        elif name not in CASE_KEYS:
            changes += [(key, value) for key, value in flattened(typed, raw) if value != {}]
        else:
            try:
                heading[name] = str(CASE_KEYS[name].parse(raw))
            except ValueError as error:
                draft.error(Code.BAD_VALUE, f"{place}.{name}", str(error), raw)
    if heading["name"].casefold() in ("", NORMAL, ALL, *(case.name.casefold() for case in earlier)):
        message = f'each case needs its own name, which is not "{NORMAL}" or "{ALL}". Rename it.'
        draft.error(Code.CONFLICT, f"{place}.name", message, heading["name"])
        return
    folder = os.path.dirname(draft.included if draft.is_reading_included else draft.source)
    yield Case(
        heading["name"],
        heading["model"],
        tuple(changes),
        draft.is_reading_included,
        os.path.abspath(folder),
    )
