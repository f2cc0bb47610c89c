"""Print the table of performance.md: `python -m tests.benchmarks.table`. It judges nothing."""

import tempfile
from pathlib import Path

from tests.benchmarks import inputs
from tests.benchmarks.timing import TOOL, prepared, run
from tests.support import CABLES, EXPORT, FARM, OFFERS, sets


def tasks(folder):
    offers, out = inputs.tender(folder / "tender"), ["-o", folder / "out.csv"]
    page, years = ["-o", folder / "r.html"], inputs.wind(folder / "years.csv", 30, 60)
    table, grid = inputs.designs(folder / "designs.csv", 10**6)
    sheathed = CABLES / "comsol-220kv.toml"
    return {
        "`rating` of three sections": ["rating", EXPORT],
        "`link` of the example wind farm": ["link", FARM],
        "`loss --model wires`": ["loss", sheathed, "--model", "wires"],
        "`transient` of three sections, over 30 hourly years": [
            "transient",
            FARM,
            *sets(f"load.file={years}", "load.step_minutes=60"),
        ],
        "`check` of 25 sections with a load": ["check", inputs.surveyed(folder / "25.toml", 25)],
        "`check` of 100 sections with a load": ["check", inputs.surveyed(folder / "100.toml", 100)],
        "`report` of the three bundled offers": ["report", *OFFERS, *page],
        "`check` of one offer with unknowns": ["check", offers[0]],
        "`cost --worst-case` of one such offer": ["cost", offers[1], "--worst-case"],
        "`report --worst-case` of three such offers": ["report", *offers, "--worst-case", *page],
        "`sweep` of a grid of a million designs": ["sweep", sheathed, *grid, *out],
        "`sweep` of a table of a million designs": ["sweep", sheathed, *table, *out],
    }


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        prepared(Path(name))
        print("| Task | Seconds | MiB |\n|---|---|---|")
        for task, arguments in tasks(Path(name)).items():
            seconds, memory = run(*TOOL, *arguments, with_workers=True)
            print(f"| {task} | {seconds:.2g} | {round(memory, -1):.0f} |", flush=True)
