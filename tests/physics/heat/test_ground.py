"""Soil layers, heat sources and the sediment's rise."""

import csv
import math

import numpy as np
import pytest

import armourcalc
from tests.reference.cases import sediment_errors, sediment_rise_per_watt
from tests.support import (
    CASES,
    DYNAMIC,
    EXPORT,
    TENDER,
    cable_of,
    close,
    quiet_loss,
    quiet_rating,
    quietly,
    records,
    reference_rows,
    refused,
    run,
    sets,
    varied,
    with_tables,
)

SOIL = {
    "installation.kind": "buried",
    "installation.ambient_c": 15,
    "installation.depth_to_axis_m": 1.5,
    "installation.soil_resistivity_k_m_per_w": 0.7,
}
DUCT = {
    "installation.kind": "duct",
    "installation.duct_inner_diameter_mm": 450,
    "installation.duct_outer_diameter_mm": 500,
    "installation.duct_fill": "water",
}
LAYER = {"soil_layer.thickness_m": 1.0, "soil_layer.resistivity_k_m_per_w": 1.2}
SOURCE = {"heat_source.heat_w_per_m": 60, "heat_source.depth_m": 2.1}
SEDIMENT = {"installation.sediment_depth_m": 0.2}
GROUP = {"installation.cable_count": 2, "installation.spacing_m": 3}
PRICED = CASES / "verdicts" / "priced.toml"
CROSSING = "[[heat_source]]\nheat_w_per_m = 60\ndepth_m = 3\n"
PARALLEL = f"{CROSSING}angle_deg = 0\noffset_m = 2\n"
FILES = CASES / "files"


def buried(*changes):
    construction = {
        key: value
        for key, value in armourcalc.load(EXPORT).values.items()
        if not key.startswith("installation")
    }
    return cable_of({k: v for keys in (construction, SOIL, *changes) for k, v in keys.items()})


def held_at(current):
    return {"load.values": [current] * 4, "load.unit": "A", "load.step_minutes": 60}


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [
        ("soil_layers", -1.1, 0.3),
        ("parallel_sources", -0.3, 0.3),
        ("near_interface", -2, 0.5),
        ("solid_fills", -0.3, 0.5),
        ("sleeves", -0.2, 0.2),
    ],
)
def test_ratings_against_finite_elements(name, low, high):
    for row in reference_rows(name):
        error = 100 * (quiet_rating(cable_of(row))["rating_a"] / float(row["rating_a"]) - 1)
        assert low < error < high


def test_crossings_against_finite_elements():
    for row in reference_rows("crossings"):
        rise = quiet_rating(cable_of(row))["heat_source_rise_k"]
        assert -0.1 < rise - float(row["heat_source_rise_k"]) < 0.5


def test_the_sediment_against_finite_elements():
    for row in reference_rows("sediment"):
        assert sediment_rise_per_watt(row) == close(float(row["rise_k_m_per_w"]), 0.01)


def test_the_sediment_in_time_against_finite_elements():
    series = reference_rows("sediment_series")
    for row in reference_rows("sediment_cables"):
        assert np.abs(sediment_errors(row, series)).max() < 1.5


def test_a_layer_adds_what_the_method_of_images_gives():
    own, top, depth, thickness = 0.7, 1.2, 1.5, 1.0
    # A source under one layer has images at 2 (L - h) and at 2 (L + n h) from itself.
    contrast, n = (top - own) / (top + own), np.arange(200)
    images = -contrast * np.log(depth - thickness) + (1 - contrast**2) * np.sum(
        contrast**n * np.log(depth + n * thickness)
    )
    added = own / (2 * np.pi) * (images - np.log(depth))
    plain, layered = (quiet_rating(buried(*more))["t4_k_m_per_w"] for more in ([], [LAYER]))
    assert layered - plain == close(added, 1e-3)


def test_a_parallel_source_is_a_line_and_its_image():
    found = quiet_rating(buried(SOURCE, {"heat_source.angle_deg": 0, "heat_source.offset_m": 2}))
    rise = 60 * 0.7 / (4 * np.pi) * np.log((4 + 3.6**2) / (4 + 0.6**2))
    assert found["heat_source_rise_k"] == close(rise, 1e-4)
    warmer = quiet_rating(buried({"installation.ambient_c": 15 + rise}))
    assert found["rating_a"] == close(warmer["rating_a"], 1e-5)


def test_a_flatter_crossing_is_worse_up_to_the_parallel_source():
    rises = [
        quiet_rating(buried(SOURCE, {"heat_source.angle_deg": angle}))["heat_source_rise_k"]
        for angle in (90, 30, 0.01, 0)
    ]
    assert rises == sorted(rises)
    assert rises[2] == close(rises[3], 1e-4)


