"""The manual's examples run as they are written."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig

import pytest

import armourcalc
from armourcalc.cli.app import app
from tests.support import CABLES, EXPORT, ROOT, run


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.fixture
def folder(tmp_path):
    shutil.copytree(CABLES, tmp_path / "cables")
    return tmp_path


def printed_by_commands(page, folder):
    """Every shell block but the two that install, in one shell."""
    script = "".join(block for block in blocks(page, "sh") if not block.startswith("python3"))
    return printed_by(script, folder)


def printed_by(script, folder):
    path = f"{sysconfig.get_path('scripts')}{os.pathsep}{os.environ['PATH']}"
    done = subprocess.run(
        ["bash", "-ec", script],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
        # The install tests run the Makefile in earnest.
        env=os.environ
        | {"PATH": path, "MAKEFLAGS": "--dry-run", "COLUMNS": "100", "PYTHONIOENCODING": "utf-8"},
    )
    assert done.returncode == 0, done.stderr
    return done


needs_bash = pytest.mark.skipif(
    not (shutil.which("bash") and shutil.which("make")), reason="needs bash and make"
)


@pytest.mark.slow
@needs_bash
@pytest.mark.parametrize(
    "page", ["commands", "sweeps", "check", "unknown-steel", "grid", "wind-farm"]
)
def test_the_commands(page, folder):
    assert printed_by_commands(f"docs/{page}.md", folder).stdout


@pytest.mark.slow
@needs_bash
def test_the_tutorial_prints_what_it_shows_and_no_warning(folder):
    (folder / "array.toml").write_text(blocks("docs/tutorial.md", "toml")[0])
    done = printed_by_commands("docs/tutorial.md", folder)
    assert done.stderr == ""
    assert [shown in done.stdout for shown in blocks("docs/tutorial.md", "text")] == [True] * 4


@pytest.mark.slow
def test_the_python_example(folder):
    (script,) = blocks("docs/python.md", "python")
    printed = subprocess.check_output([sys.executable, "-W", "error", "-c", script], cwd=folder)
    assert len(printed.splitlines()) == script.count("print(")


def test_the_least_cable_file():
    assert armourcalc.loss(armourcalc.loads(blocks("docs/cable-file.md", "toml")[-1]))


@pytest.mark.slow
@needs_bash
def test_the_readme_shows_todays_output(folder):
    printed = printed_by_commands("README.md", folder).stdout + run("rating", EXPORT).stdout
    assert [shown in printed for shown in blocks("README.md", "text")] == [True] * 4


def test_the_readmes_errors_are_those_of_the_validation():
    readme, page = ((ROOT / p).read_text("utf-8") for p in ("README.md", "docs/validation.md"))
    rows = re.findall(r"(?m)^\| .* \| ([-+].*) \|$", readme)
    headings = [*["Power frequency"] * 3, "Harmonics", "The whole rating"]
    headings += [*["The zero sequence"] * 2, "Temperature in time"]
    for row, heading in zip(rows, headings, strict=True):
        section = page.partition(f"# {heading}\n")[2].partition("\n#")[0]
        assert set(re.findall(r"[-+][\d.]+", row)) <= set(section.split()), row


def test_every_link_leads_somewhere():
    for page in [ROOT / "README.md", ROOT / "CHANGELOG.md", *(ROOT / "docs").glob("*.md")]:
        for path, anchor in re.findall(
            r"\]\((?!https)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")
        ):
            target = page.parent / path if path else page
            assert target.exists(), (page.name, path)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
                slugs = [re.sub(r"[^\w -]", "", one.lower()).replace(" ", "-") for one in headings]
                assert anchor in slugs, (page.name, path, anchor)


@pytest.mark.slow
@needs_bash
def test_every_helps_example_runs_in_an_empty_folder(tmp_path):
    helps = (run(one.callback.__name__, "--help").stdout for one in app.registered_commands)
    script = "\n".join(text.partition("Example:\n")[2].partition("\n\n")[0] for text in helps)
    assert script.count("armourcalc example") >= 12
    assert printed_by(f"set -o pipefail\n{script}", tmp_path).stderr == ""
