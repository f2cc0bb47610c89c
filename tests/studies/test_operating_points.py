"""Results at the file's current and at the rating never stand in for each other."""

import dataclasses
import shutil

import numpy as np
import pytest
import tomli_w

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.models import DEFAULT
from armourcalc.studies.engine.solve import solve
from tests.support import (
    COMSOL,
    EXPORT,
    LAYERS,
    PAPER,
    close,
    codes,
    quiet_loss,
    quiet_rating,
    records,
    run,
    sets,
    varied,
)

AREA, HOT, SURFACE = "conductor.area_mm2", "conductor_temperature_c", "surface_temperature_c"
SIZES = ("sweep", EXPORT, *varied(f"{AREA}=800,1000,1200"))


def loaded(**changes):
    keys = {key.replace("__", "."): value for key, value in changes.items()}
    return quiet_loss(armourcalc.load(EXPORT, keys))


def test_ranking_takes_temperatures_at_the_files_current_whatever_is_shown():
    (found,) = records(*SIZES, "--lowest", HOT, "--columns", "rating_a")
    assert found[AREA] == 1200


def test_what_is_ranked_never_changes_what_is_shown():
    (found,) = records(*SIZES, "--highest", "rating_a", "--columns", HOT)
    assert found[HOT] == close(loaded(conductor__area_mm2=1200)[HOT], 1e-8)


def test_a_limit_on_the_surface_holds_at_the_files_current():
    surface = loaded(operation__current_a=300)[SURFACE]
    for limit, code in ((surface + 0.01, 0), (surface - 0.01, 1)):
        changes = sets("operation.current_a=300", f"limits.{SURFACE}={limit}")
        assert run("check", EXPORT, *changes).exit_code == code


@pytest.mark.slow
def test_each_current_has_its_own_surface():
    sweep = ("sweep", EXPORT, *varied("operation.current_a=300,600"), "--columns")
    found = records(*sweep, f"{SURFACE},armour_temperature_c")
    for row in found:
        own = loaded(operation__current_a=row["operation.current_a"])
        for name in (SURFACE, "armour_temperature_c"):
            assert row[name] == close(own[name], 1e-8)
    rated = quiet_rating(armourcalc.load(EXPORT))[SURFACE]
    beside = records(*sweep, f"rating_a,{SURFACE},rated_{SURFACE}")
    assert [row[SURFACE] for row in beside] == [row[SURFACE] for row in found]
    assert [row[f"rated_{SURFACE}"] for row in beside] == close([rated] * 2, 1e-8)


def test_an_old_baseline_is_compared_with_the_surface_that_it_stored(tmp_path):
    shutil.copy(EXPORT, tmp_path / "e.toml")
    baseline, rated = tmp_path / "b.toml", quiet_rating(armourcalc.load(EXPORT))
    typed = {k: v for k, v in armourcalc.load(EXPORT).values.items() if not isinstance(v, complex)}
    entry = {"inputs": typed, "results": {SURFACE: rated[SURFACE]}}
    for version, code in (("0.2.0", 0), ("0.3.0", 1)):
        stored = {"format": 1, "version": version, "model": "refined", "cables": {"e.toml": entry}}
        baseline.write_text(tomli_w.dumps(stored))
        assert run("check", tmp_path / "e.toml", "--baseline", baseline).exit_code == code


def test_two_unknown_hands_on_equal_lays_are_bounded_by_the_contra_laid_designs():
    hands = sets("cores.lay_direction=unknown", "armour.lay_direction=unknown")
    found = records("bounds", PAPER, *hands, "--columns", "lambda2")
    expected = armourcalc.lambda2(armourcalc.load(PAPER))["lambda2"]
    assert [bound["value"] for bound in found] == close([expected] * 2, 1e-8)


def test_that_no_design_qualifies_can_be_accepted():
    result = run(
        *SIZES, "--within-limits", *sets("limits.rating_a.min=5000", "accept=none-qualifies")
    )
    assert (result.exit_code, result.stderr) == (1, "")


def test_an_axis_is_ranked_by_in_the_spelling_that_it_was_given_in():
    key = "armor.bedding_mm"
    found = armourcalc.sweep(armourcalc.load(EXPORT), {key: [3, 1, 2]}, lowest=key, columns=key)
    assert found["armour.bedding_mm"] == [1]


@pytest.mark.parametrize("name", ["rating", "loss", "describe", "bounds", "permeability"])
def test_a_path_in_place_of_a_cable_is_told_to_be_loaded(name):
    with pytest.raises(armourcalc.CableError, match=r"armourcalc\.load\(path\)"):
        getattr(armourcalc, name)("a.toml")


def test_the_comparison_with_iec_is_data():
    cable = armourcalc.load(LAYERS)
    ours, theirs = (armourcalc.rating(cable, model=model) for model in ("refined", "iec"))
    gain = 100 * (ours["rating_a"] / theirs["rating_a"] - 1)
    assert (ours["iec_rating_a"], ours["gain_percent"]) == close((theirs["rating_a"], gain), 1e-12)
    standard = armourcalc.lambda2(cable, model="iec")["lambda2"]
    assert records("lambda2", LAYERS)[0]["iec_lambda2"] == close(standard, 1e-8)
    swept = armourcalc.sweep(
        cable, {"operation.frequency_hz": [50]}, columns="gain_percent,iec_lambda2"
    )
    assert (swept["gain_percent"][0], swept["iec_lambda2"][0]) == close((gain, standard), 1e-9)
    for least, code in ((gain - 0.01, 0), (gain + 0.01, 1)):
        assert run("check", LAYERS, *sets(f"limits.gain_percent.min={least}")).exit_code == code


def test_iec_has_no_column_without_a_conductor_or_beyond_its_range():
    assert "iec_lambda2" not in armourcalc.lambda2(armourcalc.load(PAPER))
    assert "iec_lambda2" not in armourcalc.lambda2(
        armourcalc.load(COMSOL, {"operation.frequency_hz": 250})
    )
    asked = run("sweep", COMSOL, *varied("operation.frequency_hz=250"), "--columns", "iec_lambda2")
    assert codes(asked) == {"frequency-range"}


def test_a_resolved_cable_and_its_results_cannot_be_changed():
    resolved = resolve(armourcalc.load(LAYERS))
    results = solve(resolved, DEFAULT, [STUDIES["loss"], STUDIES["rating"]])
    for record, name in (
        (resolved, "route"),
        (results, "at_rating"),
        (results.at_current, "worst"),
    ):
        with pytest.raises(dataclasses.FrozenInstanceError):
            setattr(record, name, None)


def test_a_negative_limit_is_broken_on_the_right_side():
    for side, value, code in (("min", -15, 0), ("min", -13, 1), ("max", -15, 1), ("max", -13, 0)):
        assert run("check", EXPORT, *sets(f"limits.lay_angle_deg.{side}={value}")).exit_code == code


def test_a_section_that_limits_only_some_designs_is_kept_for_a_search():
    ambients = {"installation.3.ambient_c": np.array([0.0, 60.0])}
    results = solve(resolve(armourcalc.load(EXPORT), ambients), DEFAULT, [STUDIES["rating"]])
    assert results.near_worst_sections() == {1, 2}
