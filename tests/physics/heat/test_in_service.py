"""The link in service: seasons, an emergency at the worst moment, and real reactors."""

import csv
import tomllib

import numpy as np
import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.models import DEFAULT
from armourcalc.studies.assessment import assess
from armourcalc.studies.judgement import judge
from tests.reference.cases import reactor_errors, season_errors
from tests.support import (
    EXPORT,
    FARM,
    USUAL_FILLER,
    close,
    quiet_loss,
    quiet_rating,
    quietly,
    records,
    reference_rows,
    refused,
    run,
    sets,
    text_of,
    varied,
)

BURIED = {"kind": "buried", "ambient_c": 12, "depth_to_axis_m": 1, "soil_resistivity_k_m_per_w": 1}
DUCT = {"kind": "duct", "duct_inner_diameter_mm": 440, "duct_outer_diameter_mm": 500}
SEASONS = {"ambient_swing_k": 12, "warmest_day": 200}
SECTIONS = {
    "buried": BURIED,
    "duct": BURIED | DUCT | {"duct_fill": "air"},
    "air": {"kind": "air", "ambient_c": 20, "sun_w_per_m2": 800},
    "drying": BURIED | {"dry_soil_resistivity_k_m_per_w": 2.5, "soil_dries_above_c": 30},
}
WIND = np.random.default_rng(3).choice([0, 200, 600, 750], 30).tolist()
YEAR = {"values": [600, 300] * 73, "unit": "A", "step_minutes": 3600}
HOTTEST, HOURS, RATING = "overload_temperature_c", "overload_hours", "overload_rating_a"
HIGHEST = "highest_temperature_c"


def cable(section, **more):
    tables = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    del tables["limits"], tables["operation"]["current_a"]
    tables["operation"] |= more.pop("operation", {})
    return armourcalc.from_dict(tables | {"installation": section} | more)


def transient(section, **more):
    return quietly("transient", cable(section, **more))


def from_each_start(section, load, current, steps):
    """The highest temperature of a series that is cut off at each step for the emergency."""
    values, highest = load["values"], []
    for start in range(len(values) + 1):
        event = load | {"values": values[:start] + [current] * steps}
        course = quietly("history", cable(section, load=event))["conductor_temperature_c"]
        highest.append(course[max(start - 1, 0) :].max())
    return highest


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "steps", "seasons"),
    [
        *(("buried", 2, {}), ("duct", 24, {}), ("air", 24, {}), ("drying", 2, {})),
        *(("buried", 24, SEASONS), ("duct", 2, SEASONS)),
        *(("air", 2, SEASONS), ("drying", 24, SEASONS)),
    ],
)
def test_the_emergency_is_the_worst_of_a_run_from_every_start(name, steps, seasons):
    load = {"values": WIND, "unit": "A", "step_minutes": 60, "initial_current_a": 300}
    section, load = SECTIONS[name] | seasons, load | {"start_day": 110}
    found = transient(section, load=load, overload={"current_a": 1100, "hours": steps})
    every = from_each_start(section, load, 1100, steps)
    assert found[HOTTEST] == pytest.approx(max(every), abs=0.15)
    assert np.ptp(every) > 0.15


@pytest.mark.slow
def test_an_emergency_in_a_year_finds_the_warm_season():
    section, load = SECTIONS["air"] | SEASONS, YEAR | {"start_day": 0}
    emergency = {"current_a": 900, "hours": 48}
    found = transient(section, load=load, overload=emergency)
    steady = {"operation": {"current_a": 900}}
    in_summer = quiet_loss(cable(section, **steady))["conductor_temperature_c"]
    assert found[HOTTEST] == pytest.approx(in_summer, abs=0.15)


@pytest.mark.parametrize("name", SECTIONS)
@pytest.mark.parametrize("hours", [0.2, 30])
def test_an_emergency_from_a_steady_load_is_an_event_from_that_current(name, hours):
    steady = {"operation": {"current_a": 500}, "overload": {"current_a": 1100, "hours": hours}}
    event = {"values": [1100] * 60, "unit": "A", "step_minutes": hours, "initial_current_a": 500}
    expected = transient(SECTIONS[name], load=event)[HIGHEST]
    assert transient(SECTIONS[name], **steady)[HOTTEST] == pytest.approx(expected, abs=0.15)


