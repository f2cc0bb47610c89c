"""The way of the harmonics through the layers."""

import numpy as np
import pytest

import armourcalc
from armourcalc.physics.armour import stack
from tests.support import CURVED, DOUBLE, close, quietly


@pytest.mark.parametrize("model", ["refined", "exact", "formula"])
@pytest.mark.parametrize(
    ("path", "layer", "column"),
    [(DOUBLE, "armour.2", "armour_2_loss_w_per_m"), (CURVED, "armour", "armour_flux_density_t")],
)
def test_all_harmonics_together_give_what_each_gives_alone(path, layer, column, model, monkeypatch):
    axes = {f"{layer}.wire_count": [50, 60, 70], "operation.frequency_hz": [50, 1000]}
    arguments = {"vary": axes, "columns": ["armour_loss_w_per_m", column], "model": model}
    together = quietly("sweep", armourcalc.load(path), **arguments)
    monkeypatch.setattr(stack, "_VALUES_AT_ONCE", 0)
    alone = quietly("sweep", armourcalc.load(path), **arguments)
    for name in arguments["columns"]:
        assert np.array(together[name]) == close(alone[name], 1e-9)
