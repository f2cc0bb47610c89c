import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.physics.link import Supply
from tests.reference.cases import link_flow
from tests.support import (
    CASES,
    EXPORT,
    FARM,
    close,
    codes,
    edited,
    quietly,
    records,
    reference_rows,
    refused,
    run,
    sets,
    text_of,
)

FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"
FOLDER = CASES / "verdicts"
PRICED, POWER_ONLY = FOLDER / "priced.toml", FOLDER / "power-only.toml"


@pytest.mark.parametrize(
    "row", reference_rows("links", "links_with_reactive_power"), ids=lambda row: row["length_km"]
)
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
        del tables["overload"]
        tables["operation"]["power_mw"] = most
        tables["load"] = {"values": [most], "unit": "MW", "step_minutes": 60}

    cable = edited(FARM, flat)
    steady, found = armourcalc.link(cable)["link_loss_mw"], armourcalc.transient(cable)
    assert found["energy_loss_mwh_per_year"] == close(8760 * steady, 1e-4)
    assert found["energy_loss_percent"] == close(100 * steady / most, 1e-4)
    assert found["dynamic_rating_mw"] == close(most, 1e-4)


@pytest.mark.parametrize("factor", [0.9, -0.9])
def test_a_very_short_link_carries_root_three_u_i_cos_phi(factor):
    supply = {"operation.power_factor": factor, "operation.voltage_pu": 0.9}
    cable = armourcalc.load(FARM, lengths(0.001, 0.001, 0.001) | supply)
    apparent = np.sqrt(3) * 0.9 * 0.22 * armourcalc.rating(cable)["rating_a"]
    assert quietly("link", cable)["rating_mw"] == close(0.9 * apparent, 1e-5)


@pytest.mark.parametrize("stated", [{}, {"thermal.dielectric_loss_w_per_m": 3}])
def test_the_operating_voltage_moves_the_dielectric_loss_and_not_the_conductance(stated):
    # At 1.2 times 33 kV, the loss tangent must stay that of a cable for up to 36 kV.
    cables = [
        armourcalc.load(EXPORT, {"operation.voltage_kv": 33, "operation.voltage_pu": pu, **stated})
        for pu in (1, 1.2)
    ]
    for study, name, ratio in (
        ("rating", "dielectric_loss_w_per_m", 1.44),
        ("describe", "charging_current_a_per_km", 1.2),
        ("impedance", "conductance_us_per_km", 1),
    ):
        nominal, high = (quietly(study, cable)[name] for cable in cables)
        assert high == close(ratio * nominal, 1e-12), name


def test_a_series_of_one_power_is_as_hot_as_that_power():
    keys = {"operation.power_factor": -0.95, "operation.voltage_pu": 0.95}
    most = quietly("link", armourcalc.load(FARM, keys))["rating_mw"]
    load = {"load.values": [most, most], "load.unit": "MW", "load.step_minutes": 60}
    steady = quietly("transient", armourcalc.load(FARM, keys | load))
    assert steady["highest_temperature_c"] == close(90, 1e-3)
    assert steady["dynamic_rating_mw"] == close(most, 1e-3)


def test_a_table_says_which_power_factor_and_voltage_were_used():
    assert "The power factor is assumed to be 1." in text_of("link", FARM)
    text = text_of("link", FARM, *sets("operation.power_factor=-0.95", "operation.voltage_pu=0.9"))
    assert "is -0.95, and the farm absorbs" in text
    assert "0.9 times the nominal voltage" in text
    assert "-0.5 to -1" in refused("link", FARM, *sets("operation.power_factor=0.3"))


@pytest.mark.parametrize("factor", [0.9, -0.9])
def test_without_a_line_a_power_factor_raises_the_current(factor):
    supply = Supply(np.full(1, 66e3), np.full(1, factor))
    assert 60e6 * supply.amperes_per_watt.item() == close(583.18, 1e-5)  # 60 MW/(√3 · 66 kV · 0.9)


