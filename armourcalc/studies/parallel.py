"""Work spread over threads or processes, with its results in order and only a few in hand."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np

_DEFAULT_JOBS = 2  # each holds a block's working memory
_HEAP_BYTES = 2**24

Item = TypeVar("Item")
Result = TypeVar("Result")


def in_order(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int | None, spawn: bool
) -> Generator[Result, None, None]:
    # Once glibc has freed this much, it keeps a block's temporaries and stops remapping them.
    np.empty(_HEAP_BYTES, dtype=np.uint8)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    workers = min(jobs or _DEFAULT_JOBS, cores or 1)
    if workers == 1:
        yield from map(work, items)
        return
    pool = _processes(workers) if spawn else ThreadPoolExecutor(workers)
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(work, item))
            if len(pending) > workers:
                yield _next_result(pending)
        while pending:
            yield _next_result(pending)
    finally:
        if spawn and pending:
            _kill_workers()
        # Waiting for processes frees their semaphores. A thread is not waited for: it may be busy.
        pool.shutdown(wait=spawn, cancel_futures=True)


def _kill_workers() -> None:
    from multiprocessing import active_children

    for child in active_children():
        child.kill()


def _next_result(pending: deque[Future[Result]]) -> Result:
    """It stays pending until it is done, so that an interruption finds work to stop."""
    result = pending[0].result()
    pending.popleft()
    return result


def _processes(workers: int) -> Executor:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    return ProcessPoolExecutor(workers, get_context("spawn"), _serve_parent)


def _serve_parent() -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    from multiprocessing import parent_process

    def leave_with_parent() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=leave_with_parent, daemon=True).start()
