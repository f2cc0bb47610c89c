"""A mistake that still gives a number draws a warning, and an ordinary cable draws none."""

import re
import tomllib

import numpy as np
import pytest
import tomli_w

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.codes import Code, Severity
from tests.support import (
    ARRAY,
    BASE,
    CABLES,
    CASES,
    CURVED,
    EXPORT,
    LAYERS,
    OFFERS,
    PAPER,
    ROOT,
    armour_loss,
    close,
    codes,
    refused,
    run,
    sets,
    varied,
)

FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"


def without(path, *keys):
    tables = tomllib.loads(path.read_text())
    for key in keys:
        table, _, name = key.rpartition(".")
        del (tables[table] if table else tables)[name]
    return tomli_w.dumps(tables)


MISTAKES = [
    (BASE, ["sheath.material=copper", "sheath.thickness_mm=0.9"], "screen-as-sheath", "159 mm2"),
    (BASE, ["sheath.material=Al", "sheath.thickness_mm=1.2"], "screen-as-sheath", "[screen]"),
    (BASE, ["sheath.thickness_mm=0.2"], "clearance", "a lead one"),
    (EXPORT, ["serving.thickness_mm=13"], "clearance", "serving.thickness_mm"),
    (EXPORT, ["operation.voltage_kv=127"], "voltage", "write about 220"),
    (BASE, ["conductor.ac_resistance_ohm_per_km=0.052"], "fixed-resistance", "computed 0.0425"),
    (
        BASE,
        ["armour.material=stainless-steel", "armour.relative_permeability=400-230j"],
        "material-permeability",
        "armour.material",
    ),
    (BASE, ["armour.relative_permeability=1"], "material-permeability", '"steel"'),
    (BASE, ["armour.relative_permeability=400"], "no-hysteresis", "400-230j"),
    (BASE, ["cores.lay_length_m=6"], "straight-lay", "lay_angle_deg"),
    (BASE, ["armour.lay_length_m=14.2"], "straight-lay", "lay_angle_deg"),
    (EXPORT, ["cores.lay_length_m=8"], "straight-lay", "cores.lay_length_m = 8"),
    (EXPORT, ["armour.lay_angle_deg=2.9"], "straight-lay", "give it as lay_length_m"),
    (BASE, ["conductor.dc_resistance_ohm_per_km=0.0469"], "conductor-resistance", "of the metal"),
    (BASE, ["conductor.dc_resistance_ohm_per_km=0.0361"], "conductor-resistance", "of the metal"),
    (
        BASE,
        ["conductor.material=aluminium", "conductor.dc_resistance_ohm_per_km=0.0283"],
        "conductor-resistance",
        "of the metal",
    ),
    (EXPORT, ["conductor.dc_resistance_ohm_per_km=0.0221"], "conductor-resistance", "0.0176"),
    (EXPORT, ["conductor.diameter_mm=30"], "conductor-resistance", "conductor.area_mm2"),
    (EXPORT, ["conductor.area_mm2=3000"], "conductor-resistance", "not of all three"),
    (EXPORT, ["thermal.max_conductor_c=194"], "conductor-limit", "in deg C"),
    (LAYERS, ["thermal.max_conductor_c=130"], "conductor-limit", "emergency"),
    (BASE, ["thermal.t1_k_m_per_w=3.5"], "thermal-resistance", "resistivity"),
    (BASE, ["thermal.t1_k_m_per_w=0.0358"], "thermal-resistance", "t1_k_m_per_w"),
    (BASE, ["thermal.t2_k_m_per_w=6"], "thermal-resistance", "t2_k_m_per_w"),
    (BASE, ["thermal.t3_k_m_per_w=3.5"], "thermal-resistance", "t3_k_m_per_w"),
    (BASE, ["thermal.t4_k_m_per_w=7"], "thermal-resistance", "t4_k_m_per_w"),
    (EXPORT, ["jacket.thermal_resistivity_k_m_per_w=0.286"], "thermal-resistance", "write 3.5"),
    (EXPORT, ["installation.1.soil_resistivity_k_m_per_w=7"], "thermal-resistance", "any soil"),
    (BASE, ["armour.mean_diameter_mm=243.3"], "clearance", "armour.mean_diameter_mm"),
    (BASE, ["sheath.outer_diameter_mm=45", "thermal.t1_k_m_per_w=0.2"], "clearance", "jacket"),
    (EXPORT, ["armour.bedding_mm=40"], "clearance", "armour.bedding_mm"),
    (EXPORT, ["cores.helix_radius_mm=75"], "clearance", "usually touch"),
    (EXPORT, ["sheath.outer_diameter_mm=107"], "clearance", "swelling tape"),
    (EXPORT, ["jacket.thickness_mm=26"], "clearance", "jacket.thickness_mm"),
    (LAYERS, ["operation.voltage_kv=300"], "voltage", "kV/mm"),
    (EXPORT, ["armour.cover_percent=100"], "tight-cover", "armour.cover_percent"),
    (EXPORT, ["thermal.dielectric_loss_w_per_m=0.95"], "dielectric-per-core", "2.85 W/m"),
    (LAYERS, ["thermal.t2_k_m_per_w=0.078"], "low-t2", "0.14"),
    (EXPORT, ["thermal.t2_method=iec"], "low-t2", "use --model iec"),
]


