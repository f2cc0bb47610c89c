"""Materials by name, with the values that open implementations of IEC 60287 use."""

from typing import NamedTuple


class Material(NamedTuple):
    """A metal's resistivities, and how they rise with temperature."""

    conductor_resistivity: float  # Ω m at 20 °C
    resistivity: float  # as a sheath or armour
    temperature_coefficient: float  # 1/K


METALS = {
    "copper": Material(1.7241e-8, 1.7241e-8, 3.93e-3),
    "aluminium": Material(2.8264e-8, 2.84e-8, 4.03e-3),
    "lead": Material(21.4e-8, 21.4e-8, 4.0e-3),
    "steel": Material(13.8e-8, 13.8e-8, 4.5e-3),
    "stainless-steel": Material(70e-8, 70e-8, 0.0),
}

METAL_WORDS = {
    "Cu": "copper",
    "Al": "aluminium",
    "aluminum": "aluminium",
    "Pb": "lead",
    "lead alloy": "lead",
    "galvanised steel": "steel",
    "galvanized steel": "steel",
    "stainless": "stainless-steel",
}

# The maxima of IEC 60228 class 2 in Ω/km at 20 °C, as three open implementations give them.
# fmt: off
STANDARD_AREAS_MM2 = (
    16, 25, 35, 50, 70, 95, 120, 150, 185, 240, 300,
    400, 500, 630, 800, 1000, 1200, 1400, 1600, 1800, 2000, 2500,
)
STANDARD_RESISTANCES = {
    "copper": (
        1.15, 0.727, 0.524, 0.387, 0.268, 0.193, 0.153, 0.124, 0.0991, 0.0754, 0.0601,
        0.0470, 0.0366, 0.0283, 0.0221, 0.0176, 0.0151, 0.0129, 0.0113, 0.0101, 0.0090, 0.0072,
    ),
    "aluminium": (
        1.91, 1.20, 0.868, 0.641, 0.443, 0.320, 0.253, 0.206, 0.164, 0.125, 0.100,
        0.0778, 0.0605, 0.0469, 0.0367, 0.0291, 0.0247, 0.0212, 0.0186, 0.0165, 0.0149, 0.0127,
    ),
}
# fmt: on

THERMAL_RESISTIVITIES = {  # K m/W
    "xlpe": 3.5,
    "epr": 5.0,
    "semiconductor": 2.5,
    "pe": 3.5,
    "hdpe": 3.5,
    "tape": 6.0,
    "pp-yarn": 6.0,
    "bitumen": 6.0,
    "pvc": 6.0,
    "swelling-tape": 12.0,
    "polyurethane": 5.0,
}

COVERING_WORDS = {
    **dict.fromkeys(("MDPE", "LDPE", "polyethylene"), "pe"),
    **dict.fromkeys(("PP yarn", "PPY", "polypropylene yarn"), "pp-yarn"),
    **dict.fromkeys(("semiconducting", "semi-conducting", "semi-conductor"), "semiconductor"),
    **dict.fromkeys(("semicon", "semiconductive", "semiconducting PE"), "semiconductor"),
    **dict.fromkeys(("swellable tape", "water-swelling tape"), "swelling-tape"),
    "water-blocking tape": "swelling-tape",
    **dict.fromkeys(("PU", "PUR"), "polyurethane"),
}


class Insulator(NamedTuple):
    """A dielectric. Its loss tangent is higher in cables for medium voltage."""

    permittivity: float
    loss_tangent_to_36_kv: float
    loss_tangent_above: float


INSULATORS = {"xlpe": Insulator(2.5, 0.004, 0.001), "epr": Insulator(3.0, 0.020, 0.005)}

# In MJ/(m³ K), as Alliander's cable-thermal-model and Daminov's programs have them.
HEAT_CAPACITIES = {
    **{"copper": 3.45, "aluminium": 2.5, "lead": 1.45, "steel": 3.8, "stainless-steel": 3.95},
    **{"xlpe": 2.4, "pe": 2.4, "hdpe": 2.4, "semiconductor": 2.4, "epr": 2.0, "bitumen": 2.0},
    **{"pvc": 1.7, "pp-yarn": 1.8, "water": 4.18, "air": 0.0012},
    "solid": 3.5,  # our own guess for a wet fill of bentonite or grout
}
# In W/(m K), for the heat that runs along a cable.
THERMAL_CONDUCTIVITIES = {
    "copper": 390,
    "aluminium": 230,
    "lead": 35,
    "steel": 50,
    "stainless-steel": 15,
}
DENSITIES = {
    "copper": 8890,
    "aluminium": 2703,
    "lead": 11340,
    "steel": 7850,
    "stainless-steel": 7900,
}  # kg/m³
# Our own: of tapes and of a layer with no material, and of the filler.
OTHER_HEAT_CAPACITY, FILLER_HEAT_CAPACITY = 2.0, 1.8
