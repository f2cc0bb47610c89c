"""One rule for changing a file's keys, whatever the change comes from."""

import pickle
import random
import re
import tomllib

import pytest
import tomli_w

import armourcalc
from tests.projects.brute_force import with_keys
from tests.support import (
    CASES,
    ROOT,
    close,
    codes,
    quietly,
    records,
    refused,
    run,
    sets,
    varied,
)

FOLDER = CASES / "changes"
AREA, RESISTANCE = "conductor.area_mm2", "conductor.dc_resistance_ohm_per_km"
STEEL, HIGHEST = "armour.relative_permeability", "highest_temperature_c"
POWER, CURRENT = "operation.power_mw", "operation.current_a"
PICK = ("--within-limits", "--lowest")
# Each key's values include the file's own, as that must change nothing.
CHOICES = {
    AREA: [800, 630, 1000],
    RESISTANCE: [0.0367, 0.036],
    "conductor.material": ["aluminium", "copper"],
    "conductor.skin_factor": [0.9, 1],
    "armour.material": ["steel", "stainless-steel"],
    "armour.wire_diameter_mm": [5, 4],
    "armour.wire_count": [60, 70],
    "armour.lay_length_m": [2.2, 2.6],
    "sheath.thickness_mm": [1.8, 2.2],
    "cores.lay_angle_deg": [8, 7],
}
PRICED = CASES / "verdicts" / "priced.toml"


@pytest.fixture(autouse=True)
def folder(monkeypatch):
    monkeypatch.chdir(FOLDER)


def tables_of(name):
    return tomllib.loads((FOLDER / name).read_text())


def breaches(*arguments):
    result = run("check", *arguments)
    assert result.exit_code == 1, result.output
    return [float(value) for value in re.findall(r"= (\S+) is \w+ its limit", result.stdout)]


def offer_of(folder, project, offer):
    (folder / "project.toml").write_text(tomli_w.dumps(project))
    (path := folder / "offer.toml").write_text(tomli_w.dumps({"include": "project.toml"} | offer))
    return path


@pytest.mark.parametrize("seed", range(12))
def test_every_kind_of_change_gives_the_same_results(seed, tmp_path):
    draw, tables = random.Random(seed), tables_of("held-value.toml")
    tables["conductor"]["skin_factor"] = 0.9
    tables["accept"] = ["conductor-resistance", "empty-cells"]
    keys = {key: draw.choice(CHOICES[key]) for key in draw.sample(sorted(CHOICES), 3)}
    (file := tmp_path / "file.toml").write_text(tomli_w.dumps(tables))
    cable, nested = armourcalc.load(file), with_keys({}, keys)
    nested |= {"armour": nested["armour"]["1"]} if "armour" in nested else {}

    def rating(cable, **options):
        return quietly("rating", cable, **options)["rating_a"]

    # The wanted design comes last, so that it must not take the keys of an earlier one.
    others = {key: next(v for v in CHOICES[key] if v != value) for key, value in keys.items()}
    both = {key: [others[key], value] for key, value in keys.items()}
    options = {"columns": "rating_a"}
    ratings = {
        "include": rating(armourcalc.load(offer_of(tmp_path, tables, nested))),
        "--set": records("rating", file, *sets(*(f"{k}={v}" for k, v in keys.items())))[0][
            "rating_a"
        ],
        "replace": rating(cable.replace(keys)),
        "row": quietly("sweep", cable, designs=both, **options)["rating_a"][-1],
        "axes": quietly("sweep", cable, vary=both, **options)["rating_a"][-1],
        "case": rating(armourcalc.from_dict(tables | {"case": {"name": "c", **keys}}), case="c"),
        "variant": rating(armourcalc.from_dict(tables | {"variant": keys})),
    }
    assert ratings == close(dict.fromkeys(ratings, ratings["--set"]), 1e-8), keys


def test_another_area_or_metal_drops_what_was_stated_for_the_first():
    cable, bare = armourcalc.load("held-value.toml"), tables_of("held-value.toml")
    del bare["conductor"]["dc_resistance_ohm_per_km"]
    for change in ({AREA: 300}, {"conductor.material": "copper"}):
        assert cable.replace(change).values == armourcalc.from_dict(with_keys(bare, change)).values
        assert cable.replace(change | {RESISTANCE: 0.03}).values[RESISTANCE] == 0.03
    assert cable.replace({AREA: "3x800", "conductor.material": "Al"}).values == cable.values
    (row,) = records("sweep", "held-value.toml", *varied(f"{AREA}=300,500,630,800"), *PICK, AREA)
    assert row[AREA] == 800


def test_a_range_keeps_the_resistance_only_at_the_files_own_area():
    cable = armourcalc.load("held-value.toml", {RESISTANCE: 0.035})
    rows = quietly("sweep", cable, vary={AREA: "700:900"}, columns=RESISTANCE)
    assert rows[AREA][rows[RESISTANCE] == 0.035].tolist() == [800]


