"""Look up a result column by its name, numbered ones included."""

import re
from typing import NamedTuple

from armourcalc.catalogue import STUDIES
from armourcalc.catalogue.study import Column, Group, Study
from armourcalc.problems import nearest

_DECLARED = {one.name: (one, study) for study in STUDIES.values() for one in study.columns}
COLUMNS = {name: one for name, (one, _) in _DECLARED.items() if one.is_number}
SECTION_NAMES = tuple(name for name in _DECLARED if name not in COLUMNS)
_OF_A_LAYER = re.compile(r"armour_(\d{1,2})_(\w+)")
_OF_A_SECTION = re.compile(r"installation_(\d{1,2})_(rating_a|rating_mw|highest_temperature_c)")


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


def column(name: str) -> Column | None:
    """The result of this name, or None. A numbered one keeps the plain one's `name`."""
    return found.column if (found := find_column(name)) else None


def find_column(name: str) -> Found | None:
    """The result of this name with its study, or None if there is no such result."""
    if name in _DECLARED:
        return Found(*_DECLARED[name])
    if found := _OF_A_SECTION.fullmatch(name):
        whole, study = _DECLARED[found[2]]
        label = f"{whole.label} in section {found[1]}"
        return Found(whole._replace(label=label, group=Group.SENTENCE), study)
    if (found := _OF_A_LAYER.fullmatch(name)) and (
        declared := _DECLARED.get(f"armour_{found[2]}") or _DECLARED.get(found[2])
    ):
        label = declared[0].label.removeprefix("Armour ")
        label = f"Layer {found[1]} {label[0].lower()}{label[1:]}"
        return Found(declared[0]._replace(label=label), declared[1])
    return None


def column_hint(name: str, others: tuple[str, ...] = ()) -> str:
    """What to try in place of a name that is no column. `others` are names that would do too."""
    known = [*others, *COLUMNS]
    if near := nearest(name, known):
        return f"Did you mean {near}?"
    if name and (containing := [one for one in known if name.lower() in one][:5]):
        return f"Did you mean {' or '.join(containing)}?"
    return "The header of a command's --format csv has its columns, such as rating_a or lambda2."
