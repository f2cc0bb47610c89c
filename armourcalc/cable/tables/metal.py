"""A metal: the keys that conductors, screens, sheaths and armour share."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.findings import Need
from armourcalc.cable.keys import Choice, Key, celsius
from armourcalc.cable.materials import METAL_WORDS, METALS
from armourcalc.cable.table_reader import TableReader
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.codes import Code
from armourcalc.physics.design import Metal

_CONDUCTIVITY = Number("Conductivity, the same at any temperature.", "S/m", 1e4, 1e8, {"MS/m": 1e6})
_MATERIAL = Keyword("The metal, in place of conductivity_s_per_m.", tuple(METALS), METAL_WORDS)

FIXED = "conductivity_s_per_m"
VOIDS = ((FIXED, "temperature_c"),)


def metal_keys(required: bool = True, may_insulate: bool = False) -> tuple[Choice, Key]:
    """With `may_insulate`, the conductivity may be zero."""
    conductivity = Key(FIXED, replace(_CONDUCTIVITY, or_zero=may_insulate))
    return (
        Choice((conductivity, Key("material", _MATERIAL)), required, exclusive=True),
        celsius("temperature_c", "Working temperature of the material."),
    )


def read_metal(table: TableReader, as_conductor: bool = False) -> Metal:
    """A material follows its temperature, and a stated conductivity does not."""
    if not table.has("material"):
        conductivity = table.number(FIXED)
        if table.has("temperature_c"):
            mend = f"Remove it, or give {table.key('material')} instead."
            message = f"has no effect on {table.key(FIXED)}. {mend}"
            table.reject(Code.CONFLICT, "temperature_c", message)
        return Metal(conductivity, np.zeros(1), np.full(1, 20.0))
    conductivities = {
        name: 1 / (metal.conductor_resistivity if as_conductor else metal.resistivity)
        for name, metal in METALS.items()
    }
    coefficients = {name: metal.temperature_coefficient for name, metal in METALS.items()}
    metal = Metal(
        table.meaning("material", conductivities),
        table.meaning("material", coefficients),
        table.optional("temperature_c"),
    )
    if metal.temperature is None:
        mend = "Add the working temperature, or an [installation] to find it from."
        table.reading.lack(Need.TEMPERATURES, table.key("temperature_c"), f"missing. {mend}")
    else:
        table.derive(FIXED, metal.conductivity, "material")
    return metal


def warn_if_magnetic(table: TableReader) -> None:
    """For a metal of the cores, where steel's permeability is left out."""
    if table.has("material"):
        table.report(
            Code.MAGNETIC_CORE,
            "material",
            table.value("material") == "steel",
            "steel is taken as non-magnetic here; only armour can be magnetic. Check the material.",
        )
