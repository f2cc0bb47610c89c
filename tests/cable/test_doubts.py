"""A doubt stops the result until it is accepted, and no fact of a project has a kind default."""

import re
import tomllib
from pathlib import Path

import numpy as np
import pytest
import tomli_w

import armourcalc
from armourcalc.codes import RETIRED, Code, Severity
from tests.output.pages import section, text_in, written
from tests.projects.brute_force import with_keys
from tests.support import (
    BASE,
    CASES,
    FARM,
    PAPER,
    close,
    codes,
    quietly,
    records,
    refused,
    run,
    sets,
    varied,
)

SOUND = CASES / "doubts" / "base.toml"
WIND = tomllib.loads(FARM.read_text())["load"]["values"]
PRICES = {"cost.energy_per_mwh": 70, "cost.years": 30}
EVENT = {"load.values": [1100], "load.unit": "A", "load.step_minutes": 360}
EVENT |= {"load.initial_current_a": 500}
CURVE = {"flux_density_t": [0, 0.01], "real": [180, 195], "loss": [10, 20]}


@pytest.fixture(autouse=True)
def _in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def tables_with(keys, without=()):
    tables = tomllib.loads(SOUND.read_text())
    tables["armour"] = [tables["armour"]]
    for table, _, name in (key.rpartition(".") for key in without):
        owner = tables[table] if table else tables
        del (owner[0] if isinstance(owner, list) else owner)[name]
    return with_keys(tables, keys)


def file_with(keys, without=()):
    Path("cable.toml").write_text(tomli_w.dumps(tables_with(keys, without)))
    return "cable.toml"


def wind(odd=None):
    values = [*WIND[:500], odd or WIND[500], *WIND[501:]]
    return {"load.values": values, "load.step_minutes": 240}


def from_file(heading):
    return {"load.file": f"{heading}.csv", "load.step_minutes": 60, "load.column": "2"}


# By code: the keys that are typed, and those that are left out.
DOUBTS = {
    "solid-conductor": ({"conductor.diameter_mm": 37.9}, ["conductor.area_mm2"]),
    "conductor-resistance": ({"conductor.dc_resistance_ohm_per_km": 0.015}, []),
    "no-sheath": ({}, ["sheath"]),
    "screen-as-sheath": ({"sheath.material": "copper", "sheath.thickness_mm": 1.6}, []),
    "magnetic-core": ({"sheath.material": "steel"}, []),
    "material-permeability": ({"armour.relative_permeability": 1}, []),
    "straight-lay": ({"armour.lay_angle_deg": 2.9}, []),
    "voltage": ({"operation.voltage_kv": 127}, []),
    "conductor-limit": ({"thermal.max_conductor_c": 130}, []),
    "thermal-resistance": ({"installation.soil_resistivity_k_m_per_w": 0.07}, []),
    "dielectric-per-core": ({"thermal.dielectric_loss_w_per_m": 0.95}, []),
    "low-t2": ({"thermal.t2_k_m_per_w": 0.0744}, []),
    "no-serving": ({}, ["serving"]),
    "fixed-conductivity": ({"conductor.conductivity_s_per_m": 5.8e7}, ["conductor.material"]),
    "fixed-resistance": ({"conductor.ac_resistance_ohm_per_km": 0.032}, []),
    "cold-conductor": ({"conductor.temperature_c": 20}, []),
    "single-point": ({"sheath.bonding": "single-point"}, []),
    "no-charging-current": ({"operation.power_mw": 200}, ["installation.length_km"]),
    "curve-range": ({"armour.permeability_curve": CURVE}, ["armour.relative_permeability"]),
    "series-speed": (from_file("speed"), []),
    "series-times": (from_file("times"), []),
    "series-shape": (wind() | {"load.values": [100] * 9 + [10] * 391}, []),
    "negative-peak": ({"load.values": [1, -9999, 2], "load.step_minutes": 60}, []),
    "lone-peak": (wind(111), []),
    "long-steps": ({"load.values": [1, 1], "load.step_minutes": 7e6}, []),
    "power-above-peak": (wind() | {"load.peak_a": 700, "operation.current_a": 750}, []),
}
# Each of these needs two changes, and has its own test.
OF_A_CHANGE = {"held-value", "replaced-tables", "empty-cells"}


def test_every_doubt_has_a_case():
    assert {*DOUBTS, *OF_A_CHANGE} == {code for code in Code if code.severity is Severity.DOUBT}


