import numpy as np
import pytest

import armourcalc
from tests.reference.cases import link_flow
from tests.support import FARM, close, edited, reference_rows


@pytest.mark.parametrize("row", reference_rows("links"), ids=lambda row: row["length_km"])
def test_the_flow_against_pandapower(row):
    for name, value in link_flow(row).items():
        assert value.item() == close(float(row[name]), 1e-4), name


def lengths(*kilometres):
    return {f"installation.{n}.length_km": km for n, km in enumerate(kilometres, 1)}


def test_a_very_short_link_carries_root_three_u_i():
    cable = armourcalc.load(FARM, lengths(0.001, 0.001, 0.001))
    rating = armourcalc.rating(cable)["rating_a"]
    assert armourcalc.link(cable)["rating_mw"] == close(np.sqrt(3) * 0.22 * rating, 1e-5)


@pytest.mark.slow
def test_at_its_rating_the_limiting_section_carries_its_own():
    most = armourcalc.link(armourcalc.load(FARM))["rating_mw"]
    cable = armourcalc.load(FARM, {"operation.power_mw": most})
    rating = armourcalc.rating(cable)["installation_3_rating_a"]
    assert armourcalc.link(cable)["receiving_current_a"] == close(rating, 1e-9)


def test_no_share_of_the_reactors_beats_the_best():
    cable = armourcalc.load(FARM)
    best = armourcalc.link(cable)
    shares = {"operation.reactor_share": [*np.linspace(0, 1, 101), best["best_reactor_share"]]}
    swept = armourcalc.sweep(cable, shares, columns="rating_mw")["rating_mw"]
    assert (swept.max(), swept[-1]) == close((best["best_rating_mw"],) * 2, 1e-9)


def test_the_loss_under_a_flat_series_at_the_rating_is_that_of_the_line():
    def one_section(tables):
        tables["installation"] = [tables["installation"][1] | {"length_km": 2}]

    most = armourcalc.link(edited(FARM, one_section))["rating_mw"]

    def flat(tables):
        one_section(tables)
        tables["operation"]["power_mw"] = most
        tables["load"] = {"values": [most], "unit": "MW", "step_minutes": 60}

    cable = edited(FARM, flat)
    steady, found = armourcalc.link(cable)["link_loss_mw"], armourcalc.transient(cable)
    assert found["energy_loss_mwh_per_year"] == close(8760 * steady, 1e-4)
    assert found["energy_loss_percent"] == close(100 * steady / most, 1e-4)
    assert found["dynamic_rating_mw"] == close(most, 1e-4)