@pytest.mark.slow
@pytest.mark.parametrize(("path", "changes", "code", "part"), MISTAKES)
def test_a_mistake_draws_its_warning_which_the_file_can_accept(path, changes, code, part):
    command = ("rating", path, *sets(*changes), "--value", "rating_a")
    result = run(*command, "--set", "accept=held-value")
    is_doubt = Code(code).severity is Severity.DOUBT
    assert (result.exit_code, codes(result)) == (2 * is_doubt, {code})
    assert part in result.stderr
    accepted = run(*command, "--set", f"accept={code},held-value")
    assert (result.stdout, accepted.stderr) == ("" if is_doubt else accepted.stdout, "")
    assert float(accepted.stdout) > 0


@pytest.mark.parametrize(
    ("path", "key", "code", "parts"),
    [
        (BASE, "conductor.dc_resistance_ohm_per_km", "solid-conductor", ["707 mm2", "area_mm2"]),
        (BASE, "sheath", "no-sheath", ["[sheath]", "[screen]"]),
        (EXPORT, "serving", "no-serving", ["[serving]"]),
    ],
)
def test_what_is_left_out_draws_a_warning(path, key, code, parts):
    result = run("rating", "-", stdin=without(path, key))
    assert codes(result) == {code}
    assert all(part in result.stderr for part in parts)


@pytest.mark.parametrize(("ohms", "warns"), [(0.0283, True), (0.0425, False), (0.425, True)])
def test_an_ac_resistance_must_suit_its_conductor(ohms, warns):
    result = run("lambda2", BASE, *sets(f"conductor.ac_resistance_ohm_per_km={ohms}"))
    assert codes(result) == ({"ac-resistance"} if warns else set())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "axis", "held"),
    [
        (
            BASE,
            "conductor.diameter_mm=29:31",
            {"conductor.dc_resistance_ohm_per_km", "thermal.t1_k_m_per_w"},
        ),
        (BASE, "operation.frequency_hz=50,60", {"thermal.dielectric_loss_w_per_m"}),
        (BASE, "armour.wire_count=50,60", set()),
        (BASE, "armour.lay_length_m=2,3", set()),
        (BASE, "thermal.ambient_c=5,15", set()),
        (ARRAY, "conductor.area_mm2=240,245", {"sheath.outer_diameter_mm"}),
        (ARRAY, "insulation.2.thickness_mm=7.5,8", {"sheath.outer_diameter_mm"}),
        (ARRAY, "armour.wire_diameter_mm=4,5", {"serving.outer_diameter_mm"}),
        (EXPORT, "insulation.2.thickness_mm=18:26:4", set()),
        (EXPORT, "armour.wire_diameter_mm=4:7", set()),
    ],
)
def test_a_sweep_names_each_stated_value_that_depends_on_an_axis(path, axis, held):
    result = run("sweep", path, *varied(axis), "--columns", "rating_a")
    assert set(re.findall(r"([\w.]+)(?: = [\d.]+)?: kept", result.stderr)) == held
    assert codes(result) == ({"held-value"} if held else set())
    assert result.exit_code == 2 * ("thermal.t1_k_m_per_w" in held)


@pytest.mark.parametrize(
    "arguments",
    [
        [CASES / "small-cable.toml"],
        [EXPORT, *sets("sheath.material=copper", "sheath.thickness_mm=1")],
        [EXPORT, *sets("armour.wire_count=138", "armour.lay_angle_deg=15.1")],
        [BASE, *sets("conductor.ac_resistance_ohm_per_km=0.0435")],
    ],
)
def test_no_warning_where_the_result_is_as_good_as_any(arguments):
    result = run("rating", *arguments)
    assert (result.exit_code, result.stderr) == (0, "")


