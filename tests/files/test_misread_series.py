"""Series that are easily misread. Most hold the same load as `clean.csv`."""

import re

import numpy as np
import pytest

import armourcalc
from tests.files.test_series import read, written
from tests.support import CASES, EXPORT, FARM, OFFERS, close, codes, records, refused, run, sets

FOLDER = CASES / "misread"
CLEAN = np.loadtxt(FOLDER / "clean.csv", delimiter=",", skiprows=1, usecols=1)
HOURLY = {"column": "current_a", "step_minutes": 60}


def amperes(load):
    return load.shape * load.peak, load.step.item()


@pytest.mark.parametrize(
    ("name", "keys", "expected"),
    [
        ("danish", HOURLY, set()),
        ("dash", HOURLY, set()),
        ("year-month-day-period", HOURLY, set()),
        ("knmi", HOURLY, set()),
        ("exported-footer", {}, {"series-rows"}),
        ("thousands-bay", {"column": "Strom [A]", "decimal_mark": ","}, set()),
    ],
)
def test_it_is_the_clean_series(name, keys, expected):
    load, warnings = read(FOLDER / f"{name}.csv", **keys)
    assert (amperes(load), set(warnings)) == ((close(CLEAN, 1e-12), 3600), expected)


def test_a_time_that_is_read_only_in_part_leaves_the_stated_step(tmp_path):
    rows = [f"2023-01-{9 + n // 24:02} slot no. {n % 24},{value}" for n, value in enumerate(CLEAN)]
    load, warnings = read(path := written(tmp_path, rows, "time,current_a"), step_minutes=60)
    assert (amperes(load), set(warnings)) == ((close(CLEAN, 1e-12), 3600), {"series-times"})
    with pytest.raises(armourcalc.CableError, match=r"load\.time_format"):
        read(path)


@pytest.mark.parametrize("delimiter", ",;\t|")
@pytest.mark.parametrize("name", ["r-table", "short-header", "extra-column"])
def test_a_row_that_is_wider_than_its_header_is_refused(tmp_path, name, delimiter):
    text = (FOLDER / f"{name}.csv").read_text().replace(";", "\t").replace("\t", delimiter)
    (path := tmp_path / "load.csv").write_text(text)
    with pytest.raises(armourcalc.CableError, match=r"line \d+: more cells"):
        read(path, column="current_a")


@pytest.mark.parametrize(
    ("name", "keys", "cause"),
    [
        ("thousands-bay", {"column": "Strom [A]"}, r"load\.decimal_mark"),
        ("wind-speed", {"peak_mw": 340}, "has speeds"),
        ("heights-row", {"column": "Speed", "step_minutes": 60, "peak_mw": 340}, "has speeds"),
        ("heights-row", {"column": "m/s", "step_minutes": 60, "peak_mw": 340}, "has speeds"),
        ("flag-as-period", {"column": "flow_mw"}, "intervention. splits the file"),
    ],
)
def test_the_error_names_the_true_cause(name, keys, cause):
    with pytest.raises(armourcalc.CableError, match=cause):
        read(next(FOLDER.glob(f"{name}.*")), **keys)


@pytest.mark.parametrize(
    ("heading", "expected"), [("interval_end", set()), ("time", {"series-times"})]
)
def test_times_may_mark_the_end_of_each_step(tmp_path, heading, expected):
    rows = (FOLDER / "interval-end.csv").read_text().splitlines()[1:]
    load, warnings = read(written(tmp_path, rows, f"{heading},energy_mwh"))
    hourly = np.loadtxt(FOLDER / "power.csv", delimiter=",", skiprows=1, usecols=1)
    assert (amperes(load), set(warnings)) == ((close(1e6 * hourly.repeat(4), 1e-9), 900), expected)


@pytest.mark.parametrize(
    ("name", "keys", "code", "words"),
    [
        (
            "daily-hours",
            {"column": "current_a", "step_minutes": 240},
            "series-times",
            "1440 minutes",
        ),
        ("knmi", {"column": "current_a", "step_minutes": 240}, "series-times", "60 minutes"),
        ("two-marks", {"peak_a": 1100}, "series-shape", "at line "),
        ("many-9999", {"peak_a": 1100}, "series-shape", "9999 at line 2,"),
        (
            "sum-and-mean",
            {"peak_a": 1100, "step_minutes": 60},
            "series-shape",
            "131543 at line 387",
        ),
    ],
)
def test_what_cannot_be_settled_gives_a_warning(name, keys, code, words):
    assert words in read(FOLDER / f"{name}.csv", **keys)[1][code]


