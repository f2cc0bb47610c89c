"""Names of tables and keys: their one spelling, and what an unknown one probably meant.

A hint renames a key only if that keeps its meaning. Otherwise it says how to convert the value, or
that the thing is not modelled.
"""

import re
from difflib import SequenceMatcher
from functools import lru_cache

from armourcalc.cable.keys import VARIANT_NAME
from armourcalc.cable.schema import CASE, LIMITS, NOTES, SIDES, TABLES
from armourcalc.columns import column, column_hint
from armourcalc.problems import nearest, suggestion

_UNIT = re.compile(r"_(mm2?|m|a|hz|kv|c|t|deg|percent|(s|w|ohm)_per_k?m2?|k_m_per_w)$")
_ANY_UNIT = re.compile(
    r"(_([kmcu]?(m|m2|a|v|w|hz|s|t|ohms?)|in|inch|ft|k?cmil|c|f|k|deg|degc|degrees|rad|per|pct))*"
)
# By the kind of table and the key, each a pattern: what a key that looks like ours really is.
_OTHER_QUANTITIES = (
    ("operation", "peak|amplitude", "values here are rms. Divide a peak value by sqrt(2)."),
    (
        "operation",
        "sequence|unbalance",
        "the current is balanced. `impedance` gives the zero sequence.",
    ),
    ("operation", "u0|earth|ground|phase_v", "voltage_kv is between phases: sqrt(3) times U0."),
    ("operation", "power|mva|^mw", "give current_a, or for `link` power_mw, in those units."),
    (
        "armour",
        r"(^|_)(pe|plastic|polymer|filler|dummy)_",
        "plastic wires are not modelled, as they lose nothing. Leave them out, and count only the "
        "metal wires in wire_count.",
    ),
    (
        "armour|screen",
        "width|flat|strip|tape",
        "only round wires are modelled. Enter as many round wires, each of the same area.",
    ),
    ("armour|screen", "thickness", "a layer of round wires is as thick as its wire_diameter_mm."),
    (
        "sheath|screen|insulation|jacket|serving",
        "inner_(diameter|radius)",
        "only the outside is given. outer_diameter_mm is the inner diameter plus twice the "
        "thickness, and follows from the layers under it if you leave it out.",
    ),
    (
        "sheath|screen",
        "mean_(diameter|radius)",
        "only the outside is given. outer_diameter_mm is the mean diameter plus the thickness.",
    ),
    ("conductor", "inner_(diameter|radius)", "hollow conductors are not modelled."),
    ("conductor", "wire|strand", "strands are not modelled. Give the whole conductor's area_mm2."),
    ("cores", "spacing|distance", "helix_radius_mm is the spacing of the axes over sqrt(3)."),
    ("armour", "crossing", "the crossing pitch follows from the two lays. Give each of them."),
    ("armour|cores|screen", "lay_(ratio|factor)", "give lay_length_m, or lay_angle_deg."),
    ("armour|cores|screen", "^(lay_)?pitch", "a helix's pitch is its lay_length_m, in metres."),
    (
        "insulation|jacket|serving|filler|installation",
        "conductivity",
        "give the thermal resistivity in K m/W, which is 1 over the conductivity in W/(m K).",
    ),
    (
        "conductor|screen|sheath|armour",
        "^electrical_resistivity",
        "give resistivity_ohm_m, in that unit.",
    ),
)


@lru_cache(maxsize=4096)
def canonical(name: str) -> str:
    """Spell a name in lower case, with underscores and in British English."""
    return re.sub(r"[\s-]+", "_", name.strip().lower()).replace("armor", "armour")


def is_key(kind: str, name: str) -> bool:
    """Whether a table of this kind may hold this canonical name."""
    if kind != LIMITS:
        return kind in TABLES and name in TABLES[kind].keys
    return bool((about := column(_without_side(name))) and about.is_number)


def _without_side(limit: str) -> str:
    plain, _, side = limit.rpartition(".")
    return plain if side in SIDES else limit


