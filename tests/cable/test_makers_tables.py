"""What makers' tables give goes in as it stands, and what `describe` gives can be typed back."""

import copy
import warnings

import numpy as np
import pytest

import armourcalc
from tests.datasheets import random_sheet, sheet_cable
from tests.support import (
    BASE,
    CABLES,
    CASES,
    EXPORT,
    cable_of,
    close,
    codes,
    quiet_loss,
    quiet_rating,
    records,
    refused,
    run,
    sets,
    warnings_ignored,
)

SHEETS = CASES / "sheets"
LEFT_OUT = SHEETS / "screens-left-out.toml"


def numbers(found):
    return {name: value for name, value in found.items() if isinstance(value, float)}


def marked(path, *changes):
    """`describe`'s last two columns, by the quantity's name."""
    lines = (line.split() for line in run("describe", path, *sets(*changes)).stdout.splitlines())
    return {words[-3]: tuple(words[-2:]) for words in lines if len(words) > 2}


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("by-diameters", {"sheath.thickness_mm": 3.6, "armour.relative_permeability": 1}),
        ("by-resistivities", {"armour.wire_diameter_mm": 3.5, "sheath.thickness_mm": 1.7}),
        ("screens-left-out", {"insulation_screen_thickness_mm": 0.85, "cores.diameter_mm": 89.2}),
        (
            "tape-by-area",
            {"operation.voltage_kv": 66, "armour.bedding_mm": 2, "armour.cover_percent": 95},
        ),
    ],
)
def test_the_sheets_go_in_unchanged(name, expected):
    (found,) = records("describe", SHEETS / f"{name}.toml")
    assert {key: found[key] for key in expected} == close(expected, 1e-9)


def test_what_is_taken_for_granted_is_marked_assumed():
    tape = marked(SHEETS / "tape-by-area.toml")
    assert [tape[name][1] for name in ("bedding_mm", "cover_percent", "loss_tangent")] == [
        "assumed"
    ] * 3
    assert marked(LEFT_OUT)["screen_thickness_mm"] == ("0.85", "assumed")
    assert marked(SHEETS / "by-diameters.toml")["relative_permeability"] == ("1", "assumed")


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_what_is_left_out_or_lumped_is_the_same_as_typing_it(seed):
    whole = random_sheet(seed)
    inner, wall, outer = whole["insulation"]
    outer["thickness_mm"] = inner["thickness_mm"]
    for layer in whole["armour"]:
        layer |= {
            "bedding_mm": 2,
            "cover_percent": 95,
            "material": "stainless",
            "relative_permeability": 1,
        }
    screen = {"wire_diameter_mm": 0.8, "area_mm2": 25, "material": "Cu", "bonding": "solid"}
    whole |= {
        "screen": screen,
        "sheath": {"material": "Al", "thickness_mm": 0.2, "bonding": "solid"},
    }
    short = copy.deepcopy(whole)
    over = armourcalc.describe(sheet_cable(whole))["insulation.3.outer_diameter_mm"]
    short["insulation"] = wall | {"outer_diameter_mm": over}
    short["conductor"]["area_mm2"] = f"3 x {whole['conductor']['area_mm2']}"
    del short["screen"]["wire_diameter_mm"]
    for layer in short["armour"]:
        del layer["bedding_mm"], layer["cover_percent"], layer["relative_permeability"]
    found, expected = (numbers(armourcalc.rating(sheet_cable(one))) for one in (short, whole))
    assert found == close(expected, 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("table", ["conductor", "sheath", "armour"])
def test_a_resistivity_is_one_over_the_conductivity(table):
    accept = {"accept": "fixed-conductivity,screen-as-sheath"}

    def loss(keys):
        return quiet_loss(armourcalc.load(EXPORT, keys | {"operation.current_a": 500, **accept}))

    by_conductivity = loss({f"{table}.conductivity_s_per_m": 4e7})
    assert loss({f"{table}.resistivity_ohm_m": 2.5e-8}) == close(by_conductivity, 1e-9)
    assert codes(
        run("rating", EXPORT, *sets(f"{table}.resistivity_ohm_m=2.5e-8", "accept=screen-as-sheath"))
    ) >= {"fixed-conductivity"}


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [*sorted(CABLES.glob("*.toml")), BASE, CASES / "screen-area.toml", *sorted(SHEETS.iterdir())],
    ids=lambda path: path.stem,
)
def test_what_describe_gives_can_be_typed_back(path):
    cable = armourcalc.load(path)
    (described,) = records("describe", path)
    keys = {k: v for k, v in described.items() if v != "unknown" or k in cable.unknowns}
    with warnings_ignored():
        again = armourcalc.describe(cable_of(keys))
    typed = {key: value for key, value in numbers(keys).items() if "." in key}
    assert {key: again[key] for key in typed} == close(typed, 1e-9)
    keys["accept"] = cable.accept
    if not cable.unknowns:
        # A T2 that is typed is no longer computed by conduction.
        same = cable_of(
            {k: v for k, v in keys.items() if k in cable.values or "thermal.t" not in k}
        )
        assert quiet_loss(same) == close(quiet_loss(cable), 1e-6)


