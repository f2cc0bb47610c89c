"""The command line. Commands import what they need when they run, so that help starts at once."""

import gc
import os
import signal
import sys
from contextlib import suppress
from types import FrameType

_INTERRUPTIONS = ("SIGTERM", "SIGHUP")


def main() -> None:
    # Importing makes many objects and little garbage, so collecting often is wasted time.
    gc.set_threshold(200_000)
    # The matrices are small and sweeps bring their own threads, whose results must not vary.
    for variable in ("OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ[variable] = "1"
    os.environ["PYDANTIC_DISABLE_PLUGINS"] = "1"  # spares a search of every installed package
    for name in _INTERRUPTIONS:
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, _unwind)

    from armourcalc.cli.app import app

    try:
        app(prog_name="armourcalc")
    except SystemExit:
        _flush_or_drop_output()
        gc.freeze()  # spares the interpreter a last collection of everything imported
        raise


def _unwind(number: int, frame: FrameType | None) -> None:
    """Leave through every `finally`, so that staged files are removed."""
    raise SystemExit(128 + number)


def _flush_or_drop_output() -> None:
    """Python would report a closed pipe once more at exit, and change the exit code."""
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            with suppress(OSError):
                os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
