import numpy as np
import pytest
from scipy.special import iv

import armourcalc
from tests.reference import published
from tests.support import (
    CABLES,
    COMSOL,
    DOUBLE,
    PAPER,
    TB880,
    armour_loss,
    cable_of,
    close,
    edited,
    quiet_loss,
    reference_rows,
)

# The validation page's worst errors, rounded up in their last digit.
TOLERANCES = {
    "armour_loss_w_per_m": 0.36e-2,
    "sheath_loss_w_per_m": 0.28e-2,
    "conductor_loss_w_per_m": 0.066e-2,
    "sheath_current_a": 0.12e-2,
    "resistance_ohm_per_km": 0.066e-2,
    "reactance_ohm_per_km": 0.04e-2,
}
AIR = {"conductivity_s_per_m": 0, "relative_permeability": 1}


@pytest.mark.slow
@pytest.mark.parametrize("row", reference_rows("whole_cables"))
def test_whole_cables_match_finite_elements(row):
    cable = cable_of(row | ({} if row["sheath.bonding"] else {"accept": ["no-sheath"]}))
    found = armourcalc.loss(cable)
    for name, tolerance in TOLERANCES.items():
        assert found[name] == close(float(row[name]), tolerance), name
    parts = sum(found[f"{part}_loss_w_per_m"] for part in ("conductor", "sheath", "armour"))
    resistive = 3e-3 * found["resistance_ohm_per_km"] * float(row["operation.current_a"]) ** 2
    assert parts == close(resistive, 1e-10)


@pytest.mark.parametrize(
    ("armour", "frequency"), sorted(published.CHRYSOCHOS.keys() - {("steel", 5000)})
)
def test_the_impedances_of_chrysochos(armour, frequency):
    changes = {"operation.frequency_hz": frequency, **published.ARMOURS[armour]}
    found = armourcalc.loss(armourcalc.load(CABLES / "chrysochos-220kv.toml", changes))
    expected = published.CHRYSOCHOS[armour, frequency]
    assert found["resistance_ohm_per_km"] == close(expected.real, 0.02)
    assert found["reactance_ohm_per_km"] == close(expected.imag, 0.02)


def test_at_5_khz_the_sheaths_hide_the_armour_as_the_same_authors_straight_cable_shows():
    """Their 3D value for steel, 0.432 ohm/km, is a miss that the validation page lists."""
    cable = armourcalc.load(CABLES / "chrysochos-220kv.toml", {"operation.frequency_hz": 5000})
    found = armourcalc.loss(cable)
    assert found["resistance_ohm_per_km"] == close(published.CHRYSOCHOS_STRAIGHT[5000].real, 0.02)
    assert found["reactance_ohm_per_km"] == close(published.CHRYSOCHOS["steel", 5000].imag, 0.02)


def test_the_comsol_tutorial():
    found = armourcalc.loss(armourcalc.load(COMSOL))
    for name, tolerance in (("resistance_ohm_per_km", 0.02), ("armour_loss_w_per_m", 0.07)):
        assert found[name] == close(published.COMSOL[name], tolerance)


@pytest.mark.parametrize("model", ["refined", "formula", "exact"])
def test_thin_conductors_tend_to_filaments(model):
    def excess(diameter):
        thin = {"conductor.diameter_mm": diameter, "conductor.conductivity_s_per_m": 5e7}
        return abs(armour_loss(armourcalc.load(PAPER, thin), model) / filaments - 1)

    filaments = armour_loss(armourcalc.load(PAPER), model)
    assert excess(0.5) < excess(2) / 10 < 1e-5


