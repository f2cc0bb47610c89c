"""Cable files that include others."""

import os
import shutil

import pytest

import armourcalc
from tests.support import (
    OFFERS,
    TENDER,
    records,
    refused,
    run,
)

OFFER = OFFERS[2]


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
