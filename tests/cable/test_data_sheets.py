"""A cable typed as its data sheet gives it."""

import copy
import csv
import io
import json
import re
import tomllib

import jsonschema
import numpy as np
import pytest

import armourcalc
from armourcalc.cable.materials import (
    STANDARD_AREAS_MM2,
    STANDARD_RESISTANCES,
    THERMAL_RESISTIVITIES,
)
from armourcalc.codes import ACCEPTABLE
from armourcalc.files.cable.json_schema import json_schema
from tests.datasheets import random_sheet, restated, sheet_cable
from tests.support import (
    ARRAY,
    CASES,
    CURVED,
    DOUBLE,
    DYNAMIC,
    EXPORT,
    LAYERS,
    PAPER,
    ROOT,
    TB880,
    close,
    codes,
    edited,
    in_threes,
    records,
    refused,
    run,
    sets,
    varied,
)

FILES = CASES / "files"


def numbers(found):
    return {name: value for name, value in found.items() if not isinstance(value, str | complex)}


def test_the_dynamic_cable_has_its_sources_diameters():
    found = armourcalc.describe(armourcalc.load(DYNAMIC))
    layers = ["insulation.1", "insulation.2", "insulation.3", "sheath", "jacket"]
    outer = [found[f"{table}.outer_diameter_mm"] for table in (*layers, "armour.1", "armour.2")]
    assert outer == [33.9, 57.7, 63.8, 64.0, 70.4, 167.0, 173.7]
    assert found["insulation.2.thickness_mm"] == close(11.9, 1e-12)
    assert found["armour.2.bedding_mm"] == close(0.2, 1e-9)
    assert found["outer_diameter_mm"] == close(184, 1e-12)


