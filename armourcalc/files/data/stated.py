"""What a cable says of its load file, for code that must not import the reader of series."""

import os

from armourcalc.cable.cable import Cable
from armourcalc.cable.tables.load import FILE_KEY, STEP_KEY
from armourcalc.files.text.decode import STDIN, path_in


def series_path(cable: Cable) -> str | None:
    """The path of the cable's load file as a message should name it, or None if it has none."""
    if (typed := cable.values.get(FILE_KEY)) is None or typed == STDIN:
        return None if typed is None else STDIN
    path = path_in(cable.settings[FILE_KEY].change.folder, str(typed))
    return path.removeprefix(os.path.join(os.getcwd(), ""))


def has_inherited_step(cable: Cable) -> bool:
    """Whether the step was typed for an earlier series, so that a file's own times replace it."""
    return FILE_KEY in cable.settings and cable.position(STEP_KEY) < cable.position(FILE_KEY)
