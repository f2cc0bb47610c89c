"""Verdicts that need two features at once. The expected values come from single sections."""

import re

import pytest

import armourcalc
from tests.support import (
    CASES,
    ROOT,
    USUAL_FILLER,
    close,
    codes,
    quietly,
    records,
    run,
    sets,
    text_of,
    varied,
)

FOLDER = CASES / "verdicts"
PRICED, POWER_ONLY = FOLDER / "priced.toml", FOLDER / "power-only.toml"
RESISTANCE = FOLDER / "limit-resistance.toml"
STEEL = "armour.relative_permeability"


@pytest.mark.parametrize(
    ("name", "study", "column", "section", "value"),
    [
        ("limit-resistance", "loss", "resistance_ohm_per_km", "sea", 0.0508),
        ("limit-diameter", "describe", "outer_diameter_mm", "land", 275.8),
        ("limit-surface", "loss", "surface_temperature_c", "land", 64.9),
        ("limit-source", "rating", "heat_source_rise_k", "land", 7.25),
        ("limit-fibre", "field", "fibre_voltage_v_per_km", "land", 37.3),
        ("limit-curve", "loss", "armour_flux_density_t", "land", 0.0708),
        ("sediment-two-cables", "loss", "sediment_rise_k", "buried", 2.108),
    ],
)
def test_a_limit_holds_in_every_section(name, study, column, section, value):
    result = run("check", path := FOLDER / f"{name}.toml")
    breach = re.search(rf'{column} = (\S+) is above .* in the section "{section}"', result.stdout)
    alone = quietly(study, armourcalc.load(path), section=section)[column]
    assert (result.exit_code, float(breach[1]), alone) == (
        1,
        close(alone, 1e-8),
        close(value, 1e-3),
    )


def test_a_key_without_a_number_is_limited_in_every_table():
    result = run("check", RESISTANCE, *sets("limits.installation.ambient_c=14"))
    assert "installation.2.ambient_c = 15 is above" in result.stdout


@pytest.mark.slow
def test_the_report_judges_the_worst_layer(tmp_path):
    double = ROOT / "cables" / "double-armoured.toml"
    narrow, wide = sorted(
        t["wire_gap_mm"] for t in armourcalc.permeability(armourcalc.load(double))
    )
    between = sets(f"limits.wire_gap_mm={(narrow + wide) / 2}")
    run("report", double, *between, "-o", page := tmp_path / "report.html")
    assert "Breaks 1 limit" in page.read_text(encoding="utf-8")


def test_a_route_with_several_cables_leads_with_each_loss_and_the_mean():
    sea, duct = (records("loss", RESISTANCE, "--section", name)[0] for name in ("sea", "HDD"))
    (route,), (line,) = records("loss", RESISTANCE), records("impedance", RESISTANCE)
    for name in ("armour_loss_w_per_m", "total_loss_w_per_m"):
        assert route[f"mean_{name}"] == close((89 * sea[name] + duct[name]) / 90, 1e-8)
    for name in ("resistance_ohm_per_km", "reactance_ohm_per_km"):
        assert route[f"mean_{name}"] == line[name]
    assert re.search(r"5.98 W/m in sea \(the base .* mean .* 5.92 W/m", text_of("loss", RESISTANCE))


def test_the_fibre_and_the_electric_field_are_the_highest_along_the_route():
    cable = armourcalc.load(FOLDER / "limit-fibre.toml")
    sections = [quietly("field", cable, section=name) for name in ("sea", "land")]
    for name in ("fibre_voltage_v_per_km", "electric_field_uv_per_m", "magnetic_field_ut"):
        assert quietly("field", cable)[name] == close(max(s[name] for s in sections), 1e-12)


@pytest.mark.parametrize("study", ["transient", "rating"])
def test_steels_that_tie_on_the_rating_are_told_apart_by_their_loss(study):
    (worst,) = records(
        study, FOLDER / "stainless-landfall.toml", "--worst-case", *sets(USUAL_FILLER)
    )
    assert worst[STEEL] == "600-360j"
    assert worst.get("highest_temperature_c", 91) == close(91.0, 5e-4)


