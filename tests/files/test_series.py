import re
from datetime import datetime, timedelta

import numpy as np
import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.studies.cable.grid.load import load_of
from tests.support import CASES, EXPORT, FARM, close, codes, records, refused, run, sets

FOLDER = CASES / "series"
LAYOUTS = {
    "no-times": {"step_minutes": 60, "unit": "MW"},
    "semicolons": {"column": "Measured (MW)"},
    "autumn-clock": {},
    "spring-clock": {},
    "after-a-spreadsheet": {"unit": "kW"},
    "newest-first": {},
    "scada": {"column": "Power (kW)"},
    "month-first-energy": {"column": "Quantity (MWh)"},
}


def megawatts(path, **keys):
    """The load that is read, and its step in minutes."""
    load = {f"load.{name}": value for name, value in {"file": str(path), **keys}.items()}
    found = load_of(resolve(armourcalc.load(EXPORT, load)))
    return 1e-6 * found.shape * found.peak, found.step.item() / 60


def hourly(start, count, stamp="%Y-%m-%d %H:%M"):
    first = datetime.fromisoformat(start)
    return [f"{first + timedelta(hours=n):{stamp}},{100 + n}" for n in range(count)]


def written(folder, rows, header="time,Power (MW)", encoding="utf-8"):
    (folder / "load.csv").write_text("\n".join([header, *rows]) + "\n", encoding=encoding)
    return folder / "load.csv"


@pytest.mark.parametrize("name", LAYOUTS)
def test_each_layout_holds_the_same_72_hours(name):
    plain = np.loadtxt(FOLDER / "plain.csv", delimiter=",", skiprows=1, usecols=1)
    values, step = megawatts(FOLDER / f"{name}.csv", **LAYOUTS[name])
    assert values == close(np.repeat(plain, round(60 / step)), 1e-9)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_usual_encodings(tmp_path, encoding):
    path = written(tmp_path, hourly("2023-01-01", 5), "tid,Effekt målt (MW)", encoding)
    assert megawatts(path, column="Effekt målt (MW)")[0] == close(100 + np.arange(5), 1e-12)


@pytest.mark.parametrize("stamp", ["%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d-%b-%y %H:%M"])
def test_the_order_of_day_and_month_is_that_which_gives_even_steps(tmp_path, stamp):
    values, step = megawatts(written(tmp_path, hourly("2023-01-02", 100, stamp)))
    assert (values, step) == (close(100 + np.arange(100), 1e-12), 60)


def test_a_clock_may_skip_the_spring_hour_but_no_other(tmp_path):
    spring, winter = hourly("2023-03-26", 8), hourly("2023-01-26", 8)
    skipped, _ = megawatts(written(tmp_path, spring[:2] + spring[3:]))
    assert skipped == close([100, 101, *range(103, 108)], 1e-12)
    filled, _ = megawatts(written(tmp_path, winter[:2] + winter[3:]))
    assert filled == close(100 + np.arange(8), 1e-12)


def test_a_short_gap_is_filled_and_counted():
    result = run("transient", FARM, *sets(f"load.file={FOLDER / 'short-gap.csv'}", "load.unit=MW"))
    assert "series-gaps" in codes(result)
    assert "of 72 steps" in result.stderr


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("long-gap", r"line \d+: 30 hours"),
        ("two-regions", "line 3: has the same time"),
        ("semicolons", "load.column"),
        ("no-times", "load.step_minutes"),
        ("after-a-spreadsheet", "load.unit"),
        ("absent", "absent.csv"),
    ],
)
def test_what_is_ambiguous_is_refused(name, cause):
    assert re.search(cause, refused("transient", EXPORT, *sets(f"load.file={FOLDER / name}.csv")))


@pytest.mark.parametrize(
    "row", ["2023-01-01 02:00,high", "soon,102", "2023-01-01 02:20,102", '2023-01-01 02:00,"102']
)
def test_no_row_is_dropped_in_silence(tmp_path, row):
    rows = hourly("2023-01-01", 9)
    with pytest.raises(armourcalc.CableError, match="line 4"):
        megawatts(written(tmp_path, [*rows[:2], row, *rows[3:]]))


def test_too_many_steps_are_refused_at_once(tmp_path):
    with pytest.raises(armourcalc.CableError, match="limit is 2,000,000"):
        megawatts(written(tmp_path, ["1"] * 2_100_000, "MW"), step_minutes=10)


@pytest.mark.slow
def test_the_file_is_beside_the_cable_or_with_set_in_the_working_folder(tmp_path, monkeypatch):
    (tmp_path / "design").mkdir()
    cable = tmp_path / "design" / "cable.toml"
    cable.write_text(EXPORT.read_text() + '[load]\nfile = "load.csv"\n')
    written(cable.parent, ["500"], "Current (A)")
    written(tmp_path, ["600"], "Current (A)")
    monkeypatch.chdir(tmp_path)
    step = sets("load.step_minutes=60")
    for more, amperes in (((), 500), (sets("load.file=load.csv"), 600)):
        (found,) = records("transient", cable, *step, *more)
        (steady,) = records("loss", EXPORT, *sets(f"operation.current_a={amperes}"))
        expected = pytest.approx(steady["conductor_temperature_c"], abs=0.1)
        assert found["highest_temperature_c"] == expected
    assert "overwrite" in refused("transient", cable, *step, "--history", "design/load.csv")
    assert "overwrite" in refused("sweep", cable, "--wires", "99", "-o", "design/load.csv")
    assert run("fit", cable, CASES / "fit" / "right.csv", "-o", "fitted.toml").exit_code == 0
    assert armourcalc.load("fitted.toml").values["load.file"] == "design/load.csv"
