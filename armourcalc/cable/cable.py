"""A cable as the user gave it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code
from armourcalc.problems import Problem

_NAMES_A_METAL = ("material", "conductivity_s_per_m", "resistivity_ohm_m")


_TEXTS = (".name", ".file", ".column", ".time_column")


@dataclass(frozen=True)
class Cable:
    """A cable file that has been read. Get one from `load` or `loads`, and treat it as read-only.

    `values` holds what was typed, by dotted key and in the file's units. `source` is the path.

    >>> cable = armourcalc.load("cables/paper-2.4m.toml")
    >>> cable.name, cable.values["armour.wire_count"]
    ('Hatlo and Hovde, 2.4 m', 135)
    """

    source: str
    name: str
    values: Mapping[str, Value]
    layers: tuple[str, ...]  # the armour's tables, innermost first
    accept: tuple[str, ...] = ()  # the codes of warnings to keep silent
    # The file's keys that gave way to overrides.
    overridden: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    # What `load.file` is relative to.
    load_folder: str = field(default="", compare=False, repr=False)

    # Tables that the file has, but with no key in them.
    empty_tables: tuple[str, ...] = field(default=(), compare=False, repr=False)

    # The file that this one includes, and the keys and tables that were typed there.
    included: str = field(default="", compare=False, repr=False)
    included_keys: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    # The kinds of its repeated tables that this file replaces as a whole.
    replaced_tables: tuple[str, ...] = field(default=(), compare=False, repr=False)
    section: str = field(default="", repr=False)  # the one [installation] table that counts
    # If it is a variant's cable: that table, and the name under which each of its keys was typed.
    variant: str = field(default="", compare=False, repr=False)
    typed_as: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    def source_of(self, key: str) -> str:
        """The file in which a key was typed, or for a missing key the file of its table."""
        place = key if key in self.values else key.rpartition(".")[0] or key.strip("[]")
        return (
            self.included
            if place in self.included_keys or key in self.included_keys
            else self.source
        )

    def problem(
        self,
        key: str,
        message: str,
        value: object = None,
        code: Code = Code.BAD_INPUT,
        where: object = None,
        figures: Mapping[str, object] | None = None,
    ) -> Problem:
        """A problem that names the key as it was typed, and the file in which it was typed."""
        typed = self.typed_as.get(key, key)
        if self.variant and typed == key and (figures or not code.is_warning):
            message = f"with [{self.variant}], {message}"
        source = (
            self.source_of(key)
            if typed == key
            else self.included
            if typed in self.included_keys
            else self.source
        )
        return Problem(source, typed, message, value, code, where, figures or {})

    @property
    def limits(self) -> dict[str, float]:
        """The file's limits by column, with `.min` or `.max` where the file names the side."""
        return {
            key.partition(".")[2]: value
            for key, value in self.values.items()
            if key.startswith("limits.") and isinstance(value, float)
        }

    @property
    def metals(self) -> list[str]:
        """The tables that describe a metal."""
        return [
            table
            for table in ("conductor", "screen", "sheath", *self.layers)
            if any(f"{table}.{name}" in self.values for name in _NAMES_A_METAL)
        ]

    @property
    def unknowns(self) -> list[str]:
        """The keys that are typed as "unknown"."""
        return [k for k, v in self.values.items() if v == UNKNOWN and not k.endswith(_TEXTS)]


def unaccepted(cable: Cable, problems: Iterable[Problem]) -> list[Problem]:
    """These problems, less the warnings whose codes the file lists under `accept`."""
    return [problem for problem in problems if problem.code not in cable.accept]


def with_values(cable: Cable, values: Mapping[str, Value]) -> Cable:
    """The cable with these keys set to values that are known to be valid."""
    return replace(cable, values={**cable.values, **values})
