"""`--worst-case`."""

import itertools
import re
from dataclasses import replace

import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.cable.resolve import resolve
from armourcalc.codes import Code
from armourcalc.models import DEFAULT
from armourcalc.studies.assessment import assess
from armourcalc.studies.unknowns.extremes import Aim
from tests.support import (
    CABLES,
    CASES,
    EXPORT,
    FILLER,
    PAPER,
    USUAL_FILLER,
    close,
    codes,
    farm_in_one_section,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
    warnings_ignored,
)

ARRAY = CABLES / "array-30kv.toml"
PRYSMIAN = CABLES / "prysmian-66kv.toml"
TWO_LAYERS = CASES / "two-unknown-layers.toml"
AREA, STEEL = "conductor.area_mm2", "armour.relative_permeability"
LOSS = "armour_loss_w_per_m"
UNKNOWN = {STEEL: "unknown", "filler.thermal_resistivity_k_m_per_w": "unknown"}
DAY = {"load.values": [1, 1, 0.3, 0.1, 0.6, 1], "load.step_minutes": 60}
UNKNOWN_FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"
FOLDER = CASES / "verdicts"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "column", "side"), [("rating", "rating_a", 0), ("loss", LOSS, 1)]
)
def test_the_worst_case_is_the_bound_and_a_real_design(command, column, side):
    cable, compute = armourcalc.load(PRYSMIAN), getattr(armourcalc, command)
    worst = compute(cable, worst_case=True)
    typed = cable.replace({FILLER: worst[FILLER]})
    assert worst[column] == close(armourcalc.bounds(typed, columns=column)[side]["value"], 1e-3)
    design = {key: worst.pop(key) for key in (*cable.unknowns, FILLER)}
    assert compute(armourcalc.load(PRYSMIAN, design)) == worst


@pytest.mark.slow
def test_lambda2_is_that_of_the_design_with_the_highest_loss():
    (loss,), (factors,) = (records(c, PRYSMIAN, "--worst-case") for c in ("loss", "lambda2"))
    assert [loss[key] for key in loss if "." in key] == [factors[k] for k in factors if "." in k]


@pytest.mark.slow
def test_each_size_of_a_sweep_has_its_own_worst_case():
    areas = [500, 1200]
    outer = {"relative_permeability": "300-150j", "lay_angle_deg": 12, "lay_direction": "left"}
    known = {f"armour.2.{name}": value for name, value in outer.items()}
    swept = armourcalc.sweep(
        armourcalc.load(TWO_LAYERS, known), {AREA: areas}, columns="rating_a", worst_case=True
    )
    for area, rating in zip(areas, swept["rating_a"], strict=True):
        cable = armourcalc.load(TWO_LAYERS, known | {AREA: area})
        lowest, _ = armourcalc.bounds(cable, columns="rating_a")
        assert rating == close(lowest["value"], 1e-3)
    assert len(set(swept["cores.lay_length_m"])) == 2


@pytest.mark.slow
def test_the_smallest_safe_size_takes_one_command():
    choice = ("--within-limits", "--lowest", AREA, *sets("limits.rating_a.min=520"))
    array = CABLES / "array-66kv.toml"
    unknown = sets("armour.relative_permeability=unknown")
    sizes = ("sweep", array, *unknown, "--worst-case", *varied(f"{AREA}=240,400,630"))
    every = records(*sizes, "--columns", "rating_a")
    (chosen,) = records(*sizes, *choice, "--columns", "rating_a")
    assert chosen == next(row for row in every if row["rating_a"] >= 520) != every[0]


def test_a_sweep_without_a_rating_takes_the_highest_loss():
    unknown = sets(f"{STEEL}=unknown")
    (row,) = records("sweep", PAPER, *unknown, "--wires", "100", "--worst-case")
    bounds = records("bounds", PAPER, *unknown, *sets("armour.wire_count=100"), "--columns", LOSS)
    assert row[LOSS] == close(bounds[1]["value"], 1e-3)


def test_a_design_is_impossible_only_if_no_value_of_the_unknowns_fits():
    """At mid-range these 141 wires do not fit, but at a longer lay they do."""
    arguments = ("sweep", PAPER, *sets("armour.lay_length_m=unknown"), "--worst-case")
    result = run(*arguments, "--wires", "141,160", "--skip-invalid", "--value", "armour.wire_count")
    assert (result.stdout.split(), "skipped-designs" in codes(result)) == (["141"], True)


