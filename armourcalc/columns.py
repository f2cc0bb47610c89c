"""Look up a result column by its name, with numbered ones and the numbers of `describe`."""

import re
from functools import lru_cache
from typing import NamedTuple

from armourcalc.cable.keys import VARIANT_NAME, kind_of
from armourcalc.cable.schema import TABLES
from armourcalc.cable.tables.variant import may_vary
from armourcalc.cable.value_types import Number
from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.description import DESCRIBED_CIRCUIT, DESCRIPTION
from armourcalc.catalogue.study import Column, Group, Scope, Search, Study, Worse
from armourcalc.problems import nearest

_DECLARED = {about.name: (about, study) for study in STUDIES.values() for about in study.columns}
COLUMNS = {name: about for name, (about, _) in _DECLARED.items() if about.is_number}
SECTION_NAMES = tuple(name for name in _DECLARED if name not in COLUMNS)
_LAYER_COLUMN = re.compile(r"armour_(\d{1,2})_(\w+)")
_SECTION_COLUMN = re.compile(r"installation_(\d{1,3})_(rating_a|rating_mw|highest_temperature_c)")
_COMPUTED_RESISTANCE = re.compile(r"thermal\.t[123]_k_m_per_w$")
_FIGURE = re.compile(
    r"(variant_(\d_)?)?(outer_diameter_mm|charging_current_a_per_km|sheath_area_mm2"
    r"|armour_(\d_)?(area_mm2|actual_cover_percent|crossing_pitch_m)"
    r"|insulation_(\d+_)?screen_thickness_mm)"
    r"|variant_(\d_)?(capacitance_uf_per_km|(conductor|sheath|armour)_mass_kg_per_m)"
)
_FIGURE_UNITS = {"_a_per_km": "A/km", "_uf_per_km": "uF/km", "_kg_per_m": "kg/m", "_mm2": "mm2"}
_FIGURE_UNITS |= {"_mm": "mm", "_percent": "%", "_m": "m"}


class Found(NamedTuple):
    """A column, and the study that computes it."""

    column: Column
    study: Study


def of_layer(name: str, number: int) -> str:
    """The name of a column for one of several layers, counted from 1."""
    return f"armour_{number}_{name.removeprefix('armour_')}"


def of_section(number: int, name: str) -> str:
    """The name of a result in one of a route's sections, counted from 1."""
    return f"installation_{number}_{name}"


def section_index(name: str) -> int | None:
    """The section that a column's own name gives, counted from 0."""
    return int(match[1]) - 1 if (match := _SECTION_COLUMN.fullmatch(name)) else None


def column(name: str) -> Column | None:
    """The result of this name, or None. A numbered one keeps the plain one's `name`."""
    return entry.column if (entry := find_column(name)) else None


@lru_cache(maxsize=1024)
def find_column(name: str) -> Found | None:
    """The result of this name with its study, or None if there is no such result."""
    if name in _DECLARED:
        return Found(*_DECLARED[name])
    if match := _SECTION_COLUMN.fullmatch(name):
        whole, study = _DECLARED[match[2]]
        label = f"{whole.label} in section {match[1]}"
        return Found(
            whole._replace(
                label=label,
                group=Group.SENTENCE,
                scope=Scope.LINE,
                search=Search.HEAT,
                limited_by="",
            ),
            study,
        )
    if (match := _LAYER_COLUMN.fullmatch(name)) and (
        declared := _DECLARED.get(f"armour_{match[2]}") or _DECLARED.get(match[2])
    ):
        label = declared[0].label.removeprefix("Armour ")
        label = f"Layer {match[1]} {label[0].lower()}{label[1:]}"
        return Found(declared[0]._replace(label=label), declared[1])
    return _described(name)


def is_described(name: str) -> bool:
    """Whether a name is one of the many keys and figures that `describe` gives, and no result."""
    return (entry := find_column(name)) is not None and not entry.study.columns


def _described(name: str) -> Found | None:
    """A number that `describe` gives: a dotted key, or a figure that is no key."""
    table, _, key = name.rpartition(".")
    if (declared := TABLES.get(kind_of(table))) and table and key in declared.keys:
        if not isinstance(rule := declared.keys[key].rule, Number):
            return None
        study = DESCRIBED_CIRCUIT if _COMPUTED_RESISTANCE.search(name) else DESCRIPTION
        scope = _scope_of(name) if may_vary(kind_of(table), key) else Scope.LINE
        return Found(Column(name, name, rule.unit, Group.SENTENCE, Worse.NEITHER, scope), study)
    if _FIGURE.fullmatch(name):
        ending, unit = next(pair for pair in _FIGURE_UNITS.items() if name.endswith(pair[0]))
        label = name.removesuffix(ending).replace("_", " ").capitalize()
        return Found(
            Column(name, label, unit, Group.SENTENCE, Worse.NEITHER, _scope_of(name)), DESCRIPTION
        )
    return None


def _scope_of(name: str) -> Scope:
    """A number of the cable is that of each section's own cable, unless it names a variant."""
    return Scope.LINE if name.startswith(VARIANT_NAME) else Scope.PLACE


def column_hint(name: str, others: tuple[str, ...] = ()) -> str:
    """What to try in place of a name that is no column. `others` are names that would do too."""
    if find_column(figure := name.replace(".", "_")):
        return f"Did you mean {figure}?"
    keys = (f"{kind}.{key}" for kind, table in TABLES.items() for key in table.keys)
    known = [*others, *COLUMNS, *(filter(find_column, keys) if "." in name else ())]
    if near := nearest(name, known):
        return f"Did you mean {near}?"
    if name and (containing := [candidate for candidate in known if name.lower() in candidate][:5]):
        return f"Did you mean {' or '.join(containing)}?"
    return "The header of a command's --format csv has its columns, such as rating_a or lambda2."
