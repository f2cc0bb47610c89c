"""An ambient that follows the seasons."""

import csv

import numpy as np
import pytest

import armourcalc
from tests.physics.in_service import (
    BURIED,
    HIGHEST,
    SEASONS,
    SECTIONS,
    YEAR,
    cable,
    transient,
)
from tests.reference.cases import season_errors
from tests.support import (
    FARM,
    close,
    quiet_loss,
    quiet_rating,
    reference_rows,
    sets,
    text_of,
)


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
