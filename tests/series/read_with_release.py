"""Read the series in a folder with whichever armourcalc is on the path, and print what came out."""

import json
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

import armourcalc
from armourcalc.cable.resolve import resolve

# A whole `transient` for each file would take too long, so this knows where each release reads.
for place in ("engine.scaled_load", "cable.load", "cable.grid.load"):
    with suppress(ImportError):
        load_of = import_module(f"armourcalc.studies.{place}").load_of
        break

cable, folder = sys.argv[1:]
loads = {}
for name, keys in json.loads(Path(folder, "keys.json").read_text()).items():
    changes = {f"load.{key}": value for key, value in keys.items()}
    with suppress(armourcalc.CableError):
        load = load_of(
            resolve(armourcalc.load(cable, {**changes, "load.file": f"{folder}/{name}"}))
        )
        loads[name] = (load.shape * load.peak).tolist(), load.step.item()
print(json.dumps(loads))
