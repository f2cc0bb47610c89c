"""Choosing among a sweep's designs."""

import numpy as np
import pytest

import armourcalc
from tests.support import (
    EXPORT,
    LAYERS,
    PAPER,
    close,
    codes,
    quietly,
    records,
    run,
    sets,
    varied,
    without_the_screen,
)

AREA = "conductor.area_mm2"
AREAS = [95, 300, 630, 800, 1000, 1200, 1600]
SMALLEST = (*varied(f"{AREA}={','.join(map(str, AREAS))}"), "--within-limits", "--lowest", AREA)


@pytest.mark.slow
def test_the_smallest_conductor_that_will_do_by_each_model():
    arguments = ("sweep", EXPORT, *SMALLEST, *sets("limits.rating_a.min=770"))
    found = records(*arguments, "--model", "refined,iec")
    for record in found:
        rated = (
            armourcalc.rating(armourcalc.load(EXPORT, {AREA: a}), model=record["model"])
            for a in AREAS
        )
        enough = [area for area, one in zip(AREAS, rated, strict=True) if one["rating_a"] >= 770]
        assert (record[AREA], record["rating_a"] >= 770) == (enough[0], True)
    assert found[0][AREA] < found[1][AREA]
    # The smallest conductors have no steady state at the file's current, which is no matter here.
    assert run(*arguments).stderr == ""


@pytest.mark.slow
def test_if_none_qualifies_it_exits_1_with_the_nearest_miss_and_writes_nothing(tmp_path):
    (tmp_path / "out.json").write_text("before")
    for choice in (SMALLEST, SMALLEST[:3]):
        result = run(
            "sweep", EXPORT, *choice, *sets("limits.rating_a.min=2000"), "-o", tmp_path / "out.json"
        )
        assert (result.exit_code, codes(result)) == (1, {"none-qualifies"})
        assert f"{AREA} = 1600, where rating_a = " in result.stderr
    assert [file.read_text() for file in tmp_path.iterdir()] == ["before"]
    with pytest.warns(armourcalc.CableWarning, match="nearest miss"):
        found = armourcalc.sweep(
            armourcalc.load(PAPER, {"limits.lambda2": 0}),
            {"armour.wire_count": 50},
            within_limits=True,
        )
    assert {len(values) for values in found.values()} == {0}


@pytest.mark.slow
@pytest.mark.parametrize("size", [1, 7, 1000])
def test_choosing_is_filtering_the_whole_sweep(size, monkeypatch):
    cable = armourcalc.load(PAPER, {"limits.lambda2.min": 0.13, "limits.lambda2.max": 0.155})
    axes = {"armour.wire_count": "30:135:15", "armour.lay_length_m": [2.4, 3, 4]}
    every = armourcalc.sweep(cable, axes)
    within = (every["lambda2"] >= 0.13) & (every["lambda2"] <= 0.155)
    assert 2 < within.sum() < len(within)
    monkeypatch.setattr("armourcalc.studies.sweep.plan.block_size", lambda *_: size)
    cases = [({"within_limits": True}, np.flatnonzero(within))]
    for name in ("armour_reactive_var_per_m", "armour.wire_count"):
        cases.append(({"highest": name}, [every[name].argmax()]))
        cases.append(
            (
                {"within_limits": True, "lowest": name},
                [np.where(within, every[name], np.inf).argmin()],
            )
        )
    for choice, rows in cases:
        for name, values in quietly("sweep", cable, vary=axes, **choice).items():
            assert values == close(every[name][rows], 1e-12), choice


def test_each_models_rows_meet_the_limits_by_that_model():
    arguments = ("sweep", LAYERS, "--wires", "40,70", "--model", "refined,iec", "--within-limits")
    arguments += (*sets("limits.rating_a.min=845"), "--columns", "rating_a")
    found = records(*arguments)
    assert "iec" not in {record["model"] for record in found if record["armour.wire_count"] == 70}
    assert all(record["rating_a"] >= 845 for record in found)
    assert (
        run(*arguments, "--format", "table").stdout.count("refined")
        == len([record for record in found if record["model"] == "refined"])
        > 0
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "choice",
    [
        ["--within-limits"],
        ["--within-limits", "--lowest", "conductor.area_mm2", "--model", "refined,iec"],
        [
            "--within-limits",
            "--lowest",
            "armour_loss_w_per_m",
            "--for-each",
            "armour.cover_percent",
        ],
        ["--highest", "armour_loss_w_per_m"],
        ["--highest", "rating_a"],
        ["--within-limits", "--highest", "rating_a", *sets("limits.rating_a.min=2000")],
    ],
)
def test_screening_gives_the_choice_and_the_warnings_of_a_full_search(choice):
    unknown = sets("armour.relative_permeability=unknown", "limits.rating_a.min=735")
    axes = varied("armour.cover_percent=60,96", "conductor.area_mm2=1400,800,1000,1200")
    unknown = unknown[: 2 if "--set" in choice else None]
    sweep = ("sweep", EXPORT, *unknown, *axes, "--worst-case", *choice, "--columns", "rating_a")
    screened = run(*sweep)
    with without_the_screen():
        full = run(*sweep)
    assert (screened.exit_code, screened.output) == (full.exit_code, full.output)
    assert screened.exit_code < 2
