"""Worker processes, each on a pipe of its own.

The standard library's pools share one pipe, whose write end their parent holds too. A worker that
is killed halfway through a message would leave that parent waiting for ever.
"""

import os
import signal
import threading
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from itertools import islice
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection, wait
from typing import Any, cast

from armourcalc.problems import input_error

_KILLED = "a worker was killed, perhaps for lack of memory. Try --jobs 1, or close other programs."


@contextmanager
def started(work: Callable[[Any], Any], count: int, fork: bool) -> Iterator[list[Connection]]:
    """The pipes to this many workers, which are killed when the block ends."""
    context = get_context("fork") if fork else get_context("spawn")
    with ExitStack() as stack:
        pipes = []
        for _ in range(count):
            ours, theirs = context.Pipe()
            pipes.append(stack.enter_context(ours))
            with theirs:
                worker = context.Process(target=_serve, args=(work, theirs), daemon=True)
                worker.start()
            stack.callback(worker.join)
            stack.callback(worker.kill)
        yield pipes


def results_from(workers: list[Connection], items: Iterable[Any]) -> Iterator[Any]:
    """Yield results in the items' order. A worker has one item at a time, so no pipe can jam."""
    waiting, idle = enumerate(items), list(workers)
    busy: dict[Any, int] = {}  # the number of each worker's item
    done: dict[int, tuple[Any, Exception | None]] = {}
    due = 0
    while True:
        with _noticing_death():
            for number, item in islice(waiting, len(idle) if len(done) <= len(workers) else 0):
                idle[-1].send(item)
                busy[idle.pop()] = number
        if due in done:
            result, error = done.pop(due)
            if error:
                raise error
            due += 1
            yield result
        elif not busy:
            return
        else:
            with _noticing_death():
                for worker in cast(list[Connection], wait(workers)):
                    answer = worker.recv()  # an idle worker's pipe is ready only if it has died
                    done[busy.pop(worker)] = answer
                    idle.append(worker)


@contextmanager
def _noticing_death() -> Iterator[None]:
    try:
        yield
    except (EOFError, OSError):
        raise input_error("", _KILLED) from None


def _serve(work: Callable[[Any], Any], pipe: Connection) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_DFL)
    with suppress(RuntimeError):  # with no memory for a thread, the pipe's end must do
        threading.Thread(target=_leave_with_parent, daemon=True).start()
    with suppress(EOFError, OSError, MemoryError):
        while True:
            item = pipe.recv()
            try:
                pipe.send((work(item), None))
            except Exception as error:
                error.add_note(traceback.format_exc())
                pipe.send((None, error))


def _leave_with_parent() -> None:
    if parent := parent_process():
        parent.join()
        os._exit(1)
