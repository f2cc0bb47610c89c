import tomllib

import numpy as np
import pytest

import armourcalc
from armourcalc.numerics import fixed_point
from tests.support import CURVED, DOUBLE, PAPER, close, edited, quiet_loss, refused

CURVE = tomllib.loads(CURVED.read_text())["armour"]["permeability_curve"]
SATURATING = {
    "flux_density_t": [0, 0.1, 0.12, 0.2],
    "real": [900, 1000, 20, 2],
    "loss": [9, 400, 5, 0],
}
every_model = pytest.mark.parametrize("model", ["refined", "formula", "exact", "wires"])


def with_steel(path, *steels):
    """Each layer's steel is a curve or a constant."""

    def edit(tables):
        layers = tables["armour"] if len(steels) > 1 else [tables["armour"]]
        for layer, steel in zip(layers, steels, strict=True):
            for key in ("relative_permeability", "permeability_curve"):
                layer.pop(key, None)
            is_curve = isinstance(steel, dict)
            layer["permeability_curve" if is_curve else "relative_permeability"] = (
                steel if is_curve else str(steel)
            )

    return edited(path, edit)


def steel_found(found, prefix="armour"):
    return complex(found[f"{prefix}_permeability_real"], found[f"{prefix}_permeability_imag"])


def on_curve(curve, flux):
    return np.interp(
        flux, curve["flux_density_t"], np.array(curve["real"]) - 1j * np.array(curve["loss"])
    )


@every_model
def test_a_flat_curve_gives_the_constant_result(model):
    flat = {"flux_density_t": [0, 2], "real": [600, 600], "loss": [350, 350]}
    found = armourcalc.loss(with_steel(PAPER, flat), model=model)
    constant = armourcalc.loss(armourcalc.load(PAPER), model=model)
    assert found["armour_loss_w_per_m"] == close(constant["armour_loss_w_per_m"], 1e-12)


@pytest.mark.slow
@every_model
@pytest.mark.parametrize("curve", [CURVE, SATURATING])
def test_the_reported_permeability_is_on_the_curve_and_gives_the_same_loss(model, curve):
    found = quiet_loss(with_steel(CURVED, curve), model)
    assert steel_found(found) == close(on_curve(curve, found["armour_flux_density_t"]), 1e-6)
    constant = quiet_loss(with_steel(CURVED, steel_found(found)), model)
    assert constant["armour_loss_w_per_m"] == close(found["armour_loss_w_per_m"], 1e-6)


def test_each_layer_finds_its_own_operating_point():
    found = armourcalc.loss(with_steel(DOUBLE, CURVE, CURVE))
    fluxes = [found[f"armour_{number}_flux_density_t"] for number in (1, 2)]
    steels = [steel_found(found, f"armour_{number}") for number in (1, 2)]
    assert steels == close(on_curve(CURVE, fluxes), 1e-8)
    assert found["armour_flux_density_t"] == fluxes[0] > 2 * fluxes[1]
    constant = armourcalc.loss(with_steel(DOUBLE, *steels))
    assert constant["armour_2_loss_w_per_m"] == close(found["armour_2_loss_w_per_m"], 1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["paper-2.4m", "half-armoured", "same-lay", "steel-curve"])
def test_the_flux_density_agrees_with_the_resolved_wires(name):
    cable = with_steel(PAPER.with_stem(name), CURVE)
    ours, resolved = (armourcalc.loss(cable, model=m) for m in ("refined", "wires"))
    assert ours["armour_flux_density_t"] == close(resolved["armour_flux_density_t"], 0.01)


def test_the_flux_density_accounts_for_the_loss_of_insulating_wires():
    """P = ω μ″ B²/(2 μ0 |μ|²) per volume, if the field runs along the wires."""
    flat = {"flux_density_t": [0, 2], "real": [3000, 3000], "loss": [1000, 1000]}
    cable = with_steel(PAPER.with_stem("half-armoured"), flat)
    found = {
        k: v[0] for k, v in armourcalc.sweep(cable, {"armour.conductivity_s_per_m": [0]}).items()
    }
    volume = 68 * np.pi * 2.5e-3**2 * np.hypot(1, np.pi * 0.2312 / 2.4)
    density = 100 * np.pi * 1000 * found["armour_flux_density_t"] ** 2 / (8e-7 * np.pi * 1e7)
    assert found["armour_loss_w_per_m"] == close(volume * density, 2e-3)


@pytest.mark.slow
@pytest.mark.parametrize("curve", [CURVE, SATURATING])
def test_a_sweep_of_current_solves_every_design(curve):
    found = armourcalc.sweep(with_steel(CURVED, curve), {"operation.current_a": "0:3000:10"})
    steels = found["armour_permeability_real"] + 1j * found["armour_permeability_imag"]
    assert steels == close(on_curve(curve, found["armour_flux_density_t"]), 1e-7)


def test_lambda2_rises_with_the_current():
    found = armourcalc.sweep(armourcalc.load(CURVED), {"operation.current_a": "100:1200:100"})
    assert (np.diff(found["lambda2"]) > 0).all()


@pytest.mark.parametrize(("flux", "held"), [([0.001, 0.002], 400 - 90j), ([1, 2], 300 - 50j)])
def test_beyond_the_curve_the_end_value_holds_with_a_warning(flux, held):
    cable = with_steel(PAPER, {"flux_density_t": flux, "real": [300, 400], "loss": [50, 90]})
    with pytest.warns(armourcalc.CableWarning, match="beyond the curve"):
        assert steel_found(armourcalc.loss(cable)) == held


def test_a_solve_that_does_not_converge_is_an_error(monkeypatch):
    for steps in ("_BROYDEN_STEPS", "_BRACKETED_STEPS", "_SWEEPS"):
        monkeypatch.setattr(fixed_point, steps, 1)
    assert "did not converge" in refused("loss", CURVED)
    assert "operation.current_a = 500" in refused(
        "sweep", CURVED, "--vary", "operation.current_a=500"
    )
