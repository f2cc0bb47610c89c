import math

import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from tests.reference import published
from tests.support import (
    COMSOL,
    DYNAMIC,
    LAYERS,
    PAPER,
    TB880,
    close,
    codes,
    edited,
    records,
    run,
    sets,
    varied,
)


def iec(study, **changes):
    overrides = {key.replace("__", "."): value for key, value in changes.items()}
    return study(armourcalc.load(TB880, overrides), model="iec")


def test_tb880_case_2():
    factors = published.TB880_FACTORS
    assert iec(armourcalc.lambda2) == close(factors | {"iec_lambda2": factors["lambda2"]}, 1e-6)
    assert iec(armourcalc.loss)["armour_loss_w_per_m"] == close(37.348, 2e-5)


def test_non_magnetic_armour_has_no_loss_and_no_factors_of_one_and_a_half():
    magnetic, plain = (
        iec(armourcalc.lambda2),
        iec(armourcalc.lambda2, armour__relative_permeability=1, armour__material="stainless"),
    )
    direct = 0.0283 * (1 + 70 * 3.93e-3)
    rises = [found["ac_resistance_ohm_per_km"] - direct for found in (magnetic, plain)]
    assert plain["lambda2"] == 0
    assert rises[0] == close(1.5 * rises[1], 1e-10)


def test_single_point_bonding_leaves_the_eddy_loss_and_unshields_the_armour():
    both, single = iec(armourcalc.loss), iec(armourcalc.loss, sheath__bonding="single-point")
    share = (both["sheath_current_a"] / 838.34) ** 2
    assert single["sheath_current_a"] == 0
    assert single["armour_loss_w_per_m"] * (1 - share) == close(both["armour_loss_w_per_m"], 1e-12)
    # With Rs far above X, the eddy part is nearly λ1 − λ1′ of the bonded case.
    eddy = single["sheath_loss_w_per_m"] / single["conductor_loss_w_per_m"]
    assert eddy == close(0.1628368 - 0.1408855, 0.01)


@pytest.mark.parametrize("resistance", [0.02, 0.012, 0.008, 0.005])
def test_each_branch_of_the_skin_effect_is_near_the_bessel_solution(resistance):
    changes = {
        "conductor.dc_resistance_ohm_per_km": resistance,
        "conductor.proximity_factor": 0.01,
        "armour.relative_permeability": 1,
        "armour.material": "stainless",
    }
    cable = armourcalc.load(TB880, changes)
    with pytest.warns(armourcalc.CableWarning, match="of the metal"):
        ours, theirs = (armourcalc.lambda2(cable, model=model) for model in ("refined", "iec"))
    assert theirs["ac_resistance_ohm_per_km"] == close(ours["ac_resistance_ohm_per_km"], 0.01)


@pytest.mark.filterwarnings("ignore::armourcalc.CableWarning")
def test_armour_is_magnetic_from_a_permeability_of_two():
    found = [iec(armourcalc.lambda2, armour__relative_permeability=mu) for mu in (1.99, 2)]
    assert [one["lambda2"] for one in found] == [0, close(published.TB880_FACTORS["lambda2"], 1e-6)]


@pytest.mark.parametrize(("wire", "factor"), [(2, 1.2), (3.5, 1.3), (5, 1.4)])
def test_the_armours_ac_factor_runs_from_1_2_at_2_mm_to_1_4_at_5_mm(wire, factor):
    """At a low frequency λ2 R = 1.23 (2a/d_A)² (ω/2.77e6)²/R_A."""
    changes = {"operation__frequency_hz": 0.1, "armour__wire_diameter_mm": wire}
    found = iec(armourcalc.lambda2, armour__temperature_c=20, **changes)
    direct = 13.8e-8 * math.hypot(1, math.pi * 0.1433 / 1.785) / (71 * math.pi * (wire / 2e3) ** 2)
    expected = 1.23 * (72.8 / 143.3) ** 2 * (0.2 * math.pi / 2.77e6) ** 2 / (factor * direct)
    assert found["lambda2"] * found["ac_resistance_ohm_per_km"] == close(1e3 * expected, 1e-4)


def test_two_magnetic_layers_are_one_resistance_in_parallel_at_their_rms_diameter():
    warm = {f"{table}.temperature_c": 20 for table in ("conductor", "sheath", "screen")}
    warm = {k: v for k, v in warm.items() if k.partition(".")[0] in armourcalc.load(DYNAMIC).metals}
    warm |= {f"armour.{n}.temperature_c": 20 for n in (1, 2)}
    cable = armourcalc.load(DYNAMIC, warm)
    sizes, found = armourcalc.describe(cable), armourcalc.loss(cable, model="iec")
    conductance, square = 0, 0
    for n in (1, 2):
        wire, angle = (sizes[f"armour.{n}.{k}"] for k in ("wire_diameter_mm", "lay_angle_deg"))
        area = 1e-6 * sizes[f"armour_{n}_area_mm2"] * np.cos(np.radians(angle))
        conductance += area / 13.8e-8 / (1.2 + 0.2 * (wire - 2) / 3)
        square += sizes[f"armour.{n}.mean_diameter_mm"] ** 2 / 2
    current, omega = sizes["operation.current_a"], 2 * np.pi * sizes["operation.frequency_hz"]
    per_core = 1.23 / conductance * (2 * sizes["cores.helix_radius_mm"]) ** 2 / square
    per_core /= 1 + (2.77e6 / conductance / omega) ** 2
    expected = 3 * per_core * (current**2 - found["sheath_current_a"] ** 2)
    assert found["armour_loss_w_per_m"] == close(expected, 1e-12)
    assert found["armour_1_loss_w_per_m"] + found["armour_2_loss_w_per_m"] == close(expected, 1e-12)


def test_a_layer_that_is_not_magnetic_has_no_loss_and_changes_nothing():
    def second_layer(tables):
        outer = {"bedding_mm": 1, "material": "stainless", "temperature_c": 60}
        outer |= {"wire_diameter_mm": 4, "cover_percent": 90, "relative_permeability": 1}
        tables["armour"] = [tables["armour"], outer | {"lay_angle_deg": 12, "lay_direction": "S"}]

    one = armourcalc.loss(armourcalc.load(TB880), model="iec")
    two = armourcalc.loss(edited(TB880, second_layer), model="iec")
    assert ({name: two[name] for name in one}, two["armour_2_loss_w_per_m"]) == (
        close(one, 1e-12),
        0,
    )


def test_a_rating_has_r_x_and_c_in_one_row():
    cable = armourcalc.load(DYNAMIC)
    found = armourcalc.rating(cable)
    assert found["capacitance_uf_per_km"] == armourcalc.describe(cable)["capacitance_uf_per_km"]
    assert found["iec_rating_a"] == armourcalc.rating(cable, model="iec")["rating_a"]
    assert "capacitance_uf_per_km" not in armourcalc.rating(armourcalc.load(TB880))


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


def test_iec_spaces_cores_that_do_not_touch_by_their_helix():
    def lambda1(*changes):
        wide = sets("armour.mean_diameter_mm=270", *changes)
        return records("lambda2", COMSOL, "--model", "iec", *wide)[0]["lambda1"]

    for radius in (60, 70):
        touching = lambda1(f"cores.diameter_mm={radius * 3**0.5}")
        assert lambda1(f"cores.helix_radius_mm={radius}") == close(touching, 1e-8)
    assert lambda1("cores.helix_radius_mm=52.2") == close(lambda1(), 2e-4)
