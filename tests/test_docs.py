"""The manual's examples run as they are written."""

import re
import shlex
import shutil
import subprocess
import sys

import pytest

import armourcalc
from tests.support import CABLES, COMMAND, COMSOL, ROOT, run


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(CABLES, tmp_path / "cables")
    return tmp_path


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize(
    "page", ["README.md", "docs/commands.md", "docs/sweeps.md", "docs/check.md"]
)
def test_the_commands(page, folder):
    script = "".join(block for block in blocks(page, "sh") if block.startswith("armourcalc"))
    define = f'armourcalc() {{ {shlex.join(COMMAND)} "$@"; }}\n'
    done = subprocess.run(["bash", "-ec", define + script], cwd=folder, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert done.stdout


def test_the_python_example(folder):
    (script,) = blocks("docs/python.md", "python")
    printed = subprocess.check_output([sys.executable, "-W", "error", "-c", script], cwd=folder)
    assert len(printed.splitlines()) == 3


def test_the_least_cable_file():
    assert armourcalc.loss(armourcalc.loads(blocks("docs/cable-file.md", "toml")[0]))


def test_the_readme_shows_todays_output_and_errors():
    (shown,) = blocks("README.md", "text")
    assert shown in run("loss", COMSOL).stdout
    readme, validation = (
        (ROOT / page).read_text("utf-8") for page in ("README.md", "docs/validation.md")
    )
    headline = re.findall(r"(?m)^\| [\w -]+ (\| [\d.]+ / .*)", readme)
    assert len(headline) == 3
    assert all(row in validation for row in headline)
