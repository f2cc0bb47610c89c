"""Trenches, berms, sleeves, solid fills and soil that dries, steady and in time."""

import re
import tomllib

import numpy as np
import pytest
import tomli_w

import armourcalc
from armourcalc.physics.heat.backfill import backfill_correction
from tests.reference.cases import sediment_with_sources
from tests.support import (
    EXPORT,
    cable_of,
    close,
    quiet_loss,
    quiet_rating,
    quietly,
    reference_rows,
    refused,
    run,
    text_of,
)

SOIL = {"kind": "buried", "ambient_c": 15, "depth_to_axis_m": 1.5, "soil_resistivity_k_m_per_w": 1}
DUCT = {"kind": "duct", "duct_inner_diameter_mm": 500, "duct_outer_diameter_mm": 560}
WET, GROUTED = DUCT | {"duct_fill": "water"}, DUCT | {"duct_fill": "solid"}
GROUTED["duct_fill_resistivity_k_m_per_w"] = 0.8
PAIR = {"cable_count": 2, "spacing_m": 0.6}
DRYING = {"dry_soil_resistivity_k_m_per_w": 2.5, "soil_dries_above_c": 35}
BERM = {"berm_height_m": 1.0, "berm_resistivity_k_m_per_w": 0.7}
SLEEVE = {"sleeve_thickness_mm": 30, "sleeve_resistivity_k_m_per_w": 5}
POINT = {"sediment_depth_m": 0.2}
LAYER = {"thickness_m": 0.5, "resistivity_k_m_per_w": 0.6}
BESIDE = {"heat_w_per_m": 60, "depth_m": 2, "angle_deg": 0, "offset_m": -3}
DAY = {"values": [300, 800, 500], "unit": "A", "step_minutes": 480}
SEDIMENT, HIGHEST = "sediment_rise_k", "highest_temperature_c"


def trench(resistivity, width=1.6, bottom=2.0, **top):
    sizes = {"backfill_width_m": width, "backfill_bottom_m": bottom}
    return {"backfill_resistivity_k_m_per_w": resistivity, **sizes, **top}


def tables_of(section, **more):
    tables = tomllib.loads(EXPORT.read_text(encoding="utf-8"))
    tables.pop("limits", None)
    tables["operation"]["current_a"] = 600
    return tables | {"installation": SOIL | section} | more


def cable(section, **more):
    return armourcalc.from_dict(tables_of(section, **more))


def rating(section, **more):
    return quiet_rating(cable(section, **more))["rating_a"]


def answers(section, **more):
    """The rating, the steady sediment and two peaks in time."""
    loaded = cable(section | POINT, load=DAY, **more)
    in_time = quietly("transient", loaded)
    steady = quiet_rating(loaded)["rating_a"], quiet_loss(loaded)[SEDIMENT]
    return [*steady, in_time[HIGHEST], in_time["highest_sediment_rise_k"]]


@pytest.fixture
def file(tmp_path):
    def write(section, **more):
        (path := tmp_path / "cable.toml").write_text(tomli_w.dumps(tables_of(section, **more)))
        return path

    return write


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "lowest", "highest"),
    [
        ("shallow_fills", -2, 1.1),
        ("backfill", -1, 1.3),
        ("backfill_in_layers", -1, 1.3),
        ("drying", -1.5, 0.8),
    ],
)
def test_the_rating_against_finite_elements(name, lowest, highest):
    for row in reference_rows(name):
        error = 100 * (quiet_rating(cable_of(row))["rating_a"] / float(row["rating_a"]) - 1)
        assert lowest < error < highest, row


@pytest.mark.slow
def test_the_sediment_beside_sources_against_finite_elements():
    for row in reference_rows("sediment_sources"):
        ours = sediment_with_sources(row)
        assert -0.002 < ours / float(row[SEDIMENT]) - 1 < 0.005, row
        if row["installation.cable_count"] != "2":  # where the side of the sources does not matter
            assert quiet_loss(cable_of(row))[SEDIMENT] == close(ours, 1e-6)


@pytest.mark.parametrize(("layers", "expected"), [((1.4,), 0.17326), ((0.5, 0.7, 1.4), 0.15299)])
def test_what_an_open_trench_adds_to_t4(layers, expected):
    inputs = (np.full(1, float(x)) for x in (0, 1.5, 1.5, 1, 1, 0.8, 0, 1.7, 0.55, *layers))
    assert backfill_correction(*inputs)[0] == close(expected, 5e-5)


