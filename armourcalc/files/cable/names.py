"""From keys as they are typed, nested or dotted, to their canonical names and checked values."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from armourcalc.cable.changes import Heading, Invalid
from armourcalc.cable.keys import VARIANT_NAME, kind_of, numbered, table_of
from armourcalc.cable.schema import INCLUDE, LIMITS, TABLES
from armourcalc.cable.sections import no_such_section, section_names, tables_named
from armourcalc.cable.tables.core.covering import SERVING
from armourcalc.cable.tables.variant import may_vary
from armourcalc.codes import Code
from armourcalc.files.cable.hints import (
    canonical_key,
    is_key,
    unknown_key,
    unknown_table,
)
from armourcalc.files.cable.validate import parsed
from armourcalc.files.text.syntax import UNREADABLE
from armourcalc.text import shortened

Pairs = Iterable[tuple[str, object]]
# By kind of repeated table: the numbers that those of one file have in the whole cable.
Numbers = Mapping[str, tuple[int, ...]]
REPEATED = [kind for kind, table in TABLES.items() if table.most > 1]
_MOST_UNKNOWN_NAMES = 200
_ROUTE = "installation"


class Names:
    """The tables of one cable, by which the keys of a change get their canonical names.

    A table goes by "armour", or by "armour.1" and so on where a kind is repeated. A variant's keys
    stand in tables such as "variant.conductor".
    """

    def __init__(
        self,
        earlier: Mapping[str, object],
        typed: Iterable[str],
        numbers: Numbers | None = None,
        counts: Mapping[str, int] | None = None,
    ) -> None:
        """Collect the tables. `typed` keys may bring some of a kind that the cable lacks."""
        self._numbers, self._values = numbers or {}, dict(earlier)
        self._counts = {kind: len(TABLES[kind].among(earlier)) for kind in REPEATED} | {
            **(counts or {})
        }
        absent = {kind for kind, count in self._counts.items() if not count}
        for kind, number, *_ in (f"{canonical_key(key)}.".split(".") for key in typed):
            if kind in absent and number.isdecimal() and len(number) < 4:
                self._counts[kind] = max(self._counts[kind], min(int(number), TABLES[kind].most))
        self._brought = [name for kind in absent if self._counts[kind] for name in self._of(kind)]

    def keys(self, pairs: Pairs, twice: str = "given twice") -> dict[str, object]:
        """The keys of a change, with their tables. Whatever is wrong has an Invalid value."""
        keys: dict[str, object] = dict.fromkeys(self._brought, Heading.TABLE)
        unknown_names = 0
        for typed, raw in flattened(pairs):
            for key, value in self._entries(typed, raw):
                if value is Heading.TABLE:
                    keys.setdefault(key, value)
                elif keys.setdefault(key, value) not in (value, Heading.TABLE):
                    keys[key] = Invalid(None, f"{twice}. Keep one.", Code.CONFLICT)
                else:
                    keys[key] = self._values[key] = value
                unknown_names += isinstance(value, Invalid)
            if unknown_names > _MOST_UNKNOWN_NAMES:
                break
        return keys

    def key(self, typed: str) -> str:
        """The canonical name of a dotted key, or a ValueError if the cable cannot have it."""
        key, fault = self._located(typed)
        if fault:
            raise ValueError(fault.message)
        return key

    def _entries(self, typed: str, raw: object) -> Iterator[tuple[str, object]]:
        if raw is Heading.TABLE:
            table, why_not = self._table(typed)
            yield from [] if why_not or table_of(table) not in ("", table) else [(table, raw)]
            return
        key, fault = self._located(typed)
        if fault and (kind_of(key) in TABLES or key == LIMITS) and key:
            many = f", or up to {TABLES[key].most} tables [[{key}]]" if key in REPEATED else ""
            yield key, Invalid(None, f"must be one table, headed [{kind_of(key)}]{many}.")
        elif fault and isinstance(raw, dict):
            message, meant = unknown_table(key)
            yield f"[{shortened(key)}]", Invalid(None, message, Code.UNKNOWN_NAME, meant or "")
        elif fault:
            yield (
                key,
                fault._replace(raw=None if isinstance(raw, str) and raw == UNREADABLE else raw),
            )
        elif key == INCLUDE:
            message = "can be given only in the file, or in the overrides with which it is read."
            yield key, Invalid(raw, message, Code.CONFLICT)
        else:
            table = key.rpartition(".")[0]
            if table and not key.startswith(f"{LIMITS}."):
                yield table_of(table) or table, Heading.TABLE
            yield key, parsed(key, raw)

    def _located(self, typed: str) -> tuple[str, Invalid | None]:
        """A key's canonical name, and why the cable cannot have it."""
        head, _, name = typed.rpartition(".")
        if canonical_key(typed).startswith(f"{LIMITS}."):
            (table, fault), name = (LIMITS, ""), typed.partition(".")[2]
        else:
            table, fault = self._table(head)
        name, kind, prefix = canonical_key(name), kind_of(table), f"{table}." if table else ""
        if fault:
            return prefix + name, Invalid(None, fault.replace("KEY", name), Code.UNKNOWN_NAME)
        if not is_key(kind, name):
            message, meant = unknown_key(kind, name)
            return prefix + shortened(name), Invalid(
                None, message, Code.UNKNOWN_NAME, f"{prefix}{meant}"
            )
        if table_of(table) not in ("", table) and not may_vary(kind, name):
            message = "a variant changes only the cable's construction, and cost.cable_per_m."
            return prefix + name, Invalid(None, message, Code.UNKNOWN_NAME)
        return prefix + name, None

    def _table(self, typed: str) -> tuple[str, str]:
        """A table's canonical name, and why the cable has no such table."""
        path, variant = canonical_key(typed).split(".") if typed else [], list[str]()
        inner = 2 if path[1:2] and path[1].isdecimal() else 1
        if path[:1] == [VARIANT_NAME] and path[inner:]:
            variant, path = self._numbered(path[:inner]), path[inner:]
        if path[:1] == [_ROUTE] and path[1:] and not path[1].isdecimal():
            return self._section(typed.partition(".")[2].strip("\"'"))
        path = self._numbered(path)
        table = ".".join([*variant, *path])
        adds_layer = bool(variant) and ".".join(path) in numbered(SERVING.name, SERVING.most)
        return table, self._fault_of(variant, table) or (
            "" if adds_layer else self._fault_of(path, table)
        )

    def _of(self, kind: str) -> tuple[str, ...]:
        return numbered(kind, self._counts.get(kind) or 1)

    def _numbered(self, path: list[str]) -> list[str]:
        """The path with its table's number in the whole cable. A table that is alone has none."""
        has_number = bool(path[1:]) and path[1].isdecimal() and len(path[1]) < 9
        own = self._numbers.get(path[0], ()) if path else ()
        if not has_number and len(own) != 1:
            return path
        number = int(path[1]) if has_number else 1
        number = own[number - 1] if 0 < number <= len(own) else number
        is_alone = number == 1 == len(self._of(path[0]))
        return [path[0], *([] if is_alone else [str(number)]), *path[1 + has_number :]]

    def _section(self, wanted: str) -> tuple[str, str]:
        names = section_names(self._values)
        if len(tables := tables_named(names, wanted)) == 1:
            return tables[0], ""
        several = "several sections have this name. Give its number instead."
        return f"{_ROUTE}.{wanted}", several if tables else no_such_section(names, wanted)

    def _fault_of(self, path: list[str], whole: str) -> str:
        table = ".".join(path)
        kind, names = kind_of(table), self._of(path[0]) if path else ("",)
        if kind not in TABLES:
            return unknown_table(kind)[0]
        if table == kind and len(names) > 1:
            fix = f"Say which, as in {whole.replace(path[0], names[-1], 1)}.KEY."
            return f"this cable has {len(names)} of them. {fix}"
        if table != kind and (".".join(path[:2]) not in names or len(path) > kind.count(".") + 2):
            what = {_ROUTE: "section", VARIANT_NAME: "variant", "heat_source": "source"}
            fix = f"Numbered tables count from 1, and this cable's are {', '.join(names)}."
            return f"no such {what.get(path[0], 'layer')}. {fix}"
        return ""


