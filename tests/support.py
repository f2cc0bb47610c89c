"""Cables for tests: the bundled ones, the reference rows, and seeded random ones."""

import csv
import io
import json
import math
import re
import subprocess
import sys
import tomllib
import warnings
import zipfile
from contextlib import ExitStack, contextmanager
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np
import tomli_w
import typer.testing
from typer.testing import CliRunner

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.cli.app import app
from armourcalc.models import MODELS
from armourcalc.physics.solvers import solver_in

ROOT = Path(__file__).parent.parent
CABLES = ROOT / "cables"
PAPER = CABLES / "paper-2.4m.toml"
COMSOL = CABLES / "comsol-220kv.toml"
TB880 = CABLES / "cigre-tb880-2.toml"
DOUBLE = CABLES / "double-armoured.toml"
CURVED = CABLES / "steel-curve.toml"
EXPORT = CABLES / "export-220kv.toml"
LAYERS = CABLES / "cigre-tb880-2-layers.toml"
ARRAY = CABLES / "array-30kv.toml"
DYNAMIC = CABLES / "dynamic-66kv.toml"
FARM = CABLES / "wind-farm.toml"
TENDER = CABLES / "tender"
OFFERS = [TENDER / f"offer-{letter}.toml" for letter in "abc"]
CASES = ROOT / "tests" / "cases"
BASE = CASES / "base.toml"
FILLER = "filler.thermal_resistivity_k_m_per_w"
USUAL_FILLER = f"{FILLER}=6"
COMMAND = [sys.executable, "-m", "armourcalc"]


# Typer's runner would build every command from its annotations again for each call.
typer.testing._get_command = cache(typer.testing._get_command)


def run(*arguments, stdin=None):
    return CliRunner().invoke(app, list(map(str, arguments)), input=stdin, catch_exceptions=False)


def records(*arguments):
    result = run(*arguments, "--format", "json")
    assert result.exit_code == 0, result.stderr
    return json.loads(result.stdout)


def refused(*arguments):
    """The message of a command that must fail cleanly."""
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "internal error" not in result.stderr
    return result.stderr


def close(expected, rel):
    """Relative only: pytest's default absolute slack would hide a small loss."""
    import pytest

    if isinstance(expected, dict):  # a record, which may hold a section's name
        return {k: v if isinstance(v, str) else close(v, rel) for k, v in expected.items()}
    return pytest.approx(expected, rel=rel, abs=0)


@contextmanager
def warnings_ignored():
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", armourcalc.CableWarning)
        yield


def reference_rows(*names):
    rows = []
    for name in names:
        with open(ROOT / "tests" / "reference" / f"{name}.csv", newline="") as file:
            rows += csv.DictReader(file)
    return rows


def cable_of(keys):
    """From dotted keys. Other names and empty values are passed over."""
    given = {
        key: value for key, value in keys.items() if ("." in key or key == "accept") and value != ""
    }
    if given.get("installation.kind") == "air":  # the references are in the shade unless they say
        given.setdefault("installation.sun_w_per_m2", 0)
    return armourcalc.loads("format = 1", given)


def edited(path, edit):
    """A bundled cable after `edit` has changed its tables."""
    tables = tomllib.loads(path.read_text())
    edit(tables)
    return armourcalc.loads(tomli_w.dumps(tables))


def farm_in_one_section(folder):
    """The seabed alone, with no load and no limits."""
    head, _, seabed, _ = FARM.read_text().partition("[limits]")[0].split("[[installation]]")
    (cable := folder / "farm.toml").write_text(f"{head}[installation]{seabed}")
    return cable


def design_of(cable, columns=None):
    return resolve(cable, columns).design


def batch(designs):
    columns = {key: np.array([keys[key] for keys in designs]) for key in designs[0]}
    return design_of(cable_of(designs[0]), columns)


def armour_model(name):
    return solver_in(MODELS[name].module).armour


def sets(*changes):
    return [part for change in changes for part in ("--set", change)]


def varied(*axes):
    return [part for axis in axes for part in ("--vary", axis)]


