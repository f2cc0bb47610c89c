"""The public functions. Results go by the commands' column names, at full precision."""

import os
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from armourcalc.cable.cable import Cable
from armourcalc.cable.decode import cleaned
from armourcalc.cable.read import checked, draft_from, draft_of, read_cable
from armourcalc.columns import Study
from armourcalc.faults import CableError, CableWarning, Fault
from armourcalc.models import ALL, DEFAULT, HIGHEST_MULTIPOLE, model_names
from armourcalc.studies.records import by_layer, evaluate
from armourcalc.studies.sweep import Rows, Sweep, cable_and_axes


def load(path: str | os.PathLike[str], overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable file. `overrides` works like --set: `{"armour.wire_count": 120}`."""
    return read_cable(os.fspath(path), list((overrides or {}).items()))


def loads(text: str, overrides: Mapping[str, object] | None = None) -> Cable:
    """Read a cable from the text of a cable file."""
    return checked(draft_of(cleaned(text), "<text>", list((overrides or {}).items())))


def loss(cable: Cable, *, model: str = DEFAULT) -> dict[str, float]:
    """The columns of `armourcalc loss`."""
    return _one(cable, model, Study.LOSS)


def lambda2(cable: Cable, *, model: str = DEFAULT) -> dict[str, float]:
    """The columns of `armourcalc lambda2`."""
    return _one(cable, model, Study.LAMBDA2)


def rating(cable: Cable, *, model: str = DEFAULT) -> dict[str, float]:
    """The columns of `armourcalc rating`."""
    return _one(cable, model, Study.RATING)


def permeability(
    cable: Cable, *, model: str = DEFAULT, multipoles: int | None = None
) -> list[dict[str, float]]:
    """The columns of `armourcalc permeability` for each layer, innermost first."""
    if multipoles is not None and not 1 <= multipoles <= HIGHEST_MULTIPOLE:
        message = f"must be 1 to {HIGHEST_MULTIPOLE}."
        raise CableError([Fault("", "multipoles", message, multipoles)])
    return by_layer(_one(cable, model, Study.PERMEABILITY, multipoles), len(cable.layers))


def sweep(
    cable: Cable,
    vary: Mapping[str, str | Iterable[object]],
    *,
    model: str = DEFAULT,
    columns: Sequence[str] = (),
    skip_invalid: bool = False,
    jobs: int | None = None,
) -> dict[str, NDArray[Any]]:
    """The columns of `armourcalc sweep` as flat arrays, the last key of `vary` varying fastest.

    An axis is its values, or a text such as "25:135".
    """
    varied, axes = cable_and_axes(draft_from(cable), vary.items())
    grid = Sweep(varied, axes, [_single(model)], columns, skip_invalid)

    def flat(rows: Rows) -> dict[str, NDArray[Any]]:
        (results,) = rows.by_model.values()
        arrays = rows.block.values() | {name: results[name] for name in grid.columns}
        return {name: np.broadcast_to(a, rows.block.shape).ravel() for name, a in arrays.items()}

    blocks = list(grid.run(flat, jobs))
    for caution in grid.cautions():
        warnings.warn(str(caution), CableWarning, stacklevel=2)
    return {name: np.concatenate([block[name] for block in blocks]) for name in blocks[0]}


def _one(cable: Cable, model: str, study: Study, multipoles: int | None = None) -> dict[str, float]:
    found = evaluate(cable, _single(model), [study], multipoles)
    for caution in found.cautions:
        warnings.warn(str(caution), CableWarning, stacklevel=3)
    return found.values | found.at_rating


def _single(model: str) -> str:
    name, *more = model_names([model])
    if more or name == ALL:
        raise CableError([Fault("", "model", "name one model, and call again for another.", model)])
    return name
