"""Whole commands, timed and weighed."""

import compileall
import os
import re
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from tests.support import ROOT, unpack_release

RELEASE = "8bcd515"  # 0.5.0
LEANEST = "e10c0ec"  # 0.4.0, whose `loss` was the fastest to start
TOOL = ["-m", "armourcalc"]


def run(*arguments, with_workers=False, folder=None):
    """Seconds and peak MiB of a whole command. Watching its workers' memory costs a little time."""
    start, together = time.perf_counter(), 0
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, cwd=folder
    )
    while not (ended := os.wait4(process.pid, os.WNOHANG * with_workers))[0]:
        together = max(together, shared_mib(process.pid), highest_mib(process.pid))
        time.sleep(0.1)
    seconds, (_, status, usage) = time.perf_counter() - start, ended
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode > 1:  # 1 is a broken limit
        sys.exit(f"failed: {arguments}")
    # On Linux, ru_maxrss starts from the memory that this process had when it started the command.
    return seconds, together or usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def highest_mib(pid):
    """The peak so far of one process on Linux."""
    try:
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 2**10
    except (OSError, TypeError):
        return 0


def shared_mib(pid):
    """Of a process and its children on Linux, with each shared page counted once."""
    try:
        own = int(re.search(r"Pss: *(\d+)", Path(f"/proc/{pid}/smaps_rollup").read_text())[1])
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    except (OSError, TypeError):
        return 0
    return own / 2**10 + sum(map(shared_mib, children))


def prepared(folder):
    """Compile this code and the last release, as pip does. Returns the folder of that release."""
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    compileall.compile_dir(ROOT / "armourcalc", quiet=1)
    return compiled(RELEASE, folder / "release")


def compiled(commit, folder):
    compileall.compile_dir(unpack_release(commit, folder) / "armourcalc", quiet=1)
    return folder


def paired(command, other, count, other_folder=None):
    """The median ratio of a command's time to that of another, which is run beside it."""
    return median(run(*command)[0] / run(*other, folder=other_folder)[0] for _ in range(count))
