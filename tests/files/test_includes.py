"""Cable files that include others, or that have many tables."""

import os
import shutil

import pytest

import armourcalc
from tests.support import CASES, records, refused, run, sets

FOLDER = CASES / "files"
CABLE = CASES / "misread" / "cable.toml"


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