def test_the_array_cable_has_its_sources_diameters():
    found = armourcalc.describe(armourcalc.load(ARRAY))
    assert found["screen.outer_diameter_mm"] == close(39.2, 1e-12)
    assert found["cores.diameter_mm"] == close(45.4, 1e-12)
    assert found["screen.area_mm2"] == close(15, 1e-3)
    assert (found["armour.wire_count"], found["outer_diameter_mm"]) == (62, close(123, 1e-12))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_every_choice_of_alternatives_is_the_same_cable(seed):
    """Warnings are errors here, so this also shows that a usual cable draws none."""
    sheet, random = random_sheet(seed), np.random.default_rng(seed)
    usual = sheet_cable(sheet)
    described, rated = armourcalc.describe(usual), armourcalc.rating(usual)
    validator = jsonschema.Draft202012Validator(json_schema())
    choices = [lambda names, at=at: names[at % len(names)] for at in (1, 2, 3)]
    for choose in [*choices, *[lambda names: names[random.integers(len(names))]] * 2]:
        other = restated(sheet, choose)
        validator.validate(other)
        cable = sheet_cable(other)
        assert numbers(armourcalc.rating(cable)) == close(numbers(rated), 1e-9)
        found = armourcalc.describe(cable)
        assert {key: found[key] for key in cable.values} == cable.values
        # A typed cover is a ceiling, and a bedding of nothing has no relative error.
        same = [k for k in numbers(described) if "cover" not in k and abs(described[k]) > 1e-6]
        assert [found[k] for k in same] == close([described[k] for k in same], 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("path", [EXPORT, ARRAY])
def test_every_key_is_an_axis_and_a_row_is_a_one_off(path):
    cable = armourcalc.load(
        path, {"accept": ["held-value", "material-permeability", "no-hysteresis"]}
    )
    words = {"right": "left", "left": "right", "air": "water", "water": "air", "xlpe": "epr"}
    words |= {"semiconductor": "tape", "pp-yarn": "pe", "copper": "aluminium", "buried": "water"}
    described = armourcalc.describe(cable)
    keys = [key for key in described if "." in key and not key.startswith(("limits", "thermal"))]
    if path == EXPORT:  # the array cable has the same layers, in a third of the time
        keys = [key for key in keys if key.startswith(("sheath", "installation"))][::2]
    others = {}
    for key in keys:
        value = described[key]
        other = words.get(value) if isinstance(value, str) else value * 1.001
        other = value - 1 if isinstance(value, int) else other
        if (
            other is None
            or key.endswith((".name", "cores.diameter_mm", "factor"))
            or ("conduct" in key and "material" in key)
        ):
            continue
        others[key] = other
    for changes in in_threes(others):
        changed = armourcalc.load(path, {"accept": cable.accept} | changes)
        axes = {key: [other, other] for key, other in changes.items()}
        found = armourcalc.sweep(cable, axes, columns="rating_a")["rating_a"]
        assert found == close([armourcalc.rating(changed)["rating_a"]] * len(found), 1e-9), changes


def test_a_sweep_of_area_grows_the_whole_cable_without_a_warning():
    areas = "conductor.area_mm2=95,150,240,400,630,800,1000,1200,1600,2000,2500"
    result = run("sweep", EXPORT, *varied(areas), "--columns", "rating_a,t4_k_m_per_w")
    ratings = [float(row["rating_a"]) for row in csv.DictReader(io.StringIO(result.stdout))]
    assert (result.stderr, ratings) == ("", sorted(ratings))
    small, large = (
        armourcalc.describe(armourcalc.load(EXPORT, {"conductor.area_mm2": a})) for a in (500, 2000)
    )
    growth = (large["conductor.diameter_mm"] - small["conductor.diameter_mm"]) * (
        1 + 2 / np.sqrt(3)
    )
    assert large["outer_diameter_mm"] - small["outer_diameter_mm"] == close(growth, 1e-12)


@pytest.mark.parametrize(
    ("material", "area", "ohms"),
    [
        ("Cu", 16, 1.15),
        ("Cu", 630, 0.0283),
        ("Al", 1000, 0.0291),
        ("Al", 2500, 0.0127),
        ("Cu", 715, (630 * 0.0283 + 800 * 0.0221) / 2 / 715),
    ],
)
def test_an_area_gives_the_standard_resistance(material, area, ohms):
    changes = {
        "conductor.material": material,
        "conductor.area_mm2": area,
        "accept": "voltage,cold-conductor",
    }
    changes |= {"conductor.temperature_c": 20, "operation.frequency_hz": 0.1}
    found = armourcalc.lambda2(armourcalc.load(EXPORT, changes | {"operation.current_a": 10}))
    assert found["ac_resistance_ohm_per_km"] == close(ohms, 1e-4)


@pytest.mark.parametrize(
    ("key", "words"),
    [
        ("conductor.material", {"Cu": "copper", "AL": "aluminium", "aluminum": "aluminium"}),
        ("sheath.material", {"Pb": "lead", "Lead alloy": "lead"}),
        ("armour.material", {"galvanised steel": "steel", "Galvanized-Steel": "steel"}),
        ("armour.lay_direction", {"LH": "left", "S": "left", "left-hand": "left"}),
        ("cores.lay_direction", {"rh": "right", "Z": "right", "Right hand": "right"}),
        ("sheath.bonding", {"solid": "both-ends", "single point": "single-point"}),
        ("jacket.material", {"HDPE": "hdpe", "MDPE": "pe", "ldpe": "pe", "PVC": "pvc"}),
        ("serving.material", {"PP yarn": "pp-yarn", "PPY": "pp-yarn"}),
    ],
)
def test_the_words_of_data_sheets(key, words):
    assert {word: armourcalc.load(EXPORT, {key: word}).values[key] for word in words} == words


@pytest.mark.parametrize(
    ("material", "resistivity", "coefficient"),
    [
        ("copper", 1.7241e-8, 3.93e-3),
        ("aluminium", 2.84e-8, 4.03e-3),
        ("lead", 21.4e-8, 4e-3),
        ("steel", 13.8e-8, 4.5e-3),
        ("stainless-steel", 70e-8, 0),
    ],
)
@pytest.mark.filterwarnings("ignore::armourcalc.CableWarning")
def test_the_metals(material, resistivity, coefficient):
    found = armourcalc.describe(armourcalc.load(TB880, {"armour.material": material}))
    expected = 1 / (resistivity * (1 + coefficient * (71.30854 - 20)))
    assert found["armour.conductivity_s_per_m"] == close(expected, 1e-12)


def test_a_solid_aluminium_conductor():
    def solid(tables):
        tables["conductor"] = {"diameter_mm": 30, "material": "aluminium", "temperature_c": 20}

    with pytest.warns(armourcalc.CableWarning, match="of 707 mm2"):
        found = armourcalc.describe(edited(TB880, solid))
    assert found["conductor.conductivity_s_per_m"] == close(1 / 2.8264e-8, 1e-12)


def test_numbered_tables_read_like_repeated_ones():
    first, second, third = DOUBLE.read_text().split("[[armour]]")
    text = f"{first}[armour.2]{third.partition('[limits]')[0]}[armour.1]{second}"
    expected = {k: v for k, v in armourcalc.load(DOUBLE).values.items() if "limits" not in k}
    assert armourcalc.loads(text).values == expected
    assert "count from 1" in refused_text(text.replace("armour.2]", "armour.3]"))


def refused_text(text):
    with pytest.raises(armourcalc.CableError) as caught:
        armourcalc.loads(text)
    return str(caught.value)


@pytest.mark.parametrize(
    ("table", "key", "rounded", "wrong"),
    [
        ("cores", "lay_length_m", 2.6, 3.0),
        ("armour", "lay_length_m", 2.9, 3.3),
        ("armour", "wire_count", 134, 125),
        ("armour", "mean_diameter_mm", 229, 232),
        ("armour", "outer_diameter_mm", 234.1, 229.2),
        ("serving", "outer_diameter_mm", 242, 238),
        ("jacket", "outer_diameter_mm", 102.2, 104),
        ("cores", "diameter_mm", 102, 97),
    ],
)
def test_two_alternatives_must_agree_to_a_sheets_rounding(table, key, rounded, wrong):
    assert edited(EXPORT, lambda tables: tables[table].update({key: rounded})).values
    with pytest.raises(armourcalc.CableError, match="disagrees") as caught:
        edited(EXPORT, lambda tables: tables[table].update({key: wrong}))
    assert f"{table}.{key} = {wrong:g}" in str(caught.value)


@pytest.mark.parametrize(
    ("path", "change", "gone"),
    [
        (EXPORT, {"armour.lay_length_m": 3}, "armour.lay_angle_deg"),
        (PAPER, {"cores.lay_angle_deg": 7}, "cores.lay_length_m"),
        (DYNAMIC, {"armour.1.bedding_mm": 3}, "armour.1.outer_diameter_mm"),
        (LAYERS, {"cores.helix_radius_mm": 36}, "cores.laid_up_diameter_mm"),
        (TB880, {"armour.conductivity_s_per_m": 5e6}, "armour.temperature_c"),
        (PAPER, {"armour.material": "steel"}, "armour.conductivity_s_per_m"),
        (CURVED, {"armour.relative_permeability": "300-9j"}, "armour.permeability_curve.real"),
        (LAYERS, {"installation.kind": "water"}, "installation.depth_to_axis_m"),
    ],
)
def test_an_override_displaces_the_files_alternative(path, change, gone):
    before, after = (armourcalc.load(path, overrides).values for overrides in ({}, change))
    assert (gone in before, gone in after, change.keys() <= after.keys()) == (True, False, True)


def test_kinds_of_surroundings_are_an_axis():
    kinds = ["water", "buried"]
    axes = {"installation.kind": kinds}
    found = armourcalc.sweep(armourcalc.load(LAYERS), axes, columns="rating_a")
    alone = [armourcalc.rating(armourcalc.load(LAYERS, {"installation.kind": k})) for k in kinds]
    assert found["rating_a"] == close([one["rating_a"] for one in alone], 1e-9)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "changes", "parts"),
    [
        (LAYERS, ["insulation.3.outer_diameter_mm=32"], ["= 32", "32.5 mm across"]),
        (ARRAY, ["sheath.outer_diameter_mm=39"], ["= 39", "39.2 mm across"]),
        (ARRAY, ["serving.outer_diameter_mm=110"], ["= 110", "113.82 mm across"]),
        (DYNAMIC, ["armour.2.inner_diameter_mm=166"], ["inner_diameter_mm = 166", "167 mm"]),
        (DYNAMIC, ["armour.1.inner_diameter_mm=140"], ["inner_diameter_mm = 140", "151.69"]),
        (LAYERS, ["cores.laid_up_diameter_mm=125"], ["laid_up_diameter_mm = 125", "overlap"]),
        (ARRAY, ["screen.area_mm2=90"], ["screen.area_mm2 = 90", "do not fit"]),
        (ARRAY, ["screen.bonding=single-point"], ["differs from sheath.bonding"]),
        (EXPORT, ["armour.lay_angle_deg=74"], ["armour.lay_angle_deg = 74", "too short"]),
        (EXPORT, ["cores.lay_angle_deg=50"], ["cores.lay_angle_deg = 50", "too short"]),
        (EXPORT, ["cores.lay_angle_deg=-8"], ["lay_direction"]),
        (EXPORT, ["armour.cover_percent=0.96"], ["write 96"]),
        (EXPORT, ["operation.voltage_kv=220000"], ["write 220"]),
        (EXPORT, ["insulation.thickness_mm=2"], ["as in insulation.3.thickness_mm"]),
        (EXPORT, ["installation.4.ambient_c=2"], ["no such section"]),
        (EXPORT, ["insulation.1.loss_tangent=0.001"], ["not XLPE or EPR"]),
        (EXPORT, ["armour.lay_length_m=3", "armour.lay_angle_deg=20"], ["disagrees"]),
        (EXPORT, ["armour.lay_angle_deg=unknown"], ["lay_length_m or lay_direction"]),
        (EXPORT, ["installation.2.duct_inner_diameter_mm=240"], ["wider than its duct"]),
        (EXPORT, ["installation.2.duct_outer_diameter_mm=400"], ["less than"]),
        (EXPORT, ["installation.1.depth_to_axis_m=0.12"], ["too shallow"]),
        (EXPORT, ["installation.2.depth_to_axis_m=0.2"], ["the duct is 0.5 m"]),
        (EXPORT, ["installation.1.cable_count=2"], ["spacing_m: missing"]),
        (EXPORT, ["installation.1.spacing_m=2"], ["cable_count: missing"]),
        (EXPORT, ["installation.1.cable_count=2", "installation.1.spacing_m=0.2"], ["overlap"]),
        (EXPORT, ["installation.1.sun_w_per_m2=100"], ['does not go with kind = "buried"']),
        (EXPORT, ["installation.1.kind=given"], ["t4_k_m_per_w: missing"]),
        (EXPORT, ["installation.3.ambient_c=90"], ["installation.3.ambient_c = 90", "limit"]),
        (EXPORT, ["installation.3.ambient_c=70"], ["sun_w_per_m2 = 1000", "sun overheats"]),
        (EXPORT, ["insulation.2.loss_tangent=0.1"], ["dielectric loss alone overheats"]),
        (EXPORT, ["limits.rating_a.max=100"], ["nothing can pass"]),
        (EXPORT, ["accept=no-sheeth"], ['Did you mean "no-sheath"']),
    ],
)
def test_what_cannot_be_names_the_key_that_was_typed(path, changes, parts):
    message = refused("rating", path, *sets(*changes))
    assert all(part in message for part in [str(path), *parts]), message