@pytest.mark.parametrize(
    ("key", "typed", "meant"),
    [
        ("operation.voltage_kv", "127/220", 220),
        ("operation.voltage_kv", "127/220 (245) kV", 220),
        ("operation.voltage_kv", "130 / 225 / 245", 225),
        ("conductor.area_mm2", "3x500", 500),
        ("conductor.area_mm2", "3 \u00d7 1 \u00d7 1200 mm\u00b2", 1200),
        ("cores.lay_direction", "right_hand", "right"),
        ("armour.lay_direction", "Left hand lay", "left"),
        ("jacket.material", "semi conductive compound", "semiconductor"),
        ("armour.material", "Galvanised steel wires", "steel"),
        ("sheath.bonding", "single point bonded", "single-point"),
        ("installation.2.duct_fill", "air-filled", "air"),
    ],
)
def test_the_ways_of_sheets(key, typed, meant):
    assert armourcalc.load(EXPORT, {key: typed}).values[key] == meant


@pytest.mark.parametrize(
    ("path", "changes", "part"),
    [
        (EXPORT, ["operation.voltage_kv=66/72.5"], "not U0/U"),
        (EXPORT, ["operation.voltage_kv=220/127"], "not U0/U"),
        (EXPORT, ["conductor.area_mm2=2x500"], "one conductor"),
        (EXPORT, ["sheath.area_mm2=500", "sheath.thickness_mm=3.6"], "disagrees"),
        (EXPORT, ["sheath.resistivity_ohm_m=0.214"], "ohm mm2/m, write 2.14e-07"),
        (EXPORT, ["limits.rating_a={min=600}"], "limits.rating_a.min"),
        (EXPORT, ["inner_sheath.material=pe"], "armour.bedding_material"),
        (EXPORT, ["common_screen.area_mm2=50"], "not modelled"),
        (
            EXPORT,
            ["insulation.2.thickness_mm=20", "insulation.2.outer_diameter_mm=87"],
            "disagrees",
        ),
        (
            LEFT_OUT,
            ["insulation.thickness_mm=18", "insulation.outer_diameter_mm=77.6"],
            "2.5 mm at most",
        ),
        (
            LEFT_OUT,
            ["insulation.thickness_mm=27", "insulation.outer_diameter_mm=77.6"],
            "disagrees",
        ),
        (SHEETS / "by-diameters.toml", ["sheath.outer_diameter_mm=90"], "lies inside"),
    ],
)
def test_what_does_not_add_up_is_refused(path, changes, part):
    assert part in refused("describe", path, *sets(*changes))


def test_only_steel_may_have_an_unknown_permeability_but_the_file_still_opens():
    changes = sets("armour.material=stainless", "armour.relative_permeability=unknown")
    for command in ("loss", "bounds"):
        assert "any other metal has 1" in refused(command, BASE, *changes)
    assert run("describe", BASE, *changes).exit_code == 0


def test_another_thickness_keeps_the_diameter_that_implies_the_screens():
    stated = armourcalc.load(LEFT_OUT).values["insulation.outer_diameter_mm"]
    changed = armourcalc.load(LEFT_OUT, {"insulation.thickness_mm": 23})
    assert changed.values["insulation.outer_diameter_mm"] == stated


@pytest.mark.parametrize(("kilovolts", "tangent"), [(33, 0.004), (36, 0.004), (45, 0.001)])
def test_the_loss_tangent_is_that_of_medium_voltage_up_to_36_kv(kilovolts, tangent):
    cable = armourcalc.load(
        EXPORT, {"operation.voltage_kv": kilovolts, "insulation.2.thickness_mm": 8}
    )
    assert armourcalc.describe(cable)["insulation.2.loss_tangent"] == tangent


def test_what_an_unknown_hardly_moves_is_given_at_mid_range():
    known, hand, lay = (
        marked(LEFT_OUT, *changes)
        for changes in ([], ["cores.lay_direction=unknown"], ["cores.lay_length_m=unknown"])
    )
    for name in ("capacitance_uf_per_km", "t1_k_m_per_w"):
        assert hand[name] == known[name]
        assert (float(lay[name][0]), lay[name][1]) == (
            close(float(known[name][0]), 0.02),
            "mid-range",
        )
    assert lay["crossing_pitch_m"] == ("unknown", "unknown")


def test_a_jacket_may_name_only_its_material_beside_the_cores_diameter():
    known = {"cores.lay_length_m": 2, "cores.lay_direction": "Z", "armour.lay_length_m": 2}
    known |= {"armour.lay_direction": "S", "armour.relative_permeability": "400-200j"}
    plain, same, better = (
        quiet_rating(armourcalc.load(SHEETS / "tape-by-area.toml", known | jacket))["rating_a"]
        for jacket in ({}, {"jacket.material": "pe"}, {"jacket.material": "semiconductor"})
    )
    assert plain == same < better


@pytest.mark.slow
def test_under_2_percent_of_ordinary_cables_draw_a_warning():
    voltages = ((10, 4.4), (20, 5.5), (33, 8), (66, 10), (132, 16), (220, 23), (275, 25), (400, 28))
    drawn = []
    for seed in range(100):
        sheet = random_sheet(seed, voltages)
        if sheet["operation"]["voltage_kv"] <= 33:
            sheet["conductor"]["area_mm2"] = int(
                np.random.default_rng(seed).choice([70, 95, 150, 300])
            )
        sheet["accept"].append("single-point")  # drawn with any jacket
        with warnings.catch_warnings(record=True, action="always") as caught:
            armourcalc.rating(sheet_cable(sheet))
        drawn += [str(one.message) for one in caught[:1]]
    assert len(drawn) < 2, drawn
