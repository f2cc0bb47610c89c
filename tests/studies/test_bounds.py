"""`bounds`, and the search behind it."""

import numpy as np
import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.models import DEFAULT
from armourcalc.numerics.search import Care, Coordinate, search
from armourcalc.studies.engine.solve import solve
from tests.datasheets import random_sheet, sheet_cable
from tests.support import (
    CASES,
    COMSOL,
    DOUBLE,
    EXPORT,
    LAYERS,
    PAPER,
    TB880,
    USUAL_FILLER,
    close,
    codes,
    quiet_loss,
    quiet_rating,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
    warnings_ignored,
)

STEEL, LAY, HAND = (
    f"armour.{k}" for k in ("relative_permeability", "lay_length_m", "lay_direction")
)
EVERYTHING = dict.fromkeys(
    (STEEL, LAY, HAND, "cores.lay_length_m", "cores.lay_direction"), "unknown"
)
HEAD = ("column", "bound", "value")


def one_layer(seed):
    """Its wires are counted, or given by their cover, by turns."""
    sheet = random_sheet(seed)
    sheet["armour"] = sheet["armour"][:1]
    described = armourcalc.describe(sheet_cable(sheet))
    if seed % 2:
        del sheet["armour"][0]["cover_percent"]
        sheet["armour"][0]["wire_count"] = described["armour.wire_count"]
    for table in ("conductor", "screen", "sheath", "armour") if seed % 3 else ():
        for part in [sheet[table]] if table != "armour" and table in sheet else sheet["armour"]:
            part["temperature_c"] = 70
    return sheet, described


def assert_bounded(found, swept):
    for bound in found:
        values = swept[bound["column"]]
        if bound["bound"] == "lowest":
            assert values.min() >= bound["value"] * (1 - 0.005), bound
        else:
            assert values.max() <= bound["value"] * (1 + 0.002), bound


def dense_sweep(sheet, described, columns, lays=31):
    axes = {
        "cores.lay_length_m": np.linspace(9, 20, 9) * described["cores.laid_up_diameter_mm"] / 1e3,
        STEEL: [m * (1 - 1j * t) for m in (100, 180, 300, 450, 600) for t in (0, 0.3, 0.6)],
        HAND: ["left", "right"],
        LAY: np.linspace(8, 19, lays) * described["armour.mean_diameter_mm"] / 1e3,
    }
    return armourcalc.sweep(sheet_cable(sheet), axes, columns=columns, skip_invalid=True)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(3))
def test_no_design_of_a_dense_sweep_passes_the_bounds_and_each_is_real(seed):
    sheet, described = one_layer(seed)
    with warnings_ignored():
        found = armourcalc.bounds(sheet_cable(sheet, EVERYTHING))
        assert_bounded(found, dense_sweep(sheet, described, "armour_loss_w_per_m,lambda2,rating_a"))
        assert len(found) == 6
        for bound in found:
            there = sheet_cable(sheet, {k: v for k, v in bound.items() if k not in HEAD})
            results = quiet_rating(there) | quiet_loss(there) | armourcalc.lambda2(there)
            assert results[bound["column"]] == close(bound["value"], 1e-12)


def test_a_highest_value_inside_a_range_is_found():
    with warnings_ignored():
        _, highest = armourcalc.bounds(
            armourcalc.load(PAPER), {STEEL: "100:5000"}, columns="lambda2"
        )
        swept = armourcalc.sweep(armourcalc.load(PAPER), {STEEL: "100:5000:5"})
    assert 110 < float(highest[STEEL]) < 4990
    assert highest["value"] == close(swept["lambda2"].max(), 1e-4)


def test_a_bound_where_the_wires_come_to_touch_is_found():
    """There the loss is steep, and one more step is a design that cannot be built."""
    cable = armourcalc.load(TB880, {HAND: "right"})
    with warnings_ignored():
        _, highest = armourcalc.bounds(cable, {LAY: "1.2:2"}, columns="armour_loss_w_per_m")
        swept = armourcalc.sweep(cable, {LAY: "1.3160:1.3175:0.0001"}, skip_invalid=True)
    assert 0 < len(swept[LAY]) < 16
    assert highest["value"] >= swept["armour_loss_w_per_m"].max() > 5.9


