"""The cable file's JSON Schema, for editors."""

from typing import Any

from armourcalc.cable.keys import UNKNOWN, Key, Table
from armourcalc.cable.schema import HEADER, INCLUDE, LIMITS, OUTERMOST, SIDES
from armourcalc.cable.tables.variant import VARIANT, may_vary
from armourcalc.columns import COLUMNS


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a whole cable file, in draft 2020-12."""
    schema = _table_schema(HEADER)
    schema["properties"] |= {table.name: _table_schema(table) for table in OUTERMOST}
    schema["properties"][LIMITS] = limits_schema()
    variant = schema["properties"][VARIANT.name]
    changes = {
        t.name: {"type": ["object", "array"]}
        for t in OUTERMOST
        if any(may_vary(t.name, k) for k in t.keys)
    }
    variant["properties"] |= changes
    # With `include`, a table may stand in the other file.
    schema["if"], schema["else"] = (
        {"required": [INCLUDE]},
        {"required": [t.name for t in OUTERMOST if t.required]},
    )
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


def limits_schema() -> dict[str, Any]:
    """The JSON Schema of [limits], whose keys are result columns."""
    sides = {side: {"type": "number"} for side in SIDES}
    limit = {"type": ["number", "object"], "properties": sides, "additionalProperties": False}
    return {
        "description": "A result column's name, with its maximum or { min = ..., max = ... }.",
        "type": "object",
        "properties": dict.fromkeys(COLUMNS, limit),
        "patternProperties": {"_(mm2?|m|percent|km|a|c|w|mw|real|imag|deg|t|spacing)$|[.]": limit}
        | {f"^{t.name}$": {"type": "object"} for t in OUTERMOST},
        "additionalProperties": False,
    }
