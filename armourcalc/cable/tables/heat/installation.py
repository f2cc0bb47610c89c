"""[installation], once for each section of the route."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from armourcalc.cable.keys import (
    Choice,
    Key,
    Table,
    celsius,
    millimetres,
    thermal_resistance,
    thermal_resistivity,
)
from armourcalc.cable.materials import HEAT_CAPACITIES
from armourcalc.cable.sections import MOST_SECTIONS
from armourcalc.cable.table_reader import TableReader, exceeds
from armourcalc.cable.tables.heat.ground import (
    GROUND_KEYS,
    SEDIMENT,
    SOIL_DIFFUSIVITY,
    SOIL_RESISTIVITY,
    SWING,
    berm_height,
    read_soil,
)
from armourcalc.cable.tables.load import DAY_OF_THE_YEAR
from armourcalc.cable.tables.operation import REACTOR_RULE, REACTOR_SIZE
from armourcalc.cable.text_types import Text
from armourcalc.cable.value_types import Count, Keyword, Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import DUCT_FILLS, Duct, Soil
from armourcalc.physics.heat.interior import Ring
from armourcalc.physics.heat.j_tube import JTube
from armourcalc.physics.heat.surroundings import Air, Resistance, Surroundings, Water

T4 = "t4_k_m_per_w"
_AXIS, _TOP, _SOIL = "depth_to_axis_m", "depth_to_top_m", "soil_resistivity_k_m_per_w"
_BORE, _DUCT, _WALL = (
    "duct_inner_diameter_mm",
    "duct_outer_diameter_mm",
    "duct_resistivity_k_m_per_w",
)
_TUBE_BORE, _TUBE, _AIR_LENGTH = "tube_inner_diameter_mm", "tube_outer_diameter_mm", "air_length_m"
_FILL, _FILL_RESISTIVITY, _SOLID = "duct_fill", "duct_fill_resistivity_k_m_per_w", "solid"
_BY_FILL = {fill: (_FILL_RESISTIVITY,) if fill == _SOLID else () for fill in DUCT_FILLS}
SUN, WARMEST_DAY = "sun_w_per_m2", "warmest_day"
SLEEVE = ("sleeve_thickness_mm", "sleeve_resistivity_k_m_per_w")
LENGTH, _DIFFUSIVITY = "length_km", "soil_diffusivity_m2_per_s"
_IN_SOIL = (
    _AXIS,
    _TOP,
    _SOIL,
    _DIFFUSIVITY,
    "cable_count",
    "spacing_m",
    SEDIMENT,
    *(key.name for key in GROUND_KEYS),
)
_BY_KIND = {
    "buried": _IN_SOIL,
    "duct": (*_IN_SOIL, _BORE, _DUCT, _FILL, _FILL_RESISTIVITY, _WALL),
    "air": (SUN, "sun_absorption"),
    "j-tube": (_TUBE_BORE, _TUBE, _AIR_LENGTH, SUN, "sun_absorption", "tube_emissivity"),
    "water": (),
    "given": (T4,),
}
_REQUIRED = {
    "buried": (_SOIL,),
    "duct": (_SOIL, _BORE, _DUCT, "duct_fill"),
    "j-tube": (_TUBE_BORE, _TUBE, _AIR_LENGTH, SUN),
    "given": (T4,),
}


def _metres(name: str, about: str, low: float) -> Key:
    return Key(name, Number(about, "m", low, 100, {"millimetres": 1e-3}))


INSTALLATION = Table(
    "installation",
    "One section of the route.",
    (
        Key("name", Text("What the output calls this section.")),
        Key(
            "kind",
            Keyword("What lies round the cable.", tuple(_BY_KIND), {"jtube": "j-tube"}),
            required=True,
        ),
        Key(LENGTH, Number("The length of this section.", "km", 1e-6, 1000, {"metres": 1e-3})),
        celsius("ambient_c", "The temperature of the undisturbed soil, air or water."),
        Key(
            SWING, Number("How far the ambient at the surface swings round ambient_c.", "K", 0, 50)
        ),
        Key(WARMEST_DAY, replace(DAY_OF_THE_YEAR, about="When the surface is warmest.")),
        Key(REACTOR_SIZE, replace(REACTOR_RULE, about="The size of a reactor at the far end.")),
        Choice(
            (
                _metres(_AXIS, "The depth of the axis of the cable or duct.", -100),
                _metres(_TOP, "The depth of the top of the cable or duct.", -100),
            ),
            required=False,
        ),
        Key(_SOIL, SOIL_RESISTIVITY),
        Key(_DIFFUSIVITY, SOIL_DIFFUSIVITY),
        _metres(SEDIMENT, "The depth at which the sediment's rise is wanted.", 0.005),
        Key("cable_count", Count("Equal cables side by side; the hottest is rated.", "", 1, 50)),
        Key("spacing_m", Number("The distance between the cables' axes.", "m", 0.005, 1000)),
        *GROUND_KEYS,
        millimetres(_BORE, "Inside the duct.", 10, 3000),
        millimetres(_DUCT, "The duct's outer diameter.", 10, 3000),
        Key(
            _FILL,
            Keyword(
                "What is in the duct beside the cable.",
                tuple(DUCT_FILLS),
                {"bentonite": _SOLID, "grout": _SOLID},
            ),
        ),
        thermal_resistivity(_FILL_RESISTIVITY, "Thermal resistivity of a solid fill."),
        thermal_resistivity(_WALL, "Thermal resistivity of the duct's wall."),
        millimetres(_TUBE_BORE, "Inside the J-tube.", 10, 3000),
        millimetres(_TUBE, "The J-tube's outer diameter.", 10, 3000),
        Key(
            _AIR_LENGTH,
            Number("The J-tube's length above the water.", "m", 0.5, 200, {"millimetres": 1e-3}),
        ),
        Key(
            "tube_emissivity",
            Number("The emissivity of both faces of the tube.", "", 0.02, 1, {"percent": 1e-2}),
        ),
        Key(SUN, Number("Sunshine on the cable or tube; 0 in the shade.", "W/m2", 0, 2000)),
        Key("sun_absorption", Number("The share absorbed.", "", 0, 1, {"percent": 1e-2})),
        thermal_resistance(T4, "The thermal resistance of the surroundings."),
        Key(
            SLEEVE[0],
            Number("A sleeve's wall.", "mm", 0.5, 500, {"metres": 1e3}, or_zero=True),
        ),
        thermal_resistivity(SLEEVE[1], "Thermal resistivity of the sleeve."),
    ),
    most=MOST_SECTIONS,
    by_kind={"kind": _BY_KIND, _FILL: _BY_FILL},
)

_DUCT_RESISTIVITY, _SUN_ABSORPTION, _TUBE_EMISSIVITY = 3.5, 0.8, 0.9
_HIGHEST_USUAL_T4 = 3.0

Kinds = tuple[tuple[Array, Surroundings], ...]


def read_surroundings(table: TableReader, diameter: Array) -> Kinds:
    """Round a cable of this diameter: each kind that some design has, and where."""
    words = table.value("kind")
    kinds = [kind for kind in _BY_KIND if (words == kind).any()]
    if table.key("kind") not in table.reading.varied:
        for name in table.typed(sorted(INSTALLATION.foreign_to("kind", kinds))):
            takes = ", ".join(_BY_KIND[kinds[0]]) or "no more keys"
            fix = f"Remove it: that kind takes {takes}."
            table.reject(Code.CONFLICT, name, f'does not go with kind = "{kinds[0]}". {fix}')
    for kind in kinds:
        for name in _REQUIRED.get(kind, ()):
            if not table.has(name):
                about = INSTALLATION.keys[name].rule.about
                table.reject(Code.MISSING, name, f'missing, and kind = "{kind}" needs it. {about}')
    return tuple((words == kind, _READERS[kind](table, diameter, words == kind)) for kind in kinds)


def _buried(table: TableReader, diameter: Array, where: Array, what: str = "cable") -> Soil:
    if not table.typed((_AXIS, _TOP)):
        table.missing(_AXIS, f"Add it, or {table.key(_TOP)}.")
    if table.has(_AXIS):
        depth = table.number(_AXIS)
        top = table.derive(_TOP, depth - diameter / 2, _AXIS)
        table.require_agreement(_TOP, top, 0.01 * np.abs(depth), _AXIS, rounding=0.05)
    else:
        depth = table.derive(_AXIS, table.number(_TOP) + diameter / 2, _TOP)
    seabed = berm_height(table)
    table.report(
        Code.DOES_NOT_FIT,
        _AXIS,
        where & exceeds(diameter / 2, seabed + depth),
        f"too shallow: the {what} is {{across:.4g}} m across, so it is not under the surface. Make "
        f"{_AXIS} at least {{least:.4g}} m, counted downwards, or choose another kind.",
        across=diameter,
        least=diameter / 2 - seabed,
    )
    count, spacing = np.ones(1), np.ones(1)
    if table.has("cable_count"):
        count = table.number("cable_count")
    elif table.has("spacing_m"):
        table.missing("cable_count", "spacing_m is given, so say how many cables lie side by side.")
    if table.has("spacing_m"):
        spacing = table.number("spacing_m")
    elif (count > 1).any():
        table.missing("spacing_m", "Add the distance between the cables' axes.")
    table.report(
        Code.DOES_NOT_FIT,
        "spacing_m",
        where & (count > 1) & (spacing < diameter * (1 - 1e-9)),
        f"the neighbours overlap: each {what} is {{across:.4g}} m across. Give the distance "
        "between their axes.",
        across=diameter,
    )
    soil, diffusivity = read_soil(table, (_SOIL, _DIFFUSIVITY), where)
    return Soil(
        soil, np.maximum(seabed + depth, diameter / 2), diameter, count, spacing, diffusivity
    )


def _read_pipe(
    table: TableReader, keys: tuple[str, str], what: str, diameter: Array, where: Array
) -> tuple[Array, Array]:
    """The inner and outer diameters of a duct or a tube, which must hold the cable."""
    bore, outer = (table.number(name) for name in keys)
    table.report(
        Code.DOES_NOT_FIT,
        keys[0],
        where & (diameter >= bore),
        f"the cable is wider than its {what}: it is {{across:.5g}} mm across. Make the {what} "
        "larger.",
        across=1e3 * diameter,
    )
    table.report(
        Code.DOES_NOT_FIT,
        keys[1],
        where & (outer < bore),
        f"less than {table.key(keys[0])}, {{bore:.5g}} mm. Check both.",
        bore=1e3 * bore,
    )
    return bore, outer


def _duct(table: TableReader, diameter: Array, where: Array) -> Duct:
    bore, outer = _read_pipe(table, (_BORE, _DUCT), "duct", diameter, where)
    wall = Ring(bore / 2, outer / 2, table.number_or(_WALL, _DUCT_RESISTIVITY))
    constants = tuple(
        table.meaning("duct_fill", {fill: row[index] for fill, row in DUCT_FILLS.items()})
        for index in range(3)
    )
    fill = 1e6 * table.meaning("duct_fill", HEAT_CAPACITIES)
    soil, solid = _buried(table, outer, where, "duct"), _read_solid_fill(table)
    if solid.any():  # the cable lies on the floor, and its heat enters the soil there
        sunk = (solid > 0) * np.maximum(bore - diameter, 0) / 2
        soil = replace(soil, depth=soil.depth + sunk, sunk=sunk)
    return Duct(diameter, constants, wall, soil, fill, solid)


def _read_solid_fill(table: TableReader) -> Array:
    """The fill's thermal resistivity in K m/W where it is solid, and else zero."""
    if (is_solid := table.value(_FILL) == _SOLID).any():
        if not table.has(_FILL_RESISTIVITY):
            fix = "Add the supplier's value, as products differ by a factor of three."
            table.missing(_FILL_RESISTIVITY, fix)
        return np.asarray(is_solid * table.number(_FILL_RESISTIVITY))
    if table.has(_FILL_RESISTIVITY) and table.key(_FILL) not in table.reading.varied:
        message = f'belongs to a solid fill. Remove it, or write {_FILL} = "{_SOLID}".'
        table.reject(Code.CONFLICT, _FILL_RESISTIVITY, message)
    return np.zeros(1)


