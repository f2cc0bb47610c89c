"""[[soil_layer]] and [[heat_source]]: what else lies in the ground of a buried section."""

from contextlib import suppress
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from armourcalc.cable.keys import Key, Table
from armourcalc.cable.sections import MOST_SECTIONS, SECTIONS, read_sections
from armourcalc.cable.table_reader import Reading, TableReader, UnreadableError
from armourcalc.cable.value_types import Number
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Soil, Source
from armourcalc.physics.heat.ground import Ground

SEDIMENT = "sediment_depth_m"
SOIL_RESISTIVITY = Number("Thermal resistivity of the soil.", "K m/W", 0.05, 10, {"K cm/W": 1e-2})
SOIL_DIFFUSIVITY = Number(
    "It matters only for a load in time.", "m2/s", 2e-8, 2e-5, {"mm2/s": 1e-6}
)
_IN_MILLIMETRES = {"millimetres": 1e-3}
SOIL_LAYER = Table(
    "soil_layer",
    "A level layer over a section's own soil, such as a rock berm. List them from the top down.",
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
            Number("The depth of the source's axis.", "m", 0.005, 100, _IN_MILLIMETRES),
            True,
        ),
        Key("angle_deg", Number("Its angle to the route: 0 is parallel.", "deg", 0, 90)),
        Key("offset_m", Number("To the side, or from other crossing sources.", "m", -1000, 1000)),
    ),
    most=8 * MOST_SECTIONS,
)
_MOST_IN_A_SECTION = {SOIL_LAYER.name: 5, HEAT_SOURCE.name: 8}
_USUAL_SOIL = (0.25, 4.0)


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
    if not table.reading.has_table("load"):
        return resistivity, None
    with table.reading.reading_for(Need.LOAD):
        # Our fit to Cableizer's table. An error of 30 % in it moves a peak by 1 %.
        return resistivity, table.number_or(names[1], 5e-7 * resistivity**-0.8)


def with_ground(
    soil: Soil, section: TableReader, tables: GroundTables, where: Array, what: str
) -> Soil:
    """A section's soil with its layers, its heat sources and the sediment's point."""
    if tables.layers:
        soil = _with_layers(soil, tables.layers, where)
    if section.has(SEDIMENT):
        point, top = section.number(SEDIMENT), soil.depth - soil.diameter / 2
        message = f"at or below the top of the {what}, which is {{top:.4g}} m down. Make it less."
        section.report(Code.DOES_NOT_FIT, SEDIMENT, where & (point >= top), message, top=top)
        soil = replace(soil, sediment_depth=np.minimum(point, top))
    sources = tuple(_read_source(table, soil, where, what) for table in tables.sources)
    return replace(soil, sources=sources) if sources else soil


def _with_layers(soil: Soil, tables: list[TableReader], where: Array) -> Soil:
    names = ("resistivity_k_m_per_w", "diffusivity_m2_per_s")
    soils = [
        *(read_soil(table, names, where) for table in tables),
        (soil.resistivity, soil.diffusivity),
    ]
    bottoms = tuple(accumulate(table.number("thickness_m") for table in tables))
    diffusivities = tuple(value for _, value in soils if value is not None)
    return soil.under(Ground(bottoms, tuple(value for value, _ in soils), diffusivities))


def _read_source(table: TableReader, soil: Soil, where: Array, what: str) -> Source:
    angle, offset = table.number_or("angle_deg", np.pi / 2), table.number_or("offset_m", 0)
    source = Source(table.number("heat_w_per_m"), table.number("depth_m"), angle, offset)
    inside = np.zeros(1, dtype=bool)
    for is_there, place in soil.places():
        apart = np.hypot((offset - place) * (angle == 0), source.depth - soil.depth)
        inside = inside | (is_there & (apart <= soil.diameter / 2))
    table.report(
        Code.DOES_NOT_FIT,
        "depth_m",
        where & inside,
        f"puts the source inside the {what}, which lies from {{top:.4g}} to {{bottom:.4g}} m down. "
        "Change its depth, or the offset of a parallel source.",
        top=soil.depth - soil.diameter / 2,
        bottom=soil.depth + soil.diameter / 2,
    )
    return source
