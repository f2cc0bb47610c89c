import mpmath
import numpy as np
import pytest

import armourcalc
from armourcalc.physics.armour.wire_row import rotated_tensor, wire_row
from armourcalc.physics.field import harmonics
from armourcalc.physics.losses import losses
from tests.benchmarks import scalar_baseline
from tests.support import (
    PAPER,
    armour_loss,
    armour_model,
    batch,
    cable_of,
    close,
    design_of,
    reference_rows,
)

ROWS = reference_rows("paper_grid", "armour_designs")


def errors(rows, model, column):
    return np.abs([armour_loss(cable_of(row), model) / float(row[column]) - 1 for row in rows])


@pytest.mark.slow
@pytest.mark.parametrize(("model", "tolerance"), [("formula", 1e-5), ("exact", 1e-4)])
def test_a_model_matches_its_column(model, tolerance):
    designs = batch([cable_of(row).values for row in ROWS])
    found = losses(designs, armour_model(model)).armour * designs.current**2
    assert found == close([float(row[f"{model}_loss_w_per_m"]) for row in ROWS], tolerance)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper_grid", "armour_designs"])
def test_refined_is_near_the_wire_resolved_loss(name):
    found = errors(reference_rows(name), "refined", "loss_w_per_m")
    assert found.max() < 0.01
    assert np.median(found) <= 0.0015


def test_formula_is_the_papers_equation_as_written_out_in_scipy():
    assert armour_loss(armourcalc.load(PAPER), "formula") == close(scalar_baseline.loss(135), 1e-8)


def test_lambda2_and_its_magnetic_approximation():
    found = armourcalc.lambda2(armourcalc.load(PAPER), model="formula")
    conductor_loss = 3 * 0.03e-3 * 1000**2
    assert found["lambda2"] * conductor_loss == close(11.579419, 1e-7)
    assert found["lambda2_magnetic"] * conductor_loss == close(11.376627, 1e-7)


def whittaker_loss(design):
    (layer,) = design.layers
    row = wire_row(layer, design.omega, 17)
    phi_phi, phi_z, z_z = (complex(mu[0]) for mu in rotated_tensor(row, layer.lay_angle))
    nu, k, helix = complex(row.nu[0]), design.cores.wavenumber[0], design.cores.helix_radius[0]
    inner, outer = (float((layer.radius + s * layer.tube_thickness / 2)[0]) for s in (-1, 1))

    def state(function, rho, permeability=1):
        return function(rho), rho * mpmath.diff(function, rho) * permeability

    def harmonic(m):
        n, gamma = abs(m), mpmath.sqrt(nu * (m * k) ** 2 * z_z)
        indices = (nu * m * m * k * phi_z / gamma, mpmath.sqrt(nu * m * m * phi_phi))
        tube = [
            lambda rho, f=f: f(*indices, 2 * gamma * rho) / mpmath.sqrt(rho)
            for f in (mpmath.whitm, mpmath.whitw)
        ]
        i, kay = (lambda rho, f=f: f(n, n * abs(k) * rho) for f in (mpmath.besseli, mpmath.besselk))
        (a, c), (b, d) = (state(f, outer, 1 / nu) for f in tube)
        psi, w = state(kay, outer)
        weights = (d * psi - b * w, a * w - c * psi)
        psi, w = (
            mpmath.fdot(weights, part)
            for part in zip(*(state(f, inner, 1 / nu) for f in tube), strict=True)
        )
        (i_in, i_slope), (k_in, k_slope) = state(i, inner), state(kay, inner)
        reflection = (w * k_in - psi * k_slope) / (psi * i_slope - w * i_in)
        return reflection * (3 * state(i, helix)[1] / (2 * mpmath.pi * n)) ** 2

    with mpmath.workdps(20):
        total = complex(sum(harmonic(m) for m in harmonics(14)))
    return (8e-7 * np.pi**2 * design.omega * design.current**2 * total.imag)[0]


STIFF = {
    "armour.relative_permeability": "1e5-5e4j",
    "armour.conductivity_s_per_m": 1e4,
    "armour.wire_count": 60,
    "cores.lay_length_m": 1,
}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("keys", "tolerance"),
    [(ROWS[47], 1e-8), (ROWS[74], 1e-8), (ROWS[47] | STIFF, 1e-5)],
)
def test_exact_matches_whittaker_functions(keys, tolerance):
    cable = cable_of(keys)
    assert armour_loss(cable, "exact") == close(whittaker_loss(design_of(cable)), tolerance)
