"""A cable file's tables under their canonical names, with overrides applied but nothing checked."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from armourcalc.cable.names import canonical, is_key, unknown_key, unknown_table
from armourcalc.cable.schema import CURVE, LIMITS, MOST_LAYERS, TABLES, kind_of
from armourcalc.cable.syntax import UNREADABLE
from armourcalc.faults import Fault, shortened

_MOST_UNKNOWN_NAMES = 200


@dataclass
class Draft:
    """Tables go by dotted names. Armour is "armour", or "armour.1" and so on if it has layers."""

    source: str
    tables: dict[str, dict[str, object]] = field(default_factory=lambda: {"": {}})
    layers: tuple[str, ...] = ("armour",)
    faults: list[Fault] = field(default_factory=list)
    # Keys and tables that already have a fault, and so are not called missing as well.
    reported: set[str] = field(default_factory=set)
    # The option that each overridden key came from.
    options: dict[str, str] = field(default_factory=dict)

    def fault(self, key: str, message: str, value: object = None) -> None:
        origin = f"{self.source}: {self.options[key]}" if key in self.options else self.source
        self.faults.append(Fault(origin, key, message, value))
        self.reported.add(key)

    def has(self, key: str) -> bool:
        table, _, name = key.rpartition(".")
        return name in self.tables.get(table, {}) or key in self.tables or key in self.reported

    def add_table(self, table: str, content: Mapping[str, object]) -> None:
        self.tables.setdefault(table, {})
        seen: set[str] = set()
        for typed, raw in content.items():
            if len(self.faults) > _MOST_UNKNOWN_NAMES:
                return
            name = canonical(typed).replace(".", "_")
            key = f"{table}.{name}" if table else name
            if name in seen:
                self.fault(key, f"given twice, the second time as {shortened(typed)}. Keep one.")
            elif key == "armour" and isinstance(raw, list):
                self._add_layers(raw)
            elif _is_table(key) and not name.isdecimal():
                if isinstance(raw, dict):
                    self.add_table(key, raw)
                else:
                    self.fault(key, f"must be one table, headed [{kind_of(key)}].")
            elif isinstance(raw, dict) and not is_key(kind_of(table), name):
                self._unknown_table(key)
            else:
                self._put(table, name, raw)
            seen.add(name)

    def override(self, typed: str, raw: object, option: str) -> str | None:
        """Set a key from outside the file. Returns its canonical name, if it has one."""
        *path, name = (canonical(part) for part in typed.split("."))
        if path[:2] == ["armour", "1"] and len(self.layers) == 1:
            del path[1]
        table = ".".join(path)
        key = ".".join([*path, name])
        repeated = key in self.options
        self.options[key] = option
        if repeated:
            self.fault(key, "given twice on the command line. Keep one.")
        elif not _is_table(table):
            self.fault(key, unknown_table(kind_of(table))[0])
        elif table != kind_of(table) and table.removesuffix(f".{CURVE}") not in self.layers:
            self.fault(key, f"no such layer. The armour's tables are {', '.join(self.layers)}.")
        elif path[:1] == ["armour"] and table == kind_of(table) and len(self.layers) > 1:
            example = key.replace("armour", self.layers[-1], 1)
            self.fault(
                key, f"this cable has {len(self.layers)} layers. Say which, as in {example}."
            )
        elif self._put(table, name, raw):
            return key
        return None

    def _put(self, table: str, name: str, raw: object) -> bool:
        prefix = f"{table}." if table else ""
        unreadable = isinstance(raw, str) and raw == UNREADABLE
        if not is_key(kind_of(table), name):
            message, meant = unknown_key(kind_of(table), name)
            self.fault(prefix + shortened(name), message, None if unreadable else raw)
            self.reported.add(f"{prefix}{meant}")
            return False
        if unreadable:
            self.reported.add(prefix + name)
        else:
            self.tables.setdefault(table, {})[name] = raw
        return True

    def _add_layers(self, layers: list[object]) -> None:
        tables = [layer for layer in layers if isinstance(layer, dict)]
        if not 1 <= len(tables) == len(layers) <= MOST_LAYERS:
            self.fault("armour", f"must be [armour], or 1 to {MOST_LAYERS} tables [[armour]].")
            return
        if len(tables) > 1:
            self.layers = tuple(f"armour.{number}" for number in range(1, len(tables) + 1))
        for name, table in zip(self.layers, tables, strict=True):
            self.add_table(name, table)

    def _unknown_table(self, key: str) -> None:
        message, meant = unknown_table(key)
        if key.startswith("armour.") and key[7:].isdecimal():
            message = "unknown table. Head each layer with [[armour]], innermost first."
        self.fault(f"[{shortened(key)}]", message)
        self.reported.add(meant or "")


def _is_table(name: str) -> bool:
    return kind_of(name) in TABLES or name == LIMITS
