"""Compare the reader of series with its releases: `python -m tests.series COUNT`.

Every generated file that a release read correctly must still be read correctly. Run it before
each release, and add that release to `COMMITS` afterwards.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.series.generator import is_clean, sample
from tests.support import EXPORT, ROOT, unpack_release

COMMITS = {"0.3.0": "906e767", "0.4.0": "e10c0ec"}


def read_correctly(package, folder, samples):
    script = Path(__file__).with_name("read_with_release.py")
    command = [sys.executable, "-P", script, EXPORT, folder]
    printed = subprocess.check_output(command, env=os.environ | {"PYTHONPATH": str(package)})
    return {name for name, load in json.loads(printed).items() if is_clean(samples[name], *load)}


with tempfile.TemporaryDirectory() as scratch:
    folder, samples = (
        Path(scratch),
        {f"{seed}.csv": sample(seed) for seed in range(int(sys.argv[1]))},
    )
    for name, series in samples.items():
        (folder / name).write_bytes(series.content)
    (folder / "keys.json").write_text(json.dumps({name: s.keys for name, s in samples.items()}))
    now, lost = read_correctly(ROOT, folder, samples), set()
    print(f"Of {len(samples)} files, this code reads {len(now)} correctly.")
    for version, commit in COMMITS.items():
        then = read_correctly(unpack_release(commit, folder / version), folder, samples)
        print(f"{version} read {len(then)} correctly. No longer read: {sorted(then - now)}")
        lost |= then - now
sys.exit(bool(lost))
