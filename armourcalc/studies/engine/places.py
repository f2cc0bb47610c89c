"""The values that one result has along a route: in each section, and in each layer."""

import re
from collections.abc import Collection
from typing import NamedTuple

from armourcalc.catalogue.study import Scope
from armourcalc.columns import column
from armourcalc.numerics.arrays import Array, required
from armourcalc.studies.engine.requirements import study_of
from armourcalc.studies.engine.results import Results
from armourcalc.studies.engine.solve import computation_of, with_study

_TABLE_NUMBER = re.compile(r"(?<=[._])\d+[._](?!.*[._]\d+[._])")  # the last one in a name


class Occurrence(NamedTuple):
    """One result in one place, for a batch. It is NaN in the designs that do not have it there."""

    column: str  # with the number of its layer, if there are several
    section: int | None  # its index in the route, or None for a result of the whole line
    values: Array


def occurrences(results: Results, name: str) -> list[Occurrence]:
    """Every value that a result takes. A section that has no such result is passed over."""
    study = study_of(results.resolved, name)
    results = with_study(results, study)
    if required(column(name)).scope is Scope.LINE:
        columns = results.findings[study].columns
        return [Occurrence(each, None, columns[each]) for each in in_each_layer(name, columns)]
    return [
        Occurrence(each, index, columns[each])
        for index, columns in enumerate(computation_of(study).in_sections(results))
        for each in in_each_layer(name, columns)
    ]


def in_each_layer(name: str, columns: Collection[str]) -> list[str]:
    """The columns that a name stands for. Without a number, it stands for every layer or table."""
    if name in columns and not required(column(name)).is_highest_of_layers:
        return [name]
    plain = (name, f"armour_{name}")
    numbered = [each for each in columns if each != name and _TABLE_NUMBER.sub("", each) in plain]
    return numbered or [name] * (name in columns)
