import csv

import numpy as np
import pytest

import armourcalc
from tests.reference.cases import outside_field
from tests.support import (
    CASES,
    CURVED,
    EXPORT,
    OFFERS,
    PAPER,
    close,
    codes,
    quietly,
    records,
    reference_rows,
    refused,
    run,
    sets,
    text_of,
)

TOLERANCES = {"e_jacket_max_uv_per_m": (-1, 2.5), "e_wet_max_uv_per_m": (-1, 2.5)}
HELIX, CURRENT = 0.05, 1000
FOLDER = CASES / "verdicts"
PRICED = CASES / "verdicts" / "priced.toml"


def test_against_finite_elements():
    for row in reference_rows("outside_field"):
        for name, found in outside_field(row).items():
            low, high = TOLERANCES.get(name, (-0.4, 0.4))
            assert low < 100 * (found / float(row[name]) - 1) < high, name


def bare_helices(lay, distance):
    """Filament cores under a few thin wires that neither conduct nor carry flux."""
    keys = {
        "operation.current_a": CURRENT,
        "operation.frequency_hz": 50,
        "cores.helix_radius_mm": 1e3 * HELIX,
        "cores.lay_length_m": lay,
        "armour.relative_permeability": 1,
        "armour.conductivity_s_per_m": 1e4,
        "armour.wire_count": 20,
        "field.distance_m": distance,
        "accept": "straight-lay",
    }
    return quietly("field", armourcalc.load(PAPER, keys))


def biot_savart(lay, distance):
    """The highest field round three helices, in µT."""
    z = np.linspace(-400, 400, 320001)
    fade, step, k = np.cos(np.pi * z / 800) ** 2, z[1] - z[0], 2 * np.pi / lay
    sizes = []
    for angle in np.arange(4) * np.pi / 6:
        point, field = distance * np.array([np.cos(angle), np.sin(angle), 0]), 0
        for turn in 2 * np.pi * np.arange(3) / 3:
            cos, sin = np.cos(k * z + turn), np.sin(k * z + turn)
            to_point = point - np.stack([HELIX * cos, HELIX * sin, z], axis=1)
            along = np.stack([-HELIX * k * sin, HELIX * k * cos, np.ones_like(z)], axis=1)
            weight = fade * step / np.linalg.norm(to_point, axis=1) ** 3
            field = field + np.exp(1j * turn) * weight @ np.cross(along, to_point)
        sizes.append(0.1 * CURRENT * np.linalg.norm(field))
    return max(sizes)


@pytest.mark.parametrize(("lay", "distance"), [(2.4, 0.3), (3.5, 1.2)])
def test_bare_cores_give_biot_and_savarts_field(lay, distance):
    assert bare_helices(lay, distance)["twisted_field_ut"] == close(
        biot_savart(lay, distance), 2e-4
    )


def test_a_very_long_lay_gives_the_straight_wires_field():
    found = bare_helices(300, 1)
    assert found["twisted_field_ut"] == close(found["straight_field_ut"], 1e-3)
    far = 0.6 * CURRENT * HELIX / np.sqrt(2) / 10**2
    assert bare_helices(300, 10)["straight_field_ut"] == close(far, 6e-3)


def test_the_net_current_is_shown_apart_and_as_assumed():
    found = bare_helices(2.4, 2)
    assert found["net_current_field_ut"] == close(0.2 * CURRENT / 100 / 2, 1e-3)
    parts = found["twisted_field_ut"] + found["net_current_field_ut"]
    assert found["magnetic_field_ut"] == close(parts, 1e-12)
    assert "upper limit only for an assumed net current of 1 %" in text_of("field", OFFERS[0])


def test_a_group_adds_its_cables_and_the_profile_holds_the_peak(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda f, *_, **__: figures.append(f))
    alone = ["--section", "seabed"]
    group = sets("installation.seabed.cable_count=2", "installation.seabed.spacing_m=1")
    profile, plot = tmp_path / "profile.csv", tmp_path / "field.png"
    (both,) = records("field", OFFERS[0], *alone, *group, "--profile", profile, "--plot", plot)
    (one,) = records(
        "field", OFFERS[0], *alone, *group, *sets(f"field.distance_m={np.hypot(0.5, 2.5)}")
    )
    assert both["magnetic_field_ut"] == close(2 * one["magnetic_field_ut"], 1e-3)
    with profile.open(encoding="utf-8-sig") as file:
        along = [float(row["magnetic_field_ut"]) for row in csv.DictReader(file)]
    assert max(along) == close(both["magnetic_field_ut"], 1e-4)
    assert along == close(along[::-1], 1e-5)
    drawn = {line.get_label(): line.get_ydata() for line in figures[0].axes[0].lines}
    assert close(along, 1e-8) in [list(values) for values in drawn.values()]
    assert max(max(values) for values in drawn.values()) == close(both["straight_field_ut"], 1e-2)


