"""A metal: the keys that conductors, screens, sheaths and armour share."""

from dataclasses import replace

import numpy as np

from armourcalc.cable.keys import Choice, Key, celsius
from armourcalc.cable.materials import METAL_WORDS, METALS
from armourcalc.cable.table_reader import TableReader
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Metal

_CONDUCTIVITY = Number("Conductivity, the same at any temperature.", "S/m", 1e4, 1e8, {"MS/m": 1e6})
_MATERIAL = Keyword(
    "The metal, in place of a conductivity or a resistivity.", tuple(METALS), METAL_WORDS
)

_RESISTIVITY = Number(
    "Electrical resistivity, the same at any temperature.",
    "ohm m",
    1e-8,
    1e-4,
    {"ohm mm2/m": 1e-6, "micro-ohm cm": 1e-8},
)
FIXED, OHM_METRES = "conductivity_s_per_m", "resistivity_ohm_m"
VOIDS = ((FIXED, "temperature_c"), (OHM_METRES, "temperature_c"))
METAL = Choice(
    (Key(FIXED, _CONDUCTIVITY), Key(OHM_METRES, _RESISTIVITY), Key("material", _MATERIAL))
)
_ROUNDING = 5e-3  # between two ways to state one metal


def metal_keys(required: bool = True, may_insulate: bool = False) -> tuple[Choice, Key]:
    """The keys that describe a metal. With `may_insulate`, the conductivity may be zero."""
    conductivity = Key(FIXED, replace(_CONDUCTIVITY, or_zero=may_insulate))
    return (
        Choice((conductivity, *METAL.options[1:]), required),
        celsius("temperature_c", "Working temperature of the material."),
    )


def read_metal(table: TableReader, as_conductor: bool = False) -> Metal:
    """A material follows its temperature, and a stated conductivity does not."""
    if not table.has("material"):
        return _read_fixed(table)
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
        for name in table.typed((FIXED, OHM_METRES)):
            message = f"given as well as {table.key('material')}. Keep one of them."
            table.reject(Code.CONFLICT, name, message)
        fix = "Add the working temperature, as in temperature_c = 80, or an [installation]."
        table.reading.lack(Need.TEMPERATURES, table.key("temperature_c"), f"missing. {fix}")
    else:
        table.derive(FIXED, metal.conductivity, "material")
        if not as_conductor:  # whose strands may lower it
            require_conductivity(table, metal.conductivity, "material")
    return metal


def require_conductivity(table: TableReader, conductivity: Array, first: str) -> None:
    """A conductivity or a resistivity that is typed beside the key `first` must agree with it."""
    for name, implied in ((FIXED, conductivity), (OHM_METRES, 1 / conductivity)):
        table.require_agreement(name, implied, _ROUNDING * implied, first, rounding=0)


def _read_fixed(table: TableReader) -> Metal:
    name = OHM_METRES if table.has(OHM_METRES) and not table.has(FIXED) else FIXED
    conductivity = table.number(name) if name == FIXED else 1 / table.number(name)
    require_conductivity(table, table.derive(FIXED, conductivity, name), name)
    if table.has("temperature_c"):
        fix = f"Remove it, or give {table.key('material')} instead."
        table.reject(Code.CONFLICT, "temperature_c", f"has no effect on {table.key(name)}. {fix}")
    return Metal(conductivity, np.zeros(1), np.full(1, 20.0))


def warn_if_magnetic(table: TableReader) -> None:
    """Warn if a metal of the cores is steel, whose permeability is left out there."""
    if table.has("material"):
        table.report(
            Code.MAGNETIC_CORE,
            "material",
            table.value("material") == "steel",
            "steel is taken as non-magnetic here; only armour can be magnetic. Check the material.",
        )
