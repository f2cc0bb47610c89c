"""A draft's values checked one by one, and its keys against what each table declares."""

from collections.abc import Collection

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, Key, Table, kind_of, limited_column
from armourcalc.cable.schema import LIMITS, OFF, OUTERMOST, SIDES, TABLES, rule_for
from armourcalc.cable.tables.core.covering import SERVING
from armourcalc.cable.text_types import Names, Text
from armourcalc.cable.value_types import Keyword, Value
from armourcalc.cable.variants import table_of, variant_cable
from armourcalc.codes import Code
from armourcalc.columns import side_of
from armourcalc.files.cable.dotted_keys import is_lifted, split_key
from armourcalc.files.cable.draft import Draft
from armourcalc.front_end import worded


def check_values(draft: Draft) -> dict[str, Value]:
    """The values that pass their own rule, by dotted key. Every error goes to the draft."""
    for declared in OUTERMOST:
        if declared.required and not any(map(draft.has, draft.names(declared.name))):
            keys = [name for name, key in declared.keys.items() if key.required]
            keys += [choice.names[0] for choice in declared.choices if choice.required]
            message = f"missing table. Add it; its keys include {', '.join(keys)}."
            draft.error(Code.MISSING, f"[{declared.name}]", message)
            draft.broken.add(declared.name)
    values: dict[str, Value] = {}
    for table, content in draft.tables.items():
        for name, raw in _in_order(table, content):
            key = f"{table}.{name}" if table else name
            try:
                values[key] = OFF if is_lifted(key, raw) else parse_value(key, raw)
            except ValueError as error:
                draft.error(Code.BAD_VALUE, key, str(error), raw)
        if kind_of(table) in TABLES and table_of(table) in ("", table):
            _check_keys(draft, table, TABLES[kind_of(table)])
    _check_limits(draft, values)
    return values


def check_variants(draft: Draft, cable: Cable, varied: Collection[str]) -> None:
    """Check that a variant's cable has every key that its tables require."""
    for table in {table_of(key) for key in cable.values} - {""} if not draft.errors else ():
        own_cable, merged = variant_cable(cable, table, varied)[0], Draft(draft.source)
        for key, value in own_cable.values.items():
            owner, name = split_key(key)
            merged.tables.setdefault(owner, {})[name] = value
        for owner in {split_key(key)[0] for key in own_cable.typed_as}:
            _check_keys(merged, owner, TABLES[kind_of(owner)])
        for number, layer in enumerate(SERVING.among(merged.tables), 1):
            if layer not in (SERVING.name, f"{SERVING.name}.{number}"):
                message = f"leaves a gap in the layers. Call it {SERVING.name}.{number}."
                merged.error(Code.BAD_VALUE, layer, message)
        for error in merged.errors:
            draft.error(error.code, f"{table}.{error.key}", error.message)


def _in_order(table: str, content: dict[str, object]) -> list[tuple[str, object]]:
    """A table's keys as they were typed, but with plain limits before those that name a side."""
    has_side = (name for name in content if table == LIMITS and name.endswith((".min", ".max")))
    last = set(has_side)
    return sorted(content.items(), key=lambda item: item[0] in last)


def parse_value(key: str, raw: object) -> Value:
    """One key's clean value, or a ValueError with the fix."""
    rule, (table, _, name) = rule_for(key), key.rpartition(".")
    table = LIMITS if key.startswith(f"{LIMITS}.") else table
    if (
        isinstance(raw, str)
        and raw.strip().lower() == UNKNOWN
        and not isinstance(rule, Text | Names)
    ):
        if kind_of(table) in TABLES and TABLES[kind_of(table)].keys[name].may_be_unknown:
            return UNKNOWN
        raise ValueError(
            "only relative_permeability, the lay_length_m or lay_direction of the cores or the "
            "armour, and the filler's resistivity may be unknown. "
            f"Give a value, and try others with {worded('`bounds --vary`', 'bounds(cable, vary)')}."
        )
    if table == LIMITS and isinstance(raw, str) and "{" in raw:
        raise ValueError(f"here a side is a key of its own. Write {key}.min or {key}.max.")
    return rule.parse(raw)


def _check_keys(draft: Draft, table: str, declared: Table) -> None:
    for name, key in declared.keys.items():
        if key.required and not draft.has(f"{table}.{name}"):
            draft.error(Code.MISSING, f"{table}.{name}", _how_to_add(key))
    for choice in declared.choices:
        first, *others = keys = [f"{table}.{name}" for name in choice.names]
        given = [key for key in keys if draft.has(key)]
        if choice.required and not given:
            draft.error(Code.MISSING, first, f"missing. Add it, or {' or '.join(others)}.")
        elif choice.exclusive and len(given) > 1:
            draft.error(Code.CONFLICT, first, f"given as well as {given[1]}. Keep one of them.")


def _how_to_add(key: Key) -> str:
    fix = "Add it"
    if isinstance(key.rule, Keyword):
        fix += " as " + " or ".join(f'"{word}"' for word in key.rule.words)
    advice = ' If you do not know it, write "unknown".' if key.may_be_unknown else ""
    return f"missing. {fix}. {key.rule.about}{advice}"


def _check_limits(draft: Draft, values: dict[str, Value]) -> None:
    limits = {
        k: v for k, v in values.items() if k.startswith(f"{LIMITS}.") and isinstance(v, float)
    }
    for key, least in limits.items():
        for other, most in limits.items():
            sides = side_of(key), side_of(other)
            if limited_column(key) == limited_column(other) and sides == SIDES and least > most:
                message = f"above the maximum, {most:.9g}, so nothing can pass. Check both."
                draft.error(Code.CONFLICT, key, message, least)
