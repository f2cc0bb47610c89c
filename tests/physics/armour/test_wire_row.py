import numpy as np
import pytest

import armourcalc
from armourcalc.numerics.cache import memory
from armourcalc.physics.armour import wire_row as rows
from tests.support import PAPER, close, design_of

EXTREME = {"accept": ["no-hysteresis", "tight-cover"]}


def tube(multipoles=None, **armour):
    changes = {f"armour.{key}": value for key, value in armour.items()}
    cable = armourcalc.load(PAPER, changes | EXTREME)
    (found,) = armourcalc.permeability(cable, multipoles=multipoles)
    stems = {name.removesuffix("_real") for name in found if name.endswith("_real")}
    return found | {stem: complex(found[f"{stem}_real"], found[f"{stem}_imag"]) for stem in stems}


def wire_for_gap(gap):
    return 5 * tube()["relative_spacing"] / (1 + gap)


@pytest.mark.parametrize(
    ("order", "expected"),
    [(1, 9.754063 - 0.256430j), (17, 14.460036 - 0.637673j), (None, 14.46090 - 0.63777j)],
)
def test_the_papers_cable(order, expected):
    found = tube(order)
    assert found["mu_across"] == close(expected, 1e-6)
    assert found["mu_along"] == close(237.29844 - 313.29803j, 1e-7)
    assert found["tube_thickness_mm"] == close(3.812905, 1e-6)
    assert found["wire_gap_mm"] == close(0.149605, 1e-5)


def test_a_lone_wire_polarises_like_a_cylinder():
    found = tube(
        wire_count=20, wire_diameter_mm=0.2, conductivity_s_per_m=0, relative_permeability=9
    )
    assert found["mu_across"] == close(1 + 2 * 8 / 10, 1e-4)


def test_rotation_keeps_the_tensors_invariants():
    mu = tube()
    assert mu["mu_phi_phi"] + mu["mu_z_z"] == close(mu["mu_along"] + mu["mu_across"], 1e-13)
    determinant = mu["mu_phi_phi"] * mu["mu_z_z"] - mu["mu_phi_z"] ** 2
    assert determinant == close(mu["mu_along"] * mu["mu_across"], 1e-12)


def test_mu_effective_is_the_permeability_along_the_fields_own_direction():
    mu = tube()
    angle, pitch = np.radians(mu["lay_angle_deg"]), 2.4 / (2 * np.pi * 0.1156)
    along, across = np.cos(angle) - pitch * np.sin(angle), np.sin(angle) + pitch * np.cos(angle)
    assert mu["mu_effective"] == close(
        mu["mu_along"] * along**2 + mu["mu_across"] * across**2, 1e-13
    )


@pytest.mark.parametrize("gap", [1e-3, 4e-3, 0.03, 0.3, 5])
@pytest.mark.parametrize(("mu", "conductivity"), [(1e5, 1e4), ("600-350j", 5e6), (1, 1e8)])
def test_multipoles_converge_by_themselves(gap, mu, conductivity):
    steel = {"relative_permeability": mu, "conductivity_s_per_m": conductivity}
    found, many = (tube(n, wire_diameter_mm=wire_for_gap(gap), **steel) for n in (None, 501))
    assert found["mu_across_real"] == close(many["mu_across_real"], 1e-7)
    assert found["mu_across_imag"] == close(many["mu_across_imag"], 1e-6)


def test_wires_that_all_but_touch_warn():
    touching = {"armour.wire_diameter_mm": wire_for_gap(1e-7), "armour.relative_permeability": 1e5}
    cable = armourcalc.load(PAPER, touching | EXTREME)
    for study in (armourcalc.loss, armourcalc.permeability):
        with pytest.warns(armourcalc.CableWarning, match="did not converge"):
            study(cable)


@pytest.mark.parametrize("order", [None, 17])
def test_interpolating_over_many_covers_is_exact_to_rounding(order, monkeypatch):
    diameters = np.linspace(0.2, wire_for_gap(5e-3), 3000)
    design = design_of(armourcalc.load(PAPER), {"armour.wire_count": diameters * 135 / 5})
    interpolated = rows.wire_row(design.layers[0], design.omega, order)
    memory.clear()
    monkeypatch.setattr(rows, "_COVER_NODES", 10**6)
    direct = rows.wire_row(design.layers[0], design.omega, order)
    assert interpolated.mu_across.imag == close(direct.mu_across.imag, 1e-11)
    assert interpolated.nu - 1 == close(direct.nu - 1, 1e-12)