@pytest.mark.slow
@pytest.mark.parametrize("code", DOUBTS)
def test_a_doubt_stops_every_caller_until_it_is_accepted(code, monkeypatch):
    monkeypatch.setattr("armourcalc.studies.engine.scaled_load.MOST_STEPS", 10_000)
    Path("speed.csv").write_text("n,wind speed\n1,5\n2,9\n")
    Path("times.csv").write_text("time,load\n01 de Jan,5\n02 de Jan,9\n")
    keys, without = DOUBTS[code]
    file, study = file_with(keys, without), "transient" if "load" in str(keys) else "loss"
    column = "highest_temperature_c" if study == "transient" else "conductor_temperature_c"
    if code in ("cold-conductor", "fixed-conductivity"):  # `loss` then finds no such temperature
        column = "total_loss_w_per_m"
    sweep = ("sweep", file, *varied("installation.ambient_c=5,15"), "--columns", column)
    for command in ((study, file), (*sweep, "--skip-invalid")):
        assert f'accept = ["{code}"]' in refused(*command)
        accepted = run(*command, *sets(f"accept={code}"))
        assert (accepted.exit_code, code in codes(accepted)) == (0, False)
    assert run("describe", file).exit_code == 0
    with pytest.raises(armourcalc.CableError) as caught:
        getattr(armourcalc, study)(armourcalc.load(file))
    assert [(fault.code, fault.severity) for fault in caught.value.faults] == [(code, "doubt")]
    assert quietly(study, armourcalc.load(file, {"accept": code}))[column] > 0

    # Only the case is judged. It has the doubtful keys itself, unless a key must be left out.
    limits = {"limits.conductor_temperature_c": "off", "limits.highest_temperature_c": "off"}
    case = {"name": "odd", f"limits.{column}": 1000}
    changes = keys | {"case": [case]} if without else {"case": [case | keys]}
    file = file_with(limits | changes, without)
    choice = ("sweep", file, *varied("installation.ambient_c=5,15"), "--within-limits")
    assert code in refused(*choice, "--columns", "outer_diameter_mm")
    assert (run("check", file).exit_code, code in refused(study, file, "--case", "odd")) == (
        2,
        True,
    )


def test_a_doubt_of_only_one_case_names_that_case():
    file = file_with({"case": [{"name": "wind", **wind(9999)}]})
    assert run("rating", file, "--value", "rating_a").exit_code == 0
    assert 'case "wind"' in run("check", file).stderr
    sizes = (*varied("conductor.area_mm2=800,1000"), "--within-limits")
    assert re.search('case "wind".*lone-peak', refused("sweep", file, *sizes))


def test_a_doubt_is_a_warning_for_losses_that_need_no_heat_balance():
    result = run("loss", BASE, *sets("armour.relative_permeability=1"))
    assert (result.exit_code, codes(result)) == (0, {"material-permeability"})


@pytest.mark.parametrize(
    ("keys", "without", "code"),
    [
        ({"sheath.conductivity_s_per_m": 4e6}, ["sheath.material"], "fixed-conductivity"),
        ({"conductor.ac_resistance_ohm_per_km": 0.026}, [], "fixed-resistance"),
        ({"load.values": [-1, -2], "load.step_minutes": 60}, [], "negative-peak"),
        (
            {"armour.permeability_curve": CURVE | {"flux_density_t": [1, 1.5]}},
            ["armour.relative_permeability"],
            "curve-range",
        ),
    ],
)
def test_the_safe_side_of_a_doubt_is_only_a_warning(keys, without, code):
    result = run("transient" if "load.values" in keys else "rating", file_with(keys, without))
    assert (result.exit_code, codes(result)) == (0, {code})


def test_a_peak_that_a_few_steps_share_is_not_lone():
    keys = wind(109)
    assert run("transient", file_with(keys)).exit_code == 0
    keys["load.values"][500:502] = [115, 114]
    assert run("transient", file_with(keys)).exit_code == 0


@pytest.mark.parametrize("keys", [{"thermal.t2_method": "iec"}, None])
def test_iecs_t2_is_a_doubt_only_beside_our_losses(keys):
    tables = tables_with(keys) if keys else tomllib.loads(BASE.read_text()) | {"accept": []}
    with pytest.raises(armourcalc.CableError, match="low-t2"):
        armourcalc.rating(armourcalc.from_dict(tables))
    assert armourcalc.rating(armourcalc.from_dict(tables), model="iec")["rating_a"] > 800