def test_drying_lowers_the_export_cable_from_800_to_661_a():
    assert (rating({}), rating(DRYING)) == close((800.0, 661.4), 1e-4)


@pytest.mark.parametrize("section", [{}, PAIR, GROUTED])
@pytest.mark.parametrize("top", [0, 0.1, 0.8])
def test_a_backfill_of_the_soils_own_resistivity_changes_nothing(section, top):
    sources = {"heat_source": [BESIDE]}
    same = answers(section | trench(1, backfill_top_m=top), **sources)
    assert same == close(answers(section, **sources), 1e-6)


@pytest.mark.parametrize("resistivity", [0.5, 1.8])
@pytest.mark.parametrize(("top", "above"), [(0, []), (0.6, [0.6])])
def test_a_very_wide_backfill_is_a_layer(resistivity, top, above):
    layers = [{"thickness_m": each, "resistivity_k_m_per_w": 1} for each in above]
    layers.append({"thickness_m": 2.2 - top, "resistivity_k_m_per_w": resistivity})
    wide = answers(PAIR | trench(resistivity, 150, 2.2, backfill_top_m=top))
    assert wide[:2] == close(answers(PAIR, soil_layer=layers)[:2], 2e-3)


@pytest.mark.parametrize("resistivity", [0.5, 1.8])
def test_a_trench_lies_between_its_two_soils(resistivity):
    uniform = {"soil_resistivity_k_m_per_w": resistivity}
    for index in (0, 2):
        ends = sorted(answers(section)[index] for section in ({}, uniform))
        assert ends[0] < answers(trench(resistivity))[index] < ends[1]


def test_a_short_event_feels_only_a_poor_backfill_and_not_the_ground_round_it():
    event = {"values": [1200], "unit": "A", "step_minutes": 720, "initial_current_a": 0}
    no_dielectric = {"thermal": {"dielectric_loss_w_per_m": 0}, "load": event}
    in_trench, uniform = (
        quietly("transient", cable(section, **no_dielectric))[HIGHEST]
        for section in (trench(2), {"soil_resistivity_k_m_per_w": 2})
    )
    assert in_trench == pytest.approx(uniform, abs=0.25)


def test_a_source_beside_a_backfill_takes_the_worse_soil():
    def rise(section):
        return quiet_rating(cable(section, heat_source=[BESIDE]))["heat_source_rise_k"]

    assert (rise(trench(0.5)), rise(trench(2))) == close((rise({}), 2 * rise({})), 1e-9)


@pytest.mark.parametrize("section", [{}, WET])
def test_soil_that_never_reaches_its_drying_temperature_changes_nothing(section):
    never = DRYING | {"soil_dries_above_c": 120}
    assert answers(section | never) == close(answers(section), 1e-5)


@pytest.mark.parametrize("section", [{}, WET])
def test_soil_that_is_always_dry_is_the_dry_soil(section):
    always, dry = DRYING | {"soil_dries_above_c": 5}, {"soil_resistivity_k_m_per_w": 2.5}
    tables = {"heat_source": [BESIDE | {"heat_w_per_m": 20}], "thermal": {"t2_k_m_per_w": 0.14}}
    found, expected = (cable(section | POINT | each, **tables) for each in (always, dry))
    assert quiet_rating(found)["rating_a"] == close(quiet_rating(expected)["rating_a"], 1e-6)
    at_400 = {"operation.current_a": 400}
    assert quiet_loss(found.replace(at_400)) == close(quiet_loss(expected.replace(at_400)), 1e-5)


def test_drying_in_layers_takes_the_soil_that_it_changes_most():
    no_layer = LAYER | {"thickness_m": 0, "resistivity_k_m_per_w": 0.5}
    doubled = DRYING | {"dry_soil_resistivity_k_m_per_w": 5}
    assert rating(DRYING, soil_layer=[no_layer]) == close(rating(doubled), 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["refined", "iec"])
