"""The cable file's JSON Schema, for editors."""

from typing import Any

from armourcalc.cable.keys import UNKNOWN, Key, Table
from armourcalc.cable.schema import (
    CASE,
    HEADER,
    INCLUDE,
    LIMITS,
    MOST_CASES,
    NOTES,
    OFF,
    OUTERMOST,
    SIDES,
)
from armourcalc.cable.tables.variant import VARIANT, may_vary
from armourcalc.columns import COLUMNS
from armourcalc.files.cable.cases import CASE_KEYS

_NUMBERED = "^[0-9]+$"


def json_schema() -> dict[str, Any]:
    """The JSON Schema of a cable file, in draft 2020-12."""
    schema = _table_schema(HEADER)
    properties = schema["properties"]
    properties |= {table.name: _table_schema(table) for table in OUTERMOST}
    properties |= {LIMITS: limits_schema(), CASE: _case_schema(), NOTES: _notes_schema()}
    properties[VARIANT.name]["properties"] |= {
        table.name: {"type": ["object", "array"]}
        for table in OUTERMOST
        if any(may_vary(table.name, name) for name in table.keys)
    }
    # A project file and a file that includes one each hold only a part of a cable.
    is_whole = {"not": {"required": [INCLUDE]}, "required": ["conductor"]}
    schema["if"] = is_whole | {"anyOf": [{"required": ["cores"]}, {"required": ["armour"]}]}
    schema["then"] = {
        "required": [table.name for table in OUTERMOST if table.required],
        "properties": {table.name: _required_in(table) for table in OUTERMOST},
    }
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **_left_open(schema)}


def _left_open(schema: dict[str, Any]) -> dict[str, Any]:
    """Say so wherever other keys are allowed, as Tombi takes silence to forbid them."""
    opened = dict(schema)
    for name, inner in schema.items():
        if name in ("properties", "patternProperties"):
            opened[name] = {key: _left_open(of_key) for key, of_key in inner.items()}
        elif name in ("allOf", "anyOf"):
            opened[name] = [*map(_left_open, inner)]
        elif isinstance(inner, dict):
            opened[name] = _left_open(inner)
    is_table = "properties" in schema or "required" in schema or "object" in schema.get("type", "")
    return {"additionalProperties": True} | opened if is_table else opened


def _table_schema(table: Table) -> dict[str, Any]:
    properties = {name: _key_schema(key) for name, key in table.keys.items()}
    properties |= {name: _table_schema(inner) for name, inner in table.inner.items()}
    single: dict[str, Any] = {
        "description": table.about,
        "type": "object",
        "properties": properties,
        "additionalProperties": False,
    }
    if table.most == 1:
        return single
    # Keywords for an object and for an array can be side by side, as each ignores the other type.
    several = {"items": single, "minItems": 1, "maxItems": table.most}
    return (
        single | several | {"type": ["object", "array"], "patternProperties": {_NUMBERED: single}}
    )


def _required_in(table: Table) -> dict[str, Any]:
    """The keys that a table must have in a whole cable."""
    single: dict[str, Any] = {
        "required": [name for name, key in table.keys.items() if key.required],
        "properties": {name: _required_in(inner) for name, inner in table.inner.items()},
    }
    # The first option is required unless another is there. Unlike `anyOf`, that names a key.
    needed = [
        {"if": {"anyOf": [{"required": [name]} for name in rest]}, "else": {"required": [first]}}
        for first, *rest in (choice.names for choice in table.choices if choice.required)
    ]
    single |= {"allOf": needed} if needed else {}
    if table.most == 1:
        return single
    is_numbered = {"type": "object", "required": ["1"]}
    return {
        "if": is_numbered,
        "then": {"additionalProperties": single},
        "else": single | {"items": single},
    }


def _case_schema() -> dict[str, Any]:
    properties = {
        name: {"description": r.about, **r.json_schema()} for name, r in CASE_KEYS.items()
    }
    single = {
        "description": "A load case: the file with some keys changed.",
        "properties": properties,
    }
    return single | {"type": ["object", "array"], "items": single, "maxItems": MOST_CASES}


def _notes_schema() -> dict[str, Any]:
    return {
        "description": "Where values came from, each under its dotted key in quotes.",
        "type": "object",
        "additionalProperties": {"type": ["string", "object"]},
    }


def _key_schema(key: Key) -> dict[str, Any]:
    schema = key.rule.json_schema()
    if key.may_be_unknown and "enum" in schema:
        schema["enum"].append(UNKNOWN)
    elif key.may_be_unknown:
        schema = {"anyOf": [*schema.get("anyOf", [schema]), {"const": UNKNOWN}]}
    return {"description": key.rule.about, **schema}


def limits_schema() -> dict[str, Any]:
    """The JSON Schema of [limits], whose keys are result columns."""
    side = {"anyOf": [{"type": "number"}, {"const": OFF}]}
    sides = {
        "type": "object",
        "properties": dict.fromkeys(SIDES, side),
        "additionalProperties": False,
    }
    limit = {"if": {"type": "object"}, "then": sides, "else": side}
    return {
        "description": "A result column, with its worst value or { min = ..., max = ... }.",
        "type": "object",
        "properties": dict.fromkeys(COLUMNS, limit),
        "patternProperties": {"_(mm2?|m|percent|km|a|c|w|mw|real|imag|deg|t|spacing)$|[.]": limit}
        | {f"^{t.name}$": {"type": "object"} for t in OUTERMOST},
        "additionalProperties": False,
    }
