"""`fit`: the steel from a test."""

import csv
import io
import math
import re
import shutil

import numpy as np
import pytest

import armourcalc
from tests.support import (
    CASES,
    COMSOL,
    CURVED,
    DOUBLE,
    EXPORT,
    PAPER,
    close,
    codes,
    records,
    refused,
    run,
    sets,
    varied,
    warnings_ignored,
)

MU0 = 4e-7 * np.pi
STEELS = np.array([120 - 8j, 260 - 60j, 600 - 350j, 1500 - 0j, 3000 - 2500j])
FIELDS = np.array([10.0, 50, 200, 400, 1250])


def apparent(mu, radius=2.5e-3, conductivity=5.3763e6, hertz=50):
    """By the power series of I_0 and I_1, apart from the product's continued fractions."""
    quarter = 2j * np.pi * hertz * MU0 * mu * conductivity * radius**2 / 4
    sums = [
        sum(quarter**k / float(math.factorial(k) * math.factorial(k + n)) for k in range(70))
        for n in (0, 1)
    ]
    return mu * sums[1] / sums[0]


def wire_test(**wire):
    found = apparent(STEELS, **wire)
    return {"field_a_per_m": FIELDS, "apparent_real": found.real, "apparent_loss": -found.imag}


def steels(found):
    return np.array([complex(row["real"], -row["loss"]) for row in found])


def as_text(columns, delimiter=","):
    rows = zip(*columns.values(), strict=True)
    lines = [list(columns), *([f"{value:.10g}" for value in row] for row in rows)]
    return "".join(delimiter.join(line) + "\n" for line in lines)


def cable_test(cable, currents="100:1500:200", **changes):
    with warnings_ignored():
        swept = armourcalc.sweep(cable, {"operation.current_a": currents, **changes})
    names = ("operation.current_a", "resistance_ohm_per_km", "reactance_ohm_per_km")
    return {name: swept[name] for name in names}, swept


def test_a_wire_test_gives_back_its_steel():
    found = armourcalc.fit(armourcalc.load(PAPER), wire_test())
    assert steels(found) == close(STEELS, 1e-5)
    assert [row["flux_density_t"] for row in found] == close(
        MU0 * abs(apparent(STEELS)) * FIELDS, 1e-9
    )


@pytest.mark.parametrize(("given", "celsius"), [({}, 20), ({"temperature_c": [60]}, 60)])
def test_a_wire_is_at_the_tests_frequency_and_temperature_and_not_the_files(given, celsius):
    conductivity = 1 / (13.8e-8 * (1 + 4.5e-3 * (celsius - 20)))
    test = wire_test(radius=3e-3, conductivity=conductivity, hertz=60)
    found = armourcalc.fit(armourcalc.load(CURVED), test | {"frequency_hz": [60]} | given)
    assert steels(found) == close(STEELS, 1e-5)


def test_a_cable_test_made_by_sweep_gives_back_its_curve(tmp_path):
    axis, data = varied("operation.current_a=1500:100:-200"), tmp_path / "test.csv"
    assert run("sweep", CURVED, *axis, "-o", data).exit_code == 0
    rows = list(csv.DictReader(io.StringIO(data.read_text())))[::-1]
    found = records("fit", CURVED, data, *sets("armour.relative_permeability=unknown"))
    made = [
        complex(float(r["armour_permeability_real"]), float(r["armour_permeability_imag"]))
        for r in rows
    ]
    assert steels(found) == close(made, 1e-4)
    fluxes = [float(row["armour_flux_density_t"]) for row in rows]
    assert [row["flux_density_t"] for row in found] == close(fluxes, 1e-4)

    fitted = tmp_path / "fitted.toml"
    assert run("fit", CURVED, data, "-o", fitted, "--plot", tmp_path / "c.svg").stderr == ""
    again = run("sweep", fitted, *axis, "--value", "resistance_ohm_per_km")
    expected = [float(row["resistance_ohm_per_km"]) for row in rows[::-1]]
    assert (list(map(float, again.stdout.split())), again.stderr) == (close(expected, 1e-7), "")
    assert "loss part" in (tmp_path / "c.svg").read_text(encoding="utf-8")


