"""One judgement of all that a file states, as `check`, `sweep`, `report` and Python print it."""

import re

import pytest

import armourcalc
from tests.output.pages import text_in, without_pictures, written
from tests.support import (
    CASES,
    FILLER,
    close,
    codes,
    quietly,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
)

FOLDER = CASES / "judgement"
AREA, STEEL = "conductor.area_mm2", "armour.relative_permeability"
CONDUCTOR, HIGHEST = "conductor_temperature_c", "highest_temperature_c"
PICK = ("--within-limits", "--lowest")
EVENT = ("load.values=[700]", "load.unit=A", "load.step_minutes=60", "load.initial_current_a=300")


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    monkeypatch.chdir(FOLDER)


def check(name, *changes, flags=()):
    return run("check", f"{name}.toml", *sets(*changes), *flags)


def breaches(result):
    """Each broken limit's column with its value."""
    pairs = re.findall(r"(\S+) = (\S+) is (?:above|below) its limit", result.stdout)
    return {name: float(value) for name, value in pairs}


def verdicts(name, changes=None, **options):
    each = quietly("verdicts", armourcalc.load(f"{name}.toml", changes), **options)
    return {(verdict["column"], verdict["case"]): verdict for verdict in each}


@pytest.mark.parametrize(
    ("name", "broken"),
    [
        ("above-limit", {CONDUCTOR: 119.4}),
        ("far-above-limit", {CONDUCTOR: 631.7}),
        ("stated-temperatures", {CONDUCTOR: 119.4}),
        ("limit-side", {"rating_a": 899.8}),
        ("case-side", {"rating_mw": 67.56}),
        ("case-order", {"surface_temperature_c": 70.52}),
        ("case-order-swapped", {"surface_temperature_c": 70.52}),
        ("load-limit", {"load.peak_mw": 90}),
        ("sleeve-limit", {"serving.2.outer_diameter_mm": 209.6, "serving.2.thickness_mm": 35}),
        ("filler-assumed", {"rating_a": 862.0}),
    ],
)
def test_a_design_that_breaks_a_limit_fails(name, broken):
    result = check(name)
    assert (result.exit_code, breaches(result)) == (1, close(broken, 5e-4))
    assert not all(verdict["met"] for verdict in verdicts(name).values())


def test_only_its_own_key_or_off_loosens_the_conductors_limit():
    for change, code in [
        (f"limits.{CONDUCTOR}=200", 1),
        ("accept=above-limit", 1),
        (f"limits.{HIGHEST}=off", 1),
        (f"limits.{CONDUCTOR}.min=off", 1),
        (f"limits.{CONDUCTOR}=off", 0),
        (f"limits.{CONDUCTOR}.max=off", 0),
        ("thermal.max_conductor_c=105", 0),
    ]:
        assert check("base", "operation.current_a=950", change).exit_code == code, change
    assert check("base", f"limits.{CONDUCTOR}=60").exit_code == 1


def test_a_current_at_the_rating_is_within_the_limit():
    rating = records("rating", "base.toml")[0]["rating_a"]
    assert check("base", f"operation.current_a={rating}").exit_code == 0
    assert check("base", f"operation.current_a={rating + 0.01}").exit_code == 1


def test_each_cable_of_a_route_has_its_own_limit():
    variant = (
        "variant.sections=landfall",
        "operation.current_a=690",
        "limits.surface_temperature_c=off",
    )
    path = FOLDER / "case-order.toml"
    text = path.read_text().partition("[[case]]")[0]
    changes = dict(change.split("=") for change in variant)
    hot = {"variant.thermal.max_conductor_c": 105}
    cool = {"variant.thermal.max_conductor_c": 105, "thermal.max_conductor_c": 60}
    for more, (section, limit, met) in [
        ({"variant.conductor.area_mm2": 500}, ("landfall", 90, False)),
        (hot, ("landfall", 105, True)),
        (cool, ("seabed", 60, False)),
    ]:
        (verdict,) = armourcalc.verdicts(armourcalc.loads(text, changes | more))
        assert (verdict["section"], verdict["max"], verdict["met"]) == (section, limit, met)


@pytest.mark.parametrize("steel", ["600-350j", "unknown"])
def test_a_load_that_runs_away_breaks_the_limit(steel):
    result = check("overloaded", f"{STEEL}={steel}")
    assert (result.exit_code, "overloaded" in result.stdout, result.stderr) == (1, True, "")
    verdict = verdicts("overloaded", {STEEL: steel})[HIGHEST, "normal"]
    assert (verdict["value"], verdict["met"]) == (None, False)


