"""[operation]."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table
from armourcalc.cable.table_reader import TableReader
from armourcalc.cable.value_types import Number, PowerFactor, Voltage
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array

SEA, POWER, REACTOR = "sea_conductivity_s_per_m", "power_mw", "reactor_share"
POWER_FACTOR, VOLTAGE_PU = "power_factor", "voltage_pu"
REACTIVE, REACTOR_SIZE = "reactive_mvar", "reactor_mvar"
REACTOR_RULE = Number("", "Mvar", 0, 5000, {"kvar": 1e-3})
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
        Key(
            VOLTAGE_PU,
            Number(
                "The operating voltage divided by voltage_kv. The default is 1.",
                "",
                0.8,
                1.2,
                {"percent": 1e-2},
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
        Choice(
            (
                Key(
                    POWER_FACTOR,
                    PowerFactor(
                        "cos phi at the farm: 0.5 to 1, or -0.5 to -1 if the farm absorbs "
                        "reactive power. The default is 1.",
                        "",
                        -1,
                        1,
                        {"percent": 1e-2},
                    ),
                ),
                Key(
                    REACTIVE,
                    Number(
                        "The farm sends this at every power.",
                        "Mvar",
                        -5000,
                        5000,
                    ),
                ),
            ),
            required=False,
            exclusive=True,
        ),
        Choice(
            (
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
                Key(
                    REACTOR_SIZE,
                    replace(REACTOR_RULE, about="The size of a reactor at the sending end."),
                ),
            ),
            required=False,
            exclusive=True,
        ),
    ),
    required=True,
)

CURRENT_KEY, POWER_KEY = f"{OPERATION.name}.current_a", f"{OPERATION.name}.{POWER}"
USUAL_SEA = 1.0
_LOWEST_POWER_FACTOR = 0.5
_ONLY_TO_EARTH_KV = (19, 26, 38, 64, 76, 87, 127, 160)  # a standard U0 that is no standard U


def read_voltage(table: TableReader) -> Array | None:
    """The operating voltage between phases in V, if the voltage is given."""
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
    return table.number("voltage_kv") * read_voltage_pu(table)


def read_voltage_pu(table: TableReader) -> Array:
    """The operating voltage divided by the nominal one."""
    return table.number(VOLTAGE_PU) if table.has(VOLTAGE_PU) else np.ones(1)


def read_power_factor(table: TableReader) -> Array:
    """The signed power factor of the power that is sent."""
    if not table.has(POWER_FACTOR):
        return np.ones(1)
    factor = table.number(POWER_FACTOR)
    is_too_low = np.abs(factor) < _LOWEST_POWER_FACTOR
    message = (
        "out of range. Write 0.5 to 1 if the farm sends reactive power, or -0.5 to -1 if it "
        "absorbs it."
    )
    table.report(Code.BAD_VALUE, POWER_FACTOR, is_too_low, message)
    return np.where(is_too_low, 1, factor)


def read_sea(table: TableReader) -> Array:
    """The conductivity round the cable, in S/m."""
    with table.reading.reading_for(Need.SEA):
        return table.number_or(SEA, USUAL_SEA)
