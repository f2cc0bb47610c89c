"""Speed and memory, as ratios in one run. Needs Linux or macOS.

`python -m tests.benchmarks` runs every part, and `... one_offs in_time` only those.
"""

import compileall
import os
import platform
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from tests.benchmarks.timing import (
    CABLES,
)

PARTS = ("one_offs", "in_time", "projects", "sweeps")


def main():
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    compileall.compile_dir(CABLES.parent / "armourcalc", quiet=1)  # as pip does on installing
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
    print(f"Python {platform.python_version()}\n\n| Measure | Result | Target |\n|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        parts = (import_module(f"tests.benchmarks.{name}") for name in sys.argv[1:] or PARTS)
        for what, value, sense, bound in (
            row for one in parts for row in one.measure(Path(folder))
        ):
            met = not sense or (value >= bound if sense == ">=" else value <= bound)
            missed |= not met
            print(
                f"| {what} | {value:.3g}{'' if met else ' MISSED'} | {sense} {bound} |", flush=True
            )
    sys.exit(missed)


main()
