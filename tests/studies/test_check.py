"""`check`, its baseline and its reports."""

import os
import shutil
import subprocess
import sys
import tomllib
import unicodedata
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
import tomli_w

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc import __version__
from armourcalc.studies.check import baseline
from tests.support import (
    COMMAND,
    DOUBLE,
    EXPORT,
    LAYERS,
    PAPER,
    TB880,
    quiet_rating,
    refused,
    run,
    sets,
    unwrapped,
)

BASELINE = Path("designs/baseline.toml")
AREA, HOT, SURFACE = "conductor.area_mm2", "conductor_temperature_c", "surface_temperature_c"


@pytest.fixture(autouse=True)
def approved(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("designs/deep").mkdir(parents=True)
    shutil.copy(PAPER, "designs/a.toml")
    shutil.copy(TB880, "designs/deep/b.toml")
    assert check("--update").exit_code == 0


def check(*options, target="designs"):
    return run("check", target, "--baseline", BASELINE, *options)


def edit(path, old, new):
    text = Path(path).read_text()
    assert old in text
    Path(path).write_text(text.replace(old, new))


def entries():
    return tomllib.loads(BASELINE.read_text())["cables"]


def test_the_baseline_is_sorted_relative_and_stable():
    before = BASELINE.read_bytes()
    assert list(entries()) == ["a.toml", "deep/b.toml"]
    results = entries()["deep/b.toml"]["results"]
    assert list(results) == sorted(results)
    assert {"armour_loss_w_per_m", "lambda1", "mu_along_real", "rating_a"} <= set(results)
    assert check("--update").exit_code == 0
    assert BASELINE.read_bytes() == before


def test_it_passes_from_anywhere(monkeypatch):
    monkeypatch.chdir("designs/deep")
    result = run("check", "..", "b.toml", "--baseline", "../baseline.toml", "--rtol", "0")
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (
        0,
        "2 ok, 0 failed, 0 with errors",
    )


def test_drift_shows_old_new_percent_and_the_changed_input():
    before, old = BASELINE.read_bytes(), entries()["a.toml"]["results"]["armour_loss_w_per_m"]
    edit("designs/a.toml", "current_a = 1000", "current_a = 1100")
    result = check()
    assert result.exit_code == 1
    assert f"armour_loss_w_per_m: {old} -> {1.21 * old:.5f}"[:-1] in result.stdout
    assert "(+21 %)" in result.stdout
    assert "operation.current_a: 1000 -> 1100" in result.stdout
    assert BASELINE.read_bytes() == before
    assert check("--rtol", "0.22").exit_code == 0


def test_drift_with_no_changed_input_says_so():
    edit(BASELINE, "rating_a = 8", "rating_a = 7")
    result = check()
    assert result.exit_code == 1
    assert "no input changed" in result.stdout


def test_a_result_that_has_gone_is_drift():
    edit("designs/a.toml", "ac_res", "# ac_res")
    assert "no longer a result" in check().stdout


def test_a_column_that_the_baseline_lacks_does_not_fail():
    edit(BASELINE, "\nlambda2 =", "\n# lambda2 =")
    assert check().exit_code == 0


def test_updating_some_files_keeps_the_others():
    other = entries()["deep/b.toml"]
    edit("designs/a.toml", "135 ", "120 ")
    assert check("--update", target="designs/a.toml").exit_code == 0
    assert entries()["a.toml"]["inputs"]["armour.wire_count"] == 120
    assert entries()["deep/b.toml"] == other


def test_a_new_cable_and_a_vanished_one():
    Path("designs/a.toml").rename("designs/c.toml")
    result = check()
    assert result.exit_code == 1
    assert "no entry" in result.stdout
    assert "has gone" in result.stdout
    assert check(target="designs/deep").exit_code == 0
    check("--update")
    assert list(entries()) == ["c.toml", "deep/b.toml"]


def test_limits_hold_with_and_without_a_baseline():
    edit("designs/a.toml", "[conductor]", "[limits]\nlambda2 = 0.1\n[conductor]")
    for result in (check(), run("check", "designs"), check("--update")):
        assert result.exit_code == 1
        assert "above its limit, 0.1" in result.stdout


def test_a_limit_holds_for_every_layer_and_must_be_enforceable():
    assert run("check", DOUBLE, "--set", "limits.lay_angle_deg=14").exit_code == 0
    assert (
        "armour_2_lay_angle_deg" in run("check", DOUBLE, "--set", "limits.lay_angle_deg=13").stdout
    )
    result = run("check", DOUBLE, "--set", "limits.rating_a=900")
    assert result.exit_code == 2
    assert "cannot be enforced" in result.stderr


def test_a_bad_cable_exits_2_after_the_rest_and_blocks_an_update():
    before = BASELINE.read_bytes()
    edit("designs/a.toml", "135 ", "500 ")
    edit("designs/deep/b.toml", "838.34", "900")
    result = check("--junit", "report.xml")
    assert result.exit_code == 2
    assert "0 ok, 1 failed, 1 with errors" in result.stdout
    suite = ElementTree.parse("report.xml").find("testsuite")
    assert [suite.get(name) for name in ("tests", "failures", "errors")] == ["2", "1", "1"]
    assert "do not fit" in suite.find("testcase/error").get("message")
    assert check("--update").exit_code == 2
    assert BASELINE.read_bytes() == before


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 2", "format = 3", "Upgrade"),
        ("format = 2", "<<<<<<< HEAD", "damaged"),
        ('model = "refined"', "", "damaged"),
        ("\nlambda1 = ", '\nlambda1 = "x" #', "damaged"),
        ("\nlambda1 = ", "\nlambda1 = nan #", "damaged"),
        ('"a.toml".results', '"a.toml".other', "damaged"),
    ],
)
def test_a_damaged_baseline_is_reported_with_the_rest_and_never_overwritten(old, new, cause):
    edit(BASELINE, old, new)
    before = BASELINE.read_bytes()
    for result in (check(), check("--update")):
        assert result.exit_code == 2
        assert cause in result.stderr
        assert "a.toml" in result.stdout
    assert BASELINE.read_bytes() == before


