"""A cable is a stack of changes to its keys. Each value knows the change that gave it."""

from collections.abc import Mapping
from enum import Enum, IntEnum
from typing import NamedTuple

from armourcalc.codes import Code


class Stage(IntEnum):
    """What a change comes from, in the order of the stack."""

    INCLUDED = 0
    FILE = 1
    OVERRIDES = 2
    DESIGN = 3  # a row of a table, with a value of each axis
    CASE = 4
    VARIANT = 5


class Heading(Enum):
    """The value under a table's own name, so that a table with no keys has an origin too."""

    TABLE = 0


class Invalid(NamedTuple):
    """A name or a value that is wrong. That is an error, unless a later change replaces it."""

    raw: object
    message: str  # empty if the error has been reported already
    code: Code = Code.BAD_VALUE
    meant: str = ""  # the key that was probably meant, which is then not called missing


class Change(NamedTuple):
    """Some keys under their canonical names, and where they were typed."""

    stage: Stage
    keys: Mapping[str, object]
    source: str = ""  # the file
    folder: str = ""  # from which a path counts
    option: str = ""  # that gave them, if they are not from a file
    harmless: tuple[str, ...] = ()  # the names of keys that make no earlier value untrue here


class Setting(NamedTuple):
    """One key's value, and the change that gave it."""

    value: object
    change: Change
    position: int  # of the change in the stack