@pytest.mark.slow
@pytest.mark.parametrize(("ratio", "cover"), [(0.03, 0.9935), (0.06, 0.985), (0.099, 0.95)])
def test_the_default_model_is_good_up_to_where_it_warns(ratio, cover):
    count = int(cover * np.pi / ratio * 0.97)
    angle = np.degrees(np.arccos(count * ratio / np.pi / cover))
    keys = {"armour.wire_diameter_mm": 150 * ratio, "armour.mean_diameter_mm": 150}
    keys |= {"armour.wire_count": count, "armour.lay_angle_deg": angle, "cores.helix_radius_mm": 35}
    cable = armourcalc.load(PAPER, keys)
    found = armourcalc.loss(cable)["armour_loss_w_per_m"]
    assert found == close(armour_loss(cable, "wires"), 0.017)


def test_a_stated_conductor_that_is_colder_than_its_sheath():
    assert codes(run("loss", EXPORT, *sets("conductor.temperature_c=20"))) == {"cold-conductor"}
    every = (f"{table}.temperature_c=20" for table in ("conductor", "sheath", "armour"))
    assert codes(run("loss", EXPORT, *sets(*every))) == set()


def test_each_low_t2_names_its_model():
    for model in ("refined", "iec"):
        message = refused("rating", EXPORT, *sets("thermal.t2_k_m_per_w=0.03"), "--model", model)
        assert re.findall(r"by --model (\w+)", message) == [model]


def test_a_held_thermal_value_matters_only_to_a_heat_balance():
    assert run("sweep", BASE, *varied("operation.frequency_hz=50,60")).stderr == ""


@pytest.mark.slow
def test_ordinary_and_bundled_cables_draw_no_warning():
    bundled = [*CABLES.glob("*.toml"), OFFERS[2]]
    result = run("check", CASES / "ordinary", BASE, *bundled, "--strict")
    assert (result.exit_code, result.stderr) == (0, "")
    for path in (CASES / "ordinary").iterdir():
        assert [run(name, path).stderr for name in ("rating", "lambda2", "describe")] == [""] * 3


@pytest.mark.parametrize(
    ("path", "changes", "code"),
    [
        (BASE, ["sheath.material=steel"], "magnetic-core"),
        (CURVED, ["armour.permeability_curve.real=[10,10,10,10,10,3000]"], "falling-curve"),
        (CURVED, ["operation.current_a=50000"], "curve-range"),
        (PAPER, ["armour.lay_direction=right", "armour.lay_length_m=2.41"], "crossing-pitch"),
        (PAPER, ["cores.lay_length_m=0.6"], "tube-range"),
        (PAPER, ["cores.helix_radius_mm=80"], "cores-overfill"),
        (PAPER, ["armour.wire_diameter_mm=5.1495"], "series-cut-short"),
        (EXPORT, ["cores.lay_angle_deg=15"], "steep-cores"),
    ],
)
def test_each_range_of_the_models_has_its_code(path, changes, code):
    assert code in codes(run("loss", path, *sets(*changes)))


def test_the_formula_is_doubted_for_same_lay_armour():
    same_lay = sets("armour.lay_direction=right", "armour.lay_length_m=3")
    assert codes(run("loss", PAPER, *same_lay, "--model", "formula")) == {"model-strays"}


@pytest.mark.slow
def test_a_coarse_mesh_says_so(monkeypatch):
    monkeypatch.setattr("armourcalc.studies.engine.model_warnings._COARSE_PERCENT", 0)
    assert "coarse-mesh" in codes(run("loss", PAPER, "--model", "wires"))


def test_the_manual_explains_every_code_under_its_kind():
    page = (ROOT / "docs" / "reference" / "warnings.md").read_text(encoding="utf-8")
    for severity in Severity:
        table = page.partition(f"## {severity.capitalize()}s")[2].partition("\n## ")[0]
        listed = re.findall(r"`([a-z0-9-]+)`", "".join(re.findall(r"(?m)^\|.*?\|", table)))
        assert sorted(listed) == sorted(code for code in Code if code.severity is severity)


def test_iecs_t2_has_a_range():
    result = run("rating", EXPORT, *sets("armour.bedding_mm=18"), "--model", "iec")
    assert (result.exit_code, codes(result)) == (0, {"iec-t2-range"})


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ((), {"single-point"}),
        (("jacket.material=pe",), {"single-point"}),
        (("jacket.material=pe", "installation.1.length_km=0.5"), set()),
    ],
)
def test_single_point_bonding_is_doubted_where_it_cannot_be(keys, expected):
    result = run("link", TWO, *sets("sheath.bonding=single-point", *keys))
    assert (codes(result), "at a single point" in result.stdout) == (expected, not expected)
