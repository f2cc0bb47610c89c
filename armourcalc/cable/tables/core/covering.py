"""[insulation], [jacket] and [serving]: layers that are not metal."""

from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table, millimetres, thermal_resistivity
from armourcalc.cable.materials import COVERING_WORDS, INSULATORS, THERMAL_RESISTIVITIES
from armourcalc.cable.table_reader import TableReader, UnreadableError
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.dielectric import Dielectric
from armourcalc.physics.heat.interior import Ring

RESISTIVITY = "thermal_resistivity_k_m_per_w"
DIAMETER_ROUNDING = 3e-3  # between two ways to state one diameter, beside their last digits

_MOST = 12
_LOWEST_USUAL_RESISTIVITY = 1.0
_THICKEST_USUAL = {"insulation": 0.035, "jacket": 0.008, "serving": 0.015}
PLASTIC = Keyword("What it is made of.", tuple(THERMAL_RESISTIVITIES), COVERING_WORDS)
_KEYS = (
    Choice(
        (
            millimetres("thickness_mm", "Of this layer's wall.", 0.01, 100),
            millimetres("outer_diameter_mm", "Over this layer.", 1, 1200),
        )
    ),
    Choice(
        (Key("material", PLASTIC), thermal_resistivity(RESISTIVITY, "Replaces the material's.")),
        displaces=False,
    ),
)
INSULATION = Table(
    "insulation",
    "The layers from the conductor out to the first metal.",
    (
        *_KEYS,
        Key("relative_permittivity", Number("Of the layer that insulates.", "", 1, 20)),
        Key("loss_tangent", Number("Of the layer that insulates.", "", 0, 0.2)),
    ),
    _MOST,
)
JACKET = Table("jacket", "The layers over each core's metal.", _KEYS, _MOST)
SERVING = Table("serving", "The layers over the armour.", _KEYS, _MOST)


class Covering(NamedTuple):
    """A layer between two diameters in m."""

    table: TableReader
    inner: Array
    outer: Array


def read_coverings(tables: list[TableReader], under: Array) -> list[Covering]:
    """Each on the one before, and the first on this diameter."""
    found = []
    for table in tables:
        found.append(Covering(table, under, outer := _outer_diameter(table, under)))
        kind = table.declared.name
        table.add_part(kind, under, outer, in_core=table.declared is not SERVING)
        table.report(
            Code.CLEARANCE,
            "thickness_mm",
            outer - under > 2 * _THICKEST_USUAL[kind],
            f"makes this layer {{wall:.3g}} mm thick, more than any usual {kind}. Check it, and "
            "that no layer under it is left out.",
            wall=500 * (outer - under),
        )
        under = outer
    return found


def _outer_diameter(table: TableReader, under: Array) -> Array:
    if table.has("thickness_mm"):
        outer = under + 2 * table.number("thickness_mm")
        slack = DIAMETER_ROUNDING * outer
        table.require_agreement("outer_diameter_mm", outer, slack, "thickness_mm")
        return table.derive("outer_diameter_mm", outer, "thickness_mm")
    outer = table.number("outer_diameter_mm")
    table.follows_from("outer_diameter_mm", under)
    table.derive("thickness_mm", (outer - under) / 2, "outer_diameter_mm")
    table.report(
        Code.DOES_NOT_FIT,
        "outer_diameter_mm",
        outer <= under,
        "lies inside the layer under it, which is {under:.5g} mm across. Make it larger, list the "
        "layers from the inside out, or give thickness_mm.",
        under=1e3 * under,
    )
    return outer


def read_ring(covering: Covering) -> Ring:
    """The layer as a thermal ring."""
    if (resistivity := read_resistivity(covering.table)) is None:
        raise UnreadableError
    return Ring(covering.inner / 2, covering.outer / 2, resistivity)


def read_resistivity(
    table: TableReader, material: str = "material", number: str = RESISTIVITY
) -> Array | None:
    """In K m/W, by these keys. The number wins over the material's. None if there is neither."""
    usual = table.meaning(material, THERMAL_RESISTIVITIES) if table.has(material) else None
    if not table.has(number):
        return None if usual is None else table.derive(number, usual, material)
    resistivity = table.number(number)
    table.follows_from(number, usual)
    table.report(
        Code.THERMAL_RESISTANCE,
        number,
        resistivity < _LOWEST_USUAL_RESISTIVITY,
        "lower than that of any plastic, or of water. If it is a conductivity in W/(m K), write "
        "{inverse:.3g}.",
        inverse=1 / resistivity,
    )
    return resistivity


def read_dielectric(covering: Covering, voltage: Array | None) -> Dielectric | None:
    """None if the layer insulates in no design. Without a voltage, a usual loss is taken as 0."""
    table, permittivity = covering.table, np.full(1, np.inf)
    low = high = np.zeros(1)
    if table.has("material"):
        permittivity, low, high = (
            table.meaning("material", {name: row[at] for name, row in INSULATORS.items()}, other)
            for at, other in enumerate((np.inf, 0, 0))
        )
    stated = table.typed(("relative_permittivity", "loss_tangent"))
    if np.isinf(permittivity).any() and len(stated) == 1:
        other = "loss_tangent" if table.has("relative_permittivity") else "relative_permittivity"
        mend = "Add it too, or move that to the layer that insulates."
        table.missing(other, f"{stated[0]} is given, on a layer that is not XLPE or EPR. {mend}")
    if np.isinf(permittivity).all() and not stated:
        return None
    table.follows_from("relative_permittivity", permittivity)
    table.follows_from("loss_tangent", low)
    tangent = np.zeros(1)
    if table.has("loss_tangent"):
        tangent = table.number("loss_tangent")
    elif voltage is not None:
        tangent = table.derive("loss_tangent", np.where(voltage <= 30e3, low, high), "material")
    table.derive("relative_permittivity", permittivity, "material")
    if table.has("relative_permittivity"):
        permittivity = table.number("relative_permittivity")
    return Dielectric(covering.inner / 2, covering.outer / 2, permittivity, tangent)
