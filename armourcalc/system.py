"""Where Windows differs from other systems, in its terminals and its files."""

import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeVar

ON_WINDOWS = sys.platform == "win32"

T = TypeVar("T")
_PATIENCE_S, _PAUSE_S = 2.0, 0.02


def is_terminal(stream: IO[Any]) -> bool:
    """Whether a person reads this stream.

    Windows calls NUL a terminal too, but gives it no size.
    """
    if not stream.isatty():
        return False
    try:
        return not ON_WINDOWS or os.get_terminal_size(stream.fileno()) is not None
    except (OSError, ValueError):  # only the standard streams can be asked
        return False


def patiently(action: Callable[[], T]) -> T:
    """Do something to a file.

    Windows refuses while another program has it open, so wait a little.
    """
    deadline = time.monotonic() + _PATIENCE_S
    while True:
        try:
            return action()
        except PermissionError:
            if not ON_WINDOWS or time.monotonic() > deadline:
                raise
            time.sleep(_PAUSE_S)


def name_on_disk(file: Path) -> str:
    """The file's name in the letter case that its folder has, where the system ignores case."""
    try:
        names = os.listdir(file.parent) if os.path.lexists(file) else []
    except OSError:
        return file.name
    alike = [name for name in names if name.casefold() == file.name.casefold()]
    return alike[0] if alike and file.name not in alike else file.name