def test_a_heading_that_names_a_speed_gives_a_warning(tmp_path):
    path = written(tmp_path, ["7", "9"], "Wind speed")
    assert set(read(path, step_minutes=60, peak_mw=300)[1]) == {"series-speed"}


@pytest.mark.parametrize("path", [FARM, OFFERS[0]], ids=lambda path: path.stem)
def test_the_bundled_series_have_a_usual_shape(path):
    assert codes(run("sweep", path, "--wires", "100", "--columns", "highest_temperature_c")) <= {
        "above-limit"
    }


@pytest.mark.parametrize(
    ("name", "keys", "count", "minutes"),
    [
        ("gmt-offset", {}, 51, 60),
        ("hour-2a-2b", {"unit": "MW"}, 14, 15),
        ("quoted-heading", {"column": "Sea wind", "unit": "MW"}, 4, 60),
    ],
)
def test_offsets_doubled_hours_and_quoted_headings(name, keys, count, minutes):
    load, warnings = read(FOLDER / f"{name}.csv", **keys)
    assert (len(load.shape), load.step.item() / 60, warnings) == (count, minutes, {})


def test_columns_that_share_a_heading_are_offered_by_their_numbers(tmp_path):
    path = written(tmp_path, ["1,2", "3,4"], "MW,MW")
    with pytest.raises(armourcalc.CableError, match='one of "1", "2"'):
        read(path, step_minutes=60)
    assert read(path, step_minutes=60, column="2")[0].peak == 4e6


def _of_the_farm(path, *keys):
    load = sets(f"load.file={path}", "operation.power_mw=200", *keys)
    return ("transient", FARM, *load, "--value", "highest_temperature_c")


@pytest.mark.parametrize(
    ("name", "warnings"),
    [("na-dots", {"series-gaps"}), ("one-odd-step", {"series-rows"}), ("zone-columns", set())],
)
def test_a_small_blemish_does_not_refuse_a_file(name, warnings):
    result = run(*_of_the_farm(CASES / "misread" / f"{name}.csv"))
    assert (result.exit_code, codes(result)) == (0, warnings)


def test_an_extra_sample_is_left_out_unless_it_is_the_peak(tmp_path):
    odd = CASES / "misread" / "one-odd-step.csv"
    (clean := tmp_path / "clean.csv").write_text(re.sub(".*00:24.*\n", "", odd.read_text()))
    assert run(*_of_the_farm(odd)).stdout == run(*_of_the_farm(clean)).stdout
    clean.write_text(odd.read_text().replace(",203", ",300"))
    assert "Resample" in refused(*_of_the_farm(clean))


def test_a_layout_that_is_not_read_gets_a_true_message(tmp_path):
    hours = ",".join(f"{hour:02}:00" for hour in range(24))
    days = (f"2031-01-0{day}{',150' * 24}" for day in (1, 2, 3))
    (wide := tmp_path / "wide.csv").write_text("\n".join([f"Date,{hours}", *days]))
    for keys in ((), ("load.column=00:00",)):
        assert "one row for each step" in refused(*_of_the_farm(wide, *keys))
    assert '"unit" splits the file' in refused(
        *_of_the_farm(CASES / "misread" / "two-turbines.csv")
    )
    headed = CASES / "misread" / "three-heading-rows.csv"
    assert '"farm_a", "farm_b"' in refused(*_of_the_farm(headed))
    assert run(*_of_the_farm(headed, "load.column=farm_b")).exit_code == 0


@pytest.mark.parametrize("second", [",-", "[-],[-]", "UTC,mean"])
def test_a_second_row_of_headings_does_not_hide_the_unit(second, tmp_path):
    def highest(*headings):
        rows = [*headings, "2023-03-10 00:00,700", "2023-03-10 01:00,100", "2023-03-10 02:00,400"]
        (file := tmp_path / f"{len(headings)}.csv").write_text("\n".join(rows))
        keys = sets(f"load.file={file}", "operation.current_a=100")
        return records("transient", EXPORT, *keys)[0]["highest_temperature_c"]

    assert highest("time,current (A)", second) == highest("time,current (A)")