@pytest.mark.parametrize(
    "section",
    [
        GROUTED,
        DRYING,
        WET | DRYING,
        trench(0.5),
        PAIR | trench(1.3) | BERM,
        GROUTED | trench(0.7, backfill_top_m=0.7) | DRYING | SLEEVE,
    ],
)
def test_a_constant_load_ends_at_the_steady_state(section, model):
    flat = {"values": [600], "unit": "A", "step_minutes": 600}
    crossing = {"heat_w_per_m": 20, "depth_m": 3}
    loaded = cable(section | POINT, load=flat, heat_source=[BESIDE, crossing], soil_layer=[LAYER])
    steady, in_time = quiet_loss(loaded, model), quietly("transient", loaded, model=model)
    assert in_time[HIGHEST] == pytest.approx(steady["conductor_temperature_c"], abs=0.1)
    assert in_time["highest_sediment_rise_k"] == close(steady[SEDIMENT], 2e-3)


def test_a_solid_fill_stores_less_heat_the_further_its_cable_lies_from_the_axis():
    from armourcalc.cable.resolve import resolve
    from armourcalc.physics.heat.transient.network import _fill_areas

    ((_, duct),) = resolve(cable(GROUTED)).route[0].section.kinds
    radius, areas = duct.diameter.item() / 2, _fill_areas(duct)
    off_centre = 1 - radius / 0.25
    assert areas.sum() == close((1 - off_centre**2) * np.pi * (0.25**2 - radius**2), 1e-12)
    assert areas[1:] / areas[:-1] == close([(0.25 / radius) ** 0.5] * 3, 1e-12)


def test_a_crossing_adds_its_rise_right_over_it_to_the_sediment():
    def rise(**more):
        return quiet_loss(cable(POINT, **more).replace({"operation.current_a": 0}))[SEDIMENT]

    added = rise(heat_source=[{"heat_w_per_m": 50, "depth_m": 3}]) - rise()
    assert added == close(50 / (2 * np.pi) * np.log(3.2 / 2.8), 1e-9)


@pytest.mark.parametrize("depth", [1.5, -0.15])
def test_a_berm_is_a_first_layer_under_which_every_depth_grows(depth):
    source = BESIDE | {"depth_m": 0.5}
    as_berm = cable(
        BERM | POINT | {"depth_to_axis_m": depth},
        soil_layer=[LAYER],
        heat_source=[source],
        load=DAY,
    )
    as_layer = cable(
        POINT | {"depth_to_axis_m": depth + 1},
        soil_layer=[{"thickness_m": 1, "resistivity_k_m_per_w": 0.7}, LAYER],
        heat_source=[source | {"depth_m": 1.5}],
        load=DAY,
    )
    for study in ("rating", "loss", "transient", "field"):
        assert quietly(study, as_berm) == close(quietly(study, as_layer), 1e-9)


def test_a_berm_lowers_the_rating_even_if_it_conducts_better_than_the_soil():
    assert rating(BERM) < rating({}) == close(rating(BERM | {"berm_height_m": 0}), 1e-6)


def test_a_sleeve_lies_round_whichever_cable_its_section_has():
    route = [SOIL | {"name": "open"}, SOIL | SLEEVE | {"name": "entry"}]
    larger = {"conductor": {"area_mm2": 1400}}
    layer = {"thickness_mm": 30, "thermal_resistivity_k_m_per_w": 5}
    by_keys = cable({}, installation=route, variant={"sections": ["entry"], **larger}, load=DAY)
    written = {"sections": ["entry"], "serving": {"2": layer}, **larger}
    by_layer = cable(
        {}, installation=[route[0], SOIL | {"name": "entry"}], variant=written, load=DAY
    )
    for study in ("rating", "transient"):
        assert quietly(study, by_keys) == close(quietly(study, by_layer), 1e-12)
    described = armourcalc.describe(by_keys)
    bare = armourcalc.describe(by_layer)["variant_outer_diameter_mm"]
    assert described["installation_2_outer_diameter_mm"] == close(bare, 1e-12)
    assert described["variant.conductor.area_mm2"] == 1400
    assert not [key for key in described if "serving.2." in key]


def test_a_sleeve_makes_a_stated_t3_untrue():
    with pytest.raises(armourcalc.CableError, match="held-value"):
        rating(SLEEVE, thermal={"t3_k_m_per_w": 0.03})