@pytest.mark.parametrize(
    ("stated", "change"),
    [
        ({"thermal.t1_k_m_per_w": 0.5}, {"insulation.2.thickness_mm": 26}),
        ({"thermal.t2_k_m_per_w": 0.16}, {"armour.bedding_mm": 4}),
        ({"thermal.t3_k_m_per_w": 0.03}, {"serving.thickness_mm": 8}),
        ({"conductor.ac_resistance_ohm_per_km": 0.028}, {"operation.frequency_hz": 51}),
    ],
)
def test_any_later_change_can_make_a_stated_resistance_untrue(stated, change):
    ((key, value),), file = change.items(), file_with(stated)
    assert run("rating", file, *sets("installation.ambient_c=5")).exit_code == 0
    assert run("rating", file, *sets(*(f"{k}={v}" for k, v in (change | stated).items()))).stdout
    Path("offer.toml").write_text(f'include = "{file}"\n{key} = {value}\n')
    for arguments in (
        ("rating", file, *sets(f"{key}={value}")),
        ("rating", "offer.toml"),
        ("sweep", file, *varied(f"{key}={value}"), "--columns", "rating_a"),
        ("bounds", file, *varied(f"{key}={value}"), "--columns", "rating_a"),
    ):
        assert "[held-value]" in refused(*arguments), arguments
        assert run(*arguments, *sets("accept=held-value")).exit_code == 0
    assert run("describe", file, *sets(f"{key}={value}")).exit_code == 0
    later = ["case"] if key.startswith("operation") else ["case", "variant"]
    for table in later:
        file = file_with(stated | {table: [{"name": "other", **change}]})
        assert "[held-value]" in run("check", file).stderr


def test_one_price_may_not_rank_several_sizes():
    file = file_with(PRICES | {"cost.cable_per_m": 900})
    sizes = ("sweep", file, *varied("conductor.area_mm2=1000,1600"))
    assert "[held-value]" in refused(*sizes, "--lowest", "total_cost")
    shown = run(*sizes, "--columns", "total_cost")
    assert (shown.exit_code, codes(shown)) == (0, {"held-value"})
    assert run(*sizes, "--lowest", "loss_cost").stderr == ""
    depths = varied("installation.depth_to_axis_m=1,2")
    assert run("sweep", file, *depths, "--lowest", "total_cost").stderr == ""


@pytest.mark.parametrize(
    ("study", "keys", "without", "named"),
    [
        ("rating", {"thermal.ambient_c": 15}, [], "installation.ambient_c"),
        ("rating", {"thermal.t4_k_m_per_w": 0.36}, [], 'kind = "given"'),
        ("rating", {"thermal.short_circuit_sheath_c": 400}, [], "lead melts"),
        ("rating", {"installation": {"kind": "air", "ambient_c": 30}}, [], "sun_w_per_m2 = 1000"),
        ("link", {}, [], "reactor_share = 0.5"),
        ("loss", {"operation.power_mw": 200}, [], "reactor_share = 0.5"),
        ("transient", wind() | {"load.peak_mw": 400}, [], "reactor_share = 0.5"),
        ("cost", PRICES, [], "cable_per_m = 0"),
        ("cost", PRICES | EVENT | {"cost.cable_per_m": 900}, [], "single event"),
    ],
)
def test_what_was_a_warning_or_a_default_is_an_error_where_a_result_needs_it(
    study, keys, without, named
):
    file = file_with(keys | {"accept": list(RETIRED)}, without)
    assert named in refused(study, file)
    assert run("describe", file).exit_code == 0


def test_a_check_leaves_out_what_nothing_asks_for():
    for keys in ({}, PRICES, PRICES | EVENT | {"cost.cable_per_m": 900}):
        assert run("check", file_with(keys), "--strict").exit_code == 0
    for keys in ({"limits.rating_mw": 100}, PRICES | {"limits.total_cost": 1e9}):
        assert run("check", file_with(keys)).exit_code == 2
    assert run("check", file_with(PRICES | {"limits.loss_cost": 1})).exit_code == 1


def test_a_later_ambient_sets_that_of_every_section():
    (later,) = records("rating", SOUND, *sets("thermal.ambient_c=25"))
    assert [later] == records("rating", SOUND, *sets("installation.ambient_c=25"))


def test_only_a_short_route_may_leave_out_its_reactor():
    short = sets("installation.length_km=6")
    none = sets("operation.reactor_share=0")
    assert records("link", SOUND, *short) == records("link", SOUND, *short, *none)
    (long,) = records("link", SOUND, *sets("installation.length_km=100"), *none)
    assert long["rating_mw"] == close(192, 3e-3)
    lengths = varied("installation.length_km=1:7:0.002")
    assert "reactor_share" in refused("sweep", SOUND, *lengths, "--columns", "rating_mw")
    corner = varied("installation.length_km=1,5", "operation.frequency_hz=50,200")
    assert "reactor_share" in refused("sweep", SOUND, *corner, "--columns", "rating_mw")
    power = sets("operation.power_mw=200")
    assert "reactor_share" in refused("loss", SOUND, *power, "--section", "seabed")


