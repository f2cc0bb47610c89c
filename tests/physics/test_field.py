import numpy as np
import pytest

from armourcalc.physics import losses
from armourcalc.physics.field import filament_amplitude, harmonics, waves_at
from tests.support import armour_model, cable_of, close, design_of, random_keys, reference_rows


def biot_savart(helix, k, point):
    """Of three helices with one ampere each, faded out smoothly far from the point."""
    reach = 40 * 2 * np.pi / abs(k)
    z, step = np.linspace(-reach, reach, 400_001, retstep=True)
    fade = np.exp(-((z / (reach / 2)) ** 6))
    field = np.zeros(3, dtype=complex)
    for phase in 2 * np.pi * np.arange(3) / 3:
        cos, sin = np.cos(k * z + phase), np.sin(k * z + phase)
        apart = point - np.stack([helix * cos, helix * sin, z], axis=1)
        along = np.stack([-k * helix * sin, k * helix * cos, np.ones_like(z)], axis=1)
        weight = fade * step / np.linalg.norm(apart, axis=1) ** 3
        field += np.exp(1j * phase) * weight @ np.cross(along, apart) / (4 * np.pi)
    return field


@pytest.mark.slow
@pytest.mark.parametrize("lay", [2.4, -1.2, 0.4])
@pytest.mark.parametrize(("rho", "phi", "z"), [(0.1156, 0.3, 0.0), (0.08, 2.0, 0.21)])
def test_the_series_matches_the_biot_savart_integral(lay, rho, phi, z):
    helix, k, highest = 0.05225, 2 * np.pi / lay, 70
    inner, outer = (
        waves_at(np.array([k]), np.array([r]), harmonics(highest)) for r in (helix, rho)
    )
    series = np.zeros(3, dtype=complex)
    for m, at_cores, here in zip(harmonics(highest), inner, outer, strict=True):
        # Relative to the first core's current, e_m has the phase j·sign(m).
        psi = 1j * np.sign(m) * filament_amplitude(m, at_cores, here)[0]
        gradient = np.array([here.y_k[0] / rho, 1j * m / rho, -1j * m * k])
        series -= gradient * psi * np.exp(1j * m * (phi - k * z))
    cos, sin = np.cos(phi), np.sin(phi)
    x, y, axial = biot_savart(helix, k, np.array([rho * cos, rho * sin, z]))
    assert series == close(np.array([x * cos + y * sin, y * cos - x * sin, axial]), 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize(
    "keys",
    [random_keys(seed, extreme=True) for seed in range(30)] + reference_rows("whole_cables")[::4],
)
def test_more_harmonics_change_the_loss_by_under_1e_9(keys, monkeypatch):
    design, model = design_of(cable_of(keys)), armour_model("refined")
    found = losses.losses(design, model)
    usual = losses.orders_needed
    monkeypatch.setattr(losses, "orders_needed", lambda decay: usual(decay) + 12)
    assert found.armour == close(losses.losses(design, model).armour, 1e-9)
