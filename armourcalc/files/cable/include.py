"""`include`: finding and reading the file of shared tables that a cable names."""

import os
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

from armourcalc.cable.schema import INCLUDE
from armourcalc.codes import Code
from armourcalc.files.cable.hints import canonical
from armourcalc.files.text.decode import STDIN, path_in, read_text
from armourcalc.files.text.syntax import Document, parse_toml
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


def read_included(source: str, typed: object, folder: str) -> tuple[str, Document]:
    """The path and the tables of the file that a cable includes."""
    if not isinstance(typed, str) or typed.strip() in ("", STDIN):
        message = 'must name one file, as in include = "project.toml".'
        raise CableError([Problem(source, INCLUDE, message, typed, Code.BAD_VALUE)])
    path = path_in(folder, typed.strip())
    try:
        text = read_text(path)
    except CableError as error:
        owner = f"{source}: {INCLUDE}"
        raise CableError(replace(f, source=f"{owner}: {f.source}") for f in error.faults) from None
    document = parse_toml(text, path)
    if (nested := typed_include(document.tables)) is not None:
        message = f"this file is included by {source}, so it may not include another. Merge them."
        raise CableError([Problem(path, INCLUDE, message, nested, Code.CONFLICT)])
    return path, document
