"""The cable file's tables, from the centre out, and its JSON Schema."""

from typing import Any

from armourcalc.cable.keys import UNKNOWN, Key, Table, kind_of
from armourcalc.cable.limits import LIMIT, LIMITS, limits_schema
from armourcalc.cable.rules import Count, Rule, Text, WarningCodes
from armourcalc.cable.tables.armour import ARMOUR
from armourcalc.cable.tables.conductor import CONDUCTOR
from armourcalc.cable.tables.cores import CORES
from armourcalc.cable.tables.covering import INSULATION, JACKET, SERVING
from armourcalc.cable.tables.inside import FILLER
from armourcalc.cable.tables.installation import INSTALLATION
from armourcalc.cable.tables.operation import OPERATION
from armourcalc.cable.tables.shield import SCREEN, SHEATH
from armourcalc.cable.tables.thermal import THERMAL

FORMAT = 1
WIRE_COUNT = "armour.wire_count"  # what --wires is short for

HEADER = Table(
    "",
    "A three-core armoured cable, for armourcalc.",
    (
        Key("format", Count("Version of the file format.", "", 1, FORMAT)),
        Key("name", Text("The cable's name; the file's stem otherwise.")),
        Key("accept", WarningCodes("The codes of warnings that you have judged, to keep silent.")),
    ),
)
OUTERMOST = (
    *(OPERATION, CONDUCTOR, INSULATION, SCREEN, SHEATH, JACKET, CORES),
    *(FILLER, ARMOUR, SERVING, THERMAL, INSTALLATION),
)
TABLES: dict[str, Table] = {"": HEADER}
for _table in OUTERMOST:
    TABLES[_table.name] = _table
    TABLES |= {f"{_table.name}.{name}": inner for name, inner in _table.inner.items()}


def rule_for(key: str) -> Rule:
    table, _, name = key.rpartition(".")
    return LIMIT if key.startswith(f"{LIMITS}.") else TABLES[kind_of(table)].keys[name].rule


def json_schema() -> dict[str, Any]:
    schema = _table_schema(HEADER)
    schema["properties"] |= {table.name: _table_schema(table) for table in OUTERMOST}
    schema["properties"][LIMITS] = limits_schema()
    schema["required"] = [table.name for table in OUTERMOST if table.required]
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}


def _table_schema(table: Table) -> dict[str, Any]:
    properties = {name: _key_schema(key) for name, key in table.keys.items()}
    properties |= {name: _table_schema(inner) for name, inner in table.inner.items()}
    one: dict[str, Any] = {
        "description": table.about,
        "type": "object",
        "properties": properties,
        "required": [name for name, key in table.keys.items() if key.required],
        "additionalProperties": False,
    }
    # The first option is required unless another is there. Unlike `anyOf`, that names a key.
    needed = [
        {"if": {"anyOf": [{"required": [name]} for name in rest]}, "else": {"required": [first]}}
        for first, *rest in (choice.names for choice in table.choices if choice.required)
    ]
    one |= {"allOf": needed} if needed else {}
    if table.most == 1:
        return one
    # Keywords for an object and for an array stand side by side, and each ignores the other type.
    return one | {"type": ["object", "array"], "items": one, "minItems": 1, "maxItems": table.most}


def _key_schema(key: Key) -> dict[str, Any]:
    schema = key.rule.json_schema()
    if key.may_be_unknown and "enum" in schema:
        schema["enum"].append(UNKNOWN)
    elif key.may_be_unknown:
        schema = {"anyOf": [*schema.get("anyOf", [schema]), {"const": UNKNOWN}]}
    return {"description": key.rule.about, **schema}
