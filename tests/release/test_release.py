"""Later code keeps the released columns, in their order, with their values."""

import csv
import re

import pytest

from tests.release.guard import RELEASES
from tests.support import close

# The iterations stop at 1e-9, and CSV keeps nine digits.
TOLERANCE = 3e-8


# The one corrected method that would move every result of the tender. Its own tests are elsewhere.
pytestmark = pytest.mark.usefixtures("interfaces_as_released")


def number_or_text(cell):
    try:
        return float(cell)
    except ValueError:
        return cell


def agrees(found, frozen, tolerance=TOLERANCE):
    numbers = all(isinstance(v, float) for v in (frozen if isinstance(frozen, list) else [frozen]))
    return found == (close(frozen, tolerance) if numbers else frozen)


def each_case(kind):
    cases = [(one, command) for one in RELEASES for command in getattr(one.cases, kind)]
    return pytest.mark.parametrize(("release", "command"), cases, ids=str)


@pytest.mark.slow
@each_case("TABLES")
def test_the_released_columns_come_first_with_their_values(release, command):
    names, *frozen = csv.reader(release.frozen["tables"][command])
    header, *rows = release.table(command)
    assert header[: len(names)] == names
    if "--model all" in command and "file" in names:  # a model may come to cover more cables
        released = {(row[0], row[2]) for row in frozen}
        rows = [row for row in rows if (row[0], row[2]) in released]
    for row, expected in zip(rows, frozen, strict=True):
        for name, cell, old in zip(names, row, expected, strict=False):
            # An error estimate is a difference of near-equal numbers.
            tolerance = 1e-3 if name == "discretisation_error_percent" else TOLERANCE
            # A search stops when a step gains under 1e-5.
            tolerance = 1e-4 if command.startswith("bounds") else tolerance
            assert agrees(number_or_text(cell), number_or_text(old), tolerance), (name, cell, old)


@pytest.mark.slow
@each_case("EXITS")
def test_the_released_exit_codes(release, command):
    assert release.exit_code(command) == release.frozen["exits"][command]


@pytest.mark.slow
@each_case("WARNINGS")
def test_the_released_warning_codes(release, command):
    assert release.warning_codes(command) == release.frozen["warnings"][command]


@pytest.mark.slow
@pytest.mark.parametrize("release", RELEASES, ids=str)
def test_a_program_written_against_the_release(release):
    found = release.program_results()
    for part, frozen in release.frozen["program"].items():
        if "values" in part:
            assert found[part] == frozen
            continue
        assert list(found[part])[: len(frozen)] == list(frozen) or part == "error"
        for name, value in frozen.items():
            assert agrees(found[part][name], value), (part, name)


@pytest.mark.slow
def test_a_baseline_of_0_4_0_drifts_only_in_the_corrected_results():
    report = RELEASES[3].run("check offer-a.toml offer-c.toml --baseline baseline.toml").stdout
    drifted = set(re.findall(r"(\w+): \S+ -> ", report))
    assert drifted <= {"fibre_voltage_v_per_km", "electric_field_uv_per_m"}
    assert report.endswith("0 with errors\n")
