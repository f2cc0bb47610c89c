"""A cable as the user gave it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from armourcalc.cable.keys import UNKNOWN, limited_column
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code
from armourcalc.front_end import option
from armourcalc.models import ALL
from armourcalc.problems import Problem, input_error

_NAMES_A_METAL = ("material", "conductivity_s_per_m", "resistivity_ohm_m")


_TEXTS = (".name", ".file", ".column", ".time_column")


NORMAL = "normal"  # the load case that the file itself describes


class Case(NamedTuple):
    """A [[case]] as it was typed."""

    name: str
    model: str  # or an empty text, to keep the command's
    changes: tuple[tuple[str, object], ...]
    is_included: bool
    folder: str  # from which a load's file counts
    keys: frozenset[str] = frozenset()  # that it sets or removes, once that is known

    def beside(self, source: str) -> str:
        """How a message names a file in this case."""
        return f'{source}: case "{self.name}"'


@dataclass(frozen=True)
class Cable:
    """A cable file that has been read. Get one from `load`, `loads` or `from_dict`.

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
    text_warnings: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    section: str = field(default="", repr=False)  # the one [installation] table that counts
    # If it is a variant's cable: that table, and the name under which each of its keys was typed.
    variant: str = field(default="", compare=False, repr=False)
    typed_as: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)

    # The cable in each [[case]], or the case that this cable is.
    cases: tuple["Cable", ...] = field(default=(), repr=False)
    case: Case | None = field(default=None, repr=False)
    # The keys that no axis may move, as a case or an empty cell of a table decides them.
    fixed_keys: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    set_keys: frozenset[str] = field(default=frozenset(), compare=False, repr=False)  # by --set
    title_block: Mapping[str, str] = field(default_factory=dict, repr=False)  # of [report]
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)  # where values came from
    # The values as they were checked, which show whether a program has edited `values` since.
    checked: Mapping[str, Value] = field(default_factory=dict, compare=False, repr=False)

    def replace(self, overrides: Mapping[str, object]) -> "Cable":
        """A new cable with these dotted keys changed, and checked as the overrides of `load` are.

        >>> cable = armourcalc.load("cables/paper-2.4m.toml")
        >>> cable.replace({"armour.wire_count": 100}).values["armour.wire_count"]
        100
        """
        from armourcalc.api.reading import replaced  # the one import that runs up the layers

        return replaced(self, overrides)

    @property
    def case_name(self) -> str:
        """The name of the load case that this cable is."""
        return self.case.name if self.case else NORMAL

    @property
    def file(self) -> str:
        """The path that the cable was read from, without the name of any case."""
        return self.source.removesuffix(self.case.beside("")) if self.case else self.source

    @property
    def _included_source(self) -> str:
        return self.case.beside(self.included) if self.case else self.included

    def source_of(self, key: str) -> str:
        """The file in which a key was typed, or for a missing key the file of its table."""
        place = key if key in self.values else key.rpartition(".")[0] or key.strip("[]")
        return (
            self._included_source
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
            else self._included_source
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
    """The cable with these keys set to values that are known to be valid, in its cases too."""
    free = {key: value for key, value in values.items() if key not in cable.fixed_keys}
    cases = tuple(with_values(case, values) for case in cable.cases)
    return replace(cable, values={**cable.values, **free}, cases=cases)


def accepting_nothing(cable: Cable) -> Cable:
    """The cable as if it had no `accept`, so that it gives every warning."""
    return replace(cable, accept=(), cases=tuple(map(accepting_nothing, cable.cases)))


def in_cases(cable: Cable, wanted: str | None) -> list[Cable]:
    """The cable in the case of this name, or in each case for "all". None is the file itself."""
    every = {case.case_name.casefold(): case for case in (cable, *cable.cases)}
    if (name := NORMAL if wanted is None else str(wanted).strip().casefold()) == ALL:
        return [replace(case, cases=()) for case in every.values()]
    if name not in every:
        listed = ", ".join(f'"{case.case_name}"' for case in every.values())
        message = f'there is no case "{wanted}". The cases are {listed}.'
        raise input_error(f"{cable.source}: {option('case')}", message, code=Code.UNKNOWN_NAME)
    return [every[name] if wanted is None else replace(every[name], cases=())]


def with_limits(cable: Cable, is_kept: Callable[[str], bool]) -> Cable:
    """The cable with only the limits on some columns, in its cases too."""
    dropped = {f"limits.{name}" for name in cable.limits if not is_kept(limited_column(name))}
    values = {key: value for key, value in cable.values.items() if key not in dropped}
    return replace(
        cable, values=values, cases=tuple(with_limits(case, is_kept) for case in cable.cases)
    )
