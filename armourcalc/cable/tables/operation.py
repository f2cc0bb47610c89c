"""[operation]."""

from armourcalc.cable.keys import Key, Table
from armourcalc.cable.value_types import Number

OPERATION = Table(
    "operation",
    "Balanced three-phase currents.",
    (
        Key("voltage_kv", Number("Between phases, rms.", "kV", 0, 1000, {"volts": 1e-3})),
        Key("frequency_hz", Number("Frequency.", "Hz", 0.1, 2e4), required=True),
        Key("current_a", Number("Current per core, rms.", "A", 0, 1e5)),
    ),
    required=True,
)
