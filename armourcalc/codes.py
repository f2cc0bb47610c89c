"""The stable code of each kind of problem. Users' files name them, so none is ever renamed."""

from enum import StrEnum


class Severity(StrEnum):
    """What a problem does to a result."""

    ERROR = "error"  # there is none
    DOUBT = "doubt"  # there is none until the input is corrected, or the code is accepted
    WARNING = "warning"


ERROR, DOUBT, WARNING = Severity


class Code(StrEnum):
    """A kind of problem, with its severity. docs/warnings.md explains each."""

    severity: Severity

    def __new__(cls, text: str, severity: Severity = ERROR) -> "Code":
        """Make a member whose value is its text alone."""
        code = str.__new__(cls, text)
        code._value_, code.severity = text, severity
        return code

    BAD_INPUT = "bad-input", ERROR
    SYNTAX = "syntax", ERROR
    UNKNOWN_NAME = "unknown-name", ERROR
    BAD_VALUE = "bad-value", ERROR
    MISSING = "missing", ERROR
    CONFLICT = "conflict", ERROR
    DOES_NOT_FIT = "does-not-fit", ERROR
    UNKNOWN_VALUE = "unknown-value", ERROR
    NOT_MODELLED = "not-modelled", ERROR
    OVERHEATS = "overheats", ERROR
    NO_STEADY_STATE = "no-steady-state", ERROR
    NOT_CONVERGED = "not-converged", ERROR
    CANNOT_PASS = "cannot-pass", ERROR
    FILE_NAME = "file-name", ERROR

    REPLACED_TABLES = "replaced-tables", DOUBT
    POWER_ABOVE_PEAK = "power-above-peak", DOUBT
    EMPTY_CELLS = "empty-cells", DOUBT

    SOLID_CONDUCTOR = "solid-conductor", WARNING
    CONDUCTOR_RESISTANCE = "conductor-resistance", WARNING
    AC_RESISTANCE = "ac-resistance", WARNING
    NO_SHEATH = "no-sheath", WARNING
    SCREEN_AS_SHEATH = "screen-as-sheath", WARNING
    MAGNETIC_CORE = "magnetic-core", WARNING
    MATERIAL_PERMEABILITY = "material-permeability", WARNING
    NO_HYSTERESIS = "no-hysteresis", WARNING
    FALLING_CURVE = "falling-curve", WARNING
    STRAIGHT_LAY = "straight-lay", WARNING
    CLEARANCE = "clearance", WARNING
    CORES_OVERFILL = "cores-overfill", WARNING
    VOLTAGE = "voltage", WARNING
    CONDUCTOR_LIMIT = "conductor-limit", WARNING
    THERMAL_RESISTANCE = "thermal-resistance", WARNING
    DIELECTRIC_PER_CORE = "dielectric-per-core", WARNING
    LOW_T2 = "low-t2", WARNING
    NO_SERVING = "no-serving", WARNING
    ROUTE_OVERRIDDEN = "route-overridden", WARNING
    MELTING_POINT = "melting-point", WARNING
    FIXED_CONDUCTIVITY = "fixed-conductivity", WARNING
    FIXED_RESISTANCE = "fixed-resistance", WARNING
    COLD_CONDUCTOR = "cold-conductor", WARNING
    SINGLE_POINT = "single-point", WARNING
    ABOVE_LIMIT = "above-limit", WARNING
    CHARGING_OVERLOAD = "charging-overload", WARNING
    VOLTAGE_LIMIT = "voltage-limit", WARNING
    NO_CHARGING_CURRENT = "no-charging-current", WARNING
    SERIES_GAPS = "series-gaps", WARNING
    SERIES_ROWS = "series-rows", WARNING
    SERIES_TIMES = "series-times", WARNING
    SERIES_AMBIGUOUS = "series-ambiguous", WARNING
    SERIES_SPEED = "series-speed", WARNING
    SERIES_SHAPE = "series-shape", WARNING
    NEGATIVE_PEAK = "negative-peak", WARNING
    LONE_PEAK = "lone-peak", WARNING
    SHORT_SERIES = "short-series", WARNING
    LONG_STEPS = "long-steps", WARNING
    UNUSED_COLUMN = "unused-column", WARNING
    HELD_VALUE = "held-value", WARNING
    ODD_AXIS = "odd-axis", WARNING
    MISSING_FONT = "missing-font", WARNING
    NO_CABLE_PRICE = "no-cable-price", WARNING
    SKIPPED_DESIGNS = "skipped-designs", WARNING
    DOUBTFUL_DESIGNS = "doubtful-designs", WARNING
    NONE_QUALIFIES = "none-qualifies", WARNING
    BROKEN_LIMIT = "broken-limit", WARNING
    INSENSITIVE_TEST = "insensitive-test", WARNING
    CROSSING_PITCH = "crossing-pitch", WARNING
    FEW_WIRES = "few-wires", WARNING
    TIGHT_COVER = "tight-cover", WARNING
    TUBE_RANGE = "tube-range", WARNING
    STEEP_CORES = "steep-cores", WARNING
    FREQUENCY_RANGE = "frequency-range", WARNING
    CURVE_RANGE = "curve-range", WARNING
    LINEAR_STEEL = "linear-steel", WARNING
    FIELD_RANGE = "field-range", WARNING
    IEC_T2_RANGE = "iec-t2-range", WARNING
    MODEL_STRAYS = "model-strays", WARNING
    SERIES_CUT_SHORT = "series-cut-short", WARNING
    COARSE_MESH = "coarse-mesh", WARNING


ACCEPTABLE = tuple(code for code in Code if code.severity is not ERROR)
# Warnings of earlier releases. A stored file may still list them in `accept`, to no effect.
RETIRED = (
    "current-below-power",
    "file-name",
    "limit-side",
    "not-checked",
    "rated-temperatures",
    "results-left-out",
    "toml-version",
)
# The errors of a cable that cannot carry its load.
OVERLOADS = (Code.NO_STEADY_STATE, Code.CANNOT_PASS)
