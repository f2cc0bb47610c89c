import numpy as np
import pytest

import armourcalc
from armourcalc.physics.armour import wires
from armourcalc.physics.armour.wires.cell import Cell
from armourcalc.physics.armour.wires.mesh import Wire
from armourcalc.physics.losses import excitation_of, losses
from armourcalc.physics.wire_maps import wire_sections
from tests.support import (
    DOUBLE,
    PAPER,
    armour_loss,
    cable_of,
    close,
    design_of,
    quiet_loss,
    random_keys,
    reference_rows,
)

ROWS = reference_rows("paper_grid", "armour_designs")
COLUMNS = {
    "armour_loss_w_per_m": ("loss_w_per_m", 1e-3),
    "armour_reactive_var_per_m": ("reactive_var_per_m", 1e-3),
    "armour_eddy_loss_w_per_m": ("eddy_w_per_m", 3e-3),
    "armour_hysteresis_loss_w_per_m": ("hysteresis_w_per_m", 3e-3),
}


@pytest.mark.slow
@pytest.mark.parametrize("index", [*range(0, 192, 26), 47, 74, 110])
def test_a_spread_of_reference_rows(index):
    found = armourcalc.loss(cable_of(ROWS[index] | {"accept": ["straight-lay"]}), model="wires")
    for name, (column, tolerance) in COLUMNS.items():
        assert found[name] == close(float(ROWS[index][column]), tolerance), name
    assert 0 < found["discretisation_error_percent"] < 0.1


def test_the_tube_and_the_wires_agree_on_a_reactive_power_too_small_for_the_reference():
    row = ROWS[83]
    found = [quiet_loss(cable_of(row), m)["armour_reactive_var_per_m"] for m in ("wires", "exact")]
    assert found[0] == close(found[1], 3e-3)


@pytest.mark.slow
@pytest.mark.parametrize("path", [PAPER, DOUBLE])
def test_the_volume_losses_add_up_to_the_power_flow(path, monkeypatch):
    monkeypatch.setattr(wires, "_UNRESOLVED_SHARE", 1e-8)
    found = losses(design_of(armourcalc.load(path)), wires.MODEL)
    assert sum(found.dissipation) == close(found.armour, 1e-6)


@pytest.mark.slow
def test_the_error_falls_at_fourth_order_or_faster():
    """Cubic fields would give the sixth; the quadratic outline holds it to the fourth."""
    design = design_of(armourcalc.load(PAPER))
    excitation = excitation_of(design)
    wire = Wire(*(value.item() for value in wires.wire_inputs(design.layers[0], excitation)))
    *coarse, finest = (
        Cell(wire, density).scatter(1, excitation.wavenumber.item()).reaction[0, 0]
        for density in (1, 2, 4, 8)
    )
    errors = np.abs(np.array(coarse) / finest - 1)
    assert (np.log2(errors[:-1] / errors[1:]) > 3.7).all()


@pytest.mark.slow
@pytest.mark.parametrize("index", [47, 110])
def test_the_error_estimate_covers_the_error(index):
    cable = cable_of(ROWS[index])
    design, found = design_of(cable), armourcalc.loss(cable, model="wires")
    fine = (losses(design, wires.model_at(6)).armour * design.current**2)[0]
    assert found["armour_loss_w_per_m"] == close(fine, found["discretisation_error_percent"] / 100)


@pytest.mark.slow
def test_harmonics_left_to_the_tube_count_as_error_and_warn():
    near = {"cores.helix_radius_mm": 100, "cores.diameter_mm": 5, "armour.wire_count": 20}
    with pytest.warns(armourcalc.CableWarning, match="discretisation error"):
        found = armourcalc.loss(armourcalc.load(PAPER, near), model="wires")
    assert found["discretisation_error_percent"] > 0.1


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(8))
def test_refined_agrees_from_a_tenth_of_a_hertz_to_20_kilohertz(seed):
    cable = cable_of(random_keys(seed))
    # The tube takes the row as flat, but a ring's curve narrows a very small gap noticeably.
    tolerance = 0.01 if design_of(cable).layers[0].cover < 0.99 else 0.02
    assert armour_loss(cable) == close(armour_loss(cable, "wires"), tolerance)


HARD = {
    "a tube with its admittance spread out would resonate": {
        "operation.frequency_hz": 1,
        "cores.lay_length_m": 0.8,
        "armour.wire_count": 76,
        "armour.conductivity_s_per_m": 1.4e6,
        "armour.relative_permeability": 1e4,
    },
    "rounding in the ohmic matrix would pass for loss": {
        "operation.frequency_hz": 0.1,
        "armour.wire_count": 138,
        "armour.lay_direction": "right",
        "armour.lay_length_m": 2.6,
        "armour.relative_permeability": 175,
    },
    "all but equal lay": {"armour.lay_direction": "right", "armour.lay_length_m": 2.40001},
    "wires that do not conduct": {"armour.conductivity_s_per_m": 0},
}


@pytest.mark.slow
@pytest.mark.parametrize("case", HARD)
def test_wires_and_refined_agree_where(case):
    cable = armourcalc.load(PAPER, HARD[case])
    assert armour_loss(cable) == close(armour_loss(cable, "wires"), 0.01)


@pytest.mark.slow
def test_the_drawn_loss_density_integrates_to_each_layers_loss():
    cable = armourcalc.load(DOUBLE)
    design, found = design_of(cable), armourcalc.loss(cable, model="wires")
    for number, section in enumerate(wire_sections(design), 1):
        layer = design.layers[number - 1]
        a, b, c = (section.outward + 1j * section.sideways)[section.triangles.T]
        areas = np.abs(((b - a).conj() * (c - a)).imag) / 2
        per_wire = areas @ section.loss_density[section.triangles].mean(axis=1)
        total = per_wire * layer.wire_count[0] / np.cos(layer.lay_angle[0])
        assert total == close(found[f"armour_{number}_loss_w_per_m"], 5e-3)
