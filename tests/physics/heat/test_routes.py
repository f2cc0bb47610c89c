"""T1 to T4 from the layers and the route, and the temperatures that they give."""

import numpy as np
import pytest
from scipy.optimize import brentq

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.models import DEFAULT
from armourcalc.physics.heat.steady import worst_section
from armourcalc.physics.heat.surroundings import Water
from armourcalc.studies.engine.solve import solve
from tests.datasheets import random_route, random_sheet, section_of, sheet_cable
from tests.support import (
    ARRAY,
    CURVED,
    DYNAMIC,
    EXPORT,
    LAYERS,
    cable_of,
    close,
    quiet_loss,
    quiet_rating,
    reference_rows,
)

RESISTANCES = [f"t{number}_k_m_per_w" for number in (1, 2, 3, 4)]
SEEDS = range(8)


def ring(resistivity, inner, outer):
    return resistivity * np.log(outer / inner) / (2 * np.pi)


@pytest.mark.parametrize("row", reference_rows("iec_ratings"), ids=lambda row: row["case"])
def test_iec_meets_the_reference_ratings(row):
    found = armourcalc.rating(cable_of(row), model="iec")
    for name in [*RESISTANCES, *["rating_a"] * bool(row["rating_a"])]:
        assert found[name] == close(float(row[name]), 1e-5), name
    assert found["dielectric_loss_w_per_m"] == close(float(row["dielectric_loss_w_per_m"]), 1e-4)


@pytest.mark.parametrize("row", reference_rows("surroundings"))
def test_the_surface_against_finite_differences(row):
    section = section_of(row, row["serving.outer_diameter_mm"])
    expected = float(row["surface_temperature_c"]) - float(row["installation.ambient_c"])
    assert section.rise(np.array([float(row["heat_w_per_m"])])) == close([expected], 0.01)


def test_the_sun_is_heat_on_the_cables_shadow():
    air = {"installation.kind": "air", "installation.ambient_c": 30}
    sunny = section_of(air | {"installation.sun_w_per_m2": 1000}, 150).rise(np.full(1, 50.0))
    assert sunny == close(section_of(air, 150).rise(np.full(1, 50 + 0.8 * 0.15 * 1000)), 1e-12)


def test_a_water_filled_duct_solves_its_own_equation():
    keys = {"kind": "duct", "ambient_c": 10, "depth_to_top_m": 2, "soil_resistivity_k_m_per_w": 1}
    keys |= {"duct_inner_diameter_mm": 300, "duct_outer_diameter_mm": 350, "duct_fill": "water"}
    rise = section_of({f"installation.{k}": v for k, v in keys.items()}, 200).rise(np.full(1, 80.0))
    wall = 80 * (ring(3.5, 300, 350) + np.arccosh(2 * 2.175 / 0.35) / (2 * np.pi))
    middle = 10 + (wall + rise) / 2
    assert rise - wall == close(80 * 0.1 / (1 + 20 * (0.03 + 0.001 * middle)), 1e-10)


@pytest.mark.parametrize("heat", [0.01, 100, 1e4])
def test_open_water_is_churchill_and_chu(heat):
    def shed(rise):
        rayleigh = 9.81 * 1.51e-4 * rise * 0.2**3 * 8.09 / 1.139e-6**2
        root = 0.6 + 0.387 * rayleigh ** (1 / 6) / (1 + (0.559 / 8.09) ** (9 / 16)) ** (8 / 27)
        return np.pi * 0.589 * root**2 * rise - heat

    found = Water(np.full(1, 0.2)).rise(np.full(1, heat), np.full(1, 15))
    assert found == close([brentq(shed, 0, 1e4, xtol=1e-16)], 1e-10)


@pytest.mark.parametrize("count", [2, 4, 5])
def test_the_hottest_of_a_group_is_rated(count):
    group = {"installation.cable_count": count, "installation.spacing_m": 0.6}
    places = 0.6 * np.arange(count)
    apart = np.abs(places[:, None] - places) + np.diag(np.full(count, np.inf))
    mutual = np.log(np.hypot(1, 2 / apart)).sum(axis=1).max()
    expected = 0.7 * (np.arccosh(2 / 0.1553) + mutual) / (2 * np.pi)
    assert armourcalc.rating(armourcalc.load(LAYERS, group), model="iec")["t4_k_m_per_w"] == close(
        expected, 1e-10
    )


