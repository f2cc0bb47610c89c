"""The stable code of each kind of problem. Users' files name them, so none is ever renamed."""

from enum import StrEnum


class Severity(StrEnum):
    """What a problem does to a result."""

    ERROR = "error"  # there is none
    DOUBT = "doubt"  # there is none until the input is corrected, or the code is accepted
    WARNING = "warning"


ERROR, DOUBT, WARNING = Severity


class Code(StrEnum):
    """A kind of problem, with its severity. docs/reference/warnings.md explains each."""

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
    ROUTE_OVERRIDDEN = "route-overridden", ERROR
    MELTING_POINT = "melting-point", ERROR
    SERIES_AMBIGUOUS = "series-ambiguous", ERROR
    NO_CABLE_PRICE = "no-cable-price", ERROR

    SOLID_CONDUCTOR = "solid-conductor", DOUBT
    CONDUCTOR_RESISTANCE = "conductor-resistance", DOUBT
    NO_SHEATH = "no-sheath", DOUBT
    SCREEN_AS_SHEATH = "screen-as-sheath", DOUBT
    MAGNETIC_CORE = "magnetic-core", DOUBT
    MATERIAL_PERMEABILITY = "material-permeability", DOUBT
    STRAIGHT_LAY = "straight-lay", DOUBT
    VOLTAGE = "voltage", DOUBT
    CONDUCTOR_LIMIT = "conductor-limit", DOUBT
    THERMAL_RESISTANCE = "thermal-resistance", DOUBT
    DIELECTRIC_PER_CORE = "dielectric-per-core", DOUBT
    LOW_T2 = "low-t2", DOUBT
    NO_SERVING = "no-serving", DOUBT
    FIXED_CONDUCTIVITY = "fixed-conductivity", DOUBT
    FIXED_RESISTANCE = "fixed-resistance", DOUBT
    COLD_CONDUCTOR = "cold-conductor", DOUBT
    SINGLE_POINT = "single-point", DOUBT
    NO_CHARGING_CURRENT = "no-charging-current", DOUBT
    HELD_VALUE = "held-value", DOUBT
    CURVE_RANGE = "curve-range", DOUBT
    SERIES_SPEED = "series-speed", DOUBT
    SERIES_SHAPE = "series-shape", DOUBT
    SERIES_TIMES = "series-times", DOUBT
    NEGATIVE_PEAK = "negative-peak", DOUBT
    LONE_PEAK = "lone-peak", DOUBT
    LONG_STEPS = "long-steps", DOUBT
    REPLACED_TABLES = "replaced-tables", DOUBT
    POWER_ABOVE_PEAK = "power-above-peak", DOUBT
    EMPTY_CELLS = "empty-cells", DOUBT

    AC_RESISTANCE = "ac-resistance", WARNING
    NO_HYSTERESIS = "no-hysteresis", WARNING
    FALLING_CURVE = "falling-curve", WARNING
    CLEARANCE = "clearance", WARNING
    CORES_OVERFILL = "cores-overfill", WARNING
    ABOVE_LIMIT = "above-limit", WARNING
    CHARGING_OVERLOAD = "charging-overload", WARNING
    VOLTAGE_LIMIT = "voltage-limit", WARNING
    SERIES_GAPS = "series-gaps", WARNING
    SERIES_ROWS = "series-rows", WARNING
    SHORT_SERIES = "short-series", WARNING
    UNUSED_COLUMN = "unused-column", WARNING
    ODD_AXIS = "odd-axis", WARNING
    MISSING_FONT = "missing-font", WARNING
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
    "melting-point",
    "no-cable-price",
    "not-checked",
    "rated-temperatures",
    "results-left-out",
    "route-overridden",
    "series-ambiguous",
    "toml-version",
)
# The errors of a cable that cannot carry its load.
OVERLOADS = (Code.NO_STEADY_STATE, Code.CANNOT_PASS)
