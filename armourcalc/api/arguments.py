"""A program's arguments checked, and its warnings given."""

import warnings
from collections.abc import Iterable, Sequence
from numbers import Real

from armourcalc.cable.cable import Cable, in_cases
from armourcalc.cable.sections import only_in_section
from armourcalc.models import Model, one_model
from armourcalc.problems import CableError, CableWarning, Problem, input_error


def loaded(cable: object, section: str | None = None, case: str | None = None) -> Cable:
    """The cable in any section and case that are named, or an error that says how to get one."""
    if not isinstance(cable, Cable):
        fix = "Read a file with armourcalc.load(path), or its text with armourcalc.loads(text)."
        raise input_error("", f"must be a Cable, not a {type(cable).__name__}. {fix}", "cable")
    first, *others = in_cases(only_in_section(cable, section), case)
    if others:
        raise input_error("case", "name one case, and call again for another.")
    return first


def model_named(name: str) -> Model:
    """The one model of this name."""
    return one_model([str(name)], "name one model, and call again for another.")


def column_list(columns: str | Sequence[str]) -> list[str]:
    """Return the column names, given as a list or as one text with commas between them."""
    texts = columns.split(",") if isinstance(columns, str) and columns else columns
    return [str(name).strip() for name in texts]


def whole_number(name: str, value: object, most: int) -> int | None:
    """An argument from 1 to `most`, or None."""
    if value is None:
        return None
    if not isinstance(value, Real) or not 1 <= float(value) <= most or float(value) % 1:
        raise CableError([Problem("", name, f"must be a whole number from 1 to {most}.", value)])
    return int(float(value))


def warn(problems: Iterable[Problem], stacklevel: int = 3) -> None:
    """Each distinct warning once, at the caller's line."""
    for text in dict.fromkeys(map(str, problems)):
        warnings.warn(text, CableWarning, stacklevel=stacklevel)
