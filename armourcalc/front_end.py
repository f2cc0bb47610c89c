"""How a message names an option: as a flag on the command line, and as an argument in Python."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_IS_PYTHON = ContextVar("is_python", default=False)


@contextmanager
def in_python_terms() -> Iterator[None]:
    """Messages that are made in this block name arguments, and not flags."""
    before = _IS_PYTHON.set(True)
    try:
        yield
    finally:
        _IS_PYTHON.reset(before)


def worded(in_a_shell: str, in_python: str) -> str:
    """The words for the front end that is in use."""
    return in_python if _IS_PYTHON.get() else in_a_shell


def option(name: str, value: str | int | None = None) -> str:
    """An option by its name in Python, with any value: --model iec, or model="iec"."""
    flag = f"--{name.replace('_', '-')}"
    if value is None or value is True:
        return worded(flag, name if value is None else f"{name}=True")
    return worded(
        f"{flag} {value}", f'{name}="{value}"' if isinstance(value, str) else f"{name}={value}"
    )


def command(name: str) -> str:
    """A command, or the function of the same name."""
    return worded(f"`armourcalc {name}`", f"armourcalc.{name}()")
