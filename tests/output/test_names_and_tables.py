"""A cable's name stays text, and a table never cuts a number."""

import csv
import io
import re
from xml.etree import ElementTree

import pytest
from typer.testing import CliRunner

from armourcalc.cli.app import app
from tests.output.pages import written
from tests.support import CURVED, EXPORT, PAPER, codes, records, run

NAME = "=1+1 [bold]x[/] <a&b> $\\frac$ \x1b[2J \u03a9"
SET_NAME = ("--set", f"name={NAME}")


def test_in_a_table():
    text = run("loss", PAPER, *SET_NAME).stdout
    assert "[bold]x[/]" in text
    assert "\x1b" not in text


def test_in_csv_and_json():
    (row,) = csv.DictReader(io.StringIO(run("loss", PAPER, *SET_NAME, "--format", "csv").stdout))
    assert row["cable"] == "'" + NAME.replace("\x1b", "\\x1b")
    assert records("loss", PAPER, *SET_NAME)[0]["cable"] == NAME


def test_in_junit_and_plots(tmp_path):
    run("check", PAPER, *SET_NAME, "--junit", tmp_path / "r.xml")
    assert "<a&b>" in ElementTree.parse(tmp_path / "r.xml").find(".//testcase").get("name")
    result = run("sweep", PAPER, *SET_NAME, "--wires", "50,60", "--plot", tmp_path / "p.svg")
    assert result.exit_code == 0
    assert ElementTree.parse(tmp_path / "p.svg").getroot().tag.endswith("svg")


def test_in_an_error():
    message = run("loss", PAPER, "--set", "armour.\x1b[2J=\x1b[31m").stderr
    assert "\\x1b" in message
    assert "\x1b" not in message


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ("rating", CURVED, "--model", "all", *SET_NAME),
        ("sweep", CURVED, "--wires", "30,71", "--vary", "operation.current_a=0.01,800"),
        (
            *("sweep", PAPER, "--vary", "armour.relative_permeability=150-50j"),
            *("--vary", "armour.conductivity_s_per_m=5e6", "--vary", "armour.lay_direction=left"),
        ),
    ],
)
def test_an_ascii_terminal_of_60_columns(arguments):
    runner = CliRunner("ascii", {"COLUMNS": "60"})
    result = runner.invoke(app, [*map(str, arguments), "--format", "table"])
    # Only a name is left to the UTF-8 that a pipe gets.
    text = result.stdout_bytes.decode().replace("\u03a9", "O")
    assert text.isascii()
    assert max(len(line) for line in text.splitlines() if ".toml" not in line) <= 60
    shown = [float(word) for word in text.split() if re.fullmatch(r"-?\d[\d.e+-]*", word)]
    for record in records(*arguments):
        for value in (v for k, v in record.items() if isinstance(v, float) and "gain" not in k):
            assert any(abs(number - value) <= 5e-3 * abs(value) for number in shown)


def test_control_characters_in_a_list_or_on_an_axis_stay_text(tmp_path):
    (cable := tmp_path / "cable.toml").write_text(
        EXPORT.read_text().replace('"landfall"', '"land\\u001b[31m"')
        + '[[variant]]\nsections = ["land\\u001b[31m"]\nconductor.area_mm2 = 1200\n'
    )
    described = run("describe", cable, "--format", "csv").stdout
    assert ("\x1b" in described, "[land\\x1b[31m]" in described) == (False, True)
    (table := tmp_path / "t.csv").write_text("name,armour.wire_count\na\x1b[31m,90\nb,100\n")
    run("sweep", PAPER, "--designs", table, "--plot", picture := tmp_path / "p.svg")
    assert ElementTree.parse(picture).getroot().tag.endswith("svg")
    assert "a\\x1b[31m" in picture.read_text(encoding="utf-8")


def test_letters_on_an_axis_that_no_font_has_draw_a_warning(tmp_path):
    table = tmp_path / "t.csv"
    table.write_text("name,armour.wire_count\n\U000e0100\U0010fff0,90\nb,100\n", encoding="utf-8")
    result = run("sweep", PAPER, "--designs", table, "--plot", tmp_path / "p.png")
    assert "missing-font" in codes(result)


def test_a_report_names_no_folder_that_its_files_share(tmp_path):
    (folder := tmp_path / "secret client" / "offers").mkdir(parents=True)
    (folder.parent / "load.csv").write_text("current_a\n500\n\n750\nTotal 3\n")
    (folder / "a.toml").write_text(
        f'{EXPORT.read_text()}\n[load]\nfile = "../load.csv"\nstep_minutes = 60\n'
    )
    page = written(tmp_path / "r.html", folder / "a.toml", "--studies", "transient")
    assert ("secret" in page, "offers/a.toml" in page, "load.csv" in page) == (False, True, True)