def test_a_missing_baseline_and_an_empty_folder():
    Path("empty").mkdir()
    assert "no cable files" in check(target="empty").stderr
    assert check(target=BASELINE).exit_code == 2
    BASELINE.unlink()
    assert check().exit_code == 2
    assert not BASELINE.exists()


@pytest.mark.slow
def test_the_baseline_keeps_to_one_model():
    assert check("--model", "exact").exit_code == 2
    assert check("--model", "exact", "--update", target="designs/a.toml").exit_code == 2
    assert check("--model", "exact", "--update").exit_code == 0
    assert 'model = "exact"' in BASELINE.read_text()
    assert check().exit_code == 0


@pytest.mark.slow
@pytest.mark.parametrize("model", ["wires", "iec"])
def test_other_models(model):
    arguments = ("check", "designs/deep", "--baseline", "other.toml")
    edit("designs/deep/b.toml", Path(TB880).read_text().partition("[thermal]")[2], "")
    edit("designs/deep/b.toml", "[thermal]", "")
    assert run(*arguments, "--update", "--model", model).exit_code == 0
    assert run(*arguments).exit_code == 0
    assert run(*arguments, "--set", "armour.wire_count=70").exit_code == 1


@pytest.mark.parametrize("rtol", ["nan", "inf", "-1"])
def test_a_tolerance_that_would_pass_anything(rtol):
    assert "--rtol" in refused("check", "designs", "--rtol", rtol)


def test_an_entry_keeps_the_version_that_wrote_it():
    edit(BASELINE, f'version = "{__version__}"\n', "")
    check("--update", target="designs/a.toml")
    assert tomllib.loads(BASELINE.read_text())["version"] == __version__
    assert [entry.get("version") for entry in entries().values()] == [None, "0.1.0"]


