"""Every key of the cable file, declared once. Checks, --set, --vary and `schema` follow from it."""

from dataclasses import replace
from functools import cache
from typing import Annotated, Any

from pydantic import BaseModel, ConfigDict, Field

from armourcalc.cable.materials import MATERIALS
from armourcalc.cable.rules import (
    HIGHEST_PERMEABILITY,
    Count,
    Keyword,
    Number,
    Numbers,
    Permeability,
    Rule,
    Text,
)
from armourcalc.columns import COLUMNS

FORMAT = 1
MOST_LAYERS = 8


def _millimetres(about: str, low: float, high: float) -> Number:
    return Number(about, "mm", low, high, {"metres": 1e3})


def _celsius(about: str) -> Number:
    return Number(about, "deg C", -60, 200)


def _resistance(about: str) -> Number:
    return Number(about, "ohm/km", 0.002, 50, {"ohm/m": 1e3})


def _thermal_resistance(about: str, low: float = 0) -> Number:
    return Number(about, "K m/W", low, 20, {"K cm/W": 1e-2})


_LAY_LENGTH = Number(
    "Length of cable for one full turn.",
    "m",
    0.05,
    300,
    {"millimetres": 1e-3},
    if_negative='a lay length has no sign. Give it positive, and set lay_direction = "left".',
)
_LAY_DIRECTION = Keyword(
    "Hand of the lay. It has no default, as it can change the loss tenfold.",
    ("right", "left"),
    {"Z": "right", "S": "left", "right-hand": "right", "left-hand": "left"},
)
_CONDUCTIVITY = Number(
    "Conductivity, taken as it stands. Or give material and temperature_c.",
    "S/m",
    1e4,
    1e8,
    {"MS/m": 1e6},
)
_MATERIAL = Keyword(
    "The metal, in place of conductivity_s_per_m.",
    tuple(MATERIALS),
    {"aluminum": "aluminium", "stainless": "stainless-steel"},
)


class Table(BaseModel):
    model_config = ConfigDict(extra="forbid", defer_build=True)


class Header(Table):
    format: Annotated[int, Count("Version of the file format.", "", 1, FORMAT)] = FORMAT
    name: Annotated[str | None, Text("The cable's name; the file's stem otherwise.")] = None


class Operation(Table):
    """Balanced three-phase currents."""

    current_a: Annotated[float, Number("Current per core, rms.", "A", 0, 1e5)]
    frequency_hz: Annotated[float, Number("Frequency.", "Hz", 0.1, 2e4)]


class Cores(Table):
    """The lay-up of the three cores. Give helix_radius_mm, diameter_mm, or both."""

    helix_radius_mm: Annotated[float | None, _millimetres("Cable axis to core axis.", 1, 500)] = (
        None
    )
    diameter_mm: Annotated[float | None, _millimetres("Over one finished core.", 1, 500)] = None
    lay_length_m: Annotated[float, _LAY_LENGTH]
    lay_direction: Annotated[str, _LAY_DIRECTION]


class Metal(Table):
    conductivity_s_per_m: Annotated[float | None, _CONDUCTIVITY] = None
    material: Annotated[str | None, _MATERIAL] = None
    temperature_c: Annotated[float | None, _celsius("Temperature of the material.")] = None


class Conductor(Metal):
    """Without diameter_mm the cores are bare filaments."""

    diameter_mm: Annotated[float | None, _millimetres("Over the conductor.", 0.1, 200)] = None
    ac_resistance_ohm_per_km: Annotated[
        float | None, _resistance("What the loss factors are relative to.")
    ] = None
    dc_resistance_ohm_per_km: Annotated[
        float | None, _resistance("Per length of cable, at 20 deg C. Goes with material.")
    ] = None
    skin_factor: Annotated[float, Number("IEC's ks.", "", 0.01, 1)] = 1.0
    proximity_factor: Annotated[float, Number("IEC's kp.", "", 0.01, 1)] = 1.0


class Sheath(Metal):
    """A metal tube round each core."""

    outer_diameter_mm: Annotated[float, _millimetres("Over the sheath.", 1, 500)]
    thickness_mm: Annotated[float, _millimetres("Of the sheath's wall.", 0.02, 20)]
    bonding: Annotated[str, Keyword("Where sheaths are joined.", ("both-ends", "single-point"))]


