"""[screen] and [sheath]: the metal round each core."""

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table, millimetres
from armourcalc.cable.table_reader import ALWAYS, TableReader, exceeds
from armourcalc.cable.tables.lay import OPTIONAL_LAY, optional_lay_length
from armourcalc.cable.tables.metal import VOIDS, metal_keys, read_metal, warn_if_magnetic
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.design import Metal, Screen, Sheath, girth

_BONDING = Keyword(
    "Where the three cores' metals are joined.",
    ("both-ends", "single-point"),
    {
        **dict.fromkeys(("solid", "solidly bonded", "solid bonding", "both-end"), "both-ends"),
        "single-end": "single-point",
    },
)
_SHARED = (
    millimetres(
        "outer_diameter_mm", "The diameter over it, if it does not lie on the layer below.", 1, 500
    ),
    *metal_keys(),
    Key("bonding", _BONDING),
)
SCREEN = Table(
    "screen",
    "Round wires on each core, alone or under a sheath of foil or tape.",
    (
        millimetres("wire_diameter_mm", "The diameter of one wire.", 0.1, 6),
        Choice(
            (
                Key("wire_count", Number("On one core; an area gives a fraction.", "", 1, 2000)),
                Key(
                    "area_mm2",
                    Number("The metal area of one core's wires.", "mm2", 0.1, 2000, {"m2": 1e6}),
                ),
            )
        ),
        OPTIONAL_LAY,
        *_SHARED,
    ),
    voids=VOIDS,
)
_DC = "dc_resistance_ohm_per_km"
_WALL = Choice(
    (
        millimetres("thickness_mm", "The thickness of the sheath's wall.", 0.02, 20),
        Key(
            "area_mm2",
            Number("The metal area of one core's sheath.", "mm2", 0.1, 30_000, {"m2": 1e6}),
        ),
        Key(_DC, Number("The resistance of one core's sheath, at 20 deg C.", "ohm/km", 1e-4, 1e3)),
    ),
    required=False,
)
SHEATH = Table(
    "sheath",
    "A metal tube, foil or tape round each core.",
    (_WALL, *_SHARED),
    voids=VOIDS,
)

_OVERLAP = 1e-4  # of two diameters that a data sheet has rounded
_WIDEST_USUAL_GAP = 2e-3
_AREA_ROUNDING = 0.05  # a nominal area is rounded down to a standard size
_GOOD_CONDUCTOR = 2e7  # S/m: copper and aluminium, and not lead
_THICKEST_FOIL, _THICKEST_WELDED = 0.45e-3, 1.5e-3
_THINNEST_LEAD, _THICKEST_USUAL_WALL = 0.8e-3, 6e-3
_USUAL_WIRE = 0.8e-3


def read_screen(table: TableReader, under: Array, lies_on_it: bool) -> Screen:
    """Read the wires over the diameter `under`. Without insulation, `lies_on_it` is false."""
    wire = _read_screen_wire(table)
    outer = _outer_diameter(table, under, wire, lies_on_it)
    one_wire, radius = np.pi * wire**2 / 4, (outer - wire) / 2
    if table.has("wire_count"):
        count = table.number("wire_count")
        area = table.derive("area_mm2", count * one_wire, "wire_count")
        table.require_agreement("area_mm2", area, _AREA_ROUNDING * area, "wire_count")
    else:
        area = table.number("area_mm2")
        count = table.derive("wire_count", area / one_wire, "area_mm2")
    room = girth(radius, optional_lay_length(table, radius))
    table.report(
        Code.DOES_NOT_FIT,
        "wire_count",
        exceeds(count * wire, room),
        "the wires do not fit round the core. At most {most:.0f} of them do, {area:.4g} mm2.",
        most=np.floor(room / wire),
        area=1e6 * np.floor(room / wire) * one_wire,
    )
    table.add_part("screen", outer - 2 * wire, outer, in_core=True, wires=count)
    warn_if_magnetic(table)
    return Screen(radius, wire / 2, area, 2 * np.pi * radius / room, read_metal(table))


def read_sheath(table: TableReader, under: Array, lies_on_it: bool, screened: bool) -> Sheath:
    """Read the sheath. `under` is the size of the layer below it, in m."""
    metal = read_metal(table)
    thickness = _read_wall(table, metal, under, lies_on_it)
    outer = _outer_diameter(table, under, thickness, lies_on_it)
    table.add_part("sheath", outer - 2 * thickness, outer, in_core=True)
    sheath = Sheath((outer - thickness) / 2, thickness, metal)
    first = next(iter(table.typed(_WALL.names)), "outer_diameter_mm")
    for name, value in (
        ("area_mm2", sheath.area),
        (_DC, 1 / (sheath.area * metal.conductivity_20)),
    ):
        table.derive(name, value, first)
        table.require_agreement(name, value, _AREA_ROUNDING * value, first, rounding=0.05)
    table.fact("area_mm2", 1e6 * sheath.area)
    warn_if_magnetic(table)
    # Among a cable's other layers, a wall that can be welded is most likely meant as one.
    thickest = _THICKEST_WELDED if lies_on_it else _THICKEST_FOIL
    by_size = first in ("thickness_mm", "outer_diameter_mm") and not screened
    _check_wall(table, sheath, may_be_wires=(thickness > thickest) & by_size)
    return sheath