@pytest.mark.slow
def test_every_new_key_is_an_axis():
    section = trench(0.6, backfill_top_m=0.3) | BERM | DRYING | SLEEVE | POINT | PAIR
    whole, columns = cable(section, heat_source=[BESIDE]), ["rating_a", SEDIMENT]
    for name in section.keys() - {*POINT, *PAIR}:
        key, other = f"installation.{name}", 1.1 * section[name]
        axes = {key: [section[name], other], "armour.wire_count": [100, 110]}
        found = quietly("sweep", whole, vary=axes, columns=columns)
        changed = whole.replace({key: other, "armour.wire_count": 110})
        alone = quiet_rating(changed)["rating_a"], quiet_loss(changed)[SEDIMENT]
        assert [found[column][-1] for column in columns] == close(alone, 1e-8), name
        assert found["rating_a"][1] != found["rating_a"][3], name


@pytest.mark.parametrize(
    ("section", "named"),
    [
        (trench(0.6, width=0.2), r"backfill_width_m.*at least 0\.24"),
        (PAIR | trench(0.6, width=0.8), r"backfill_width_m.*at least 0\.84"),
        (trench(0.6, bottom=1.55), r"backfill_bottom_m.*at least 1\.62"),
        (trench(0.6, backfill_top_m=1.45), r"backfill_top_m.*at most 1\.37"),
        (BERM | trench(0.6) | {"depth_to_axis_m": 0}, "backfill_top_m.*partly outside"),
        ({"backfill_width_m": 1}, "backfill_bottom_m: missing"),
        ({"backfill_top_m": 1}, "backfill_resistivity_k_m_per_w: missing"),
        ({"berm_height_m": 1}, "berm_resistivity_k_m_per_w: missing"),
        ({"soil_dries_above_c": 50}, "dry_soil_resistivity_k_m_per_w: missing"),
        ({"sleeve_thickness_mm": 50}, "sleeve_resistivity_k_m_per_w: missing"),
        (DRYING | {"dry_soil_resistivity_k_m_per_w": 0.4}, "conductivity.*thermal-resistance"),
        ({"depth_to_axis_m": -1.5}, "counted downwards"),
        (BERM | {"depth_to_axis_m": -0.95}, r"at least -0\.87"),
        (WET | SLEEVE | {"sleeve_thickness_mm": 200}, "wider than its duct"),
    ],
)
def test_keys_that_do_not_fit_together(section, named, file):
    assert re.search(named, refused("rating", file(section)))


def test_the_table_of_the_route_gives_what_each_feature_costs(file, monkeypatch):
    monkeypatch.setenv("COLUMNS", "200")
    features = [trench(0.6), BERM, DRYING, SLEEVE]
    section = {key: value for feature in features for key, value in feature.items()}
    row = text_of("rating", file(section), "--model", "exact").partition("can dry sleeved cable")[2]
    for cell, feature in zip(row.split()[3:7], features, strict=True):
        without = {key: value for key, value in section.items() if key not in feature}
        with_it, free = (quiet_rating(cable(s), "exact")["rating_a"] for s in (section, without))
        assert float(cell) == close(100 * (1 - with_it / free), 5e-3)


@pytest.mark.slow
def test_the_picture_names_each_feature(file, tmp_path):
    path, picture = file(trench(0.6) | BERM | DRYING | SLEEVE), tmp_path / "ground.svg"
    assert run("describe", path, "--section", "1", "--plot", picture).exit_code == 0
    for words in ("backfill, 0.6", "berm, 0.7", "dries to 2.5", "sleeve -->"):
        assert words in picture.read_text(encoding="utf-8")


def test_a_pair_lies_in_the_middle_of_its_trench():
    """Far from each other and from its walls, each cable of a pair feels only a layer."""
    apart, layer = PAIR | {"spacing_m": 40}, {"thickness_m": 2, "resistivity_k_m_per_w": 0.5}
    assert rating(apart | trench(0.5, width=60)) == close(rating(apart, soil_layer=[layer]), 1e-3)
    assert rating(apart | trench(0.5, width=41)) < 0.99 * rating(apart, soil_layer=[layer])


def test_a_trench_under_a_berm_lies_deeper_by_its_height():
    berm = {"thickness_m": 1, "resistivity_k_m_per_w": 0.7}
    deeper = trench(0.5, bottom=3, backfill_top_m=1.4) | {"depth_to_axis_m": 2.5}
    expected = rating(deeper, soil_layer=[berm])
    assert rating(BERM | trench(0.5, backfill_top_m=0.4)) == close(expected, 1e-9)
