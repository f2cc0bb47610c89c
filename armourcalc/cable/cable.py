"""A cable as the user gave it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, NoReturn, Protocol, cast

from armourcalc.cable.changes import Change, Heading, Invalid, Setting, Stage
from armourcalc.cable.keys import UNKNOWN, limited_column
from armourcalc.cable.value_types import Value
from armourcalc.codes import Code, Severity
from armourcalc.front_end import in_python_terms, option
from armourcalc.models import ALL
from armourcalc.problems import Problem, input_error, mild

_NAMES_A_METAL = ("material", "conductivity_s_per_m", "resistivity_ohm_m")


_TEXTS = (".name", ".file", ".column", ".time_column")


NORMAL = "normal"  # the load case that the file itself describes


class Case(NamedTuple):
    """The [[case]] that a cable is."""

    name: str
    model: str  # or an empty text, to keep the command's
    keys: frozenset[str] = frozenset()  # that it sets or removes

    def beside(self, source: str) -> str:
        """How a message names a file in this case."""
        return f'{source}: case "{self.name}"'


class Sleeve(NamedTuple):
    """The [installation] table that states a sleeve, and the layer of serving that it becomes."""

    section: str
    layer: str


class Stack(Protocol):
    """The changes that a cable was made from."""

    @property
    def changes(self) -> tuple[Change, ...]:
        """Every change, from the included file to the latest."""

    def overridden(self, overrides: Mapping[str, object]) -> "Cable":
        """The checked cable with one more change."""


class _ReadOnly(dict[str, Value]):
    """A cable's values. Unlike a MappingProxyType, they can be pickled."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise TypeError("a cable's values are read-only. Use cable.replace({key: value}).")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict[str, Value]]]:
        return _ReadOnly, (dict(self),)


@dataclass(frozen=True)
class Cable:
    """A cable file that has been read. Get one from `load`, `loads` or `from_dict`.

    `values` holds what was typed, by dotted key and in the file's units. It is read-only, so change
    a cable with `replace`. `source` is the path.

    >>> cable = armourcalc.load("cables/paper-2.4m.toml")
    >>> cable.name, cable.values["armour.wire_count"]
    ('Hatlo and Hovde, 2.4 m', 135)
    """

    source: str
    name: str
    values: Mapping[str, Value]
    layers: tuple[str, ...]  # the armour's tables, innermost first
    stack: Stack = field(compare=False, repr=False)
    settings: Mapping[str, Setting] = field(
        compare=False, repr=False
    )  # with the origin of each key
    accept: tuple[str, ...] = ()  # the codes of doubts and warnings that are judged
    shows_accepted: bool = field(default=False, repr=False)  # as warnings, for a report's list
    # What is wrong with how its changes go together. An error here refuses every result.
    problems: tuple[Problem, ...] = field(default=(), compare=False, repr=False)
    section: str = field(default="", repr=False)  # the one [installation] table that counts
    # If it is a variant's cable: that table, and the name under which each of its keys was typed.
    variant: str = field(default="", compare=False, repr=False)
    sleeve: Sleeve | None = field(default=None, compare=False, repr=False)  # if a section adds one
    typed_as: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    # The cable in each [[case]], or the case that this cable is.
    cases: tuple["Cable", ...] = field(default=(), repr=False)
    case: Case | None = field(default=None, repr=False)
    # The keys that no axis may move, as a case or an empty cell of a table decides them.
    fixed_keys: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    title_block: Mapping[str, str] = field(default_factory=dict, repr=False)  # of [report]
    notes: Mapping[str, str] = field(default_factory=dict, repr=False)  # where values came from

    def __post_init__(self) -> None:
        object.__setattr__(self, "values", _ReadOnly(self.values))

    def replace(self, overrides: Mapping[str, object]) -> "Cable":
        """A new cable with these dotted keys changed, and checked as the overrides of `load` are.

        >>> cable = armourcalc.load("cables/paper-2.4m.toml")
        >>> cable.replace({"armour.wire_count": 100}).values["armour.wire_count"]
        100
        """
        with in_python_terms():
            return self.stack.overridden(overrides)

    @property
    def case_name(self) -> str:
        """The name of the load case that this cable is."""
        return self.case.name if self.case else NORMAL

    @property
    def file(self) -> str:
        """The path that the cable was read from, without the name of any case."""
        return self.source.removesuffix(self.case.beside("")) if self.case else self.source

    @property
    def included(self) -> str:
        """The path of the file that this one includes, if it has one."""
        first = self.stack.changes[0]
        return first.source if first.stage is Stage.INCLUDED else ""

    def column_of(self, key: str) -> str:
        """What a route calls one of this cable's keys. What a sleeve changes has no such name."""
        if self.sleeve and (
            not self.variant or key.startswith((f"{self.sleeve.layer}.", "thermal."))
        ):
            return ""
        return f"{self.variant}.{key}".lstrip(".")

    @property
    def place(self) -> str:
        """The table that makes this cable differ from the base cable, if one does."""
        return self.sleeve.section if self.sleeve else self.variant

    def change_of(self, key: str) -> Change | None:
        """The change that gave a key, or for a missing key the one that gave its table."""
        places = (key.strip("[]"), key.rpartition(".")[0])
        return next(
            (self.settings[place].change for place in places if place in self.settings), None
        )

    def position(self, key: str) -> int:
        """Which change in the stack gave a key. One that none gave comes after them all."""
        return self.settings[key].position if key in self.settings else len(self.stack.changes)

    def lateness(self, key: str) -> int:
        """How late in the stack a key was set, or -1. A file and its included file count as one."""
        if (setting := self.settings.get(key)) is None:
            return -1
        return setting.position + 1 if setting.change.stage > Stage.FILE else 0

    def source_of(self, key: str) -> str:
        """The file in which a key was typed, or for a missing key the file of its table."""
        if (change := self.change_of(key)) is None:
            return self.source
        return self.case.beside(change.source) if self.case else change.source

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
        if self.variant and typed == key and (figures or code.severity is Severity.ERROR):
            message = f"with [{self.variant}], {message}"
        source, change = self.source_of(typed), self.change_of(typed)
        if figures and change and change.stage is Stage.INCLUDED:  # they are one offer's figures
            source = f"{change.source}, for {self.source}"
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


def values_in(keys: Mapping[str, object]) -> dict[str, Value]:
    """The sound values among some keys and tables."""
    return {k: cast(Value, v) for k, v in keys.items() if not isinstance(v, Heading | Invalid)}


def unaccepted(cable: Cable, problems: Iterable[Problem]) -> list[Problem]:
    """These problems, less the doubts and warnings whose codes the file lists under `accept`."""
    left = []
    for problem in problems:
        if problem.severity is Severity.ERROR or problem.code not in cable.accept:
            left.append(problem)
        elif cable.shows_accepted:
            left += mild([problem])
    return left


def showing_accepted(cable: Cable) -> Cable:
    """The cable with a warning for each problem that it accepts."""
    return replace(cable, shows_accepted=True, cases=tuple(map(showing_accepted, cable.cases)))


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
