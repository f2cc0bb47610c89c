"""A stack of changes, and the checked cable that it gives in each load case."""

import os
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import PurePath
from typing import cast

from armourcalc.cable.cable import Cable, Case, values_in
from armourcalc.cable.changes import Change, Invalid, Setting, Stage
from armourcalc.cable.keys import UNKNOWN
from armourcalc.cable.merge import merged
from armourcalc.cable.resolve import errors_of
from armourcalc.cable.schema import ACCEPT, TABLES, may_be_axis
from armourcalc.cable.tables.report import REPORT
from armourcalc.files.cable.cases import TypedCase
from armourcalc.files.cable.names import Names, Numbers, Pairs, flattened
from armourcalc.files.cable.thousands import ambiguous_keys
from armourcalc.files.cable.validate import faults_of, faults_of_variants
from armourcalc.files.text.decode import STDIN
from armourcalc.front_end import worded
from armourcalc.problems import CableError, Problem, errors_in, raise_any

SET = "--set"


@dataclass(frozen=True)
class Draft:
    """A cable's changes in order, of which nothing has been checked against another yet."""

    source: str
    changes: tuple[Change, ...] = ()
    cases: tuple[TypedCase, ...] = ()
    notes: Mapping[str, tuple[str, int]] = field(default_factory=dict)  # with their file's position
    problems: tuple[Problem, ...] = ()  # of its files
    numbers: Numbers = field(default_factory=dict)  # of the tables of its own file
    harmless_in_cases: tuple[str, ...] = ()

    @cached_property
    def settings(self) -> dict[str, Setting]:
        """What is left of each key."""
        return merged(self.changes)

    @cached_property
    def values(self) -> dict[str, object]:
        """The value of each key and table."""
        return {key: setting.value for key, setting in self.settings.items()}

    def names(self, typed: Iterable[str], numbers: Numbers | None = None) -> Names:
        """The names for one more change, which has these keys."""
        return Names(self.values, typed, self.numbers if numbers is None else numbers)

    def with_change(self, change: Change) -> "Draft":
        """The draft with a later change."""
        return replace(self, changes=(*self.changes, change))

    def with_overrides(self, pairs: Pairs) -> "Draft":
        """The draft with keys from outside its files. A path counts from the working folder."""
        flat = list(flattened(pairs))
        twice = f"given twice {worded('on the command line', 'among the arguments')}"
        keys, option = (
            self.names(key for key, _ in flat).keys(flat, twice),
            worded(SET, "overrides"),
        )
        return self.with_change(Change(Stage.OVERRIDES, keys, self.source, os.getcwd(), option))

    def overridden(self, overrides: Mapping[str, object]) -> Cable:
        """What `Cable.replace` returns."""
        return self.with_overrides(overrides.items()).checked()

    def checked(self, varied: Collection[str] = ()) -> Cable:
        """The cable, or every error at once. What depends on `varied` keys is not checked."""
        normal, cases, errors = self._cable(varied, None), [], list[Problem]()
        for typed in self.cases:
            flat = list(flattened(typed.pairs))
            keys = self.names((key for key, _ in flat), typed.numbers).keys(flat)
            folder = os.path.abspath(os.path.dirname(typed.source))
            draft = self.with_change(
                Change(Stage.CASE, keys, typed.source, folder, "", self.harmless_in_cases)
            )
            changed = {*values_in(keys), *(normal.values.keys() - draft.settings.keys())}
            try:
                cases.append(
                    draft._cable(varied, Case(typed.name, typed.model, frozenset(changed)))
                )
            except CableError as error:
                errors += error.faults
        raise_any(errors)
        return replace(normal, cases=tuple(cases))

    def _cable(self, varied: Collection[str], case: Case | None) -> Cable:
        values = values_in(self.values)
        name, accept = values.pop("name", ""), values.pop(ACCEPT, ())
        values.pop("format", None)
        texts = (text for text in REPORT.keys if f"{REPORT.name}.{text}" in values)
        title_block = {text: str(values.pop(f"{REPORT.name}.{text}")) for text in texts}
        moving = {
            key
            for key in varied
            if key in values and self.settings[key].change.stage is Stage.DESIGN
        }
        moving = {key for key in moving if may_be_axis(key) and values[key] != UNKNOWN}
        cable = Cable(
            case.beside(self.source) if case else self.source,
            str(name or ("stdin" if self.source == STDIN else PurePath(self.source).stem)),
            values,
            tuple(TABLES["armour"].among(self.settings)) or ("armour",),
            self,
            self.settings,
            cast(tuple[str, ...], accept),
            problems=self.problems,
            case=case,
            fixed_keys=frozenset({*varied} - moving),
            title_block=title_block,
            notes=dict(self._notes()),
        )
        faults = list(faults_of(self.values)) or list(faults_of_variants(values))
        errors = [*errors_in(self.problems), *(_error(cable, *f) for f in faults if f[1].message)]
        if errors or not moving:
            broken = {name for key, fault in faults for name in (key, fault.meant)} - {""}
            errors += errors_of(replace(cable, problems=()), broken | moving)
        # A stored file must still load, so in a file these refuse only the results.
        unclear = [_error(cable, k, Invalid(None, why)) for k, why in ambiguous_keys(values)]
        raise_any([*errors, *(e for e in unclear if self.settings[e.key].change.option)])
        return replace(cable, problems=(*cable.problems, *unclear))

    def _notes(self) -> Iterator[tuple[str, str]]:
        """A note goes when a later change replaces its value, as it is then untrue."""
        for key, (text, position) in self.notes.items():
            noted = merged(self.changes[: position + 1]).get(key)
            if self.values.get(key) == (noted and noted.value) or (
                not noted and self.settings[key].change.stage is Stage.FILE
            ):
                yield key, text


def _error(cable: Cable, key: str, fault: Invalid) -> Problem:
    """An error that names the file that a key came from, and any option."""
    option = cable.settings[key].change.option if key in cable.settings else ""
    source = ": ".join(filter(None, (cable.source_of(key), option)))
    return Problem(source, key, fault.message, fault.raw, fault.code)
