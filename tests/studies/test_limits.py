"""A limit holds in every section and layer. The expected values come from single sections."""

import re

import pytest

import armourcalc
from tests.support import (
    CASES,
    ROOT,
    close,
    quietly,
    run,
    sets,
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


def test_a_sweep_enforces_what_check_enforces():
    axis = varied("operation.current_a=700,750")
    result = run("sweep", FOLDER / "limit-curve.toml", *axis, "--within-limits")
    assert (result.exit_code, 'in the section "land"' in result.stderr) == (1, True)
