"""Rules that combine two parts, each against a calculation that does not use the product's own."""

import math

import numpy as np
import pytest

import armourcalc
from tests.support import ARRAY, CASES, close, quietly, with_tables

BURIED = CASES / "verdicts" / "priced.toml"
SOURCE = "[[heat_source]]\nheat_w_per_m = 60\ndepth_m = 3\n"
BESIDE = f"{SOURCE}angle_deg = 0\noffset_m = 2\n"


def test_the_heat_of_a_parallel_source_adds_to_that_of_a_crossing():
    def rise(tables):
        cable = with_tables(BURIED, tables, {"installation.depth_to_axis_m": 1.5})
        return quietly("rating", cable)["heat_source_rise_k"]

    line_and_image = 60 * 0.7 / (4 * math.pi) * math.log((4 + 4.5**2) / (4 + 1.5**2))
    assert rise(SOURCE + BESIDE) - rise(SOURCE) == close(line_and_image, 1e-4)


def test_a_larger_variant_has_the_resistance_of_its_own_size():
    variant = "[[variant]]\nconductor.area_mm2 = 1600"
    cable = with_tables(BURIED, variant, {"conductor.dc_resistance_ohm_per_km": 0.0151})
    described = quietly("describe", cable, section="1")
    assert described["conductor.dc_resistance_ohm_per_km"] == close(0.0113, 1e-9)  # IEC 60228


def test_a_line_over_the_seabed_is_further_from_the_cable():
    keys = {"installation.depth_to_axis_m": 1.5, "field.height_m": 1}
    field = quietly("field", armourcalc.load(BURIED, keys))
    assert field["net_current_field_ut"] == close(0.2 * 7 / 2.5, 2e-3)  # μ0 I/2πr of 1 % of 700 A


def test_the_weaker_of_screen_and_foil_sets_the_short_circuit_rating():
    cable = armourcalc.load(ARRAY, {"screen.lay_angle_deg": 0})
    rated, described = quietly("rating", cable), quietly("describe", cable)
    start = rated["sheath_temperature_c"]
    limits, conductances = [], []
    for area, resistivity, alpha, capacity in (
        (described["screen.area_mm2"], 1.7241e-8, 3.93e-3, 3.45e6),
        (described["sheath.area_mm2"], 2.84e-8, 4.03e-3, 2.5e6),
    ):
        beta = 1 / alpha - 20
        heating = capacity * (beta + 20) / resistivity * math.log((170 + beta) / (start + beta))
        limits.append(1e-9 * area * math.sqrt(heating))
        conductances.append(area / resistivity / (1 + alpha * (start - 20)))
    totals = [
        limit * sum(conductances) / own for limit, own in zip(limits, conductances, strict=True)
    ]
    assert max(totals) > 1.05 * min(totals)
    assert rated["sheath_short_circuit_ka"] == close(min(totals), 1e-6)


def test_a_screens_lay_adds_to_its_mass():
    described = quietly("describe", armourcalc.load(ARRAY, {"screen.lay_angle_deg": 20}))
    lay_up = 1 / math.cos(math.radians(described["cores.lay_angle_deg"]))
    screen = 8890 * described["screen.area_mm2"] / math.cos(math.radians(20))
    foil = 2703 * described["sheath.area_mm2"]
    assert described["sheath_mass_kg_per_m"] == close(3e-6 * lay_up * (screen + foil), 1e-9)


@pytest.mark.parametrize(("count", "spacing"), [(2, 3), (2, 5), (4, 2), (2, 40), (3, 3)])
def test_the_sediment_is_warmest_where_a_scan_across_the_route_finds_it(count, spacing):
    keys = {
        "depth_to_axis_m": 3,
        "cable_count": count,
        "spacing_m": spacing,
        "sediment_depth_m": 0.2,
    }
    cable = armourcalc.load(BURIED, {f"installation.{key}": value for key, value in keys.items()})
    loss, dielectric = quietly("loss", cable), quietly("rating", cable)["dielectric_loss_w_per_m"]
    x = np.linspace(0, count * spacing, 40_001)[:, None] - spacing * np.arange(count)
    scan = np.log((x**2 + 3.2**2) / (x**2 + 2.8**2)).sum(axis=1).max() * 0.7 / (4 * np.pi)
    assert loss["sediment_rise_k"] == close((loss["total_loss_w_per_m"] + dielectric) * scan, 1e-6)
    steady = {"load.values": [700, 700], "load.unit": "A", "load.step_minutes": 60}
    in_time = quietly("transient", armourcalc.load(BURIED, {**cable.values, **steady}))
    assert in_time["highest_sediment_rise_k"] == close(loss["sediment_rise_k"], 1e-3)
