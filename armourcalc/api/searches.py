"""The results of many designs: a grid, the range of the unknowns, and a fitted steel."""

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from armourcalc.api.arguments import (
    column_list,
    loaded,
    model_named,
    warn,
    whole_number,
)
from armourcalc.api.computing import computing
from armourcalc.cable.cable import NORMAL, Cable
from armourcalc.cable.resolve import resolve
from armourcalc.cable.worst_case import as_checked
from armourcalc.files.cable.cable_file import draft_of
from armourcalc.files.data.in_memory import columns_of
from armourcalc.files.designs.axes import Spec, read_axes
from armourcalc.files.designs.family import Family
from armourcalc.files.designs.table import design_table
from armourcalc.problems import doubts_in, errors_in, raise_any
from armourcalc.studies.assessment import assess, model_of
from armourcalc.studies.fit import steel as fits
from armourcalc.studies.fit.measurements import measurements_of, read_measurements
from armourcalc.studies.judgement import Standing, Verdict, judge, standing_of
from armourcalc.studies.sweep.inputs import swept_family
from armourcalc.studies.sweep.plan import plan_sweep
from armourcalc.studies.sweep.rows import Rows
from armourcalc.studies.sweep.run import Sweep
from armourcalc.studies.sweep.selection import Selection
from armourcalc.studies.unknowns.bounds import Bounds, usual_columns


class Columns(Protocol):
    """Equally long columns by name, as a dict or a pandas DataFrame has them."""

    def items(self) -> Iterable[tuple[Any, Any]]:
        """Each column's name and values."""


def sweep(
    cable: Cable,
    vary: Mapping[str, Spec] | None = None,
    *,
    model: str = "refined",
    columns: str | Sequence[str] = (),
    skip_invalid: bool = False,
    jobs: int | None = None,
    within_limits: bool = False,
    lowest: str | None = None,
    highest: str | None = None,
    worst_case: bool = False,
    for_each: str | None = None,
    section: str | None = None,
    case: str | None = None,
    designs: str | os.PathLike[str] | Columns | None = None,
) -> dict[str, NDArray[Any]]:
    """The axes and the results over a grid, as flat arrays in which the last axis varies fastest.

    An axis is its values in the file's units, or a text such as "25:135". `within_limits` keeps
    the designs that meet the cable's limits, and `lowest` or `highest` the best by a result or an
    axis, for each value of the axis `for_each` if that is given. If none qualifies, the arrays are
    empty, and a warning names the nearest miss. A best design that breaks a limit draws a warning.
    `designs` is a table with a design in each row and
    a key in each heading: a CSV file's path, a dict of columns or a DataFrame.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"limits.rating_a.min": 750})
    >>> area = "conductor.area_mm2"
    >>> armourcalc.sweep(cable, {area: [630, 1000, 1200]}, within_limits=True, lowest=area)[area]
    array([1000.])
    """
    with computing():
        workers = whole_number("jobs", jobs or None, 10**6)
        table = None if designs is None else design_table(designs)
        family = swept_family(
            draft_of(loaded(cable)), (vary or {}).items(), table, section, worst_case, skip_invalid
        )
        (family,) = family.in_cases(case and loaded(cable, None, case).case_name)
        selection = Selection(within_limits, lowest, highest, for_each)
        plan = plan_sweep(
            family, [model_named(model)], column_list(columns), skip_invalid, selection, worst_case
        )
        grid = Sweep(plan)
        blocks = list(grid.run(_flat, workers))
        warn(grid.warnings())
    names = [*(axis.key for axis in plan.axes), *plan.columns]
    sizes = [len(block[names[0]]) for block in blocks]
    return {name: _joined([block.get(name) for block in blocks], sizes) for name in names}


def bounds(
    cable: Cable,
    vary: Mapping[str, Spec] | None = None,
    *,
    model: str = "refined",
    columns: str | Sequence[str] = (),
    section: str | None = None,
    case: str | None = None,
) -> list[dict[str, Any]]:
    """The lowest and highest of each result over the cable's unknowns: two dicts a result.

    Each has `column`, `bound`, `value` in that column's unit, and each unknown's value there.
    `vary` replaces an unknown's range or adds a key. docs/unknown-steel.md has the ranges.

    >>> steel = {"armour.relative_permeability": "unknown"}
    >>> cable = armourcalc.load("cables/paper-2.4m.toml", steel)
    >>> found = armourcalc.bounds(cable, columns="lambda2")
    >>> [(one["bound"], round(one["value"], 2)) for one in found]
    [('lowest', 0.02), ('highest', 0.13)]
    """
    with computing():
        draft = draft_of(loaded(cable))
        axes = read_axes(draft, (vary or {}).items(), intervals=True)
        (family,) = Family(draft, axes, section).in_cases(
            case and loaded(cable, None, case).case_name
        )
        search = Bounds(family, model_of(family.cable, model_named(model)))
        bounds = search.find(column_list(columns) or usual_columns(search.resolved, search.model))
        warn(search.warnings)
    return [bound.record for bound in bounds]


