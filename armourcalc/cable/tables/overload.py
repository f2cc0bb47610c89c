"""[overload]: an emergency that may begin at any moment of the file's load."""

from typing import NamedTuple

from armourcalc.cable.keys import Choice, Key, Table, celsius
from armourcalc.cable.table_reader import Reading
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array

_POWER, _CURRENT, _HOURS, _LIMIT = "power_mw", "current_a", "hours", "max_conductor_c"
OVERLOAD = Table(
    "overload",
    "An emergency that may begin at any moment of the load, for `transient`.",
    (
        Choice(
            (
                Key(
                    _POWER, Number("The power in the emergency.", "MW", 0, 10_000, {"watts": 1e-6})
                ),
                Key(_CURRENT, Number("Or its current.", "A", 0, 1e5)),
            ),
            exclusive=True,
        ),
        Key(_HOURS, Number("How long the emergency lasts.", "hours", 0.01, 8760), required=True),
        celsius(_LIMIT, "The conductor's limit in it. The default is the continuous one."),
    ),
)
OVERLOAD_LIMIT_KEY = f"{OVERLOAD.name}.{_LIMIT}"
_HIGHEST_USUAL_LIMIT = 130.0  # °C


class Overload(NamedTuple):
    """An emergency in SI units."""

    load: Array  # in W or A
    is_power: bool
    duration: Array
    limit: Array | None  # °C

    @property
    def key(self) -> str:
        """The key that gives its load."""
        return f"{OVERLOAD.name}.{_POWER if self.is_power else _CURRENT}"

    @property
    def shown_unit(self) -> tuple[str, float]:
        """The unit of the output, and its size in A or W."""
        return ("MW", 1e6) if self.is_power else ("A", 1.0)


def read_overload(reading: Reading) -> Overload | None:
    """The emergency, or None with a lack in the reading."""
    if not (table := reading.table(OVERLOAD)):
        fix = f"Add it, with {_POWER} or {_CURRENT}, and {_HOURS}."
        reading.lack(Need.OVERLOAD, f"[{OVERLOAD.name}]", f"missing. {fix}")
        return None
    with reading.reading_for(Need.OVERLOAD):
        if (limit := table.optional(_LIMIT)) is not None:
            message = "far above the 105 to 130 deg C that are usual in an emergency. Check it."
            table.report(Code.CONDUCTOR_LIMIT, _LIMIT, limit > _HIGHEST_USUAL_LIMIT, message)
        load = table.number(_POWER if table.has(_POWER) else _CURRENT)
        return Overload(load, table.has(_POWER), table.number(_HOURS), limit)
