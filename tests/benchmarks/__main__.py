"""The short check of speed and memory: `python -m tests.benchmarks`. It needs Linux or macOS.

Times are ratios to commands of the same run. It exits with 1 if a target is missed.
"""

import csv
import sys
import tempfile
import timeit
import tomllib
from pathlib import Path
from statistics import median

import tomli_w

from armourcalc import load
from armourcalc.files.data import series
from tests.benchmarks import inputs
from tests.benchmarks.timing import LEANEST, TOOL, compiled, paired, prepared, run
from tests.support import CABLES, EXPORT, FARM, sets, varied

NO_SLOWER, MOST_MIB = 1.3, 500
SHEATHED = CABLES / "comsol-220kv.toml"


def against_the_release(folder, release):
    grid = inputs.designs(folder / "unused.csv", 10**5)[1]
    loss, leanest = [*TOOL, "loss", EXPORT], compiled(LEANEST, folder / "leanest")
    yield "`loss`, over 0.4.0", paired(loss, loss, 11, leanest), 1.05
    farm = release / "cables" / FARM.name
    for name, arguments, pairs in (
        ("`rating`", ["rating", EXPORT], 7),
        ("`transient`", ["transient", farm], 5),
        ("A sweep of 100,000 designs", ["sweep", SHEATHED, *grid, "-o", folder / "s.csv"], 3),
    ):
        command = [*TOOL, *arguments]
        yield f"{name}, over the last release", paired(command, command, pairs, release), NO_SLOWER


def in_ratings(*arguments):
    """A command's time in plain ratings, as the median of three runs, and its peak MiB."""

    def once(with_workers):
        units = [run(*TOOL, "rating", EXPORT)[0] for _ in range(2)]
        seconds, memory = run(*TOOL, *arguments, with_workers=with_workers)
        return seconds / median([*units, run(*TOOL, "rating", EXPORT)[0]]), memory

    ratio, memory = once(with_workers=True)
    return median([ratio, once(False)[0], once(False)[0]]), memory


def the_tender(folder):
    offers, memories = inputs.tender(folder / "tender"), []
    report = ["report", *offers, "--worst-case", "-o", folder / "r.html"]
    for name, arguments, target in (
        ("`check` of one offer", ["check", offers[0]], 5),
        ("`cost --worst-case` of one offer", ["cost", offers[1], "--worst-case"], 10),
        ("`report --worst-case` of three offers", report, 24),
        ("The cheapest of a catalogue for six powers", inputs.catalogue(), 15),
    ):
        ratings, memory = in_ratings(*arguments)
        memories.append(memory)
        yield f"{name}, in plain ratings", ratings, target
    yield "The highest memory of these four, in MiB", max(memories), MOST_MIB
    with_cases = inputs.tender(folder / "cases", case=inputs.CASES)[0]
    ratio = paired([*TOOL, "check", with_cases], [*TOOL, "check", offers[0]], 3)
    yield "`check` with three more cases, over none", ratio, 4  # as cases share no result


def tables(folder):
    table, grid = inputs.designs(folder / "designs.csv", 10**5)
    sweep = [*TOOL, "sweep", SHEATHED, "-o", folder / "s.csv"]
    yield "A table of 100,000 designs, over a grid", paired([*sweep, *table], [*sweep, *grid], 2), 3
    longest = inputs.designs(folder / "designs.csv", 10**6)[0]
    memory = run(*sweep, *longest, with_workers=True)[1]
    yield "The memory of a table of 1,000,000 designs, in MiB", memory, MOST_MIB
    path = inputs.wind(folder / "years.csv", 10, 10)
    cable = load(EXPORT, {"load.file": str(path), "load.peak_a": 700})

    def bare():
        with open(path, newline="") as file:
            return sum(1 for _ in csv.reader(file))

    def ours():
        series._read_once.cache_clear()
        return series.series_of(cable)

    own, least = (min(timeit.repeat(read, number=1, repeat=3)) for read in (ours, bare))
    yield "Reading ten years of 10-minute steps, over `csv.reader`", own / least, 6


def trenches(folder):
    keys = {"resistivity_k_m_per_w": 0.5, "bottom_m": 2, "width_m": 1}
    trench = sets(*(f"installation.1.backfill_{key}={value}" for key, value in keys.items()))
    rating = [*TOOL, "rating", EXPORT]
    yield "`rating` with a trench, over none", paired([*rating, *trench], rating, 7), 1.3
    sweep = [*TOOL, "sweep", EXPORT, "--columns", "rating_a", "-o", folder / "s.csv"]
    steels = [*sweep, *varied("armour.relative_permeability=100:1099.9:0.1")]
    yield "10,000 steels in a trench, over none", paired([*steels, *trench], steels, 3), 1.5
    widths = varied("installation.1.backfill_width_m=0.5:10.499:0.001")
    memory = run(*sweep, *trench[:4], *widths, with_workers=True)[1]
    yield "The memory of 10,000 widths of a trench, in MiB", memory, MOST_MIB


def in_service(folder):
    farm = tomllib.loads(FARM.read_text(encoding="utf-8"))
    farm["load"] = {"file": inputs.wind(folder / "year.csv", 1, 60).name}
    (folder / "service.toml").write_text(tomli_w.dumps(farm))
    del farm["overload"]
    for section in farm["installation"]:
        del section["ambient_swing_k"], section["warmest_day"]
    (folder / "plain.toml").write_text(tomli_w.dumps(farm))
    pair = ([*TOOL, "transient", folder / f"{name}.toml"] for name in ("service", "plain"))
    yield "`transient` with seasons and an emergency, over none", paired(*pair, 5), 2


def main(folder):
    release, missed = prepared(folder), False
    print("| Measure | Result | At most |\n|---|---|---|")
    parts = (the_tender(folder), tables(folder), trenches(folder), in_service(folder))
    for part in (against_the_release(folder, release), *parts):
        for what, value, most in part:
            missed |= value > most
            print(f"| {what} | {value:.3g}{' MISSED' * (value > most)} | {most} |", flush=True)
    return missed


with tempfile.TemporaryDirectory() as name:
    sys.exit(main(Path(name)))