@pytest.mark.slow
@pytest.mark.parametrize("name", SECTIONS)
def test_the_emergency_rating_and_the_time_both_end_at_the_limit(name):
    load = {"load": {"values": WIND, "peak_a": 600, "step_minutes": 240}}
    emergency = {"current_a": 1150, "hours": 12, "max_conductor_c": 100}
    found = transient(SECTIONS[name], overload=emergency, **load)
    for change in ({"current_a": found[RATING]}, {"hours": found[HOURS]}):
        again = transient(SECTIONS[name], overload=emergency | change, **load)
        assert again[HOTTEST] == pytest.approx(100, abs=0.05), change


def test_an_emergency_in_megawatts_is_the_current_that_the_link_gives():
    in_power = ("overload.power_mw=400", "overload.hours=2000", "overload.max_conductor_c=130")
    keys = sets(*in_power, "load.values=[1]", "operation.power_mw=200")
    (found,) = records("transient", FARM, *keys)
    event = ("load.values=[400]", "load.unit=MW", "load.step_minutes=120000")
    (cool,), (flow,) = (
        records(name, FARM, *sets("operation.power_mw=200")) for name in ("loss", "link")
    )
    initial = f"load.initial_current_a={flow['receiving_current_a']}"
    (expected,) = records("transient", FARM, *sets(*event, initial, "overload.power_mw=0"))
    assert found[HOTTEST] == pytest.approx(expected[HIGHEST], abs=0.15)
    assert found[HIGHEST] == pytest.approx(cool["conductor_temperature_c"], abs=0.1)


def test_a_steady_current_beside_a_power_is_where_the_emergency_starts():
    both = {"operation": {"current_a": 700, "power_mw": 50, "reactor_share": 0.5}}
    section, emergency = BURIED | {"length_km": 20}, {"current_a": 1000, "hours": 5}
    alone = transient(section, operation={"current_a": 700}, overload=emergency)
    assert transient(section, overload=emergency, **both)[HOTTEST] == close(alone[HOTTEST], 1e-6)


def test_the_emergency_is_part_of_the_verdict():
    hot = sets("overload.power_mw=480")
    result = run("check", FARM, *hot)
    assert (result.exit_code, "(overload.max_conductor_c)" in result.stdout) == (1, True)
    assert run("check", FARM, *hot, *sets(f"limits.{HOTTEST}=off")).exit_code == 0
    assert run("check", FARM, *sets("overload.power_mw=900")).exit_code == 1
    assert "Lower it" in refused("transient", FARM, *sets("overload.power_mw=900"))
    kept = records(
        "sweep",
        FARM,
        *varied("overload.power_mw=400,480,900"),
        "--within-limits",
        "--columns",
        HOTTEST,
    )
    assert [row["overload.power_mw"] for row in kept] == [400]
    continuous = cable(
        BURIED, operation={"current_a": 700}, overload={"current_a": 1200, "hours": 72}
    )
    verdicts = {v["column"]: (v["max"], v["met"]) for v in quietly("verdicts", continuous)}
    assert verdicts == {HOTTEST: (90, False), "conductor_temperature_c": (90, True)}


@pytest.mark.slow
@pytest.mark.parametrize("steel", ["600-350j", "unknown"])
def test_a_limit_that_is_never_reached_has_no_time_and_meets_any_minimum(steel):
    keys = sets("overload.power_mw=200", "load.values=[1,0]", USUAL_FILLER)
    keys += sets(f"armour.relative_permeability={steel}")
    (found,) = records("transient", FARM, *keys, "--worst-case")
    assert found.get(HOURS) is None
    assert run("check", FARM, *keys, *sets(f"limits.{HOURS}=1e9")).exit_code == 0
    assert "over a year" in run("check", FARM, *keys, *sets(f"limits.{HOURS}.max=9000")).stdout
    assert run("check", FARM, *keys[2:], *sets(f"limits.{HOURS}=1e9")).exit_code == 1
    longest = ("--highest", HOURS, "--worst-case", *varied("overload.power_mw=400,200"))
    (row,) = records("sweep", FARM, *keys[2:], *longest, "--columns", HOURS)
    assert (row["overload.power_mw"], row[HOURS]) == (200, None)
    bounds = records("bounds", FARM, *keys[2:], *longest[3:], "--columns", HOURS)
    assert [bound["value"] is None for bound in bounds] == [False, True]


