"""The product as a user gets it: from a clone, a wheel or a git URL, and through make."""

import csv
import os
import re
import shlex
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from tests.support import CABLES, COMMAND, ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell"),
]
needs_git = pytest.mark.skipif(not shutil.which("git"), reason="needs git")


def shell(command, folder, **variables):
    environment = {
        k: v for k, v in os.environ.items() if not k.startswith(("PYTEST", "PYTHONPATH"))
    }
    environment["PATH"] = f"{Path(sys.executable).parent}{os.pathsep}{environment['PATH']}"
    environment["PIP_COMPILE"] = "0"  # Most of SciPy is never imported.
    done = subprocess.run(
        command, shell=True, cwd=folder, env=environment | variables, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def repository(tmp_path):
    """The working tree as a repository, so that what git ignores is really missing."""
    shutil.copytree(
        ROOT,
        tmp_path / "origin",
        ignore=shutil.ignore_patterns(".git", ".venv*", "__pycache__", ".*_cache"),
    )
    identity = "-c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false"
    shell(f"git init -q && git add -A && git {identity} commit -qm copy", tmp_path / "origin")
    return tmp_path / "origin"


@pytest.mark.install
@needs_git
def test_the_readmes_first_command_works_in_a_fresh_clone(repository, tmp_path):
    """Its second command is how `.ci/run` starts this suite."""
    shell(f"git clone -q {shlex.quote(str(repository))} clone", tmp_path)
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    first_rating, _ = re.findall(r"(?m)^python3 -m venv .*", readme)
    assert "IEC 60287 gives" in shell(first_rating, tmp_path / "clone")
    without_extra = ".venv/bin/armourcalc loss cables/paper-2.4m.toml --model wires 2>&1 || true"
    assert "[fem]" in shell(without_extra, tmp_path / "clone")


@pytest.mark.install
@needs_git
def test_a_wheel_and_a_git_url_work_outside_the_checkout(repository, tmp_path):
    """The libraries are this environment's, as the README's test shows that they install."""
    shell("python3 -m venv --without-pip env", tmp_path)
    (packages,) = tmp_path.glob("env/lib/*/site-packages")
    (packages / "libraries.pth").write_text(sysconfig.get_path("purelib"))
    pip = f"{shlex.quote(sys.executable)} -m pip --python env/bin/python install -q --no-deps -I"
    shell(f"{shlex.quote(sys.executable)} -m pip wheel -q --no-deps -w dist ./origin", tmp_path)
    for source, offer, studies in (
        ("dist/*.whl", "offer-c", ""),
        (f"git+{repository.as_uri()}", "offer-a", "--studies link"),
    ):
        shell(f"rm -rf work {packages}/armourcalc* && mkdir work && {pip} {source}", tmp_path)
        assert (packages / "armourcalc" / "cables" / "tender" / "project.toml").exists()
        tool = "../env/bin/armourcalc"
        shell(f"{tool} example {offer} -o offer.toml", tmp_path / "work")
        shell(f"{tool} report offer.toml {studies} -o report.html", tmp_path / "work")
        assert 'class="verdict met"' in (tmp_path / "work" / "report.html").read_text("utf-8")


@pytest.mark.skipif(not shutil.which("make"), reason="needs make")
def test_the_makefile_in_parallel(tmp_path):
    folder = shutil.copytree(CABLES, tmp_path / "cables", ignore=shutil.ignore_patterns("out"))
    kept = (
        "paper-",
        "double-armoured",
        "export-220kv",
        "prysmian",
        "array-66kv",
    )  # one for each kind of rule
    for cable in [path for path in folder.glob("*.toml") if not path.name.startswith(kept)]:
        cable.unlink()
    make = f"make ARMOURCALC={shlex.quote(shlex.join(COMMAND))}"
    shell(f"{make} -j4", folder)
    for cable in set(folder.glob("*.toml")) - {folder / "prysmian-66kv.toml"}:
        with open(folder / "out" / f"{cable.stem}.csv", newline="") as file:
            assert len([float(row["lambda2"]) for row in csv.DictReader(file)]) > 40
    assert len(list(folder.glob("out/*.png"))) == 5
    assert "\nAl 500," in (folder / "out" / "cheapest-size.csv").read_text()
    shell(f"{make} --question", folder)
