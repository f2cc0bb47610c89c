"""What else lies in the ground of a buried section: layers, a berm, backfill and heat sources."""

from contextlib import suppress
from dataclasses import replace
from functools import reduce
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Key, Table, celsius
from armourcalc.cable.sections import MOST_SECTIONS, SECTIONS, read_sections
from armourcalc.cable.table_reader import Reading, TableReader, UnreadableError, exceeds
from armourcalc.cable.tables.load import has_load_in_time
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Drying, Soil, Source, diffusivity_of
from armourcalc.physics.heat.ground import Ground

SEDIMENT, SWING = "sediment_depth_m", "ambient_swing_k"
SOIL_RESISTIVITY = Number("Thermal resistivity of the soil.", "K m/W", 0.05, 10, {"K cm/W": 1e-2})
SOIL_DIFFUSIVITY = Number(
    "It matters only for a load in time, and for seasons.", "m2/s", 2e-8, 2e-5, {"mm2/s": 1e-6}
)
_IN_MILLIMETRES = {"millimetres": 1e-3}
SOIL_LAYER = Table(
    "soil_layer",
    "A level layer of the seabed, over a section's own soil. List them from the top down.",
    (
        SECTIONS,
        Key(
            "thickness_m",
            Number("The layer's thickness.", "m", 0.001, 100, _IN_MILLIMETRES, or_zero=True),
            True,
        ),
        Key("resistivity_k_m_per_w", SOIL_RESISTIVITY, required=True),
        Key("diffusivity_m2_per_s", SOIL_DIFFUSIVITY),
    ),
    most=5 * MOST_SECTIONS,
)
HEAT_SOURCE = Table(
    "heat_source",
    "Another cable or a pipe, which crosses a section or runs beside it.",
    (
        SECTIONS,
        Key("heat_w_per_m", Number("Its steady heat.", "W/m", 0, 2000), required=True),
        Key(
            "depth_m",
            Number("The depth of the source's axis.", "m", -100, 100, _IN_MILLIMETRES),
            True,
        ),
        Key("angle_deg", Number("Its angle to the route: 0 is parallel.", "deg", 0, 90)),
        Key("offset_m", Number("To the side, or from other crossing sources.", "m", -1000, 1000)),
    ),
    most=8 * MOST_SECTIONS,
)
BERM = ("berm_height_m", "berm_resistivity_k_m_per_w")
BACKFILL = ("backfill_resistivity_k_m_per_w", "backfill_width_m", "backfill_bottom_m")
BACKFILL_TOP = "backfill_top_m"
DRYING = ("dry_soil_resistivity_k_m_per_w", "soil_dries_above_c")


def _size(name: str, about: str, low: float, high: float = 100) -> Key:
    return Key(name, Number(about, "m", low, high, _IN_MILLIMETRES))


def _soil(name: str, about: str) -> Key:
    return Key(name, replace(SOIL_RESISTIVITY, about=about))


# These are keys of [installation].
GROUND_KEYS = (
    _size(BERM[0], "The height of rock or a mattress on top of the seabed.", 0),
    _soil(BERM[1], "Thermal resistivity of the berm."),
    _soil(BACKFILL[0], "Thermal resistivity of the backfill round the cables."),
    _size(BACKFILL[1], "The width of the backfill, which is centred on the cables.", 0.01, 200),
    _size(BACKFILL[2], "The depth of the backfill's floor.", 0.01),
    _size(BACKFILL_TOP, "The depth of the backfill's top. The default is 0, an open trench.", 0),
    _soil(DRYING[0], "Thermal resistivity of the soil once it has dried out."),
    celsius(DRYING[1], "The temperature above which the soil dries out."),
)
_MOST_IN_A_SECTION = {SOIL_LAYER.name: 5, HEAT_SOURCE.name: 8}
_USUAL_SOIL = (0.25, 4.0)
_SHALLOWEST = np.full(1, 0.005)  # m, of a heat source


class GroundTables(NamedTuple):
    """The soil layers and the heat sources of one section."""

    layers: list[TableReader]
    sources: list[TableReader]


def ground_tables(reading: Reading) -> dict[str, GroundTables]:
    """The soil layers and the heat sources of each section that has some, by its table."""
    by_section: dict[str, GroundTables] = {}
    for index, declared in enumerate((SOIL_LAYER, HEAT_SOURCE)):
        for table in reading.tables(declared):
            with suppress(UnreadableError):
                for section in read_sections(table):
                    alike = by_section.setdefault(section, GroundTables([], []))[index]
                    alike.append(table)
                    if len(alike) == (most := _MOST_IN_A_SECTION[declared.name]) + 1:
                        message = f"a section takes at most {most} of these. Merge some of them."
                        table.reject(Code.BAD_VALUE, "", message)
    return by_section


def read_soil(
    table: TableReader, names: tuple[str, str], where: Array
) -> tuple[Array, Array | None]:
    """A soil's resistivity, and for a load in time its diffusivity, by the names of those keys."""
    resistivity = table.number(names[0])
    table.report(
        Code.THERMAL_RESISTANCE,
        names[0],
        where & ((resistivity < _USUAL_SOIL[0]) | (resistivity > _USUAL_SOIL[1])),
        "unlike any soil, which has about 0.4 to 3 K m/W. Check it and its unit.",
    )
    has_seasons = any(key.endswith(SWING) for key in table.reading.given)
    if not (has_seasons or has_load_in_time(table.reading)):
        return resistivity, None
    with table.reading.reading_for(Need.THERMAL if has_seasons else Need.LOAD):
        usual = diffusivity_of(resistivity)  # an error of 30 % in it moves a peak by 1 %
        return resistivity, table.number_or(names[1], usual) if names[1] else usual


