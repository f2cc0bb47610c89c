"""A progress bar on standard error, on a terminal, once a run has taken a second."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from armourcalc.system import is_terminal
from armourcalc.text import printable

_PATIENCE_S = 1.0
_REFRESH_S = 0.1


@contextmanager
def progress(
    done: Callable[[], int] | None = None,
    total: int | None = None,
    wanted: bool = True,
    doing: str | Callable[[], str] = "",
) -> Iterator[None]:
    """Show a progress bar. Without a total, it only shows that something is going on.

    `done` counts designs. `doing` is the bar's label, or gives the one that is true now.
    """
    if not (wanted and is_terminal(sys.stderr)):
        yield
        return
    finished = threading.Event()
    thread = threading.Thread(target=_show, args=(done, total, doing, finished), daemon=True)
    thread.start()
    try:
        yield
    finally:
        finished.set()
        thread.join()


def _show(
    done: Callable[[], int] | None,
    total: int | None,
    doing: str | Callable[[], str],
    finished: threading.Event,
) -> None:
    if finished.wait(_PATIENCE_S):
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), *([MofNCompleteColumn()] if done else []))
    with Progress(
        *columns,
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task("", total=total)
        while not finished.is_set():
            label = (doing() if callable(doing) else doing) or ("designs" if done else "solving")
            count = done() if done else 0
            bar.update(task, completed=count, description=escape(printable(label)), refresh=True)
            finished.wait(_REFRESH_S)
