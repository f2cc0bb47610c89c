"""The command `impedance`."""

import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from tests.support import (
    CASES,
    COMSOL,
    CURVED,
    EXPORT,
    PAPER,
    close,
    codes,
    edited,
    records,
    refused,
    run,
    sets,
    varied,
)

R0, X0 = "zero_resistance_ohm_per_km", "zero_reactance_ohm_per_km"
POSITIVE = ["resistance_ohm_per_km", "reactance_ohm_per_km", "inductance_mh_per_km"]
FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"


def test_the_record_is_a_line_type_with_the_positive_sequence_of_loss():
    (found,), (loss,) = records("impedance", EXPORT), records("loss", EXPORT)
    shares = [f"zero_{part}_share" for part in ("sheath", "armour", "sea")]
    shunt = ["capacitance_uf_per_km", "conductance_us_per_km"]
    cold = [f"cold_{name}" for name in (*POSITIVE[:2], R0, X0)]
    assert list(found)[3:] == [*POSITIVE, *shunt, R0, X0, *shares, *cold]
    assert [found[name] for name in POSITIVE] == [loss[name] for name in POSITIVE]
    (rated,) = records("rating", EXPORT)
    assert found[shunt[1]] == close(1e9 * rated["dielectric_loss_w_per_m"] / 220e3**2, 1e-8)


def test_the_table_names_the_return_path_and_the_limit_of_the_model():
    text = " ".join(run("impedance", EXPORT).stdout.split())
    assert ("a sea of 1 S/m" in text, "saturates the steel" in text) == (True, True)
    text = run("impedance", EXPORT, *sets("operation.sea_conductivity_s_per_m=0")).stdout
    assert "with no sea" in " ".join(text.split())


def test_stated_temperatures_need_no_current():
    cable = edited(COMSOL, lambda tables: tables["operation"].pop("current_a"))
    assert armourcalc.impedance(cable) == armourcalc.impedance(armourcalc.load(COMSOL))


def test_a_curve_is_taken_at_the_operating_point_with_a_warning():
    result = run("impedance", CURVED, "--value", R0)
    (loss,) = records("loss", CURVED)
    steel = complex(loss["armour_permeability_real"], loss["armour_permeability_imag"])
    constant = armourcalc.impedance(
        armourcalc.load(CURVED, {"armour.relative_permeability": steel})
    )
    assert (float(result.stdout), codes(result)) == (close(constant[R0], 1e-7), {"linear-steel"})
    assert run("check", CURVED, "--strict").exit_code == 0


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((PAPER,), "conductor.diameter_mm"),
        ((EXPORT, "--model", "iec"), "has no zero sequence"),
        ((EXPORT, *sets("operation.sea_conductivity_s_per_m=-1")), "accepted range"),
    ],
)
def test_what_has_no_zero_sequence_says_why(arguments, cause):
    assert cause in refused("impedance", *arguments)


def test_its_columns_work_in_bounds_and_limits():
    unknown = sets("armour.relative_permeability=unknown")
    lowest, highest = (one["value"] for one in records("bounds", COMSOL, *unknown, "--columns", R0))
    (found,) = records("impedance", COMSOL)
    assert lowest < found[R0] < highest
    for limit, code in ((1.01 * found[R0], 0), (0.99 * found[R0], 1)):
        assert run("check", COMSOL, *sets(f"limits.{R0}={limit}")).exit_code == code


@pytest.mark.slow
def test_a_sweep_draws_the_impedance_against_the_frequency(tmp_path):
    arguments = (*varied("operation.frequency_hz=50:5000:450"), "--columns", f"{R0},{X0}")
    assert run("sweep", COMSOL, *arguments, "--plot", tmp_path / "z.svg").exit_code == 0
    picture = (tmp_path / "z.svg").read_text(encoding="utf-8")
    assert all(words in picture for words in ("R0", "X0", "Hz"))


def test_a_routes_impedance_is_the_mean_by_length():
    head, *sections = TWO.read_text().split("[[installation]]")
    seabed, landfall = (
        armourcalc.impedance(armourcalc.loads(f"{head}[installation]{one}")) for one in sections
    )
    mean = {name: (89 * seabed[name] + landfall[name]) / 90 for name in seabed}
    assert armourcalc.impedance(armourcalc.load(TWO)) == close(mean, 1e-9)


def test_the_cold_impedances_are_those_with_every_metal_at_20_degrees():
    cold = {f"{metal}.temperature_c": 20 for metal in ("conductor", "sheath", "armour")}
    warm, stated = (armourcalc.impedance(armourcalc.load(EXPORT, keys)) for keys in ({}, cold))
    for name in (name for name in warm if name.startswith("cold_")):
        assert warm[name] == close(stated[name.removeprefix("cold_")], 1e-9)


def test_a_zero_sequence_with_no_way_back_is_an_error():
    keys = (
        "sheath.bonding=single-point",
        "operation.sea_conductivity_s_per_m=0",
        "armour.conductivity_s_per_m=0",
    )
    assert "no way back" in refused("impedance", EXPORT, *sets(*keys))
