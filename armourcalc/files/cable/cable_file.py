"""From a file or text to a checked cable, with every error reported at once."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any, cast

from armourcalc.cable.cable import Cable
from armourcalc.cable.changes import Change, Invalid, Stage
from armourcalc.cable.merge import AREA, MATERIAL
from armourcalc.cable.schema import CASE, FORMAT, INCLUDE, NOTES, TABLES
from armourcalc.cable.text_types import Text
from armourcalc.cable.typed_numbers import real_number
from armourcalc.codes import Code
from armourcalc.files.cable.cases import read_cases
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.hints import canonical
from armourcalc.files.cable.include import read_included, typed_include
from armourcalc.files.cable.names import REPEATED, Names, tables_in
from armourcalc.files.cable.repeated import ADDED, Tables, changes_keys, joined
from armourcalc.files.cable.sparse import with_hidden_faults
from armourcalc.files.data.stated import series_path
from armourcalc.files.text.decode import read_text, with_plain_spaces
from armourcalc.files.text.syntax import UNREADABLE, Document, parse_toml
from armourcalc.problems import CableError, Problem, input_error
from armourcalc.text import shortened

_NOTE = Text("Where this value came from.")
Overrides = Sequence[tuple[str, object]]


def read_cable(source: str, overrides: Overrides = ()) -> Cable:
    """Read a cable from a path, or from standard input for "-". Raises every error at once."""
    return cable_of(document_of(read_text(source), source), source, overrides)


def read_draft(source: str, overrides: Overrides = ()) -> Draft:
    """A file with its overrides, before any value is checked against another."""
    return _draft_of(document_of(read_text(source), source), source, overrides)


def document_of(text: str, source: str) -> Document:
    """Parse a file's text. `source` is what messages call it."""
    document = parse_toml(text, source)
    if not document.tables and not document.errors:
        fix = "`armourcalc example` lists files to start from."
        raise input_error(source, f"the file is empty. {fix}", code=Code.MISSING)
    return document


def cable_of(document: Document, source: str, overrides: Overrides = ()) -> Cable:
    """The checked cable of a parsed file."""
    draft = _draft_of(document, source, overrides)
    try:
        return draft.checked()
    except CableError as error:
        # Up to 0.5.0, a file took nothing over from the tables that it repeated, and another area
        # dropped no value. A stored file that relies on that still loads, but gives no result.
        with suppress(CableError):
            if not overrides:
                stored = _draft_of(document, source, (), as_stored=True).checked()
                return replace(stored, stack=draft, problems=error.faults)
        raise with_hidden_faults(draft, error) from None


def _draft_of(
    document: Document, source: str, overrides: Overrides, as_stored: bool = False
) -> Draft:
    typed, folder = typed_include(document.tables), os.path.dirname(source)
    if (from_outside := typed_include(dict(overrides))) is not None:
        typed, folder = from_outside, ""
    if typed == UNREADABLE:
        raise CableError(document.errors)
    files = [] if typed is None else [_File(Stage.INCLUDED, *read_included(source, typed, folder))]
    files.append(_File(Stage.FILE, source, document))
    counts = _join(files, adds=not as_stored)
    problems = [problem for file in files for problem in file.problems]
    with_cases = (file for file in files[::-1] if CASE in file.tables)
    cases = read_cases(((f.source, f.tables.pop(CASE), f.numbers) for f in with_cases), problems)
    draft = Draft(
        source, (), tuple(cases), numbers=files[-1].numbers, harmless_in_cases=(AREA,) * as_stored
    )
    notes: dict[str, tuple[str, int]] = {}
    for position, file in enumerate(files):
        typed_notes = file.tables.pop(NOTES) if isinstance(file.tables.get(NOTES), dict) else {}
        # Its tables already have the numbers of the whole cable, unless they only change keys.
        keys = Names(draft.values, (), None, counts).keys(file.tables.items())
        _refuse_newer_format(file.source, keys.get("format"))
        folder, harmless = (
            os.path.abspath(os.path.dirname(file.source)),
            (MATERIAL, AREA) * as_stored,
        )
        draft = draft.with_change(Change(file.stage, keys, file.source, folder, "", harmless))
        names = Names(draft.values, (), file.numbers, counts)
        notes |= {
            key: (text, position) for key, text in _notes(file.source, typed_notes, names, problems)
        }
    draft = replace(draft, notes=notes, problems=tuple(problems))
    others = [(key, raw) for key, raw in overrides if canonical(key) != INCLUDE]
    return draft.with_overrides(others) if others else draft