def test_a_steel_with_a_curve_has_the_field_of_its_permeability_at_that_current():
    cable = armourcalc.load(CURVED, {"field.distance_m": 1})
    steel = armourcalc.loss(cable)
    found = complex(steel["armour_permeability_real"], steel["armour_permeability_imag"])
    constant = cable.replace({"armour.relative_permeability": found})
    assert armourcalc.field(cable) == close(armourcalc.field(constant), 1e-7)


def test_a_long_crossing_pitch_is_warned_of():
    same_lay = sets("armour.lay_direction=right", "armour.lay_angle_deg=15", "field.distance_m=1")
    assert "field-range" in codes(run("field", EXPORT, *same_lay))


def test_the_standard_has_no_field():
    assert "field" in refused("field", OFFERS[0], "--model", "iec")


def test_a_point_inside_the_cable_is_refused():
    assert "field.distance_m" in refused("field", EXPORT, *sets("field.distance_m=0.05"))


def test_the_worst_case_has_the_highest_field():
    unknown = sets("armour.relative_permeability=unknown")
    (worst,) = records("field", OFFERS[0], *unknown, "--worst-case")
    (usual,) = records("field", OFFERS[0])
    assert worst["magnetic_field_ut"] > usual["magnetic_field_ut"]


SERIES = ("load.values=[1,0.2,0.5]", "load.step_minutes=60", "accept=power-above-peak")


def field_of(*keys, cable=EXPORT):
    return records("field", cable, *sets(*keys))[0]["magnetic_field_ut"]


@pytest.mark.parametrize(("peak", "expected"), [(850, 850), (600, 750)])
def test_the_field_is_at_the_higher_of_the_peak_and_the_current(peak, expected):
    assert field_of(*SERIES, f"load.peak_a={peak}") == field_of(f"operation.current_a={expected}")


def test_a_later_current_or_an_emergency_does_not_give_way_to_the_peak(tmp_path):
    series = "[load]\nvalues = [1, 0.2]\nstep_minutes = 60\npeak_a = 850\n"
    text = EXPORT.read_text(encoding="utf-8") + series + "[overload]\ncurrent_a = 1200\nhours = 1"
    (cable := tmp_path / "cable.toml").write_text(text, encoding="utf-8")
    assert field_of(cable=cable) == field_of("operation.current_a=850")
    assert field_of("operation.current_a=300", cable=cable) == field_of("operation.current_a=300")
    cable.write_text(text.replace("current_a = 750", ""), encoding="utf-8")
    assert field_of(cable=cable) == field_of("operation.current_a=850")
    assert "at the series's peak of 850 A" in text_of("field", cable)


def test_a_peak_in_megawatts_gives_each_section_its_current():
    assert field_of("load.peak_mw=410", cable=OFFERS[1]) == close(
        field_of("operation.power_mw=410", cable=OFFERS[1]), 1e-9
    )


def test_a_peak_with_no_steady_state_has_the_temperatures_of_the_rating():
    (rated,) = records("rating", EXPORT, "--section", "seabed")
    at_rating = field_of(f"operation.current_a={rated['rating_a']}")
    assert field_of(*SERIES, "load.peak_a=4000") == close(
        at_rating * 4000 / rated["rating_a"], 1e-4
    )


def test_a_stated_temperature_is_not_doubted_for_the_heat_of_a_peak():
    keys = (*SERIES, "load.peak_a=1100", "conductor.temperature_c=90", "installation.1.ambient_c=0")
    assert field_of(*keys) == close(field_of("operation.current_a=750") * 1100 / 750, 0.02)


def test_the_fibre_and_the_electric_field_are_the_highest_along_the_route():
    cable = armourcalc.load(FOLDER / "limit-fibre.toml")
    sections = [quietly("field", cable, section=name) for name in ("sea", "land")]
    for name in ("fibre_voltage_v_per_km", "electric_field_uv_per_m", "magnetic_field_ut"):
        assert quietly("field", cable)[name] == close(max(s[name] for s in sections), 1e-12)


def test_a_line_over_the_seabed_is_further_from_the_cable():
    keys = {"installation.depth_to_axis_m": 1.5, "field.height_m": 1}
    field = quietly("field", armourcalc.load(PRICED, keys))
    assert field["net_current_field_ut"] == close(0.2 * 7 / 2.5, 2e-3)  # μ0 I/2πr of 1 % of 700 A


@pytest.mark.parametrize("width", [2, 40])
def test_a_profile_of_a_stated_width_has_every_metre_and_the_peak(width, tmp_path):
    keys = sets(f"field.half_width_m={width}")
    (found,) = records("field", EXPORT, *keys, "--profile", profile := tmp_path / "profile.csv")
    offsets, along = np.loadtxt(profile, delimiter=",", skiprows=1, usecols=(0, 1)).T
    assert (offsets[0], offsets[-1]) == (-width, width)
    assert set(range(-width, width + 1)) <= set(offsets)
    assert along.max() == close(found["magnetic_field_ut"], 1e-6)
