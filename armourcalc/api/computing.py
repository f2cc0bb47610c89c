"""The setting in which every public function computes."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

from armourcalc.front_end import in_python_terms

_libraries = cache(ThreadpoolController)


@contextmanager
def computing() -> Iterator[None]:
    """Messages name arguments, and BLAS has one thread, as more only slow our small matrices."""
    with in_python_terms(), _libraries().limit(limits=1, user_api="blas"):
        yield
