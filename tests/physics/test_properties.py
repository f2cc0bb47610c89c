"""Laws that hold for every design, on seeded random ones from the whole accepted range."""

import numpy as np
import pytest

import armourcalc
from armourcalc.physics.losses import losses, solve_field
from tests.support import (
    DOUBLE,
    armour_loss,
    armour_model,
    batch,
    cable_of,
    close,
    design_of,
    random_keys,
    warnings_ignored,
)

every_tube_model = pytest.mark.parametrize("model", ["refined", "formula", "exact"])
DESIGNS = [random_keys(seed, extreme=seed % 2) for seed in range(100, 116)]


@pytest.mark.slow
@every_tube_model
def test_a_cable_twice_the_size_at_a_quarter_of_the_frequency_loses_a_quarter(model):
    """Maxwell's equations keep their solution if ωσL² is kept, and then R goes with ω."""
    for keys in map(random_keys, range(100, 112)):
        keys["operation.frequency_hz"] += 0.4
        larger = {k: 2 * v for k, v in keys.items() if k.endswith(("_mm", "length_m"))}
        larger["operation.frequency_hz"] = keys["operation.frequency_hz"] / 4
        assert armour_loss(cable_of(keys), model) == close(
            4 * armour_loss(cable_of(keys | larger), model), 1e-9
        )


@pytest.mark.slow
@every_tube_model
def test_a_mirrored_cable_has_the_same_loss(model):
    other = {"right": "left", "left": "right"}
    for keys in DESIGNS:
        mirrored = {key: other.get(value, value) for key, value in keys.items()}
        assert armour_loss(cable_of(mirrored), model) == close(
            armour_loss(cable_of(keys), model), 1e-12
        )


@pytest.mark.slow
@every_tube_model
def test_lossless_wires_lose_nothing(model):
    for keys in DESIGNS:
        real = keys["armour.relative_permeability"].real
        lossless = {"armour.conductivity_s_per_m": 0, "armour.relative_permeability": real}
        cable = cable_of(keys | lossless)
        assert armour_loss(cable, model) == 0
        # The zero above is exact by decree, so look at the reflections behind it too.
        for (passage,), _ in solve_field(design_of(cable), armour_model(model)).harmonics:
            assert abs(passage.reflection.imag) <= 1e-12 * abs(passage.reflection.real)


@pytest.mark.slow
@every_tube_model
def test_a_design_gives_the_same_answer_alone_as_in_a_batch(model):
    design = batch(DESIGNS)
    together = losses(design, armour_model(model)).armour * design.current**2
    assert together == close([armour_loss(cable_of(keys), model) for keys in DESIGNS], 1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(("model", "count"), [("refined", 3000), ("formula", 3000), ("exact", 300)])
def test_no_accepted_input_gives_nan_infinity_or_a_negative_loss(model, count):
    designs = [random_keys(seed, extreme=True) for seed in range(count)]
    found = losses(batch(designs), armour_model(model))
    assert np.isfinite([found.armour, found.armour_reactive]).all()
    assert (found.armour >= 0).all()
    assert found.converged.all()


@every_tube_model
def test_the_corners_of_the_accepted_range_with_real_cores_and_two_layers(model):
    corners = {
        "operation.frequency_hz": [0.1, 2e4],
        "cores.lay_length_m": [0.33, 300],
        "armour.1.relative_permeability": [1, 1e5, "1-1e5j"],
        "armour.1.conductivity_s_per_m": [0, 1e8],
        "armour.2.relative_permeability": [1, 1e5],
        "conductor.diameter_mm": [0.1, 77.5],
        "sheath.conductivity_s_per_m": [1e4, 1e8],
    }
    with warnings_ignored():
        found = armourcalc.sweep(armourcalc.load(DOUBLE), corners, model=model)
    parts = [found[name] for name in found if name.endswith("loss_w_per_m")]
    assert len(parts) == 6
    assert (np.array(parts) >= 0).all()
    squared = 3 * 655**2 * 1e-3
    assert found["total_loss_w_per_m"] == close(squared * found["resistance_ohm_per_km"], 1e-7)