def _air(table: TableReader, diameter: Array, where: Array) -> Air:
    if not table.has(SUN):
        fix = f"Write {SUN} = 1000 for full sun, or {SUN} = 0 for the shade."
        table.reading.lack(Need.THERMAL, table.key(SUN), f"missing. {fix}")
        return Air(diameter, np.zeros(1))
    return Air(diameter, table.number(SUN) * table.number_or("sun_absorption", _SUN_ABSORPTION))


def _j_tube(table: TableReader, diameter: Array, where: Array) -> JTube:
    bore, outer = _read_pipe(table, (_TUBE_BORE, _TUBE), "tube", diameter, where)
    if (sun := table.number(SUN)).any():
        sun = sun * table.number_or("sun_absorption", _SUN_ABSORPTION)
    emissivity = table.number_or("tube_emissivity", _TUBE_EMISSIVITY)
    # A design of another kind need not fit, and must still give numbers.
    bore = np.where(bore > diameter, bore, 2 * diameter)
    return JTube(diameter, bore, outer, table.number(_AIR_LENGTH), sun, emissivity)


def read_t4(table: TableReader, diameter: Array, where: Array) -> Resistance:
    """Surroundings of one stated resistance, in the designs that `where` marks."""
    t4 = table.number(T4)
    table.follows_from(T4, diameter)
    table.report(
        Code.THERMAL_RESISTANCE,
        T4,
        where & (t4 > _HIGHEST_USUAL_T4),
        f"higher than the {_HIGHEST_USUAL_T4:g} K m/W of any usual route. It is a resistance, and "
        "not the soil's resistivity. Check it, or describe the route as an [installation].",
    )
    return Resistance(t4)


_READERS: dict[str, Callable[[TableReader, Array, Array], Surroundings]] = {
    "buried": _buried,
    "duct": _duct,
    "air": _air,
    "j-tube": _j_tube,
    "water": lambda table, diameter, where: Water(diameter),
    "given": read_t4,
}
