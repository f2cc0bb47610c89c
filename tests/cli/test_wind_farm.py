"""The commands `link` and `transient`."""

import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from tests.support import (
    CASES,
    EXPORT,
    FARM,
    close,
    codes,
    farm_in_one_section,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
    warnings_ignored,
)

AREA, HIGHEST, ENERGY = "conductor.area_mm2", "highest_temperature_c", "energy_loss_mwh_per_year"
DAY = sets("load.values=[0.2,0.5,1,1,0.6,0.3]")
SCALE = {"load.peak_mw": 340, "load.step_minutes": 240}
FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"


@pytest.mark.slow
def test_the_columns_of_link_and_transient():
    (link,), (transient,) = records("link", FARM), records("transient", FARM, *DAY)
    assert list(link)[3:] == [
        *("rating_mw", "link_installation", *(f"installation_{n}_rating_mw" for n in (1, 2, 3))),
        *("best_reactor_share", "best_rating_mw"),
        *("sending_voltage_kv", "sending_current_a", "receiving_current_a"),
        *("link_loss_mw", "receiving_mvar", "reactor_mvar"),
    ]
    sections = [f"installation_{n}_{HIGHEST}" for n in (1, 2, 3)]
    rest = ["dynamic_rating_mw", ENERGY, "energy_loss_percent"]
    rest += ["overload_temperature_c", "overload_hours", "overload_rating_mw"]
    assert list(transient)[3:] == [HIGHEST, "hottest_installation", *sections, *rest]


@pytest.mark.slow
def test_one_command_gives_the_smallest_conductor_by_each_model():
    choice = ("--within-limits", "--lowest", AREA, "--columns", f"{HIGHEST},{ENERGY}")
    models = ("--model", "refined,iec")
    found = records("sweep", FARM, *varied(f"{AREA}=800,1000,1200"), *choice, *models)
    ours, theirs = sorted(found, key=lambda one: one["model"] == "iec")
    assert ours[AREA] < theirs[AREA]
    (alone,) = records("transient", FARM, *sets(f"{AREA}={ours[AREA]}"))
    assert (ours[HIGHEST], ours[ENERGY]) == close((alone[HIGHEST], alone[ENERGY]), 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "values"),
    [
        ("load.peak_mw", [200, 300]),
        ("load.step_minutes", [60, 600]),
        ("installation.2.length_km", [20, 70]),
        ("installation.3.soil_diffusivity_m2_per_s", [3e-7, 9e-7]),
        ("armour.wire_diameter_mm", [4, 6]),
    ],
)
def test_each_design_of_a_sweep_is_its_one_off(key, values, tmp_path):
    names = [HIGHEST, "dynamic_rating_mw", ENERGY, "rating_mw"]
    day = SCALE | {"load.values": [0.2, 1, 0.6]}
    farm = FARM if key.startswith("installation") else farm_in_one_section(tmp_path)
    with warnings_ignored():
        swept = armourcalc.sweep(armourcalc.load(farm, day), {key: values}, columns=names)
        cable = armourcalc.load(farm, day | {key: values[1]})
        alone = armourcalc.transient(cable) | armourcalc.link(cable)
    assert [swept[name][1] for name in names] == close([alone[name] for name in names], 1e-4)
    assert swept[HIGHEST][0] != swept[HIGHEST][1]


@pytest.mark.slow
def test_the_worst_case_is_a_bound(tmp_path):
    farm, scale = farm_in_one_section(tmp_path), (f"{key}={value}" for key, value in SCALE.items())
    unknown = (*DAY, *sets(*scale, "filler.thermal_resistivity_k_m_per_w=unknown"))
    for command, name in (("link", "rating_mw"), ("transient", "dynamic_rating_mw")):
        (worst,) = records(command, farm, *unknown, "--worst-case")
        lowest, _ = records("bounds", farm, *unknown, "--columns", name)
        assert worst[name] == close(lowest["value"], 1e-3)


