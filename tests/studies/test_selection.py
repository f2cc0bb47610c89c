"""Choosing among a sweep's designs."""

import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.files.cable.cable_file import draft_of
from armourcalc.models import DEFAULT
from armourcalc.studies.sweep.inputs import swept_family
from armourcalc.studies.sweep.plan import plan_sweep
from armourcalc.studies.sweep.screen import screened
from armourcalc.studies.sweep.selection import Selection
from tests.support import (
    CASES,
    EXPORT,
    LAYERS,
    PAPER,
    close,
    codes,
    farm_in_one_section,
    quietly,
    records,
    run,
    sets,
    varied,
    warnings_ignored,
    without_the_screen,
)

AREA, STEEL = "conductor.area_mm2", "armour.relative_permeability"
AREAS = [95, 300, 630, 800, 1000, 1200, 1600]
SMALLEST = (*varied(f"{AREA}={','.join(map(str, AREAS))}"), "--within-limits", "--lowest", AREA)
FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"
UNKNOWN = {STEEL: "unknown", "filler.thermal_resistivity_k_m_per_w": "unknown"}
DAY = {"load.values": [1, 1, 0.3, 0.1, 0.6, 1], "load.step_minutes": 60}
LIMITED = [
    *("conductor_temperature_c.max", "rating_a.min", "lambda2.max", "total_loss_w_per_m.min"),
    *("zero_resistance_ohm_per_km.max", "mu_effective_real.min", "link_loss_mw.max"),
    *("highest_temperature_c.max", "dynamic_rating_mw.min", "energy_loss_percent.max"),
]
SIZES = ("sweep", EXPORT, *varied(f"{AREA}=800,1000,1200"))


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
    axes = varied("armour.cover_percent=60,96", "conductor.area_mm2=1200,800,1000")
    unknown = unknown[: 2 if "--set" in choice else None]
    sweep = ("sweep", EXPORT, *unknown, *axes, "--worst-case", *choice, "--columns", "rating_a")
    quick = run(*sweep)
    with without_the_screen():
        full = run(*sweep)
    assert (quick.exit_code, quick.output) == (full.exit_code, full.output)
    assert quick.exit_code < 2


@pytest.mark.slow
@pytest.mark.parametrize("shown", ["conductor_temperature_c", "rating_a"])
def test_what_is_shown_never_changes_what_is_chosen(shown):
    choice = ("--worst-case", "--within-limits", "--lowest", AREA, "--columns", shown)
    (row,) = records("sweep", FILLER, *varied(f"{AREA}=300,400,500"), *choice)
    assert row[AREA] == 400


def flags(keys):
    return sets(*(f"{key}={value}" for key, value in keys.items()))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(len(LIMITED)))
def test_a_worst_case_sweep_keeps_exactly_the_designs_that_check_passes(seed, tmp_path):
    """The limit lies within one size's range, so judging at any other design would show."""
    random, limit = np.random.default_rng(seed), LIMITED[seed]
    name, sizes = limit.partition(".")[0], random.choice([1000, 1200, 1400], 2, replace=False)
    cable, keys = farm_in_one_section(tmp_path), DAY | {"load.peak_mw": 330}
    with warnings_ignored():
        some = armourcalc.load(cable, keys | {AREA: int(sizes[0])})
        ends = {STEEL: ["100", "600-360j"], "filler.thermal_resistivity_k_m_per_w": [3.5, 10]}
        values = armourcalc.sweep(some, ends, columns=name)[name]
    keys |= UNKNOWN | {f"limits.{limit}": values.min() + random.uniform(0.3, 0.9) * np.ptp(values)}
    axis = (*varied(f"{AREA}={sizes[0]},{sizes[1]}"), "--value", AREA, "--jobs", 1)
    kept = run("sweep", cable, *flags(keys), "--worst-case", "--within-limits", *axis).stdout
    exits = [run("check", cable, *flags(keys | {AREA: size})).exit_code for size in sizes]
    assert exits[0] == 1
    assert kept.split() == [str(size) for size, code in zip(sizes, exits, strict=True) if not code]


def test_a_ranked_result_is_judged_at_its_own_worst_case():
    """Same-lay armour has the lower loss at any steel, and so the lower worst case."""
    cable = armourcalc.load(PAPER, {STEEL: "unknown", "armour.lay_length_m": 3.2})
    hands = {"armour.lay_direction": ["left", "right"]}
    best = armourcalc.sweep(cable, hands, worst_case=True, lowest="lambda2", columns="wire_gap_mm")
    assert best["armour.lay_direction"].tolist() == ["right"]


@pytest.mark.slow
def test_a_size_that_overheats_in_its_worst_case_is_not_kept():
    choice = ("--worst-case", "--within-limits", "--columns", "rating_a")
    assert [row[AREA] for row in records("sweep", FILLER, *varied(f"{AREA}=95,400"), *choice)] == [
        400
    ]
    alone = run("sweep", FILLER, *varied(f"{AREA}=95"), *choice)
    assert (alone.exit_code, "the design is overloaded" in alone.stderr) == (1, True)


def test_that_no_design_qualifies_can_be_accepted():
    result = run(
        *SIZES, "--within-limits", *sets("limits.rating_a.min=5000", "accept=none-qualifies")
    )
    assert (result.exit_code, result.stderr) == (1, "")


def test_an_axis_is_ranked_by_in_the_spelling_that_it_was_given_in():
    key = "armor.bedding_mm"
    found = armourcalc.sweep(armourcalc.load(EXPORT), {key: [3, 1, 2]}, lowest=key, columns=key)
    assert found["armour.bedding_mm"] == [1]


def test_a_screens_bound_is_never_above_the_worst_case():
    cable, loss = armourcalc.load(EXPORT, {STEEL: "unknown"}), "armour_loss_w_per_m"
    axis = {"armour.lay_angle_deg": [9, 14, 20]}
    family = swept_family(draft_of(cable), axis.items(), None, None, True, False)
    plan = plan_sweep(family, [DEFAULT], [loss], False, Selection(lowest=loss), True)
    for each, angle in zip(screened(plan.work), axis["armour.lay_angle_deg"], strict=True):
        design = cable.replace({"armour.lay_angle_deg": angle, f"limits.{loss}": 1})
        worst = next(v["value"] for v in armourcalc.verdicts(design) if v["column"] == loss)
        assert 0.8 * worst < each.bounds["refined"] < worst