def test_a_screened_cables_t1_has_the_gap_under_its_foil_and_not_its_wires():
    lay_up = np.hypot(1, 1.29 * np.pi * 0.0454 / 2)
    rings = [
        (2.5, 18.2, 19.6),
        (3.5, 19.6, 35.6),
        (2.5, 35.6, 37.2),
        (12, 37.2, 38),
        (12, 39.2, 40.2),
    ]
    found = armourcalc.rating(armourcalc.load(ARRAY), model="iec")
    assert found["t1_k_m_per_w"] == close(sum(ring(*r) for r in rings) / lay_up, 1e-10)
    assert found["t3_k_m_per_w"] == close(ring(6, 45.4 * (1 + 2 / np.sqrt(3)) + 16, 123), 1e-10)


def test_the_bedding_between_armour_layers_joins_t3():
    found = armourcalc.rating(
        armourcalc.load(
            DYNAMIC,
            {
                "filler.thermal_resistivity_k_m_per_w": 9,
                "thermal.t2_method": "iec",
                "accept": "low-t2",
            },
        )
    )
    assert found["t3_k_m_per_w"] == close(ring(9, 167, 167.4) + ring(3.5, 173.7, 184), 1e-10)
    assert found["t4_k_m_per_w"] == close(0.343, 1e-3)


@pytest.mark.parametrize(
    ("material", "kilovolts", "permittivity", "tangent", "resistivity"),
    [
        ("xlpe", 36, 2.5, 0.004, 3.5),
        ("xlpe", 45, 2.5, 0.001, 3.5),
        ("epr", 30, 3, 0.02, 5),
        ("epr", 66, 3, 0.005, 5),
    ],
)
def test_the_dielectric(material, kilovolts, permittivity, tangent, resistivity):
    changes = {"insulation.3.material": material, "operation.voltage_kv": kilovolts}
    found = armourcalc.describe(armourcalc.load(LAYERS, changes))
    lay_up = np.hypot(1, 1.29 * np.pi * 0.0621 / 2.152)
    microfarads = lay_up * permittivity / (17.9751 * np.log(48.5 / 32.5))
    charging = 100 * np.pi * microfarads * kilovolts / np.sqrt(3) * 1e-3
    assert found["capacitance_uf_per_km"] == close(microfarads, 1e-3)
    assert found["charging_current_a_per_km"] == close(charging, 1e-3)
    loss = np.sqrt(3) * kilovolts * charging * tangent
    assert found["thermal.dielectric_loss_w_per_m"] == close(loss, 1e-3)
    assert found["insulation.3.thermal_resistivity_k_m_per_w"] == resistivity


def test_the_dielectric_loss_follows_a_sweep_of_frequency_and_voltage():
    axes = {"operation.frequency_hz": [50, 25], "operation.voltage_kv": [220, 110]}
    found = armourcalc.sweep(armourcalc.load(EXPORT), axes, columns="dielectric_loss_w_per_m")
    (loss,) = (values for name, values in found.items() if name not in axes)
    assert loss / loss[0] == close([1, 1 / 4, 1 / 2, 1 / 8], 1e-12)


@pytest.mark.parametrize("name", [*RESISTANCES[:3], "dielectric_loss_w_per_m"])
def test_a_stated_value_wins(name):
    found = quiet_rating(armourcalc.load(LAYERS, {f"thermal.{name}": 0.25}))
    assert found[name] == close(0.25, 1e-12)


def test_either_model_takes_either_t2():
    usual = {m: armourcalc.rating(armourcalc.load(LAYERS), model=m) for m in ("refined", "iec")}
    for model, method, other in (("refined", "iec", "iec"), ("iec", "conduction", "refined")):
        found = armourcalc.rating(
            armourcalc.load(LAYERS, {"thermal.t2_method": method, "accept": "low-t2"}), model=model
        )
        assert found["t2_k_m_per_w"] == usual[other]["t2_k_m_per_w"]
    assert usual["refined"]["t2_k_m_per_w"] > 1.5 * usual["iec"]["t2_k_m_per_w"]


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_the_heat_balances_and_loss_finds_the_limit_at_the_rating(seed):
    sheet = random_sheet(seed) | {"installation": random_route(seed)}
    rated = quiet_rating(sheet_cable(sheet))
    t1, t2, t3, t4 = (rated[name] for name in RESISTANCES)
    dielectric, conductors = rated["dielectric_loss_w_per_m"], rated["conductor_loss_w_per_m"]
    (ambient,) = (
        s["ambient_c"] for s in sheet["installation"] if s["name"] == rated["installation"]
    )
    heat = rated["total_loss_w_per_m"] + dielectric
    sheath = ambient + heat * (t3 + t4) + (heat - rated["armour_loss_w_per_m"]) * t2
    assert sheath == close(rated["sheath_temperature_c"], 1e-9)
    # A lone bonded tube has most of its loss on the cool side, which is worth up to 1.2 K.
    lone = "screen" not in sheet and sheet["sheath"]["bonding"] == "both-ends"
    cooling = sheath + (conductors + dielectric / 2) / 3 * t1 - 90
    assert 0 < cooling < 1.5 if lone else abs(cooling) < 1e-7
    assert rated["surface_temperature_c"] + heat * t3 == close(rated["armour_temperature_c"], 1e-9)

    found = quiet_loss(sheet_cable(sheet, {"operation.current_a": rated["rating_a"]}))
    assert found["conductor_temperature_c"] == close(90, 1e-8)
    assert found == close({name: rated[name] for name in found}, 1e-7)