def flattened(pairs: Iterable[tuple[str, Any]]) -> Iterator[tuple[str, object]]:
    """The dotted keys in some parsed tables, each after the heading of its table."""
    for typed, raw in pairs:
        *path, name = parts = canonical_key(typed).split(".")
        kind, inner = kind_of(".".join(parts)), raw
        if kind in REPEATED and isinstance(raw, list):
            with suppress(ValueError):
                inner = dict(enumerate(tables_in(raw), 1))
        is_section = path[:1] == [_ROUTE] and not is_key(_ROUTE, name)
        if isinstance(inner, dict) and (
            (kind and kind in TABLES) or is_section or parts[0] == LIMITS
        ):
            yield typed, Heading.TABLE
            yield from flattened((f"{typed}.{key}", value) for key, value in inner.items())
        else:
            yield typed, raw


def tables_in(raw: Any) -> list[dict[str, Any]]:
    """The tables of [kind], of [[kind]], or of [kind.1], [kind.2] and so on. Or a ValueError."""
    tables = raw if isinstance(raw, list) else [raw]
    if isinstance(raw, dict) and any(map(str.isdecimal, raw)):
        tables = [raw.get(str(number)) for number in range(1, len(raw) + 1)]
    if not tables or not all(isinstance(table, dict) for table in tables):
        raise ValueError("not a list of tables")
    return tables
