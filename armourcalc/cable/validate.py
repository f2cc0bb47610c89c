"""A draft's values checked one by one, and then which keys go together."""

from itertools import pairwise

from pydantic import ValidationError

from armourcalc.cable.draft import Draft
from armourcalc.cable.rules import Keyword, Value
from armourcalc.cable.schema import CURVE, LIMIT, LIMITS, TABLES, kind_of, rule_for


def sound_values(draft: Draft) -> dict[str, Value]:
    """The values that pass their own rule, by dotted key. Every fault goes to the draft."""
    for table in ("operation", "cores", *draft.layers):
        if not draft.has(table):
            fields = TABLES[kind_of(table)].model_fields
            keys = ", ".join(key for key, info in fields.items() if info.is_required())
            draft.fault(f"[{table}]", f"missing table. Add it; its keys include {keys}.")
    values: dict[str, Value] = {}
    for table, content in draft.tables.items():
        prefix = f"{table}." if table else ""
        sound = _limits(draft, content) if table == LIMITS else _table(draft, prefix, content)
        values |= {prefix + key: value for key, value in sound.items()}

    if "cores" in draft.tables and not any(
        draft.has(f"cores.{key}") for key in ("helix_radius_mm", "diameter_mm")
    ):
        draft.fault("cores.helix_radius_mm", "missing. Add it, or cores.diameter_mm.")
    _conductor_and_sheath(draft)
    for layer in draft.layers:
        if layer in draft.tables:
            _metal(draft, layer)
            _one_of(draft, f"{layer}.relative_permeability", f"{layer}.{CURVE}")
            _curve(draft, f"{layer}.{CURVE}", values)
    return values


def _table(draft: Draft, prefix: str, content: dict[str, object]) -> dict[str, Value]:
    sound: dict[str, Value] = {}
    try:
        TABLES[kind_of(prefix[:-1])].model_validate(content, context=sound)
    except ValidationError as failure:
        for error in failure.errors():
            key = f"{prefix}{error['loc'][0]}"
            if error["type"] != "missing":
                draft.fault(key, str(error["ctx"]["error"]), error["input"])
            elif key not in draft.reported:
                rule = rule_for(key)
                words = rule.words if isinstance(rule, Keyword) else ()
                choices = " or ".join(f'"{word}"' for word in words)
                draft.fault(key, f"missing. Add it{' as ' * bool(words)}{choices}. {rule.about}")
    return sound


def _limits(draft: Draft, content: dict[str, object]) -> dict[str, Value]:
    sound: dict[str, Value] = {}
    for name, raw in content.items():
        try:
            sound[name] = LIMIT.parse(raw)
        except ValueError as error:
            draft.fault(f"{LIMITS}.{name}", str(error), raw)
    return sound


def _one_of(draft: Draft, first: str, second: str) -> None:
    if draft.has(first) and draft.has(second):
        draft.fault(first, f"given as well as {second}. Keep one of them.")
    elif not draft.has(first) and not draft.has(second):
        draft.fault(first, f"missing. Add it, or {second}.")


def _metal(draft: Draft, table: str) -> None:
    material, temperature = f"{table}.material", f"{table}.temperature_c"
    fixed = f"{table}.conductivity_s_per_m"
    # A rating finds the temperatures itself.
    if draft.has(material) and not any(map(draft.has, (fixed, temperature, "thermal"))):
        draft.fault(temperature, f"missing. {material} needs it: add the working temperature.")
    elif draft.has(temperature) and draft.has(fixed) and not draft.has(material):
        draft.fault(
            temperature, f"has no effect on {fixed}. Remove it, or give {material} instead."
        )
    _one_of(draft, fixed, material)


def _conductor_and_sheath(draft: Draft) -> None:
    diameter, direct = "conductor.diameter_mm", "conductor.dc_resistance_ohm_per_km"
    if "sheath" in draft.tables:
        _metal(draft, "sheath")
    if not draft.has(diameter):
        idle = [
            f"conductor.{key}"
            for key in draft.tables.get("conductor", {})
            if key != "ac_resistance_ohm_per_km"
        ]
        if needing := ["[sheath]"] * ("sheath" in draft.tables) + idle:
            draft.fault(
                diameter, f"missing. Add it: filament cores cannot use {', '.join(needing)}."
            )
    elif draft.has(direct) and not draft.has("conductor.material"):
        mend = "Give that and temperature_c, and no conductivity_s_per_m."
        draft.fault(direct, f"goes with conductor.material. {mend}")
    else:
        _metal(draft, "conductor")


def _curve(draft: Draft, table: str, values: dict[str, Value]) -> None:
    keys = [f"{table}.{name}" for name in ("flux_density_t", "real", "loss")]
    arrays = {key: array for key in keys if isinstance(array := values.get(key), tuple)}
    if len({len(array) for array in arrays.values()}) > 1:
        lengths = ", ".join(f"{key.rpartition('.')[2]} has {len(a)}" for key, a in arrays.items())
        draft.fault(
            table, f"arrays of unequal length: {lengths}. Give each the same number of points."
        )
    flux = arrays.get(keys[0], ())
    for position, (before, after) in enumerate(pairwise(flux), 2):
        if after <= before:
            mend = "Sort the points by increasing flux density, each once."
            draft.fault(keys[0], f"not rising at point {position}. {mend}", flux)
            break
