"""[insulation], [jacket] and [serving]: layers that are not metal."""

from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Choice, Key, Table, millimetres, thermal_resistivity
from armourcalc.cable.materials import COVERING_WORDS, INSULATORS, THERMAL_RESISTIVITIES
from armourcalc.cable.table_reader import ALWAYS, TableReader, UnreadableError, exceeds
from armourcalc.cable.value_types import Keyword, Number
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.dielectric import Dielectric
from armourcalc.physics.heat.interior import Ring

RESISTIVITY = "thermal_resistivity_k_m_per_w"
DIAMETER_ROUNDING = 3e-3  # between two ways to state one diameter, beside their last digits

_MOST = 12
_LOWEST_USUAL_RESISTIVITY = 1.0
_THICKEST_YARN, _THICKEST_SCREEN = 0.010, 0.0025
_MEDIUM_VOLTAGE = 36e3
_THICKEST_USUAL = {"insulation": 0.035, "jacket": 0.008, "serving": 0.015}
PLASTIC = Keyword("What it is made of.", tuple(THERMAL_RESISTIVITIES), COVERING_WORDS)
_SIZE = Choice(
    (
        millimetres("thickness_mm", "The thickness of this layer.", 0.01, 100),
        millimetres("outer_diameter_mm", "The diameter over this layer.", 1, 1200),
    )
)
_MADE_OF = Choice(
    (Key("material", PLASTIC), thermal_resistivity(RESISTIVITY, "Replaces the material's.")),
    displaces=False,
)
INSULATION = Table(
    "insulation",
    "The layers from the conductor out to the first metal.",
    (
        _SIZE,
        _MADE_OF,
        Key("relative_permittivity", Number("It applies to the layer that insulates.", "", 1, 20)),
        Key("loss_tangent", Number("It applies to the layer that insulates.", "", 0, 0.2)),
    ),
    _MOST,
)
JACKET = Table(
    "jacket",
    "The layers over each core's metal.",
    (replace(_SIZE, required=False), _MADE_OF),
    _MOST,
)
_SERVING_SIZE = Choice(
    (
        millimetres("thickness_mm", "The thickness of this layer.", 0.01, 500),
        millimetres("outer_diameter_mm", "The diameter over this layer.", 1, 2200),
    )
)
SERVING = Table(
    "serving", "The layers over the armour, and any sleeve.", (_SERVING_SIZE, _MADE_OF), _MOST
)


class Covering(NamedTuple):
    """A layer between two diameters in m."""

    table: TableReader
    inner: Array
    outer: Array
    screen: Array | None = None  # the wall of each semiconducting screen within them, if assumed

    @property
    def radii(self) -> tuple[Array, Array]:
        """The radii of the layer itself, without any assumed semiconducting screens."""
        screen = 0 if self.screen is None else self.screen
        return self.inner / 2 + screen, self.outer / 2 - screen


def read_coverings(tables: list[TableReader], under: Array) -> list[Covering]:
    """Each on the one before, and the first on this diameter."""
    coverings = []
    for index, table in enumerate(tables):
        screen = _read_screens(table, under) if _lacks_screens(tables, index) else None
        coverings.append(
            covering := Covering(table, under, _outer_diameter(table, under, screen), screen)
        )
        _add_parts(covering)
        kind, (inner, outer) = table.declared.name, covering.radii
        is_yarn = _is_made_of(table, ("pp-yarn",)) & (table.declared is SERVING)
        table.report(
            Code.CLEARANCE,
            "thickness_mm",
            exceeds(outer - inner, np.where(is_yarn, _THICKEST_YARN, _THICKEST_USUAL[kind]))
            & ~_may_be_sleeve(table, index),
            f"makes this layer {{wall:.3g}} mm thick, more than any usual {kind}. Check it, and "
            "that no layer under it is left out.",
            wall=1e3 * (outer - inner),
        )
        under = covering.outer
    return coverings


def _may_be_sleeve(table: TableReader, index: int) -> Array:
    """Whether a layer is of polyurethane, or lies over the serving and is no yarn."""
    is_over_serving = (index > 0) & ~_is_made_of(table, ("pp-yarn", "bitumen", "tape"))
    is_sleeve = _is_made_of(table, ("polyurethane",)) | is_over_serving
    return np.asarray(is_sleeve & (table.declared is SERVING))


def has_size(table: TableReader) -> bool:
    """Whether a layer states its thickness or its diameter."""
    return bool(table.typed(_SIZE.names))


def _is_made_of(table: TableReader, materials: Collection[str]) -> Array:
    among = dict.fromkeys(materials, 1)
    return table.meaning("material", among) > 0 if table.has("material") else ~ALWAYS


