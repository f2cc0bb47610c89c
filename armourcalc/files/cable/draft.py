"""A cable file's tables under their canonical names, with overrides applied but nothing checked."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from armourcalc.cable.cable import Case
from armourcalc.cable.keys import (
    UNKNOWN,
    VARIANT_NAME,
    is_within,
    kind_of,
    limited_column,
    numbered,
)
from armourcalc.cable.schema import CASE, LIMITS, NOTES, SIDES, TABLES, displaced_by
from armourcalc.cable.sections import no_such_section, section_names, tables_named
from armourcalc.cable.tables.core.covering import SERVING
from armourcalc.cable.tables.load import FILE_KEY
from armourcalc.cable.tables.variant import VARIANT, may_vary
from armourcalc.codes import Code
from armourcalc.columns import side_of
from armourcalc.files.cable.dotted_keys import flattened, is_lifted, split_key
from armourcalc.files.cable.hints import canonical, is_key, unknown_key, unknown_table
from armourcalc.files.text.syntax import UNREADABLE
from armourcalc.front_end import worded
from armourcalc.problems import Problem
from armourcalc.text import shortened

_MOST_UNKNOWN_NAMES = 200
_ROUTE = "installation"


@dataclass
class Draft:
    """Tables go by dotted names: "armour", or "armour.1" and so on where a kind is repeated.

    A variant's keys stand in tables such as "variant.conductor". Every limit stands in "limits".
    """

    source: str
    tables: dict[str, dict[str, object]] = field(default_factory=lambda: {"": {}})
    counts: dict[str, int] = field(default_factory=dict)  # of each repeated kind
    errors: list[Problem] = field(default_factory=list)
    warnings: tuple[Problem, ...] = ()  # about the text of its files
    # Keys and tables that already have an error, and so are not called missing as well.
    broken: set[str] = field(default_factory=set)
    # The option that each overridden key came from.
    options: dict[str, str] = field(default_factory=dict)
    overridden: set[str] = field(default_factory=set)  # the file's keys that gave way to those
    # What the file itself said for each overridden key, or None.
    typed_before: dict[str, object] = field(default_factory=dict)
    load_folder: str = ""  # what `load.file` is relative to, once that is known
    section: str = ""  # the one [installation] table that counts, if one was chosen
    # The file that is included, and the keys and tables that came from it.
    included: str = ""
    included_keys: set[str] = field(default_factory=set)
    replaced_tables: list[str] = field(default_factory=list)  # its kinds that gave way as a whole
    is_reading_included: bool = False
    # As they were parsed, and whether they came from the included file.
    typed_cases: tuple[object, bool] | None = None
    notes: dict[str, tuple[object, bool]] = field(default_factory=dict)
    # If it is made from a cable: that one's cases, or the case that it is.
    cases: list[Case] = field(default_factory=list)
    case: Case | None = None
    set_keys: frozenset[str] = frozenset()
    # The variants' keys, which wait until the base cable's tables are all there.
    _waiting: list[tuple[str, object, bool]] = field(default_factory=list)

    def error(self, code: Code, key: str, message: str, value: object = None) -> None:
        """Record an error, naming the file or the option that the key came from."""
        place = key if self.has(key) else key.rpartition(".")[0] or key
        is_included = self.is_reading_included or place in self.included_keys
        origin = self.included if is_included else self.source
        origin = self.case.beside(origin) if self.case and is_included else origin
        origin = f"{self.source}: {self.options[key]}" if self.options.get(key) else origin
        self.errors.append(Problem(origin, key, message, value, code))
        self.broken.add(key)

    def has(self, key: str) -> bool:
        """Whether a key or table is given, even with an error."""
        table, name = split_key(key)
        return name in self.tables.get(table, {}) or key in self.tables or key in self.broken

    def raw(self, key: str) -> object:
        """A key's value as it was typed, or None."""
        table, name = split_key(key)
        return self.tables.get(table, {}).get(name)

    def names(self, kind: str) -> tuple[str, ...]:
        """The tables that this cable has, or would have, of one kind."""
        return numbered(kind, self.counts.get(kind, 1))

    def add_table(self, table: str, content: Mapping[str, object]) -> None:
        """Take in a parsed table and those inside it, with an error for each unknown name."""
        self.tables.setdefault(table, {})
        self._note_origin(table)
        seen: set[str] = set()
        for typed, raw in content.items():
            if len(self.errors) > _MOST_UNKNOWN_NAMES:
                return
            name = canonical(typed).replace(".", "_")
            key = f"{table}.{name}" if table else name
            if name in seen:
                message = f"given twice, the second time as {shortened(typed)}. Keep one."
                self.error(Code.CONFLICT, key, message)
            elif kind_of(table) == VARIANT_NAME and name not in VARIANT.keys:
                for inner, value in flattened(f"{table}.{typed}", raw):
                    self._waiting.append((inner, value, self.is_reading_included))
            elif key == CASE:
                self.replaced_tables += [CASE] if self.typed_cases else []
                self.typed_cases = raw, self.is_reading_included
            elif key == NOTES and isinstance(raw, dict):
                each = (note for inner, text in raw.items() for note in flattened(inner, text))
                self.notes |= {noted: (text, self.is_reading_included) for noted, text in each}
            elif table == LIMITS:
                self._add_limits(f"{LIMITS}.{typed}", raw)
            elif key in TABLES and TABLES[key].most > 1:
                self._add_repeated(key, raw)
            elif (kind_of(key) in TABLES or key == LIMITS) and not name.isdecimal():
                if isinstance(raw, dict):
                    self.add_table(key, raw)
                else:
                    self.error(Code.BAD_VALUE, key, f"must be one table, headed [{kind_of(key)}].")
            elif isinstance(raw, dict) and not is_key(kind_of(table), name):
                message, meant = unknown_table(key)
                self.error(Code.UNKNOWN_NAME, f"[{shortened(key)}]", message)
                self.broken.add(meant or "")
            else:
                self._put(table, name, raw)
            seen.add(name)

    def place_variants(self) -> None:
        """Take in the variants' keys, which are checked against the base cable's tables."""
        waiting, self._waiting = self._waiting, []
        for typed, raw, self.is_reading_included in waiting:
            if (key := self.locate(typed)) and self.has(key):
                self.error(Code.CONFLICT, key, "given twice. Keep one.")
            elif key:
                self._put(*split_key(key), raw)
        self.is_reading_included = False

    def remove(self, kind: str) -> None:
        """Take out every table of one kind, with all that is in it."""
        self.tables = {name: t for name, t in self.tables.items() if not is_within(name, [kind])}
        self.included_keys = {key for key in self.included_keys if not is_within(key, [kind])}
        self._waiting = [change for change in self._waiting if not is_within(change[0], [kind])]
        self.counts.pop(kind, None)

    def make_room(self, overridden: Iterable[str]) -> None:
        """Let overrides bring numbered tables of a kind that the file does not have."""
        absent = {kind for kind in TABLES if TABLES[kind].most > 1 and kind not in self.counts}
        for key in overridden:
            kind, number, *_ = (canonical(part) for part in f"{key}.".split("."))
            if kind in absent and number.isdecimal() and len(number) < 4:
                most = min(int(number), TABLES[kind].most)
                self.counts[kind] = max(self.counts.get(kind, 1), most)
        for kind in absent & self.counts.keys():
            self.tables |= {name: {} for name in self.names(kind)}

    def override(self, typed: str, raw: object, option: str) -> str | None:
        """Set a key from outside the file. Returns its canonical name, if it has one."""
        if (key := self.locate(typed, option)) is None:
            return None
        # An axis may give the range of what --set has made unknown.
        unknown = str(self.raw(key)).strip().lower() == UNKNOWN
        repeated = key in self.options and not unknown
        self.options[key] = option
        self.load_folder = "" if key == FILE_KEY else self.load_folder
        self.typed_before.setdefault(key, self.raw(key))
        if repeated:
            self.error(
                Code.CONFLICT,
                key,
                f"given twice {worded('on the command line', 'among the arguments')}. Keep one.",
            )
            return None
        return key if self.replace_keys([(key, raw)]) else None

    def replace_keys(self, changes: list[tuple[str, object]]) -> bool:
        """Set located keys, which displace their alternatives. Returns whether all are known."""
        changed_keys = {key for key, _ in changes}
        self.overridden |= set(filter(self.has, changed_keys))
        known = [(key, raw) for key, raw in changes if self._put(*split_key(key), raw)]
        for key, raw in known:
            self.drop(_alternatives_to(key, raw), changed_keys)
            self.keep_kinds(key, [raw], changed_keys)
        return len(known) == len(changes)

    def keep_kinds(
        self, key: str, raw_words: Iterable[object], changed_keys: Iterable[str] = ()
    ) -> None:
        """Once a table's kind is chosen from outside the file, drop its keys of other kinds."""
        table, name = split_key(key)
        declared = TABLES.get(kind_of(table))
        if declared and name in declared.by_kind:
            with suppress(ValueError):
                words = [str(declared.keys[name].rule.parse(raw)) for raw in raw_words]
                self.drop(
                    [f"{table}.{other}" for other in declared.foreign_to(name, words)], changed_keys
                )

    def locate(self, typed: str, option: str = "") -> str | None:
        """The canonical name of a dotted key, or None with an error if its table does not exist."""
        *path, name = (canonical(part) for part in typed.split("."))
        if path[:1] == [LIMITS]:
            return ".".join([*path, name])
        variant: list[str] = []
        inner = 2 if path[1:2] and path[1].isdecimal() else 1
        if path[:1] == [VARIANT_NAME] and path[inner:]:
            variant, path = self._numbered(path[:inner]), path[inner:]
        elif path[:1] == [_ROUTE] and path[1:] and not path[1].isdecimal():
            path = self._named_section(typed)
        path = self._numbered(path)
        key = ".".join([*variant, *path, name])
        adds_layer = bool(variant) and ".".join(path) in numbered(SERVING.name, SERVING.most)
        fault = variant and self._fault_of(variant, key)
        fault = fault or ("" if adds_layer else self._fault_of(path, key))
        kind = kind_of(".".join(path))
        if variant and not fault and is_key(kind, name) and not may_vary(kind, name):
            fault = "a variant changes only the cable's construction, and cost.cable_per_m."
        if not fault:
            return key
        self.options |= {key: option} if option else {}
        self.error(Code.UNKNOWN_NAME, key, fault)
        return None

    def _numbered(self, path: list[str]) -> list[str]:
        """The only table of its kind has no number."""
        is_only = path[1:2] == ["1"] and len(self.names(path[0])) == 1
        return [path[0], *path[2:]] if is_only else path

    def _section_names(self) -> dict[str, str]:
        tables = ((name, self.tables.get(name, {})) for name in self.names(_ROUTE))
        return section_names({f"{t}.{k}": raw for t, keys in tables for k, raw in keys.items()})

    def _named_section(self, typed: str) -> list[str]:
        wanted = typed.partition(".")[2].rpartition(".")[0].strip("\"'")
        tables = tables_named(self._section_names(), wanted)
        return tables[0].split(".") if len(tables) == 1 else [_ROUTE, wanted]

    def _fault_of(self, path: list[str], key: str) -> str:
        """Why this cable has no such table, or an empty text if it has."""
        table = ".".join(path)
        kind, names = kind_of(table), self.names(path[0]) if path else ("",)
        if kind not in TABLES:
            if path[0] != _ROUTE:
                return unknown_table(kind)[0]
            if tables_named(self._section_names(), path[1]):
                return "several sections have this name. Give its number instead."
            return no_such_section(self._section_names(), path[1])
        if table == kind and len(names) > 1:
            fix = f"Say which, as in {key.replace(path[0], names[-1], 1)}."
            return f"this cable has {len(names)} of them. {fix}"
        if table != kind and (".".join(path[:2]) not in names or len(path) > kind.count(".") + 2):
            what = {_ROUTE: "section", VARIANT_NAME: "variant", "heat_source": "source"}
            return f"no such {what.get(path[0], 'layer')}. This cable's are {', '.join(names)}."
        return ""

    def drop(self, keys: Iterable[str], changed_keys: Iterable[str] = ()) -> None:
        """Drop only what the file gave, as two alternatives from one place must agree."""
        protected = [*self.options, *changed_keys]
        for key in keys:
            table, name = split_key(key)
            if not any(
                is_within(other, [key]) if table != LIMITS else other == key for other in protected
            ):
                if self.tables.get(table, {}).pop(name, None) is not None:
                    self.overridden.add(key)
                self.tables.pop(key, None)

    def _put(self, table: str, name: str, raw: object) -> bool:
        prefix = f"{table}." if table else ""
        unreadable = isinstance(raw, str) and raw == UNREADABLE
        if table == LIMITS and isinstance(raw, dict):
            self._add_limits(prefix + name, raw)
            return True
        self._note_origin(prefix + name)
        if not is_key(kind_of(table), name):
            message, meant = unknown_key(kind_of(table), name)
            key = prefix + shortened(name)
            self.broken.add(key)
            self.error(Code.UNKNOWN_NAME, key, message, None if unreadable else raw)
            self.broken.add(f"{prefix}{meant}")
            return False
        if unreadable:
            self.broken.add(prefix + name)
        else:
            self.tables.setdefault(table, {})[name] = raw
        return True

    def _note_origin(self, key: str) -> None:
        if self.is_reading_included and key:
            self.included_keys.add(key)
        else:
            self.included_keys.discard(key)

    def _add_limits(self, typed: str, raw: object) -> None:
        for inner, value in flattened(typed, raw):
            key = ".".join(map(canonical, inner.split(".")))
            if value == {}:
                self.error(Code.MISSING, key, "has no side. Write { min = ... } or { max = ... }.")
            elif self.has(key) and key not in self.options:
                self.error(Code.CONFLICT, key, "given twice. Keep one.")
            else:
                self._put(*split_key(key), value)

    def _add_repeated(self, kind: str, raw: object) -> None:
        """Take in [kind], or [[kind]] once for each, or [kind.1], [kind.2] and so on."""
        items = raw if isinstance(raw, list) else [raw]
        if isinstance(raw, dict) and any(name.isdecimal() for name in raw):
            numbers = [str(number) for number in range(1, len(raw) + 1)]
            if set(raw) != set(numbers):
                fix = f"Head them [{kind}.1], [{kind}.2] and so on, with no plain [{kind}]."
                self.error(Code.BAD_VALUE, kind, f"numbered tables must count from 1. {fix}")
                return
            items = [raw[number] for number in numbers]
        tables, most = [item for item in items if isinstance(item, dict)], TABLES[kind].most
        if not 1 <= len(tables) == len(items) <= most:
            message = f"must be one table, [{kind}], or 1 to {most} tables [[{kind}]]."
            self.error(Code.BAD_VALUE, kind, message)
            return
        self.counts[kind] = len(tables)
        for name, table in zip(self.names(kind), tables, strict=True):
            self.add_table(name, table)


def _alternatives_to(key: str, raw: object) -> list[str]:
    if not key.startswith(f"{LIMITS}."):
        return displaced_by(key)
    # A plain limit and its worse side are alternatives too, and a plain "off" lifts both sides.
    plain = f"{LIMITS}.{limited_column(key)}"
    if key == plain and is_lifted(key, raw):
        return [f"{plain}.{side}" for side in SIDES]
    ways = [plain, f"{plain}.{side_of(plain)}"]
    return [other for other in ways if other != key] if key in ways else []
