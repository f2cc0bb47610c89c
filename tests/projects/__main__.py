"""Compare whole projects with brute force: `python -m tests.projects FIRST LAST`.

It prints each project that fails as a cable file, with its faults as comments.
"""

import os
import sys
import tempfile
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


import tomli_w

from tests.projects.trial import Trial


def fails(seed):
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(seed, Path(folder))
        print(f"Seed {seed}", file=sys.stderr, flush=True)
        if faults := trial.run():
            comments = "".join(f"# {line}\n" for fault in faults for line in fault.splitlines())
            print(f"# Seed {seed}\n{comments}{tomli_w.dumps(trial.written)}", flush=True)
    return bool(faults)


if __name__ == "__main__":
    first, last = map(int, sys.argv[1:])
    failed = sum(map(fails, range(first, last + 1)))
    print(f"# {failed} of {last - first + 1} projects failed.")
    sys.exit(bool(failed))
