"""A file that lacks several keys gets one list, though one missing key can hide the next."""

from collections.abc import Callable, Sequence
from contextlib import suppress

from armourcalc.cable.cable import Cable
from armourcalc.cable.keys import UNKNOWN, kind_of
from armourcalc.cable.schema import TABLES
from armourcalc.cable.value_types import Keyword
from armourcalc.codes import Code
from armourcalc.files.cable.draft import Draft
from armourcalc.problems import CableError, Problem


class SparseFileError(CableError):
    """The errors of a file, with a cable that has a stand-in for each missing key, if one does."""

    stand_in: Cable | None = None

    def with_lacks(self, lacks_of: Callable[[Cable], Sequence[Problem]]) -> CableError:
        """Add what a study would ask for next."""
        with suppress(CableError):
            if self.stand_in:
                return CableError([*self.faults, *_missing(lacks_of(self.stand_in))])
        return self


def with_hidden_faults(draft: Draft, error: CableError) -> SparseFileError:
    """Fill in the missing keys for a trial, and add the keys that then show to be missing too."""
    faults, latest, cable = list(error.faults), list(error.faults), None
    while cable is None and (keys := {f.key: v for f in _missing(latest) if (v := _stand_in(f))}):
        if keys.keys() <= draft.settings.keys():
            break
        draft = draft.with_overrides(keys.items())
        try:
            cable = draft.checked()
        except CableError as later:
            latest = _missing(later.faults)
            faults += latest
    whole = SparseFileError(faults)
    whole.stand_in = cable
    return whole


def _missing(problems: Sequence[Problem]) -> list[Problem]:
    return [problem for problem in problems if problem.code is Code.MISSING]


def _stand_in(fault: Problem) -> str:
    """A value that needs no other key, or an empty text."""
    table, _, name = fault.key.rpartition(".")
    key = TABLES[kind_of(table)].keys.get(name) if kind_of(table) in TABLES else None
    if key and key.may_be_unknown:
        return UNKNOWN
    return key.rule.words[0] if key and name == "bonding" and isinstance(key.rule, Keyword) else ""