def test_a_straight_thin_conductor_has_the_textbook_impedance():
    def bare(tables):
        del tables["sheath"]
        tables["accept"] = ["no-sheath", "straight-lay"]
        tables["armour"] |= AIR
        tables["cores"]["lay_length_m"] = 300
        tables["conductor"]["diameter_mm"] = 2

    found = armourcalc.loss(edited(COMSOL, bare))
    factor = 1j * 100 * np.pi * 2e-7
    x = 1e-3 * np.sqrt(2 * np.pi * factor * 55.274e6)
    expected = 1e3 * factor * (iv(0, x) / (x * iv(1, x)) + np.log(89.2))
    assert found["resistance_ohm_per_km"] == close(expected.real, 1e-5)
    assert found["reactance_ohm_per_km"] == close(expected.imag, 1e-5)


@pytest.mark.parametrize(("diameter", "resistance"), [(30, 0.0283), (39, 0.0176), (56, 0.009)])
@pytest.mark.parametrize(("skin", "proximity"), [(1, 1), (0.8, 0.37), (0.435, 0.37), (0.25, 0.15)])
def test_milliken_conductors_follow_iec(diameter, resistance, skin, proximity):
    def bare(tables):
        del tables["sheath"], tables["armour"]["material"], tables["armour"]["temperature_c"]
        tables["accept"] = ["no-sheath", "clearance"]
        tables["armour"] |= AIR | {"mean_diameter_mm": 300}
        tables["cores"] = {"diameter_mm": diameter + 35, "lay_length_m": 3, "lay_direction": "Z"}
        tables["conductor"] |= {"diameter_mm": diameter, "dc_resistance_ohm_per_km": resistance}
        tables["conductor"] |= {"skin_factor": skin, "proximity_factor": proximity}

    ours, iec = (armourcalc.lambda2(edited(TB880, bare), model=m) for m in ("refined", "iec"))
    assert ours["ac_resistance_ohm_per_km"] == close(iec["ac_resistance_ohm_per_km"], 0.03)


def test_at_low_frequency_a_conductor_has_its_dc_resistance():
    found = armourcalc.lambda2(armourcalc.load(TB880, {"operation.frequency_hz": 0.1}))
    assert found["ac_resistance_ohm_per_km"] == close(0.0283 * (1 + 70 * 3.93e-3), 1e-5)


def test_a_stated_resistance_scales_the_factors_and_not_the_losses():
    plain = armourcalc.load(COMSOL)
    stated = armourcalc.load(COMSOL, {"conductor.ac_resistance_ohm_per_km": 0.05})
    found = armourcalc.loss(stated)
    assert found == armourcalc.loss(plain)
    factors = armourcalc.lambda2(stated)
    assert factors["lambda1"] == close(found["sheath_loss_w_per_m"] / (3 * 5e-5 * 655**2), 1e-12)
    assert factors["lambda2"] == close(found["armour_loss_w_per_m"] / (3 * 5e-5 * 655**2), 1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("model", ["refined", "formula", "exact", "wires"])
@pytest.mark.parametrize("empty", [0, 1])
def test_a_layer_of_air_changes_nothing(model, empty):
    with_air = quiet_loss(edited(DOUBLE, lambda tables: tables["armour"][empty].update(AIR)), model)
    without = quiet_loss(edited(DOUBLE, lambda tables: tables["armour"].pop(empty)), model)
    for name in TOLERANCES:
        assert with_air[name] == close(without[name], 1e-6 if model == "wires" else 1e-9)
    assert with_air[f"armour_{empty + 1}_loss_w_per_m"] < 1e-12 * without["armour_loss_w_per_m"]


def test_the_layers_losses_add_up_and_the_inner_one_shields_the_outer():
    found = armourcalc.loss(armourcalc.load(DOUBLE))
    inner, outer = found["armour_1_loss_w_per_m"], found["armour_2_loss_w_per_m"]
    # The resistance comes from the conductor's voltage, and not from any sum of losses.
    supplied = 3e-3 * found["resistance_ohm_per_km"] * 655**2
    in_cores = found["conductor_loss_w_per_m"] + found["sheath_loss_w_per_m"]
    assert inner + outer == close(supplied - in_cores, 1e-9)
    assert 0 < outer < armour_loss(edited(DOUBLE, lambda tables: tables["armour"].pop(0)))
