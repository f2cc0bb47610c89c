"""Mass and cost against hand calculations."""

import math

import numpy as np
import pytest

import armourcalc
from tests.support import (
    ARRAY,
    CABLES,
    CASES,
    EXPORT,
    OFFERS,
    close,
    quietly,
    records,
    refused,
    run,
    sets,
    varied,
)

PRICES = {"cost.energy_per_mwh": 70, "cost.years": 30}
FOLDER = CASES / "verdicts"
PRICED, POWER_ONLY = FOLDER / "priced.toml", FOLDER / "power-only.toml"


def described(path, *arguments):
    return records("describe", path, *arguments)[0]


def test_masses():
    found = described(EXPORT)
    in_cores, in_armour = 3 / np.cos(np.radians(8)), 134 / np.cos(np.radians(14))
    lead = np.pi * 3.6 * (found["sheath.outer_diameter_mm"] - 3.6)
    assert found["conductor_mass_kg_per_m"] == close(8890 * 1000e-6 * in_cores, 1e-6)
    assert found["sheath_mass_kg_per_m"] == close(11340 * lead * 1e-6 * in_cores, 1e-6)
    assert found["armour_mass_kg_per_m"] == close(7850 * np.pi * 0.0025**2 * in_armour, 1e-6)


def test_the_cost_of_an_offer_with_a_variant():
    def per_metre(section, conductor, armour):
        mass = described(OFFERS[2], "--section", section)
        prices = {"conductor": conductor, "sheath": 2.5, "armour": armour}
        return 650 + sum(mass[f"{part}_mass_kg_per_m"] * price for part, price in prices.items())

    (found,), (year,) = records("cost", OFFERS[2]), records("transient", OFFERS[2])
    cable = 48_400 * per_metre("seabed", 3, 1.5) + 1200 * per_metre("landfall", 10, 5)
    loss = 70 * year["energy_loss_mwh_per_year"] * sum(1.06**-n for n in range(1, 31))
    assert (found["cable_cost"], found["loss_cost"]) == close((cable, loss), 1e-6)
    assert found["total_cost"] == close(cable + loss, 1e-6)


def test_without_a_load_the_current_flows_all_year():
    cable = armourcalc.load(ARRAY, PRICES | {"installation.length_km": 2, "cost.cable_per_m": 0})
    watts = quietly("loss", cable)["total_loss_w_per_m"]
    watts += quietly("rating", cable)["dielectric_loss_w_per_m"]
    found = quietly("cost", cable)
    assert found["loss_cost"] == close(watts * 2000 * 8760e-6 * 70 * 30, 1e-3)
    assert found["cable_cost"] == 0


@pytest.mark.parametrize(
    "key", ["stainless_steel_per_kg", "lead_per_kg", "energy_per_mwh", "years"]
)
def test_a_missing_price_is_an_error(key, tmp_path):
    for path in OFFERS[2].parent.iterdir():
        lines = path.read_text(encoding="utf-8").splitlines()
        kept = (line for line in lines if not line.startswith(key))
        (tmp_path / path.name).write_text("\n".join(kept), encoding="utf-8")
    assert f"cost.{key}" in refused("cost", tmp_path / OFFERS[2].name)


def test_every_number_of_describe_is_a_column():
    numbers = {k: v for k, v in described(EXPORT).items() if not isinstance(v, str | bool | list)}
    del numbers["armour.cover_percent"], numbers["limits.rating_a.min"]
    axis = varied("armour.cover_percent=96")
    (row,) = records("sweep", EXPORT, *axis, "--columns", ",".join(numbers))
    assert {name: row[name] for name in numbers} == close(numbers, 1e-8)


def test_a_size_can_be_limited_and_ranked(tmp_path):
    path = tmp_path / "cable.toml"
    limits = '"armour.wire_count" = { min = 120 }\nouter_diameter_mm = 245\n'
    path.write_text(EXPORT.read_text(encoding="utf-8") + limits, encoding="utf-8")
    axis = varied("armour.wire_diameter_mm=4,5,6")
    (best,) = records("sweep", path, *axis, "--within-limits", "--highest", "armour_mass_kg_per_m")
    assert best["armour.wire_diameter_mm"] == 5
    assert run("check", path).exit_code == 0
    assert run("check", path, *sets("armour.wire_diameter_mm=6")).exit_code == 1


@pytest.mark.parametrize("model", ["refined", "iec"])
def test_the_cheapest_conductor_for_each_current(model):
    prices = PRICES | {"installation.length_km": 2}
    prices |= {f"cost.{metal}_per_kg": 30 for metal in ("copper", "aluminium", "lead", "steel")}
    areas, currents = (150, 240, 400, 630), (100, 250, 400)
    axes = {"operation.current_a": currents, "conductor.area_mm2": areas}
    cable = armourcalc.load(CABLES / "array-66kv.toml", prices)
    options = {"vary": axes, "model": model, "columns": ["total_cost"]}
    every = quietly("sweep", cable, **options)["total_cost"].reshape(3, 4)
    best = quietly("sweep", cable, **options, lowest="total_cost", for_each="operation.current_a")
    assert list(best["operation.current_a"]) == list(currents)
    assert list(best["conductor.area_mm2"]) == [areas[at] for at in every.argmin(axis=1)]
    assert len(set(best["conductor.area_mm2"])) > 1


def test_a_load_that_no_conductor_can_carry_is_named():
    axes = varied("operation.current_a=200,600", "conductor.area_mm2=95,150")
    choice = ("--within-limits", "--lowest", "conductor.area_mm2", "--skip-invalid")
    sweep = ("sweep", ARRAY, *axes, *sets("limits.conductor_temperature_c=90"))
    result = run(*sweep, *choice, "--for-each", "operation.current_a")
    assert "no design qualifies by --model refined for operation.current_a = 600." in result.stderr
    assert "not an axis" in refused(*sweep, *choice, "--for-each", "operation.voltage_kv")
    assert "--lowest" in refused(*sweep, "--for-each", "operation.current_a")


def test_without_a_load_the_cost_is_that_of_the_links_loss():
    (flow,), (cost,) = records("link", POWER_ONLY), records("cost", POWER_ONLY)
    annuity = (1 - 1.06**-30) / 0.06
    assert cost["loss_cost"] == close(flow["link_loss_mw"] * 8760 * 70 * annuity, 1e-8)


def test_a_screens_lay_adds_to_its_mass():
    described = quietly("describe", armourcalc.load(ARRAY, {"screen.lay_angle_deg": 20}))
    lay_up = 1 / math.cos(math.radians(described["cores.lay_angle_deg"]))
    screen = 8890 * described["screen.area_mm2"] / math.cos(math.radians(20))
    foil = 2703 * described["sheath.area_mm2"]
    assert described["sheath_mass_kg_per_m"] == close(3e-6 * lay_up * (screen + foil), 1e-9)
