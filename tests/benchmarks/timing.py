"""Whole commands, timed and weighed."""

import compileall
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent
CABLES = HERE.parent.parent / "cables"
PAPER, REAL = CABLES / "paper-2.4m.toml", CABLES / "comsol-220kv.toml"
LAYERS, EXPORT = CABLES / "cigre-tb880-2-layers.toml", CABLES / "export-220kv.toml"
FARM = CABLES / "wind-farm.toml"
TENDER = CABLES / "tender"
RELEASE = "906e767"  # 0.3.0
CASES = HERE.parent / "cases"
LIBRARIES = "import typer, pydantic, numpy, scipy.special, rich.table"
TOOL = ["-m", "armourcalc"]


def run(*arguments, with_workers=False, folder=None):
    """Seconds and peak MiB of a whole command. Watching its workers' memory costs a little time."""
    start, together = time.perf_counter(), 0
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=folder
    )
    while not (ended := os.wait4(process.pid, os.WNOHANG * with_workers))[0]:
        together = max(together, shared_mib(process.pid))
        time.sleep(0.1)
    seconds, (_, status, usage) = time.perf_counter() - start, ended
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {arguments}")
    return seconds, max(together, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))


def shared_mib(pid):
    """Of a process and its children on Linux, with each shared page counted once."""
    try:
        own = int(re.search(r"Pss: *(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text())[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except (OSError, TypeError):
        return 0
    return own / 2**10 + sum(map(shared_mib, children))


class Loop:
    """The unit: one design of the scalar loop at its fastest, so that noise cannot flatter us."""

    seconds = float("inf")

    def in_units(self, designs, *commands):
        """Each command's best seconds, and the cost of one of its designs."""
        seconds = [[] for _ in commands]
        for _ in range(5):
            for times, command in zip(seconds, commands, strict=True):
                printed = subprocess.check_output([sys.executable, HERE / "scalar_baseline.py"])
                self.seconds = min(self.seconds, float(printed))
                times.append(run(*command)[0])
        return [(min(times), min(times) / designs / self.seconds) for times in seconds]


def options(name, *values):
    return [part for value in values for part in (name, value)]


def released_source(folder):
    """A folder in which `python -m armourcalc` is the last release. It needs git's history."""
    source = folder / "release"
    if not source.exists():
        source.mkdir()
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=CABLES.parent)
        subprocess.run(["tar", "x"], input=archive, cwd=source, check=True)
        compileall.compile_dir(source / "armourcalc", quiet=1)
    return source


def paired(command, other, count, other_folder=None):
    """The median seconds of a command, and its median ratio to another that is run beside it.

    Short runs are lucky or not, so a ratio of two best runs would swing by a third.
    """
    pairs = [(run(*command)[0], run(*other, folder=other_folder)[0]) for _ in range(count)]
    return median(own for own, _ in pairs), median(own / theirs for own, theirs in pairs)