@pytest.mark.slow
@pytest.mark.parametrize("rows", [slice(None), slice(2, 3), [0, 2, 2]])
def test_the_written_cable_is_whole_and_ready_to_run(rows, tmp_path):
    test = {k: v[rows] for k, v in wire_test(conductivity=1 / 13.8e-8).items()}
    (tmp_path / "t.csv").write_text(as_text(test))
    changes = sets(
        "armour.relative_permeability=unknown",
        "limits.rating_a.max=2000",
        "limits.rating_a=700",
        "accept=limit-side,curve-range",
    )
    assert (
        run("fit", EXPORT, tmp_path / "t.csv", *changes, "-o", tmp_path / "f.toml").exit_code == 0
    )
    old, new = armourcalc.load(EXPORT), armourcalc.load(tmp_path / "f.toml")
    kept = {
        key: value for key, value in old.values.items() if not re.search("permeability|limits", key)
    }
    assert (kept.items() <= new.values.items(), new.name, new.accept) == (
        True,
        old.name,
        ("limit-side", "curve-range"),
    )
    assert new.limits.items() >= {"rating_a.min": 700, "rating_a.max": 2000}.items()
    assert run("check", tmp_path / "f.toml").exit_code == 0


def test_an_input_is_never_written_over(tmp_path):
    cable = shutil.copy(PAPER, tmp_path / "c.toml")
    (tmp_path / "t.csv").write_text(as_text(wire_test()))
    for output in (cable, tmp_path / "t.csv"):
        assert "would overwrite" in refused("fit", cable, tmp_path / "t.csv", "-o", output)


def test_with_noise_the_truth_is_within_the_uncertainty_about_two_times_in_three():
    truth, random = 300 - 150j, np.random.default_rng(1)
    cable = armourcalc.load(
        COMSOL, {"armour.relative_permeability": truth, "armour.wire_count": 60}
    )
    test, _ = cable_test(cable, [600] * 400)
    for name in ("resistance_ohm_per_km", "reactance_ohm_per_km"):
        test[name] = test[name] * (1 + 0.005 * random.normal(size=400))
    with warnings_ignored():
        found = armourcalc.fit(cable, test)
    allowed = np.abs(steels(found)) * [row["uncertainty_percent"] / 100 for row in found]
    assert 0.58 < np.mean(np.abs(steels(found) - truth) <= allowed) < 0.76


def test_noise_may_take_a_measurement_just_past_a_lossless_steel_and_no_further():
    test, _ = cable_test(armourcalc.load(COMSOL, {"armour.relative_permeability": 300}), "500")

    def with_resistance(factor):
        changed = {"resistance_ohm_per_km": factor * test["resistance_ohm_per_km"]}
        return armourcalc.fit(armourcalc.load(COMSOL, {"accept": "no-hysteresis"}), test | changed)

    with pytest.warns(armourcalc.CableWarning, match="cannot tell this loss part from zero"):
        assert steels(with_resistance(0.997)) == close([300], 0.1)
    with pytest.raises(armourcalc.CableError, match="no steel explains"):
        with_resistance(0.95)


def test_a_same_lay_test_cannot_tell_steels_apart(tmp_path):
    test, _ = cable_test(armourcalc.load(COMSOL, {"armour.lay_direction": "right"}), "500")
    (tmp_path / "t.csv").write_text(as_text(test))
    result = run("fit", COMSOL, tmp_path / "t.csv", *sets("armour.lay_direction=right"))
    assert (result.exit_code, codes(result)) == (0, {"insensitive-test"})


def test_the_bare_cable_cancels_an_error_of_the_file():
    true = armourcalc.load(COMSOL, {"conductor.conductivity_s_per_m": 53e6})
    test, _ = cable_test(true, "500")
    air = {"armour.conductivity_s_per_m": [0], "armour.relative_permeability": [1]}
    bare = {f"bare_{k}": v for k, v in cable_test(true, "500", **air)[0].items() if "ohm" in k}
    with warnings_ignored():
        plain, cancelled = (armourcalc.fit(armourcalc.load(COMSOL), t) for t in (test, test | bare))
    assert steels(cancelled) == close([100 - 50j], 0.01)
    assert steels(plain) != close([100 - 50j], 0.1)


