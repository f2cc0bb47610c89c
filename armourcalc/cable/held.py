"""Stated values that are kept, though a later change has moved what they depend on."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from armourcalc.cable.cable import Cable, values_in
from armourcalc.cable.changes import Stage
from armourcalc.cable.merge import merged
from armourcalc.cable.origins import Basis
from armourcalc.cable.resolved import Construction, Resolved
from armourcalc.cable.table_reader import Reading
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.problems import Problem, mild

PRICE = "cost.cable_per_m"
# If one of these is untrue, so is the rating. Any other held value is only a warning.
_OF_THE_RATING = ("resistance_ohm_per_km", *(f".t{number}_k_m_per_w" for number in (1, 2, 3, 4)))
_FIX = "State it there as well, or in a way that follows, such as a thickness or the layers."

Read = Callable[[Cable, Mapping[str, Array]], Resolved | None]


def held_by_later_changes(resolved: Resolved, read: Read) -> Iterator[Problem]:
    """Compare the basis of each stated value with the one that it had when it was stated."""
    cable, changes = resolved.cable, resolved.cable.stack.changes

    @cache
    def as_stated(position: int) -> dict[str, Construction]:
        settings = merged(changes[: position + 1])
        searched = {key: value for key, value in cable.values.items() if key not in cable.settings}
        values = searched | values_in({key: setting.value for key, setting in settings.items()})
        varied = {
            key: array
            for key, array in resolved.varied.items()
            if key in searched or cable.position(key) <= position
        }
        # A file may leave out a key that only its designs give. They are then compared with one.
        earlier = read(replace(cable, values=values, settings=settings), varied) or read(cable, {})
        return {c.cable.place: c for c in (earlier.base, *earlier.constructions)} if earlier else {}

    for built in resolved.constructions:
        for key, basis in built.bases.items():
            position = cable.position(built.cable.typed_as.get(key, key))
            later, decides = changes[position + 1 :], key.endswith(_OF_THE_RATING)
            if any(decides or change.stage is Stage.DESIGN for change in later):
                earlier = as_stated(position).get(built.cable.place)
                moved = _differs(basis, earlier.bases.get(key, basis) if earlier else basis)
                message = (
                    f"kept at this value, though it depends on what a later change sets. {_FIX}"
                )
                problems = built.problem(Code.HELD_VALUE, key, moved, message)
                yield from problems if decides or key == PRICE else mild(problems)


def held_in_variant(base: Reading, variant: Reading) -> Iterator[Problem]:
    """The stated values that a variant or a sleeve inherits, though it changes their basis."""
    table, own = variant.cable.place, variant.cable.typed_as.keys() - base.cable.typed_as.keys()
    message = f"is used in [{table}] too, though it depends on what that changes. {_FIX}"
    for key, basis in variant.bases.items():
        if key not in own:
            moved = _differs(basis, base.bases.get(key, basis))
            problems = base.problem(Code.HELD_VALUE, key, moved, message)
            yield from problems if key.endswith(_OF_THE_RATING) else mild(problems)


def _differs(basis: Basis, earlier: Basis) -> Array:
    """Where any part has changed. One that is known only on one side says nothing."""
    differs = np.full(1, len(basis) != len(earlier))
    for now, before in zip(basis, earlier, strict=False):
        if now is not None and before is not None:
            is_word = now.dtype.kind == "U" or before.dtype.kind == "U"
            differs = differs | (now != before if is_word else ~np.isclose(now, before, 1e-9, 0))
    return differs