@pytest.mark.slow
@pytest.mark.parametrize("seed", SEEDS)
def test_a_route_rates_as_its_worst_section_does_alone(seed):
    sheet, route = random_sheet(seed), random_route(seed)
    whole = quiet_rating(sheet_cable(sheet | {"installation": route}))
    alone = [quiet_rating(sheet_cable(sheet | {"installation": section})) for section in route]
    worst = min(alone, key=lambda found: found["rating_a"])
    own = worst.keys() - {"iec_rating_a", "gain_percent"}  # IEC may limit elsewhere
    assert {name: whole[name] for name in own} == {name: worst[name] for name in own}
    each = [whole[f"installation_{number + 1}_rating_a"] for number in range(len(route))]
    assert each == [found["rating_a"] for found in alone]


@pytest.mark.parametrize("sections_at_once", [3, 2])
def test_sections_that_share_a_batch_keep_their_own_designs(sections_at_once, monkeypatch):
    monkeypatch.setattr("armourcalc.studies.engine.points._STATES_AT_ONCE", 3 * sections_at_once)
    sheet = random_sheet(1)
    soil = {"kind": "buried", "depth_to_axis_m": 2, "soil_resistivity_k_m_per_w": 0.7}
    dries = {"soil_dries_above_c": 40, "dry_soil_resistivity_k_m_per_w": 2}
    kinds = [soil, {"kind": "water"}, soil | dries]
    route = [{"name": f"s{n}", "ambient_c": 5 + 9 * n, **kind} for n, kind in enumerate(kinds)]

    def ratings(sections):
        varied = {"operation.frequency_hz": np.array([20.0, 50, 60])}
        resolved = resolve(sheet_cable(sheet | {"installation": sections}), varied)
        rated = solve(resolved, DEFAULT, [STUDIES["rating"]]).at_rating
        return np.array([state.current for state in rated.sections])

    np.testing.assert_allclose(ratings(route), [ratings(each)[0] for each in route], rtol=1e-12)


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::armourcalc.CableWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_a_harder_section_never_rates_higher(seed):
    harder = ("depth_to_axis_m", "ambient_c", "soil_resistivity_k_m_per_w", "sun_w_per_m2")
    harder += ("t4_k_m_per_w", "cable_count")
    for section in random_route(seed):
        cable = sheet_cable(random_sheet(seed) | {"installation": section})
        names = [name for name in harder if name in section]
        axes = {f"installation.{name}": [section[name], section[name] + 1] for name in names}
        ratings = armourcalc.sweep(cable, axes, columns="rating_a")["rating_a"]
        for axis, name in enumerate(names):
            assert (np.diff(ratings.reshape([2] * len(names)), axis=axis) < 0).all(), name


@pytest.mark.slow
@pytest.mark.parametrize("model", ["refined", "wires"])
def test_each_layer_is_at_the_armours_temperature_with_curves_too(model):
    curve = {
        k.removeprefix("armour"): v
        for k, v in armourcalc.load(CURVED).values.items()
        if "curve" in k
    }
    steels = {f"armour.2{key}": value for key, value in curve.items()}
    stated = {f"armour.{n}.temperature_c": 5 for n in (1, 2)}
    rated = armourcalc.rating(armourcalc.load(DYNAMIC, steels | stated), model=model)
    state = dict.fromkeys(stated, rated["armour_temperature_c"])
    state |= {f"{p}.temperature_c": rated[f"{p}_temperature_c"] for p in ("conductor", "sheath")}
    state["operation.current_a"] = rated["rating_a"]
    found = armourcalc.loss(armourcalc.load(DYNAMIC, steels | state), model=model)
    for name in ("armour_1_loss_w_per_m", "armour_2_loss_w_per_m", "armour_2_flux_density_t"):
        assert rated[name] == close(found[name], 1e-6)


def test_a_stated_temperature_is_kept_and_only_the_others_are_reported():
    found = armourcalc.loss(armourcalc.load(LAYERS, {"sheath.temperature_c": 20}))
    assert "sheath_temperature_c" not in found
    state = {f"{p}.temperature_c": found.pop(f"{p}_temperature_c") for p in ("conductor", "armour")}
    fixed = armourcalc.loss(armourcalc.load(LAYERS, state | {"sheath.temperature_c": 20}))
    del found["surface_temperature_c"]
    assert found == close(fixed, 1e-8)