def test_the_span_of_the_comsol_cable():
    lowest, highest = armourcalc.bounds(armourcalc.load(COMSOL, EVERYTHING), columns="lambda2")
    assert (0.002 < lowest["value"] < 0.005, 0.11 < highest["value"] < 0.13) == (True, True)


@pytest.mark.slow
def test_the_route_is_searched_in_the_sections_that_matter():
    """Which section limits this cable depends on its steel."""
    changes = {"installation.3.ambient_c": 33, "operation.current_a": 600}
    found = armourcalc.bounds(
        armourcalc.load(EXPORT, changes | {STEEL: "unknown", HAND: "unknown"})
    )
    axes = {STEEL: [100, 600, "100-60j", "600-360j"], HAND: ["left", "right"]}
    with warnings_ignored():
        swept = armourcalc.sweep(
            armourcalc.load(EXPORT, changes), axes, columns=[b["column"] for b in found]
        )
    assert_bounded(found, swept)


def test_vary_replaces_a_range_or_adds_a_key_and_what_cannot_be_is_counted():
    arguments = (
        "bounds",
        PAPER,
        *sets(f"{LAY}=unknown", f"{HAND}=unknown"),
        "--columns",
        "lambda2",
    )
    arguments += tuple(varied(f"{LAY}=2.4,3", "armour.wire_count=135,150"))
    lowest, highest = records(*arguments)
    assert [lowest[key] for key in (LAY, HAND, "armour.wire_count")] == [3, "right", 135]
    assert list(highest)[:6] == ["file", "cable", "model", *HEAD]
    text = " ".join(run(*arguments).stdout.split())
    assert "armour.lay_length_m: 2.4, 3 (as given)" in text
    assert " 0 were left out" not in text
    assert f"lambda2 changes most with {HAND}" in text
    assert "No column for iec" in text


@pytest.mark.slow
def test_the_table_has_the_ranges_their_standing_and_iec():
    result = run(
        "bounds", LAYERS, *sets(f"{STEEL}=unknown", f"{LAY}=unknown", "armour.wire_count=65")
    )
    text = " ".join(result.stdout.split())
    for part in ("refined refined iec iec", "1.15 to 2.72 m, 8 to 19 mean diameters", "modellers'"):
        assert part in text
    assert codes(result) == set()


def test_each_layer_has_its_own_unknowns():
    unknown = {f"armour.{n}.relative_permeability": "unknown" for n in (1, 2)}
    found = armourcalc.bounds(armourcalc.load(DOUBLE, unknown), columns="armour_2_loss_w_per_m")
    steels = [100, 600, "100-60j", "300-180j", "600-360j"]
    with warnings_ignored():
        assert_bounded(
            found, armourcalc.sweep(armourcalc.load(DOUBLE), dict.fromkeys(unknown, steels))
        )


@pytest.mark.slow
def test_resolved_wires_compute_the_designs_that_the_default_model_finds():
    cable = armourcalc.load(PAPER, {HAND: "unknown", LAY: 3})
    found = [armourcalc.bounds(cable, model=m, columns="lambda2") for m in ("refined", "wires")]
    fast, resolved = ([bound["value"] for bound in bounds] for bounds in found)
    assert (resolved == close(fast, 0.01), resolved == fast) == (True, False)


@pytest.mark.parametrize("command", ["loss", "lambda2", "permeability", "rating"])
def test_other_commands_refuse_an_unknown(command):
    assert "armourcalc bounds" in refused(command, EXPORT, *sets(f"{HAND}=Unknown"))


def test_a_sweep_refuses_an_unknown_unless_it_is_an_axis():
    unknown = ("sweep", PAPER, *sets(f"{STEEL}=unknown"))
    assert "armourcalc bounds" in refused(*unknown, "--wires", "50")
    assert run(*unknown, *varied(f"{STEEL}=100-50j")).exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ([], "nothing is unknown"),
        (varied("armour.wire_count=150:160"), "do not fit"),
        ([*sets(f"{HAND}=unknown"), "--columns", "installation"], "not a number"),
        ([*sets(f"{HAND}=unknown", "operation.current_a=5000")], "no steady state"),
    ],
)
def test_bounds_that_cannot_be_had(arguments, cause):
    assert cause in refused("bounds", LAYERS, *arguments)


