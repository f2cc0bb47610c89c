"""Keep the names of the user's folders out of a report, as it goes to other people."""

import os
import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar, cast

from armourcalc.problems import Problem

T = TypeVar("T")


def without_folders(document: T, paths: Iterable[str]) -> T:
    """The document with each of these files named from the folder that they all share."""
    names = _short_names(path for path in paths if not path.startswith("<") and path != "-")
    if not names:
        return document
    pattern = re.compile("|".join(map(re.escape, sorted(names, key=len, reverse=True))))

    def renamed(part: Any) -> Any:
        if isinstance(part, str):
            return pattern.sub(lambda path: names[path[0]], part) if pattern.search(part) else part
        if isinstance(part, Problem):
            texts = ("source", "key", "message", "value")
            return replace(part, **{name: renamed(getattr(part, name)) for name in texts})
        if isinstance(part, Mapping):
            return {key: renamed(value) for key, value in part.items()}
        if isinstance(part, list | tuple):
            return getattr(part, "_make", type(part))(map(renamed, part))
        return part

    return cast(T, renamed(document))


def _short_names(paths: Iterable[str]) -> dict[str, str]:
    """The short name of each file, under each way in which a text may spell its path."""
    files = {path: os.path.abspath(path) for path in paths}
    if not files:
        return {}
    try:
        folder = os.path.commonpath([*map(os.path.dirname, files.values())])
    except ValueError:  # they are on several drives
        folder = ""
    return {
        spelling: Path(os.path.relpath(file, folder or os.path.dirname(file))).as_posix()
        for path, file in files.items()
        for spelling in (path, file, Path(file).as_posix())
    }