@pytest.mark.parametrize("more", [{}, DUCT, GROUP | SOURCE])
def test_a_layer_of_the_same_soil_changes_nothing(more):
    same = LAYER | {"soil_layer.resistivity_k_m_per_w": 0.7}
    load = {"load.values": [900, 200, 600], "load.unit": "A", "load.step_minutes": 1440}
    for study, rel in (("rating", 1e-6), ("loss", 1e-6), ("transient", 2e-4)):
        plain, layered = (quietly(study, buried(more, SEDIMENT, load, k)) for k in ({}, same))
        assert layered == close(plain, rel)


@pytest.mark.parametrize("more", [LAYER, SOURCE, LAYER | SOURCE | GROUP, LAYER | SOURCE | DUCT])
def test_a_constant_load_gives_the_steady_results(more):
    cable = buried(more, SEDIMENT, held_at(600), {"operation.current_a": 600})
    steady, in_time = quiet_loss(cable), quietly("transient", cable)
    assert in_time["highest_temperature_c"] == close(steady["conductor_temperature_c"], 3e-4)
    assert in_time["highest_sediment_rise_k"] == close(steady["sediment_rise_k"], 1e-3)
    assert in_time["dynamic_rating_a"] == close(quiet_rating(cable)["rating_a"], 5e-4)


def test_the_sediment_peaks_after_a_short_event_has_ended():
    event = {"load.unit": "A", "load.step_minutes": 1440, "load.initial_current_a": 300}
    short, padded = (
        quietly("transient", buried(SEDIMENT, event, {"load.values": values}))
        for values in ([900, 900], [900, 900, *[300] * 200])
    )
    assert short["highest_sediment_rise_k"] == close(padded["highest_sediment_rise_k"], 2e-3)


@pytest.mark.parametrize(
    ("layers", "more"),
    [
        ([(1.5, 0.4)], {}),
        ([(1.5, 0.4)], DUCT),
        ([(1.5, 2.0)], DUCT),
        ([(1.5, 2.0)], GROUP | SOURCE),
        ([(1.45, 0.5), (0.08, 2.0)], {}),
    ],
)
def test_results_are_continuous_as_the_cable_passes_an_interface(layers, more):
    keys = {}
    for number, (thickness, resistivity) in enumerate(layers, 1):
        keys[f"soil_layer.{number}.thickness_m"] = thickness
        keys[f"soil_layer.{number}.resistivity_k_m_per_w"] = resistivity
    cable = buried(keys, SEDIMENT, more, {"heat_source.depth_m": 3} if more.keys() & SOURCE else {})
    depths = {"installation.depth_to_axis_m": np.arange(0.9, 2.1, 0.004)}
    rows = quietly("sweep", cable, vary=depths, columns="rating_a,sediment_rise_k")
    for name in ("rating_a", "sediment_rise_k"):
        assert np.abs(np.diff(np.log(rows[name]))).max() < 0.008, name


def test_temperatures_in_time_are_continuous_near_an_interface():
    load = {"load.values": [1100, 0, 0], "load.unit": "A", "load.step_minutes": 1440}
    depths = {"installation.depth_to_axis_m": np.arange(0.7, 1.3, 0.03)}
    rows = quietly("sweep", buried(LAYER, load), vary=depths, columns="highest_temperature_c")
    steps = np.abs(np.diff(rows["highest_temperature_c"]))
    assert steps.max() < 0.15 * steps.sum()


def test_a_layer_of_no_thickness_changes_nothing():
    empty = {"soil_layer.2.thickness_m": 0, "soil_layer.2.resistivity_k_m_per_w": 3}
    upper = {"soil_layer.1.thickness_m": 1.55, "soil_layer.1.resistivity_k_m_per_w": 0.4}
    ratings = [quiet_rating(buried(upper, more))["rating_a"] for more in ({}, empty)]
    assert ratings[1] == close(ratings[0], 1e-9)


GROUT = {"installation.duct_fill": "grout", "installation.duct_fill_resistivity_k_m_per_w": 0.7}


def test_a_duct_and_a_fill_of_the_soil_itself_are_plain_soil():
    same = {"installation.duct_resistivity_k_m_per_w": 0.7, "installation.depth_to_axis_m": 30}
    bore = DUCT["installation.duct_inner_diameter_mm"]
    on_the_floor = 30 + (bore - armourcalc.describe(buried({}))["outer_diameter_mm"]) / 2000
    ratings = [
        quiet_rating(buried(keys), "iec")["rating_a"]
        for keys in (DUCT | GROUT | same, {"installation.depth_to_axis_m": on_the_floor})
    ]
    assert ratings[0] == close(ratings[1], 1e-5)


