"""Work spread over threads or processes, with its results in order and only a few in hand."""

import os
import signal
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
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _processes(workers: int) -> Executor:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    # Ctrl-C reaches the workers too, but it is for the parent to act on.
    deaf = (signal.SIGINT, signal.SIG_IGN)
    return ProcessPoolExecutor(workers, get_context("spawn"), signal.signal, deaf)
