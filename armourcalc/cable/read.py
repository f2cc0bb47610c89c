"""From a file or text to a checked cable, with every fault reported at once."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath

import numpy as np

from armourcalc.cable.cable import Cable, design_of
from armourcalc.cable.decode import STDIN, cleaned, read_text
from armourcalc.cable.draft import Draft
from armourcalc.cable.findings import faults_of
from armourcalc.cable.fit import misfits
from armourcalc.cable.schema import FORMAT
from armourcalc.cable.syntax import parse_toml
from armourcalc.cable.typed_numbers import real_number
from armourcalc.cable.validate import sound_values
from armourcalc.faults import CableError, Fault, raise_any, refusal

Overrides = Sequence[tuple[str, object]]


def read_cable(source: str, overrides: Overrides = ()) -> Cable:
    return checked(draft_of(read_text(source), source, overrides))


def draft_of(text: str, source: str, overrides: Overrides = ()) -> Draft:
    document = parse_toml(text, source)
    if not document.tables and not document.faults:
        raise refusal(source, "the file is empty. `armourcalc example` lists files to start from.")
    draft = Draft(source, faults=document.faults)
    draft.add_table("", document.tables)
    _refuse_newer_format(draft)
    for key, raw in overrides:
        draft.override(key, raw, "--set")
    return draft


def draft_from(cable: Cable) -> Draft:
    """To override keys of a cable that has been read."""
    draft = Draft(cable.source, {"": {"name": cable.name}}, cable.layers)
    for key, value in cable.values.items():
        table, _, name = key.rpartition(".")
        draft.tables.setdefault(table, {})[name] = value
    return draft


def checked(draft: Draft, varied: Iterable[str] = ()) -> Cable:
    """Whether the parts fit is left to the sweep if any keys are varied."""
    values = sound_values(draft)
    stem = "stdin" if draft.source == STDIN else PurePath(draft.source).stem
    name = str(values.pop("name", "") or stem)
    values.pop("format", None)
    cable = Cable(draft.source, name, values, draft.layers)
    unknown = {key: np.full(1, np.nan if _is_number(values.get(key)) else "") for key in varied}
    if draft.faults or not unknown:
        with np.errstate(invalid="ignore"):
            design = design_of(cable, {k: v for k, v in unknown.items() if k in values})
            draft.faults += faults_of(cable, misfits(cable, design))
    raise_any(draft.faults)
    return cable


def assignment(text: str, option: str) -> tuple[str, str]:
    """KEY=VALUE from the command line."""
    key, equals, value = cleaned(text).partition("=")
    if not (key.strip() and equals and value.strip()):
        example = "armour.wire_count=" + ("120" if option == "--set" else "25:135")
        raise refusal(f"{option} {text}", f"write KEY=VALUE, as in {example}.")
    return key.strip(), unquoted(value)


def unquoted(text: str) -> str:
    text = text.strip()
    quoted = len(text) > 1 and text[0] in "\"'" and text.find(text[0], 1) == len(text) - 1
    return text[1:-1] if quoted else text


def _is_number(value: object) -> bool:
    return isinstance(value, int | float | complex)


def _refuse_newer_format(draft: Draft) -> None:
    """Alone, as a newer format's keys would all look like faults."""
    raw = draft.tables[""].get("format", FORMAT)
    try:
        newer = real_number(raw) > FORMAT
    except ValueError:
        return
    if newer:
        message = (
            f"a newer format than this armourcalc reads (format {FORMAT}). Upgrade armourcalc."
        )
        raise CableError([Fault(draft.source, "format", message, raw)])
