"""The manual's examples run as they are written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import armourcalc
from armourcalc.cli.app import app
from tests.support import CABLES, EXPORT, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    text = (ROOT / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(CABLES, tmp_path / "cables")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "100")


def printed_by(line):
    """The standard output and error of one command, or of a pipe of them."""
    printed, errors = None, ""
    for command in line.split(" | "):
        program, *arguments = shlex.split(command)
        result = run(*arguments, stdin=printed)
        assert (program, result.exit_code) == ("armourcalc", 0), command + result.stderr
        printed, errors = result.stdout, errors + result.stderr
    return printed, errors


def follow(page, leave_out=()):
    """Save a page's files and run its commands, in its order. The install tests run the set-up."""
    printed = errors = ""
    for block in blocks(page, "(?:sh|toml|csv)"):
        if saved := re.match(r"# (Save as|Add to) (\S+)", block):
            with open(saved[2], "a", encoding="utf-8") as file:
                file.write(f"{block}\n")
        for line in re.findall(r"(?m)^armourcalc .*", block):
            if not line.startswith(leave_out):
                more, said = printed_by(line)
                printed, errors = printed + more, errors + said
    return printed, errors


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    ["commands", "sweeps", "unknown-steel", "grid", "wind-farm", "projects", "permits", "report"],
)
def test_the_commands(page, folder):
    printed, _ = follow(f"docs/{page}.md")
    assert printed or Path("report.html").exists()


@pytest.mark.slow
def test_the_commands_of_a_check(folder):
    """`.ci/run` checks all the bundled cables, so one will do here."""
    for path in set(Path("cables").rglob("*.toml")) - {Path("cables", EXPORT.name)}:
        path.unlink()
    assert follow("docs/check.md")[0].endswith("1 ok, 0 failed, 0 with errors\n")


@pytest.mark.slow
def test_the_tutorial_prints_what_it_shows_and_no_warning(folder):
    """Other tests write the tender's report, and find the worst case and the bounds of Z0."""
    slow = ("armourcalc report", "armourcalc bounds array.toml --columns", "armourcalc impedance")
    printed, errors = follow("docs/tutorial.md", leave_out=slow)
    assert errors == ""
    assert [shown for shown in blocks("docs/tutorial.md", "text") if shown not in printed] == []


@pytest.mark.slow
@pytest.mark.parametrize("page", ["python", "grid"])
def test_the_python_example(page, folder, capsys):
    (script,) = blocks(f"docs/{page}.md", "python")
    exec(script, {})
    assert len(capsys.readouterr().out.splitlines()) == script.count("print(")


def test_every_command_can_be_pasted_into_sh_cmd_and_powershell():
    for page in PAGES:
        for line in "".join(blocks(page, "sh")).splitlines():
            if not line.startswith("python3 -m venv"):
                assert line.startswith("armourcalc "), line
                assert not re.search(r"[\\#'$<>&;%`]", line), line
                assert not re.search(r"[,\[(*]", re.sub('"[^"]*"', "", line)), line


def test_the_least_cable_file():
    assert armourcalc.loss(armourcalc.loads(blocks("docs/cable-file.md", "toml")[-1]))


@pytest.mark.slow
def test_the_readme_shows_todays_output(folder):
    printed = follow("README.md", leave_out="armourcalc report")[0] + run("rating", EXPORT).stdout
    assert [shown in printed for shown in blocks("README.md", "text")] == [True] * 2


def test_the_readmes_errors_are_those_of_the_validation():
    readme, page = ((ROOT / p).read_text("utf-8") for p in ("README.md", "docs/validation.md"))
    rows = re.findall(r"(?m)^\| .* \| ([-+].*) \|$", readme)
    headings = [*["Power frequency"] * 3, "The zero sequence", "The whole rating"]
    headings += ["Temperature in time", "The field outside the cable"]
    for row, heading in zip(rows, headings, strict=True):
        section = page.partition(f"# {heading}\n")[2].partition("\n#")[0]
        assert set(re.findall(r"[-+][\d.]+", row)) <= set(section.split()), row


def test_every_link_leads_somewhere():
    for page in [*PAGES, ROOT / "CHANGELOG.md"]:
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
@pytest.mark.parametrize("command", [one.callback.__name__ for one in app.registered_commands])
def test_every_helps_example_runs_in_an_empty_folder(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    example = run(command, "--help").stdout.partition("Example:\n")[2].partition("\n\n")[0]
    assert {printed_by(line)[1] for line in example.splitlines()} == {""}
