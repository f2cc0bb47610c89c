"""Load series as programs export them."""

import re
from datetime import datetime, timedelta

import numpy as np
import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.files.data import series
from armourcalc.files.data.layout import SeriesKeys
from armourcalc.studies.engine.scaled_load import load_of, load_warnings
from tests.support import (
    ARRAY,
    CASES,
    EXPORT,
    FARM,
    close,
    codes,
    edited,
    records,
    refused,
    run,
    sets,
)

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
        ("two-regions", "region. splits the file into 2"),
        ("semicolons", "load.column"),
        ("no-times", "load.step_minutes"),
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
    step = sets("load.step_minutes=60", "operation.current_a=500")
    for more, amperes in (((), 500), (sets("load.file=load.csv"), 600)):
        (found,) = records("transient", cable, *step, *more)
        (steady,) = records("loss", EXPORT, *sets(f"operation.current_a={amperes}"))
        expected = pytest.approx(steady["conductor_temperature_c"], abs=0.1)
        assert found["highest_temperature_c"] == expected
    assert "overwrite" in refused("transient", cable, *step, "--history", "design/load.csv")
    assert "overwrite" in refused("sweep", cable, "--wires", "99", "-o", "design/load.csv")
    assert run("fit", cable, CASES / "fit" / "right.csv", "-o", "fitted.toml").exit_code == 0
    assert armourcalc.load("fitted.toml").values["load.file"] == "design/load.csv"


def read(path, **keys):
    """The scaled load, and its warnings by code."""
    load = {f"load.{name}": value for name, value in {"file": str(path), **keys}.items()}
    resolved = resolve(armourcalc.load(EXPORT, load))
    found = load_of(resolved)
    warnings = {str(one.code): one.of_design().message for one in load_warnings(resolved, found)}
    for usual in ("no-charging-current", "short-series"):
        warnings.pop(usual, None)
    return found, warnings