def test_above_the_limit_is_a_warning_and_a_runaway_an_error_with_the_rating():
    rating = armourcalc.rating(armourcalc.load(EXPORT))["rating_a"]
    with pytest.warns(armourcalc.CableWarning, match="above its limit"):
        hot = armourcalc.loss(armourcalc.load(EXPORT, {"operation.current_a": 1.01 * rating}))
    assert 91 < hot["conductor_temperature_c"] < 92.5
    for times in (3, 5, 100):
        with pytest.raises(armourcalc.CableError, match=f"no steady state.*{rating:.6g} A"):
            armourcalc.lambda2(armourcalc.load(EXPORT, {"operation.current_a": times * rating}))


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::armourcalc.CableWarning")
def test_every_current_up_to_the_runaway_has_its_temperature():
    axis = {"operation.current_a": "0:4000:10"}
    found = armourcalc.sweep(armourcalc.load(LAYERS), axis, skip_invalid=True)
    currents, temperatures = found["operation.current_a"], found["conductor_temperature_c"]
    assert (np.diff(currents) == 10).all()
    assert (np.diff(temperatures) > 0).all()
    assert (15 < temperatures[0] < 15.5, 900 < temperatures[-1] < 1000) == (True, True)


def test_a_sections_stated_properties_replace_the_usual_ones():
    def rise(**keys):
        section = {f"installation.{k}": v for k, v in (keys | {"ambient_c": 10}).items()}
        return section_of(section, 200).rise(np.full(1, 1e-6))

    assert rise(kind="air", sun_w_per_m2=800, sun_absorption=0.4) == rise(
        kind="air", sun_w_per_m2=400
    )
    duct = {
        "kind": "duct",
        "depth_to_axis_m": 2,
        "soil_resistivity_k_m_per_w": 1,
        "duct_fill": "air",
    }
    duct |= {"duct_inner_diameter_mm": 300, "duct_outer_diameter_mm": 350}
    more = rise(**duct, duct_resistivity_k_m_per_w=5.5) - rise(**duct)
    assert more == close([1e-6 * ring(2, 300, 350)], 1e-6)


def test_a_stated_ambient_and_limit_win():
    def rated(**changes):
        return quiet_rating(
            armourcalc.load(LAYERS, {k.replace("__", "."): v for k, v in changes.items()})
        )

    assert rated(thermal__ambient_c=5) == rated(installation__ambient_c=5) != rated()
    current = rated(thermal__max_conductor_c=70)["rating_a"]
    found = armourcalc.loss(armourcalc.load(LAYERS, {"operation.current_a": current}))
    assert found["conductor_temperature_c"] == close(70, 1e-8)


def test_a_screen_is_at_the_sheaths_temperature():
    found = armourcalc.loss(armourcalc.load(ARRAY))
    parts = {"conductor": "conductor", "screen": "sheath", "sheath": "sheath", "armour": "armour"}
    state = {
        f"{table}.temperature_c": found[f"{part}_temperature_c"] for table, part in parts.items()
    }
    fixed = armourcalc.loss(armourcalc.load(ARRAY, state))
    assert fixed == close({name: found[name] for name in fixed}, 1e-8)


def test_the_hottest_section_at_a_light_load_need_not_be_the_limiting_one():
    changes = {"installation.3.sun_w_per_m2": 0, "installation.3.ambient_c": 45}
    cable = armourcalc.load(EXPORT, changes | {"operation.current_a": 200})
    assert armourcalc.rating(cable)["installation"] == "landfall"
    assert 45 < armourcalc.loss(cable)["conductor_temperature_c"] < 55


def test_iecs_t2_goes_on_smoothly_past_its_range():
    beddings = np.array([0.148, 0.149, 0.151, 0.152]) * 62.1
    cable = armourcalc.load(LAYERS, {"serving.thickness_mm": 3, "accept": ["iec-t2-range"]})
    found = armourcalc.sweep(
        cable, {"armour.bedding_mm": beddings}, model="iec", columns="t2_k_m_per_w"
    )
    before, _, after = np.diff(found["t2_k_m_per_w"])
    assert after == close(before, 0.01)


def test_a_failure_in_any_section_is_the_whole_routes():
    rated = solve(resolve(armourcalc.load(EXPORT)), DEFAULT, [STUDIES["rating"]]).at_rating
    seabed, landfall, platform = rated.sections
    failed = platform._replace(solved=platform.solved._replace(failed=np.ones(1, dtype=bool)))
    worst = worst_section([seabed, landfall, failed], lambda state: -state.current)
    assert (worst.section.item(), worst.solved.failed.item()) == (1, True)
