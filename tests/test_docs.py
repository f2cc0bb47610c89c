"""The manual's examples run as they are written."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from armourcalc.cli.app import app
from tests.support import CABLES, EXPORT, ROOT, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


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
    [
        "reference/commands",
        "sweeps",
        "unknown-steel",
        "grid",
        "wind-farm",
        "projects",
        "permits",
        "report",
        "fit",
        "cases",
    ],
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
@pytest.mark.parametrize("page", ["reference/python", "grid"])
def test_the_python_example(page, folder, capsys):
    for script in blocks(f"docs/{page}.md", "python"):
        exec(script, {})
        assert len(capsys.readouterr().out.splitlines()) == script.count("print(")


def test_the_walk_through_a_rating_quotes_its_whole_table(folder):
    printed, quoted = follow("docs/rating.md")[0], blocks("docs/rating.md", "text")
    assert [shown for shown in quoted if shown not in printed] == []
    assert (
        "".join(quoted[:-1]).split() == printed.partition("\n")[2].partition("Against")[0].split()
    )


def test_every_command_can_be_pasted_into_sh_cmd_and_powershell():
    for page in PAGES:
        for line in "".join(blocks(page, "sh")).splitlines():
            if not line.startswith("python3 -m venv"):
                assert line.startswith("armourcalc "), line
                assert not re.search(r"[\\#'$<>&;%`]", line), line
                assert not re.search(r"[,\[(*]", re.sub('"[^"]*"', "", line)), line


@pytest.mark.slow
def test_the_readme_shows_todays_output(folder):
    printed = follow("README.md", leave_out="armourcalc report")[0] + run("rating", EXPORT).stdout
    assert [shown in printed for shown in blocks("README.md", "text")] == [True] * 2


# For each row of the README's table, the parts of the validation page that measure that result.
MEASURED_IN = {
    "Rating": r"^\| (?:`refined` \||Rating (?!by)[^|]*%)(.*)",
    "Armour loss at power frequency": r"^\| (?:[-\w]+laid steel|Same-lay steel|Stainless) "
    r"\| \d+ \|([^|]*)"
    r"|^\| Armour loss \| 0\.0[^0]\d* \|(.*)",
    "Armour loss over the whole tested range": r"^\| Cover [^|]*\| \d+ \|([^|]*)",
    "Sheath loss": r"^\| Sheath loss \|(.*)",
    "R and X": r"^\| (?:Resistance R, with all metals|Reactance X) \|(.*)",
    "R0 and X0": r"^\| (?:Up to 60 Hz|Above) \|(.*)",
    "Temperature in time": r"^\| Temperatures under a load series \|(.*)",
    "Magnetic field": r"^\| Magnetic field of [^|]*\|(.*)",
}


def test_the_readmes_errors_are_the_worst_of_the_validation():
    def signed(text):
        return [float(number) for number in re.findall(r"(?<= )[-+][\d.]+\d", text)]

    readme, page = (
        (ROOT / p).read_text("utf-8") for p in ("README.md", "docs/reference/validation.md")
    )
    rows = dict(re.findall(r"(?m)^\| ([^|]*) \|( [-+][^|]*)\|", readme))
    assert list(rows) == list(MEASURED_IN)
    for result, pattern in MEASURED_IN.items():
        cells = (found[found.lastindex] for found in re.finditer(pattern, page, re.M))
        errors = signed(" ".join(cells))
        assert max(map(abs, signed(rows[result]))) == max(map(abs, errors)), result
        assert set(signed(rows[result])) <= {min(errors), max(errors)}, result
    for miss in ("+8.6", "-5.6", "+1.2"):
        assert miss in readme
        assert miss in page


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
    monkeypatch.setenv("COLUMNS", "100")
    example = re.findall(r"(?m)^ +(armourcalc .*)", run(command, "--help").stdout)
    assert any(f"armourcalc {command}" in line for line in example)
    assert {printed_by(line)[1] for line in example} == {""}