def test_a_links_loss_is_that_of_a_constant_load():
    (link,), (year,) = (
        records(command, CASES / "short-duct.toml") for command in ("link", "transient")
    )
    assert link["link_loss_mw"] == close(year["energy_loss_mwh_per_year"] / 8760, 5e-4)
    assert link["link_loss_mw"] == close(3.32, 2e-3)


def test_the_yearly_loss_of_a_current_includes_the_dielectric_loss():
    lengths = sets(
        *(f"installation.{n}.length_km={km}" for n, km in ((1, 1e-6), (2, 1e-6), (3, 10)))
    )
    load = sets(
        "load.values=[700]", "load.unit=A", "load.step_minutes=60", "operation.current_a=700"
    )
    (year,), (loss,), (rated,) = (
        records(c, EXPORT, *lengths, *load) for c in ("transient", "loss", "rating")
    )
    watts = loss["total_loss_w_per_m"] + rated["dielectric_loss_w_per_m"]
    assert year["energy_loss_mwh_per_year"] == close(watts * 1e4 * 8760 / 1e6, 1e-3)


def test_the_current_at_the_sending_end_limits_a_link():
    """With the whole reactor at the sending end, the charging current is highest there."""
    alone = ["installation.1.depth_to_axis_m=14", "operation.reactor_share=1"]
    (link,), (rated,) = (records(command, TWO, *sets(*alone)) for command in ("link", "rating"))
    (flow,) = records("link", TWO, *sets(*alone, f"operation.power_mw={link['rating_mw']}"))
    assert flow["sending_current_a"] == close(rated["installation_1_rating_a"], 1e-6)
    assert link["rating_mw"] == link["installation_1_rating_mw"] < link["installation_2_rating_mw"]


def test_the_tables_of_a_link_say_what_they_are_for():
    assert "MW for each cable" in text_of("link", TWO)
    assert "for each cable" in run("link", TWO, *sets("operation.power_mw=400")).stderr
    farm = text_of("link", FARM)
    assert ("for a continuous load" in farm, "Under the load series" in farm) == (True, True)
    assert "bonded at both ends" in farm


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (
            (
                "link",
                FARM,
                *sets(
                    "operation.voltage_kv=66",
                    "installation.2.length_km=400",
                    "operation.power_mw=1",
                ),
            ),
            "voltage-limit",
        ),
        (("transient", FARM, *sets("load.values=[1,-9999,2]")), "negative-peak"),
        (
            (
                "transient",
                FARM,
                *sets("load.values=[1,0.2]", "load.step_minutes=14400", "load.peak_mw=200"),
            ),
            "short-series",
        ),
    ],
)
def test_the_warnings_of_a_link_and_its_load(arguments, code):
    assert code in codes(run(*arguments))


@pytest.mark.parametrize("study", ["loss", "lambda2", "impedance", "field"])
def test_a_power_gives_the_links_highest_current(study):
    (flow,) = records("link", POWER_ONLY)
    current = max(flow["sending_current_a"], flow["receiving_current_a"])
    (stated,) = records(study, POWER_ONLY, *sets(f"operation.current_a={current}"))
    (of_power,) = records(study, POWER_ONLY)
    for record in (stated, of_power):
        record.pop("iec_lambda2", None)  # whose own link gives a slightly other current
    assert of_power == close(stated, 1e-7)


def test_without_lengths_a_power_has_no_charging_current():
    text = POWER_ONLY.read_text().replace("length_km = 60", "")
    with pytest.raises(armourcalc.CableError, match=r"Add installation.*no-charging-current"):
        armourcalc.loss(armourcalc.loads(text))
    of_power = armourcalc.loss(armourcalc.loads(text, {"accept": "no-charging-current"}))
    stated = armourcalc.loads(text, {"operation.current_a": 350e6 / 3**0.5 / 220e3})
    assert of_power == close(armourcalc.loss(stated), 1e-12)
