"""`sweep --designs`: a table with a design in each row."""

import csv
import io

import numpy as np
import pytest

import armourcalc
from armourcalc.files.designs import table as designs
from armourcalc.studies.sweep import worker
from tests.support import EXPORT, close, quietly, records, refused, run, sets

TABLE = """name,conductor.area_mm2,armour.material,armour.wire_count,\
armour.relative_permeability,sheath.thickness_mm
small,800,steel,110,300-100j,2.5
stainless,1000,stainless,,,2.75
as in the file,,,,,
=large,1200,,120,,3.25
"""


@pytest.fixture
def table(tmp_path):
    def write(text=TABLE):
        (path := tmp_path / "sizes.csv").write_text(text, encoding="utf-8")
        return "--designs", path, "--set", "accept=empty-cells"

    return write


def test_each_row_gives_what_set_gives(table):
    rows = records(
        "sweep", EXPORT, *table(), "--columns", "rating_a", "--vary", "operation.frequency_hz=50,60"
    )
    typed = list(csv.DictReader(io.StringIO(TABLE)))
    assert [row["design"] for row in rows] == [row["name"] for row in typed for _ in range(2)]
    for row, cells in zip(rows[1::2], typed, strict=True):
        changes = [f"{key}={cell}" for key, cell in cells.items() if cell and key != "name"]
        (alone,) = records("rating", EXPORT, *sets(*changes, "operation.frequency_hz=60"))
        assert row["rating_a"] == close(alone["rating_a"], 1e-8)
    assert rows[4]["conductor.area_mm2"] == armourcalc.load(EXPORT).values["conductor.area_mm2"]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.replace(",", ";"),
        lambda text: (
            text.replace(",", ";").replace(".5", ",5").replace(".75", ",75").replace(".25", ",25")
        ),
        lambda text: text.replace(",", "\t"),
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: f"Sizes of the maker, 2026\n\n{text}",
        lambda text: text.replace("\n", "\n,,,,,\n\n"),
        lambda text: text.partition("\n")[0].upper() + "\n" + text.partition("\n")[2],
        lambda text: text.replace("\n", ",1.250\n").replace("mm,1.250", "mm,# part number"),
    ],
)
def test_a_table_is_read_as_people_save_it(table, saved):
    """A record repeats every cell of its row, so no costly result is needed."""
    columns = ("--columns", "outer_diameter_mm,armour_mass_kg_per_m")
    plain = records("sweep", EXPORT, *table(), *columns)
    assert set(TABLE.partition("\n")[0].split(",")[1:]) < set(plain[0])
    assert records("sweep", EXPORT, *table(saved(TABLE)), *columns) == plain


@pytest.mark.parametrize(
    ("old", "new", "named"),
    [
        ("1200", "large", "sizes.csv: line 5: conductor.area_mm2"),
        ("1200", '"1,200"', "line 5: conductor.area_mm2"),
        ("110", "110.5", "line 2: armour.wire_count"),
        ("110", "900", 'design "small"'),
        ("stainless,,", "wood,,", "line 3: armour.material"),
        (
            "sheath.thickness_mm",
            "Conductor.area_mm2",
            "line 1: Conductor.area_mm2: an earlier column",
        ),
        ("sheath.thickness_mm", "sheath.thicknes_mm", "Did you mean thickness_mm?"),
        ("sheath.thickness_mm", "price", "start its heading with #"),
        ("2.75", "2,75", "line 3: more cells"),
        ("as in the file,,,,,", "Prices of 2026", "line 4: has only one cell"),
    ],
)
def test_an_error_names_its_place_before_any_output(table, tmp_path, old, new, named):
    assert named in refused(
        "sweep", EXPORT, *table(TABLE.replace(old, new)), "-o", tmp_path / "o.csv"
    )
    assert not (tmp_path / "o.csv").exists()


def test_no_output_replaces_the_table_and_a_name_stays_text(table):
    assert "would overwrite" in refused("sweep", EXPORT, *table(), "-o", table()[1])
    assert "\n'=large," in run("sweep", EXPORT, *table()).stdout


