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
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn
    from rich.table import Column

    def label() -> str:
        text = doing() if callable(doing) else doing
        return escape(printable(text or ("designs" if done else "solving")))

    with Progress(
        # Of all columns, only the label may wrap, so a long one never cuts the count.
        TextColumn("{task.description}", table_column=Column(overflow="fold")),
        BarColumn(bar_width=20),
        *Progress.get_default_columns()[2:],
        *([MofNCompleteColumn(table_column=Column(no_wrap=True))] if done else []),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task(label(), total=total)
        while not finished.is_set():
            bar.update(task, completed=done() if done else 0, description=label(), refresh=True)
            finished.wait(_REFRESH_S)
