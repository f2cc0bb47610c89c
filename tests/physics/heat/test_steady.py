import pytest

import armourcalc
from tests.reference import published
from tests.support import CURVED, PAPER, TB880, close, edited, refused, run, warnings_ignored


def test_the_iec_rating_of_tb880_case_2():
    found = armourcalc.rating(armourcalc.load(TB880), model="iec")
    assert {name: found[name] for name in published.TB880_RATING} == close(
        published.TB880_RATING, 1e-6
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("path", "model"), [(TB880, "refined"), (CURVED, "refined"), (TB880, "wires")]
)
def test_the_losses_at_the_rating_heat_the_conductor_to_its_limit(path, model):
    stated = {"thermal.t2_k_m_per_w": 0.15}
    rated = armourcalc.rating(armourcalc.load(path, stated), model=model)
    state = {
        f"{part}.temperature_c": rated[f"{part}_temperature_c"] for part in ("sheath", "armour")
    }
    cable = armourcalc.load(path, {"operation.current_a": rated["rating_a"], **state, **stated})
    found = armourcalc.loss(cable, model=model)
    t1, t2, t3, t4 = (cable.values[f"thermal.t{n}_k_m_per_w"] for n in (1, 2, 3, 4))
    dielectric, conductors = 3 * 0.1318648, found["conductor_loss_w_per_m"]
    armour = 15 + (found["total_loss_w_per_m"] + dielectric) * (t3 + t4)
    sheath = armour + (conductors + found["sheath_loss_w_per_m"] + dielectric) * t2
    assert sheath + (conductors + dielectric / 2) / 3 * t1 == close(90, 1e-7)
    assert [sheath, armour] == close(list(state.values()), 1e-7)
    assert rated["armour_loss_w_per_m"] == close(found["armour_loss_w_per_m"], 1e-7)


def test_the_files_own_temperatures_do_not_matter_and_may_be_left_out():
    def forget(tables):
        for table in ("conductor", "sheath", "armour"):
            del tables[table]["temperature_c"]

    cable = edited(TB880, forget)
    assert armourcalc.rating(cable) == armourcalc.rating(armourcalc.load(TB880))
    with pytest.raises(armourcalc.CableError, match=r"sheath\.temperature_c: missing"):
        armourcalc.loss(cable)


def test_a_fixed_conductivity_is_kept_and_the_output_says_so():
    def fix(tables):
        del tables["sheath"]["material"], tables["sheath"]["temperature_c"]
        tables["sheath"]["conductivity_s_per_m"] = 3e6

    cable = edited(TB880, fix)
    with pytest.warns(armourcalc.CableWarning, match="sheath.conductivity_s_per_m.*fixed"):
        rated = armourcalc.rating(cable, model="iec")
    with warnings_ignored():
        at_file = armourcalc.lambda2(cable, model="iec")
    assert rated["lambda1"] == close(at_file["lambda1"], 1e-12)


def test_filaments_are_rated_on_their_stated_resistance():
    thermal = {k: v for k, v in armourcalc.load(TB880).values.items() if k.startswith("thermal")}
    cable = armourcalc.load(
        PAPER, thermal | {"thermal.dielectric_loss_w_per_m": 0, "accept": "low-t2"}
    )
    with warnings_ignored():
        found = armourcalc.rating(cable)
    t1, t2, t3, t4 = (thermal[f"thermal.t{n}_k_m_per_w"] for n in (1, 2, 3, 4))
    rise = found["rating_a"] ** 2 * 3e-5 * (t1 + 3 * t2 + 3 * (1 + found["lambda2"]) * (t3 + t4))
    assert rise == close(75, 1e-8)


def test_a_cable_that_its_dielectric_loss_overheats_is_refused():
    hot = ("--set", "thermal.dielectric_loss_w_per_m=200")
    assert "dielectric loss alone overheats" in refused("rating", TB880, *hot)
    assert run("loss", TB880, *hot).exit_code == 0
