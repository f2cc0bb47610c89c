"""Later code keeps the released columns, in their order, with their values."""

import csv
import json

import pytest

from tests.release import cases
from tests.support import close

FROZEN = json.loads(cases.FROZEN.read_text())
# The iterations stop at 1e-9, and CSV keeps nine digits.
TOLERANCE = 3e-8


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def agrees(found, frozen, tolerance=TOLERANCE):
    numbers = all(isinstance(v, float) for v in (frozen if isinstance(frozen, list) else [frozen]))
    return found == (close(frozen, tolerance) if numbers else frozen)


@pytest.mark.parametrize("command", cases.TABLES)
def test_the_released_columns_come_first_with_their_values(command):
    (names, *frozen), (header, *rows) = csv.reader(FROZEN["tables"][command]), cases.table(command)
    assert header[: len(names)] == names
    for row, expected in zip(rows, frozen, strict=True):
        for name, cell, old in zip(names, row, expected, strict=False):
            # An error estimate is a difference of near-equal numbers.
            tolerance = 1e-3 if name == "discretisation_error_percent" else TOLERANCE
            assert agrees(number_or_text(cell), number_or_text(old), tolerance), (name, cell, old)


@pytest.mark.parametrize("command", cases.EXITS)
def test_the_released_exit_codes(command):
    assert cases.exit_code(command) == FROZEN["exits"][command]


def test_a_program_written_against_the_release():
    found = cases.program_results()
    for part, frozen in FROZEN["program"].items():
        if "values" in part:
            assert found[part] == frozen
            continue
        assert list(found[part])[: len(frozen)] == list(frozen) or part == "error"
        for name, value in frozen.items():
            assert agrees(found[part][name], value), (part, name)