class PermeabilityCurve(Table):
    """The steel's own permeability against flux density, linear between points."""

    flux_density_t: Annotated[
        tuple[float, ...],
        Numbers("Peak flux density along a wire, rising.", Number("", "T", 0, 3, {"mT": 1e-3})),
    ]
    real: Annotated[
        tuple[float, ...], Numbers("The real part.", Number("", "", 1, HIGHEST_PERMEABILITY))
    ]
    loss: Annotated[
        tuple[float, ...],
        Numbers(
            "The loss part, positive.",
            Number("", "", 0, HIGHEST_PERMEABILITY, if_negative="negative. Give it as positive."),
        ),
    ]


class Armour(Metal):
    """One layer of round wires."""

    conductivity_s_per_m: Annotated[float | None, replace(_CONDUCTIVITY, or_zero=True)] = None
    mean_diameter_mm: Annotated[float, _millimetres("Through the wires' axes.", 10, 1000)]
    wire_diameter_mm: Annotated[float, _millimetres("Of one wire.", 0.2, 20)]
    wire_count: Annotated[int, Count("Metal wires only, spread evenly.", "", 1, 5000)]
    lay_length_m: Annotated[float, _LAY_LENGTH]
    lay_direction: Annotated[str, _LAY_DIRECTION]
    relative_permeability: Annotated[
        complex | None, Permeability('As in "600-350j", or a plain number.')
    ] = None
    permeability_curve: PermeabilityCurve | None = None


class Thermal(Table):
    """The thermal circuit, as IEC 60287 defines it."""

    ambient_c: Annotated[float, _celsius("Temperature of the surroundings.")]
    max_conductor_c: Annotated[float, _celsius("Highest allowed conductor temperature.")]
    dielectric_loss_w_per_m: Annotated[float, Number("Of the whole cable.", "W/m", 0, 1e4)]
    t1_k_m_per_w: Annotated[float, _thermal_resistance("Conductor to sheath, per core.")]
    t2_k_m_per_w: Annotated[float, _thermal_resistance("Sheath to armour.")]
    t3_k_m_per_w: Annotated[float, _thermal_resistance("The outer serving.")]
    t4_k_m_per_w: Annotated[float, _thermal_resistance("The surroundings.")]


LIMIT = Number("The highest allowed value.", "", -1e100, 1e100)
_LIMITS_SCHEMA: dict[str, Any] = {
    "properties": {name: {"type": "number"} for name in COLUMNS},
    "patternProperties": {"^armour_[0-9]+_": {"type": "number"}},
    "additionalProperties": False,
}


class CableFile(Header):
    """A three-core armoured cable, for armourcalc."""

    operation: Operation
    cores: Cores
    conductor: Conductor | None = None
    sheath: Sheath | None = None
    armour: Armour | Annotated[list[Armour], Field(min_length=1, max_length=MOST_LAYERS)]
    thermal: Thermal | None = None
    limits: dict[str, float] = Field(
        default_factory=dict,
        description="A result column's name, and its highest allowed value.",
        json_schema_extra=_LIMITS_SCHEMA,
    )


CURVE = "permeability_curve"
LIMITS = "limits"
TABLES: dict[str, type[Table]] = {
    "": Header,
    "operation": Operation,
    "cores": Cores,
    "conductor": Conductor,
    "sheath": Sheath,
    "armour": Armour,
    f"armour.{CURVE}": PermeabilityCurve,
    "thermal": Thermal,
}


def kind_of(table: str) -> str:
    """A table's name without its layer number."""
    return ".".join(part for part in table.split(".") if not part.isdecimal())


@cache
def rules_of(kind: str) -> dict[str, Rule]:
    if kind == LIMITS:
        return dict.fromkeys(COLUMNS, LIMIT)
    fields = TABLES[kind].model_fields.items()
    return {key: rule for key, info in fields for rule in info.metadata if isinstance(rule, Rule)}


def rule_for(key: str) -> Rule:
    table, _, name = key.rpartition(".")
    return LIMIT if table == LIMITS else rules_of(kind_of(table))[name]


def json_schema() -> dict[str, Any]:
    schema = _without_null(CableFile.model_json_schema())
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _without_null(node: Any) -> Any:
    """TOML has no null: an optional key is just absent."""
    if isinstance(node, list):
        return [_without_null(item) for item in node if item != {"type": "null"}]
    if isinstance(node, dict):
        return {key: _without_null(item) for key, item in node.items() if item is not None}
    return node