def in_threes(changes):
    """A sweep over three keys costs little more than a sweep over one.

    Neighbours go into different groups, as they may be two ways to give one size.
    """
    items, groups = list(changes.items()), math.ceil(len(changes) / 3)
    return [dict(items[start::groups]) for start in range(groups)]


def codes(result):
    """Of the warnings and the doubts that a command printed."""
    return set(re.findall(r"(?m)^(?:warning|error): .* \[([a-z0-9-]+)\]$", result.stderr))


def quiet_rating(cable, model="refined"):
    with warnings_ignored():
        return armourcalc.rating(cable, model=model)


def quiet_loss(cable, model="refined"):
    with warnings_ignored():
        return armourcalc.loss(cable, model=model)


def armour_loss(cable, model="refined"):
    return quiet_loss(cable, model)["armour_loss_w_per_m"]


def random_keys(seed, extreme=False):
    """A design with filament cores: from the tested range, or from all that is accepted."""
    random = np.random.default_rng(seed)

    def between(tested, accepted):
        return float(np.exp(random.uniform(*np.log(accepted if extreme else tested))))

    mean = between((80, 320), (10, 1000))
    wire = min(between((2, 8), (0.2, 20)), mean * (0.2 if extreme else 0.06))
    shortest = max(0.05, mean * 1e-3 * (1.01 if extreme else 3.2))
    lay, core_lay = (between((shortest, 30), (shortest, 300)) for _ in range(2))
    girth = np.pi * mean / np.hypot(1, np.pi * mean * 1e-3 / lay)
    count = int(girth / wire / (1 + between((2e-3, 4), (1e-3, 30))))
    real = 1 if random.random() < 0.2 else between((1, 1e5), (1, 1e5))
    lossy = real > 1 and random.random() < 0.7
    reach = between((0.35, 0.53), (0.3, 0.89))
    return {
        "operation.current_a": between((100, 2000), (1, 1e5)),
        "operation.frequency_hz": between((0.1, 2e4), (0.1, 2e4)),
        "cores.helix_radius_mm": reach * (mean - wire) / 2,
        "cores.lay_length_m": core_lay,
        "cores.lay_direction": str(random.choice(["right", "left"])),
        "armour.mean_diameter_mm": mean,
        "armour.wire_diameter_mm": wire,
        "armour.wire_count": min(max(count, 1 if extreme else 20), 5000),
        "armour.lay_length_m": lay,
        "armour.lay_direction": str(random.choice(["right", "left"])),
        "armour.conductivity_s_per_m": between((1e6, 1e7), (1e4, 1e8)),
        "armour.relative_permeability": real - 1j * lossy * real * random.random(),
    }


def text_of(*arguments):
    """A command's table as one line, so that it does not matter where the lines break."""
    result = run(*arguments)
    assert result.exit_code == 0, result.stderr
    return " ".join(result.stdout.split())


def unwrapped(text):
    """The output of `check` with each detail on one line."""
    text = re.sub(r"\n {12}(in the worst case:)\n {14}", r", \1 ", text)
    return re.sub(r"\n {12}", " ", re.sub(r"\n {14}", ", ", text))


def with_tables(path, text, changes=None):
    """A bundled cable with more tables at its end."""
    return armourcalc.loads(f"{path.read_text(encoding='utf-8')}\n{text}", changes)


def quietly(study, cable, **options):
    with warnings_ignored():
        return getattr(armourcalc, study)(cable, **options)


def unpack_release(commit, folder):
    """A released commit's files in a new folder, which can be put on PYTHONPATH."""
    archive = subprocess.check_output(["git", "-C", ROOT, "archive", "--format=zip", commit])
    zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
    return folder


@contextmanager
def as_on_windows():
    """Workers are spawned and not forked, so all that they get is pickled."""
    with ExitStack() as patches:
        for module in ("studies.sweep.parallel", "studies.sweep.run", "output.report.write"):
            patches.enter_context(mock.patch(f"armourcalc.{module}.CAN_FORK", False))
        yield


def without_the_screen():
    """A sweep then searches every design."""
    return mock.patch("armourcalc.studies.sweep.plan.SweepPlan.is_screened", False)
