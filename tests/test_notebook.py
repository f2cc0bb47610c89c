"""Building and changing a cable in Python, and the series and verdicts that it gives."""

import csv
import subprocess
import sys
import tomllib

import numpy as np
import pytest

import armourcalc
from tests.support import EXPORT, FARM, ROOT, close, quietly, run

PROGRAM = """
import armourcalc

cable: armourcalc.Cable = armourcalc.from_dict({"operation": {"frequency_hz": 50}}, {"name": "a"})
larger: armourcalc.Cable = cable.replace({"conductor.area_mm2": 1200})
best: float = armourcalc.sweep(larger, designs={"armour.wire_count": [1, 2]})["rating_a"].max()
armourcalc.sweep(larger, {"armour.wire_count": "1:2"}, designs="sizes.csv", case="low")
hottest: float = armourcalc.history(cable, case="low")["conductor_temperature_c"].max()
widest: float = armourcalc.field_profile(cable, section="seabed")["offset_m"].max()
met: bool = all(verdict["met"] for verdict in armourcalc.verdicts(cable))
"""


def test_a_dict_gives_the_cable_of_its_file():
    data = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    data["conductor"]["area_mm2"] = np.int64(1200)
    data["operation"]["frequency_hz"] = np.float32(50)
    built = armourcalc.from_dict(data, {"armour.wire_count": np.int32(100)})
    assert (
        built.values
        == armourcalc.load(EXPORT, {"conductor.area_mm2": 1200, "armour.wire_count": 100}).values
    )
    with pytest.raises(armourcalc.CableError, match="from_dict"):
        armourcalc.loads(data)


def test_replace_is_checked_as_an_override_and_leaves_the_old_cable():
    cable, change = (
        armourcalc.load(EXPORT),
        {"armour.material": "stainless", "armour.wire_count": 100},
    )
    assert cable.replace(change).values == armourcalc.load(EXPORT, change).values
    assert cable == armourcalc.load(EXPORT)
    with pytest.raises(
        armourcalc.CableError, match=r"overrides: conductor.area_mm = 1200.*area_mm2"
    ):
        cable.replace({"conductor.area_mm": 1200})


@pytest.mark.parametrize(
    ("function", "command", "option"),
    [("history", "transient", "--history"), ("field_profile", "field", "--profile")],
)
def test_a_series_has_the_numbers_of_its_command(function, command, option, tmp_path):
    run(command, FARM, option, path := tmp_path / "series.csv")
    rows = list(csv.DictReader(path.read_text().splitlines()))
    columns = quietly(function, armourcalc.load(FARM))
    assert list(columns) == list(rows[0])
    for name, values in columns.items():
        assert values == close([float(row[name]) for row in rows], 1e-8)


def test_verdicts_have_both_sides_of_a_limit_in_one_dict():
    cable = armourcalc.load(EXPORT, {"limits.rating_a.min": 100, "limits.rating_a.max": 700})
    (verdict,) = (v for v in armourcalc.verdicts(cable) if v["column"] == "rating_a")
    rating = armourcalc.rating(cable)
    assert verdict == {
        "column": "rating_a",
        "case": "normal",
        "section": rating["installation"],
        "value": rating["rating_a"],
        "min": 100,
        "max": 700,
        "met": False,
    }


@pytest.mark.slow
def test_mypy_accepts_a_program(tmp_path):
    (program := tmp_path / "program.py").write_text(PROGRAM)
    result = subprocess.run(
        [sys.executable, "-m", "mypy", "--strict", program],
        cwd=ROOT,
        capture_output=True,
        text=True,
    )
    assert result.returncode == 0, result.stdout