def test_choosing_among_rows(table):
    choice = (*sets("limits.rating_a.min=800"), "--within-limits", "--lowest", "conductor.area_mm2")
    assert [row["design"] for row in records("sweep", EXPORT, *table(), *choice)] == ["stainless"]
    each = (
        "--vary",
        "operation.frequency_hz=60,50",
        "--for-each",
        "design",
        "--highest",
        "rating_a",
    )
    assert [row["operation.frequency_hz"] for row in records("sweep", EXPORT, *table(), *each)] == [
        50
    ] * 4
    pairs = table("armour.material,conductor.area_mm2\nsteel,800\nsteel,1000\nstainless,800\n")
    best = records(
        "sweep", EXPORT, *pairs, "--for-each", "armour.material", "--highest", "rating_a"
    )
    assert [row["design"] for row in best] == [2, 3]


def test_a_cell_may_be_unknown_or_a_limit(table):
    text = "armour.relative_permeability,limits.rating_a.min\nunknown,700\n100,5000\n100,700\n"
    choice = ("--worst-case", "--within-limits", *sets("operation.current_a=700"))
    rows = records("sweep", EXPORT, *table(text), *choice, "--columns", "rating_a")
    unknown = sets("armour.relative_permeability=unknown")
    (worst,) = records("rating", EXPORT, *unknown, "--worst-case")
    assert [row["design"] for row in rows] == [1, 3]
    assert rows[0]["rating_a"] == close(worst["rating_a"], 1e-8)
    assert rows[0]["armour.relative_permeability"] == worst["armour.relative_permeability"]


def test_rows_with_words_are_solved_in_batches(monkeypatch):
    calls, solve = [], worker.solve
    monkeypatch.setattr(worker, "solve", lambda *given: calls.append(1) or solve(*given))
    columns = {
        "armour.material": ["steel", "stainless"] * 200,
        "armour.wire_count": np.arange(400) % 40 + 80,
    }
    rows = quietly("sweep", armourcalc.load(EXPORT), designs=columns)
    assert rows["armour.material"][:2].tolist() == ["steel", "stainless-steel"]
    assert rows["design"].tolist() == list(range(1, 401))
    assert len(calls) <= 10


def test_a_table_from_python_is_checked_too():
    cable = armourcalc.load(EXPORT)
    with pytest.raises(armourcalc.CableError, match=r"row 2: armour.wire_count"):
        armourcalc.sweep(cable, designs={"armour.wire_count": [100, -1]})
    with pytest.raises(armourcalc.CableError, match="as long as the others"):
        armourcalc.sweep(cable, designs={"armour.wire_count": [100], "name": ["a", "b"]})
    rows = quietly("sweep", cable, designs={"armour.wire_count": [None, 100]})
    assert rows["armour_loss_w_per_m"][0] == close(
        armourcalc.loss(cable)["armour_loss_w_per_m"], 1e-8
    )


def test_too_many_rows_are_refused(table, monkeypatch):
    monkeypatch.setattr(designs, "MOST_ROWS", 3)
    assert "more than 3 rows" in refused("sweep", EXPORT, *table())


def test_a_last_row_that_may_be_a_total_gives_a_warning(table):
    rows = "name,armour.wire_count\nfew,50\nmore,60\n"
    assert "odd-axis" not in run("sweep", EXPORT, *table(rows)).stderr
    assert "odd-axis" in run("sweep", EXPORT, *table(rows + "Total,110\n")).stderr


def test_the_notes_give_no_permeability_that_only_some_rows_have():
    axis = ("--vary", "armour.material=stainless,steel")
    text = run("sweep", EXPORT, *axis, "--format", "table").stdout
    assert "Armour: each design has its own metal" in text


@pytest.mark.parametrize("cell", ["70", "0.001"])
def test_a_cell_must_be_within_its_keys_range(table, cell):
    key = "installation.seabed.soil_resistivity_k_m_per_w"
    message = refused("sweep", EXPORT, *table(f"{key}\n0.7\n{cell}\n"), "--columns", "rating_a")
    assert "outside the accepted range" in message
