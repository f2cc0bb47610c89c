"""`include`: a file of shared tables, on which the including file's keys act as --set does."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from armourcalc.cable.keys import is_within
from armourcalc.cable.schema import INCLUDE, LIMITS, TABLES
from armourcalc.codes import Code
from armourcalc.files.cable.dotted_keys import flattened
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.hints import canonical
from armourcalc.files.text.decode import STDIN, path_in, read_text
from armourcalc.files.text.syntax import UNREADABLE, parse_toml
from armourcalc.problems import CableError, Problem

_NAMES_A_FILE = re.compile(
    r"""(?i)(?:include|file)["']?\s*[=:]\s*(?:["\u201c\u201d]+([^"\u201c\u201d\n]+)|'+([^'\n]+)|([^\s,}#]+))"""
)


def typed_include(tables: Mapping[str, object]) -> object:
    """The value of a parsed file's `include`, or None."""
    return next((raw for name, raw in tables.items() if canonical(name) == INCLUDE), None)


def included_by(source: str) -> str | None:
    """The path of the file that this one includes, if it can be read and includes one."""
    with suppress(CableError):
        text = read_text(source)
        typed = typed_include(parse_toml(text, source).tables) if INCLUDE in text.lower() else None
        return path_in(os.path.dirname(source), typed) if isinstance(typed, str) else None
    return None


def files_named_in(text: str, source: str, overrides: Sequence[tuple[str, object]]) -> list[str]:
    """Every file that a cable may be read from. It needs no valid file, so it errs towards more."""
    names = (canonical(key).rpartition(".")[2] for key, _ in overrides)
    paths = [
        path_in("", str(raw))
        for name, (_, raw) in zip(names, overrides, strict=True)
        if name in (INCLUDE, "file")
    ]
    paths += _paths_in(text, source)
    for path in [path for path in paths if os.path.isfile(path)]:
        with suppress(CableError):
            paths += _paths_in(read_text(path), path)
    return paths


def _paths_in(text: str, source: str) -> list[str]:
    typed = [name for match in _NAMES_A_FILE.findall(text) for name in match if name]
    spellings = {
        spelling for name in typed for spelling in (name.strip(), name.replace("\\\\", "\\"))
    }
    return [path_in(os.path.dirname(source), name) for name in spellings]


def add_with_included(
    draft: Draft, offer: Mapping[str, object], typed: object, folder: str
) -> None:
    """Take in the included file, whose path counts from this folder, and then the tables."""
    if typed == UNREADABLE:
        raise CableError(draft.errors)
    if not isinstance(typed, str) or typed.strip() in ("", STDIN):
        message = 'must name one file, as in include = "project.toml".'
        raise CableError([Problem(draft.source, INCLUDE, message, typed, Code.BAD_VALUE)])
    draft.included = path_in(folder, typed.strip())
    try:
        text = read_text(draft.included)
    except CableError as error:
        owner = f"{draft.source}: {INCLUDE}"
        raise CableError(replace(f, source=f"{owner}: {f.source}") for f in error.faults) from None
    document = parse_toml(text, draft.included)
    if (nested := typed_include(document.tables)) is not None:
        message = (
            f"this file is included by {draft.source}, so it may not include another. Merge them."
        )
        raise CableError([Problem(draft.included, INCLUDE, message, nested, Code.CONFLICT)])
    draft.errors += document.errors
    draft.is_reading_included = True
    draft.add_table("", document.tables)
    draft.is_reading_included = False
    _lay_over(draft, offer)


def _lay_over(draft: Draft, offer: Mapping[str, object]) -> None:
    whole, changes = {}, []
    for typed, raw in offer.items():
        if _changes_keys(draft, kind := canonical(typed), raw):
            changes += [(key, value) for key, value in flattened(typed, raw) if value != {}]
        else:
            whole[typed] = raw
            if kind in draft.counts:
                draft.replaced_tables.append(kind)
            if kind in TABLES or kind == LIMITS:
                draft.remove(kind)
    draft.add_table("", whole)
    draft.place_variants()
    draft.replace_keys([(key, raw) for typed, raw in changes if (key := draft.locate(typed))])


def _changes_keys(draft: Draft, kind: str, raw: object) -> bool:
    """Whether a table changes the included one key by key, and does not replace it whole."""
    if not isinstance(raw, dict) or not kind or not any(is_within(t, [kind]) for t in draft.tables):
        return False
    # Over several included tables, a plain one must say which it means, or else it replaces them.
    return len(draft.names(kind)) == 1 or all(isinstance(inner, dict) for inner in raw.values())
