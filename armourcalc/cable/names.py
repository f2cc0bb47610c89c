"""Names of tables and keys: their one spelling, and what an unknown one probably meant."""

import re

from armourcalc.cable.schema import LIMITS, TABLES, rules_of
from armourcalc.columns import column
from armourcalc.faults import nearest, suggestion

_UNIT = re.compile(r"_(mm|m|a|hz|c|t|s_per_m|ohm_per_km|w_per_m|k_m_per_w)$")


def canonical(name: str) -> str:
    return re.sub(r"[\s-]+", "_", name.strip().lower()).replace("armor", "armour")


def is_key(kind: str, name: str) -> bool:
    return column(name) is not None if kind == LIMITS else name in rules_of(kind)


def unknown_table(name: str) -> tuple[str, str | None]:
    """The message, and the table that was meant."""
    known = [*filter(None, TABLES), LIMITS]
    return f"unknown table. {suggestion(name, known, 'tables')}", nearest(name, known)


def unknown_key(kind: str, name: str) -> tuple[str, str | None]:
    """The message, and the key of the same table that was meant."""
    known = list(rules_of(kind))
    if kind == LIMITS:
        return f"no such result column. {suggestion(name, known, 'columns')}", None
    for typed, meant, mend in (("radius", "diameter", "twice"), ("diameter", "radius", "half")):
        right = _stem_match(name.replace(typed, meant), known)
        if typed in name and (right or not any(typed in key for key in known)):
            keys = [right] if right else [key for key in known if meant in key]
            if keys:
                use = f"Use {' or '.join(keys)}, {mend} the {typed}."
                return f"a {typed} where a {meant} is meant. {use}", right
    if key := _stem_match(name, known):
        if key.startswith(f"{name}_"):
            return f"the key lacks its unit. Use {key}, with the value in that unit.", key
        return f"unknown key. Use {key}, and convert the value to that unit.", key
    homes = [table for table in TABLES if name in rules_of(table)]
    near = nearest(name, known)
    if homes and not near:
        places = " or ".join(f"[{table}]" if table else "the top of the file" for table in homes)
        return f"unknown key here. It belongs in {places}.", None
    return f"unknown key. {suggestion(name, known, 'keys here')}", near


def _stem_match(name: str, known: list[str]) -> str | None:
    """The key that differs from this name in its unit alone."""
    stems = {_UNIT.sub("", key): key for key in known if _UNIT.search(key)}
    return next((key for stem, key in stems.items() if f"{name}_".startswith(f"{stem}_")), None)
