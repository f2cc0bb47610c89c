"""Thick sheaths and wire screens, and the shortcuts that make many cores fast."""

import mpmath
import numpy as np
import pytest

import armourcalc
from armourcalc.numerics.cache import cores_memory, memory
from armourcalc.physics.armour import wire_row
from armourcalc.physics.cores import responses as core_responses
from armourcalc.physics.cores import solution as cores
from armourcalc.physics.cores.metals import wall_impedance
from armourcalc.physics.design import MU0
from tests.support import (
    ARRAY,
    COMSOL,
    LAYERS,
    TB880,
    cable_of,
    close,
    edited,
    quiet_loss,
    reference_rows,
    warnings_ignored,
)

# The validation page's worst errors, rounded up in their last digit.
HARMONIC = {
    "armour_loss_w_per_m": 0.32e-2,
    "sheath_loss_w_per_m": 0.55e-2,
    "conductor_loss_w_per_m": 0.026e-2,
    "sheath_current_a": 0.054e-2,
    "resistance_ohm_per_km": 0.42e-2,
    "reactance_ohm_per_km": 0.027e-2,
}
SCREENED = {
    "armour_loss_w_per_m": 0.36e-2,
    "sheath_loss_w_per_m": 0.77e-2,
    "conductor_loss_w_per_m": 0.035e-2,
    "sheath_current_a": 0.39e-2,
    "resistance_ohm_per_km": 0.086e-2,
    "reactance_ohm_per_km": 0.032e-2,
}
BESSEL = (mpmath.besseli, mpmath.besselk)
SCREEN_ROWS = reference_rows("screened_cables")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("row", "tolerances"),
    [(row, HARMONIC) for row in reference_rows("harmonic_cables")]
    + [(row, SCREENED) for row in SCREEN_ROWS],
)
def test_against_finite_elements(row, tolerances):
    found = armourcalc.loss(cable_of(row | {"accept": ["no-sheath", "no-hysteresis"]}))
    for name, tolerance in tolerances.items():
        assert found[name] == close(float(row[name]), tolerance), name
    supplied = 3e-3 * found["resistance_ohm_per_km"] * float(row["operation.current_a"]) ** 2
    assert found["total_loss_w_per_m"] == close(supplied, 1e-9)
    omega = 2 * np.pi * float(row["operation.frequency_hz"])
    expected = 1e3 * float(row["reactance_ohm_per_km"]) / omega
    assert found["inductance_mh_per_km"] == close(expected, tolerances["reactance_ohm_per_km"])


def bessel_wall(n, gamma, inner, outer):
    def dirichlet_to_neumann(solutions):
        """`solutions` gives two of them at a radius, and r d/dr of both."""
        (at_inner, slope_inner), (at_outer, slope_outer) = solutions(inner), solutions(outer)
        slopes = mpmath.matrix([[-slope for slope in slope_inner], slope_outer])
        return slopes * mpmath.matrix([at_inner, at_outer]) ** -1

    def metal(r):
        x, scales = gamma * r, (mpmath.exp(-gamma * outer), mpmath.exp(gamma * inner))
        i, k = (
            [f(order, x) * s for order in (n, n + 1)] for f, s in zip(BESSEL, scales, strict=True)
        )
        return [i[0], k[0]], [n * i[0] + x * i[1], n * k[0] - x * k[1]]

    def air(r):
        rising, falling = (r / outer) ** n, (inner / r) ** n
        return (
            ([rising, falling], [n * rising, -n * falling]) if n else ([1, mpmath.log(r)], [0, 1])
        )

    return (dirichlet_to_neumann(metal) - dirichlet_to_neumann(air)) ** -1


@pytest.mark.parametrize(
    ("hertz", "conductivity", "inner", "outer"),
    [
        (0.1, 1e4, 0.04, 0.04002),
        (50, 4e6, 0.04, 0.0435),
        (1e4, 4e6, 0.02, 0.0235),
        (2e4, 1e8, 0.03, 0.05),
        (50, 5e7, 0.0005, 0.02),
    ],
)
def test_the_wall_is_the_bessel_solution_from_a_foil_to_many_skin_depths(
    hertz, conductivity, inner, outer
):
    factor = 1j * hertz * MU0
    (found,) = wall_impedance(*(np.array([v]) for v in (factor, conductivity, inner, outer)), 6)
    with mpmath.workdps(30 if hertz > 1 else 90):
        gamma = mpmath.sqrt(2 * mpmath.pi * factor * conductivity)
        for n in (0, 1, 6):
            exact = factor * bessel_wall(n, gamma, mpmath.mpf(inner), mpmath.mpf(outer))
            expected = np.array(exact.tolist(), dtype=complex)
            assert np.abs(found[n] - expected).max() < 1e-9 * np.abs(expected).max()


@pytest.mark.parametrize("key", ["operation.frequency_hz", "sheath.thickness_mm"])
def test_there_is_no_step_between_thin_and_thick_walls(key):
    """A step would stand out in the third differences of a smooth curve."""
    values = np.geomspace(*((1, 1e4) if "frequency" in key else (0.02, 6)), 240)
    cable = armourcalc.load(COMSOL, {"operation.frequency_hz": 2000})
    found = armourcalc.sweep(cable, {key: values})
    for name in ("sheath_loss_w_per_m", "reactance_ohm_per_km"):
        assert np.abs(np.diff(np.log(found[name]), 3)).max() < 2e-4


