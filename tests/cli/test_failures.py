"""A sweep whose machine lets it down."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from tests.support import COMMAND, COMSOL, PAPER, refused, varied

pytestmark = pytest.mark.skipif(
    sys.platform != "linux" or len(os.sched_getaffinity(0)) < 2, reason="needs forked workers"
)
GRID = ["sweep", COMSOL, "--wires", "11:110", *varied("armour.lay_length_m=2.4:4.4:0.0001")]


@pytest.mark.slow
@pytest.mark.parametrize("while_writing", [True, False])
def test_a_killed_worker_ends_the_sweep_and_keeps_the_old_output(tmp_path, while_writing):
    (output := tmp_path / "old.csv").write_text("old")
    command = [*COMMAND, *map(str, GRID), "-o", output]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as sweep:
        children = Path(f"/proc/{sweep.pid}/task/{sweep.pid}/children")
        while len(workers := children.read_text().split()) < 2:
            assert sweep.poll() is None
            time.sleep(0.01)
        if while_writing:  # with no reader, a worker stops halfway through its block
            time.sleep(0.2)
            sweep.send_signal(signal.SIGSTOP)
            time.sleep(0.7)
        os.kill(int(workers[0]), signal.SIGKILL)
        sweep.send_signal(signal.SIGCONT)
        _, message = sweep.communicate(timeout=60)
    assert (sweep.returncode, "a worker was killed" in message) == (2, True)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "error", [MemoryError(), RuntimeError("can't start new thread"), OSError(12, os.strerror(12))]
)
def test_a_lack_of_memory_is_named(monkeypatch, error):
    def fail(*_):
        raise error

    monkeypatch.delenv("ARMOURCALC_DEBUG", raising=False)
    monkeypatch.setattr("armourcalc.output.rows.RowFormat.encode", fail)
    assert "memory ran out. Try" in refused("sweep", PAPER, "--wires", "50")


@pytest.mark.slow
def test_workers_are_forked_before_the_progress_thread_starts(tmp_path):
    script = (
        "import os, sys, threading\n"
        "sys.stderr.isatty = lambda: True\n"
        "os.register_at_fork(before=lambda: print(threading.active_count(), flush=True))\n"
        "from armourcalc.cli import main; main()"
    )
    grid = [*map(str, GRID[:-1]), "armour.lay_length_m=2.4:4.4:0.001", "-o", tmp_path / "a.csv"]
    done = subprocess.run([sys.executable, "-c", script, *grid], capture_output=True, check=True)
    assert done.stdout.split() == [b"1", b"1"]