@pytest.mark.slow
def test_check_holds_the_worst_case_to_the_limits(tmp_path):
    unknown = sets(f"{STEEL}=unknown", f"{HAND}=unknown")
    lowest, highest = (
        b["value"] for b in records("bounds", LAYERS, *unknown, "--columns", "rating_a")
    )
    met = sets(f"limits.rating_a.min={lowest}", f"limits.rating_a.max={highest}")
    guarded = ("check", LAYERS, *unknown, *met, "--strict", "--baseline", tmp_path / "b.toml")
    assert [run(*guarded, "--update").exit_code, run(*guarded).exit_code] == [0, 0]
    assert "rating_a_lowest" in run(*guarded, *sets("installation.ambient_c=16")).stdout
    for side, limit, past in (("min", lowest, 0.01), ("max", highest, -0.01)):
        result = run("check", LAYERS, *unknown, *sets(f"limits.rating_a.{side}={limit + past}"))
        assert (result.exit_code, "in the worst case" in result.stdout) == (1, True)


SIZES = {
    "insulation.2.thickness_mm": (13, 20),
    "conductor.diameter_mm": (37, 41),
    "armour.bedding_mm": (0.5, 4),
    "armour.wire_diameter_mm": (4, 7),
}


@pytest.mark.slow
@pytest.mark.parametrize("key", SIZES)
def test_no_size_under_a_cover_escapes_though_it_moves_whole_wires(key):
    cable, (low, high) = armourcalc.load(CASES / "bounds-escape.toml"), SIZES[key]
    columns = "armour_loss_w_per_m,rating_a"
    with warnings_ignored():
        found = armourcalc.bounds(cable, {key: f"{low}:{high}"}, columns=columns)
        swept = armourcalc.sweep(cable, {key: np.linspace(low, high, 141)}, columns=columns)
    assert_bounded(found, swept)


@pytest.mark.slow
def test_a_steels_two_parts_move_together():
    arguments = (*sets(f"{STEEL}=unknown", USUAL_FILLER), *varied("operation.current_a=550,750"))
    text = text_of("bounds", EXPORT, *arguments, "--columns", "armour_loss_w_per_m")
    assert f"Armour loss changes most with {STEEL}: by up to 5.83 W/m" in text


@pytest.mark.slow
@pytest.mark.parametrize("form", ["csv", "json", "table"])
def test_designs_that_are_left_out_draw_a_warning_in_every_format(form):
    arguments = (*varied("installation.ambient_c=20:95"), "--columns", "rating_a")
    assert "skipped-designs" in codes(run("bounds", LAYERS, *arguments, "--format", form))


def test_an_unknown_filler_spans_its_range():
    key = "filler.thermal_resistivity_k_m_per_w"
    found = armourcalc.bounds(armourcalc.load(EXPORT, {key: "unknown"}), columns="rating_a")
    assert [bound[key] for bound in found] == [10, 3.5]


def test_a_quick_search_finds_a_peak_just_inside_a_corner():
    def valleys(points):
        return np.stack([((points - at) ** 2).sum(axis=1) + 1 for at in (0.88, 0.45)], axis=1)

    coordinates = [Coordinate(4, 9), Coordinate(7, 97, coupled=True)]
    found = search(valleys, lambda points: np.zeros(len(points)), coordinates, Care.QUICK)
    assert [lowest.value for lowest in found] == close([1, 1], 2e-3)


def test_two_unknown_hands_on_equal_lays_are_bounded_by_the_contra_laid_designs():
    hands = sets("cores.lay_direction=unknown", "armour.lay_direction=unknown")
    found = records("bounds", PAPER, *hands, "--columns", "lambda2")
    expected = armourcalc.lambda2(armourcalc.load(PAPER))["lambda2"]
    assert [bound["value"] for bound in found] == close([expected] * 2, 1e-8)


def test_a_section_that_limits_only_some_designs_is_kept_for_a_search():
    ambients = {"installation.3.ambient_c": np.array([0.0, 60.0])}
    results = solve(resolve(armourcalc.load(EXPORT), ambients), DEFAULT, [STUDIES["rating"]])
    assert results.near_worst_sections() == {1, 2}
