import shutil
import tomllib
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tests.support import DOUBLE, PAPER, ROOT, TB880, refused, run

BASELINE = Path("designs/baseline.toml")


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


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("format = 1", "format = 2", "Upgrade"),
        ("format = 1", "<<<<<<< HEAD", "damaged"),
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


def test_the_baseline_keeps_to_one_model():
    assert check("--model", "exact").exit_code == 2
    assert check("--model", "exact", "--update", target="designs/a.toml").exit_code == 2
    assert check("--model", "exact", "--update").exit_code == 0
    assert 'model = "exact"' in BASELINE.read_text()
    assert check().exit_code == 0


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


def test_files_of_every_released_format_still_open_and_agree():
    versions = [folder for folder in (ROOT / "tests" / "formats").iterdir() if folder.is_dir()]
    assert versions
    for folder in versions:
        result = run("check", folder, "--baseline", folder / "baseline.toml")
        assert result.exit_code == 0, result.stdout + result.stderr
        assert "input changed" not in result.stdout