@pytest.mark.parametrize("metals", ["copper,aluminium", "aluminium,copper"])
def test_a_variants_axis_drops_a_value_that_only_a_case_states(metals):
    axis = varied(f"{(key := 'variant.conductor.material')}={metals}")
    assert [row[key] for row in records("sweep", "case-axis.toml", *axis, "--within-limits")] == [
        "copper"
    ]


def test_two_sizes_that_imply_the_screens_both_stay():
    typed, key = records("describe", "string.toml"), "insulation.outer_diameter_mm"
    assert records("describe", "string.toml", *sets(f"{key}=51.2")) == typed
    edited = armourcalc.loads((FOLDER / "string.toml").read_text().replace("51.2", "52"))
    assert armourcalc.load("string.toml", {key: 52}).values == edited.values


def test_a_limit_may_be_replaced_by_a_table():
    cable = armourcalc.load("held-value.toml").replace({"limits.rating_a": {"min": 900}})
    assert cable.limits == {"rating_a.min": 900}


def test_accept_adds_to_the_earlier_codes():
    cable = armourcalc.load("wires.toml", {"accept": "few-wires"}).replace({"accept": ["voltage"]})
    assert cable.accept == ("few-wires", "voltage")


def test_include_works_or_is_an_error():
    assert records("rating", "include.toml", *sets("include=route-hot.toml"))[0][
        "rating_a"
    ] == close(555, 2e-3)
    assert "include" in refused(
        "sweep", "include.toml", "--designs", "routes.csv", "--columns", "rating_a"
    )
    with pytest.raises(armourcalc.CableError, match="only in the file"):
        armourcalc.load("include.toml").replace({"include": "route-hot.toml"})


def test_values_are_read_only_and_a_cable_can_be_pickled():
    cable = pickle.loads(pickle.dumps(armourcalc.load("case-axis.toml")))
    assert cable.replace({AREA: 630}).cases[0].values[AREA] == 630
    with pytest.raises(TypeError, match="replace"):
        cable.values[AREA] = 630


def test_an_offer_keeps_its_projects_variant_source_and_case():
    assert breaches("sleeve/offer.toml") == breaches("sleeve/plain.toml") == close([806.2], 1e-4)
    assert breaches("replaced/offer.toml")[0] == close(814.0, 1e-4)
    assert breaches("replaced/offer-case.toml")[0] == close(747, 1e-3)
    offer = armourcalc.load("replaced/offer.toml")
    assert [offer.values[f"heat_source.{n}.heat_w_per_m"] for n in (1, 2)] == [5, 100]


@pytest.mark.parametrize("as_list", [True, False])
def test_a_projects_case_still_means_the_projects_own_source(as_list, tmp_path):
    project, offer = tables_of("replaced/project.toml"), tables_of("replaced/offer.toml")
    project["case"][0]["heat_source.heat_w_per_m"] = 120
    offer["case"][0]["heat_source.heat_w_per_m"] = 7
    offer["heat_source"] = offer["heat_source"] if as_list else offer["heat_source"][0]
    cases = armourcalc.load(offer_of(tmp_path, project, offer)).cases
    heats = {
        c.case_name: [c.values[f"heat_source.{n}.heat_w_per_m"] for n in (1, 2)] for c in cases
    }
    assert heats == {"winter": [7, 100], "summer": [5, 120]}


def test_an_exact_repeat_counts_once_and_is_no_doubt(tmp_path):
    project, plain = tables_of("replaced/project.toml"), tables_of("replaced/plain.toml")
    repeats = {name: project[name] for name in ("installation", "heat_source", "case")}
    path = offer_of(tmp_path, project, plain | repeats)
    assert armourcalc.load(path).values == armourcalc.load("replaced/plain.toml").values
    assert breaches(path) == breaches("replaced/plain.toml")


@pytest.mark.parametrize("kind", ["case", "installation"])
def test_replacing_a_namesake_or_the_route_is_a_doubt(kind, tmp_path):
    project, plain = tables_of("replaced/project.toml"), tables_of("replaced/plain.toml")
    other = project[kind][0] | {"ambient_c": 5} if kind == "installation" else {"name": "summer"}
    path = offer_of(tmp_path, project, plain | {kind: [other]})
    assert 'accept = ["replaced-tables"]' in refused("rating", path)
    assert run("rating", path, *sets("accept=replaced-tables")).exit_code == 0


def test_a_stored_offer_that_clashes_with_its_project_loads_but_gives_no_result(tmp_path):
    offer = tables_of("sleeve/offer.toml")
    offer["variant"][0]["sections"] = ["entry"]
    cable = armourcalc.load(offer_of(tmp_path, tables_of("sleeve/project.toml"), offer))
    assert cable.values["variant.armour.material"] == "stainless-steel"
    with pytest.raises(armourcalc.CableError, match="shares a section"):
        armourcalc.rating(cable)