def test_one_layer_of_several():
    cable = armourcalc.load(DOUBLE, {"armour.1.relative_permeability": "400-200j"})
    test, _ = cable_test(cable, "500")
    assert steels(armourcalc.fit(armourcalc.load(DOUBLE), test, layer=1)) == close(
        [400 - 200j], 1e-6
    )
    with pytest.raises(armourcalc.CableError, match="layer=2"):
        armourcalc.fit(cable, test)


@pytest.mark.slow
def test_a_cable_test_by_resolved_wires():
    found = armourcalc.loss(armourcalc.load(COMSOL), model="wires")
    test = {"current_a": [655]} | {name: [found[name]] for name in found if "ohm" in name}
    assert steels(armourcalc.fit(armourcalc.load(COMSOL), test, model="wires")) == close(
        [100 - 50j], 1e-5
    )


CLEAN = as_text(wire_test())
HEADER, *LINES = CLEAN.splitlines()
SAVED = {
    "utf-8 with a mark": CLEAN.encode("utf-8-sig"),
    "utf-16 with tabs": as_text(wire_test(), "\t").replace("\n", "\r\n").encode("utf-16"),
    "semicolons and decimal commas": as_text(wire_test(), ";").replace(".", ",").encode(),
    "quoted decimal commas": "\n".join(
        ",".join(f'"{cell.replace(".", ",")}"' for cell in line.split(","))
        for line in (HEADER, *LINES)
    ).encode(),
    "upper case and spaces": CLEAN.upper().replace("_", " ").replace(",", " , ").encode(),
    "a title, and empty rows": f"Wire 7, 20 \xb0C\nsep=,\n,,\n{CLEAN}\n,,\n".encode("cp1252"),
    "extra columns, unsorted": "\n".join(
        [f"sample,{HEADER},note,", *(f'A,{line},"ok, dry",' for line in LINES[::-1])]
    ).encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_data_as_it_is_saved(way, tmp_path):
    (tmp_path / "t.csv").write_bytes(SAVED[way])
    assert steels(armourcalc.fit(armourcalc.load(PAPER), tmp_path / "t.csv")) == close(STEELS, 1e-5)


CABLE = "current_a,resistance_ohm_per_km,reactance_ohm_per_km"


@pytest.mark.parametrize(
    ("text", "parts"),
    [
        (f"{CABLE}\n500,0.09,0.14", ["line 2", "R from 0.04", "X from 0.1"]),
        (f"{CABLE}\n500,0.053,0.1405\n600,0.02,0.14", ["line 3", "no steel explains"]),
        (f"{CABLE}\n500,5.3e-5,1.4e-4", ["line 2", "ohm/m"]),
        (f"{CABLE}\n500,0,053,0,1405", ["line 2", "decimal comma"]),
        (f"{CABLE}\n500,,0.14", ["line 2: resistance_ohm_per_km", "empty"]),
        (f"{CABLE}\n500,0.053 ohm,0.14", ["line 2", "no unit"]),
        (f"{CABLE.replace(',', ';')}\n1.000;0,053;0,14", ["line 2: current_a", "ambiguous"]),
        (f'{CABLE}\n"1,000",0.053,0.14', ["line 2: current_a", "ambiguous"]),
        (f"{CABLE},Frequency kHz\n500,0.053,0.14,1", ["Frequency kHz", "passed over"]),
        (f"{CABLE},current_a\n500,0.053,0.14,1", ["given twice"]),
        (f"{CABLE},bare_resistance_ohm_per_km\n500,0.053,0.14,0.05", ["both or neither"]),
        (f"{CABLE},{HEADER}\n1,1,1,1,1,1", ["both a wire test and a cable test"]),
        (f"{HEADER}\n100,300,5", ["line 2", "eddy currents alone"]),
        (f"{HEADER}\n100,200,-150", ["line 2", "Give it as positive"]),
        (f"{HEADER}\n1e5,200,150", ["line 2", "no steel carries"]),
        (f"{HEADER}\n#N/A,200,150\n100,200,150", ["line 2", "not a number"]),
        (f"{HEADER}\nA/m,-,-\n100,200,150", ["line 2", "a row of units"]),
        (HEADER, ["0 measurements"]),
        ("H,mu\n1,2", ["no header of a test"]),
        ("", ["no header of a test"]),
        (HEADER + "\n100,200,150" * 1001, ["1 to 1000"]),
        ("x" * (2**20 + 1), ["1 MiB"]),
    ],
    ids=lambda value: str(value)[-30:],
)
def test_data_that_is_refused(text, parts, tmp_path):
    (tmp_path / "t.csv").write_text(text)
    message = refused("fit", COMSOL, tmp_path / "t.csv", "-o", tmp_path / "f.toml")
    assert all(part in message for part in ["t.csv", *parts]), message
    assert not (tmp_path / "f.toml").exists()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((PAPER,), "conductor.diameter_mm"),
        ((EXPORT,), "a temperature_c column"),
        ((COMSOL, "--model", "iec"), "does not depend on the permeability"),
        ((COMSOL, *sets("armour.lay_direction=unknown")), "this needs a value"),
        ((COMSOL, "--layer", "2"), "1 layer"),
    ],
)
def test_a_cable_that_cannot_be_fitted(arguments, cause, tmp_path):
    (tmp_path / "t.csv").write_text(f"{CABLE}\n500,0.053,0.1405")
    assert cause in refused("fit", arguments[0], tmp_path / "t.csv", *arguments[1:])


