"""What differs on Windows.

Most of it is simulated elsewhere, and `.ci/windows` runs it for real.
"""

import errno
import io
import os
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from armourcalc import CableError, system
from armourcalc.files.text import syntax
from armourcalc.output import destination
from armourcalc.output.sheets import layout as tables
from tests.support import ARRAY, CABLES, COMMAND, PAPER, ROOT, records, refused, run

on_windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(PAPER, "cable1.toml")
    return tmp_path


def test_a_name_with_brackets_is_never_taken_for_another_file(folder):
    assert "no such file" in refused("loss", "cable[1].toml")
    shutil.copy(ARRAY, "cable[1].toml")
    Path("out1.csv").write_text("kept")
    arguments = ["loss", "cable[1].toml", "-o", "out[1].csv", "--set", "name=Farm $PATH %PATH%"]
    subprocess.run([*COMMAND, *arguments], check=True)
    assert "cable[1].toml,Farm $PATH %PATH%," in Path("out[1].csv").read_text(encoding="utf-8")
    assert Path("out1.csv").read_text() == "kept"


def test_a_wildcard_that_the_shell_has_left_is_expanded(folder):
    assert run("sweep", "c*.toml", "--wires", "100").exit_code == 0
    shutil.copy(PAPER, "cable2.toml")
    assert [one["file"] for one in records("loss", "c*.toml")] == ["cable1.toml", "cable2.toml"]
    assert "2 ok" in run("check", "cable?.toml").stdout
    assert "matches 2 files" in refused("sweep", "c*.toml", "--wires", "100")


@pytest.mark.parametrize("typed", [r"'data\farm.csv'", r'"data\farm.csv"', r'"data\\farm.csv"'])
def test_a_backslash_parts_a_path_on_every_system(typed, folder):
    Path("data").mkdir()
    Path("data/farm.csv").write_text("current_a\n100\n450\n")
    load = f"\n[load]\nfile = {typed}\nstep_minutes = 60\n"
    Path("array.toml").write_text(ARRAY.read_text(encoding="utf-8") + load, encoding="utf-8")
    assert records("transient", "array.toml")[0]["highest_temperature_c"] > 15


def test_a_backslash_that_toml_refuses_parts_a_path_too(folder):
    Path("offer.toml").write_text('include = "data\\project.toml"\n')
    assert "project.toml: there is no such file" in refused("loss", "offer.toml")
    Path("offer.toml").write_text('name = "data\\project"\n')
    assert "write / instead" in refused("loss", "offer.toml")


def test_a_file_in_use_is_waited_for(monkeypatch):
    monkeypatch.setattr(system, "ON_WINDOWS", True)
    refusals = [PermissionError()] * 3

    def replace():
        if refusals:
            raise refusals.pop()
        return "done"

    assert system.patiently(replace) == "done"


def test_a_baseline_has_the_name_as_it_is_on_disk(folder, monkeypatch):
    if not Path("Cable1.toml").exists():
        monkeypatch.setattr(os.path, "lexists", lambda path: True)
        assert system.name_on_disk(folder / "Cable1.toml") == "cable1.toml"
        return
    assert run("check", "cable1.toml", "--baseline", "b.toml", "--update").exit_code == 0
    assert run("check", "Cable1.toml", "--baseline", "b.toml").exit_code == 0


def test_junit_has_slashes(folder):
    Path("cables").mkdir()
    shutil.move("cable1.toml", "cables")
    assert run("check", "cables", "--junit", "junit.xml").exit_code == 0
    assert 'file="cables/cable1.toml"' in Path("junit.xml").read_text(encoding="utf-8")


@pytest.mark.slow
def test_redirected_output_is_utf_8_and_the_null_device_is_no_terminal():
    western = os.environ | {"PYTHONIOENCODING": "cp1252"}
    table = subprocess.check_output(
        [*COMMAND, "loss", PAPER, "--set", "name=Bałtyk Ø"], env=western
    )
    assert "Bałtyk Ø" in table.decode("utf-8")
    sweep = [*COMMAND, "sweep", PAPER, "--vary", "operation.current_a=1:2000"]
    assert subprocess.run(sweep, stdout=subprocess.DEVNULL).returncode == 0


