"""The heat's way through the wires, against finite elements and against limits."""

import numpy as np
import pytest

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.physics.heat.interior import Interior, Ring, Wires
from tests.datasheets import isothermal_t2
from tests.support import (
    DYNAMIC,
    EXPORT,
    LAYERS,
    cable_of,
    close,
    quiet_rating,
    reference_rows,
    run,
    sets,
    warnings_ignored,
)

ZERO, ONE = np.zeros(1), np.ones(1)
T1, T2, T3, T4 = (f"t{number}_k_m_per_w" for number in (1, 2, 3, 4))


@pytest.mark.slow
@pytest.mark.parametrize("row", reference_rows("sections"))
def test_the_rating_against_finite_elements_of_the_whole_section(row):
    error = quiet_rating(cable_of(row))["rating_a"] / float(row["rating_a"]) - 1
    assert -0.005 < error < 0.0021


@pytest.mark.parametrize("row", reference_rows("t2_conduction"))
def test_t2_in_an_isothermal_bore_against_finite_elements(row):
    found = isothermal_t2(resolve(cable_of(row)).base.interior)
    assert found == close(float(row["t2_k_m_per_w"]), 6e-5)


def test_t2_of_thin_far_cores_is_that_of_line_sources_and_their_images():
    wires = Wires(0.101 * ONE, 0.002 * ONE, ONE, ONE, ONE, ONE)
    core = (Ring(0.2e-3 * ONE, 0.5e-3 * ONE, 3.5 * ONE),)
    thin = Interior(0.03 * ONE, ONE, core, None, (), 6 * ONE, (6 * ONE,), (wires,), (), ZERO)
    expected = 6 * np.log((0.1**6 - 0.03**6) / (3 * 0.1**3 * 0.03**2 * 0.5e-3)) / (6 * np.pi)
    assert isothermal_t2(thin) == close(expected, 1e-4)


def test_t2_goes_on_smoothly_to_where_the_cores_touch_the_armour():
    beddings = {"armour.bedding_mm": [0, 0.2, 0.4, 0.6]}
    cable = armourcalc.load(LAYERS, {"serving.thickness_mm": 3, "accept": "tight-cover"})
    t2 = armourcalc.sweep(cable, beddings, columns=T2)[T2]
    assert t2[0] == close(3 * t2[1] - 3 * t2[2] + t2[3], 2e-4)


def test_a_row_of_thin_sparse_wires_is_all_but_absent():
    """Then T2 and T3 together hardly depend on where in one material the row lies."""
    thin = {"armour.wire_diameter_mm": 0.2, "armour.wire_count": 20, "armour.material": "lead"}
    thin |= {"armour.relative_permeability": 1, "serving.outer_diameter_mm": 260}
    with warnings_ignored():
        found = armourcalc.sweep(
            armourcalc.load(EXPORT, thin), {"armour.bedding_mm": [1, 10]}, columns=[T2, T3]
        )
    near, far = found[T2] + found[T3]
    assert near == close(far, 2e-4)


def test_same_lay_armour_spreads_less_heat_than_contra_laid():
    hands = {"armour.lay_direction": ["left", "right"]}
    contra, same = armourcalc.sweep(armourcalc.load(LAYERS), hands, columns=T2)[T2]
    assert same > 1.05 * contra


def test_a_bedding_of_the_fillers_resistivity_changes_nothing():
    plain = quiet_rating(armourcalc.load(DYNAMIC, {"filler.thermal_resistivity_k_m_per_w": 3.5}))
    own = {"filler.thermal_resistivity_k_m_per_w": 3.5, "armour.1.bedding_material": "HDPE"}
    own |= {"armour.2.bedding_material": "pvc", "armour.2.bedding_resistivity_k_m_per_w": 3.5}
    assert quiet_rating(armourcalc.load(DYNAMIC, own))["rating_a"] == close(
        plain["rating_a"], 1e-12
    )


@pytest.mark.parametrize("changes", [{"thermal.t2_method": "iec"}, {f"thermal.{T2}": 0.15}])
def test_only_conduction_takes_a_bedding_of_its_own(changes):
    changes = changes | {"accept": "low-t2"}
    bedding = {f"armour.{n}.bedding_resistivity_k_m_per_w": 2 for n in (1, 2)}

    def rated(keys):
        return quiet_rating(armourcalc.load(DYNAMIC, keys))["rating_a"]

    assert rated(changes | bedding) == rated(changes)
    assert rated(bedding) > 1.01 * rated({})
    printed = run("rating", DYNAMIC, *sets(*(f"{k}={v}" for k, v in (changes | bedding).items())))
    assert "as filler" in " ".join(printed.stdout.split())


def test_a_buried_cables_t4_is_that_of_its_lowest_core():
    found, sizes = (
        study(armourcalc.load(LAYERS)) for study in (armourcalc.rating, armourcalc.describe)
    )
    lowest = np.log(4e3 / sizes["outer_diameter_mm"]) + sizes["cores.helix_radius_mm"] / 4e3
    assert found[T4] == close(0.7 * lowest / (2 * np.pi), 1e-10)
    for name in (T1, T2, T3):
        assert sizes[f"thermal.{name}"] == close(found[name], 1e-12)


def test_an_armour_sweep_gives_what_each_design_gives_alone():
    counts = {"armour.wire_count": np.arange(30, 135)}
    swept = armourcalc.sweep(armourcalc.load(EXPORT), counts, columns="rating_a")["rating_a"]
    for count in (30, 100, 134):
        alone = armourcalc.rating(armourcalc.load(EXPORT, {"armour.wire_count": count}))
        assert swept[count - 30] == close(alone["rating_a"], 1e-9)
