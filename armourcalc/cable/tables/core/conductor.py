"""[conductor]."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.keys import Key, Table, millimetres
from armourcalc.cable.materials import STANDARD_AREAS_MM2, STANDARD_RESISTANCES
from armourcalc.cable.table_reader import ALWAYS, TableReader, exceeds
from armourcalc.cable.tables.metal import (
    FIXED,
    METAL,
    VOIDS,
    metal_keys,
    read_metal,
    require_conductivity,
    warn_if_magnetic,
)
from armourcalc.cable.value_types import AreaOfOne, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import MU0, Conductor, Metal

AC, _DC = "ac_resistance_ohm_per_km", "dc_resistance_ohm_per_km"


def _resistance(name: str, about: str) -> Key:
    return Key(name, Number(about, "ohm/km", 0.002, 50, {"ohm/m": 1e3}))


CONDUCTOR = Table(
    "conductor",
    "Without area_mm2 or diameter_mm the cores are bare filaments.",
    (
        Key("area_mm2", AreaOfOne("Nominal area of one conductor.", "mm2", 1, 5000, {"m2": 1e6})),
        millimetres("diameter_mm", "The diameter over the conductor.", 0.1, 200),
        *metal_keys(required=False),
        _resistance(_DC, "The resistance per km of cable, at 20 deg C. It needs a material."),
        _resistance(AC, "What the loss factors are relative to."),
        Key("skin_factor", Number("IEC's ks.", "", 0.01, 1)),
        Key("proximity_factor", Number("IEC's kp.", "", 0.01, 1)),
    ),
    voids=VOIDS,
)

_ASSUMED_FILL = 0.9
_IEC_PROXIMITY = {"aluminium": 0.8}  # if it is stranded, as Cableizer and Alliander give it
_FILL = (0.7, 1.02)  # of a round conductor's area that its metal can take up
_NOMINAL = (0.88, 1.12)  # a resistance over that of its nominal area
_RESISTANCE_ROUNDING = 5e-3
_HIGHEST_AC_FACTOR = 1.5  # over a generous skin effect


def is_real(table: TableReader) -> bool:
    """Whether the conductor has a size. Without one the cores are filaments."""
    return table.has("diameter_mm") or table.has("area_mm2")


def read_diameter(table: TableReader) -> Array:
    """The conductor's diameter in m: as typed, or that of its area at 90 % fill."""
    area = table.optional("area_mm2")
    if area is not None and not table.has("diameter_mm"):
        filled = np.sqrt(4 * area / (np.pi * _ASSUMED_FILL))
        diameter = table.assume("diameter_mm", filled, "area_mm2")
    else:
        diameter = table.number("diameter_mm")
    table.add_part("conductor", np.zeros(1), diameter, in_core=True)
    return diameter


def read_conductor(table: TableReader, diameter: Array, length_factor: Array) -> Conductor:
    """Read the conductor. `length_factor` is the metres of core in a metre of cable."""
    if not table.typed(METAL.names):
        table.missing("material", f"Add it, or conductor.{FIXED}.")
    metal, round_area = read_metal(table, as_conductor=True), np.pi * diameter**2 / 4
    warn_if_magnetic(table)
    if table.has(_DC) and not table.has("material"):
        area = table.number("area_mm2") if table.has("area_mm2") else round_area
        implied = length_factor / (metal.conductivity_20 * area)
        table.report(
            Code.CONFLICT,
            _DC,
            table.disagrees(_DC, implied, _RESISTANCE_ROUNDING * implied, rounding=0),
            "goes with conductor.material, as a fixed conductivity makes it {implied:.4g} ohm/km. "
            "Remove it, or give the material and temperature_c instead.",
            implied=1e3 * implied,
        )
    resistance = _read_resistance(table, metal, length_factor)
    if resistance is not None:
        solid = length_factor / (resistance * round_area)
        _check_fill(table, solid / metal.conductivity_20)
        table.derive("area_mm2", round_area * solid / metal.conductivity_20, _DC)
        metal = replace(metal, conductivity_20=solid)
    else:
        record = table.assume if table.has("material") else table.derive
        record("area_mm2", round_area, "diameter_mm")
        record(_DC, length_factor / (metal.conductivity_20 * round_area), "diameter_mm")
        table.report(
            Code.SOLID_CONDUCTOR,
            "diameter_mm",
            ALWAYS & table.has("material"),
            "taken as solid metal, of {area:.0f} mm2, which overrates a stranded conductor. Add "
            f"conductor.area_mm2, or conductor.{_DC}.",
            area=1e6 * round_area,
        )
    if table.has("material") and metal.temperature is not None:
        require_conductivity(table, table.derive(FIXED, metal.conductivity, "material"), "material")
    skin, proximity = (table.number_or(f"{kind}_factor", 1) for kind in ("skin", "proximity"))
    by_iec = proximity
    if resistance is not None and table.has("material") and not table.has("proximity_factor"):
        by_iec = table.meaning("material", _IEC_PROXIMITY, otherwise=1)
    return Conductor(diameter / 2, metal, skin, proximity, by_iec)