def berm_height(section: TableReader) -> Array:
    """How far the top of the ground lies over the seabed, in m."""
    return section.number(BERM[0]) if section.has_all(BERM) else np.zeros(1)


def with_ground(
    soil: Soil, section: TableReader, tables: GroundTables, where: Array, what: str
) -> Soil:
    """A section's soil with all that is in it. Its depths count from the top of any berm."""
    seabed = berm_height(section)
    soil = _with_layers(soil, section, tables.layers, where)
    if section.has(SEDIMENT):
        point, top = section.number(SEDIMENT), soil.axis_depth - soil.diameter / 2
        message = f"at or below the top of the {what}, which is {{top:.4g}} m down. Make it less."
        section.report(Code.DOES_NOT_FIT, SEDIMENT, where & (point >= top), message, top=top)
        soil = replace(soil, sediment_depth=np.minimum(point, top))
    sources = tuple(_read_source(table, soil, seabed, where, what) for table in tables.sources)
    soil = replace(soil, sources=sources) if sources else soil
    if section.has_all(BACKFILL) or section.has(BACKFILL_TOP):
        soil = _in_backfill(soil, section, seabed, where, what)
    if section.has_all(DRYING):
        soil = replace(soil, drying=_read_drying(section, soil, where))
    return soil


def _with_layers(soil: Soil, section: TableReader, tables: list[TableReader], where: Array) -> Soil:
    names = ("resistivity_k_m_per_w", "diffusivity_m2_per_s")
    layers = [(table.number("thickness_m"), *read_soil(table, names, where)) for table in tables]
    if section.has(BERM[0]):
        layers.insert(0, (berm_height(section), *read_soil(section, (BERM[1], ""), where)))
    if not layers:
        return soil
    thicknesses, resistivities, diffusivities = zip(*layers, strict=True)
    in_time = () if soil.diffusivity is None else (*diffusivities, soil.diffusivity)
    return soil.under(
        Ground(tuple(accumulate(thicknesses)), (*resistivities, soil.resistivity), in_time)
    )


def _in_backfill(soil: Soil, section: TableReader, seabed: Array, where: Array, what: str) -> Soil:
    if not section.has(BACKFILL[0]):
        section.missing(BACKFILL[0], f"Add it with {' and '.join(BACKFILL[1:])}.")
    resistivity, _ = read_soil(section, (BACKFILL[0], ""), where)
    width, bottom = (section.number(name) for name in BACKFILL[1:])
    top, axis = section.number_or(BACKFILL_TOP, 0), soil.axis_depth - seabed
    across = (soil.count - 1) * soil.spacing + soil.diameter
    highest, lowest = axis - soil.diameter / 2, axis + soil.diameter / 2
    for name, is_outside, needed, fix in (
        (BACKFILL[1], exceeds(across, width), across, "at least"),
        (BACKFILL[2], exceeds(lowest, bottom), lowest, "at least"),
        (BACKFILL_TOP, top > highest + 1e-9, highest, "at most"),
    ):
        message = (
            f"leaves a {what} partly outside its backfill. Make it {fix} {{needed:.4g}} m, or "
            f"move the {what}."
        )
        section.report(Code.DOES_NOT_FIT, name, where & is_outside, message, needed=needed)
    # A design that does not fit is never used, but must still give numbers.
    top, bottom = np.minimum(top, np.maximum(highest, 0)), np.maximum(bottom, lowest)
    return soil.in_backfill(resistivity, np.maximum(width, across), seabed + top, seabed + bottom)


def _read_drying(section: TableReader, soil: Soil, where: Array) -> Drying:
    drying = Drying(section.number(DRYING[1]), section.number(DRYING[0]))
    moist = reduce(np.minimum, soil.layers.resistivities, soil.resistivity)
    section.report(
        Code.THERMAL_RESISTANCE,
        DRYING[0],
        where & (drying.resistivity < moist),
        "lower than the {moist:.3g} K m/W of the moist soil, though dry soil conducts worse. "
        "Check that it is a resistivity, and not a conductivity.",
        moist=moist,
    )
    return drying


def _read_source(table: TableReader, soil: Soil, seabed: Array, where: Array, what: str) -> Source:
    angle, offset = table.number_or("angle_deg", np.pi / 2), table.number_or("offset_m", 0)
    depth = seabed + table.number("depth_m")
    message = "puts the source above the ground. A depth counts downwards, so make it larger."
    table.report(Code.DOES_NOT_FIT, "depth_m", where & exceeds(_SHALLOWEST, depth), message)
    source = Source(table.number("heat_w_per_m"), np.maximum(depth, _SHALLOWEST), angle, offset)
    inside = np.zeros(1, dtype=bool)
    for is_there, place in soil.places():
        apart = np.hypot((offset - place) * (angle == 0), source.depth - soil.axis_depth)
        inside = inside | (is_there & (apart <= soil.diameter / 2))
    table.report(
        Code.DOES_NOT_FIT,
        "depth_m",
        where & inside,
        f"puts the source inside the {what}, which lies from {{top:.4g}} to {{bottom:.4g}} m down. "
        "Change its depth, or the offset of a parallel source.",
        top=soil.axis_depth - seabed - soil.diameter / 2,
        bottom=soil.axis_depth - seabed + soil.diameter / 2,
    )
    return source