@pytest.mark.parametrize(("jacket", "end"), [("MDPE", 150), ("HDPE", 170), ("pvc", 170)])
def test_the_jacket_sets_the_sheaths_temperature_in_a_short_circuit(jacket, end):
    typed = sets(f"jacket.material={jacket}")
    stated = sets(f"thermal.short_circuit_sheath_c={end}")
    assert records("rating", SOUND, *typed) == records("rating", SOUND, *typed, *stated)


@pytest.mark.parametrize(
    ("metal", "model", "factor"),
    [("aluminium", "iec", 0.8), ("aluminium", "refined", 1), ("copper", "iec", 1)],
)
def test_only_iec_takes_a_lower_proximity_factor_for_aluminium(metal, model, factor):
    def rating(keys):
        cable = armourcalc.load(SOUND, {"conductor.material": metal, **keys})
        return armourcalc.rating(cable, model=model)["rating_a"]

    assert rating({}) == rating({"conductor.proximity_factor": factor})


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("current_a = 750", "current_a = 1.150"),
        ("current_a = 750", 'current_a = "1.150"'),
        ("area_mm2 = 1000", 'area_mm2 = "3x1.150"'),
        ("[serving]", "[limits]\nrating_a = { min = 1.150 }\n[serving]"),
        ("[serving]", "[cost]\ncable_per_m = 1.150\n[serving]"),
        ("[serving]", '[load]\nvalues = [1.150, 900]\nunit = "A"\nstep_minutes = 60\n[serving]'),
        ("[serving]", "[[case]]\noperation.current_a = 1.150\n[serving]"),
    ],
)
def test_a_point_that_may_separate_thousands_is_an_error_but_the_file_loads(old, new):
    Path("cable.toml").write_text(SOUND.read_text().replace(old, new))
    result = run("check", "cable.toml")
    assert (result.exit_code, "Write 1150 or 1.15." in result.stderr) == (2, True)
    assert armourcalc.load("cable.toml").name == "cable"


def test_such_a_point_is_an_error_in_every_kind_of_change():
    Path("sizes.csv").write_text("name,conductor.area_mm2\na,1.000\nb,1.200\n")
    assert "1000 or 1." in refused("loss", SOUND, *sets("operation.current_a=1.000"))
    assert "1200 or 1.2" in refused("sweep", SOUND, *varied("operation.current_a=900,1.200"))
    assert "1000 or 1.0" in refused("sweep", SOUND, "--designs", "sizes.csv")


def test_a_point_that_is_plainly_decimal_is_read():
    load = ("load.values=[1.150,0.5]", "load.unit=A", "load.step_minutes=60")
    plain = sets("operation.current_a=1.15", "cores.lay_length_m=2.152", *load)
    assert run("transient", SOUND, *plain).exit_code == 0


def test_a_power_factor_in_words():
    def factor(text):
        return armourcalc.load(SOUND, {"operation.power_factor": text}).values[
            "operation.power_factor"
        ]

    assert (factor("0,95 over-excited"), factor("0.95 Underexcited")) == (0.95, -0.95)
    for word in ("leading", "lagging"):
        with pytest.raises(armourcalc.CableError, match=r"opposite.*-0\.95"):
            factor(f"0.95 {word}")


def test_a_sparse_sheet_gets_one_list_of_all_that_it_lacks():
    lays = [f"{t}.lay_{key}" for t in ("cores", "armour") for key in ("angle_deg", "direction")]
    gone = [*lays, "sheath.bonding", "armour.relative_permeability", "installation"]
    message = refused("loss", file_with({}, gone))
    assert {*re.findall(r"([\w.]+): missing", message)} == {
        *(key.replace("angle_deg", "length_m") for key in gone[:-1]),
        *(f"{metal}.temperature_c" for metal in ("conductor", "sheath", "armour")),
    }
    assert ('bonding = "both-ends"' in message, "--worst-case" in message) == (True, True)


def test_a_report_lists_the_accepted_doubts_beside_its_verdict(tmp_path):
    file = file_with({"thermal.max_conductor_c": 130, "accept": ["conductor-limit", "voltage"]})
    summary = text_in(section(written(tmp_path / "r.html", file, "--studies", "rating"), "summary"))
    assert "accepts these doubts about its input: conductor-limit." in summary


@pytest.mark.slow
def test_the_papers_whole_range_needs_no_accept():
    steels = "armour.relative_permeability=1,150-50j,600-350j"
    rows = records(
        "sweep", PAPER, "--wires", "25:124:11", *varied(steels, "armour.lay_length_m=1.2,4,100")
    )
    assert np.all([row["armour_loss_w_per_m"] > 0 for row in rows])