@pytest.mark.parametrize(
    "keys",
    [{"installation.duct_fill": "solid"}, GROUT | {"installation.duct_fill": "water"}],
)
def test_only_a_solid_fill_has_a_resistivity_and_it_must(keys):
    with pytest.raises(armourcalc.CableError, match="duct_fill_resistivity_k_m_per_w"):
        buried(DUCT, keys)


def test_one_sweep_finds_the_shallowest_burial_under_two_kelvin(tmp_path):
    offer, depth = TENDER / "offer-b.toml", "installation.seabed.depth_to_axis_m"
    (best,) = records(
        "sweep", offer, *varied(f"{depth}=1:3:0.5"), "--within-limits", "--lowest", depth
    )
    found = best["installation.2.depth_to_axis_m"]
    rises = [
        quietly("transient", armourcalc.load(offer, {depth: at}))["highest_sediment_rise_k"]
        for at in (found - 0.5, found)
    ]
    assert rises[0] > 2 >= rises[1]
    history = tmp_path / "history.csv"
    assert run("transient", offer, *sets(f"{depth}={found}"), "--history", history).exit_code == 0
    with history.open(encoding="utf-8-sig") as file:
        highest = max(float(row["sediment_rise_k"]) for row in csv.DictReader(file))
    assert highest == close(rises[1], 1e-3)


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ("heat_source.depth_m=0.25", "heat_source.depth_m"),
        ("heat_source.depth_m=-1.1", "above the ground"),
        ("heat_source.sections=beach", "heat_source.sections"),
        ("soil_layer.sections=beach", "soil_layer.sections"),
        ("installation.seabed.sediment_depth_m=2.45", "sediment_depth_m"),
        ("installation.seabed.sediment_depth_m=3", "sediment_depth_m"),
        ("soil_layer.thickness_m=-1", "soil_layer.thickness_m"),
    ],
)
def test_bad_ground_names_its_key(change, named):
    assert named in refused("rating", TENDER / "offer-a.toml", *sets(change))


@pytest.mark.parametrize("more", [LAYER, SOURCE, SEDIMENT])
def test_only_a_cable_in_the_ground_has_these(more):
    with pytest.raises(armourcalc.CableError, match=r"buried|does not go with"):
        quiet_rating(armourcalc.load(DYNAMIC, more | {"installation.kind": "air"}))


def test_the_heat_of_a_parallel_source_adds_to_that_of_a_crossing():
    def rise(tables):
        cable = with_tables(PRICED, tables, {"installation.depth_to_axis_m": 1.5})
        return quietly("rating", cable)["heat_source_rise_k"]

    line_and_image = 60 * 0.7 / (4 * math.pi) * math.log((4 + 4.5**2) / (4 + 1.5**2))
    assert rise(CROSSING + PARALLEL) - rise(CROSSING) == close(line_and_image, 1e-4)


@pytest.mark.parametrize(("count", "spacing"), [(2, 3), (2, 5), (4, 2), (2, 40), (3, 3)])
def test_the_sediment_is_warmest_where_a_scan_across_the_route_finds_it(count, spacing):
    keys = {
        "depth_to_axis_m": 3,
        "cable_count": count,
        "spacing_m": spacing,
        "sediment_depth_m": 0.2,
    }
    cable = armourcalc.load(PRICED, {f"installation.{key}": value for key, value in keys.items()})
    loss, dielectric = quietly("loss", cable), quietly("rating", cable)["dielectric_loss_w_per_m"]
    x = np.linspace(0, count * spacing, 40_001)[:, None] - spacing * np.arange(count)
    scan = np.log((x**2 + 3.2**2) / (x**2 + 2.8**2)).sum(axis=1).max() * 0.7 / (4 * np.pi)
    assert loss["sediment_rise_k"] == close((loss["total_loss_w_per_m"] + dielectric) * scan, 1e-6)
    steady = {"load.values": [700, 700], "load.unit": "A", "load.step_minutes": 60}
    in_time = quietly("transient", armourcalc.load(PRICED, {**cable.values, **steady}))
    assert in_time["highest_sediment_rise_k"] == close(loss["sediment_rise_k"], 1e-3)


def test_every_section_may_have_all_its_layers():
    assert "soil_layer.100.thickness_m" in armourcalc.load(FILES / "twenty-sections.toml").values
