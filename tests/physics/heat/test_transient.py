import numpy as np
import pytest

import armourcalc
from tests.reference.cases import transient_errors
from tests.support import (
    ARRAY,
    CABLES,
    EXPORT,
    close,
    edited,
    quiet_loss,
    quiet_rating,
    quietly,
    reference_rows,
    warnings_ignored,
)

SERIES = reference_rows("transient_series")
WIND = [float(row["per_unit"]) for row in SERIES[:480]]
HIGHEST, PEAK = "highest_temperature_c", "dynamic_rating_a"
SOIL = {"ambient_c": 12, "depth_to_axis_m": 3, "soil_resistivity_k_m_per_w": 0.9}
DUCT = {"kind": "duct", **SOIL, "duct_inner_diameter_mm": 440, "duct_outer_diameter_mm": 500}
TUBE = {"tube_inner_diameter_mm": 550, "tube_outer_diameter_mm": 580, "air_length_m": 15}
SECTIONS = {
    "buried": {"kind": "buried", **SOIL},
    "group": {"kind": "buried", **SOIL, "cable_count": 3, "spacing_m": 2},
    "wet duct": {**DUCT, "duct_fill": "water"},
    "dry duct": {**DUCT, "duct_fill": "air"},
    "air": {"kind": "air", "ambient_c": 30, "sun_w_per_m2": 1000},
    "water": {"kind": "water", "ambient_c": 10},
    "j-tube": {"kind": "j-tube", "ambient_c": 20, "sun_w_per_m2": 600, **TUBE},
    "given": {"kind": "given", "ambient_c": 20, "t4_k_m_per_w": 0.4},
}
CURVE = {"flux_density_t": [0, 0.1, 0.5], "real": [150, 500, 900], "loss": [30, 300, 500]}


def loaded(section, values, curved=False, **load):
    def edit(tables):
        tables["installation"] = SECTIONS[section]
        tables["accept"] = ["power-above-peak", "long-steps"]
        tables["load"] = {"values": list(values), "step_minutes": 60, "peak_a": 600} | load
        if curved:
            del tables["armour"]["relative_permeability"]
            tables["armour"]["permeability_curve"] = CURVE

    return edited(EXPORT, edit)


def transient(cable, model="refined"):
    with warnings_ignored():
        found = armourcalc.transient(cable, model=model)
    return {name: found[name] for name in (HIGHEST, PEAK)}


@pytest.mark.slow
@pytest.mark.parametrize("row", reference_rows("transient_cables"), ids=lambda row: row["case"])
def test_every_hour_against_finite_elements(row):
    assert np.abs(transient_errors(row, SERIES)).max() < 0.6


@pytest.mark.slow
@pytest.mark.parametrize("model", ["refined", "iec"])
@pytest.mark.parametrize("section", SECTIONS)
def test_a_flat_load_gives_the_steady_state(section, model):
    cable = loaded(section, [1, 1, 1], peak_a=500)
    found = transient(cable, model)
    assert found[PEAK] == close(quiet_rating(cable, model)["rating_a"], 1e-4)
    with warnings_ignored():
        name = "conductor_temperature_c"
        steady = armourcalc.sweep(cable, {"operation.current_a": [500]}, model=model, columns=name)
    assert found[HIGHEST] == pytest.approx(steady[name][0], abs=0.1)


@pytest.mark.slow
def test_a_steel_curve_follows_the_current():
    cable = loaded("buried", [1], curved=True, peak_a=750)
    assert transient(cable)[PEAK] == close(quiet_rating(cable)["rating_a"], 1e-4)
    steady = quiet_loss(cable)["conductor_temperature_c"]
    assert transient(cable)[HIGHEST] == pytest.approx(steady, abs=0.1)


