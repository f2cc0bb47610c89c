"""A cable file's tables under their canonical names, with overrides applied but nothing checked."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field

from armourcalc.cable.keys import UNKNOWN, kind_of, numbered
from armourcalc.cable.schema import LIMITS, TABLES
from armourcalc.codes import Code
from armourcalc.files.hints import canonical, is_key, is_table, unknown_key, unknown_table
from armourcalc.files.syntax import UNREADABLE
from armourcalc.problems import Problem
from armourcalc.text import shortened

_MOST_UNKNOWN_NAMES = 200


@dataclass
class Draft:
    """Tables go by dotted names: "armour", or "armour.1" and so on where a kind is repeated."""

    source: str
    tables: dict[str, dict[str, object]] = field(default_factory=lambda: {"": {}})
    counts: dict[str, int] = field(default_factory=dict)  # of each repeated kind
    errors: list[Problem] = field(default_factory=list)
    # Keys and tables that already have an error, and so are not called missing as well.
    broken: set[str] = field(default_factory=set)
    # The option that each overridden key came from.
    options: dict[str, str] = field(default_factory=dict)

    overridden: set[str] = field(default_factory=set)  # the file's keys that gave way to those
    load_folder: str = ""  # what `load.file` is relative to, once that is known

    def error(self, code: Code, key: str, message: str, value: object = None) -> None:
        """Record an error, naming the option if that is where the key came from."""
        origin = f"{self.source}: {self.options[key]}" if key in self.options else self.source
        self.errors.append(Problem(origin, key, message, value, code))
        self.broken.add(key)

    def has(self, key: str) -> bool:
        """Whether a key or table is given, even with an error."""
        table, _, name = key.rpartition(".")
        return name in self.tables.get(table, {}) or key in self.tables or key in self.broken

    def names(self, kind: str) -> tuple[str, ...]:
        """The tables that this cable has, or would have, of one kind."""
        return numbered(kind, self.counts.get(kind, 1))

    def add_table(self, table: str, content: Mapping[str, object]) -> None:
        """Take in a parsed table and those inside it, with an error for each unknown name."""
        self.tables.setdefault(table, {})
        seen: set[str] = set()
        for typed, raw in content.items():
            if len(self.errors) > _MOST_UNKNOWN_NAMES:
                return
            name = canonical(typed).replace(".", "_")
            key = f"{table}.{name}" if table else name
            if name in seen:
                message = f"given twice, the second time as {shortened(typed)}. Keep one."
                self.error(Code.CONFLICT, key, message)
            elif key in TABLES and TABLES[key].most > 1:
                self._add_repeated(key, raw)
            elif is_table(kind_of(key)) and not name.isdecimal() and isinstance(raw, dict):
                self.add_table(key, raw)
            elif (kind_of(key) in TABLES or key == LIMITS) and not name.isdecimal():
                self.error(Code.BAD_VALUE, key, f"must be one table, headed [{kind_of(key)}].")
            elif isinstance(raw, dict) and not is_key(kind_of(table), name):
                message, meant = unknown_table(key)
                self.error(Code.UNKNOWN_NAME, f"[{shortened(key)}]", message)
                self.broken.add(meant or "")
            else:
                self._put(table, name, raw)
            seen.add(name)

    def make_room(self, overridden: Iterable[str]) -> None:
        """Let overrides bring numbered tables of a kind that the file does not have."""
        absent = {kind for kind in TABLES if TABLES[kind].most > 1 and kind not in self.counts}
        for key in overridden:
            kind, number, *_ = (canonical(part) for part in f"{key}.".split("."))
            if kind in absent and number.isdecimal() and len(number) < 3:
                most = min(int(number), TABLES[kind].most)
                self.counts[kind] = max(self.counts.get(kind, 1), most)
        for kind in absent & self.counts.keys():
            self.tables |= {name: {} for name in self.names(kind)}

    def override(self, typed: str, raw: object, option: str) -> str | None:
        """Set a key from outside the file. Returns its canonical name, if it has one."""
        *path, name = (canonical(part) for part in typed.split("."))
        names = self.names(path[0]) if path else ("",)
        if path[1:2] == ["1"] and len(names) == 1:
            del path[1]
        table, key = ".".join(path), ".".join([*path, name])
        # An axis may give the range of what --set has made unknown.
        unknown = str(self.tables.get(table, {}).get(name)).strip().lower() == UNKNOWN
        kind, repeated = kind_of(table), key in self.options and not unknown
        self.options[key] = option
        self.overridden |= {key} if self.has(key) else set()
        if repeated:
            self.error(Code.CONFLICT, key, "given twice on the command line. Keep one.")
        elif not is_table(kind):
            self.error(Code.UNKNOWN_NAME, key, unknown_table(kind)[0])
        elif table == kind and len(names) > 1:
            fix = f"Say which, as in {key.replace(path[0], names[-1], 1)}."
            self.error(Code.UNKNOWN_NAME, key, f"this cable has {len(names)} of them. {fix}")
        elif table != kind and (".".join(path[:2]) not in names or len(path) > kind.count(".") + 2):
            what = "section" if path[0] == "installation" else "layer"
            message = f"no such {what}. This cable's are {', '.join(names)}."
            self.error(Code.UNKNOWN_NAME, key, message)
        elif self._put(table, name, raw):
            self._displace(table, name)
            self.keep_variants(key, [raw])
            return key
        return None

    def keep_variants(self, key: str, raw_words: Iterable[object]) -> None:
        """Once the command line has chosen a table's kind, drop the file's keys of other kinds."""
        table, _, name = key.rpartition(".")
        declared = TABLES.get(kind_of(table))
        if declared and declared.variants and declared.variants[0] == name:
            with suppress(ValueError):
                words = [str(declared.keys[name].rule.parse(raw)) for raw in raw_words]
                self._drop(table, declared.foreign_to(words))

    def _displace(self, table: str, name: str) -> None:
        parent, _, own = table.rpartition(".")
        if declared := TABLES.get(kind_of(table)):
            self._drop(table, declared.displaced_by(name))
        if parent and (declared := TABLES.get(kind_of(parent))):
            self._drop(parent, declared.displaced_by(own))
        # A plain limit and its `max` side are alternatives too.
        if parent == LIMITS and name == "max":
            self._drop(LIMITS, [own])
        elif table == LIMITS:
            self._drop(f"{LIMITS}.{name}", ["max"])

    def _drop(self, table: str, names: Iterable[str]) -> None:
        """Only what the file gave: two alternatives on the command line must agree."""
        for name in names:
            key = f"{table}.{name}"
            if not any(f"{other}.".startswith(f"{key}.") for other in self.options):
                if self.tables.get(table, {}).pop(name, None) is not None:
                    self.overridden.add(key)
                if table != LIMITS:
                    self.tables.pop(key, None)

    def _put(self, table: str, name: str, raw: object) -> bool:
        prefix = f"{table}." if table else ""
        unreadable = isinstance(raw, str) and raw == UNREADABLE
        if not is_key(kind_of(table), name):
            message, meant = unknown_key(kind_of(table), name)
            key = prefix + shortened(name)
            self.error(Code.UNKNOWN_NAME, key, message, None if unreadable else raw)
            self.broken.add(f"{prefix}{meant}")
            return False
        if unreadable:
            self.broken.add(prefix + name)
        elif table == LIMITS and isinstance(raw, dict):
            self.add_table(prefix + name, raw)
        else:
            self.tables.setdefault(table, {})[name] = raw
        return True

    def _add_repeated(self, kind: str, raw: object) -> None:
        """From [kind], from [[kind]] once for each, or from [kind.1], [kind.2] and so on."""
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
