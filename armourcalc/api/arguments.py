"""A program's arguments checked, and messages put in a program's terms."""

import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from numbers import Real

from armourcalc.cable.cable import Cable
from armourcalc.cable.sections import only_in_section
from armourcalc.models import Model, one_model
from armourcalc.problems import CableError, CableWarning, Problem, input_error

# How a message's words for the command line read in a program.
_IN_PYTHON = (
    (r"--wires 25:135, or --vary KEY=START:STOP:STEP", "vary a key and its values"),
    (r"--set limits\.rating_a\.min=900", 'the override {"limits.rating_a.min": 900}'),
    (r"`bounds --vary`", "bounds(cable, vary)"),
    (r"--model ([a-z]+)", r'model="\1"'),
    (r"--layer (\d+)", r"layer=\1"),
    (r"--worst-case", "worst_case=True"),
    (r"--skip-invalid", "skip_invalid=True"),
    (r"--within-limits", "within_limits=True"),
    (r"--for-each", "for_each"),
    (r"--set\b", "overrides"),
    (r"--(vary|model|columns|lowest|highest|section)\b", r"\1"),
    (r"on the command line", "among the arguments"),
    (r"`armourcalc (bounds|rating|transient)`", r"armourcalc.\1()"),
)


def loaded(cable: object, section: str | None = None) -> Cable:
    """The cable, in one section alone if one is named, or an error that says how to get one."""
    if not isinstance(cable, Cable):
        fix = "Read a file with armourcalc.load(path), or its text with armourcalc.loads(text)."
        raise input_error("", f"must be a Cable, not a {type(cable).__name__}. {fix}", "cable")
    return only_in_section(cable, section)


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


def _in_python(problem: Problem) -> Problem:
    source, message = problem.source, problem.message
    for pattern, replacement in _IN_PYTHON:
        message = re.sub(pattern, replacement, message)
        source = re.sub(rf"(?:^|(?<=: )){pattern}$", replacement, source)
    return replace(problem, source=source, message=message)


@contextmanager
def in_python_terms() -> Iterator[None]:
    """Errors raised in this block name arguments, and not flags."""
    try:
        yield
    except CableError as error:
        raise CableError(map(_in_python, error.faults)) from None


def warn(found: Iterable[Problem], stacklevel: int = 3) -> None:
    """Each distinct warning once, at the caller's line."""
    for text in dict.fromkeys(str(_in_python(warning)) for warning in found):
        warnings.warn(text, CableWarning, stacklevel=stacklevel)