def test_the_table_names_the_worst_start():
    load = sets("load.values=[0,0,1,0]", "load.step_minutes=600")
    assert "worst start is 30 h after the start of the series" in text_of("transient", FARM, *load)


@pytest.mark.slow
@pytest.mark.parametrize("row", reference_rows("seasons"), ids=lambda row: row["case"])
def test_a_year_of_seasons_against_finite_elements(row):
    assert np.abs(season_errors(row, reference_rows("seasons_series"))).max() < 0.4


@pytest.mark.parametrize("name", SECTIONS)
def test_a_swing_of_zero_changes_nothing(name):
    more = {"load": YEAR | {"start_day": 40}, "overload": {"current_a": 900, "hours": 10}}
    flat = SECTIONS[name] | SEASONS | {"ambient_swing_k": 0}
    assert transient(flat, **more) == close(transient(SECTIONS[name], **more), 1e-9)


def test_a_steady_result_takes_the_warmest_ambient_at_the_cable():
    soil = BURIED | {"soil_diffusivity_m2_per_s": 6e-7}
    share = np.exp(-np.sqrt(2 * np.pi / (365.25 * 86400) / 2 / 6e-7))
    warmest = quiet_rating(cable(soil | {"ambient_c": 12 + 12 * share}))
    assert quiet_rating(cable(soil | SEASONS)) == close(warmest, 1e-9)
    air = SECTIONS["air"]
    assert quiet_rating(cable(air | SEASONS)) == quiet_rating(cable(air | {"ambient_c": 32}))


@pytest.mark.parametrize(
    ("keys", "said"),
    [
        ([], "The series follows the seasons"),
        (["load.values=[1,0]"], "because it has no dates and no load.start_day"),
        (["load.values=[1,0]", "load.start_day=9"], "because it is neither whole years"),
        (["load.step_minutes=233"], "because it is neither whole years"),
        (["load.step_minutes=482"], "The series follows the seasons"),
        (["load.step_minutes=60", "load.initial_current_a=0"], "The series follows the seasons"),
    ],
)
def test_the_table_says_whether_the_series_follows_the_seasons(keys, said):
    assert said in text_of("transient", FARM, *sets(*keys))


def test_a_series_that_does_not_follow_takes_the_warmest_ambient():
    section, day = SECTIONS["air"] | SEASONS, {"values": [700], "unit": "A", "step_minutes": 600}
    steady = quiet_loss(cable(section, operation={"current_a": 700}))["conductor_temperature_c"]
    assert transient(section, load=day | {"start_day": 17})[HIGHEST] == pytest.approx(
        steady, abs=0.05
    )
    in_winter = transient(section, load=day | {"start_day": 17, "initial_current_a": 700})
    assert steady - 28 < in_winter[HIGHEST] < steady - 24


@pytest.mark.parametrize("name", ["dynamic_rating_a", RATING, HOURS])
@pytest.mark.parametrize("hard", [0, 1])
def test_a_breach_of_a_rating_in_time_names_the_section_that_limits(name, hard):
    route = [BURIED | {"name": "easy", "ambient_c": 2}]
    route.insert(hard, BURIED | {"name": "hard", "ambient_c": 25})
    load = {"values": [500, 300], "unit": "A", "step_minutes": 600}
    limits = {name: {"min": 5000}}
    design = cable(route, load=load, overload={"current_a": 1200, "hours": 2}, limits=limits)
    (breach,) = judge(assess(resolve(design), DEFAULT)).breaches
    assert "hard" in breach


