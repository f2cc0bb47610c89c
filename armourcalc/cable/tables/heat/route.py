"""The route: its sections, with whatever [thermal] states in their place."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from armourcalc.cable.origins import Site
from armourcalc.cable.sections import section_names
from armourcalc.cable.table_reader import ALWAYS, Reading, TableReader
from armourcalc.cable.tables.heat.ground import (
    BACKFILL,
    BERM,
    DRYING,
    SWING,
    GroundTables,
    ground_tables,
    with_ground,
)
from armourcalc.cable.tables.heat.installation import (
    INSTALLATION,
    T4,
    WARMEST_DAY,
    Kinds,
    read_surroundings,
    read_t4,
)
from armourcalc.cable.tables.heat.thermal import THERMAL
from armourcalc.catalogue.needs import Need
from armourcalc.codes import Code
from armourcalc.numerics.arrays import Array
from armourcalc.physics.heat.buried import Duct, Soil
from armourcalc.physics.heat.j_tube import JTube
from armourcalc.physics.heat.section import Section
from armourcalc.physics.heat.surroundings import Air

_GIVEN = "given T4"
_LARGEST_IN_DUCT, _LARGEST_IN_AIR = 0.1, 0.15  # m, that the formulas were made for


def read_route(reading: Reading, diameter: Array, wanted: Collection[str]) -> tuple[Site, ...]:
    """Read these sections, round a cable of this diameter in m.

    If the file has no route at all, the result is empty, and the reading records the lack.
    """
    ground = ground_tables(reading)
    thermal, tables = reading.table(THERMAL), reading.tables(INSTALLATION)
    if not tables:
        return _stated_route(thermal, diameter)
    if thermal.has(T4):
        fix = 'Remove it, or move it to a section of kind = "given".'
        _overridden(thermal, T4, f"would replace the surroundings of every section. {fix}")
    route, names = [], section_names(reading.cable.values, reading.varied)
    for table in (table for table in tables if table.name in wanted):
        own_ground = ground.get(table.name, GroundTables([], []))
        kinds = _with_ground(table, read_surroundings(table, diameter), own_ground)
        section = Section(_read_ambient(table, thermal), kinds)
        if table.has(SWING):
            section = section.with_seasons(table.number(SWING), table.optional(WARMEST_DAY))
        elif table.has(WARMEST_DAY):
            table.missing(SWING, f"{WARMEST_DAY} is given, so add the amplitude of the seasons.")
        name, words = names.get(table.name, ""), _in_words(table)
        route.append(Site(table.name, name, words, section, tuple(_cautions(section))))
    return tuple(route)


def _overridden(thermal: TableReader, name: str, message: str) -> None:
    thermal.reading.lack(Need.THERMAL, thermal.key(name), message, Code.ROUTE_OVERRIDDEN)


def _stated_route(thermal: TableReader, diameter: Array) -> tuple[Site, ...]:
    ambient = thermal.optional("ambient_c")
    stated = ((ALWAYS, read_t4(thermal, diameter, ALWAYS)),) if thermal.has(T4) else None
    if ambient is not None and stated:
        return (Site(thermal.name, "", _GIVEN, Section(ambient, stated), ()),)
    key = "[installation]"
    if stated or ambient is not None:
        key = thermal.key("ambient_c" if stated else T4)
    fix = "Describe the route as an [installation], or give ambient_c and T1 to T4 in [thermal]."
    thermal.reading.lack(Need.THERMAL, key, f"missing, and a rating needs it. {fix}")
    return ()


def _read_ambient(table: TableReader, thermal: TableReader) -> Array:
    of_section, stated = table.optional("ambient_c"), thermal.optional("ambient_c")
    if stated is None:
        if of_section is None:
            table.missing("ambient_c", "Add the temperature of the soil, air or water.")
        return of_section
    own, position = table.key("ambient_c"), table.reading.cable.position
    if of_section is not None and position(thermal.key("ambient_c")) <= position(own):
        _overridden(thermal, "ambient_c", f"would replace {own}. Remove one of them.")
    return stated


def _with_ground(table: TableReader, kinds: Kinds, tables: GroundTables) -> Kinds:
    grounded = []
    for where, kind in kinds:
        if isinstance(kind, Duct):
            kind = replace(kind, soil=with_ground(kind.soil, table, tables, where, "duct"))
        elif isinstance(kind, Soil):
            kind = with_ground(kind, table, tables, where, "cable")
        else:
            message = f"belongs to buried and duct sections only, and [{table.name}] is neither."
            for other in (*tables.layers, *tables.sources):
                other.report(Code.CONFLICT, "sections", where, message)
        grounded.append((where, kind))
    return tuple(grounded)


def _in_words(table: TableReader) -> str:
    typed = {name: table.reading.cable.values.get(table.key(name)) for name in INSTALLATION.keys}
    words = [{"given": _GIVEN, "j-tube": "J-tube"}.get(str(typed["kind"]), str(typed["kind"]))]
    if typed["duct_fill"]:
        words.append(f"{typed['duct_fill']}-filled")
    features = {BACKFILL[0]: "backfill", BERM[0]: "berm", DRYING[0]: "can dry"}
    words += (word for name, word in features.items() if typed[name])
    if typed["sun_w_per_m2"]:
        words.append("sun")
    if typed["cable_count"] not in (None, 1):
        words.append(f"{typed['cable_count']} cables")
    return ", ".join(words)


def _cautions(section: Section) -> Iterator[str]:
    if section.seasons:
        yield "steady results take the warmest ambient that the seasons bring to the cable."
    for _, soil in section.soils():
        if any(((weight > 0) & (weight < 1)).any() for weight, _ in soil.placings):
            yield "it lies near an interface between soil layers, where T4 is interpolated."
        if not soil.is_plain:
            yield "the method for what lies in the ground is our own, whatever the model."
        if soil.backfill and (soil.sources or soil.drying):
            yield "heat sources and drying take the backfill or the soil, whichever is worse."
    for _, kind in section.kinds:
        if isinstance(kind, JTube):
            yield "a J-tube's rating is an estimate, good to about 5 %."
        elif isinstance(kind, Duct) and kind.fill_resistivity.all():
            yield "a solid fill must stay wet and touch the cable, or it conducts far worse."
        elif isinstance(kind, Duct | Air):
            what, largest = (
                ("a duct", _LARGEST_IN_DUCT) if isinstance(kind, Duct) else ("air", _LARGEST_IN_AIR)
            )
            if (kind.diameter > largest).any():
                made_for = f"the {1e3 * largest:g} mm that the formula for {what} was made for"
                yield f"the cable is larger than {made_for}."