class _File:
    """One parsed file, with its outermost names in their canonical spelling."""

    def __init__(self, stage: Stage, source: str, document: Document) -> None:
        self.stage, self.source, self.problems = stage, source, list(document.errors)
        self.tables: dict[str, Any] = {}
        self.numbers: dict[str, tuple[int, ...]] = {}
        for typed, raw in document.tables.items():
            if (name := canonical(typed)) in self.tables:
                message = f"given twice, the second time as {shortened(typed)}. Keep one."
                self.problems.append(Problem(source, name, message, code=Code.CONFLICT))
            elif name != INCLUDE:
                self.tables[name] = raw

    def repeated(self, kind: str) -> Tables:
        """Its tables of one kind. If they are not in a valid form, that is reported later."""
        try:
            return tables_in(self.tables[kind])
        except (KeyError, ValueError):
            return []


def _join(files: list[_File], adds: bool) -> dict[str, int]:
    """Give the repeated tables of a file and of its included file their numbers, and count them."""
    project, offer, counts = files[0], files[-1], {}
    for kind in (*REPEATED, CASE):
        own, earlier = offer.repeated(kind), project.repeated(kind) if project is not offer else []
        counts[kind] = len(own) or len(earlier)
        if earlier and changes_keys(kind, offer.tables.get(kind), len(earlier)):
            counts[kind] = len(earlier)
        elif earlier and own:
            kept, project.numbers[kind], replaced = joined(kind, own, earlier, adds)
            offer.tables[kind] = own
            project.tables[kind] = kept if kind == CASE else dict(enumerate(kept, len(own) + 1))
            counts[kind], offer.numbers[kind] = len(own) + len(kept), (1,) * (len(own) == 1)
            if replaced:
                fix = (
                    "give it another name"
                    if kind in ADDED
                    else f"change single keys, as in [{kind}.1]"
                )
                message = f"this replaces {replaced} of {project.source}. Remove it, or {fix}."
                offer.problems.append(
                    Problem(offer.source, f"[[{kind}]]", message, code=Code.REPLACED_TABLES)
                )
        if kind != CASE and counts[kind] > (most := TABLES[kind].most):
            message = f"must be one table, [{kind}], or 1 to {most} tables [[{kind}]]."
            raise input_error(offer.source, message, kind, Code.BAD_VALUE)
    return counts


def _notes(
    source: str, table: Mapping[str, Any], names: Names, errors: list[Problem], prefix: str = ""
) -> Iterator[tuple[str, str]]:
    """Each text of [notes], by the key whose origin it gives."""
    for typed, raw in table.items():
        if isinstance(raw, dict):
            yield from _notes(source, raw, names, errors, f"{prefix}{typed}.")
            continue
        try:
            yield names.key(prefix + typed), _NOTE.parse(raw)
        except ValueError as error:
            errors.append(
                Problem(source, f'{NOTES}."{prefix}{typed}"', str(error), code=Code.BAD_VALUE)
            )


def input_files(cable: Cable) -> list[str]:
    """The files, beside its own, that a cable and its cases are read from."""
    paths = [cable.included, *map(series_path, (cable, *cable.cases))]
    return list(dict.fromkeys(filter(None, paths)))


def split_assignment(text: str, option: str) -> tuple[str, str]:
    """KEY=VALUE from the command line."""
    key, equals, value = with_plain_spaces(text).partition("=")
    if not (key.strip() and equals and value.strip()):
        example = "armour.wire_count=" + ("120" if option == "--set" else "25:135")
        raise input_error(f"{option} {text}", f"write KEY=VALUE, as in {example}.")
    return key.strip(), unquote(value)


def unquote(text: str) -> str:
    """Remove a pair of quotes that the shell has left round the whole text."""
    text = text.strip()
    quoted = len(text) > 1 and text[0] in "\"'" and text.find(text[0], 1) == len(text) - 1
    return text[1:-1] if quoted else text


def _refuse_newer_format(source: str, value: object) -> None:
    """Alone, as a newer format's keys would all look like errors."""
    try:
        if not isinstance(value, Invalid) or real_number(value.raw) <= FORMAT:
            return
    except ValueError:
        return
    message = f"a newer format than this armourcalc reads (format {FORMAT}). Upgrade armourcalc."
    raise CableError([Problem(source, "format", message, value.raw, Code.BAD_VALUE)])


def draft_of(cable: Cable) -> Draft:
    """The draft that a cable was made from, for more changes."""
    return cast(Draft, cable.stack)