def test_the_dates_of_a_file_give_its_start_and_the_times_of_its_history(tmp_path):
    days = np.datetime64("2031-04-11") + 5 * np.arange(73)
    lines = [f"{day},{600 if at % 9 else 100}" for at, day in enumerate(days)]
    (path := tmp_path / "load.csv").write_text("\n".join(["date,current_a", *lines]))
    section, load = BURIED | SEASONS, {"file": str(path)}
    dated = transient(section, load=load)
    assert dated == close(transient(section, load=load | {"start_day": 100}), 1e-9)
    assert dated[HIGHEST] != transient(section, load=load | {"start_day": 280})[HIGHEST]
    keys = sets(f"load.file={path}", "operation.power_mw=100")
    assert "series, at 203" in text_of("transient", FARM, *keys, "--history", tmp_path / "h.csv")
    rows = list(csv.DictReader((tmp_path / "h.csv").read_text().splitlines()))
    assert (rows[0]["hours"], rows[0]["time"]) == ("120", "2031-04-16T00:00")
    assert "load.start_day" not in armourcalc.load(FARM, {"load.file": str(path)}).values


@pytest.mark.parametrize("row", reference_rows("links_with_reactors"))
def test_reactors_and_a_fixed_reactive_power_against_pandapower(row):
    assert np.abs(reactor_errors(row)).max() < 1e-4


def halves(first=None, **operation):
    route = [BURIED | {"length_km": 60} | (first or {}), BURIED | {"length_km": 60}]
    return cable(route, operation={"power_mw": 150, **operation})


def test_a_reactors_size_is_its_share_of_the_charging_power():
    by_share = quietly("link", halves(reactor_share=0.4, voltage_pu=0.95))
    amperes = armourcalc.describe(halves())["charging_current_a_per_km"] * 120
    size = 0.4 * np.sqrt(3) * 0.220 * amperes
    assert quietly("link", halves(reactor_mvar=size, voltage_pu=0.95)) == close(by_share, 1e-7)


def test_a_reactor_half_way_is_that_of_the_reference():
    row = reference_rows("links_with_reactors")[2]
    stated = {"power_mw": 300, "reactive_mvar": -60, "reactor_mvar": 100}
    found = quietly("link", halves({"reactor_mvar": 120}, **stated))
    for name in ("sending_voltage_kv", "sending_current_a", "receiving_current_a"):
        assert found[name] == close(float(row[name]), 2e-3), name


def test_a_fixed_reactive_power_is_a_power_factor_at_one_power_and_flows_without_any():
    mvar = -150 * np.tan(np.arccos(0.95))
    fixed, factor = (
        quietly("link", halves(reactor_share=0.5, **keys))
        for keys in ({"reactive_mvar": mvar}, {"power_factor": -0.95})
    )
    assert fixed["sending_current_a"] == close(factor["sending_current_a"], 1e-9)
    idle = {"operation": {"power_mw": 0, "reactive_mvar": 200}, "accept": ["no-charging-current"]}
    as_current = {"operation": {"current_a": 200e3 / np.sqrt(3) / 220}}
    assert quiet_loss(cable(BURIED, **idle)) == close(quiet_loss(cable(BURIED, **as_current)), 1e-9)


def test_each_way_to_state_a_thing_replaces_the_other():
    both = halves(reactor_share=0.5, power_factor=0.95)
    later = both.replace({"operation.reactor_mvar": 90, "operation.reactive_mvar": 10}).values
    assert not {"operation.reactor_share", "operation.power_factor"} & set(later)
    with pytest.raises(armourcalc.CableError, match="Keep one"):
        halves(reactor_share=0.5, reactor_mvar=90)


def test_soil_dries_by_its_temperature_in_the_season():
    """In winter this load leaves the soil under its drying temperature, and in summer not."""
    drying = {"dry_soil_resistivity_k_m_per_w": 2.5, "soil_dries_above_c": 45}
    winter = {"values": [650] * 10, "unit": "A", "step_minutes": 4320, "initial_current_a": 0}
    for day, dries in ((15, False), (190, True)):
        load = winter | {"start_day": day}
        moist, dry = (
            transient(BURIED | SEASONS | more, load=load)[HIGHEST] for more in ({}, drying)
        )
        assert (dry > moist + 0.01) == dries
