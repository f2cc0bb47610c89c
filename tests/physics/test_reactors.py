"""Reactors of a given size, along the route too, and a fixed reactive power."""

import numpy as np
import pytest

import armourcalc
from tests.physics.in_service import BURIED, cable
from tests.reference.cases import reactor_errors
from tests.support import (
    close,
    quiet_loss,
    quietly,
    reference_rows,
)


def halves(first=None, **operation):
    route = [BURIED | {"length_km": 60} | (first or {}), BURIED | {"length_km": 60}]
    return cable(route, operation={"power_mw": 150, **operation})


@pytest.mark.parametrize("row", reference_rows("links_with_reactors"))
def test_reactors_and_a_fixed_reactive_power_against_pandapower(row):
    assert np.abs(reactor_errors(row)).max() < 1e-4


def test_a_reactors_size_is_its_share_of_the_charging_power():
    by_share = quietly("link", halves(reactor_share=0.4, voltage_pu=0.95))
    amperes = armourcalc.describe(halves())["charging_current_a_per_km"] * 120
    size = 0.4 * np.sqrt(3) * 0.220 * amperes
    assert quietly("link", halves(reactor_mvar=size, voltage_pu=0.95)) == close(by_share, 1e-7)


def test_a_reactor_half_way_is_that_of_the_reference():
    row = reference_rows("links_with_reactors")[2]
    stated = {"power_mw": 300, "reactive_mvar": -60, "reactor_mvar": 100}
    found = quietly("link", halves({"reactor_mvar": 120}, **stated))
    for name in ("sending_voltage_kv", "sending_current_a", "receiving_current_a"):
        assert found[name] == close(float(row[name]), 2e-3), name


def test_a_fixed_reactive_power_is_a_power_factor_at_one_power_and_flows_without_any():
    mvar = -150 * np.tan(np.arccos(0.95))
    fixed, factor = (
        quietly("link", halves(reactor_share=0.5, **keys))
        for keys in ({"reactive_mvar": mvar}, {"power_factor": -0.95})
    )
    assert fixed["sending_current_a"] == close(factor["sending_current_a"], 1e-9)
    idle = {"operation": {"power_mw": 0, "reactive_mvar": 200}, "accept": ["no-charging-current"]}
    as_current = {"operation": {"current_a": 200e3 / np.sqrt(3) / 220}}
    assert quiet_loss(cable(BURIED, **idle)) == close(quiet_loss(cable(BURIED, **as_current)), 1e-9)


def test_each_way_to_state_a_thing_replaces_the_other():
    both = halves(reactor_share=0.5, power_factor=0.95)
    later = both.replace({"operation.reactor_mvar": 90, "operation.reactive_mvar": 10}).values
    assert not {"operation.reactor_share", "operation.power_factor"} & set(later)
    with pytest.raises(armourcalc.CableError, match="Keep one"):
        halves(reactor_share=0.5, reactor_mvar=90)
