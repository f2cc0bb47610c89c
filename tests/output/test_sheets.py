"""Tables as a person reads them."""

import re

import numpy as np
import pytest

from armourcalc.output.words import figure
from tests.support import (
    BASE,
    CASES,
    COMSOL,
    DOUBLE,
    EXPORT,
    FARM,
    LAYERS,
    PAPER,
    close,
    records,
    run,
    sets,
    text_of,
)

TABLES = [
    *((command, FARM) for command in ("loss", "lambda2", "permeability", "rating", "describe")),
    *((command, FARM) for command in ("impedance", "link", "transient")),
    ("sweep", FARM, "--wires", "100,110", "--format", "table"),
    ("bounds", COMSOL, *sets("armour.relative_permeability=unknown")),
]
FOLDER = CASES / "verdicts"
RESISTANCE = FOLDER / "limit-resistance.toml"


@pytest.fixture(autouse=True)
def terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")


@pytest.mark.parametrize(
    ("value", "unit", "text"),
    [
        (800.167, "A", "800"),
        (1467.6, "A", "1468"),
        (99.96, "W/m", "100"),
        (0.035, "K m/W", "0.0350"),
        (0.0505655, "ohm/km", "0.05057"),
        (90.0, "deg C", "90.0"),
        (25768.7, "MWh/year", "25800"),
        (-1.2345e-7, "", "-1.23e-07"),
        (0.0, "W/m", "0"),
    ],
)
def test_a_number_has_the_digits_that_it_deserves(value, unit, text):
    assert figure(value, unit) == text


@pytest.mark.slow
@pytest.mark.parametrize("arguments", TABLES, ids=lambda arguments: arguments[0])
def test_every_table_fits_80_columns_and_is_in_words(arguments):
    text = run(*arguments).stdout
    assert max(len(line) for line in text.splitlines() if ".toml" not in line) <= 80
    assert "the paper" not in text
    assert not re.search(r"[_=]", text.partition("Assumed:")[2])


def test_the_answer_comes_first_and_the_points_are_aligned():
    _, answer, table, *_ = run("rating", EXPORT).stdout.split("\n\n")
    assert answer.startswith("Rating: 800 A, limited by landfall.")
    rows = [re.search(r"  (\d+)\S* +\S+$", line) for line in table.splitlines()]
    ends_of_whole_parts = [found.end(1) for found in rows if found]
    assert (len(ends_of_whole_parts), len(set(ends_of_whole_parts))) == (25, 1)


def test_a_route_of_one_section_has_no_table():
    text = run("rating", LAYERS).stdout
    assert ("The route" in text, "Surroundings: buried" in text) == (False, True)


def test_the_table_says_what_load_was_read():
    load = sets(f"load.file={CASES / 'series' / 'autumn-clock.csv'}", "load.unit=MW")
    text = " ".join(run("transient", FARM, *load).stdout.split())
    plain = np.loadtxt(CASES / "series" / "plain.csv", delimiter=",", skiprows=1, usecols=1)
    size = f"Mean {plain.mean():.3g} MW, peak {plain.max():.3g} MW"
    for words in ("column", "in MW", "72 steps of 60 minutes, 20", size, "clock changes 1"):
        assert words in text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("by-diameters", "armour relative permeability 1;"),
        ("screens-left-out", "insulation screen thickness 0.85 mm"),
        ("tape-by-area", "armour bedding 2 mm; armour cover 95 %"),
    ],
)
def test_what_a_makers_table_leaves_out_is_shown_as_assumed(name, words):
    text = run("rating", CASES / "sheets" / f"{name}.toml", "--worst-case").stdout
    assert words in " ".join(text.split()).partition("Assumed:")[2]


def test_a_sweeps_table_names_its_sections_and_marks_the_rows_that_break_a_limit():
    axis = (
        "--vary",
        "installation.landfall.ambient_c=10,25",
        "--columns",
        "installation_2_rating_a",
    )
    lines = run("sweep", EXPORT, *axis, "--format", "table").stdout.splitlines()
    assert "landfall" in lines[3].lower() + lines[4].lower()
    assert "ection" not in "".join(lines[:6])
    assert [line.split()[-1] for line in lines if " refined " in line] == ["met", "BROKEN"]
    assert "BROKEN" not in run("sweep", EXPORT, *axis, "--format", "csv").stdout


def test_a_route_with_several_cables_leads_with_each_loss_and_the_mean():
    sea, duct = (records("loss", RESISTANCE, "--section", name)[0] for name in ("sea", "HDD"))
    (route,), (line,) = records("loss", RESISTANCE), records("impedance", RESISTANCE)
    for name in ("armour_loss_w_per_m", "total_loss_w_per_m"):
        assert route[f"mean_{name}"] == close((89 * sea[name] + duct[name]) / 90, 1e-8)
    for name in ("resistance_ohm_per_km", "reactance_ohm_per_km"):
        assert route[f"mean_{name}"] == line[name]
    assert re.search(r"5.98 W/m in sea \(the base .* mean .* 5.92 W/m", text_of("loss", RESISTANCE))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "note"),
    [
        (
            (
                "loss",
                BASE,
                *sets("armour.lay_length_m=2.3", "armour.lay_direction=Z"),
                "--model",
                "all",
            ),
            "formula is 4",
        ),
        (("lambda2", BASE, *sets("operation.frequency_hz=1000")), "out of its range"),
        (("lambda2", CASES / "ordinary" / "tb880-8.toml"), "gives this armour no loss"),
        (("lambda2", DOUBLE), "By our own convention"),
        (("lambda2", PAPER), "No column for iec: conductor.diameter_mm: missing"),
        (("rating", BASE), "The gain rests on the stated T2"),
        (("rating", BASE), "Stated in the file, and not computed: T1, T2, T3, T4, the dielectric"),
        (("rating", EXPORT), "landfall duct, water-filled 12 0.54"),
        (("rating", EXPORT), "filler thermal resistivity 6 K m/W"),
        (("loss", EXPORT), "hottest section: platform"),
        (("loss", EXPORT), "steel, permeability 600-350j"),
        (("permeability", PAPER), "5376300 S/m, permeability 600-350j"),
        (("sweep", EXPORT, "--wires", "90,99", "--format", "table"), "conductor diameter 37.61 mm"),
    ],
)
def test_the_tables_say_what_they_rest_on(arguments, note):
    assert note in " ".join(run(*arguments).stdout.split())


@pytest.mark.slow
@pytest.mark.parametrize(
    "cable",
    # In the last, the platform limits with one T2, and the landfall with the other.
    [[LAYERS], [EXPORT], [EXPORT, *sets("installation.3.ambient_c=33")]],
)
def test_the_gain_is_split_between_the_losses_and_t2(cable):
    iec, ours = (records("rating", *cable, "--model", m)[0]["rating_a"] for m in ("iec", "refined"))
    between = records("rating", *cable, *sets("thermal.t2_method=iec", "accept=low-t2"))[0][
        "rating_a"
    ]
    text = " ".join(run("rating", *cable).stdout.split())
    assert f"the losses give {100 * (between / iec - 1):+.1f} %" in text
    assert f"T2 by conduction {100 * (ours - between) / iec:+.1f} %" in text
    assert f"Rating A {int(ours)} {int(iec)}" in text
