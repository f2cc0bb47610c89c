"""A cable from its file, and as it was understood."""

import os
from collections.abc import Mapping
from typing import Any

from armourcalc.api.arguments import loaded, model_named, warn
from armourcalc.cable.cable import Cable
from armourcalc.files.cable.cable_file import cable_of, document_of, read_cable
from armourcalc.files.text.decode import with_plain_line_ends
from armourcalc.files.text.syntax import Document
from armourcalc.front_end import in_python_terms
from armourcalc.problems import input_error
from armourcalc.studies import describe as descriptions
from armourcalc.studies.assessment import model_of


def load(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable file. `overrides` maps dotted keys to values in the file's units.

    An override replaces its alternatives, and drops what it makes untrue. Raises CableError.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"conductor.area_mm2": 1200})
    >>> cable.values["conductor.area_mm2"]
    1200.0
    """
    with in_python_terms():
        return read_cable(os.fspath(path), list((overrides or {}).items()))


def loads(text: str, overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable from the text of a cable file, as `load` does from a path.

    >>> from pathlib import Path
    >>> armourcalc.loads(Path("cables/paper-2.4m.toml").read_text()).source
    '<text>'
    """
    if isinstance(text, Mapping):
        raise input_error("loads", "takes the text of a cable file. For a dict, use from_dict.")
    with in_python_terms():
        changes = list((overrides or {}).items())
        return cable_of(document_of(with_plain_line_ends(text), "<text>"), "<text>", changes)


def from_dict(data: Mapping[str, Any], overrides: Mapping[str, object] | None = None) -> Cable:
    """Make a cable from nested dicts and lists, shaped as the TOML file is. Raises CableError.

    NumPy's numbers and arrays are accepted. A path counts from the working folder.

    >>> import pathlib, tomllib
    >>> data = tomllib.loads(pathlib.Path("cables/paper-2.4m.toml").read_text())
    >>> armourcalc.from_dict(data).values["armour.wire_count"]
    135
    """
    if not isinstance(data, Mapping):
        raise input_error("from_dict", "takes a dict of tables. For a file's text, use loads.")
    with in_python_terms():
        changes = list((overrides or {}).items())
        return cable_of(Document(_as_parsed(data), []), "<dict>", changes)


def _as_parsed(data: Any) -> Any:
    """The data in the types that a TOML file gives."""
    if isinstance(data, Mapping):
        return {str(name): _as_parsed(inner) for name, inner in data.items()}
    data = data.tolist() if hasattr(data, "tolist") else data
    data = os.fspath(data) if isinstance(data, os.PathLike) else data
    return [*map(_as_parsed, data)] if isinstance(data, list | tuple) else data


def describe(
    cable: Cable, *, model: str = "refined", section: str | None = None, case: str | None = None
) -> dict[str, Any]:
    """Every input, typed or derived, by dotted key and in the file's units; then derived figures.

    Each is one number or word, or "unknown". The model decides only how T2 is computed.

    >>> found = armourcalc.describe(armourcalc.load("cables/export-220kv.toml"))
    >>> found["armour.wire_count"], round(found["capacitance_uf_per_km"], 3)
    (134, 0.187)
    """
    with in_python_terms():
        cable = loaded(cable, section, case)
        description = descriptions.describe(cable, model_of(cable, model_named(model)))
    warn(description.warnings)
    return description.values
