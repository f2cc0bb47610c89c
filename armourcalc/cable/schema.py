"""The cable file's tables, from the centre out."""

from armourcalc.cable.keys import Key, Table, kind_of
from armourcalc.cable.tables.armour import ARMOUR
from armourcalc.cable.tables.core.conductor import CONDUCTOR
from armourcalc.cable.tables.core.cores import CORES
from armourcalc.cable.tables.core.covering import INSULATION, JACKET, SERVING
from armourcalc.cable.tables.core.shield import SCREEN, SHEATH
from armourcalc.cable.tables.cost import COST
from armourcalc.cable.tables.field import FIELD
from armourcalc.cable.tables.heat.ground import HEAT_SOURCE, SOIL_LAYER
from armourcalc.cable.tables.heat.installation import INSTALLATION
from armourcalc.cable.tables.heat.interior import FILLER
from armourcalc.cable.tables.heat.thermal import THERMAL
from armourcalc.cable.tables.load import LOAD
from armourcalc.cable.tables.operation import OPERATION
from armourcalc.cable.tables.overload import OVERLOAD
from armourcalc.cable.tables.report import REPORT
from armourcalc.cable.tables.variant import VARIANT
from armourcalc.cable.text_types import Text
from armourcalc.cable.value_types import Count, Keyword, Number, Permeability, Rule, WarningCodes
from armourcalc.catalogue import STUDIES

FORMAT = 1
INCLUDE, ACCEPT, CASE, NOTES = "include", "accept", "case", "notes"
MOST_CASES = 20
OFF = "off"  # lifts a limit
WIRE_COUNT = "armour.wire_count"  # what --wires is short for

HEADER = Table(
    "",
    "A three-core armoured cable, for armourcalc.",
    (
        Key("format", Count("Version of the file format.", "", 1, FORMAT)),
        Key("name", Text("The cable's name; the file's stem otherwise.")),
        Key(INCLUDE, Text("A file with tables that several cables share. This one's keys win.")),
        Key(ACCEPT, WarningCodes("The codes of doubts and warnings that you have judged.")),
    ),
)
OUTERMOST = (
    *(OPERATION, CONDUCTOR, INSULATION, SCREEN, SHEATH, JACKET, CORES),
    *(
        FILLER,
        ARMOUR,
        SERVING,
        THERMAL,
        VARIANT,
        INSTALLATION,
        SOIL_LAYER,
        HEAT_SOURCE,
        LOAD,
        OVERLOAD,
        FIELD,
        COST,
        REPORT,
    ),
)
TABLES: dict[str, Table] = {"": HEADER}
for _table in OUTERMOST:
    TABLES[_table.name] = _table
    TABLES |= {f"{_table.name}.{name}": inner for name, inner in _table.inner.items()}


def rule_for(key: str) -> Rule:
    """The rule of a dotted key that exists, with or without its table's number."""
    table, _, name = key.rpartition(".")
    return LIMIT if key.startswith(f"{LIMITS}.") else TABLES[kind_of(table)].keys[name].rule


def may_be_axis(key: str) -> bool:
    """Whether a batch can hold several values of this key."""
    is_of_design = key != "format" and not key.startswith(LIMITS)
    return is_of_design and isinstance(rule_for(key), Number | Keyword | Permeability)


def side_of(limit: str) -> str:
    """Whether a key of [limits] is a "min" or a "max". A plain number bounds the worse side."""
    if (side := limit.rpartition(".")[2]) in SIDES:
        return side
    return "min" if limit.endswith(_RATINGS) else "max"


_RATINGS = tuple(c.name for study in STUDIES.values() for c in study.columns if c.is_rating)
LIMITS = "limits"
SIDES = ("min", "max")
LIMIT = Number("The worst allowed value.", "", -1e100, 1e100)
