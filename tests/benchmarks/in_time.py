"""A load in time, in one buried section."""

import csv
import os
import subprocess
import sys
import timeit
import tomllib

import numpy as np
import tomli_w

import armourcalc
from armourcalc.cable.resolve import resolve
from armourcalc.catalogue import STUDIES
from armourcalc.files.data.series import SeriesKeys, read_series
from armourcalc.models import DEFAULT
from armourcalc.studies.compute.loaded import LoadedBatch
from armourcalc.studies.engine.solve import solve
from tests.benchmarks.timing import (
    EXPORT,
    FARM,
    HERE,
    TOOL,
    options,
    paired,
    run,
)

PEER_PYTHON = os.environ.get("PEER_PYTHON", sys.executable)  # that has cable-thermal-model


def wind(folder, years, minutes):
    """A CSV file of the example's made-up wind, with times, as a user would have it."""
    shape = tomllib.loads(FARM.read_text())["load"]["values"]
    steps = np.arange(years * 8760 * 60 // minutes) * minutes
    values = np.interp(steps / 240, np.arange(len(shape)), shape, period=len(shape))
    times = np.datetime64("1990-01-01T00:00") + steps.astype("timedelta64[m]")
    path = folder / f"wind-{years}-{minutes}.csv"
    with open(path, "w") as file:
        file.write("time,percent\n")
        file.writelines(f"{time},{value:.2f}\n" for time, value in zip(times, values, strict=True))
    return path


def measure(folder):
    """Rows of what was measured, its value, and the bound it must keep."""
    tables = tomllib.loads(EXPORT.read_text())
    (cable := folder / "seabed.toml").write_text(
        tomli_w.dumps(tables | {"installation": tables["installation"][0]})
    )

    def transient(years, minutes):
        load = options("--set", f"load.file={wind(folder, years, minutes)}", "load.peak_a=950")
        return [*TOOL, "transient", cable, *load]

    for years, most, count in ((1, 4, 10), (30, 30, 3)):
        command = transient(years, 60)
        seconds, ratio = paired(command, [*TOOL, "rating", cable], count)
        what = f"{years} hourly year(s) ({seconds:.1f} s, {run(*command)[1]:.0f} MiB)"
        yield f"{what} over `rating`", ratio, "<=", most
    (short, _), (long, peak) = (run(*transient(years, 10)) for years in (10, 30))
    yield f"30 years of 10-minute steps ({long:.0f} s): peak MiB", peak, "<=", 500
    yield "… time over that for 10 years", long / short, "<=", 3.6
    yield from beside_the_peer(cable, wind(folder, 1, 60))
    yield reading(wind(folder, 10, 10))
    yield from with_unknowns()


def reading(path):
    def bare():
        with open(path, newline="") as file:
            for _ in csv.reader(file):
                pass

    def own():
        os.utime(path)  # or it would be remembered
        read_series(str(path), SeriesKeys())

    ours, theirs = (min(timeit.repeat(one, number=1, repeat=5)) for one in (own, bare))
    return (
        f"Reading ten years of 10 minutes ({ours:.2f} s) over `csv.reader`",
        ours / theirs,
        "<=",
        6,
    )


def with_unknowns():
    keys = ("armour.relative_permeability", "filler.thermal_resistivity_k_m_per_w")
    unknown, area = options("--set", *(f"{key}=unknown" for key in keys)), "conductor.area_mm2"
    choice = ["--vary", f"{area}=800,1000,1200,1400,1600", "--within-limits", "--lowest", area]
    commands = {
        "The smallest of five conductors": ["sweep", FARM, *unknown, "--worst-case", *choice],
        "`check`": ["check", FARM, *unknown, "--set", f"{area}=1600"],
    }
    for what, command in commands.items():
        seconds, ratio = paired([*TOOL, *command], [*TOOL, "rating", FARM], 5)
        yield (
            f"{what}, with unknown steel and filler ({seconds:.1f} s), over `rating`",
            ratio,
            "<=",
            7,
        )


def beside_the_peer(cable, series):
    """Each program's temperatures for one load, once it has its cable and its imports."""
    loaded = armourcalc.load(cable, {"load.file": str(series), "load.peak_a": 950})
    year = LoadedBatch(solve(resolve(loaded), DEFAULT, [STUDIES["rating"]]))
    own = min(timeit.repeat(year.history, number=1, repeat=20))
    yield "One pass over an hourly year: ms", 1e3 * own, "", ""
    peer = subprocess.run([PEER_PYTHON, HERE / "peer_year.py", series], capture_output=True)
    if peer.returncode:
        yield (
            "cable-thermal-model is not installed, or failed: its exit code",
            peer.returncode,
            "",
            "",
        )
    else:
        seconds = float(peer.stdout.split()[-1])
        yield f"… times faster than cable-thermal-model ({seconds:.2f} s)", seconds / own, ">=", 100
