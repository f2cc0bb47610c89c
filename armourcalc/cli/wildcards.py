"""Expand the names of input files, as cmd and PowerShell leave that to the program."""

import glob
import os

from armourcalc.problems import input_error


def expanded_files(typed: list[str] | None) -> list[str]:
    """Each name as it is if such a file exists, and else the files that it matches, if any."""
    return [name for text in typed or () for name in _matches(text)]


def expanded_file(typed: str) -> str:
    """The one file that a name stands for."""
    first, *more = _matches(typed or "")
    if more:
        raise input_error(typed, f"matches {1 + len(more)} files, but only one is taken. Name it.")
    return first


def _matches(text: str) -> list[str]:
    if os.path.lexists(text):
        return [text]
    name = os.path.expanduser(os.path.expandvars(text))
    if os.path.lexists(name):
        return [name]
    # Brackets are common in names, so they alone make no pattern: cable[1] is never cable1.
    pattern = name.replace("[", "[[]")
    return sorted(glob.glob(pattern, recursive=True)) or [text]