def test_a_current_and_a_power_give_each_section_the_higher():
    def conductor(*changes):
        return records("loss", "current-below-power.toml", *sets(*changes))[0][
            "conductor_temperature_c"
        ]

    at_current, at_power = conductor(f"{CURRENT}=750"), conductor(f"{POWER}=340")
    assert (at_current, at_power) == close((66.5, 90.8), 1e-3)
    assert [conductor()] == breaches("current-below-power.toml") == [at_power]
    assert conductor(f"{CURRENT}=750", f"{POWER}=100") == at_current
    assert conductor(f"{POWER}=100") < 40
    (row,) = records("sweep", "current-below-power.toml", *varied(f"{CURRENT}=750"))
    assert row["conductor_temperature_c"] == at_current


def test_a_series_follows_the_power_or_else_the_current():
    tables = tables_of("case-power.toml")
    typed = quietly("transient", armourcalc.from_dict(tables))
    del tables["load"]["peak_mw"]
    assert quietly("transient", cable := armourcalc.from_dict(tables)) == typed
    assert quietly("transient", cable, case="circuit lost")[HIGHEST] == close(125, 5e-3)
    del tables["case"], tables["operation"]["power_mw"]
    in_amperes = (armourcalc.from_dict(tables, {key: 900}) for key in (CURRENT, "load.peak_a"))
    assert armourcalc.transient(next(in_amperes)) == armourcalc.transient(next(in_amperes))


@pytest.mark.parametrize(
    ("changes", "is_doubt"),
    [
        ([f"{POWER}=305"], False),
        ([f"{POWER}=307"], True),
        ([f"{CURRENT}=1000"], True),
        ([f"{CURRENT}=800"], False),
        (["load.peak_mw=200"], False),
        (["load.peak_a=700", f"{POWER}=300"], True),
        ([f"{POWER}=350", "load.initial_current_a=100"], False),
    ],
)
def test_a_stated_load_above_the_peak_of_the_series_is_a_doubt(changes, is_doubt):
    result = run("transient", "case-power.toml", *sets(*changes), "--value", HIGHEST)
    assert (result.exit_code, "[power-above-peak]" in result.stderr) == (2 * is_doubt, is_doubt)


def test_a_case_above_the_peak_stops_a_check():
    result = run("check", "case-power.toml")
    assert (result.exit_code, 'case "circuit lost": operation.power_mw' in result.stderr) == (
        2,
        True,
    )


def test_an_event_does_not_inherit_a_peak():
    assert "load.unit" in refused("transient", "case-values.toml", "--case", "emergency")
    event = sets("load.values=[70]", "load.initial_current_a=500")
    assert "earlier load.peak_mw" in refused("transient", "case-values.toml", *event)
    for more in ("load.unit=MW", "load.peak_mw=70"):
        assert records("transient", "case-values.toml", *event, *sets(more))[0][HIGHEST] < 70
    assert run("transient", "case-values.toml", "--case", "file").exit_code == 0


@pytest.mark.parametrize(
    ("name", "axis", "values"),
    [
        ("variant-sweep", "variant.conductor.area_mm2", (1000, 1200)),
        ("variant-sweep", "conductor.area_mm2", (1200, 1000)),
        ("variant-sweep-steel", "variant.armour.material", ("steel", "stainless")),
        ("variant-sweep-steel", "variant.armour.material", ("stainless", "steel")),
        ("priced", "armour.material", ("stainless", "steel")),
    ],
)
def test_a_row_of_a_sweep_is_the_file_with_set(name, axis, values):
    path, spec = CASES / "verdicts" / f"{name}.toml", varied(f"{axis}={values[0]},{values[1]}")
    ratings = [records("rating", path, *sets(f"{axis}={v}"))[0]["rating_a"] for v in values]
    rows = records("sweep", path, *spec, "--columns", "rating_a")
    assert [row["rating_a"] for row in rows] == close(ratings, 1e-8)
    bounds = records("bounds", path, *spec, "--columns", "rating_a")
    assert [bound["value"] for bound in bounds] == close(sorted(ratings), 1e-8)


def test_another_metal_drops_the_values_of_the_files_own():
    choice = (*varied("armour.material=steel,stainless"), "--lowest", "total_cost")
    (row,) = records("sweep", PRICED, *choice)
    assert (row["armour.material"], row["total_cost"]) == ("stainless-steel", close(80.82e6, 1e-4))
    kept = run("sweep", PRICED, *varied(f"{STEEL}=500,500-250j"), "--highest", "total_cost")
    assert (codes(kept), "1 of the designs" in kept.stderr) == ({"doubtful-designs"}, True)
    unnamed = armourcalc.load(
        ROOT / "cables" / "paper-2.4m.toml",
        {"armour.material": "steel", "armour.temperature_c": 20},
    )
    assert unnamed.values[STEEL] == 600 - 350j
