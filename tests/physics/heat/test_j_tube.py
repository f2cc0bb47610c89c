"""A J-tube's air section."""

import numpy as np
import pytest

import armourcalc
from tests.datasheets import section_of
from tests.support import EXPORT, LAYERS, close, reference_rows, run, sets, varied

TUBE = {"kind": "j-tube", "ambient_c": 25, "tube_inner_diameter_mm": 600}
TUBE |= {"tube_outer_diameter_mm": 640, "air_length_m": 15, "sun_w_per_m2": 1000}
KEYS = {f"installation.3.{name}": value for name, value in TUBE.items()}
SETS = sets(*(f"{key}={value}" for key, value in KEYS.items()))


@pytest.mark.parametrize("row", reference_rows("j_tubes"))
def test_the_rise_against_a_separate_script(row):
    section = section_of(row | {"installation.kind": "j-tube"}, row["cable_diameter_mm"])
    rise = section.rise(np.full(1, float(row["heat_w_per_m"])))
    assert rise == close([float(row["surface_rise_k"])], 3e-5)


@pytest.mark.parametrize("model", ["refined", "iec"])
def test_loss_at_its_rating_finds_the_conductors_limit(model):
    keys = KEYS | {"installation.3.ambient_c": 40}
    rated = armourcalc.rating(armourcalc.load(EXPORT, keys), model=model)
    there = armourcalc.load(EXPORT, keys | {"operation.current_a": rated["rating_a"]})
    assert rated["installation"] == "platform"
    assert armourcalc.loss(there, model=model)["conductor_temperature_c"] == close(90, 1e-8)


def test_the_rise_grows_with_any_heat_from_none():
    shaded = {f"installation.{name}": value for name, value in (TUBE | {"sun_w_per_m2": 0}).items()}
    rise = section_of(shaded, 200).rise(np.append(0, np.geomspace(1e-9, 1e9, 200)))
    assert (rise[0] < 1e-20, (np.diff(rise) > 0).all()) == (True, True)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        ["rating"],
        ["loss", *sets("operation.current_a=500")],
        ["sweep", "--wires", "100", "--columns", "rating_a", "--format", "table"],
        ["bounds", *varied("armour.wire_count=100,120"), "--columns", "rating_a"],
    ],
)
def test_each_table_says_that_it_is_an_estimate_and_that_the_cable_is_large_for_a_duct(command):
    text = " ".join(run(*command, EXPORT, *SETS).stdout.split())
    assert "platform: a J-tube's rating is an estimate, good to about 5 %" in text
    # The losses are those of the hottest section alone.
    assert ("landfall: the cable is larger than the 100 mm" in text) == (command[0] != "loss")


def test_a_cable_must_fit_its_tube_and_the_sun_must_be_stated():
    narrow = KEYS | {"installation.3.tube_inner_diameter_mm": 200}
    with pytest.raises(
        armourcalc.CableError, match=r"tube_inner_diameter_mm = 200: .*wider than its tube"
    ):
        armourcalc.load(EXPORT, narrow)
    shaded = {f"installation.{name}": value for name, value in TUBE.items() if "sun" not in name}
    with pytest.raises(armourcalc.CableError, match="sun_w_per_m2: missing"):
        armourcalc.load(LAYERS, shaded)


def test_a_sweep_of_kinds_gives_what_each_gives_alone():
    axis = {"installation.3.kind": ["air", "j-tube"]}
    cable = armourcalc.load(EXPORT, KEYS)
    swept = armourcalc.sweep(cable, axis, columns="installation_3_rating_a")
    open_air = armourcalc.load(EXPORT, {"installation.3.ambient_c": 25})
    alone = [armourcalc.rating(one)["installation_3_rating_a"] for one in (open_air, cable)]
    assert swept["installation_3_rating_a"] == close(alone, 1e-9)