@pytest.mark.slow
@pytest.mark.parametrize("section", SECTIONS)
def test_a_series_scaled_to_its_rating_reaches_the_limit(section):
    peak = transient(loaded(section, WIND))[PEAK]
    assert transient(loaded(section, WIND, peak_a=peak))[HIGHEST] == pytest.approx(90, abs=0.01)
    assert peak >= (1 - 1e-4) * quiet_rating(loaded(section, WIND))["rating_a"]


@pytest.mark.slow
@pytest.mark.parametrize("section", ["buried", "dry duct", "air"])
def test_repeating_or_turning_a_series_or_halving_its_step_changes_nothing(section):
    once = transient(loaded(section, WIND))
    for other in (WIND * 20, WIND[100:] + WIND[:100]):
        assert transient(loaded(section, other)) == close(once, 1e-4)
    halved = loaded(section, np.repeat(WIND, 2).tolist(), step_minutes=30)
    assert transient(halved) == close(once, 3e-4)


def test_the_first_moment_of_a_step_is_adiabatic():
    cold = transient(loaded("buried", [1], peak_a=1, initial_current_a=0))[HIGHEST]
    step = loaded("buried", [1], peak_a=5000, step_minutes=0.02, initial_current_a=0)
    metals = {f"{part}.temperature_c": cold for part in ("conductor", "sheath", "armour")}
    watts = quiet_loss(armourcalc.load(EXPORT, {"operation.current_a": 5000} | metals))
    adiabatic = watts["conductor_loss_w_per_m"] * 1.2 / (3 * 1e-3 * 3.45e6)
    # The first slice of insulation warms with the metal.
    assert 0.85 * adiabatic < transient(step)[HIGHEST] - cold < adiabatic


def test_a_step_ends_at_the_steady_state_of_its_own_current(monkeypatch):
    """The steps are years long, and splitting them into hours would add nothing here."""
    monkeypatch.setattr("armourcalc.studies.engine.scaled_load.MOST_STEPS", 1000)
    step = loaded("buried", [1] * 50, step_minutes=1e7, initial_current_a=100)
    flat = transient(loaded("buried", [1]))
    assert transient(step)[HIGHEST] == pytest.approx(flat[HIGHEST], abs=0.02)


def step_from(path, initial, current, minutes, count):
    load = {"values": [current] * count, "unit": "A", "step_minutes": minutes}
    load["initial_current_a"] = initial
    with warnings_ignored():
        return armourcalc.transient(
            armourcalc.load(path, {f"load.{k}": v for k, v in load.items()})
        )


def test_a_long_step_gives_what_its_hours_give():
    long, short = step_from(ARRAY, 0, 620, 720, 1), step_from(ARRAY, 0, 620, 10, 72)
    assert long["highest_temperature_c"] == pytest.approx(short["highest_temperature_c"], abs=0.05)
    assert long["dynamic_rating_a"] == close(short["dynamic_rating_a"], 5e-4)


def test_the_starting_state_counts():
    with warnings_ignored():
        steady = armourcalc.loss(armourcalc.load(EXPORT, {"operation.current_a": 870}))
    found = step_from(EXPORT, 870, 300, 1440, 1)
    assert found["highest_temperature_c"] == pytest.approx(
        steady["conductor_temperature_c"], abs=0.05
    )
    assert found["dynamic_rating_a"] == 0


def test_a_cable_with_only_stated_resistances_warms_up_to_its_steady_state():
    step = {"values": [800] * 400, "unit": "A", "step_minutes": 60, "initial_current_a": 0}
    keys = {f"load.{name}": value for name, value in step.items()}
    cable = armourcalc.load(CABLES / "cigre-tb880-2.toml", keys | {"operation.current_a": 800})
    flat = cable.replace({"load.initial_current_a": 800})
    steady = quietly("transient", flat)[HIGHEST]
    course = quietly("history", cable)["conductor_temperature_c"]
    assert (np.diff(course) > -1e-6).all()
    assert course[0] < steady - 30
    assert course[-1] == pytest.approx(steady, abs=0.1)