def test_an_overloaded_case_fails_by_name_and_shows_in_the_table():
    result = check("overloaded-case", flags=["--strict"])
    assert (result.exit_code, 'overloaded, in the case "one circuit lost"' in result.stdout) == (
        1,
        True,
    )
    assert '"one circuit lost" is overloaded' in text_of("transient", "overloaded-case.toml")


def test_a_farms_full_power_is_not_judged_as_steady_unless_a_limit_asks(tmp_path):
    peak = (
        "operation.power_mw=400",
        "load.values=[1,0,0,0]",
        "load.peak_mw=400",
        "load.step_minutes=60",
    )
    assert check("far-above-limit", *peak, flags=["--strict"]).output.startswith("ok")
    with without_pictures():
        report = run("report", "far-above-limit.toml", *sets(*peak), "-o", tmp_path / "r.html")
    assert report.output == "far-above-limit.toml: Meets every limit.\n"
    assert list(breaches(check("far-above-limit", *peak, f"limits.{CONDUCTOR}=90"))) == [CONDUCTOR]


def test_beside_a_single_event_the_current_is_still_judged():
    assert list(breaches(check("above-limit", *EVENT))) == [CONDUCTOR]
    assert check("above-limit", *EVENT[:3]).exit_code == 0
    assert check("above-limit", *EVENT[:2], EVENT[3], "load.step_minutes=433000").exit_code == 0


def test_a_steady_temperature_under_only_a_load_is_an_error_beside_the_broken_limit():
    result = check("temperature-no-current")
    assert (result.exit_code, breaches(result)) == (2, close({HIGHEST: 123.86}, 1e-4))
    assert f"Use {HIGHEST}" in result.stderr


def test_a_limit_that_cannot_be_judged_hides_no_broken_one():
    limits = ("limits.rating_a.min=5000", "limits.magnetic_field_ut=50")
    result = check("base", *limits, flags=["--model", "iec"])
    assert (result.exit_code, list(breaches(result))) == (2, ["rating_a"])
    assert "limits.magnetic_field_ut" in result.stderr


def test_an_electric_field_beyond_its_range_has_no_value():
    assert "limits.electric_field_uv_per_m" in check("field-range").stderr
    assert check("field-range").exit_code == 2
    assert "electric_field_uv_per_m" not in records("field", "field-range.toml")[0]
    axis = ("sweep", "field-range.toml", *varied("armour.lay_length_m=3.5,2.7063"))
    rows = records(*axis, "--columns", "electric_field_uv_per_m")
    assert [row["electric_field_uv_per_m"] is None for row in rows] == [False, True]
    assert run(*axis, "--within-limits").exit_code == 2
    assert check("field-range", "armour.lay_length_m=unknown").exit_code == 2


def test_check_names_the_sections_that_have_no_such_result():
    changes = ("installation.seabed.sediment_depth_m=0.2", "limits.sediment_rise_k=50")
    result = check("load-limit", *changes, "limits.load.peak_mw=off")
    assert (result.exit_code, 'not judged in "landfall"' in result.stdout) == (0, True)


def test_a_plain_limit_bounds_the_worse_side():
    assert check("base", "limits.rating_a=850").exit_code == 0
    assert breaches(check("base", "limits.sheath_short_circuit_ka=31.5"))
    assert breaches(check("base", "limits.lay_angle_deg=10")) == close({"lay_angle_deg": -14}, 1e-9)
    assert check("base", "limits.lay_angle_deg=15").exit_code == 0
    assert check("choice", "limits.rating_a=850").exit_code == 0  # in place of the file's minimum
    assert "above the maximum" in refused(
        "rating", "limit-side.toml", *sets("limits.rating_a.max=9")
    )


def test_a_folders_check_includes_an_included_file_that_is_a_whole_cable():
    assert re.search(r"FAILED +included.main", run("check", "included").stdout)


def test_a_temperature_has_one_meaning_whatever_is_stated_or_shown():
    names = f"{CONDUCTOR},rating_a,rated_{CONDUCTOR}"
    for name in ("base", "stated-temperatures"):
        axis = varied("operation.current_a=500,1100")
        for row in records("sweep", f"{name}.toml", *axis, "--columns", names):
            current = sets(f"operation.current_a={row['operation.current_a']}")
            assert row[CONDUCTOR] == close(
                records("loss", "base.toml", *current)[0][CONDUCTOR], 1e-8
            )
            assert row[f"rated_{CONDUCTOR}"] == 90


