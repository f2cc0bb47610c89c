"""From a file or text to a checked cable, with every error reported at once."""

import os
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from armourcalc.cable.cable import Cable, Case
from armourcalc.cable.resolve import errors_of
from armourcalc.cable.schema import FORMAT, INCLUDE, TABLES
from armourcalc.cable.tables.load import FILE_KEY
from armourcalc.cable.tables.report import REPORT
from armourcalc.cable.typed_numbers import real_number
from armourcalc.codes import Code
from armourcalc.files.cable.cases import read_cases
from armourcalc.files.cable.dotted_keys import split_key
from armourcalc.files.cable.draft import Draft
from armourcalc.files.cable.hints import canonical
from armourcalc.files.cable.include import add_with_included, typed_include
from armourcalc.files.cable.metal_change import drop_values_of_replaced_metals
from armourcalc.files.cable.notes import read_notes
from armourcalc.files.cable.validate import check_values, check_variants
from armourcalc.files.data.series import series_path
from armourcalc.files.text.decode import STDIN, read_text, with_plain_spaces
from armourcalc.files.text.syntax import parse_toml
from armourcalc.front_end import worded
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, Problem, input_error, raise_any

Overrides = Sequence[tuple[str, object]]


def read_cable(source: str, overrides: Overrides = ()) -> Cable:
    """Read a cable from a path, or from standard input for "-". Raises every error at once."""
    return check_draft(read_draft(source, overrides))


def read_draft(source: str, overrides: Overrides = ()) -> Draft:
    """A file with its overrides, before any value is checked."""
    return draft_of(read_text(source), source, overrides)


def draft_of(text: str, source: str, overrides: Overrides = ()) -> Draft:
    """Make a draft from a file's text. `source` is what messages call it."""
    document = parse_toml(text, source)
    if not document.tables and not document.errors:
        fix = "`armourcalc example` lists files to start from."
        raise input_error(source, f"the file is empty. {fix}", code=Code.MISSING)
    return filled(
        Draft(source, errors=document.errors),
        document.tables,
        overrides,
    )


def filled(draft: Draft, tables: Mapping[str, object], overrides: Overrides) -> Draft:
    """Put parsed tables into an empty draft, with any file that they include, and the overrides."""
    tables_here = {name: raw for name, raw in tables.items() if canonical(name) != INCLUDE}
    included, folder = typed_include(tables), os.path.dirname(draft.source)
    if (from_outside := typed_include(dict(overrides))) is not None:
        included, folder = from_outside, ""
        overrides = [(key, raw) for key, raw in overrides if canonical(key) != INCLUDE]
    if included is None:
        draft.add_table("", tables_here)
        draft.place_variants()
    else:
        add_with_included(draft, tables_here, included, folder)
    _refuse_newer_format(draft)
    return overridden(draft, overrides, worded("--set", "overrides"))


def overridden(draft: Draft, overrides: Overrides, option: str) -> Draft:
    """Set keys from outside the file's own tables. An error in one names the option."""
    draft.make_room(key for key, _ in overrides)
    for key, raw in overrides:
        draft.override(key, raw, option)
    return draft


def draft_from(cable: Cable) -> Draft:
    """Make a draft from a cable that has been read, so that its keys can be overridden."""
    draft = Draft(cable.source, {"": {"name": cable.name, "accept": cable.accept}})
    draft.overridden, draft.load_folder = set(cable.overridden), cable.load_folder
    draft.included, draft.included_keys = cable.included, set(cable.included_keys)
    draft.section, draft.replaced_tables = cable.section, list(cable.replaced_tables)
    draft.case, draft.cases = cable.case, [required(case.case) for case in cable.cases]
    draft.notes = {key: (text, False) for key, text in cable.notes.items()}
    draft.tables |= {table: {} for table in cable.empty_tables} | {
        REPORT.name: {**cable.title_block}
    }
    draft.set_keys, draft.warnings = cable.set_keys, cable.text_warnings
    for key, value in cable.values.items():
        table, name = split_key(key)
        draft.tables.setdefault(table, {})[name] = value
        kind, number, *_ = f"{table}.".split(".")
        if number.isdecimal():
            draft.counts[kind] = max(int(number), draft.counts.get(kind, 1))
        elif kind in TABLES and TABLES[kind].most > 1:
            draft.counts.setdefault(kind, 1)

    return draft


def check_draft(draft: Draft, varied: Collection[str] = ()) -> Cable:
    """What depends on the `varied` keys is left to whoever varies them."""
    drop_values_of_replaced_metals(draft)
    values = check_values(draft)
    stem = "stdin" if draft.source == STDIN else PurePath(draft.source).stem
    name, accept = str(values.pop("name", "") or stem), values.pop("accept", ())
    values.pop("format", None)
    texts = (name for name in REPORT.keys if f"{REPORT.name}.{name}" in values)
    title_block = {name: str(values.pop(f"{REPORT.name}.{name}")) for name in texts}
    cases, notes = read_cases(draft), read_notes(draft)
    codes = tuple(map(str, accept)) if isinstance(accept, tuple) else ()
    named_in = draft.included if FILE_KEY in draft.included_keys else draft.source
    beside = "" if FILE_KEY in draft.options else os.path.dirname(named_in)
    cable = Cable(
        draft.source,
        name,
        values,
        draft.names("armour"),
        codes,
        overridden=frozenset(draft.overridden),
        load_folder=draft.load_folder or os.path.abspath(beside),
        empty_tables=tuple(
            t for t, keys in draft.tables.items() if not keys and t not in ("", REPORT.name)
        ),
        included=draft.included,
        included_keys=frozenset(draft.included_keys),
        replaced_tables=tuple(draft.replaced_tables),
        section=draft.section,
        case=draft.case,
        set_keys=draft.set_keys | draft.options.keys(),
        title_block=title_block,
        notes=notes,
        text_warnings=draft.warnings,
        checked=dict(values),
    )
    check_variants(draft, cable, varied)
    if draft.errors or not varied:
        draft.errors += errors_of(cable, {*draft.broken, *varied})
    raise_any(draft.errors)
    in_cases = []
    for case in cases:
        try:
            in_cases.append(_cable_in(case, cable, varied))
        except CableError as error:
            draft.errors += error.faults
    raise_any(draft.errors)
    return replace(cable, cases=tuple(in_cases))


def _cable_in(case: Case, normal: Cable, varied: Collection[str]) -> Cable:
    """The cable with a case's keys changed, as --set changes them."""
    draft = draft_from(replace(normal, source=case.beside(normal.source), case=case))
    draft.is_reading_included = case.is_included
    overridden(draft, case.changes, "")
    draft.is_reading_included = False
    draft.load_folder = draft.load_folder or case.folder
    drop_values_of_replaced_metals(draft)
    fixed = frozenset({*draft.options, *(key for key in normal.values if draft.raw(key) is None)})
    draft.case = case._replace(keys=fixed)
    cable = check_draft(draft, [key for key in varied if key not in fixed])
    return replace(cable, fixed_keys=fixed, set_keys=normal.set_keys - fixed)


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


def _refuse_newer_format(draft: Draft) -> None:
    """Alone, as a newer format's keys would all look like errors."""
    raw = draft.tables[""].get("format", FORMAT)
    try:
        newer = real_number(raw) > FORMAT
    except ValueError:
        return
    if newer:
        message = (
            f"a newer format than this armourcalc reads (format {FORMAT}). Upgrade armourcalc."
        )
        raise CableError([Problem(draft.source, "format", message, raw, Code.BAD_VALUE)])
