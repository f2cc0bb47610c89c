"""Bring a baseline of format 1 to format 2, in which a temperature at the rating is named so."""

import re
from collections.abc import Mapping
from typing import Any

from armourcalc.cable.keys import kind_of, plain_key
from armourcalc.cable.schema import CASE
from armourcalc.catalogue.rating import RATED

_TEMPERATURE = re.compile(
    rf"(?s)({CASE}\..*\.)?((conductor|sheath|armour|surface)_temperature_c)(_lowest|_highest)?"
)
_METALS = {"conductor": ["conductor"], "sheath": ["sheath", "screen"], "armour": ["armour"]}


def with_rated_names(
    results: Mapping[str, float], inputs: Mapping[str, Any], version: str
) -> dict[str, float]:
    """An entry's results, with `rated_` before each temperature that was stored at the rating."""
    renamed = {}
    for name, value in results.items():
        if match := _TEMPERATURE.fullmatch(name):
            case, column, part, side = (text or "" for text in match.groups())
            keys = {key for key in inputs if not key.startswith(f"{CASE}.")}
            keys |= {key.removeprefix(case) for key in inputs if case and key.startswith(case)}
            if not _was_at_the_load(part, keys, bool(side), version):
                name = f"{case}{RATED}{column}{side}"
        renamed[name] = value
    return renamed


def _was_at_the_load(part: str, keys: set[str], is_extreme: bool, version: str) -> bool:
    """Format 1 held a temperature at the load only where `loss` had to find that temperature."""
    from_power = is_extreme and version == "0.5.0" and "operation.power_mw" in keys
    has_route = any(key.startswith("installation.") for key in keys)
    if not has_route or not ("operation.current_a" in keys or from_power):
        return False
    found = _metals_without_a_temperature(keys)
    if part == "surface":
        return version not in ("0.1.0", "0.2.0") and bool(found)
    return bool(found.intersection(_METALS[part]))


def _metals_without_a_temperature(keys: set[str]) -> set[str]:
    tables = (key.removesuffix(".material") for key in keys if key.endswith(".material"))
    kinds = {
        kind_of(table)
        for table in tables
        if keys.isdisjoint(f"{name}.temperature_c" for name in (table, plain_key(table)))
    }
    return kinds & {"conductor", "sheath", "screen", "armour"}