def sparse_sheet():
    sheet = copy.deepcopy(tomllib.loads(EXPORT.read_text()))
    del sheet["operation"]["current_a"], sheet["armour"]["relative_permeability"]
    del sheet["installation"], sheet["limits"]
    return sheet


def test_describe_needs_no_current_temperature_or_permeability():
    cable = sheet_cable(sparse_sheet())
    assert armourcalc.describe(cable)["armour_crossing_pitch_m"] == close(
        1 / (1 / 2.63832 + 1 / 2.88844), 1e-3
    )
    with pytest.raises(armourcalc.CableError) as caught:
        armourcalc.loss(cable)
    keys = {error.key for error in caught.value.faults}
    assert {"operation.current_a", "armour.relative_permeability", "sheath.temperature_c"} <= keys
    assert "bounds" in str(caught.value)


def test_describe_marks_each_value():
    text = run("describe", EXPORT, *sets("armour.lay_length_m=unknown")).stdout
    lines = {" ".join(line.split()) for line in text.splitlines()}
    assert {
        "conductor area_mm2 1000 typed",
        "diameter_mm 37.61 assumed",
        "outer_diameter_mm 41.01 derived",
        "filler thermal_resistivity_k_m_per_w 6 assumed",
        "lay_length_m unknown unknown",
        "wire_count unknown unknown",
        "duct_resistivity_k_m_per_w 3.5 assumed",
    } <= lines