@pytest.mark.slow
def test_a_search_that_fails_leaves_its_design_out_or_names_it():
    arguments = ("sweep", PRYSMIAN, "--worst-case", *varied("operation.current_a=500,5000"))
    assert "design operation.current_a = 5000" in refused(*arguments, "--format", "table")
    assert len(records(*arguments, "--skip-invalid")) == 1


def test_without_an_unknown_and_with_a_typed_filler_the_flag_changes_nothing():
    typed = ("rating", EXPORT, *sets(USUAL_FILLER))
    assert records(*typed, "--worst-case") == records(*typed) == records("rating", EXPORT)


def test_the_table_names_the_design_and_the_error_offers_the_flag():
    result = run("rating", PRYSMIAN, "--worst-case")
    text = " ".join(result.stdout.split())
    assert ("lowest rating" in text, "600-360j" in text, result.stderr) == (True, True, "")
    assert "--worst-case" in refused("rating", PRYSMIAN)
    assert "--worst-case" not in refused("permeability", PRYSMIAN)
    with pytest.raises(armourcalc.CableError, match="worst_case=True"):
        armourcalc.rating(armourcalc.load(PRYSMIAN))


def flags(keys):
    return sets(*(f"{key}={value}" for key, value in keys.items()))


@pytest.mark.slow
@pytest.mark.parametrize(
    "load", [DAY, {"load.values": [1], "load.step_minutes": 60, "load.initial_current_a": 100}]
)
def test_the_shortcut_for_a_load_against_dense_sampling(load, tmp_path):
    keys = load | {"load.peak_mw": 380 if len(load) == 2 else 600}
    steels = [
        real * (1 - 1j * loss) for real, loss in itertools.product((100, 250, 600), (0, 0.3, 0.6))
    ]
    grid = {STEEL: steels, "filler.thermal_resistivity_k_m_per_w": [3.5, 10]}
    cable = farm_in_one_section(tmp_path)
    with warnings_ignored():
        dense = armourcalc.sweep(
            armourcalc.load(cable, keys), grid, columns="highest_temperature_c"
        )
    result = run("check", cable, *flags(keys | UNKNOWN | {"limits.highest_temperature_c": 1}))
    worst = float(result.stdout.partition("highest_temperature_c = ")[2].split()[0])
    assert worst == pytest.approx(dense["highest_temperature_c"].max(), abs=0.1)


def test_an_unknown_filler_is_taken_at_its_hottest():
    (found,) = records("loss", UNKNOWN_FILLER, "--worst-case")
    assert found["filler.thermal_resistivity_k_m_per_w"] == 10
    assert "the highest armour loss" in text_of("loss", UNKNOWN_FILLER, "--worst-case")


def test_a_worst_case_leaves_out_no_steel_that_fails(monkeypatch):
    solve = armourcalc.studies.unknowns.space.solve

    def failing_once(resolved, *arguments, **options):
        found = solve(resolved, *arguments, **options)
        where = resolved.unknowns[STEEL].value.real < 101
        failure = resolved.problem(Code.NOT_CONVERGED, "", where, "did not converge.")
        study = next(iter(found.findings))
        return replace(found, findings={study: found.findings[study]._replace(problems=failure)})

    monkeypatch.setattr("armourcalc.studies.unknowns.space.solve", failing_once)
    assert "did not converge" in refused("loss", PAPER, *sets(f"{STEEL}=unknown"), "--worst-case")


@pytest.mark.parametrize("study", ["transient", "rating"])
def test_steels_that_tie_on_the_rating_are_told_apart_by_their_loss(study):
    (worst,) = records(
        study, FOLDER / "stainless-landfall.toml", "--worst-case", *sets(USUAL_FILLER)
    )
    assert worst[STEEL] == "600-360j"
    assert worst.get("highest_temperature_c", 91) == close(91.0, 5e-4)


@pytest.mark.slow
def test_two_unknown_steels_are_at_their_worst_together():
    values = re.findall(
        r"= (\S+) is above",
        run("check", FOLDER / "two-unknown-steels.toml", *sets(USUAL_FILLER)).stdout,
    )
    assert [*map(float, values)] == close([15_948, 33.49e6], 1e-4)


def test_a_shared_search_keeps_the_hottest_filler_for_a_result_that_needs_it():
    cable = armourcalc.load(EXPORT, {STEEL: "unknown", FILLER: "unknown"})
    design, free = assess(resolve(cable), DEFAULT), Aim("lambda2", True)
    design.expect(aims := [free, free._replace(hottest_filler=True)])
    assert [design.worst(aim).unknowns[FILLER] for aim in aims] == close([3.5, 10], 1e-9)
