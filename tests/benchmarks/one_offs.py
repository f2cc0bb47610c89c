"""One cable at a time."""

import json
import subprocess
import sys

from tests.benchmarks.timing import (
    CABLES,
    CASES,
    EXPORT,
    FARM,
    LAYERS,
    LIBRARIES,
    REAL,
    TOOL,
    options,
    paired,
    released_source,
    run,
)

TWO_UNKNOWN = CASES / "two-unknown-layers.toml"
NO_SLOWER = 1.05  # a ratio of 1, and the noise that remains in a median of pairs


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""
    commands = {"`loss`": ["loss", REAL], "`rating` in three sections": ["rating", EXPORT]}
    commands["`transient` of the wind farm"] = ["transient", FARM]
    for what, command in commands.items():
        seconds, ratio = paired([*TOOL, *command], [*TOOL, *command], 15, released_source(folder))
        yield f"One {what} ({seconds:.2f} s) over that of 0.3.0", ratio, "<=", NO_SLOWER
    _, ratio = paired([*TOOL, "rating", LAYERS], ["-c", LIBRARIES], 10)
    yield "One `rating` over the libraries' import", ratio, "", ""
    seconds, ratio = paired([*TOOL, "impedance", EXPORT], [*TOOL, "loss", EXPORT], 10)
    yield f"One `impedance` ({seconds:.2f} s) over `loss`", ratio, "<=", 1.3
    yield from unknown_layers(folder)
    unknown = [
        f"{t}.lay_{k}=unknown" for t in ("cores", "armour") for k in ("length_m", "direction")
    ]
    unknown = options("--set", "armour.relative_permeability=unknown", *unknown)
    slow = {
        "`link` of the wind farm": ["link", FARM],
        "`transient` of the wind farm": ["transient", FARM],
        "`bounds` with everything unknown, in three sections": ["bounds", EXPORT, *unknown],
        "`rating` of eight layers with curves": ["rating", CASES / "curve-8-layers.toml"],
    }
    for what, command in slow.items():
        seconds, peak = min(run(*TOOL, *command) for _ in range(3))
        yield f"{what} ({peak:.0f} MiB): seconds", seconds, "", ""
    yield from resolved_wires(folder)


def resolved_wires(folder):
    for what, cable in (("one layer", REAL), ("two layers", CABLES / "double-armoured.toml")):
        command = [*TOOL, "loss", cable, "--model", "wires"]
        seconds, ratio = paired(command, command, 9, released_source(folder))
        what = f"`loss --model wires`, {what} ({seconds:.1f} s, {run(*command)[1]:.0f} MiB)"
        yield f"{what} over that of 0.3.0", ratio, "<=", NO_SLOWER


def unknown_layers(folder):
    worst = [*TOOL, "rating", TWO_UNKNOWN, "--worst-case"]
    (record,) = json.loads(subprocess.check_output([sys.executable, *worst, "--format", "json"]))
    known = options("--set", *(f"{key}={value}" for key, value in record.items() if "." in key))
    seconds, ratio = paired(worst, [*TOOL, "rating", TWO_UNKNOWN, *known], 5)
    yield f"The worst case of two unknown layers ({seconds:.1f} s) over `rating`", ratio, "<=", 6

    own = min(run(*TOOL, "bounds", TWO_UNKNOWN)[0] for _ in range(2))
    yield "Their `bounds`: seconds", own, "", ""
    old = min(
        run(*TOOL, "bounds", TWO_UNKNOWN, folder=released_source(folder))[0] for _ in range(2)
    )
    yield f"… over those of 0.3.0 ({old:.1f} s)", own / old, "<=", NO_SLOWER
