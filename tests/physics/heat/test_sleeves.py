"""A sleeve round the cable, which a variant adds in some sections."""

import numpy as np
import pytest

import armourcalc
from armourcalc.physics.heat.transient import network
from tests.support import FARM, close, quietly, with_tables

VARIANT = """
[[variant]]
sections = ["landfall"]
serving.{number}.material = "polyurethane"
serving.{number}.thickness_mm = 60
"""
STEP = {"load.values": [700] * 60, "load.unit": "A", "load.initial_current_a": 0}


def sleeved(thickness, changes=None):
    text = FARM.read_text(encoding="utf-8").partition("[[installation]]")[0]
    sleeve = f"""
[variant]
serving.2 = {{ material = "polyurethane", thickness_mm = {thickness} }}
[installation]
kind = "water"
ambient_c = 15
"""
    return armourcalc.loads(text + sleeve, changes)


def test_a_variant_adds_a_sleeve_in_its_own_section_only():
    bare, covered = (
        armourcalc.rating(c)
        for c in (armourcalc.load(FARM), with_tables(FARM, VARIANT.format(number=2)))
    )
    assert covered["installation_2_rating_a"] == bare["installation_2_rating_a"]
    diameter = armourcalc.describe(armourcalc.load(FARM))["outer_diameter_mm"]
    ring = 5 / (2 * np.pi) * np.log(1 + 120 / diameter)
    assert covered["t3_k_m_per_w"] - bare["t3_k_m_per_w"] == close(ring, 1e-3)


def test_an_added_layer_may_leave_no_gap():
    with pytest.raises(armourcalc.CableError, match=r"variant.serving.3: leaves a gap"):
        with_tables(FARM, VARIANT.format(number=3))


@pytest.mark.parametrize(("thickness", "minutes"), [(20, 20), (100, 120), (400, 600)])
def test_a_step_of_load_agrees_with_a_much_finer_chain(thickness, minutes, monkeypatch):
    def temperatures():
        cable = sleeved(thickness, STEP | {"load.step_minutes": minutes})
        return quietly("history", cable)["conductor_temperature_c"]

    usual = temperatures()
    monkeypatch.setattr(network, "_SLEEVE_SLICE", 0.001)
    monkeypatch.setattr(network, "_OUTER_SLICES", 16)
    assert 0 < np.abs(usual - temperatures()).max() < 0.1
