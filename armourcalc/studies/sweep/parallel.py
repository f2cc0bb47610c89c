"""Work spread over threads or processes, with its results in order and only a few in hand."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import copy_context
from typing import TypeVar

import numpy as np

# A forked worker starts at once with all that its parent has. Elsewhere forking is not safe.
CAN_FORK = sys.platform == "linux"
_DEFAULT_JOBS = 2  # each holds a block's working memory
_HEAP_BYTES = 2**24

Item = TypeVar("Item")
Result = TypeVar("Result")


@contextmanager
def in_order(
    work: Callable[[Item], Result], items: Iterable[Item], jobs: int | None, in_processes: bool
) -> Iterator[Iterator[Result]]:
    """The results of `work` on each item. Any processes are running once the block is entered.

    In processes, `work` must have no side effects, and be picklable unless they are forked.
    """
    # Once glibc has freed this much, it keeps a block's temporaries and stops remapping them.
    np.empty(_HEAP_BYTES, dtype=np.uint8)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    count = min(jobs or _DEFAULT_JOBS, cores or 1)
    if count == 1:
        yield map(work, items)
    elif in_processes:
        from armourcalc.studies.sweep.processes import results_from, started

        with started(work, count, fork=CAN_FORK) as workers:
            yield results_from(workers, items)
    else:
        pool = ThreadPoolExecutor(count)
        try:
            yield _from_threads(
                (pool.submit(copy_context().run, work, item) for item in items), count
            )
        finally:
            pool.shutdown(wait=False, cancel_futures=True)  # one may be busy for seconds


def _from_threads(futures: Iterable[Future[Result]], ahead: int) -> Iterator[Result]:
    pending: deque[Future[Result]] = deque()
    for future in futures:
        pending.append(future)
        if len(pending) > ahead:
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()