def unknown_table(name: str) -> tuple[str, str | None]:
    """The message, and the table that was meant."""
    if name in (CASE, NOTES):
        return "this table can be changed only in the file.", None
    if re.search("bedding|inner_?(sheath|jacket|serving|cover)", name):
        fix = "The layer under the wires is armour.bedding_mm, with armour.bedding_material."
        return f"unknown table. {fix}", None
    if re.search("(common|overall|collective)_(screen|sheath|shield)", name):
        return "unknown table. A screen or sheath round all three cores is not modelled.", None
    if re.search("(conductor|insulation)_screen|semicon", name):
        return "unknown table. A semiconducting screen is a layer of [[insulation]].", None
    if re.search("(outer|over)_?sheath", name):
        return "unknown table. Plastic is a [jacket] on a core, or [serving] over armour.", None
    known = [*filter(None, TABLES), LIMITS, CASE, NOTES]
    return f"unknown table. {suggestion(name, known, 'tables')}", nearest(name, known)


def unknown_key(kind: str, name: str) -> tuple[str, str | None]:
    """The message, and the key of the same table that was meant."""
    if kind == LIMITS:
        if column(name.rpartition(".")[0]):
            return "a limit's sides are min and max.", None
        return f"no such result column. {column_hint(_without_side(name))}", None
    if kind == VARIANT_NAME:
        return "unknown key. Name the cable's table too, as in conductor.area_mm2.", None
    known = list(TABLES[kind].keys)
    for tables, pattern, explanation in _OTHER_QUANTITIES:
        if re.fullmatch(tables, kind) and re.search(pattern, name):
            return f"unknown key: {explanation}", None
    for typed, meant, fix in (("radius", "diameter", "twice"), ("diameter", "radius", "half")):
        if typed in name and (key := _in_another_unit(name.replace(typed, meant), known)):
            return f"a {typed} where a {meant} is meant. Use {key}, {fix} the {typed}.", key
    if key := _in_another_unit(name, known):
        if key.startswith(f"{name}_"):
            return f"the key lacks its unit. Use {key}, with the value in that unit.", key
        return f"unknown key. Use {key}, and convert the value to that unit.", key
    if key := next((key for key in known if _is_misspelt(name, key)), None):
        return f"unknown key. Did you mean {key}?", key
    if fuller := [key for key in known if set(name.split("_")) < set(key.split("_"))]:
        return f"unknown key. Did you mean {' or '.join(fuller)}?", fuller[0]
    if homes := [table for table in TABLES if name in TABLES[table].keys]:
        places = " or ".join(f"[{table}]" if table else "the top of the file" for table in homes)
        return f"unknown key here. It belongs in {places}.", None
    dotted = {f"{table}_{key}": f"{table}.{key}" for table in TABLES for key in TABLES[table].keys}
    if not kind and (near := nearest(re.sub(r"[^\w]", "", name), dotted)):
        return f"unknown key. Did you mean {dotted[near].lstrip('.')}?", None
    others = "" if kind else " Any other key has its table in front, as in conductor.area_mm2."
    return f"unknown key. The keys here are {', '.join(known)}.{others}", None


def _in_another_unit(name: str, known: list[str]) -> str | None:
    """The key that differs from this name in its unit alone."""
    for key in known:
        stem = _UNIT.sub("", key)
        if stem != key and name.startswith(stem) and _ANY_UNIT.fullmatch(name[len(stem) :]):
            return key
    return None


def _is_misspelt(name: str, key: str) -> bool:
    """Whether it has the key's own words, each all but right."""
    words, right = name[:100].split("_"), key.split("_")
    if "".join(words) == "".join(right) or sorted(words) == sorted(right):
        return True
    pairs = zip(words, right, strict=False)
    return len(words) == len(right) and all(SequenceMatcher(None, *p).ratio() >= 0.7 for p in pairs)


def canonical_key(typed: str) -> str:
    """A dotted key with each of its parts in the canonical spelling."""
    return ".".join(canonical(part) for part in typed.split("."))
