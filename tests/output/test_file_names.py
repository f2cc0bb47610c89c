"""No output replaces a file of another kind."""

import os
import shutil

import pytest

import armourcalc
from tests.support import (
    CASES,
    EXPORT,
    FARM,
    PAPER,
    TENDER,
    refused,
    run,
    sets,
)

FILES = CASES / "files"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", ["mine.toml", "mine.TOML", "book.xlsx"])
@pytest.mark.parametrize(
    "command",
    [
        ("check", PAPER, "--junit"),
        ("rating", EXPORT, "-o"),
        ("sweep", PAPER, "--wires", "50", "-o"),
        ("transient", FARM, "--history"),
        ("report", PAPER, "-o"),
        ("schema", "-o"),
        ("example", "-o"),
    ],
    ids=lambda command: command[0],
)
def test_a_name_that_promises_another_format_is_refused(command, name, tmp_path):
    shutil.copy(EXPORT, name)
    assert name in refused(*command, name)
    assert (tmp_path / name).read_bytes() == EXPORT.read_bytes()


def test_python_writes_no_report_over_a_cable():
    with pytest.raises(armourcalc.CableError, match=r"End the name with \.html"):
        armourcalc.report(armourcalc.load(PAPER), "mine.toml")


@pytest.mark.skipif(os.name == "nt", reason="a link needs an administrator")
def test_a_link_does_not_hide_a_cable():
    shutil.copy(EXPORT, "mine.toml")
    os.symlink("mine.toml", "out.txt")
    assert ".toml" in refused("loss", PAPER, "-o", "out.txt")


def test_an_example_replaces_only_itself(tmp_path):
    command = ("example", "export-220kv", "-o", mine := tmp_path / "mine.toml")
    assert run(*command).exit_code == run(*command).exit_code == 0
    mine.write_text(edited := f"{mine.read_text()}# my note\n")
    assert "differs from the example" in refused(*command)
    assert mine.read_text() == edited


def test_an_example_is_not_written_beside_another_project(tmp_path):
    (tmp_path / "project.toml").write_text("# mine\n")
    assert "project.toml" in refused("example", "offer-a", "-o", "a.toml")
    assert os.listdir() == ["project.toml"]
    shutil.copy(TENDER / "project.toml", "project.toml")
    assert run("example", "offer-a", "-o", "a.toml").exit_code == 0


@pytest.mark.parametrize("fault", ["", "[[[", 'name = "open'])
@pytest.mark.parametrize("target", ["project.toml", "wind.csv", "other.csv"])
def test_no_output_replaces_an_input_of_a_cable_with_errors(tmp_path, monkeypatch, target, fault):
    monkeypatch.chdir(shutil.copytree(FILES / "junit", tmp_path / "junit"))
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
