"""Speed and memory, as ratios in one run: `python -m tests.benchmarks`. Needs Linux or macOS."""

import compileall
import os
import platform
import re
import subprocess
import sys
import tempfile
import time
from itertools import permutations
from pathlib import Path
from statistics import median

HERE = Path(__file__).parent
CABLES = HERE.parent.parent / "cables"
PAPER, REAL = CABLES / "paper-2.4m.toml", CABLES / "comsol-220kv.toml"
LAYERS, EXPORT = CABLES / "cigre-tb880-2-layers.toml", CABLES / "export-220kv.toml"
CASES = HERE.parent / "cases"
LIBRARIES = "import typer, pydantic, numpy, scipy.special, rich.table"
TOOL = ["-m", "armourcalc"]
CURVE = (
    "armour.permeability_curve.flux_density_t=[0,0.05,0.1,0.2,0.4,0.8]",
    "armour.permeability_curve.real=[180,260,330,440,600,750]",
    "armour.permeability_curve.loss=[10,60,110,190,300,380]",
)


def run(*arguments, with_workers=False):
    """Seconds and peak MiB of a whole command. Watching its workers' memory costs a little time."""
    start, together = time.perf_counter(), 0
    command = [sys.executable, *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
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


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""

    def sweep(cable, *axes):
        return [*TOOL, "sweep", cable, *options("--vary", *axes), "-o", folder / "sweep.csv"]

    def grid(wires, core_step=0.02):
        lays = ("armour.lay_length_m=2.4:4.38:0.02", f"cores.lay_length_m=1.5:3.499:{core_step}")
        return (f"armour.wire_count={wires}", *lays)

    loop = Loop()
    orders = loop.in_units(1e6, *(sweep(REAL, *axes) for axes in permutations(grid("11:110"))))
    for which, (seconds, units) in (("fastest", min(orders)), ("slowest", max(orders))):
        what = f"100³ grid of a sheathed cable, {which} order of axes ({seconds:.1f} s)"
        yield f"{what}: times faster than the loop", 1 / units, ">=", 25
    ((seconds, units),) = loop.in_units(1e6, sweep(PAPER, *grid("36:135")))
    yield f"The same round filaments ({seconds:.1f} s)", 1 / units, ">=", 70

    rating = ["--columns", "rating_a"]
    armours = ("armour.wire_count=22:71", "armour.lay_length_m=1.8:2.78:0.02")
    buried = [*sweep(LAYERS, *armours, "installation.depth_to_axis_m=0.5:4.4:0.1"), *rating]
    plain, curved = loop.in_units(1e5, buried, [*buried, *options("--set", *CURVE)])
    yield f"A rating among 1e5 over armour and depth ({plain[0]:.1f} s): units", plain[1], "<=", 1
    yield f"The same with a permeability curve ({curved[0]:.1f} s): units", curved[1], "<=", 3
    walls = [*sweep(EXPORT, "insulation.2.thickness_mm=16:25.99:0.01"), *rating]
    ((seconds, units),) = loop.in_units(1e3, walls)
    what = f"A rating in three sections, among 1000 insulation thicknesses ({seconds:.1f} s)"
    yield f"{what}: units", units, "<=", 40
    ((seconds, units),) = loop.in_units(1e4, sweep(EXPORT, "armour.wire_count=35:134", grid("")[1]))
    yield "Losses that find their temperatures in three sections, among 1e4: units", units, "", ""
    yield "The unit: one design of the scalar loop, in µs", 1e6 * loop.seconds, "", ""

    shapes = {
        "sheathed grid": [sweep(REAL, *grid("11:110", step)) for step in (0.02, 0.002)],
        "filament grid": [sweep(PAPER, *grid("36:135", step)) for step in (0.02, 0.002)],
        **{
            f"one axis of {table} lay, {what}": [
                sweep(cable, f"{table}.lay_length_m=2.4:3.39999999:{step}") for step in (1e-6, 1e-7)
            ]
            for table, what, cable in (("armour", "sheathed", REAL), ("cores", "filaments", PAPER))
        },
    }
    for shape, commands in shapes.items():
        (small, small_peak), (large, large_peak) = (run(*c, with_workers=True) for c in commands)
        yield f"Peak MiB at 1e6 and 1e7 designs: {shape}", max(small_peak, large_peak), "<=", 300
        yield f"… time for 1e7 ({large:.0f} s) over that for 1e6", large / small, "<=", 12

    for what, command in (
        ("One `loss`", ["loss", REAL]),
        ("One `rating` from layers", ["rating", LAYERS]),
    ):
        # Runs this short are lucky or not, so a ratio of two best runs would swing by a third.
        pairs = [(run(*TOOL, *command)[0], run("-c", LIBRARIES)[0]) for _ in range(30)]
        what = f"{what} ({median(own for own, _ in pairs):.2f} s) over the libraries' import"
        yield what, median(own / libraries for own, libraries in pairs), "<=", 1.3

    unknown = [
        f"{t}.lay_{k}=unknown" for t in ("cores", "armour") for k in ("length_m", "direction")
    ]
    unknown = options("--set", "armour.relative_permeability=unknown", *unknown)
    slow = {
        "`bounds` with everything unknown, in three sections": ["bounds", EXPORT, *unknown],
        "`rating` of eight layers with curves": ["rating", CASES / "curve-8-layers.toml"],
        "`loss --model wires`, one layer": ["loss", REAL, "--model", "wires"],
        "`loss --model wires`, two layers": [
            "loss",
            CABLES / "double-armoured.toml",
            "--model",
            "wires",
        ],
    }
    for what, command in slow.items():
        seconds = min(run(*TOOL, *command)[0] for _ in range(3))
        yield f"{what}: seconds", seconds, *(("<=", 2) if "wires" in command else ("", ""))


def main():
    compileall.compile_dir(CABLES.parent / "armourcalc", quiet=1)  # as pip does on installing
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, ", end="")
    print(f"Python {platform.python_version()}\n\n| Measure | Result | Target |\n|---|---|---|")
    missed = False
    with tempfile.TemporaryDirectory() as folder:
        for what, value, sense, bound in measure(Path(folder)):
            met = not sense or (value >= bound if sense == ">=" else value <= bound)
            missed |= not met
            print(
                f"| {what} | {value:.3g}{'' if met else ' MISSED'} | {sense} {bound} |", flush=True
            )
    sys.exit(missed)


main()
