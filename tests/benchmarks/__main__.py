"""Speed and memory, as ratios in one run: `python -m tests.benchmarks`. Needs Linux or macOS."""

import compileall
import os
import platform
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).parent
CABLES = HERE.parent.parent / "cables"
PAPER, REAL = CABLES / "paper-2.4m.toml", CABLES / "comsol-220kv.toml"
LIBRARIES = "import typer, pydantic, numpy, scipy.special, rich.table"
ONE_CABLE = f"""
import time, armourcalc
cable, loss = armourcalc.load({str(REAL)!r}), armourcalc.loss
start = time.perf_counter()
loss(cable)
print(time.perf_counter() - start)
"""


def run(*arguments):
    """Seconds and peak MiB of a whole process."""
    start = time.perf_counter()
    process = subprocess.Popen([sys.executable, *map(str, arguments)], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        sys.exit(f"failed: {arguments}")
    return seconds, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def best(repeats, *commands):
    """Each command's fastest run. They take turns, so that a busy moment hits them all."""
    rounds = [[run(*command) for command in commands] for _ in range(repeats)]
    return [min(runs) for runs in zip(*rounds, strict=True)]


def printed(*arguments):
    runs = (subprocess.check_output([sys.executable, *map(str, arguments)]) for _ in range(3))
    return min(map(float, runs))


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""

    def sweep(cable, *axes):
        varied = [part for axis in axes for part in ("--vary", axis)]
        return ["-m", "armourcalc", "sweep", cable, *varied, "-o", folder / "sweep.csv"]

    def grid(core_step):
        lays = ("armour.lay_length_m=2.4:4.38:0.02", f"cores.lay_length_m=1.5:3.499:{core_step}")
        return sweep(PAPER, "armour.wire_count=36:135", *lays)

    scalar = printed(HERE / "scalar_baseline.py")
    ((seconds, _),) = best(5, grid(0.02))
    what = f"1e6 grid ({seconds:.2f} s): times faster than the scalar loop ({1e6 * scalar:.0f} us)"
    yield what, 1e6 * scalar / seconds, ">=", 35

    shapes = {
        "grid": (grid(0.02), grid(0.002)),
        **{
            f"axis of {key}": [
                sweep(PAPER, f"{key}=2.4:3.39999999:{step}") for step in (1e-6, 1e-7)
            ]
            for key in ("cores.lay_length_m", "armour.lay_length_m")
        },
    }
    for shape, commands in shapes.items():
        (small, small_peak), (large, large_peak) = best(1, *commands)
        yield f"1e6 {shape}: peak MiB", small_peak, "<=", 300
        yield f"1e7 {shape}: peak MiB", large_peak, "<=", 300
        yield f"1e7 {shape} ({large:.1f} s): time over that of 1e6", large / small, "<=", 12

    (libraries, _), (one_off, _) = best(15, ["-c", LIBRARIES], ["-m", "armourcalc", "loss", PAPER])
    yield f"One `loss` ({one_off:.2f} s) over the libraries' import", one_off / libraries, "<=", 1.3
    whole = printed("-c", ONE_CABLE)
    yield f"One whole cable ({1e3 * whole:.0f} ms) over the same", whole / libraries, "<=", 0.2

    axes = ("armour.wire_count=21:110", "armour.lay_length_m=3:4.111:0.001")
    (real, _), (filaments, _) = best(3, sweep(REAL, *axes), sweep(PAPER, *axes))
    yield f"1e5 designs round real cores ({real:.2f} s) over filaments", real / filaments, "<=", 5

    for cable in (PAPER, REAL, CABLES / "double-armoured.toml"):
        ((seconds, peak),) = best(3, ["-m", "armourcalc", "loss", cable, "--model", "wires"])
        yield f"`--model wires` on {cable.stem}: seconds", seconds, "<=", 2
        yield f"`--model wires` on {cable.stem}: peak MiB", peak, "<=", 500


def main():
    compileall.compile_dir(CABLES.parent / "armourcalc", quiet=1)  # as pip does on installing
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
    print(f"Python {platform.python_version()}\n\n| Measure | Result | Target |\n|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for what, value, sense, bound in measure(Path(folder)):
            met = value >= bound if sense == ">=" else value <= bound
            missed |= not met
            print(
                f"| {what} | {value:.3g}{'' if met else ' MISSED'} | {sense} {bound} |", flush=True
            )
    sys.exit(missed)


main()