def _read_screen_wire(table: TableReader) -> Array:
    name = "wire_diameter_mm"
    if table.has(name) or not table.has("wire_count"):
        return table.number_or(name, _USUAL_WIRE)
    if not table.has("area_mm2"):
        table.missing(name, f"Add it, or {table.key('area_mm2')}.")
    one_wire = table.number("area_mm2") / table.number("wire_count")
    return table.derive(name, np.sqrt(4 * one_wire / np.pi), "area_mm2")


def _read_wall(table: TableReader, metal: Metal, under: Array, lies_on_it: bool) -> Array:
    """The wall's thickness in m: as typed, from its area or resistance, or up to its outside."""
    first, outer = next(iter(table.typed(_WALL.names)), ""), table.optional("outer_diameter_mm")
    if first == "thickness_mm":
        return table.number(first)
    if not first:
        if outer is None or not lies_on_it:
            table.missing(
                "thickness_mm", f"Add it, or {table.key('area_mm2')} or {table.key(_DC)}."
            )
        return table.assume(
            "thickness_mm", np.maximum(outer - under, 1e-9) / 2, "outer_diameter_mm"
        )
    area = table.number(first) if first != _DC else 1 / (table.number(_DC) * metal.conductivity_20)
    if outer is None:
        return table.derive(
            "thickness_mm", (np.sqrt(under**2 + 4 * area / np.pi) - under) / 2, first
        )
    inner = np.sqrt(np.maximum(outer**2 - 4 * area / np.pi, 0))
    return table.derive("thickness_mm", (outer - inner) / 2, first)


def _check_wall(table: TableReader, sheath: Sheath, may_be_wires: Array) -> None:
    wall = sheath.thickness
    table.report(
        Code.DOES_NOT_FIT,
        "thickness_mm",
        exceeds(np.full(1, 5e-6), wall),
        "leaves the sheath almost no wall. Check it against the layer under it.",
    )
    is_lead = table.value("material") == "lead" if table.has("material") else ~ALWAYS
    table.report(
        Code.CLEARANCE,
        "thickness_mm",
        (is_lead & (wall < _THINNEST_LEAD)) | (wall > _THICKEST_USUAL_WALL),
        "makes the wall {wall:.3g} mm thick, and a lead one has about 1 to 4 mm. Check it, the "
        "material, and that no layer under it is left out.",
        wall=1e3 * wall,
    )
    table.report(
        Code.SCREEN_AS_SHEATH,
        "thickness_mm",
        may_be_wires & (sheath.metal.conductivity_20 > _GOOD_CONDUCTOR),
        "a closed tube, with {area:.0f} mm2 of metal on each core. If these are wires, give "
        "them as a [screen].",
        area=1e6 * sheath.area,
    )


def read_bonding(tables: list[TableReader]) -> Array:
    """Whether the screen and the sheath, if there are any, are bonded at both ends."""
    if tables and not any(table.has("bonding") for table in tables):
        tables[-1].missing(
            "bonding", f'Add it as bonding = "both-ends" or "single-point". {_BONDING.about}'
        )
    tables = [table for table in tables if table.has("bonding")]  # one may speak for both
    both_ends: list[Array] = [table.value("bonding") == "both-ends" for table in tables]
    varied = [table.key("bonding") in table.reading.varied for table in tables]
    if len(tables) == 2 and varied[0] != varied[1]:
        return both_ends[varied.index(True)]  # they are one circuit, so one axis moves both
    if len(tables) == 2:
        message = f"differs from {tables[1].key('bonding')}, but the two touch. Make them the same."
        tables[0].report(Code.CONFLICT, "bonding", both_ends[0] != both_ends[1], message)
    return both_ends[0] if tables else np.ones(1, dtype=bool)


def _outer_diameter(table: TableReader, under: Array, wall: Array, lies_on_it: bool) -> Array:
    name = "outer_diameter_mm"
    if not table.has(name):
        if not lies_on_it:
            table.missing(name, "Add it, or the [[insulation]] that it would follow from.")
        return table.derive(name, under + 2 * wall)
    outer = table.number(name)
    table.follows_from(name, under)
    gap = (outer - under) / 2 - wall
    table.report(
        Code.DOES_NOT_FIT,
        name,
        gap < -np.minimum(_OVERLAP, wall / 2) / 2 if lies_on_it else gap <= 0,
        f"the {table.name} lies inside {'the layer under it' if lies_on_it else 'its conductor'}, "
        "which is {under:.5g} mm across. With this wall it must be at least {least:.5g} mm.",
        under=1e3 * under,
        least=1e3 * (under + 2 * wall),
    )
    table.report(
        Code.CLEARANCE,
        name,
        (gap > _WIDEST_USUAL_GAP) & lies_on_it,
        "leaves a gap of {gap:.3g} mm over the layer under it, which is taken as swelling tape. "
        "Check it, or add the layers that are left out.",
        gap=1e3 * gap,
    )
    return outer