@pytest.mark.parametrize(
    ("name", "areas", "ranked", "chosen"),
    [
        ("above-limit", "800,1000,1200,1600,2000", "total_cost", 2000),
        ("case-side", "240,500,800", AREA, 800),
    ],
)
def test_a_sweep_chooses_within_every_limit(name, areas, ranked, chosen):
    (row,) = records("sweep", f"{name}.toml", *varied(f"{AREA}={areas}"), *PICK, ranked)
    assert row[AREA] == chosen


@pytest.mark.slow
@pytest.mark.parametrize(
    "options",
    [
        ("--columns", "rating_mw"),
        ("--columns", f"{HIGHEST},armour_loss_w_per_m", *sets("operation.power_mw=110")),
        ("--columns", HIGHEST, "--skip-invalid", "--worst-case", *sets(f"{STEEL}=unknown")),
    ],
)
def test_what_is_shown_changes_no_choice(options):
    sweep = (
        "sweep",
        "overloaded.toml",
        *sets("load.peak_mw=110"),
        *varied(f"{AREA}=400,1200,2000"),
    )
    assert [row[AREA] for row in records(*sweep, *PICK, AREA, *options)] == [2000]
    assert check("overloaded", "load.peak_mw=110", f"{AREA}=1200").exit_code == 1


def test_a_shown_result_that_has_no_steady_state_is_an_empty_cell():
    pulse = sets("load.values=[1,0,0,0,0,0,0,0,0]", "load.peak_a=2500", "load.step_minutes=1")
    sweep = (
        "sweep",
        "base.toml",
        *pulse,
        *varied("operation.current_a=700,2500"),
        "--within-limits",
    )
    rows = records(*sweep, "--columns", "armour_loss_w_per_m,rating_a")
    assert [(row["armour_loss_w_per_m"] is None, row["rating_a"] > 0) for row in rows] == [
        (False, True),
        (True, True),
    ]


def test_a_chosen_design_that_breaks_a_limit_fails_and_leaves_the_file(tmp_path):
    (file := tmp_path / "choice.csv").write_text("before")
    sweep = ("sweep", "choice.toml", *varied(f"{AREA}=500,1000,2000"), "--columns", "rating_a")
    result = run(*sweep, "--lowest", AREA, "-o", file)
    assert (result.exit_code, file.read_text()) == (1, "before")
    assert result.stdout.splitlines()[1].startswith("500,refined,711.")
    assert "broken-limit" in codes(result)
    assert "fails: rating_a = 711" in run(*sweep, "--lowest", AREA, "--format", "table").stdout
    assert run(*sweep, "--highest", AREA).exit_code == 0


def test_only_the_first_model_decides_whether_a_choice_fails():
    sweep = ("sweep", "base.toml", *sets("limits.rating_a=880"), *varied(f"{AREA}=1000"))
    for choice in (("--within-limits",), ("--lowest", AREA)):
        exits = [
            run(*sweep, *choice, "--model", by).exit_code for by in ("refined,iec", "iec,refined")
        ]
        assert exits == [0, 1]


def test_a_group_without_a_design_fails():
    axes = varied("operation.current_a=400,900", f"{AREA}=400,800")
    result = run("sweep", "array.toml", *axes, "--for-each", "operation.current_a", *PICK, AREA)
    assert (result.exit_code, result.stdout.count("\n400,400,refined")) == (1, 1)


def test_a_sweep_gives_the_warnings_of_every_case_that_it_judges(tmp_path):
    (path := tmp_path / "c.toml").write_text(
        f'{(FOLDER / "base.toml").read_text()}[[case]]\nname = "x"\n{STEEL} = 600\n'
    )
    assert "no-hysteresis" in codes(run("sweep", path, *varied(f"{AREA}=1000"), "--within-limits"))


def test_a_report_gives_the_same_verdict_and_prints_it(tmp_path):
    with without_pictures():
        result = run(
            "report", "above-limit.toml", "--studies", "rating", "-o", page := tmp_path / "r.html"
        )
    assert (result.exit_code, list(breaches(result))) == (0, [CONDUCTOR])
    assert "Breaks 1 limit" in page.read_text(encoding="utf-8")
    text = text_in(written(page, "studies-case.toml", "--studies", "link"))
    assert ("Meets every limit" in text, "limits on other studies" in text) == (False, True)


