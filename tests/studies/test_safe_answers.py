"""The steps round the physics must not lead a user to too small a cable."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

import armourcalc
import armourcalc.studies.unknowns.space
from armourcalc.codes import Code
from tests.support import (
    CASES,
    EXPORT,
    FARM,
    PAPER,
    close,
    codes,
    farm_in_one_section,
    records,
    refused,
    run,
    sets,
    text_of,
    unwrapped,
    varied,
    warnings_ignored,
)

FILLER, TWO = CASES / "unknown-filler.toml", CASES / "two-circuits.toml"
AREA, STEEL = "conductor.area_mm2", "armour.relative_permeability"
UNKNOWN = {STEEL: "unknown", "filler.thermal_resistivity_k_m_per_w": "unknown"}
DAY = {"load.values": [1, 1, 0.3, 0.1, 0.6, 1], "load.step_minutes": 60}


def flags(keys):
    return sets(*(f"{key}={value}" for key, value in keys.items()))


@pytest.mark.slow
@pytest.mark.parametrize("shown", ["conductor_temperature_c", "rating_a"])
def test_what_is_shown_never_changes_what_is_chosen(shown):
    choice = ("--worst-case", "--within-limits", "--lowest", AREA, "--columns", shown)
    (row,) = records("sweep", FILLER, *varied(f"{AREA}=300,400,500"), *choice)
    assert row[AREA] == 400


LIMITED = [
    *("conductor_temperature_c.max", "rating_a.min", "lambda2.max", "total_loss_w_per_m.min"),
    *("zero_resistance_ohm_per_km.max", "mu_effective_real.min", "link_loss_mw.max"),
    *("highest_temperature_c.max", "dynamic_rating_mw.min", "energy_loss_percent.max"),
]


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(len(LIMITED)))
def test_a_worst_case_sweep_keeps_exactly_the_designs_that_check_passes(seed, tmp_path):
    """The limit lies within one size's range, so judging at any other design would show."""
    random, limit = np.random.default_rng(seed), LIMITED[seed]
    name, sizes = limit.partition(".")[0], random.choice([1000, 1200, 1400], 2, replace=False)
    cable, keys = farm_in_one_section(tmp_path), DAY | {"load.peak_mw": 330}
    with warnings_ignored():
        some = armourcalc.load(cable, keys | {AREA: int(sizes[0])})
        ends = {STEEL: ["100", "600-360j"], "filler.thermal_resistivity_k_m_per_w": [3.5, 10]}
        values = armourcalc.sweep(some, ends, columns=name)[name]
    keys |= UNKNOWN | {f"limits.{limit}": values.min() + random.uniform(0.3, 0.9) * np.ptp(values)}
    axis = (*varied(f"{AREA}={sizes[0]},{sizes[1]}"), "--value", AREA, "--jobs", 1)
    kept = run("sweep", cable, *flags(keys), "--worst-case", "--within-limits", *axis).stdout
    exits = [run("check", cable, *flags(keys | {AREA: size})).exit_code for size in sizes]
    assert exits[0] == 1
    assert kept.split() == [str(size) for size, code in zip(sizes, exits, strict=True) if not code]


def test_a_ranked_result_is_judged_at_its_own_worst_case():
    """Same-lay armour has the lower loss at any steel, and so the lower worst case."""
    cable = armourcalc.load(PAPER, {STEEL: "unknown", "armour.lay_length_m": 3.2})
    hands = {"armour.lay_direction": ["left", "right"]}
    best = armourcalc.sweep(cable, hands, worst_case=True, lowest="lambda2", columns="wire_gap_mm")
    assert best["armour.lay_direction"].tolist() == ["right"]


@pytest.mark.slow
@pytest.mark.parametrize(
    "load", [DAY, {"load.values": [1], "load.step_minutes": 60, "load.initial_current_a": 100}]
)
def test_the_shortcut_for_a_load_against_dense_sampling(load, tmp_path):
    keys = load | {"load.peak_mw": 380 if len(load) == 2 else 600}
    steels = [
        real * (1 - 1j * loss) for real, loss in itertools.product((100, 250, 600), (0, 0.3, 0.6))
    ]
    grid = {STEEL: steels, "filler.thermal_resistivity_k_m_per_w": [3.5, 10]}
    cable = farm_in_one_section(tmp_path)
    with warnings_ignored():
        dense = armourcalc.sweep(
            armourcalc.load(cable, keys), grid, columns="highest_temperature_c"
        )
    result = run("check", cable, *flags(keys | UNKNOWN | {"limits.highest_temperature_c": 1}))
    worst = float(result.stdout.partition("highest_temperature_c = ")[2].split()[0])
    assert worst == pytest.approx(dense["highest_temperature_c"].max(), abs=0.1)


def test_an_unknown_filler_is_taken_at_its_hottest():
    (found,) = records("loss", FILLER, "--worst-case")
    assert found["filler.thermal_resistivity_k_m_per_w"] == 10
    assert "the highest armour loss" in text_of("loss", FILLER, "--worst-case")


def test_a_worst_case_leaves_out_no_steel_that_fails(monkeypatch):
    solve = armourcalc.studies.unknowns.space.solve

    def failing_once(resolved, *arguments, **options):
        found = solve(resolved, *arguments, **options)
        where = resolved.unknowns[STEEL].value.real < 101
        failure = resolved.problem(Code.NOT_CONVERGED, "", where, "did not converge.")
        study = next(iter(found.findings))
        return replace(found, findings={study: found.findings[study]._replace(problems=failure)})

    monkeypatch.setattr("armourcalc.studies.unknowns.space.solve", failing_once)
    assert "did not converge" in refused("loss", PAPER, *sets(f"{STEEL}=unknown"), "--worst-case")


