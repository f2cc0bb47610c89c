"""Values checked one by one, and a cable's keys against what each table declares."""

from collections.abc import Collection, Iterator, Mapping

from armourcalc.cable.changes import Heading, Invalid
from armourcalc.cable.keys import UNKNOWN, Key, if_unknown, kind_of, limited_column, table_of
from armourcalc.cable.schema import LIMITS, OFF, OUTERMOST, SIDES, TABLES, rule_for, side_of
from armourcalc.cable.tables.core.covering import SERVING
from armourcalc.cable.text_types import NameList, Text
from armourcalc.cable.value_types import Keyword, Value
from armourcalc.cable.variants import variant_keys
from armourcalc.codes import Code
from armourcalc.files.text.syntax import UNREADABLE
from armourcalc.front_end import worded

Faults = Iterator[tuple[str, Invalid]]


def parsed(key: str, raw: object) -> Value | Invalid:
    """One key's clean value, or what is wrong with it."""
    try:
        return (
            Invalid(None, "")
            if isinstance(raw, str) and raw == UNREADABLE
            else parse_value(key, raw)
        )
    except ValueError as error:
        return Invalid(raw, str(error))


def parse_value(key: str, raw: object) -> Value:
    """One key's clean value, or a ValueError with the fix."""
    rule, (table, _, name) = rule_for(key), key.rpartition(".")
    is_limit, word = (
        key.startswith(f"{LIMITS}."),
        raw.strip().lower() if isinstance(raw, str) else "",
    )
    if word == UNKNOWN and not isinstance(rule, Text | NameList):
        if not is_limit and TABLES[kind_of(table)].keys[name].may_be_unknown:
            return UNKNOWN
        raise ValueError(
            "only relative_permeability, the lay_length_m or lay_direction of the cores or the "
            "armour, and the filler's resistivity may be unknown. "
            f"Give a value, and try others with {worded('`bounds --vary`', 'bounds(cable, vary)')}."
        )
    if is_limit and "{" in word:
        raise ValueError(f"here a side is a key of its own. Write {key}.min or {key}.max.")
    return OFF if is_limit and word == OFF else rule.parse(raw)


def faults_of(keys: Mapping[str, object]) -> Faults:
    """What is wrong with a cable's keys and tables: each by itself, and what each table lacks."""
    faults = {key: value for key, value in keys.items() if isinstance(value, Invalid)}
    yield from faults.items()
    given = {*keys, *(fault.meant for fault in faults.values())}
    for declared in OUTERMOST:
        if declared.required and not declared.among(given):
            names = [name for name, key in declared.keys.items() if key.required]
            names += [choice.names[0] for choice in declared.choices if choice.required]
            message = f"missing table. Add it; its keys include {', '.join(names)}."
            yield f"[{declared.name}]", Invalid(None, message, Code.MISSING, declared.name)
    for table in (key for key, value in keys.items() if value is Heading.TABLE):
        yield from _faults_of_table(table, given) if kind_of(table) in TABLES else ()
    yield from _crossed_limits(keys)


def faults_of_variants(values: Mapping[str, Value]) -> Faults:
    """What each variant's cable lacks."""
    for variant in sorted({table_of(key) for key in values} - {""}):
        keys, typed_as = variant_keys(values, variant)
        given = {*keys, *(key.rpartition(".")[0] for key in keys)}
        for table in sorted({key.rpartition(".")[0] for key in typed_as}):
            yield from ((f"{variant}.{k}", fault) for k, fault in _faults_of_table(table, given))
        for number, layer in enumerate(SERVING.among(given), 1):
            if layer not in (SERVING.name, f"{SERVING.name}.{number}"):
                message = f"leaves a gap in the layers. Call it {SERVING.name}.{number}."
                yield f"{variant}.{layer}", Invalid(None, message)


def _faults_of_table(table: str, given: Collection[str]) -> Faults:
    declared = TABLES[kind_of(table)]
    for name, key in declared.keys.items():
        if key.required and f"{table}.{name}" not in given:
            yield f"{table}.{name}", Invalid(None, _how_to_add(key), Code.MISSING)
    for choice in declared.choices:
        first, *others = keys = [f"{table}.{name}" for name in choice.names]
        typed = [key for key in keys if key in given]
        if choice.required and not typed:
            yield (
                first,
                Invalid(
                    None,
                    f"missing. Add it, or {' or '.join(others)}.{if_unknown(choice.options[0])}",
                    Code.MISSING,
                ),
            )
        elif choice.exclusive and len(typed) > 1:
            yield (
                first,
                Invalid(None, f"given as well as {typed[1]}. Keep one of them.", Code.CONFLICT),
            )


def _how_to_add(key: Key) -> str:
    fix = "Add it"
    if isinstance(key.rule, Keyword):
        fix += f" as {key.name} = " + " or ".join(f'"{word}"' for word in key.rule.words)
    return f"missing. {fix}. {key.rule.about}{if_unknown(key)}"


def _crossed_limits(keys: Mapping[str, object]) -> Faults:
    limits = {k: v for k, v in keys.items() if k.startswith(f"{LIMITS}.") and isinstance(v, float)}
    for key, least in limits.items():
        for other, most in limits.items():
            sides = side_of(key), side_of(other)
            if limited_column(key) == limited_column(other) and sides == SIDES and least > most:
                message = f"above the maximum, {most:.9g}, so nothing can pass. Check both."
                yield key, Invalid(least, message, Code.CONFLICT)