def test_the_bare_cables_noise_adds_to_the_uncertainty():
    cable = armourcalc.load(COMSOL, {"armour.wire_count": 60})
    air = {"armour.conductivity_s_per_m": 0, "armour.relative_permeability": 1}
    test, _ = cable_test(cable, [600])
    bare, _ = cable_test(armourcalc.load(COMSOL, air), [600])
    names = ("resistance_ohm_per_km", "reactance_ohm_per_km")
    with warnings_ignored():
        (alone,) = armourcalc.fit(cable, test)
        (both,) = armourcalc.fit(cable, test | {f"bare_{name}": bare[name] for name in names})
    sizes = [np.hypot(*(one[name][0] for name in names)) for one in (test, bare)]
    expected = alone["uncertainty_percent"] * np.hypot(*sizes) / sizes[0]
    assert both["uncertainty_percent"] == close(expected, 1e-4)


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("wire-temperature", '"wire_temperature_c" would be passed over'),
        ("test-frequency", '"Test frequency (Hz)" would be passed over'),
        ("open-quote", "line 2"),
    ],
)
def test_a_column_or_a_row_that_would_be_missed_is_an_error(name, cause):
    assert cause in refused("fit", EXPORT, CASES / "fit" / f"{name}.csv")


def test_a_label_may_start_with_a_hash():
    assert len(records("fit", EXPORT, CASES / "fit" / "hash-labels.csv")) == 3


def test_the_rooms_temperature_may_stand_beside_the_wires():
    test = {"field_a_per_m": [300], "apparent_real": [175], "apparent_loss": [210]}
    test |= {"frequency_hz": [60], "Room temperature": [21]}
    with pytest.raises(armourcalc.CableError, match="Room temperature"):
        armourcalc.fit(armourcalc.load(EXPORT), test)
    (steel,) = armourcalc.fit(armourcalc.load(EXPORT), test | {"temperature_c": [80]})
    (right,) = records("fit", EXPORT, CASES / "fit" / "right.csv")
    assert (steel["real"], round(steel["real"])) == (close(right["real"], 1e-8), 390)


def test_a_column_that_changes_nothing_is_passed_over_with_a_warning():
    """0.2.0 gave the right steel for this test, so it must not be refused."""
    test = {"field_a_per_m": [300], "apparent_real": [175], "apparent_loss": [210]}
    cable, more = armourcalc.load(EXPORT), {"Test frequency (Hz)": [50], "Room temperature": [20]}
    with pytest.warns(armourcalc.CableWarning, match="unused-column"):
        assert armourcalc.fit(cable, test | more) == armourcalc.fit(cable, test)
