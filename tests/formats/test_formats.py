"""Cable files and baselines that a release stored open whole."""

import re
import shutil
from pathlib import Path

import pytest

import armourcalc
from armourcalc import __version__
from tests.support import run, sets

FOLDER = Path(__file__).parent
BASELINES = sorted(FOLDER.glob("*/baseline*.toml"))
CABLES = sorted({*FOLDER.glob("*/*.toml")} - {*BASELINES} - {*FOLDER.glob("*/project.toml")})


def name_of(path):
    return path.relative_to(FOLDER).as_posix()


def checked(baseline, rtol="1e-6"):
    """A folder against its baseline, after the upgrade step for a T2 with no layers."""
    path, step = FOLDER / baseline, sets("accept=low-t2")
    return run("check", path.parent, "--baseline", path, "--rtol", rtol, *step)


def drifts(result):
    """The pairs of a file's stem and a result that has moved."""
    pairs, stem = set(), ""
    for line in result.stdout.splitlines():
        if not line.startswith(" "):
            stem = Path(line[8:]).stem
        elif drift := re.match(r" +([^:]+): \S+ -> ", line):
            pairs.add((stem, drift[1]))
    return pairs


@pytest.mark.parametrize("path", CABLES, ids=name_of)
def test_a_stored_cable_loads(path):
    assert armourcalc.load(path).values["operation.frequency_hz"] > 0


@pytest.mark.slow
@pytest.mark.parametrize(
    ("baseline", "rtol"),
    [
        ("1/baseline.toml", "2e-3"),  # the sheath's thickness has moved results by up to 0.16 %
        ("1-data-sheet/baseline-iec.toml", "1e-6"),
        ("2/baseline.toml", "1e-6"),
    ],
)
def test_a_baseline_without_a_corrected_result_agrees(baseline, rtol):
    result = checked(baseline, rtol)
    assert result.exit_code == 0, result.stdout + result.stderr
    assert "input changed" not in result.stdout


@pytest.mark.slow
def test_a_baseline_of_0_4_0_opens_whole():
    result = checked("1-tender/baseline.toml")
    assert "0 with errors" in result.stdout
    assert not re.search("input changed:|no longer a result", result.stdout)


def test_a_baseline_of_0_3_0_drifts_only_in_the_corrected_results():
    result = checked("1-wind-farm/baseline.toml", "1e-4")  # its searches stop there
    assert "input changed:" not in result.stdout
    searched = ("_lowest", "_highest")  # which now include the filler
    moved = {name for _, name in drifts(result) if not name.endswith(searched)}
    assert {name for name in moved if not name.startswith("zero_")} == {"link_loss_mw"}
    assert "no longer a result" not in result.stdout


@pytest.mark.slow
def test_a_baseline_of_0_5_0_does_not_drift_where_only_a_name_has_changed(tmp_path):
    result = checked("1-cases/baseline.toml")
    corrected = "sheath_short_circuit_ka"  # under a jacket of polyethylene
    assert {stem for stem, name in drifts(result) if name != corrected} == {"assumed-filler"}
    assert not re.search("input changed:|no longer a result", result.stdout)
    assert "0 with errors" in result.stdout
    # An update of one cable rewrites the other entries, which must not be renamed twice.
    baseline = shutil.copytree(FOLDER / "1-cases", tmp_path / "copy") / "baseline.toml"
    run("check", baseline.with_name("assumed-filler.toml"), "--baseline", baseline, "--update")
    assert '"case.warm.rated_surface_temperature_c_highest" = 60.4420399' in baseline.read_text()
    again = run("check", baseline.with_name("no-load.toml"), "--baseline", baseline)
    assert drifts(again) == {("no-load", corrected)}


def test_a_baseline_of_the_ratings_that_were_too_high_opens_whole_and_names_the_cause():
    result = checked("1-data-sheet/baseline.toml")
    assert (result.exit_code, result.stderr) == (1, "")
    assert "rating_a: 808.39" in result.stdout
    assert result.stdout.count("no input changed. armourcalc 0.2.0 wrote this entry") == 2
    assert "no longer a result" not in result.stdout


def test_drift_from_an_older_release_names_both_versions_and_spares_cables_without_a_sheath():
    result = checked("1/baseline.toml", "1e-8")
    assert "1 ok, 2 failed" in result.stdout
    assert f"armourcalc 0.1.0 wrote this entry, and this is {__version__}" in result.stdout
    assert "run this check with --update" in result.stdout
