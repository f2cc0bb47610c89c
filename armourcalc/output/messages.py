"""Warnings and errors, as plain lines on standard error."""

import sys
from collections.abc import Iterable
from contextlib import suppress

from armourcalc.faults import CableError, Fault


def warn(cautions: Iterable[Fault]) -> None:
    _say(f"warning: {caution}" for caution in dict.fromkeys(map(str, cautions)))


def complain(error: CableError) -> None:
    _say(f"error: {line}" for line in str(error).split("\n"))


def _say(lines: Iterable[str]) -> None:
    with suppress(OSError):
        sys.stderr.writelines(f"{line}\n" for line in lines)
        sys.stderr.flush()
