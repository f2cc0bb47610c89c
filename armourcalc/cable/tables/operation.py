"""[operation]."""

import numpy as np

from armourcalc.cable.keys import Key, Table
from armourcalc.cable.table_reader import TableReader
from armourcalc.cable.value_types import Number, Voltage
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array

SEA, POWER, REACTOR = "sea_conductivity_s_per_m", "power_mw", "reactor_share"
OPERATION = Table(
    "operation",
    "The voltage and the load.",
    (
        Key(
            "voltage_kv",
            Voltage(
                'The rms voltage between phases. It may be typed as in "38/66".',
                "kV",
                0,
                1000,
                {"volts": 1e-3},
            ),
        ),
        Key("frequency_hz", Number("Frequency.", "Hz", 0.1, 2e4), required=True),
        Key(
            "current_a",
            Number("Current per core, rms. Without it, the power gives the currents.", "A", 0, 1e5),
        ),
        Key(
            SEA,
            Number("The sea's conductivity. Write 0 for no sea.", "S/m", 1e-6, 100, or_zero=True),
        ),
        Key(POWER, Number("Sent into the first section.", "MW", 0, 10_000, {"watts": 1e-6})),
        Key(
            REACTOR,
            Number(
                "The share of the charging power that a reactor takes at the sending end.",
                "",
                0,
                1,
                {"percent": 1e-2},
            ),
        ),
    ),
    required=True,
)

CURRENT_KEY, POWER_KEY = f"{OPERATION.name}.current_a", f"{OPERATION.name}.{POWER}"
USUAL_SEA = 1.0
_ONLY_TO_EARTH_KV = (19, 26, 38, 64, 76, 87, 127, 160)  # a standard U0 that is no standard U


def read_voltage(table: TableReader) -> Array | None:
    """The voltage between phases in V, if it is given."""
    if not table.has("voltage_kv"):
        return None
    typed = table.value("voltage_kv")
    table.report(
        Code.VOLTAGE,
        "voltage_kv",
        np.isin(typed, _ONLY_TO_EARTH_KV),
        "a usual voltage to earth, U0, but this key is that between phases. If it is U0, write "
        'about {between:.3g}, or both as a sheet does, as in "38/66".',
        between=np.sqrt(3) * typed,
    )
    return table.number("voltage_kv")


def read_sea(table: TableReader) -> Array:
    """The conductivity round the cable, in S/m."""
    with table.reading.reading_for(Need.SEA):
        return table.number_or(SEA, USUAL_SEA)
