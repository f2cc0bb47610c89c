"""Variants of a cable, and single sections of its route."""

import shutil
import tomllib

import pytest
import tomli_w

import armourcalc
from tests.support import (
    CASES,
    OFFERS,
    TENDER,
    close,
    quietly,
    records,
    refused,
    run,
    sets,
    text_of,
    varied,
    with_tables,
)

OFFER = OFFERS[2]
ONE_PLACE = ["loss", "lambda2", "permeability", "rating", "impedance", "field"]
PRICED = CASES / "verdicts" / "priced.toml"


@pytest.fixture
def tender(tmp_path):
    return shutil.copytree(TENDER, tmp_path / "tender")


def pasted(edit=None):
    project, offer = (
        tomllib.loads(path.read_text(encoding="utf-8")) for path in (TENDER / "project.toml", OFFER)
    )
    del offer["include"]
    tables = project | offer
    del tables["case"]

    if edit:
        edit(tables)
    return armourcalc.loads(tomli_w.dumps(tables))


def rewrite(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def landfall_alone(tables):
    for name in ("variant", "heat_source", "limits"):
        del tables[name]
    tables["installation"] = tables["installation"][3]
    tables["conductor"] = {"material": "copper", "area_mm2": 2000}
    tables["armour"]["material"] = "stainless"
    del tables["armour"]["relative_permeability"]


@pytest.mark.parametrize("study", ONE_PLACE)
def test_a_variants_section_equals_that_cable_alone(study):
    def stated(tables):
        landfall_alone(tables)
        tables["operation"]["current_a"] = 740
        del tables["operation"]["power_mw"]

    route = armourcalc.load(OFFER, {"operation.current_a": 740})
    in_route, alone = quietly(study, route, section="landfall"), quietly(study, pasted(stated))
    if study == "permeability":
        (in_route,), (alone,) = in_route, alone
    assert in_route == close({k: v for k, v in alone.items() if "mean_" not in k}, 1e-9)


@pytest.mark.parametrize("study", ["rating", "impedance", "link", "transient"])
def test_an_included_file_equals_a_pasted_one_and_an_empty_variant_changes_nothing(study):
    assert quietly(study, armourcalc.load(OFFER)) == quietly(study, pasted())
    empty = pasted(lambda tables: tables.update(variant=[{"sections": "landfall"}]))
    assert quietly(study, empty) == close(quietly(study, pasted(lambda t: t.pop("variant"))), 1e-9)


@pytest.mark.parametrize("study", ["link", "transient", "impedance", "cost"])
def test_a_variant_on_the_whole_route_is_that_cable(study):
    def everywhere(tables):
        tables["variant"] = tables["variant"][0]
        tables["variant"]["sections"] = ["entry", "seabed", "crossing", "landfall", "land"]

    def as_base(tables):
        del tables["variant"], tables["armour"]["relative_permeability"]
        tables["conductor"] = {"material": "copper", "area_mm2": 2000}
        tables["armour"]["material"] = "stainless"

    assert quietly(study, pasted(everywhere)) == close(quietly(study, pasted(as_base)), 1e-9)


def test_each_section_has_its_own_highest_power():
    (link,) = records("link", OFFER)
    powers = [link[f"installation_{n}_rating_mw"] for n in range(1, 6)]
    assert min(powers) == close(link["rating_mw"], 1e-9)
    assert len(set(powers)) == 5


def test_one_sweep_finds_the_smallest_landfall_conductor():
    key, areas = "variant.conductor.area_mm2", [630, 800, 1000]
    axis = varied(f"{key}={','.join(map(str, areas))}")
    (best,) = records("sweep", OFFER, *axis, "--within-limits", "--lowest", key)
    smaller = areas[areas.index(best[key]) - 1]
    assert run("check", OFFER, *sets(f"{key}={best[key]}")).exit_code == 0
    assert run("check", OFFER, *sets(f"{key}={smaller}")).exit_code == 1


def test_an_inherited_unknown_has_one_value_in_both_cables():
    unknown = sets("cores.lay_length_m=unknown")
    rows = records("bounds", OFFER, *unknown, "--columns", "rating_a")
    assert not [name for row in rows for name in row if "variant" in name]


def test_tables_say_which_cable_a_section_has():
    assert "landfall duct, solid-filled landfall cable" in text_of("rating", OFFER)
    assert "stainless" in text_of("describe", OFFER)


def test_a_section_goes_by_its_name_or_its_number():
    by_name, by_number = (
        records("rating", OFFER, *sets(f"installation.{at}.ambient_c=30")) for at in ("landfall", 4)
    )
    assert by_name == by_number
    assert by_name[0]["installation"] == "landfall"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["rating", "--section", "beach"], "landfall"),
        (
            [
                "sweep",
                "--section",
                "seabed",
                *varied("conductor.area_mm2=1600"),
                "--columns",
                "rating_mw",
            ],
            "--section",
        ),
        (["rating", *sets("variant.1.sections=beach")], "variant.sections"),
        (
            [
                "rating",
                *sets("variant.1.armour.bedding_mm=100", "variant.1.serving.thickness_mm=50"),
            ],
            "duct",
        ),
        (["rating", *sets("variant.1.operation.voltage_kv=220")], "construction"),
    ],
)
def test_bad_sections_and_variants(arguments, words):
    assert words in refused(arguments[0], OFFER, *arguments[1:])


def test_a_section_has_at_most_one_variant():
    with pytest.raises(armourcalc.CableError, match=r"variant\.2\.sections: shares a section"):
        quietly("rating", pasted(lambda t: t["variant"].append({"sections": "landfall"})))


def test_the_ground_of_a_section_is_drawn(tmp_path):
    for section in ("seabed", "crossing", "landfall"):
        plot = tmp_path / f"{section}.svg"
        assert run("describe", OFFER, "--section", section, "--plot", plot).exit_code == 0
        assert "K m/W" in plot.read_text(encoding="utf-8")


def test_a_larger_variant_has_the_resistance_of_its_own_size():
    variant = "[[variant]]\nconductor.area_mm2 = 1600"
    cable = with_tables(PRICED, variant, {"conductor.dc_resistance_ohm_per_km": 0.0151})
    described = quietly("describe", cable, section="1")
    assert described["conductor.dc_resistance_ohm_per_km"] == close(0.0113, 1e-9)  # IEC 60228
