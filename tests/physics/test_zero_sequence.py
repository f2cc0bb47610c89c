import numpy as np
import pytest

import armourcalc
from armourcalc.physics.zero_sequence.solution import zero_sequence
from tests.support import (
    CABLES,
    armour_model,
    cable_of,
    close,
    design_of,
    reference_rows,
    warnings_ignored,
)

SEA = "operation.sea_conductivity_s_per_m"
ROWS = reference_rows("zero_sequence")
CHRYSOCHOS = CABLES / "chrysochos-220kv.toml"
R0, X0 = "zero_resistance_ohm_per_km", "zero_reactance_ohm_per_km"


def solved(cable, varied=None):
    return zero_sequence(design_of(cable, varied), armour_model("refined"))


@pytest.mark.slow
@pytest.mark.parametrize("prefix", ["", "sea_"])
@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_against_finite_elements(row, prefix):
    cable = cable_of(row | {SEA: row["sea_s_per_m"] if prefix else 0})
    with warnings_ignored():
        found = armourcalc.impedance(cable)
    tolerance = 0.005 if float(row["operation.frequency_hz"]) <= 60 else 0.012
    expected = [float(row[f"{prefix}{part}0_ohm_per_km"]) for part in "rx"]
    assert [found[R0], found[X0]] == close(expected, tolerance)
    shares = [complex(row[prefix + name]) for name in ("shield_share", "armour_share")]
    shares.append(complex(row["sea_share"]) if prefix else 0)
    assert np.concatenate(solved(cable)[1:4]) == pytest.approx(shares, abs=0.012)
    sizes = [found[f"zero_{part}_share"] for part in ("sheath", "armour", "sea")]
    assert sizes == pytest.approx(np.abs(shares), abs=0.012)


@pytest.mark.parametrize("row", ROWS, ids=range(len(ROWS)))
def test_the_shares_add_up_to_one_and_the_losses_to_r0(row):
    found = solved(cable_of(row), {SEA: np.array([0, 0.05, 4])})
    assert sum(found[1:4]) == close([1, 1, 1], 1e-10)
    assert sum(found[4:]) == close(found.impedance.real, 1e-9)
    assert found.conductor_resistance[0] == close(
        float(row["conductor_r0_ohm_per_km"]) / 1e3, 0.012
    )
    assert (np.array(found[4:]) >= 0).all()


def test_straight_stainless_wires_give_the_formula_of_mean_distances():
    helix, conductor, sheath, wall, radius, wire, count = 0.05, 0.015, 0.04, 2e-4, 0.11, 3e-3, 80
    cable = cable_of(
        {
            "operation.frequency_hz": 1,
            SEA: 0,
            "conductor.diameter_mm": 2e3 * conductor,
            "conductor.conductivity_s_per_m": 5e7,
            "sheath.outer_diameter_mm": 1e3 * (2 * sheath + wall),
            "sheath.thickness_mm": 1e3 * wall,
            "sheath.conductivity_s_per_m": 4e7,
            "sheath.bonding": "both-ends",
            "cores.helix_radius_mm": 1e3 * helix,
            "cores.lay_length_m": 300,
            "cores.lay_direction": "right",
            "armour.mean_diameter_mm": 2e3 * radius,
            "armour.wire_diameter_mm": 2e3 * wire,
            "armour.wire_count": count,
            "armour.lay_length_m": 300,
            "armour.lay_direction": "left",
            "armour.conductivity_s_per_m": 1.4e6,
            "armour.relative_permeability": 1,
        }
    )
    solid = np.exp(-1 / 4)
    cores, sheaths = np.cbrt(np.array([conductor * solid, sheath]) * 3 * helix**2)
    wires = (count * wire * solid * radius ** (count - 1)) ** (1 / count)
    distances = [[cores, sheaths, radius], [sheaths, sheaths, radius], [radius, radius, wires]]
    conductances = np.pi * np.array(
        [3 * 5e7 * conductor**2, 3 * 4e7 * 2 * sheath * wall, count * 1.4e6 * wire**2]
    )
    z = np.diag(1 / conductances) - 2j * np.pi * 2e-7 * np.log(distances)
    loops = np.array([[1, 0, -1], [0, 1, -1]])  # each returns in the armour
    (own, mutual), (_, shield) = loops @ z @ loops.T
    expected, (found,) = 3 * (own - mutual**2 / shield), solved(cable).impedance
    assert [found.real, found.imag] == close([expected.real, expected.imag], 1e-3)


def test_a_mirrored_cable_has_the_same_impedance():
    cable = cable_of(ROWS[1])
    other = {"right": "left", "left": "right"}
    mirror = {k: other[v] for k, v in cable.values.items() if k.endswith("lay_direction")}
    assert solved(cable_of(ROWS[1] | mirror)).impedance == close(solved(cable).impedance, 1e-10)


def test_a_batch_gives_what_its_designs_give_alone():
    axes = {
        "operation.frequency_hz": [50, 10_000],
        "sheath.bonding": ["both-ends", "single-point"],
        SEA: [0, 1],
        "armour.lay_direction": ["left", "right"],
    }
    swept = armourcalc.sweep(armourcalc.load(CHRYSOCHOS), axes, columns=[R0, X0])
    for at in range(16):
        design = {key: swept[key][at].item() for key in axes}
        alone = armourcalc.impedance(armourcalc.load(CHRYSOCHOS, design))
        assert [swept[R0][at], swept[X0][at]] == close([alone[R0], alone[X0]], 1e-9)


def test_what_cannot_carry_a_current_takes_no_share():
    changes = {"sheath.bonding": "single-point", "armour.conductivity_s_per_m": 0}
    found = solved(armourcalc.load(CHRYSOCHOS, changes))
    assert np.concatenate(found[1:4]) == pytest.approx([0, 0, 1], abs=1e-9)