def test_a_worst_case_has_the_worst_filler_unless_its_resistivity_is_typed():
    (hot,) = records("rating", "base.toml", *sets(f"{FILLER}=10"))
    for name in ("base", "filler-pe"):
        assert records("rating", f"{name}.toml", "--worst-case")[0]["rating_a"] == hot["rating_a"]
    limit = "limits.rating_a=880"
    assert check("base", limit).exit_code == 0
    assert check("base", limit, flags=["--worst-case"]).exit_code == 1
    assert check("base", limit, f"{FILLER}=6", flags=["--worst-case"]).exit_code == 0


def test_a_fillers_material_is_never_better_than_the_default():
    def rating(*changes, flags=()):
        return records("rating", "base.toml", *sets(*changes), *flags)[0]["rating_a"]

    assert records("rating", "filler-pe.toml")[0]["rating_a"] == rating()
    tape = "filler.material=swelling-tape"
    assert rating(tape) == rating(tape, flags=["--worst-case"]) == rating(f"{FILLER}=12")


@pytest.mark.slow
def test_each_answer_of_field_and_any_one_value_is_at_its_own_worst():
    cable, fibre = armourcalc.load("worst-case.toml", {FILLER: 6}), "fibre_voltage_v_per_km"
    field = ("field", "worst-case.toml", "--worst-case", *sets(f"{FILLER}=6"))
    assert float(run(*field, "--value", fibre).stdout) == close(38.1, 1e-3)
    assert quietly("field", cable, worst_case=True)[fibre] == close(38.1, 1e-3)


@pytest.mark.parametrize("name", ["sheath_loss_w_per_m", "armour_temperature_c"])
def test_the_one_value_of_a_rating_is_made_worst(name):
    corners = [
        records("rating", "base.toml", *sets(f"{STEEL}={steel}", f"{FILLER}={filler}"))[0][name]
        for steel in ("100", "100-60j", "600", "600-360j")
        for filler in (3.5, 10)
    ]
    worst = run("rating", "filler-assumed.toml", "--worst-case", "--value", name)
    assert float(worst.stdout) == close(max(corners), 1e-6)


def test_a_table_gives_the_worst_case_beside_its_own_answer():
    assert re.search(
        r'350 MW\. The lowest .* 310 MW, in the case "summer, low',
        text_of("link", "worse-case.toml"),
    )
    assert '88.6 deg C, in the case "summer, low' in text_of("transient", "worse-case.toml")
    assert float(run("link", "worse-case.toml", "--value", "rating_mw").stdout) == close(350, 3e-3)


def test_all_cases_share_one_table_and_each_note_stands_once(monkeypatch):
    monkeypatch.setenv("COLUMNS", "50")
    text = text_of("rating", "case-order.toml", "--case", "all")
    assert (text.count("The sheaths are bonded"), text.count("Assumed:")) == (1, 1)
    assert text.count("case-order.toml") == 1


def test_the_hottest_design_under_a_load_is_not_that_with_the_highest_loss():
    """The landfall's cores have the other hand, so its worst armour is the best for the route."""
    variant = {"variant.sections": "landfall", "variant.cores.lay_direction": "left", FILLER: 6}
    each = [
        quietly(
            "transient",
            armourcalc.load("studies-case.toml", variant | {"armour.lay_direction": hand}),
        )
        for hand in ("left", "right")
    ]
    assert each[0]["energy_loss_mwh_per_year"] > each[1]["energy_loss_mwh_per_year"]
    worst = verdicts("studies-case", variant | {"armour.lay_direction": "unknown"})[
        HIGHEST, "normal"
    ]
    assert worst["value"] == close(each[1][HIGHEST], 1e-9)
    assert worst["value"] > each[0][HIGHEST] + 0.5


def test_a_minimum_is_judged_where_the_result_is_lowest():
    result = check("sleeve-limit", "limits.outer_diameter_mm.min=180")
    assert re.search(r'outer_diameter_mm = 139.* below .*"seabed"', result.stdout)


def test_a_case_with_another_load_has_its_own_temperature():
    each = verdicts("studies-case")
    alone = quietly("transient", armourcalc.load("studies-case.toml"), case="one circuit lost")
    assert each[HIGHEST, "one circuit lost"]["value"] == alone[HIGHEST]
    assert each[HIGHEST, "normal"]["value"] < 60