COUNTED = {"step_minutes": 60, "peak_mw": 100}
# The keys; then the number of steps, their minutes, the mean in MW or kA, and the warnings.
EXPORTS = {
    "total-row": (COUNTED | {"column": "power_mw"}, 168, 60, 9180 / 168, {"series-rows"}),
    "total-in-a-comment": (COUNTED | {"column": "power_mw"}, 168, 60, 9180 / 168, {"series-rows"}),
    "missing-as-9999": ({"peak_mw": 100}, 168, 60, None, {"lone-peak"}),
    "thousands-comma": ({"column": "Current (A)"}, 168, 60, None, set()),
    "weekday": ({}, 168, 1440, 9180 / 168, set()),
    "hours-then-quarters": ({}, 64, 15, 100, set()),
    "numbered-headings": (COUNTED | {"column": "101"}, 3, 60, 700 / 9, set()),
    "all-negative": ({}, 168, 60, 9180 / 168, {"negative-peak"}),
    "date-and-period": ({"column": "wind_mw", "step_minutes": 30}, 4, 30, 135, set()),
    "date-and-hour": ({"column": "power_mw"}, 168, 60, 9180 / 168, set()),
    "numbered-with-times": ({"column": "101", "unit": "MW"}, 3, 60, 150, set()),
    "heading-named-mw": ({"column": "MW"}, 3, 60, 150, set()),
    "wide": (COUNTED | {"column": "101 offshore farm"}, 3, 60, 100, set()),
    "both-marks": ({}, 3, 60, (1234.5 + 987.25 + 1100) / 3, set()),
    "published-first": ({}, 72, 60, None, {"series-times"}),
    "am-pm": ({}, 72, 60, None, set()),
    "jitter": ({}, 72, 10, None, set()),
    "rounded-down": ({}, 72, 10, None, set()),
    "pandas-series": ({"peak_mw": 100}, 72, 60, None, set()),
    "percent": ({"peak_mw": 100}, 168, 60, 9180 / 168, set()),
    "overlap": ({}, 4, 60, 115, {"series-rows"}),
    "empty-start": ({}, 6, 60, 132.5, {"series-gaps"}),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_real_exports(name):
    keys, count, minutes, mean, expected = EXPORTS[name]
    load, warnings = read(FOLDER / f"{name}.csv", **keys)
    assert (len(load.shape), load.step.item() / 60, set(warnings)) == (count, minutes, expected)
    assert mean is None or 1e-6 * load.mean.item() == close(mean, 1e-12)


def test_each_ambiguity_is_settled_by_the_file_or_by_a_key():
    assert read(FOLDER / "thousands-comma.csv", column="Current (A)")[0].peak == 1150
    with pytest.raises(armourcalc.CableError, match=r"line 2.*load\.decimal_mark"):
        read(FOLDER / "thousands-point.csv")
    assert read(FOLDER / "thousands-point.csv", decimal_mark=",")[0].peak == 1150
    assert read(FOLDER / "thousands-point.csv", decimal_mark=".")[0].peak < 1000
    with pytest.raises(armourcalc.CableError, match=r"2023-01-12.*2023-12-01.*time_format"):
        read(FOLDER / "monthly.csv")
    months, warnings = read(FOLDER / "monthly.csv", time_format="%d/%m/%Y")
    assert (len(months.shape), months.step / 3600, warnings) == (12, 730, {})
    assert read(FOLDER / "published-first.csv", time_column="startTime")[1] == {}
    assert "line 42" in read(FOLDER / "missing-as-9999.csv")[1]["lone-peak"]


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        ("two-sites", {"step_minutes": 60}, "site. splits the file"),
        ("spaces-and-a-gap", {"step_minutes": 60}, "line 4: 168 hours"),
        ("plain", {"time_column": "when"}, "is not a column"),
        ("plain", {"time_format": "%d/%m/%Y"}, "no column has times"),
        ("plain", {"decimal_mark": ","}, "line 2"),
    ],
)
def test_times_and_keys_that_cannot_be_right(name, keys, cause):
    with pytest.raises(armourcalc.CableError, match=cause):
        read(FOLDER / f"{name}.csv", **keys)


@pytest.mark.parametrize(("day", "periods"), [("2023-03-26", 46), ("2023-10-29", 50)])
def test_a_settlement_day_with_a_change_of_the_clock(tmp_path, day, periods):
    dates = np.datetime64(day) + np.arange(-1, 2).astype("timedelta64[D]")
    days = zip(dates, (48, periods, 48), strict=True)
    rows = [f"{date},{n + 1},{100 + n}" for date, count in days for n in range(count)]
    load, warnings = read(written(tmp_path, rows, "day,period,mw"))
    assert (len(load.shape), load.step.item(), warnings) == (96 + periods, 1800, {})


@pytest.mark.parametrize(("unit", "size"), [("kWh", 1e-3), ("MWh", 1), ("GWh", 1e3), ("kW", 1e-3)])
def test_the_units_of_a_heading(tmp_path, unit, size):
    values, _ = megawatts(written(tmp_path, hourly("2023-01-01", 3), f"time,Output ({unit})"))
    assert values == close(size * (100 + np.arange(3)), 1e-12)


def test_times_that_cannot_be_read_are_reported(tmp_path):
    path = written(tmp_path, [f"2023-W05-{day},{100 + day}" for day in range(1, 6)])
    assert "load.time_format" in read(path, step_minutes=1440)[1]["series-times"]
    assert read(path, time_format="%G-W%V-%u")[0].step == 86_400


def test_a_file_with_an_error_is_read_once(tmp_path, monkeypatch):
    reads, reader = [], series.read_series
    monkeypatch.setattr(series, "read_series", lambda *a: reads.append(a) or reader(*a))
    path = written(tmp_path, [*hourly("2023-01-01", 5), "2023-01-01 05:00,high"])
    assert "line 7" in refused("transient", FARM, *sets(f"load.file={path}"), "--model", "all")
    assert len(reads) == 1