@pytest.mark.slow
def test_limits_and_baselines_guard_a_load(tmp_path):
    cable, series = farm_in_one_section(tmp_path), tmp_path / "farm.csv"
    limits_and_load = FARM.read_text().partition("[limits]")[2].partition("values = [")[0]
    cable.write_text(f'{cable.read_text()}[limits]{limits_and_load}file = "farm.csv"\n')
    series.write_text("1\n0.2\n0.2\n")
    for change in ("limits.highest_temperature_c=30", "limits.rating_mw.min=400"):
        assert run("check", cable, *sets(change)).exit_code == 1
    baseline = ("--baseline", tmp_path / "approved.toml")
    assert run("check", cable, *baseline, "--update").exit_code == 0
    assert run("check", cable, *baseline).exit_code == 0
    series.write_text("1\n0.2\n0.35\n")
    result = run("check", cable, *baseline)
    assert (result.exit_code, HIGHEST in result.stdout) == (1, True)
    assert "farm.csv" in refused("check", cable, "--junit", series)


def test_the_history_has_a_row_for_each_step(tmp_path):
    (found,) = records("transient", FARM, *DAY, "--history", tmp_path / "h.csv")
    rows = np.genfromtxt(tmp_path / "h.csv", delimiter=",", names=True)
    sections = tuple(f"installation_{n}_temperature_c" for n in (1, 2, 3))
    assert rows.dtype.names == ("hours", "load_mw", "conductor_temperature_c", *sections)
    assert (rows["hours"].tolist(), rows["load_mw"][0]) == ([4, 8, 12, 16, 20, 24], 60)
    assert rows["conductor_temperature_c"].max() == found[HIGHEST]


@pytest.mark.slow
@pytest.mark.parametrize(("command", "words"), [("link", "(km)"), ("transient", "Load (MW)")])
def test_the_plots(tmp_path, command, words):
    assert run(command, FARM, *DAY, "--plot", tmp_path / "p.svg").exit_code == 0
    picture = (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert (words in picture, "landfall" in picture) == (True, True)


def test_a_charging_current_that_overloads_leaves_no_power():
    result = run("link", FARM, *sets("installation.2.length_km=260"), "--value", "rating_mw")
    assert (result.stdout, codes(result)) == ("0\n", {"charging-overload"})


def test_without_lengths_a_power_has_no_charging_current():
    load = sets("load.values=[1]", "load.step_minutes=60", "load.peak_mw=250")
    assert "[no-charging-current]" in refused("transient", EXPORT, *load)
    (found,) = records("transient", EXPORT, *load, *sets("accept=no-charging-current"))
    (rated,) = records("rating", EXPORT)
    assert found["dynamic_rating_mw"] == close(np.sqrt(3) * 0.22 * rated["rating_a"], 1e-4)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("link", EXPORT), "installation.1.length_km"),
        (("link", FARM, *sets("operation.power_mw=9000")), "cannot pass"),
        (("transient", EXPORT), "[load]"),
        (("transient", FARM, *sets("load.peak_mw=900")), "overheats"),
        (("transient", FARM, *sets("load.peak_a=50000")), "overheats"),
        (("transient", FARM, *sets("load.peak_mw=9000")), "cannot pass"),
        (("transient", FARM, *sets("load.values=[0,0]")), "every value is zero"),
        (("transient", FARM, "--model", "all", "--history", "h.csv"), "one model"),
    ],
)
def test_what_cannot_be_computed_says_why(arguments, cause):
    assert cause in refused(*arguments)


def test_a_single_event_has_no_yearly_loss_and_names_its_temperature():
    event = (
        "load.values=[900]",
        "load.unit=A",
        "load.step_minutes=360",
        "load.initial_current_a=500",
    )
    text = text_of("transient", TWO, *sets(*event, "thermal.max_conductor_c=105"))
    assert "MWh/year" not in text
    assert ("1 step of" in text, "steady rating at 105 deg C" in text) == (True, True)


def test_a_cable_may_be_left_to_cool(tmp_path):
    event = sets("load.values=[0,0]", "load.step_minutes=600", "load.initial_current_a=750")
    (found,) = records("transient", EXPORT, *event, "--history", tmp_path / "h.csv")
    first, second = np.genfromtxt(tmp_path / "h.csv", delimiter=",", names=True)[
        "conductor_temperature_c"
    ]
    assert found["highest_temperature_c"] > first > second
    assert "Highest temperature" in text_of("transient", EXPORT, *event)
