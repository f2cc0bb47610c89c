"""Short-circuit ratings against hand calculations."""

import math

import numpy as np

import armourcalc
from tests.support import (
    ARRAY,
    EXPORT,
    OFFERS,
    close,
    quietly,
    records,
    sets,
)


def described(path, *arguments):
    return records("describe", path, *arguments)[0]


def adiabatic_ka(constant, beta, area, start, end, seconds=1):
    return 1e-3 * constant * area * np.sqrt(np.log((end + beta) / (start + beta)) / seconds)


def test_short_circuit_ratings():
    (found,), size = records("rating", EXPORT), described(EXPORT)
    assert found["conductor_short_circuit_ka"] == close(
        adiabatic_ka(226, 234.5, 1000, 90, 250), 2e-3
    )
    area = np.pi * 3.6 * (size["sheath.outer_diameter_mm"] - 3.6)
    by_hand = adiabatic_ka(41.16, 230, area, found["sheath_temperature_c"], 170)
    assert found["sheath_short_circuit_ka"] == close(by_hand, 2e-3)
    (longer,) = records("rating", EXPORT, *sets("thermal.short_circuit_s=4"))
    assert longer["sheath_short_circuit_ka"] == close(found["sheath_short_circuit_ka"] / 2, 1e-8)


def test_the_weakest_cable_of_a_route_sets_its_short_circuit_rating():
    (whole,), (landfall,) = (
        records("rating", OFFERS[2], *s) for s in ([], ["--section", "landfall"])
    )
    assert whole["conductor_short_circuit_ka"] == close(
        adiabatic_ka(148, 228.1, 1800, 90, 250), 2e-3
    )
    assert landfall["conductor_short_circuit_ka"] == close(
        adiabatic_ka(226, 234.5, 2000, 90, 250), 2e-3
    )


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
