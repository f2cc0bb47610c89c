"""Tables of designs as spreadsheets and programs really give them."""

from types import SimpleNamespace

import numpy as np
import pytest

import armourcalc
from tests.support import CASES, codes, quietly, records, refused, run, sets

AREA, COUNT = "conductor.area_mm2", "armour.wire_count"
ACCEPT = sets("accept=empty-cells")


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    monkeypatch.chdir(CASES / "changes")


@pytest.mark.parametrize(
    ("cable", "table", "named"),
    [
        ("array-cu", "merged-cells", '"A-500": conductor.material'),
        ("array", "caption-row", '"Copper conductors"'),
        ("array", "blank-price", '"Cu 1000": cost.cable_per_m'),
    ],
)
def test_an_empty_cell_that_keeps_a_typed_value_is_a_doubt(cable, table, named):
    sweep = ("sweep", f"{cable}.toml", "--designs", f"{table}.csv")
    for options in ((), ("--skip-invalid",), ("--within-limits", "--lowest", "total_cost")):
        message = refused(*sweep, *options)
        assert (named in message, "[empty-cells]" in message) == (True, True)
    assert run(*sweep, *ACCEPT).exit_code == 0


def test_an_empty_cell_has_its_rows_real_value_in_a_choice():
    choice = ("--designs", "wires.csv", *ACCEPT, "--within-limits", "--lowest", COUNT)
    (row,) = records("sweep", "wires.toml", *choice)
    assert (row["design"], row[COUNT]) == ("as offered", 71)
    cable = armourcalc.load("wires.toml", {"accept": "empty-cells"})
    table = {"armour.wire_diameter_mm": [None, 5, 4], AREA: [630, 500, 800]}
    best = armourcalc.sweep(cable, designs=table, for_each="armour.wire_diameter_mm", lowest=AREA)
    assert best["design"].tolist() == [2, 3]


def test_a_name_may_start_with_a_hash():
    rows = records("sweep", "wires.toml", "--designs", "hash-name.csv", "--columns", "rating_a")
    assert [row["design"] for row in rows] == ["# 1", "#2", "C"]


def test_a_cell_out_of_range_may_be_skipped_and_a_depth_of_zero_is_read():
    sweep = ("sweep", "array.toml", "--designs", "survey.csv", "--columns", "rating_a")
    assert "KP 1.0" in refused(*sweep)
    ratings = {row["design"]: row["rating_a"] for row in records(*sweep, "--skip-invalid")}
    assert sorted(ratings, key=ratings.get) == ["KP 1.5", "KP 0.0", "KP 0.5"]
    assert "skipped-designs" in codes(run(*sweep, "--skip-invalid"))


def test_a_makers_heading_is_offered_its_key():
    assert "mean conductor.diameter_mm?" in refused(
        "sweep", "array.toml", "--designs", "maker-headings.csv"
    )


class Frame(dict):
    """What we use of a pandas DataFrame whose index is the area."""

    index = SimpleNamespace(names=[AREA], get_level_values=lambda name: np.array([400, 630]))


def test_a_named_index_is_a_column():
    rows = quietly("sweep", armourcalc.load("array.toml"), designs=Frame({COUNT: [60, 70]}))
    assert rows[AREA].tolist() == [400, 630]


@pytest.mark.parametrize(
    "table",
    [
        {AREA: np.ma.array([400, 630], mask=[False, True])},
        {"armour.relative_permeability": np.array([300 - 100j, np.nan])},
    ],
)
def test_a_masked_cell_and_a_complex_nan_are_empty(table):
    with pytest.raises(armourcalc.CableError, match=r"design 2: .*\[empty-cells\]"):
        armourcalc.sweep(armourcalc.load("array.toml"), designs=table, columns="rating_a")


def test_another_librarys_table_is_told_how_to_convert_it():
    cable, table = armourcalc.load("array.toml"), SimpleNamespace(columns=[AREA])
    with pytest.raises(armourcalc.CableError, match="to_pydict"):
        armourcalc.sweep(cable, designs=table)
    with pytest.raises(armourcalc.CableError, match="to_pydict"):
        armourcalc.fit(cable, table)


def test_a_name_has_a_longest_length(tmp_path):
    (table := tmp_path / "t.csv").write_text(
        f"name,{AREA}\n" + "a,400\n" * 20_000 + "b" * 100_000 + ",500\n"
    )
    assert "line 20002: name: too long" in refused("sweep", "array.toml", "--designs", table)
