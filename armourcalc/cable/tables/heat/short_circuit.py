"""The keys of [thermal] that describe a short circuit."""

from functools import reduce
from typing import NamedTuple

import numpy as np

from armourcalc.cable.table_reader import Reading, exceeds
from armourcalc.cable.tables.core.cores import Core
from armourcalc.cable.tables.core.covering import JACKET
from armourcalc.cable.tables.heat.thermal import THERMAL
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array, looked_up
from armourcalc.physics.design import Cores
from armourcalc.problems import Problem

_USUAL_SECONDS = 1.0
_USUAL_CONDUCTOR, _USUAL_SHEATH, _UNDER_SOFT_PE = 250.0, 170.0, 150.0  # °C
_MELTING = {"lead": 327.0, "aluminium": 660.0, "copper": 1085.0}  # °C


class ShortCircuit(NamedTuple):
    """How long a fault lasts, and how hot each metal may get in it."""

    seconds: Array
    ends: dict[str, Array]  # in °C, for the conductor and the sheath, if they have a material
    errors: tuple[Problem, ...]  # that matter to no other result


def read_short_circuit(
    reading: Reading, core: Core, cores: Cores, limit: Array
) -> ShortCircuit | None:
    """Read the fault of a cable whose conductor has this continuous limit in °C."""
    table, ends, errors = reading.table(THERMAL), {}, []
    shields = [
        name for name, shield in (("screen", cores.screen), ("sheath", cores.sheath)) if shield
    ]
    of_sheath = np.where(_has_soft_jacket(reading, core, cores), _UNDER_SOFT_PE, _USUAL_SHEATH)
    roles = (("conductor", ["conductor"], _USUAL_CONDUCTOR), ("sheath", shields, of_sheath))
    with reading.reading_for(Need.SHORT_CIRCUIT):
        for role, metals, usual in roles:
            name = f"short_circuit_{role}_c"
            if table.has(name):
                message = "not above the conductor's continuous limit, {limit:g} deg C. Raise it."
                table.report(
                    Code.BAD_VALUE, name, table.number(name) <= limit, message, limit=limit
                )
            if metals and all(reading.states(f"{metal}.material") for metal in metals):
                ends[role] = table.number_or(name, usual)
                for metal in metals:
                    errors += _melting(reading, table.key(name), ends[role], metal)
        if ends:
            seconds = table.number_or("short_circuit_s", _USUAL_SECONDS)
            return ShortCircuit(seconds, ends, tuple(errors))
    message = "missing, and a short-circuit rating needs it. Give it in place of the conductivity."
    reading.lack(Need.SHORT_CIRCUIT, "conductor.material", message)
    return None


def _has_soft_jacket(reading: Reading, core: Core, cores: Cores) -> Array:
    """Where a jacket is of polyethylene that is not typed as HDPE, as one that is assumed is."""
    if not (jackets := reading.tables(JACKET)):
        return exceeds(cores.diameter, core.outer, 1e-3)
    each = (jacket.value("material") == "pe" for jacket in jackets if jacket.has("material"))
    return np.asarray(reduce(np.logical_or, each, np.zeros(1, dtype=bool)))


def _melting(reading: Reading, key: str, end: Array, table: str) -> list[Problem]:
    metal = reading.origins[f"{table}.material"].value
    melts = looked_up(metal, _MELTING, np.inf)
    message = "{metal} melts at {melts:g} deg C, so this rating is too high. Lower it."
    return reading.problem(Code.MELTING_POINT, key, end >= melts, message, metal=metal, melts=melts)