def test_describe_as_records():
    paper, curved = records("describe", PAPER, CURVED)
    assert paper["armour.lay_angle_deg"] == close(np.degrees(np.arctan(np.pi * 0.2312 / 2.4)), 1e-8)
    assert (paper["armour.relative_permeability"], paper["conductor.area_mm2"]) == (
        "600-350j",
        None,
    )
    assert curved["armour.permeability_curve.real"][:2] == [180, 260]
    (row,) = csv.DictReader(io.StringIO(run("describe", EXPORT, "--format", "csv").stdout))
    undotted = [name for name in row if "." not in name]
    assert undotted[:4] == ["file", "cable", "capacitance_uf_per_km", "charging_current_a_per_km"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "labels"),
    [
        (EXPORT, ["sheath, lead", "134 wires of 5 mm"]),
        (ARRAY, ["screen, 53 wires", "gap, as swelling tape"]),
        (DYNAMIC, ["armour.1, 139 wires", "armour.2, 145 wires"]),
        (PAPER, ["filament"]),
    ],
)
def test_the_section_is_drawn_with_its_legend(path, labels, tmp_path):
    result = run("describe", path, "--plot", tmp_path / "s.svg", "--format", "json")
    assert (json.loads(result.stdout)[0]["file"], codes(result)) == (str(path), set())
    assert all(label in (tmp_path / "s.svg").read_text(encoding="utf-8") for label in labels)