def verdicts(
    cable: Cable, *, model: str = "refined", worst_case: bool = False
) -> list[dict[str, Any]]:
    """How the cable meets each limit in each load case, as `check` judges it: a dict for each.

    Each has `column`, `case`, `section`, `value`, `min`, `max` and `met`. The conductor's own limit
    is among them. The value is the worst over all sections and unknowns, and of two sides the one
    with less margin. It is None for a load that has no steady state or cannot pass, and that limit
    is not met. A side that has no limit is None, and so is the section of a result of the whole
    line. Raises CableError if a limit cannot be judged.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"limits.rating_a.min": 750})
    >>> [(v["column"], v["met"]) for v in armourcalc.verdicts(cable) if v["min"]]
    [('rating_a', True)]
    """
    with computing():
        judgement = judge(
            assess(resolve(as_checked(loaded(cable), worst_case)), model_named(model))
        )
        raise_any([*errors_in(judgement.problems), *doubts_in(judgement.problems)])
        warn(judgement.problems)
    by_limit: dict[tuple[str, str], list[Verdict]] = {}
    for verdict in judgement.verdicts:
        by_limit.setdefault((verdict.limit.column, verdict.case or NORMAL), []).append(verdict)
    records = []
    for (column, case), sides in by_limit.items():
        sides.sort(key=lambda side: side.margin.item())
        limits, worst = [side.limit for side in reversed(sides)], sides[0].worst
        bounds = {"min" if limit.is_minimum else "max": limit.value.item() for limit in limits}
        records.append(
            {
                "column": column,
                "case": case,
                "section": (worst.place.section.item() or None) if worst else None,
                "value": worst.number if worst else None,
                "min": bounds.get("min"),
                "max": bounds.get("max"),
                "met": standing_of(sides) is Standing.MET,
            }
        )
    return records


def fit(
    cable: Cable,
    data: str | os.PathLike[str] | Mapping[str, Iterable[object]],
    *,
    model: str = "refined",
    layer: int | None = None,
) -> list[dict[str, float]]:
    """The steel that explains each measurement of a test: a dict each, by rising flux density.

    `data` is a CSV file's path, or its columns by name (docs/unknown-steel.md). Each dict has
    `flux_density_t`, and `real` and `loss` of the steel's own μ = real − j loss. A cable test adds
    `uncertainty_percent`. `layer` counts from 1.

    >>> test = {"field_a_per_m": [200], "apparent_real": [237.3], "apparent_loss": [313.3]}
    >>> (steel,) = armourcalc.fit(armourcalc.load("cables/paper-2.4m.toml"), test)
    >>> round(steel["real"]), round(steel["loss"])
    (600, 350)
    """
    with computing():
        if isinstance(data, str | os.PathLike):
            measurements = read_measurements(os.fspath(data))
        else:
            measurements = measurements_of("data", columns_of("data", data))
        number = whole_number("layer", layer, len(loaded(cable).layers))
        fit = fits.fit(loaded(cable), measurements, model_named(model), number)
    warn(fit.warnings)
    return fit.records


def _flat(rows: Rows) -> dict[str, NDArray[Any]]:
    ((model, results),) = rows.by_model.items()
    kept = np.broadcast_to(rows.kept_by(model), rows.block.shape)
    arrays = rows.block.values() | results
    return {name: np.broadcast_to(array, kept.shape)[kept] for name, array in arrays.items()}


def _joined(parts: list[NDArray[Any] | None], sizes: list[int]) -> NDArray[Any]:
    """One column from its blocks. Where a block lacks it, it has NaN, or an empty text."""
    absent = "" if any(part is not None and part.dtype.kind == "U" for part in parts) else np.nan
    filled = (
        np.full(n, absent) if part is None else part for part, n in zip(parts, sizes, strict=True)
    )
    return np.concatenate(list(filled) or [np.empty(0)])