@pytest.mark.slow
@on_windows
def test_updates_at_once_all_succeed(folder):
    names = [shutil.copy(PAPER, f"cable{number}.toml") for number in range(2, 8)]
    update = [*COMMAND, "check", "--baseline", "baseline.toml", "--update"]
    running = [subprocess.Popen([*update, name], stdout=subprocess.DEVNULL) for name in names]
    assert [process.wait() for process in running] == [0] * len(names)
    assert run("check", *names, "--baseline", "baseline.toml").exit_code == 0


@pytest.mark.slow
@on_windows
def test_ctrl_break_leaves_no_temporary_file(folder):
    """The command raises the signal itself, as a test has no console to send it through."""
    script = (
        "import glob, signal, threading, time\n"
        "def interrupt():\n"
        "    while not glob.glob('.armourcalc-*'): time.sleep(0.02)\n"
        "    time.sleep(0.3); signal.raise_signal(signal.SIGBREAK)\n"
        "threading.Thread(target=interrupt, daemon=True).start()\n"
        "from armourcalc.cli import main; main()"
    )
    axes = ["--wires", "25:135", "--vary", "operation.current_a=1:100000"]
    done = subprocess.run([sys.executable, "-c", script, "sweep", PAPER, *axes, "-o", "out.csv"])
    assert done.returncode == 128 + signal.SIGBREAK
    assert os.listdir() == ["cable1.toml"]


@pytest.mark.slow
@on_windows
def test_the_readmes_commands_run_in_cmd(folder):
    shutil.copytree(CABLES, "cables")
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    commands = re.findall(r"(?m)^armourcalc .*", readme)
    assert {"loss", "sweep", "report"} <= {command.split()[1] for command in commands}
    for command in commands:
        done = subprocess.run(command, shell=True, capture_output=True)
        assert (done.returncode, done.stderr) == (0, b""), command


@pytest.mark.parametrize(
    "path",
    [r"data\export.csv", r"data\x41.csv", r"C:\Users\new farm.csv", r"\\host\share\farm.csv"],
)
def test_a_path_with_backslashes_is_read_as_it_is_typed(path):
    assert syntax.parse_toml(f'[load]\nfile = "{path}"\n', "a") == ({"load": {"file": path}}, [])


class WindowsPipe(io.BytesIO):
    def write(self, data):
        raise OSError(errno.EINVAL, "Invalid argument")


def test_on_windows_a_closed_pipe_ends_quietly(monkeypatch):
    monkeypatch.setattr(destination, "ON_WINDOWS", False)
    with pytest.raises(CableError):
        destination.Destination(WindowsPipe(), "out").write(b"row")
    monkeypatch.setattr(destination, "ON_WINDOWS", True)
    out = destination.Destination(WindowsPipe(), "out")
    out.write(b"row")
    assert out.reader_left


def test_on_windows_a_file_open_in_excel_is_named_before_the_sweep(tmp_path, monkeypatch):
    def in_use(path, mode):
        raise PermissionError(errno.EACCES, "Permission denied")

    (tmp_path / "out.csv").write_text("before")
    monkeypatch.setattr(destination, "ON_WINDOWS", True)
    monkeypatch.setattr("armourcalc.studies.sweep.run.Sweep.run", lambda *_, **__: 1 / 0)
    with monkeypatch.context() as patched:
        patched.setattr(destination.Path, "open", in_use)
        message = refused("sweep", PAPER, "--wires", "50", "-o", tmp_path / "out.csv")
    assert ("open in Excel" in message, (tmp_path / "out.csv").read_text()) == (True, "before")


@pytest.mark.parametrize("legacy", [False, True])
def test_a_legacy_windows_console_gets_no_escape_codes(legacy, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(tables, "detect_legacy_windows", lambda: legacy)
    out = destination.Destination(shown := io.BytesIO(), "console")
    out.is_terminal = True
    tables.write_sheets([tables.Sheet("title", [tables.TableColumn(["a"], ["1"])], [])], out)
    assert (b"\x1b" in shown.getvalue()) != legacy