@pytest.mark.parametrize("word", ["#DIV/0!", "about 100"])
def test_first_steps_without_a_number_are_not_taken_for_the_header(tmp_path, word):
    values = [word, word, 100, 120, 110]
    rows = "".join(f"2024-01-13 0{hour}:00,{value}\n" for hour, value in enumerate(values))
    (path := tmp_path / "load.csv").write_text(f"time,current_a\n{rows}")
    result = run("transient", ARRAY, "--set", f"load.file={path}")
    assert (result.exit_code, codes(result)) == (0, {"series-rows"})
    assert "lines 2, 3" in result.stderr


@pytest.mark.parametrize("word", ["#DIV/0!", "#WERT!", "#NAME?", "Err:502"])
@pytest.mark.parametrize("header", ["Current (kA)\n", ""])
def test_nor_is_a_failed_formula_in_a_series_without_times(tmp_path, word, header):
    (path := tmp_path / "load.csv").write_text(f"{header}{word}\n{word}\n0.1\n0.12\n")
    found = series.read_series(str(path), SeriesKeys())
    assert (found.steps.values.tolist(), found.unit) == ([0.1, 0.12], "kA" if header else None)
    (warning,) = found.warnings
    assert ("lines 2, 3" if header else "lines 1, 2") in warning.message


def test_a_header_with_a_failed_formula_in_another_column_is_still_the_header(tmp_path):
    path = written(tmp_path, ["100,1", "120,2"], "Current (A),#REF!")
    found = series.read_series(str(path), SeriesKeys(column="Current (A)"))
    assert (found.steps.values.tolist(), found.unit, found.warnings) == ([100, 120], "A", ())


@pytest.mark.parametrize(
    ("header", "rows", "cause"),
    [
        ("time,MW", ["2023-02-28 12:00,1", "2023-02-30 12:00,2"], "line 3: no such date"),
        ("date,period,MW", ["2023-01-13,1,5", "2023-01-13,2,6"], "load.step_minutes"),
        ("time,MW", ["2023-01-13 00:00,1", "2023-01-13 01:00,1,5"], "line 3: more cells"),
        ("MW", ["1", "high", "2"], "line 3: has no number"),
    ],
)
def test_a_row_or_a_clock_that_cannot_be_read_is_named(tmp_path, header, rows, cause):
    with pytest.raises(armourcalc.CableError, match=cause):
        read(written(tmp_path, rows, header), column="MW")


def test_a_heading_may_tell_the_order_of_day_and_month(tmp_path):
    rows = [f"01/0{number}/2023,100" for number in (1, 2, 3, 4)]
    load, warnings = read(written(tmp_path, rows, "Date (MM/DD/YYYY),MW"))
    assert (len(load.shape) * load.step.item(), warnings) == (4 * 86400, {})


def test_a_counter_of_hours_that_skips_draws_a_warning(tmp_path):
    path = written(tmp_path, [f"{hour},100" for hour in (1, 2, 3, 9, 10)], "hour,MW")
    assert "line 5" in read(path, column="MW", step_minutes=60)[1]["series-times"]


def test_a_series_without_a_unit_needs_a_load_to_follow():
    def edit(tables):
        del tables["operation"]["current_a"]
        tables["load"] = {"file": str(FOLDER / "after-a-spreadsheet.csv")}

    with pytest.raises(armourcalc.CableError, match=r"load\.unit: missing"):
        armourcalc.transient(edited(EXPORT, edit))


def test_times_of_day_run_on_past_midnight(tmp_path):
    load, _ = read(written(tmp_path, ["22:00,70", "23:00,75", "00:00,50", "01:00,40"]))
    assert (load.step, list(load.shape * load.peak)) == (3600, [70e6, 75e6, 50e6, 40e6])
