"""[[case]]: the file with some keys changed, judged with the file itself."""

import json

import pytest

import armourcalc
from armourcalc.studies.unknowns import space
from tests.support import CABLES, FARM, codes, quietly, records, refused, run, sets, text_of

FARM_TEXT = (
    FARM.read_text(encoding="utf-8").partition("[limits]")[0]
    + """
[load]
values = [200, 300, 100]
unit = "MW"
step_minutes = 600

[cost]
cable_per_m = 900
energy_per_mwh = 70
years = 30
"""
)
LOW = {"operation.voltage_pu": 0.95, "operation.power_factor": -0.95}
SUMMER = {"installation.landfall.ambient_c": 25, "armour.material": "stainless", "load.peak_a": 700}
LIMITS = "[limits]\nrating_mw = { min = 290 }\n"


def case(name, keys):
    lines = (f"{key} = {json.dumps(value)}" for key, value in keys.items())
    return "\n".join(["[[case]]", f'name = "{name}"', *lines, ""])


@pytest.fixture
def farm(tmp_path):
    def write(*tables):
        (path := tmp_path / "farm.toml").write_text(
            "\n".join([FARM_TEXT, *tables]), encoding="utf-8"
        )
        return path

    return write


@pytest.mark.parametrize(
    "command",
    [
        *("loss", "lambda2", "rating", "permeability", "impedance", "link", "transient", "field"),
        *("cost", "describe", "sweep --wires 100,110", "bounds --vary sheath.thickness_mm=2,3"),
    ],
)
def test_a_case_gives_what_set_gives(farm, command):
    name, *options = command.split()
    path = farm(case("summer", LOW | SUMMER))
    changes = sets(*(f"{key}={value}" for key, value in (LOW | SUMMER).items()))
    expected = [record | {"case": "summer"} for record in records(name, path, *options, *changes)]
    given = records(name, path, *options, "--case", "Summer")
    assert given == expected
    assert list(given[0])[-1] == "case"


def test_all_cases_side_by_side(farm):
    path = farm(case("low", LOW), case("contract", {"model": "iec"}))
    rows = records("link", path, "--case", "all")
    assert [(r["case"], r["model"]) for r in rows] == [
        ("normal", "refined"),
        ("low", "refined"),
        ("contract", "iec"),
    ]
    assert "case" not in records("link", path)[0]
    assert 'other cases, which --case all shows: "low", "contract"' in text_of("link", path)
    assert "low: Highest power" in text_of("link", path, "--case", "all")
    swept = records("sweep", path, "--wires", "100,110", "--case", "all")
    assert [row["case"] for row in swept] == ["normal"] * 2 + ["low"] * 2 + ["contract"] * 2
    assert quietly("link", armourcalc.load(path), case="low")["rating_mw"] == pytest.approx(
        rows[1]["rating_mw"], rel=1e-8
    )
    assert 'The cases are "normal", "low", "contract"' in refused("link", path, "--case", "high")


def test_check_and_junit_name_the_case_that_breaks_a_limit(farm, tmp_path):
    result = run("check", farm(LIMITS, case("low", LOW)), "--junit", xml := tmp_path / "j.xml")
    assert result.exit_code == 1
    assert result.stdout.count("below its limit") == 1
    assert 'in the case "low"' in result.stdout
    assert "in the case &quot;low&quot;" in xml.read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "change",
    [{"limits.rating_mw": "off"}, {"limits.rating_mw.min": "off"}, {"limits.rating_mw.min": 100}],
)
def test_a_case_may_change_a_limit_or_lift_it(farm, change):
    assert run("check", farm(LIMITS, case("low", LOW | change))).exit_code == 0


def test_a_limit_that_a_cases_model_lacks_offers_off(farm):
    result = run("check", farm("[limits]\nmagnetic_field_ut = 50", case("iec", {"model": "iec"})))
    assert result.exit_code == 2
    assert 'case "iec"' in result.stderr
    assert 'limits.magnetic_field_ut = "off"' in result.stderr


@pytest.mark.parametrize(
    ("tables", "named"),
    [
        ([case("a", {"operation.voltage_pu": 3})], 'case "a": operation.voltage_pu = 3'),
        ([case("a", {"operation.voltag_pu": 1})], 'case "a": operation.voltag_pu'),
        ([case("a", {"armour.wire_count": 900})], 'case "a": armour.wire_count'),
        ([case("a", {"limits.ratin_a": "off"})], 'case "a": limits.ratin_a'),
        ([case("a", {"model": "best"})], "case.1.model"),
        ([case("a", {}), case("A", {})], "case.2.name"),
        ([case("normal", {})], "case.1.name"),
        ([case(str(number), {}) for number in range(21)], "up to 20"),
    ],
)
def test_an_error_names_the_case_and_the_key(farm, tables, named):
    assert named in refused("loss", farm(*tables))


def test_a_sweep_judges_every_case_and_warns_of_a_hidden_axis(farm):
    path, axis = farm(LIMITS, case("low", LOW)), "conductor.area_mm2=1000,2000"
    passes = [run("check", path, *sets(f"conductor.area_mm2={a}")).exit_code for a in (1000, 2000)]
    kept = records("sweep", path, "--vary", axis, "--within-limits")
    assert (passes, [row["conductor.area_mm2"] for row in kept]) == ([1, 0], [2000])
    hidden = run("sweep", path, "--vary", "operation.voltage_pu=1,1.1", "--within-limits")
    assert hidden.exit_code == 1
    assert "held-value" in codes(hidden)


def test_a_baseline_guards_the_limited_results_of_a_case(farm, tmp_path):
    baseline = ("--baseline", tmp_path / "baseline.toml")
    limits = "[limits]\nrating_mw = { min = 100 }"
    assert run("check", farm(limits, case("low", LOW)), *baseline, "--update").exit_code == 0
    assert run("check", farm(limits, case("low", LOW)), *baseline).exit_code == 0
    result = run("check", farm(limits, case("low", LOW | {"operation.voltage_pu": 0.9})), *baseline)
    assert result.exit_code == 1
    assert "input changed: case.low.operation.voltage_pu: 0.95 -> 0.9" in result.stdout
    assert "case.low.rating_mw_lowest" in result.stdout


def test_a_cases_load_file_counts_from_the_file_that_has_the_case(farm, tmp_path):
    (tmp_path / "event.csv").write_text("current_a\n500\n600\n")
    keys = {"load.file": "event.csv", "load.unit": "A"}
    path = farm(case("event", keys))
    assert records("transient", path, "--case", "event")[0]["highest_temperature_c"] < 60
    assert "would overwrite" in refused("loss", path, "-o", tmp_path / "event.csv")


def test_the_limits_of_one_case_share_one_search(farm, monkeypatch):
    calls, search = [], space.search
    monkeypatch.setattr(space, "search", lambda *given: calls.append(1) or search(*given))
    path = farm("[limits]\nrating_a = 100\nhighest_temperature_c = 200", case("c", LOW))
    quietly("verdicts", armourcalc.load(path, {"armour.relative_permeability": "unknown"}))
    assert len(calls) == 2


@pytest.mark.parametrize(
    "keys",
    [{"armour.1.wire_count": 80}, {"installation.1.ambient_c": 5}, {"serving.1.thickness_mm": 6}],
)
def test_the_only_table_of_its_kind_may_be_named_with_its_number(keys):
    text = (CABLES / "array-66kv.toml").read_text(encoding="utf-8")
    typed = armourcalc.loads(text, keys).values
    assert armourcalc.loads(text + case("other", keys)).cases[0].values == typed
    assert armourcalc.loads(text).replace(keys).values == typed