def test_a_links_loss_is_that_of_a_constant_load():
    (link,), (year,) = (
        records(command, CASES / "short-duct.toml") for command in ("link", "transient")
    )
    assert link["link_loss_mw"] == close(year["energy_loss_mwh_per_year"] / 8760, 5e-4)
    assert link["link_loss_mw"] == close(3.32, 2e-3)


def test_the_yearly_loss_of_a_current_includes_the_dielectric_loss():
    lengths = sets(
        *(f"installation.{n}.length_km={km}" for n, km in ((1, 1e-6), (2, 1e-6), (3, 10)))
    )
    load = sets(
        "load.values=[700]", "load.unit=A", "load.step_minutes=60", "operation.current_a=700"
    )
    (year,), (loss,), (rated,) = (
        records(c, EXPORT, *lengths, *load) for c in ("transient", "loss", "rating")
    )
    watts = loss["total_loss_w_per_m"] + rated["dielectric_loss_w_per_m"]
    assert year["energy_loss_mwh_per_year"] == close(watts * 1e4 * 8760 / 1e6, 1e-3)


def test_the_current_at_the_sending_end_limits_a_link():
    """With the whole reactor at the sending end, the charging current is highest there."""
    alone = ["installation.1.depth_to_axis_m=14", "operation.reactor_share=1"]
    (link,), (rated,) = (records(command, TWO, *sets(*alone)) for command in ("link", "rating"))
    (flow,) = records("link", TWO, *sets(*alone, f"operation.power_mw={link['rating_mw']}"))
    assert flow["sending_current_a"] == close(rated["installation_1_rating_a"], 1e-6)
    assert link["rating_mw"] == link["installation_1_rating_mw"] < link["installation_2_rating_mw"]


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


def test_the_tables_of_a_link_say_what_they_are_for():
    assert "MW for each cable" in text_of("link", TWO)
    assert "for each cable" in run("link", TWO, *sets("operation.power_mw=400")).stderr
    farm = text_of("link", FARM)
    assert ("for a continuous load" in farm, "Under the load series" in farm) == (True, True)
    assert "bonded at both ends" in farm


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ((), {"single-point"}),
        (("jacket.material=pe",), {"single-point"}),
        (("jacket.material=pe", "installation.1.length_km=0.5"), set()),
    ],
)
def test_single_point_bonding_is_doubted_where_it_cannot_be(keys, expected):
    result = run("link", TWO, *sets("sheath.bonding=single-point", *keys))
    assert (codes(result), "at a single point" in result.stdout) == (expected, not expected)


def test_a_single_event_has_no_yearly_loss_and_names_its_temperature():
    event = (
        "load.values=[900]",
        "load.unit=A",
        "load.step_minutes=360",
        "load.initial_current_a=500",
    )
    text = text_of("transient", TWO, *sets(*event, "thermal.max_conductor_c=105"))
    assert "MWh/year" not in text
    assert ("1 step of" in text, "steady rating at 105 deg C" in text) == (True, True)


def test_a_cable_may_be_left_to_cool(tmp_path):
    event = sets("load.values=[0,0]", "load.step_minutes=600", "load.initial_current_a=750")
    (found,) = records("transient", EXPORT, *event, "--history", tmp_path / "h.csv")
    first, second = np.genfromtxt(tmp_path / "h.csv", delimiter=",", names=True)[
        "conductor_temperature_c"
    ]
    assert found["highest_temperature_c"] > first > second
    assert "Highest temperature" in text_of("transient", EXPORT, *event)


def test_a_baseline_notices_the_step_of_a_series(tmp_path):
    cable, baseline = tmp_path / "cable.toml", ("--baseline", tmp_path / "approved.toml")
    cable.write_text(EXPORT.read_text() + '[load]\nfile = "load.csv"\n')
    (tmp_path / "load.csv").write_text("time,A\n2023-01-01 00:00,750\n2023-01-01 01:00,500\n")
    assert run("check", cable, *baseline, "--update").exit_code == 0
    (tmp_path / "load.csv").write_text("time,A\n2023-01-01 00:00,750\n2023-01-02 00:00,500.0\n")
    first, *rest = unwrapped(run("check", cable, *baseline).stdout).splitlines()[1:]
    assert "input changed: load.file" in first
    assert "temperature" in rest[0] or "rating" in rest[0]


@pytest.mark.parametrize(
    ("spec", "cause"), [("500:550:100", "overshoots"), ("1 000,1 500", "space")]
)
def test_an_axis_that_may_mean_two_things_is_an_error(spec, cause):
    assert cause in refused("sweep", PAPER, *varied(f"operation.current_a={spec}"))


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        (
            (
                "link",
                FARM,
                *sets(
                    "operation.voltage_kv=66",
                    "installation.2.length_km=400",
                    "operation.power_mw=1",
                ),
            ),
            "voltage-limit",
        ),
        (("transient", FARM, *sets("load.values=[1,-9999,2]")), "negative-peak"),
        (
            (
                "transient",
                FARM,
                *sets("load.values=[1,0.2]", "load.step_minutes=14400", "load.peak_mw=200"),
            ),
            "short-series",
        ),
    ],
)
def test_the_warnings_of_a_link_and_its_load(arguments, code):
    assert code in codes(run(*arguments))


@pytest.mark.slow
def test_a_size_that_overheats_in_its_worst_case_is_not_kept():
    choice = ("--worst-case", "--within-limits", "--columns", "rating_a")
    assert [row[AREA] for row in records("sweep", FILLER, *varied(f"{AREA}=95,400"), *choice)] == [
        400
    ]
    alone = run("sweep", FILLER, *varied(f"{AREA}=95"), *choice)
    assert (alone.exit_code, "the design is overloaded" in alone.stderr) == (1, True)
