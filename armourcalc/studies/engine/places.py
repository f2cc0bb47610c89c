"""The values that one result has along a route: in each section, and in each layer."""

import re
from collections.abc import Collection, Iterable
from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.resolved import Construction
from armourcalc.catalogue.study import Scope
from armourcalc.columns import column, is_described
from armourcalc.numerics.arrays import Array, required, value_in
from armourcalc.studies.engine.requirements import study_of
from armourcalc.studies.engine.results import BatchResults
from armourcalc.studies.engine.solve import computation_of, with_study

_TABLE_NUMBER = re.compile(r"(?<=[._])\d+[._](?!.*[._]\d+[._])")  # the last one in a name


class Occurrence(NamedTuple):
    """One result in one place, for a batch. It is NaN in the designs that do not have it there."""

    column: str  # with the number of its layer, if there are several
    section: Array  # its name in each design, which is empty if no one section decides
    values: Array
    cable: Construction | None = None  # for a result of a place


def occurrences(results: BatchResults, name: str) -> list[Occurrence]:
    """Every value that a result takes. A section that has no such result is passed over."""
    resolved, about = results.resolved, required(column(name))
    study = study_of(name)
    results = with_study(results, study)
    if about.scope is Scope.LINE:
        columns, _, limiting = results.findings[study]
        section = columns.get(about.limited_by, limiting)
        return [Occurrence(each, section, columns[each]) for each in in_each_layer(name, columns)]
    names = [part.name for part in resolved.route] or [""]
    sections = computation_of(study).in_sections(results)
    return [
        Occurrence(each, np.array([section_name]), columns[each], cable)
        for section_name, cable, columns in zip(
            names, resolved.cables_in_sections, sections, strict=True
        )
        for each in in_each_layer(name, columns)
    ]


def section_with(results: BatchResults, name: str, value: float, design: int = 0) -> str:
    """The section in which one design of a batch has this value. A mean has none."""
    for place in occurrences(results, name):
        if np.isclose(value_in(place.values, design), value, rtol=1e-9, atol=0):
            return str(value_in(place.section, design))
    return ""


def extreme(places: Iterable[Occurrence], is_highest: bool) -> Array:
    """The highest or the lowest value of each design, among the places that have one."""
    return np.asarray(reduce(np.fmax if is_highest else np.fmin, (p.values for p in places)))


def in_each_layer(name: str, columns: Collection[str]) -> list[str]:
    """The columns that a name stands for. Without a number, it stands for every layer or table."""
    # A sum over the layers has its own name. A key's name is also that of a first, only table.
    if name in columns and not (required(column(name)).is_highest_of_layers or is_described(name)):
        return [name]
    plain = (name, f"armour_{name}")
    numbered = [each for each in columns if each != name and _TABLE_NUMBER.sub("", each) in plain]
    is_one_of_them = is_described(name) or not numbered
    return [name] * (name in columns and is_one_of_them) + numbered