def _lacks_screens(tables: list[TableReader], index: int) -> bool:
    """Whether this layer insulates, and has no semiconductor beside it."""
    table, beside = tables[index], tables[max(index - 1, 0) : index + 2]
    insulates = table.has("relative_permittivity") or _is_made_of(table, INSULATORS).all()
    screened = any(_is_made_of(table, ("semiconductor",)).any() for table in beside)
    return table.declared is INSULATION and bool(insulates) and not screened


def _read_screens(table: TableReader, under: Array) -> Array | None:
    """What an outer diameter leaves over the thickness, as two equal semiconducting screens."""
    if len(table.typed(_SIZE.names)) < 2:
        return None
    bare = under + 2 * table.number("thickness_mm")
    screen = (table.number("outer_diameter_mm") - bare) / 4
    differs = table.disagrees("outer_diameter_mm", bare, DIAMETER_ROUNDING * bare)
    if not (there := differs & (screen > 0)).any():
        return None
    table.report(
        Code.CONFLICT,
        "outer_diameter_mm",
        exceeds(screen, np.full(1, _THICKEST_SCREEN)),
        f"with {table.key('thickness_mm')}, this leaves {{screen:.3g}} mm for each of two "
        "semiconducting screens, which have 2.5 mm at most. Check both, or list every layer.",
        screen=1e3 * screen,
    )
    table.follows_from("outer_diameter_mm", under, table.number("thickness_mm"))
    table.assume_fact("screen_thickness_mm", 1e3 * screen * there)
    return np.asarray(screen * there)


def _add_parts(covering: Covering) -> None:
    table, (inner, outer) = covering.table, covering.radii
    role, in_core = table.declared.name, table.declared is not SERVING
    if covering.screen is not None:
        table.add_part(role, covering.inner, 2 * inner, in_core, material="semiconductor")
    table.add_part(role, 2 * inner, 2 * outer, in_core)
    if covering.screen is not None:
        table.add_part(role, 2 * outer, covering.outer, in_core, material="semiconductor")


def _outer_diameter(table: TableReader, under: Array, screen: Array | None) -> Array:
    if not has_size(table):
        table.missing("thickness_mm", f"Add it, or {table.key('outer_diameter_mm')}.")
    if table.has("thickness_mm"):
        outer = under + 2 * table.number("thickness_mm") + (0 if screen is None else 4 * screen)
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


def read_rings(coverings: list[Covering]) -> tuple[Ring, ...]:
    """The layers as thermal rings, with any assumed screens."""
    rings = []
    for covering in coverings:
        if (resistivity := read_resistivity(covering.table)) is None:
            raise UnreadableError
        own_ring, screen = (
            Ring(*covering.radii, resistivity),
            THERMAL_RESISTIVITIES["semiconductor"],
        )
        inner = Ring(covering.inner / 2, own_ring.inner, np.full(1, screen))
        outer = Ring(own_ring.outer, covering.outer / 2, np.full(1, screen))
        rings += [own_ring] if covering.screen is None else [inner, own_ring, outer]
    return tuple(rings)


def read_resistivity(
    table: TableReader, material: str = "material", number: str = RESISTIVITY
) -> Array | None:
    """A thermal resistivity in K m/W, or None. A stated number wins over the material's."""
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
    """Read a layer's dielectric, if it insulates. Without a voltage, a usual loss is 0."""
    table, permittivity = covering.table, np.full(1, np.inf)
    low = high = np.zeros(1)
    if table.has("material"):
        permittivity, low, high = (
            table.meaning("material", {name: row[index] for name, row in INSULATORS.items()}, other)
            for index, other in enumerate((np.inf, 0, 0))
        )
    stated = table.typed(("relative_permittivity", "loss_tangent"))
    if np.isinf(permittivity).any() and len(stated) == 1:
        other = "loss_tangent" if table.has("relative_permittivity") else "relative_permittivity"
        fix = "Add it too, or move that to the layer that insulates."
        table.missing(other, f"{stated[0]} is given, on a layer that is not XLPE or EPR. {fix}")
    if np.isinf(permittivity).all() and not stated:
        return None
    table.follows_from("relative_permittivity", permittivity)
    table.follows_from("loss_tangent", low)
    tangent = np.zeros(1)
    if table.has("loss_tangent"):
        tangent = table.number("loss_tangent")
    elif voltage is not None:
        tangent = table.assume(
            "loss_tangent", np.where(voltage <= _MEDIUM_VOLTAGE, low, high), "material"
        )
    table.derive("relative_permittivity", permittivity, "material")
    if table.has("relative_permittivity"):
        permittivity = table.number("relative_permittivity")
    return Dielectric(*covering.radii, permittivity, tangent)
