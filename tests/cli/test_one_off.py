"""What all the commands of one cable share: formats, files and options."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest

import armourcalc
from armourcalc.studies.engine import evaluate as studies
from armourcalc.studies.engine import requirements as needs
from tests.support import (
    CABLES,
    COMMAND,
    DOUBLE,
    EXPORT,
    OFFERS,
    PAPER,
    TB880,
    close,
    records,
    refused,
    run,
)


def test_the_loss_table():
    text = run("loss", PAPER).stdout
    for part in ("W/m", "refined", "11.5", "formula", "11.6", "contra-laid", "cover 97.1 %"):
        assert part in text
    assert "sheaths are left out" in text
    assert "same-lay" in run("loss", CABLES / "same-lay.toml").stdout
    assert "left out" not in run("loss", TB880).stdout


def test_the_tables_put_iec_beside_the_default_where_there_is_data():
    assert "IEC 60287 gives 0.421" in run("lambda2", TB880).stdout
    assert "No column for iec: conductor.diameter_mm" in run("lambda2", PAPER).stdout
    ours = armourcalc.rating(armourcalc.load(TB880))["rating_a"]
    assert f"{100 * (ours / 838.338 - 1):.1f} % over IEC 60287" in run("rating", TB880).stdout


@pytest.mark.parametrize("command", ["loss", "lambda2", "rating"])
def test_the_api_gives_the_commands_results(command):
    (record,) = records(command, TB880)
    head = {"file": str(TB880), "cable": armourcalc.load(TB880).name, "model": "refined"}
    found = getattr(armourcalc, command)(armourcalc.load(TB880))
    assert record == head | {name: float(f"{value:.9g}") for name, value in found.items()}


def test_csv_and_json_agree_and_keep_the_order_given():
    arguments = ("lambda2", TB880, PAPER, "--model", "formula", "--model", "refined")
    rows = list(csv.DictReader(io.StringIO(run(*arguments, "--format", "csv").stdout)))
    assert [(row["file"], row["model"]) for row in rows] == [
        (str(file), model) for file in (TB880, PAPER) for model in ("formula", "refined")
    ]
    assert rows == [
        {k: "" if v is None else str(v) for k, v in r.items()} for r in records(*arguments)
    ]


def test_all_is_every_fast_model_with_data():
    found = [record["model"] for record in records("loss", PAPER, TB880, "--model", "all")]
    assert found == ["refined", "formula", "exact", "refined", "formula", "exact", "iec"]


def test_the_suffix_chooses_the_format(tmp_path):
    assert run("loss", PAPER, "-o", tmp_path / "out.JSON").stdout == ""
    assert json.loads((tmp_path / "out.JSON").read_text()) == records("loss", PAPER)


def test_a_bare_value_from_standard_input():
    result = run(
        "loss", "-", "--model", "formula", "--value", "armour_loss_w_per_m", stdin=PAPER.read_text()
    )
    assert float(result.stdout) == close(11.579419, 1e-7)


def test_permeability_has_a_record_per_layer_and_the_models_own_order():
    assert [record["layer"] for record in records("permeability", DOUBLE)] == [1, 2]
    by_model, by_order = (
        records("permeability", PAPER, *option)[0]["mu_across_real"]
        for option in (("--model", "formula"), ("--multipoles", "1"))
    )
    assert by_model == by_order == close(9.754063, 1e-7)


def test_the_formula_warns_when_it_strays():
    assert run("loss", PAPER, "--model", "formula").stderr == ""
    assert (
        "% from that by refined"
        in run("loss", CABLES / "stainless.toml", "--model", "formula").stderr
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("loss", PAPER, "--model", "iec"), "conductor.diameter_mm"),
        (("loss", PAPER, "--model", "exakt"), "Did you mean exact?"),
        (("loss", PAPER, "--value", "loss"), "armour_loss_w_per_m"),
        (("loss", PAPER, "--plot", "wire.png"), "--model wires"),
        (("loss", PAPER, "--model", "wires", "--set", "armour.wire_count=8"), "at least 12"),
        (("loss", PAPER, "--model", "wires", "--set", "armour.wire_count=139"), "at most 138"),
        (("loss", PAPER, "--model", "wires", "--set", "armour.lay_direction=Z"), "net current"),
        (("loss", "-", "-"), "only once"),
        (("permeability", TB880, "--model", "iec"), "no equivalent tube"),
        (("rating", PAPER), "[thermal]"),
        (("example", "paper-24m"), "Did you mean paper-2.4m?"),
    ],
)
def test_what_cannot_be_done_says_why(arguments, cause):
    assert cause in refused(*arguments)


def test_lambda2_without_a_resistance_names_the_key():
    result = run("lambda2", "-", stdin=PAPER.read_text().replace("ac_res", "# ac_res"))
    assert result.exit_code == 2
    assert "conductor.ac_resistance_ohm_per_km" in result.stderr


def test_a_missing_extra_says_how_to_get_it(monkeypatch, tmp_path):
    monkeypatch.setattr(needs, "find_spec", lambda module: None)
    assert 'pip install ".[fem]"' in refused("loss", PAPER, "--model", "wires")
    assert 'pip install ".[plot]"' in refused(
        "sweep", PAPER, "--wires", "50", "--plot", tmp_path / "p.png"
    )


@pytest.mark.slow
def test_the_wires_are_drawn(tmp_path):
    found = records("loss", PAPER, "--model", "wires", "--plot", tmp_path / "wire.svg")
    assert found[0]["armour_loss_w_per_m"] == close(11.484, 1e-4)
    assert "Loss density" in (tmp_path / "wire.svg").read_text(encoding="utf-8")


def test_a_crash_exits_2_without_a_traceback(monkeypatch):
    monkeypatch.setattr(studies, "solve", lambda *_: 1 / 0)
    result = run("loss", PAPER)
    assert (result.exit_code, result.stderr.count("\n")) == (2, 1)


@pytest.mark.slow
def test_every_example_runs_without_a_warning():
    names = [line.split()[0] for line in run("example").stdout.splitlines()]
    assert names == sorted(path.stem for path in (*CABLES.glob("*.toml"), *OFFERS))
    for name in names:
        text = run("example", name).stdout
        result = run("loss", "-", *["--worst-case"] * ('= "unknown"' in text), stdin=text)
        assert (result.exit_code, result.stderr) == (0, "")


@pytest.mark.parametrize("option", ["--help", "--version"])
def test_help_and_version_load_no_numerics(option):
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], option]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "armourcalc" in done.stdout
    assert "typer" in done.stderr
    assert "numpy" not in done.stderr
    assert "scipy" not in done.stderr


def test_the_shell_completes_models():
    asking = {"COMP_WORDS": "armourcalc loss --model re", "COMP_CWORD": "3"}
    environment = os.environ | asking | {"_ARMOURCALC_COMPLETE": "complete_bash"}
    assert subprocess.check_output(COMMAND, env=environment, text=True).split() == ["refined"]


@pytest.mark.parametrize(
    "options",
    [
        ("--section", "seabed", "--section=landfall"),
        ("-oa.csv", "--output", "b.csv"),
        ("--value", "a", "--value", "b"),
    ],
)
def test_an_option_that_takes_one_value_refuses_two(options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "takes one value" in refused("rating", EXPORT, *options)
    assert run("rating", EXPORT, "--section", "seabed", "--section", "seabed").exit_code == 0


def test_help_keeps_the_names_of_tables():
    assert "[load]" in run("transient", "--help").stdout