@pytest.mark.slow
def test_two_unknown_steels_are_at_their_worst_together():
    values = re.findall(
        r"= (\S+) is above",
        run("check", FOLDER / "two-unknown-steels.toml", *sets(USUAL_FILLER)).stdout,
    )
    assert [*map(float, values)] == close([15_948, 33.49e6], 1e-4)


@pytest.mark.parametrize(
    ("name", "axis", "values"),
    [
        ("variant-sweep", "variant.conductor.area_mm2", (1000, 1200)),
        ("variant-sweep", "conductor.area_mm2", (1200, 1000)),
        ("variant-sweep-steel", "variant.armour.material", ("steel", "stainless")),
        ("variant-sweep-steel", "variant.armour.material", ("stainless", "steel")),
        ("priced", "armour.material", ("stainless", "steel")),
    ],
)
def test_a_row_of_a_sweep_is_the_file_with_set(name, axis, values):
    path, spec = FOLDER / f"{name}.toml", varied(f"{axis}={values[0]},{values[1]}")
    ratings = [records("rating", path, *sets(f"{axis}={v}"))[0]["rating_a"] for v in values]
    rows = records("sweep", path, *spec, "--columns", "rating_a")
    assert [row["rating_a"] for row in rows] == close(ratings, 1e-8)
    bounds = records("bounds", path, *spec, "--columns", "rating_a")
    assert [bound["value"] for bound in bounds] == close(sorted(ratings), 1e-8)


def test_a_sweep_enforces_what_check_enforces():
    axis = varied("operation.current_a=700,750")
    result = run("sweep", FOLDER / "limit-curve.toml", *axis, "--within-limits")
    assert (result.exit_code, 'in the section "land"' in result.stderr) == (1, True)


def test_another_metal_drops_the_values_of_the_files_own():
    choice = (*varied("armour.material=steel,stainless"), "--lowest", "total_cost")
    (row,) = records("sweep", PRICED, *choice)
    assert (row["armour.material"], row["total_cost"]) == ("stainless-steel", close(80.82e6, 1e-4))
    kept = run("sweep", PRICED, *varied(f"{STEEL}=500,500-250j"), "--highest", "total_cost")
    assert (codes(kept), "1 of the designs" in kept.stderr) == ({"doubtful-designs"}, True)
    unnamed = armourcalc.load(
        ROOT / "cables" / "paper-2.4m.toml",
        {"armour.material": "steel", "armour.temperature_c": 20},
    )
    assert unnamed.values[STEEL] == 600 - 350j


def test_a_design_without_the_unknown_has_an_empty_cell_for_it():
    file = FOLDER / "stainless-landfall.toml"
    rows = records("sweep", file, "--worst-case", *varied("armour.material=stainless,steel"))
    assert [row[STEEL] for row in rows] == [None, records("loss", file, "--worst-case")[0][STEEL]]


@pytest.mark.parametrize("study", ["loss", "lambda2", "impedance", "field"])
def test_a_power_gives_the_links_highest_current(study):
    (flow,) = records("link", POWER_ONLY)
    current = max(flow["sending_current_a"], flow["receiving_current_a"])
    (stated,) = records(study, POWER_ONLY, *sets(f"operation.current_a={current}"))
    (of_power,) = records(study, POWER_ONLY)
    for record in (stated, of_power):
        record.pop("iec_lambda2", None)  # whose own link gives a slightly other current
    assert of_power == close(stated, 1e-7)


def test_without_a_load_the_cost_is_that_of_the_links_loss():
    (flow,), (cost,) = records("link", POWER_ONLY), records("cost", POWER_ONLY)
    annuity = (1 - 1.06**-30) / 0.06
    assert cost["loss_cost"] == close(flow["link_loss_mw"] * 8760 * 70 * annuity, 1e-8)


def test_without_lengths_a_power_has_no_charging_current():
    text = POWER_ONLY.read_text().replace("length_km = 60", "")
    with pytest.raises(armourcalc.CableError, match=r"Add installation.*no-charging-current"):
        armourcalc.loss(armourcalc.loads(text))
    of_power = armourcalc.loss(armourcalc.loads(text, {"accept": "no-charging-current"}))
    stated = armourcalc.loads(text, {"operation.current_a": 350e6 / 3**0.5 / 220e3})
    assert of_power == close(armourcalc.loss(stated), 1e-12)
