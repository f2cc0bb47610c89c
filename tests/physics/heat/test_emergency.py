"""An emergency at the worst moment."""

import numpy as np
import pytest

from armourcalc.cable.resolve import resolve
from armourcalc.models import DEFAULT
from armourcalc.studies.assessment import assess
from armourcalc.studies.judgement import judge
from tests.physics.in_service import (
    BURIED,
    HIGHEST,
    HOTTEST,
    HOURS,
    RATING,
    SEASONS,
    SECTIONS,
    WIND,
    YEAR,
    cable,
    transient,
)
from tests.support import (
    FARM,
    USUAL_FILLER,
    close,
    quiet_loss,
    quietly,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
)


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
