"""Work spread over threads or processes, with its results in order and only a few in hand."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import Any, TypeVar

import numpy as np

# A forked worker starts at once with all that its parent has. Elsewhere forking is not safe.
CAN_FORK = sys.platform == "linux"

_DEFAULT_JOBS = 2  # each holds a block's working memory
_HEAP_BYTES = 2**24

Item = TypeVar("Item")
Result = TypeVar("Result")

_work_of_this_process: list[Callable[[Any], Any]] = []


def in_order(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int | None, in_processes: bool
) -> Generator[Result, None, None]:
    """In processes, `work` must have no side effects, and be picklable unless they are forked."""
    # Once glibc has freed this much, it keeps a block's temporaries and stops remapping them.
    np.empty(_HEAP_BYTES, dtype=np.uint8)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(jobs or _DEFAULT_JOBS, cores or 1)
    if workers == 1:
        yield from map(work, items)
        return
    pool = _processes(workers, work) if in_processes else ThreadPoolExecutor(workers)
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(_do_work if in_processes else work, item))
            if len(pending) > workers + in_processes:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    except BaseException:
        # A worker may be busy for seconds. Spawned ones must be seen off, to free their semaphores.
        if spawned := in_processes and not CAN_FORK:
            _kill_workers()
        pool.shutdown(wait=spawned, cancel_futures=True)
        raise
    pool.shutdown()


def _kill_workers() -> None:
    from multiprocessing import active_children

    for child in active_children():
        child.kill()


def _processes(workers: int, work: Callable[[Any], Any]) -> Executor:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    context = get_context("fork" if CAN_FORK else "spawn")
    return ProcessPoolExecutor(workers, context, _serve_parent, (work,))


def _serve_parent(work: Callable[[Any], Any]) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    from multiprocessing import parent_process

    def leave_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    _work_of_this_process.append(work)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for name in ("SIGTERM", "SIGHUP"):
        if number := getattr(signal, name, None):
            signal.signal(number, signal.SIG_DFL)
    threading.Thread(target=leave_with_parent, daemon=True).start()


def _do_work(item: object) -> Any:
    return _work_of_this_process[0](item)