def test_the_materials_are_those_of_the_manual():
    page = (ROOT / "docs" / "reference" / "cable-file.md").read_text(encoding="utf-8")
    table = page.partition("### Other materials")[2].partition("Sources give")[0]
    listed = {
        name: float(row[3])
        for row in (line.split("|") for line in table.splitlines() if line.startswith('| `"'))
        for name in re.findall(r'"(.*?)"', row[1])
    }
    assert listed == THERMAL_RESISTIVITIES


def test_the_standard_resistances_suit_their_areas_and_each_other():
    copper, aluminium = (np.array(STANDARD_RESISTANCES[m]) for m in ("copper", "aluminium"))
    assert copper * STANDARD_AREAS_MM2 == close(np.full(22, 18.4), 0.052)
    assert (aluminium / copper)[:-1] == close(np.full(21, 1.65), 0.011)


def test_stated_properties_replace_the_usual_ones():
    def described(**changes):
        return armourcalc.describe(
            armourcalc.load(LAYERS, {f"insulation.3.{k}": v for k, v in changes.items()})
        )

    usual, other = (
        described(),
        described(relative_permittivity=5, thermal_resistivity_k_m_per_w=4.5),
    )
    assert other["capacitance_uf_per_km"] == close(2 * usual["capacitance_uf_per_km"], 1e-12)
    rise = np.log(48.5 / 32.5) / (2 * np.pi * np.hypot(1, 1.29 * np.pi * 0.0621 / 2.152))
    assert other["thermal.t1_k_m_per_w"] - usual["thermal.t1_k_m_per_w"] == close(rise, 1e-10)


def test_what_a_core_diameter_leaves_over_the_layers_is_polyethylene():
    def by_diameter(tables):
        del tables["jacket"]
        tables["cores"]["diameter_mm"] = 45.4

    found = armourcalc.rating(edited(ARRAY, by_diameter))
    assert found["rating_a"] == close(armourcalc.rating(armourcalc.load(ARRAY))["rating_a"], 1e-9)


def test_a_figure_with_more_digits_must_agree_more_closely():
    with pytest.raises(armourcalc.CableError, match="disagrees"):
        edited(LAYERS, lambda tables: tables["insulation"][0].update(thickness_mm=0.35))
    assert edited(LAYERS, lambda tables: tables["insulation"][0].update(thickness_mm=0.3)).values


@pytest.mark.slow
@pytest.mark.parametrize(
    "path",
    [path for path in sorted(CASES.rglob("*.toml")) if b'"unknown"' not in path.read_bytes()],
    ids=lambda path: path.stem,
)
def test_describe_and_fit_take_whatever_loss_takes(path, tmp_path):
    (tmp_path / "t.csv").write_text("field_a_per_m,apparent_real,apparent_loss\n100,150,150")
    every_doubt = "accept=" + ",".join(ACCEPTABLE)
    readable = run("loss", path, *sets("operation.current_a=100", every_doubt)).exit_code
    for arguments in (("describe", path), ("fit", path, tmp_path / "t.csv", "--layer", "1")):
        result = run(*arguments)
        assert (result.exit_code, "internal error" in result.stderr) == (readable, False)


def test_a_screen_and_a_sheath_share_one_bonding():
    path = FILES / "bonding-on-screen-only.toml"
    bonding = armourcalc.load(path).values["screen.bonding"]
    assert records("rating", path) == records("rating", path, *sets(f"sheath.bonding={bonding}"))


def test_a_screens_count_and_area_give_its_wire():
    def by_area(tables):
        wire = tables["screen"].pop("wire_diameter_mm")
        tables["screen"]["area_mm2"] = tables["screen"]["wire_count"] * np.pi * wire**2 / 4

    typed = armourcalc.rating(armourcalc.load(ARRAY))
    assert armourcalc.rating(edited(ARRAY, by_area)) == close(typed, 1e-9)
