"""A cable with another steel, and a cable as the text of a file."""

import os
from collections.abc import Collection, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import tomli_w

from armourcalc.cable.cable import Cable
from armourcalc.cable.changes import Heading
from armourcalc.cable.schema import CASE, NOTES, SIDES, side_of
from armourcalc.cable.tables.load import FILE_KEY
from armourcalc.cable.tables.report import REPORT
from armourcalc.cable.tables.steel import CONSTANT, CURVE
from armourcalc.cable.value_types import Value
from armourcalc.files.data.stated import series_path
from armourcalc.files.text.decode import STDIN, path_in
from armourcalc.numerics.arrays import Array, required
from armourcalc.text import printable, rounded, shown

CURRENT, FREQUENCY = "operation.current_a", "operation.frequency_hz"


def with_steel(cable: Cable, layer: int, flux_density: Array, permeability: Array) -> Cable:
    """A layer, counted from 0, takes these points as its curve, or one alone as its constant."""
    constant, curve = (f"{cable.layers[layer]}.{name}" for name in (CONSTANT, CURVE.name))
    values = {k: v for k, v in cable.values.items() if not k.startswith((constant, curve))}
    arrays = (flux_density, permeability.real, 0.0 - permeability.imag)
    flux, real, loss = (tuple(map(rounded, array.tolist())) for array in arrays)
    steel: dict[str, Value] = {constant: complex(real[0], -loss[0])}
    if len(flux) > 1:
        steel = {f"{curve}.{k}": v for k, v in zip(CURVE.keys, (flux, real, loss), strict=True)}
    notes = {k: note for k, note in cable.notes.items() if not k.startswith((constant, curve))}
    return replace(cable, values=values | steel, notes=notes)


def temperature_keys(cable: Cable, tables: Collection[str]) -> list[str]:
    """The temperature keys of those among these metals whose conductivity follows temperature."""
    following = (table for table in cable.metals if f"{table}.material" in cable.values)
    return [f"{table}.temperature_c" for table in following if table.partition(".")[0] in tables]


def moved_to(cable: Cable, folder: Path) -> Cable:
    """Adjust the path of the cable's load file, for a copy of the cable in this folder."""
    path = series_path(cable)
    typed = os.path.expanduser(str(cable.values.get(FILE_KEY)))
    if path is None or path == STDIN or os.path.isabs(typed):
        return cable
    try:
        path = os.path.relpath(os.path.realpath(path), os.path.realpath(folder))
    except ValueError:  # on another drive
        path = os.path.abspath(path)
    return replace(cable, values={**cable.values, FILE_KEY: Path(path).as_posix()})


def cable_text(cable: Cable, comment: str) -> str:
    """TOML that reads back as the same cable, under one line of comment."""
    document: dict[str, Any] = {"name": cable.name}
    if cable.accept:
        document["accept"] = list(cable.accept)
    for key, value in cable.values.items():
        # TOML has no room for a plain limit beside a side, so it then names its side.
        has_side = any(f"{key}.{side}" in cable.values for side in SIDES)
        *path, name = (f"{key}.{side_of(key)}" if has_side else key).split(".")
        table = document
        for part in path:
            table = table.setdefault(part, {})
        table[name] = shown(value) if isinstance(value, complex) else value
    document = {name: _with_lists(table) for name, table in document.items()}
    cases = [_case_table(case) for case in cable.cases]
    notes = {key: note for key, note in cable.notes.items() if key in cable.values}
    more = {REPORT.name: cable.title_block, NOTES: notes, CASE: cases}
    text = tomli_w.dumps(document | {name: table for name, table in more.items() if table})
    return f"# {printable(comment)}\n" + text.encode(errors="replace").decode()


def _case_table(cable: Cable) -> dict[str, object]:
    """A case's own keys. The path of a load's file no longer depends on the file's folder."""
    case, change = required(cable.case), cable.stack.changes[-1]
    table: dict[str, object] = {"name": case.name} | ({"model": case.model} if case.model else {})
    for key, value in change.keys.items():
        if value is not Heading.TABLE:
            value = path_in(change.folder, str(value)) if key == FILE_KEY else value
            table[key] = shown(value) if isinstance(value, complex) else value
    return table


def _with_lists(table: Any) -> Any:
    if isinstance(table, Mapping) and all(name.isdecimal() for name in table):
        return [table[name] for name in sorted(table, key=int)]
    return table
