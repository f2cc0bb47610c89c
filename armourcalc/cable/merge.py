"""Merge a stack of changes. Only this module decides which value gives way."""

from collections.abc import Iterable, Iterator, Mapping

from armourcalc.cable.changes import Change, Heading, Invalid, Setting, Stage
from armourcalc.cable.keys import is_within, kind_of, limited_column, plain_key, table_of
from armourcalc.cable.schema import ACCEPT, LIMITS, OFF, SIDES, TABLES, side_of
from armourcalc.cable.tables.operation import CURRENT_KEY, POWER_KEY

MATERIAL, AREA = "material", "area_mm2"
_RESISTANCES = ("dc_resistance_ohm_per_km", "ac_resistance_ohm_per_km")
_OF_STEEL = ("relative_permeability", "permeability_curve")
# By a table's kind and a key: the values that are stated for that one metal, or that one size.
_DEPENDENTS = {
    **{
        (kind, MATERIAL): (*_RESISTANCES, "skin_factor", "proximity_factor")
        for kind in ("conductor", "screen", "sheath")
    },
    ("armour", MATERIAL): _OF_STEEL,
    ("conductor", AREA): ("diameter_mm", *_RESISTANCES),
}


def merged(changes: Iterable[Change]) -> dict[str, Setting]:
    """What is left of each key after all these changes."""
    settings: dict[str, Setting] = {}
    for position, change in enumerate(changes):
        earlier = {key: setting.value for key, setting in settings.items()}
        for key in giving_way(earlier, change):
            del settings[key]
        for key, value in change.keys.items():
            if (
                key == ACCEPT
                and isinstance(value, tuple)
                and type(codes := earlier.get(key)) is tuple
            ):
                value = value if isinstance(value, Invalid) else (*dict.fromkeys(codes + value),)
            if value is not Heading.TABLE or key not in settings:
                settings[key] = Setting(value, change, position)
    return settings


def giving_way(earlier: Mapping[str, object], change: Change) -> set[str]:
    """The earlier keys that a change removes: its alternatives, and what it makes untrue.

    A sweep watches the comparisons of values here, to learn which designs have the same keys. So
    compare values only with == and !=, and only where some key could go.
    """
    gone: set[str] = set()
    for key, value in change.keys.items() if earlier else ():
        if key.startswith(f"{LIMITS}."):
            gone |= earlier.keys() & _other_ways_to_limit(key, value)
        elif value is not Heading.TABLE:
            rivals = _removable(_alternatives(key, value, earlier), earlier, change)
            gone |= rivals if rivals and earlier.get(key) != value else set()
            gone |= _made_untrue(key, value, earlier, change)
    if change.stage > Stage.FILE and POWER_KEY in change.keys:
        gone |= earlier.keys() & {CURRENT_KEY}  # even the same power now gives the currents
    return gone - change.keys.keys()


def _removable(names: Iterable[str], earlier: Mapping[str, object], change: Change) -> set[str]:
    """The earlier keys in these keys and tables, except where the change gives a value itself."""
    free = [name for name in names if name in earlier and name not in change.keys]
    return {key for key in earlier if is_within(key, free)} if free else set()


def _alternatives(key: str, value: object, earlier: Mapping[str, object]) -> Iterator[str]:
    table, _, name = key.rpartition(".")
    parent, _, inner = table.rpartition(".")
    for owner, member in [
        (table, name),
        *([(parent, inner)] if parent and not inner.isdecimal() else []),
    ]:
        if (declared := TABLES.get(kind_of(owner))) and not _implies_screens(owner, earlier):
            yield from (f"{owner}.{other}" for other in declared.displaced_by(member))
    if (declared := TABLES.get(kind_of(table))) and (by_word := declared.by_kind.get(name)):
        of_any = {f"{table}.{other}" for names in by_word.values() for other in names}
        for word in (word for word in by_word if not of_any.isdisjoint(earlier) and value == word):
            yield from (f"{table}.{other}" for other in declared.foreign_to(name, [word]))


def _implies_screens(table: str, earlier: Mapping[str, object]) -> bool:
    """Whether an insulation has both sizes, and so leaves room for screens that are not listed."""
    sizes = (f"{plain_key(table)}.{name}" for name in ("thickness_mm", "outer_diameter_mm"))
    return (
        kind_of(table) == "insulation"
        and all(size in earlier for size in sizes)
        and all(
            value != "semiconductor"
            for key, value in earlier.items()
            if key.startswith("insulation.") and key.endswith(MATERIAL)
        )
    )


def _made_untrue(
    key: str, value: object, earlier: Mapping[str, object], change: Change
) -> set[str]:
    table, _, name = key.rpartition(".")
    if not (dependents := _DEPENDENTS.get((kind_of(table), name))) or name in change.harmless:
        return set()
    # A variant that does not give this key itself inherits it, so its own values go too.
    variants = {table_of(other) for other in earlier} - {""}
    heirs = [f"{v}.{table}" for v in variants if f"{v}.{key}" not in {*earlier, *change.keys}]
    stated = (f"{owner}.{other}" for owner in (table, *heirs) for other in dependents)
    if isinstance(value, Invalid) or not (untrue := _removable(stated, earlier, change)):
        return set()
    before = earlier.get(key, earlier.get(plain_key(key)))
    if before is None and name == MATERIAL:  # a permeability is taken to be that of steel
        before = "steel" if dependents == _OF_STEEL else value
    return untrue if before is not value and value != before else set()


def _other_ways_to_limit(key: str, value: object) -> set[str]:
    """A plain limit and its worse side are alternatives, and a plain "off" lifts both sides."""
    plain = f"{LIMITS}.{limited_column(key)}"
    if key == plain and value == OFF:
        return {f"{plain}.{side}" for side in SIDES}
    ways = {plain, f"{plain}.{side_of(plain)}"}
    return ways if key in ways else set()
