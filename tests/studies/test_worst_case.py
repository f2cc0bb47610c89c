import pytest

import armourcalc
from tests.support import (
    CABLES,
    CASES,
    EXPORT,
    FILLER,
    PAPER,
    USUAL_FILLER,
    close,
    codes,
    records,
    refused,
    run,
    sets,
    varied,
)

ARRAY = CABLES / "array-30kv.toml"
PRYSMIAN = CABLES / "prysmian-66kv.toml"
TWO_LAYERS = CASES / "two-unknown-layers.toml"
AREA, STEEL = "conductor.area_mm2", "armour.relative_permeability"
LOSS = "armour_loss_w_per_m"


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