def test_a_limit_that_is_met_exactly_holds_on_either_side():
    value = entries()["deep/b.toml"]["results"]["rating_a"]
    for side, past in (("min", 1e-6), ("max", -1e-6)):
        limits = (f"limits.rating_a.{side}={limit:.9g}" for limit in (value, value + past))
        exits = [run("check", TB880, "--set", limit).exit_code for limit in limits]
        assert exits == [0, 1]
    assert run("check", PAPER, "--set", "limits.armour_1_loss_w_per_m=0").exit_code == 2
    lossless = sets("armour.conductivity_s_per_m=0", "armour.relative_permeability=1")
    assert run("check", PAPER, *lossless, *sets("limits.lambda2=0")).exit_code == 0


def test_a_limit_on_a_temperature_is_at_the_files_current():
    assert run("check", LAYERS, *sets("limits.conductor_temperature_c=83")).exit_code == 0
    assert run("check", LAYERS, *sets("limits.conductor_temperature_c=75")).exit_code == 1


@pytest.mark.parametrize("gone", ["relative_permeability", "voltage_kv", "ambient_c"])
def test_a_cable_that_cannot_be_computed_does_not_pass(gone):
    assert run("check", "-", stdin=LAYERS.read_text().replace(gone, f"# {gone}")).exit_code == 2


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["a\xa0b.toml", "\u6d77\u3000\u5e95.toml", "a\u2028b.toml", "a\u200bb.toml"]
)
def test_any_file_name_passes_once_approved(name):
    shutil.copy(PAPER, Path("designs", name))
    assert [check("--update").exit_code, check().exit_code] == [0, 0]


@pytest.mark.parametrize("forms", [("NFD", "NFC"), ("NFC", "NFD")])
def test_a_name_passes_however_its_accents_are_stored(forms):
    approved, checked = (Path("designs", unicodedata.normalize(f, "c\xe2ble.toml")) for f in forms)
    shutil.copy(PAPER, approved)
    check("--update")
    approved.rename(checked)
    assert check().exit_code == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are bytes")
def test_a_name_that_is_not_utf8_is_refused_before_writing():
    before = BASELINE.read_bytes()
    shutil.copy(PAPER, os.fsdecode(b"designs/c\xe2ble.toml"))
    result = check("--update", "--junit", "report.xml")
    assert (result.exit_code, BASELINE.read_bytes()) == (2, before)
    assert "not UTF-8" in ElementTree.parse("report.xml").find(".//error").text


@pytest.mark.slow
def test_updates_at_once_keep_each_other():
    names = [f"designs/new{number}.toml" for number in range(4)]
    commands = [[*COMMAND, "check", shutil.copy(PAPER, n), "--baseline", BASELINE] for n in names]
    running = [subprocess.Popen([*c, "--update"], stdout=subprocess.DEVNULL) for c in commands]
    assert [process.wait() for process in running] == [0] * 4
    assert len(entries()) == 6
    assert not list(Path("designs").glob(".*"))


def test_an_update_waits_for_a_lock_and_then_says_whose_it_is(monkeypatch):
    monkeypatch.setattr(baseline, "_PATIENCE_S", 0.05)
    Path("designs/.baseline.toml.lock").touch()
    result = check("--update")
    assert (result.exit_code, "another update is using it" in result.stderr) == (2, True)


def test_a_baseline_that_cannot_be_written_makes_the_report_red():
    arguments = ("--baseline", "none/baseline.toml", "--update", "--junit", "report.xml")
    assert run("check", "designs", *arguments).exit_code == 2
    assert ElementTree.parse("report.xml").getroot().get("errors") == "1"


def test_a_baseline_on_another_drive_holds_whole_paths(monkeypatch):
    def other_drive(path, start):
        raise ValueError("path is on mount 'C:', start on mount 'D:'")

    BASELINE.unlink()
    monkeypatch.setattr(baseline.os.path, "relpath", other_drive)
    assert [check("--update").exit_code, check().exit_code] == [0, 0]
    assert all(Path(key).is_absolute() for key in entries())


@pytest.mark.parametrize(("style", "has_file"), [("gitlab", True), ("xunit", False)])
def test_the_report_suits_gitlab_or_jenkins(style, has_file):
    check("--junit", "report.xml", "--junit-style", style)
    assert ("file" in ElementTree.parse("report.xml").find(".//testcase").attrib) == has_file


