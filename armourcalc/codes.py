"""The stable code of each kind of problem. Users' files name them, so none is ever renamed."""

from enum import StrEnum


class Code(StrEnum):
    """Errors come first, and every code from SOLID_CONDUCTOR on is a warning."""

    # Errors.
    BAD_INPUT = "bad-input"
    SYNTAX = "syntax"
    UNKNOWN_NAME = "unknown-name"
    BAD_VALUE = "bad-value"
    MISSING = "missing"
    CONFLICT = "conflict"
    DOES_NOT_FIT = "does-not-fit"
    UNKNOWN_VALUE = "unknown-value"
    NOT_MODELLED = "not-modelled"
    OVERHEATS = "overheats"
    NO_STEADY_STATE = "no-steady-state"
    NOT_CONVERGED = "not-converged"
    CANNOT_PASS = "cannot-pass"
    FILE_NAME = "file-name"
    # Warnings, which docs/warnings.md explains.
    SOLID_CONDUCTOR = "solid-conductor"
    CONDUCTOR_RESISTANCE = "conductor-resistance"
    AC_RESISTANCE = "ac-resistance"
    NO_SHEATH = "no-sheath"
    SCREEN_AS_SHEATH = "screen-as-sheath"
    MAGNETIC_CORE = "magnetic-core"
    MATERIAL_PERMEABILITY = "material-permeability"
    NO_HYSTERESIS = "no-hysteresis"
    FALLING_CURVE = "falling-curve"
    STRAIGHT_LAY = "straight-lay"
    CLEARANCE = "clearance"
    CORES_OVERFILL = "cores-overfill"
    VOLTAGE = "voltage"
    CONDUCTOR_LIMIT = "conductor-limit"
    THERMAL_RESISTANCE = "thermal-resistance"
    DIELECTRIC_PER_CORE = "dielectric-per-core"
    LOW_T2 = "low-t2"
    NO_SERVING = "no-serving"
    ROUTE_OVERRIDDEN = "route-overridden"
    REPLACED_TABLES = "replaced-tables"
    MELTING_POINT = "melting-point"
    FIXED_CONDUCTIVITY = "fixed-conductivity"
    FIXED_RESISTANCE = "fixed-resistance"
    COLD_CONDUCTOR = "cold-conductor"
    SINGLE_POINT = "single-point"
    ABOVE_LIMIT = "above-limit"
    CHARGING_OVERLOAD = "charging-overload"
    VOLTAGE_LIMIT = "voltage-limit"
    NO_CHARGING_CURRENT = "no-charging-current"
    CURRENT_BELOW_POWER = "current-below-power"
    SERIES_GAPS = "series-gaps"
    SERIES_ROWS = "series-rows"
    SERIES_TIMES = "series-times"
    SERIES_AMBIGUOUS = "series-ambiguous"
    SERIES_SPEED = "series-speed"
    SERIES_SHAPE = "series-shape"
    NEGATIVE_PEAK = "negative-peak"
    LONE_PEAK = "lone-peak"
    SHORT_SERIES = "short-series"
    LONG_STEPS = "long-steps"
    UNUSED_COLUMN = "unused-column"
    HELD_VALUE = "held-value"
    ODD_AXIS = "odd-axis"
    MISSING_FONT = "missing-font"
    NO_CABLE_PRICE = "no-cable-price"
    SKIPPED_DESIGNS = "skipped-designs"
    DOUBTFUL_DESIGNS = "doubtful-designs"
    NONE_QUALIFIES = "none-qualifies"
    BROKEN_LIMIT = "broken-limit"
    INSENSITIVE_TEST = "insensitive-test"
    CROSSING_PITCH = "crossing-pitch"
    FEW_WIRES = "few-wires"
    TIGHT_COVER = "tight-cover"
    TUBE_RANGE = "tube-range"
    STEEP_CORES = "steep-cores"
    FREQUENCY_RANGE = "frequency-range"
    CURVE_RANGE = "curve-range"
    LINEAR_STEEL = "linear-steel"
    FIELD_RANGE = "field-range"
    IEC_T2_RANGE = "iec-t2-range"
    MODEL_STRAYS = "model-strays"
    SERIES_CUT_SHORT = "series-cut-short"
    COARSE_MESH = "coarse-mesh"

    @property
    def is_warning(self) -> bool:
        """Whether a result is still given, and `accept` may list it."""
        return self in WARNINGS


WARNINGS = tuple(Code)[tuple(Code).index(Code.SOLID_CONDUCTOR) :]


# The errors of a cable that cannot carry its load.
OVERLOADS = (Code.NO_STEADY_STATE, Code.CANNOT_PASS)

# Warnings of earlier releases. A stored file may still list them in `accept`, to no effect.
RETIRED = (
    "file-name",
    "limit-side",
    "not-checked",
    "rated-temperatures",
    "results-left-out",
    "toml-version",
)
