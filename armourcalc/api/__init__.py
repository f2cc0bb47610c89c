"""The public functions. Results go by the commands' column names, at full precision.

A column's name ends with its unit, and docs/models.md has the equations.
With `worst_case`, each "unknown" has the value that gives the lowest rating, or without a rating
the highest armour loss, and is returned under its key. The examples run in a checkout.
"""

import os
import re
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import NDArray

from armourcalc.cable.cable import Cable
from armourcalc.columns import Study
from armourcalc.files.axes import Spec, read_axes, varied_cable
from armourcalc.files.decode import with_plain_line_ends
from armourcalc.files.load import check_draft, draft_from, draft_of, read_cable
from armourcalc.models import HIGHEST_MULTIPOLE, Model, one_model
from armourcalc.problems import CableError, CableWarning, Problem, input_error
from armourcalc.studies import describe as descriptions
from armourcalc.studies.cable.evaluate import answer, by_layer, resolve_for
from armourcalc.studies.fit import steel as fits
from armourcalc.studies.fit.measurements import measurements_of, read_measurements
from armourcalc.studies.sweep.run import Sweep, cable_and_axes
from armourcalc.studies.sweep.selection import Selection
from armourcalc.studies.sweep.worker import Rows
from armourcalc.studies.unknowns.bounds import Bounds
from armourcalc.studies.unknowns.worst_case import WorstCase

# How a message's words for the command line read in a program.
_IN_PYTHON = (
    (r"--wires 25:135, or --vary KEY=START:STOP:STEP", "vary a key and its values"),
    (r"--set limits\.rating_a\.min=900", 'the override {"limits.rating_a.min": 900}'),
    (r"`bounds --vary`", "bounds(cable, vary)"),
    (r"--model ([a-z]+)", r'model="\1"'),
    (r"--layer (\d+)", r"layer=\1"),
    (r"--worst-case", "worst_case=True"),
    (r"--skip-invalid", "skip_invalid=True"),
    (r"--within-limits", "within_limits=True"),
    (r"--set\b", "overrides"),
    (r"--(vary|model|columns|lowest|highest)\b", r"\1"),
    (r"on the command line", "among the arguments"),
    (r"`armourcalc (bounds|rating)`", r"armourcalc.\1()"),
)