def test_a_changed_input_lists_only_the_main_drifts(tmp_path):
    (cable := tmp_path / "cable.toml").write_bytes(EXPORT.read_bytes())
    check = ("check", cable, "--baseline", tmp_path / "baseline.toml")
    run(*check, "--update")
    lines = run(*check, *sets("conductor.area_mm2=1200")).stdout.splitlines()
    assert lines[2].split()[0] == "rating_a:"
    assert sum(" %)" in line for line in lines) == 5
    assert lines[-2].endswith("more results have moved.")


def test_a_worst_case_that_fails_has_a_line_for_each_unknown():
    unknown = sets("armour.relative_permeability=unknown", "limits.rating_a.min=900")
    lines = run("check", EXPORT, *unknown).stdout.splitlines()
    assert "armour.relative_permeability = 600-360j" in map(str.strip, lines)
    assert max(map(len, lines[1:])) <= 120


def test_a_baseline_notices_the_step_of_a_series(tmp_path):
    cable, baseline = tmp_path / "cable.toml", ("--baseline", tmp_path / "approved.toml")
    cable.write_text(EXPORT.read_text() + '[load]\nfile = "load.csv"\n')
    (tmp_path / "load.csv").write_text("time,A\n2023-01-01 00:00,750\n2023-01-01 01:00,500\n")
    assert run("check", cable, *baseline, "--update").exit_code == 0
    (tmp_path / "load.csv").write_text("time,A\n2023-01-01 00:00,750\n2023-01-02 00:00,500.0\n")
    first, *rest = unwrapped(run("check", cable, *baseline).stdout).splitlines()[1:]
    assert "input changed: load.file" in first
    assert "temperature" in rest[0] or "rating" in rest[0]


@pytest.mark.parametrize("has_seasons", [False, True])
def test_a_baseline_notices_the_dates_of_a_series_where_they_matter(tmp_path, has_seasons):
    cable, baseline = tmp_path / "cable.toml", ("--baseline", tmp_path / "approved.toml")
    seasons = "ambient_swing_k = 2\nwarmest_day = 200\n" * has_seasons
    text = EXPORT.read_text().replace("[[installation]]\n", f"[[installation]]\n{seasons}")
    cable.write_text(text + '[load]\nfile = "load.csv"\n')

    def checked(first, *options):
        days = np.datetime64(first) + 5 * np.arange(73)
        rows = [f"{day},{750 if at < 9 else 300}" for at, day in enumerate(days)]
        (tmp_path / "load.csv").write_text("\n".join(["date,A", *rows]))
        return run("check", cable, *baseline, *options)

    assert checked("2031-01-01", "--update").exit_code == 0
    moved = checked("2031-07-01")
    assert ("input changed: load.file" in unwrapped(moved.stdout)) == has_seasons
    assert moved.exit_code == has_seasons


def test_a_negative_limit_is_broken_on_the_right_side():
    for side, value, code in (("min", -15, 0), ("min", -13, 1), ("max", -15, 1), ("max", -13, 0)):
        assert run("check", EXPORT, *sets(f"limits.lay_angle_deg.{side}={value}")).exit_code == code


def test_an_old_baseline_is_compared_with_the_surface_that_it_stored(tmp_path):
    shutil.copy(EXPORT, tmp_path / "e.toml")
    baseline, rated = tmp_path / "b.toml", quiet_rating(armourcalc.load(EXPORT))
    typed = {k: v for k, v in armourcalc.load(EXPORT).values.items() if not isinstance(v, complex)}
    entry = {"inputs": typed, "results": {SURFACE: rated[SURFACE]}}
    for version, code in (("0.2.0", 0), ("0.3.0", 1)):
        stored = {"format": 1, "version": version, "model": "refined", "cables": {"e.toml": entry}}
        baseline.write_text(tomli_w.dumps(stored))
        assert run("check", tmp_path / "e.toml", "--baseline", baseline).exit_code == code
