"""Cable files that include others, or that have many tables."""

import os
import shutil

import pytest

import armourcalc
from tests.support import (
    CASES,
    OFFERS,
    TENDER,
    records,
    refused,
    run,
    sets,
)

FOLDER = CASES / "files"
CABLE = CASES / "misread" / "cable.toml"
OFFER = OFFERS[2]


@pytest.mark.parametrize("fault", ["", "[[[", 'name = "open'])
@pytest.mark.parametrize("target", ["project.toml", "wind.csv", "other.csv"])
def test_no_output_replaces_an_input_of_a_cable_with_errors(tmp_path, monkeypatch, target, fault):
    monkeypatch.chdir(shutil.copytree(FOLDER / "junit", tmp_path / "junit"))
    with open("project.toml", "a") as project, open("bad.toml", "a") as cable:
        project.write('[load]\nfile = "wind.csv"\n')
        cable.write(fault)
    for name in ("wind.csv", "other.csv"):
        (tmp_path / "junit" / name).write_text("MW\n1\n")
    before = (tmp_path / "junit" / target).read_bytes()
    os.link(target, "report.xml")
    assert "overwrite" in refused(
        "check", "bad.toml", "--junit", "report.xml", *sets("load.file=other.csv")
    )
    assert (tmp_path / "junit" / target).read_bytes() == before


def test_a_screen_and_a_sheath_share_one_bonding():
    path = FOLDER / "bonding-on-screen-only.toml"
    bonding = armourcalc.load(path).values["screen.bonding"]
    assert records("rating", path) == records("rating", path, *sets(f"sheath.bonding={bonding}"))


def test_the_hints_lead_to_what_was_meant():
    assert "Did you mean armour_area_mm2?" in run("check", FOLDER / "armour-area-limit.toml").stderr
    assert "of the same area" in refused("rating", CABLE, *sets("armour.wire_width_mm=7.5"))


def test_every_section_may_have_all_its_layers():
    assert "soil_layer.100.thickness_m" in armourcalc.load(FOLDER / "twenty-sections.toml").values


@pytest.fixture
def tender(tmp_path):
    return shutil.copytree(TENDER, tmp_path / "tender")


def rewrite(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert old in text
    path.write_text(text.replace(old, new), encoding="utf-8")


def test_a_missing_or_nested_include_is_an_error(tender):
    offer, project = tender / "offer-a.toml", tender / "project.toml"
    rewrite(project, "[report]", 'include = "offer-b.toml"\n[report]')
    assert "project.toml: include" in refused("rating", offer)
    project.unlink()
    assert "offer-a.toml: include" in refused("rating", offer)


def test_a_message_names_the_file_in_which_the_key_was_typed(tender):
    rewrite(tender / "project.toml", "\ndepth_m = 1.2", "\ndepth_m = 0.2")
    offer = tender / "offer-a.toml"
    assert f"project.toml, for {offer}: heat_source.depth_m" in refused("rating", offer)


def test_the_including_file_wins_and_adds_its_heat_source(tender):
    offer = tender / "offer-a.toml"
    more = "[operation]\ncurrent_a = 500\n[[heat_source]]\nsections = 'seabed'\nheat_w_per_m = 9\n"
    rewrite(offer, "[serving]", f"{more}depth_m = 4\n[serving]")
    values = armourcalc.load(offer).values
    assert (values["operation.current_a"], values["operation.voltage_kv"]) == (500, 275)
    assert [values[f"heat_source.{number}.heat_w_per_m"] for number in (1, 2)] == [9, 60]


def test_check_skips_the_project_and_notices_when_it_changes(tender, tmp_path):
    baseline = ["--baseline", tmp_path / "baseline.toml"]
    for other in "ab":
        (tender / f"offer-{other}.toml").unlink()
    assert run("check", tender, *baseline, "--update").exit_code == 0
    assert run("check", tender, *baseline, "--strict").exit_code == 0
    rewrite(tender / "project.toml", "heat_w_per_m = 60", "heat_w_per_m = 80")
    assert run("check", tender, *baseline).exit_code == 1


def test_no_output_overwrites_the_included_file(tender):
    project = tender / "project.toml"
    before = project.read_bytes()
    refused("rating", tender / "offer-a.toml", "-o", project)
    assert project.read_bytes() == before


def test_example_writes_the_file_that_an_offer_includes(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for offer in ("offer-a", "offer-c"):
        assert run("example", offer, "-o", f"{offer}.toml").exit_code == 0
    assert sorted(os.listdir()) == ["offer-a.toml", "offer-c.toml", "project.toml"]
    assert (
        records("rating", "offer-c.toml")[0]["rating_a"] == records("rating", OFFER)[0]["rating_a"]
    )
