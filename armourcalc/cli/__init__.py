"""The command line. Commands import what they need when they run, so that help starts at once."""

import gc
import io
import os
import signal
import sys
from contextlib import suppress
from types import FrameType

from armourcalc.system import is_terminal

_INTERRUPTIONS = [
    number
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
    if (number := getattr(signal, name, None))
]


class _Interrupted(BaseException):
    """Leaves through every `finally`, so that staged files are removed."""


def main() -> None:
    """Runs a command. After a signal it cleans up, and then dies of that signal."""
    # Importing makes many objects and little garbage, so collecting often is wasted time.
    gc.set_threshold(200_000)
    # The matrices are small and sweeps bring their own threads, whose results must not vary.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "1"  # spares a search of every installed package
    _fill_closed_streams()
    if isinstance(sys.stderr, io.TextIOWrapper) and not is_terminal(sys.stderr):
        sys.stderr.reconfigure(encoding="utf-8", errors="backslashreplace")
    received: list[int] = []

    def unwind(number: int, frame: FrameType | None) -> None:
        received.append(number)
        if len(received) == 1:  # a second one must not cut the cleaning up short
            raise _Interrupted

    try:
        for number in _INTERRUPTIONS:
            if signal.getsignal(number) in (signal.SIG_DFL, signal.default_int_handler):
                signal.signal(number, unwind)
        from armourcalc.cli.app import app

        # Typer would expand wildcards and variables in every argument, the outputs' names too.
        app(prog_name="armourcalc", windows_expand_args=False)
    except BaseException:
        # An import that is interrupted may fail with an error of its own, so go by the signal.
        if not received:
            _flush_or_drop_output()
            gc.freeze()  # spares the interpreter a last collection of everything imported
            raise
    _die_of(received[0])


def _die_of(number: int) -> None:
    """A shell stops its loop only if the command died of the signal, and not if it exits 130."""
    gc.collect()  # frees the semaphores of any worker processes
    signal.signal(number, signal.SIG_DFL)
    if sys.platform != "win32":
        os.kill(os.getpid(), number)
    os._exit(128 + number)


def _fill_closed_streams() -> None:
    """Fill closed standard streams, so that no file opened later takes their place."""
    while (descriptor := os.open(os.devnull, os.O_RDWR)) <= 2:
        os.set_inheritable(descriptor, True)
    os.close(descriptor)
    if sys.stderr is None:
        sys.stderr = open(2, "w", errors="backslashreplace", closefd=False)  # noqa: SIM115


def _flush_or_drop_output() -> None:
    """Python would report a closed pipe once more at exit, and change the exit code."""
    for stream in filter(None, (sys.stdout, sys.stderr)):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