def test_a_sheath_that_hardly_conducts_is_no_sheath():
    faint = {"sheath.conductivity_s_per_m": 1e4, "sheath.thickness_mm": 0.02}
    found = armourcalc.loss(armourcalc.load(COMSOL, faint))
    without = quiet_loss(edited(COMSOL, lambda tables: tables.pop("sheath")))
    for name in ("armour_loss_w_per_m", "conductor_loss_w_per_m", "reactance_ohm_per_km"):
        assert found[name] == close(without[name], 1e-5)


def screen_alone(**changes):
    row = next(row for row in SCREEN_ROWS if not row["sheath.bonding"])
    return row | {key.replace("__", "."): value for key, value in changes.items()}


@pytest.mark.parametrize("model", ["refined", "formula", "exact", "wires", "iec"])
def test_a_screen_loses_its_current_in_its_resistance(model):
    keys = screen_alone(screen__lay_angle_deg=20)
    found = quiet_loss(cable_of(keys), model)
    helix, lay = 1e-3 * float(keys["cores.helix_radius_mm"]), float(keys["cores.lay_length_m"])
    around = 1.29 * np.sqrt(3) if model == "iec" else 2
    area = 1e-6 * float(keys["screen.area_mm2"]) * np.cos(np.radians(20))
    ohms = np.hypot(1, around * np.pi * helix / lay) / (
        float(keys["screen.conductivity_s_per_m"]) * area
    )
    assert found["sheath_loss_w_per_m"] == close(3 * ohms * found["sheath_current_a"] ** 2, 1e-9)


@pytest.mark.parametrize("model", ["refined", "iec"])
def test_a_screen_bonded_at_one_point_is_no_screen(model):
    keys = screen_alone(screen__bonding="single-point")
    found = quiet_loss(cable_of(keys), model)
    without = quiet_loss(cable_of({k: v for k, v in keys.items() if "screen" not in k}), model)
    assert found["sheath_loss_w_per_m"] < 1e-20
    assert found["armour_loss_w_per_m"] == close(without["armour_loss_w_per_m"], 1e-8)


def test_iec_puts_a_screen_and_a_foil_in_parallel():
    keys = SCREEN_ROWS[2] | {"armour.relative_permeability": 1, "cores.lay_length_m": 300}
    found = quiet_loss(cable_of(keys), "iec")
    ohms = 1 / (47e6 * 25e-6 + 28e6 * np.pi * 46.2e-3 * 0.2e-3)
    reactance = 100 * np.pi * 2e-7 * np.log(2 * np.sqrt(3) * 30.63 / ((44.3 + 46.2) / 2))
    assert found["sheath_current_a"] == close(680 / np.hypot(1, ohms / reactance), 1e-6)


@pytest.mark.parametrize("hertz", [50, 1e4])
def test_iterated_echoes_are_the_direct_solution(hertz, monkeypatch):
    axes = {"armour.wire_count": "20:110:2", "cores.lay_length_m": [1.5, 3]}
    cable = armourcalc.load(COMSOL, {"operation.frequency_hz": hertz})
    iterated = armourcalc.sweep(cable, axes)
    monkeypatch.setattr(cores, "_MOST_ECHOES", 0)
    for name, values in armourcalc.sweep(cable, axes).items():
        assert iterated[name] == close(values, 1e-10)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "axes", "columns"),
    [
        (
            LAYERS,
            {"installation.depth_to_axis_m": "0.3:6:0.1"},
            ["rating_a", "sheath_temperature_c"],
        ),
        (ARRAY, {"operation.current_a": "300:500:1"}, ["sheath_loss_w_per_m", "lambda2"]),
        (TB880, {"sheath.temperature_c": "20:90:1"}, ["sheath_loss_w_per_m", "lambda2"]),
    ],
)
def test_tables_over_temperature_give_what_each_design_gives(path, axes, columns, monkeypatch):
    cable = armourcalc.load(path, {"accept": ["above-limit"]})
    axes = {"armour.lay_length_m": [1.8, 2.0, 2.2, 2.4], **axes}
    tabulated = armourcalc.sweep(cable, axes, columns=columns)
    memory.clear()
    cores_memory.clear()
    monkeypatch.setattr(core_responses, "_MOST_NODES", 0)
    monkeypatch.setattr(wire_row, "_COVER_NODES", 10**6)
    direct = armourcalc.sweep(cable, axes, columns=columns)
    for name in columns:
        assert tabulated[name] == close(direct[name], 1e-10)
        assert (tabulated[name] != direct[name]).any()  # or no table was used


@pytest.mark.parametrize("order", [(0, 1, 2), (2, 0, 1), (1, 2, 0)])
def test_the_order_of_axes_changes_no_result(order, monkeypatch):
    monkeypatch.setattr("armourcalc.studies.sweep.worker.CORES_AT_ONCE", 2)
    axes = [
        ("cores.lay_length_m", [2, 2.5, 3, 3.5, 4]),
        ("armour.wire_count", [60, 110, 114, 80]),
        ("armour.lay_length_m", [2.2, 3, 4]),
    ]
    with warnings_ignored():
        found = armourcalc.sweep(
            armourcalc.load(COMSOL), dict(axes[at] for at in order), skip_invalid=True
        )
    assert len(found["lambda1"]) == 45
    for row in range(0, 45, 4):
        alone = quiet_loss(armourcalc.load(COMSOL, {key: found[key][row] for key, _ in axes}))
        assert {name: found[name][row] for name in alone} == close(alone, 1e-10)
