"""A file appears whole or not at all."""

import os
import select
import shlex
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress

import pytest

from tests.support import COMMAND, EXPORT, PAPER, refused, run

LONG_SWEEP = [*COMMAND, "sweep", str(PAPER), "--wires", "36:135"]
LONG_SWEEP += ["--vary", "cores.lay_length_m=2.5:2.9:4e-6"]
posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and terminals")


@pytest.mark.slow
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


@pytest.mark.slow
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


@pytest.mark.slow
def test_a_closed_pipe_ends_quietly():
    with subprocess.Popen(LONG_SWEEP, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline().startswith(b"armour.wire_count,")
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.slow
@posix_only
def test_a_terminal_gets_a_progress_bar(tmp_path):
    ours, theirs = os.openpty()
    command, seen = [*LONG_SWEEP, "-o", tmp_path / "out.csv"], b""
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        with suppress(OSError):
            while b"10000100" not in seen and (more := os.read(ours, 4096)):
                seen += more
        process.terminate()
    os.close(ours)
    assert b"designs" in seen


@pytest.mark.slow
@posix_only
def test_slow_reading_gets_a_progress_bar(tmp_path):
    os.mkfifo(cable := tmp_path / "cable.toml")  # nothing is written to it, so reading goes on
    ours, theirs = os.openpty()
    command, seen = [*COMMAND, "loss", cable], b""
    with subprocess.Popen(command, stderr=theirs, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(theirs)
        with suppress(OSError):
            while b"reading" not in seen and select.select([ours], [], [], 60)[0]:
                seen += os.read(ours, 4096)
        process.terminate()
    os.close(ours)
    assert b"reading" in seen


@posix_only
def test_output_refuses_to_overwrite_an_input_under_any_name(tmp_path):
    cable = shutil.copy(PAPER, tmp_path / "cable.toml")
    (tmp_path / "link.svg").symlink_to(cable)
    (tmp_path / "hard.xml").hardlink_to(cable)
    for arguments in (
        ("loss", cable, "-o", cable),
        ("loss", cable, "-o", tmp_path / "link.svg"),
        ("sweep", cable, "--wires", "50", "--plot", tmp_path / "link.svg"),
        ("check", tmp_path, "--junit", tmp_path / "hard.xml"),
    ):
        assert "would overwrite" in refused(*arguments)
    assert cable.read_text() == PAPER.read_text()


def test_a_missing_folder_is_named(tmp_path):
    assert "cannot be written" in refused("loss", PAPER, "-o", tmp_path / "no" / "out.csv")


def test_a_device_is_written_and_not_replaced():
    assert run("loss", PAPER, "-o", os.devnull).exit_code == 0
    assert not os.path.isfile(os.devnull)


def in_shell(script, folder):
    define = f'armourcalc() {{ {shlex.join(COMMAND)} "$@"; }}; cable={shlex.quote(str(PAPER))}\n'
    return subprocess.run(
        ["bash", "-c", define + script], cwd=folder, capture_output=True, text=True
    )


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.slow
@posix_only
def test_ctrl_c_stops_a_shell_loop(tmp_path):
    loop = f"for n in 1 2; do {shlex.join(LONG_SWEEP)} -o out.csv; touch went-on; done"
    with subprocess.Popen(
        ["bash", "-c", loop],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as shell:
        wait_for(lambda: any(file.stat().st_size for file in tmp_path.glob(".*")))
        for _ in range(2):
            os.killpg(shell.pid, signal.SIGINT)
        assert shell.stderr.read() == b""
    assert (shell.returncode, list(tmp_path.iterdir())) == (-signal.SIGINT, [])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_workers_do_not_outlive_a_killed_sweep():
    command = [*COMMAND, "sweep", PAPER, "--wires", "30:130", "--model", "wires", "--jobs", "2"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        process.kill()
        # The workers hold the pipe too, so it ends only once they have left.
        assert process.communicate(timeout=60)[0].count(b"\n") < 50


@pytest.mark.slow
@posix_only
@pytest.mark.parametrize("target", ["/dev/stderr 2>>log", "/dev/fd/1 >>log", "/dev/fd/7 7>>log"])
def test_an_open_stream_is_appended_to(target, tmp_path):
    (tmp_path / "log").write_text("before\n")
    assert in_shell(f'armourcalc loss "$cable" --format csv -o {target}', tmp_path).returncode == 0
    assert (tmp_path / "log").read_text().startswith("before\nfile,cable,")


@pytest.mark.slow
@posix_only
def test_a_closed_stream_is_not_a_failed_check(tmp_path):
    script = """
        armourcalc check "$cable" --set armour.wire_count=10 2>&- >/dev/null; echo $?
        armourcalc check "$cable" >&-; echo $?
        armourcalc sweep "$cable" --wires 10,50 -o out.csv >&- 2>&- <&-; echo $?
        wc -l < out.csv
    """
    assert in_shell(script, tmp_path).stdout.split() == ["0", "2", "0", "3"]


@pytest.mark.parametrize("command", [("loss", PAPER), ("schema",), ("example", "stainless")])
def test_a_folder_is_refused(command, tmp_path):
    assert "names a folder" in refused(*command, "-o", f"{tmp_path}/results/")
    assert not list(tmp_path.iterdir())


@pytest.mark.slow
@pytest.mark.parametrize("command", [("schema",), ("example", "stainless"), ("rating", EXPORT)])
def test_a_file_has_the_same_bytes_in_any_terminal(command, tmp_path, monkeypatch):
    for width in ("40", "200"):
        monkeypatch.setenv("COLUMNS", width)
        assert run(*command, "-o", tmp_path / f"{width}.txt").exit_code == 0
    assert (tmp_path / "40.txt").read_bytes() == (tmp_path / "200.txt").read_bytes() != b""


@pytest.mark.slow
def test_a_plot_ignores_the_users_matplotlib_settings(tmp_path):
    (tmp_path / "matplotlibrc").write_text("axes.formatter.use_mathtext: True\ntext.usetex: True\n")
    notebook = {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    command = [*COMMAND, "sweep", PAPER, "--wires", "50,60", "-o", "w.csv", "--plot", "w.svg"]
    subprocess.run(command, cwd=tmp_path, env=os.environ | notebook, check=True)
    assert "mathdefault" not in (tmp_path / "w.svg").read_text(encoding="utf-8")


def test_a_plot_that_fails_leaves_the_results(tmp_path, monkeypatch):
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda *_, **__: 1 / 0)
    outputs = ("-o", tmp_path / "w.csv", "--plot", tmp_path / "w.png")
    assert run("sweep", PAPER, "--wires", "50,60", *outputs).exit_code == 2
    assert [file.name for file in tmp_path.iterdir()] == ["w.csv"]
