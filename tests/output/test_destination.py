"""A file appears whole or not at all."""

import os
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from tests.support import COMMAND, PAPER, refused, run

LONG_SWEEP = [*COMMAND, "sweep", str(PAPER), "--wires", "36:135"]
LONG_SWEEP += ["--vary", "cores.lay_length_m=2.5:2.9:1e-6"]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and terminals")


@posix_only
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_an_interrupted_sweep_leaves_what_was_there(name, tmp_path):
    target = tmp_path / "out.csv"
    target.write_text("before")
    with subprocess.Popen(
        [*LONG_SWEEP, "-o", target],
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while process.poll() is None and not any(f.stat().st_size for f in tmp_path.glob(".*")):
            time.sleep(0.02)
        process.send_signal(getattr(signal, name))
        assert process.stderr.read() == b""
    assert process.returncode == -getattr(signal, name)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["before"]


@posix_only
def test_a_full_disk_leaves_no_file(tmp_path):
    import resource

    done = subprocess.run(
        [*LONG_SWEEP, "-o", tmp_path / "out.csv"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10**6, 10**6)),
    )
    assert done.returncode == 2
    assert "cannot be written" in done.stderr
    assert not list(tmp_path.iterdir())


def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(LONG_SWEEP, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"armour.wire_count,")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@posix_only
def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = os.openpty()
    command, seen = [*LONG_SWEEP, "-o", tmp_path / "out.csv"], b""
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        with suppress(OSError):
            while b"40000100" not in seen and (more := os.read(ours, 4096)):
                seen += more
        process.terminate()
    os.close(ours)
    assert b"designs" in seen


@posix_only
def test_output_refuses_to_overwrite_an_input_under_any_name(tmp_path):
    cable = shutil.copy(PAPER, tmp_path / "cable.toml")
    (tmp_path / "link.svg").symlink_to(cable)
    for arguments in (
        ("loss", cable, "-o", cable),
        ("loss", cable, "-o", tmp_path / "link.svg"),
        ("sweep", cable, "--wires", "50", "--plot", tmp_path / "link.svg"),
        ("check", tmp_path, "--junit", cable),
    ):
        assert "would overwrite" in refused(*arguments)
    assert cable.read_text() == PAPER.read_text()


def test_a_missing_folder_is_named(tmp_path):
    assert "cannot be written" in refused("loss", PAPER, "-o", tmp_path / "no" / "out.csv")


def test_a_device_is_written_and_not_replaced():
    assert run("loss", PAPER, "-o", os.devnull).exit_code == 0
    assert not os.path.isfile(os.devnull)
