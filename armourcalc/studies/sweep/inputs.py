"""The file, the axes and the table of designs that a sweep starts from."""

from collections.abc import Iterable
from math import prod

from armourcalc.codes import Code
from armourcalc.files.cable.draft import Draft
from armourcalc.files.designs.axes import (
    Spec,
    dimensions,
    read_axes,
)
from armourcalc.files.designs.family import Family
from armourcalc.files.designs.table import DesignTable, table_axes
from armourcalc.front_end import option, worded
from armourcalc.problems import input_error

MOST_DESIGNS = 10**8


def swept_family(
    draft: Draft,
    varied: Iterable[tuple[str, Spec]],
    designs: DesignTable | None = None,
    section: str | None = None,
    worst_case: bool = False,
    skip_invalid: bool = False,
) -> Family:
    """A file and its axes, checked together. No axis, or too many designs, is an error."""
    axes = read_axes(draft, varied)
    if designs:
        axes = [*table_axes(draft, designs, axes, skip_invalid), *axes]
    if not axes:
        draft.checked()
        ways = worded("--wires 25:135, or --vary KEY=START:STOP:STEP", "vary a key and its values")
        message = f"nothing to sweep. Give {ways}, or a table as {option('designs')}."
        raise input_error(draft.source, message, code=Code.MISSING)
    if (size := prod(axis.size for axis in dimensions(axes))) > MOST_DESIGNS:
        count = f"{size:,}" if size < 10**15 else f"about 1e{len(str(size)) - 1}"
        message = f"too many designs: {count}, and the limit is 1e8. Use larger steps."
        raise input_error(draft.source, message, code=Code.BAD_VALUE)
    return Family(draft, axes, section, searches_filler=worst_case)