def _read_resistance(table: TableReader, metal: Metal, length_factor: Array) -> Array | None:
    """The DC resistance at 20 °C per metre of cable, if the file gives it or the area."""
    stated, area = table.optional(_DC), table.optional("area_mm2")
    diameter = table.optional("diameter_mm")
    table.follows_from(_DC, diameter if area is None else area, metal.conductivity_20)
    table.follows_from("diameter_mm", area, stated)
    table.follows_from("area_mm2", diameter, stated)
    if area is None:
        return stated
    nominal = length_factor / (metal.conductivity_20 * area)
    for name, rows in STANDARD_RESISTANCES.items() if table.has("material") else ():
        product = np.interp(1e6 * area, STANDARD_AREAS_MM2, np.multiply(rows, STANDARD_AREAS_MM2))
        nominal = np.where(table.value("material") == name, 1e-9 * product / area, nominal)
    if stated is None:
        message = (
            f"over the largest standard size, {STANDARD_AREAS_MM2[-1]} mm2. Give the area of one "
            f"conductor, and not of all three, or add conductor.{_DC}."
        )
        too_large = exceeds(1e6 * area, np.full(1, STANDARD_AREAS_MM2[-1]))
        table.report(Code.CONDUCTOR_RESISTANCE, "area_mm2", too_large, message)
        return table.assume(_DC, nominal, "area_mm2")
    table.report(
        Code.CONDUCTOR_RESISTANCE,
        _DC,
        (stated < _NOMINAL[0] * nominal) | (stated > _NOMINAL[1] * nominal),
        "far from the {nominal:.3g} ohm/km of conductor.area_mm2, and it is the one that counts. "
        "Check both, and the material. It should be that at 20 deg C.",
        nominal=1e3 * nominal,
    )
    return stated


def _check_fill(table: TableReader, fill: Array) -> None:
    table.report(
        Code.CONDUCTOR_RESISTANCE,
        _DC,
        (fill < _FILL[0]) | (fill > _FILL[1]),
        "needs {percent:.3g} % of the metal that fits in the conductor's diameter, where 75 to "
        "100 % is usual. Check both, and the material.",
        percent=100 * fill,
    )


def check_ac_resistance(
    table: TableReader, stated: Array, conductor: Conductor, length_factor: Array, omega: Array
) -> None:
    """Against the DC resistance at the conductor's temperature, or at 70 to 90 °C without one."""
    metal, per_area = conductor.metal, length_factor / (np.pi * conductor.radius**2)
    cold, hot = (
        metal.warmed_to(
            np.full(1, limit) if metal.temperature is None else metal.temperature
        ).conductivity
        for limit in (70.0, 90.0)
    )
    skin = 1 + conductor.radius * np.sqrt(omega * MU0 * hot / 8)
    least, most = per_area / cold, _HIGHEST_AC_FACTOR * skin * per_area / hot
    table.report(
        Code.AC_RESISTANCE,
        AC,
        (stated < 0.999 * least) | (stated > most),
        "not what this conductor can have: its DC resistance when hot is {least:.4g} "
        "ohm/km, and AC adds a fraction to that. The loss factors are relative to this value. "
        f"Remove it to have it computed, or give a value at 20 deg C as conductor.{_DC}.",
        least=1e3 * least,
    )