def load(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable file. `overrides` maps dotted keys to values in the file's units.

    An override displaces the file's other way of stating the same thing. Raises CableError.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"conductor.area_mm2": 1200})
    >>> cable.values["conductor.area_mm2"]
    1200.0
    """
    with _in_python_terms():
        return read_cable(os.fspath(path), list((overrides or {}).items()))


def loads(text: str, overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable from the text of a cable file, as `load` does from a path.

    >>> from pathlib import Path
    >>> armourcalc.loads(Path("cables/paper-2.4m.toml").read_text()).source
    '<text>'
    """
    with _in_python_terms():
        changes = list((overrides or {}).items())
        return check_draft(draft_of(with_plain_line_ends(text), "<text>", changes))


def describe(cable: Cable, *, model: str = "refined") -> dict[str, Any]:
    """Every input, typed or derived, by dotted key and in the file's units; then derived figures.

    Each is one number or word, or "unknown". The model decides only how T2 is computed.

    >>> found = armourcalc.describe(armourcalc.load("cables/export-220kv.toml"))
    >>> found["armour.wire_count"], round(found["capacitance_uf_per_km"], 3)
    (134, 0.187)
    """
    with _in_python_terms():
        found = descriptions.describe(_loaded(cable), _model(model))
    _warn(found.warnings)
    return found.values


def loss(cable: Cable, *, model: str = "refined", worst_case: bool = False) -> dict[str, float]:
    """Losses in W per metre of the whole cable at the file's current, and R, X and L per km.

    The armour takes Re ΔS of the cores' field ("Layers" in docs/models.md). With a route, the
    temperatures that the file does not state are found and returned too. Each value is one float.

    >>> found = armourcalc.loss(armourcalc.load("cables/paper-2.4m.toml"))
    >>> round(found["armour_loss_w_per_m"], 2)
    11.48
    """
    return _one(cable, model, Study.LOSS, worst_case)


def lambda2(cable: Cable, *, model: str = "refined", worst_case: bool = False) -> dict[str, float]:
    """The loss factors: the armour's loss λ2 and the sheaths' λ1, each over 3 R_ac I².

    R_ac comes with them, in Ω/km. Each value is one float.

    >>> cable = armourcalc.load("cables/cigre-tb880-2.toml")
    >>> round(armourcalc.lambda2(cable, model="iec")["lambda2"], 4)
    0.4207
    """
    return _one(cable, model, Study.LAMBDA2, worst_case)


def rating(cable: Cable, *, model: str = "refined", worst_case: bool = False) -> dict[str, Any]:
    """The continuous current in A, by IEC 60287's thermal circuit ("The rating" in docs/models.md).

    With it come the temperatures in °C, T1 to T4 in K m/W, and the losses at that current, all in
    the route's limiting section. Each is one float, but for that section's name, `installation`.

    >>> cable = armourcalc.load("cables/cigre-tb880-2.toml")
    >>> round(armourcalc.rating(cable, model="iec")["rating_a"], 1)
    838.3
    """
    return _one(cable, model, Study.RATING, worst_case)


def permeability(
    cable: Cable, *, model: str = "refined", multipoles: int | None = None
) -> list[dict[str, float]]:
    """The relative permeabilities of each layer's equivalent tube: a dict a layer, innermost first.

    See "A row of wires" in docs/models.md. `multipoles` replaces the model's own highest order.

    >>> (tube,) = armourcalc.permeability(armourcalc.load("cables/paper-2.4m.toml"))
    >>> round(tube["mu_across_real"], 2)
    14.46
    """
    order = _whole_number("multipoles", multipoles, HIGHEST_MULTIPOLE)
    return by_layer(_one(cable, model, Study.PERMEABILITY, False, order), len(cable.layers))


def sweep(
    cable: Cable,
    vary: Mapping[str, Spec],
    *,
    model: str = "refined",
    columns: str | Sequence[str] = (),
    skip_invalid: bool = False,
    jobs: int | None = None,
    within_limits: bool = False,
    lowest: str | None = None,
    highest: str | None = None,
    worst_case: bool = False,
) -> dict[str, NDArray[Any]]:
    """The axes and the results over a grid, as flat arrays in which the last axis varies fastest.

    An axis is its values in the file's units, or a text such as "25:135". `within_limits` keeps
    the designs that meet the cable's limits, and `lowest` or `highest` the best by a result or an
    axis. If none qualifies, the arrays are empty, and a warning names the nearest miss.

    >>> cable = armourcalc.load("cables/export-220kv.toml", {"limits.rating_a.min": 750})
    >>> area = "conductor.area_mm2"
    >>> armourcalc.sweep(cable, {area: [630, 1000, 1200]}, within_limits=True, lowest=area)[area]
    array([1000.])
    """
    with _in_python_terms():
        workers = _whole_number("jobs", jobs or None, 10**6)
        varied, axes = cable_and_axes(draft_from(_loaded(cable)), vary.items())
        selection = Selection(within_limits, lowest, highest)
        grid = Sweep(
            varied, axes, [_model(model)], _names(columns), skip_invalid, selection, worst_case
        )
        blocks = list(grid.run(_flat, workers))
    _warn(grid.warnings())
    names = [*(axis.key for axis in axes), *grid.columns]
    return {
        name: np.concatenate([block[name] for block in blocks] or [np.empty(0)]) for name in names
    }


def bounds(
    cable: Cable,
    vary: Mapping[str, Spec] | None = None,
    *,
    model: str = "refined",
    columns: str | Sequence[str] = (),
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
    with _in_python_terms():
        draft = draft_from(_loaded(cable))
        axes = read_axes(draft, (vary or {}).items(), intervals=True)
        search = Bounds(varied_cable(draft, axes), axes, _model(model))
        found = search.find(_names(columns) or search.usual_columns())
    _warn(search.warnings)
    return [bound.record for bound in found]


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
    with _in_python_terms():
        if isinstance(data, str | os.PathLike):
            measurements = read_measurements(os.fspath(data))
        else:
            measurements = measurements_of("data", dict(data))
        number = _whole_number("layer", layer, len(_loaded(cable).layers))
        found = fits.fit(cable, measurements, _model(model), number)
    _warn(found.warnings)
    return found.records


def _one(
    cable: Cable, model: str, study: Study, worst_case: bool, multipoles: int | None = None
) -> dict[str, Any]:
    with _in_python_terms():
        resolved, chosen = resolve_for(_loaded(cable), study, worst_case), _model(model)
        if cable.unknowns:
            resolved = WorstCase(cable, chosen, [study]).find()
        found = answer(resolved, chosen, study, multipoles)
    _warn(found.warnings, stacklevel=4)
    return found.values


def _flat(rows: Rows) -> dict[str, NDArray[Any]]:
    ((model, results),) = rows.by_model.items()
    kept = np.broadcast_to(rows.kept_by(model), rows.block.shape)
    arrays = rows.block.values() | results
    return {name: np.broadcast_to(array, kept.shape)[kept] for name, array in arrays.items()}


def _loaded(cable: object) -> Cable:
    if not isinstance(cable, Cable):
        mend = "Read a file with armourcalc.load(path), or its text with armourcalc.loads(text)."
        raise input_error("", f"must be a Cable, not a {type(cable).__name__}. {mend}", "cable")
    return cable


def _model(name: str) -> Model:
    return one_model([str(name)], "name one model, and call again for another.")


def _names(columns: str | Sequence[str]) -> list[str]:
    texts = columns.split(",") if isinstance(columns, str) and columns else columns
    return [str(name).strip() for name in texts]


def _whole_number(name: str, value: object, most: int) -> int | None:
    if value is None:
        return None
    if not isinstance(value, Real) or not 1 <= float(value) <= most or float(value) % 1:
        raise CableError([Problem("", name, f"must be a whole number from 1 to {most}.", value)])
    return int(float(value))


def _in_python(problem: Problem) -> Problem:
    source, message = problem.source, problem.message
    for pattern, replacement in _IN_PYTHON:
        message = re.sub(pattern, replacement, message)
        source = re.sub(rf"(?:^|(?<=: )){pattern}$", replacement, source)
    return replace(problem, source=source, message=message)


@contextmanager
def _in_python_terms() -> Iterator[None]:
    try:
        yield
    except CableError as error:
        raise CableError(map(_in_python, error.faults)) from None


def _warn(found: Iterable[Problem], stacklevel: int = 3) -> None:
    for text in dict.fromkeys(str(_in_python(warning)) for warning in found):
        warnings.warn(text, CableWarning, stacklevel=stacklevel)
