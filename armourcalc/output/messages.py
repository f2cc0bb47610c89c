"""Warnings and errors, as plain lines on standard error."""

import sys
from collections.abc import Iterable
from contextlib import suppress

from armourcalc.problems import CableError, Problem


def print_warnings(warnings: Iterable[Problem]) -> None:
    """Print each distinct warning once."""
    _say(f"warning: {text}" for text in dict.fromkeys(map(str, warnings)))


def print_error(error: CableError) -> None:
    """Print a line for each fault."""
    _say(f"error: {line}" for line in str(error).split("\n"))


def _say(lines: Iterable[str]) -> None:
    with suppress(OSError):
        sys.stderr.writelines(f"{line}\n" for line in lines)
        sys.stderr.flush()
