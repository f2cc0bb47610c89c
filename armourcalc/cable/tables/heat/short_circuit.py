"""The keys of [thermal] that describe a short circuit."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.table_reader import Reading
from armourcalc.cable.tables.heat.thermal import THERMAL
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Cores

_USUAL_SECONDS = 1.0
_USUAL_ENDS = {"conductor": 250.0, "sheath": 170.0}  # °C


_MELTING = {"lead": 327.0, "aluminium": 660.0, "copper": 1085.0}  # °C


class ShortCircuit(NamedTuple):
    """How long a fault lasts, and how hot each metal may get in it."""

    seconds: Array
    ends: dict[str, Array]  # in °C, for the conductor and the sheath, if they have a material


def read_short_circuit(reading: Reading, cores: Cores, limit: Array) -> ShortCircuit | None:
    """Read the fault of a cable whose conductor has this continuous limit in °C."""
    table, ends = reading.table(THERMAL), {}
    shields = [
        name for name, shield in (("screen", cores.screen), ("sheath", cores.sheath)) if shield
    ]
    with reading.reading_for(Need.SHORT_CIRCUIT):
        for role, tables in (("conductor", ["conductor"]), ("sheath", shields)):
            name = f"short_circuit_{role}_c"
            if table.has(name):
                message = "not above the conductor's continuous limit, {limit:g} deg C. Raise it."
                table.report(
                    Code.BAD_VALUE, name, table.number(name) <= limit, message, limit=limit
                )
            if tables and all(reading.states(f"{table}.material") for table in tables):
                ends[role] = table.number_or(name, _USUAL_ENDS[role])
                for metal in (reading.origins[f"{table}.material"].value for table in tables):
                    melts = np.select([metal == m for m in _MELTING], [*_MELTING.values()], np.inf)
                    message = (
                        "{metal} melts at {melts:g} deg C, so this rating is too high. Lower it."
                    )
                    table.report(
                        Code.MELTING_POINT,
                        name,
                        ends[role] >= melts,
                        message,
                        metal=metal,
                        melts=melts,
                    )
        if ends:
            return ShortCircuit(table.number_or("short_circuit_s", _USUAL_SECONDS), ends)
    message = "missing, and a short-circuit rating needs it. Give it in place of the conductivity."
    reading.lack(Need.SHORT_CIRCUIT, "conductor.material", message)
    return None
