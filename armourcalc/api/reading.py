"""A cable from its file, and as it was understood."""

import os
from collections.abc import Mapping
from typing import Any

from armourcalc.api.arguments import loaded, model_named, warn
from armourcalc.cable.cable import Cable
from armourcalc.files.cable_file import check_draft, draft_of, read_cable
from armourcalc.files.decode import with_plain_line_ends
from armourcalc.front_end import in_python_terms
from armourcalc.output.column_order import DESCRIPTION, in_column_order
from armourcalc.studies import describe as descriptions


def load(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable file. `overrides` maps dotted keys to values in the file's units.

    An override displaces the file's other way of stating the same thing. Raises CableError.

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
    with in_python_terms():
        changes = list((overrides or {}).items())
        return check_draft(draft_of(with_plain_line_ends(text), "<text>", changes))


def describe(cable: Cable, *, model: str = "refined", section: str | None = None) -> dict[str, Any]:
    """Every input, typed or derived, by dotted key and in the file's units; then derived figures.

    Each is one number or word, or "unknown". The model decides only how T2 is computed.

    >>> found = armourcalc.describe(armourcalc.load("cables/export-220kv.toml"))
    >>> found["armour.wire_count"], round(found["capacitance_uf_per_km"], 3)
    (134, 0.187)
    """
    with in_python_terms():
        found = descriptions.describe(loaded(cable, section), model_named(model))
    warn(found.warnings)
    return in_column_order(found.values, DESCRIPTION)
