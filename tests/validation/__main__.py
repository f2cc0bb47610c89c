"""Rewrite validation.md, and the errors that reports quote: `python -m tests.validation`."""

import json
import os
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from tests.validation.comparisons import ERRORS, PAGE, comparisons

if __name__ == "__main__":
    with ProcessPoolExecutor() as pool:
        tables = comparisons(pool)
    template = Path(__file__).with_name("page.md").read_text(encoding="utf-8")
    PAGE.write_text(template.format(**tables), encoding="utf-8")
    ERRORS.write_text(json.dumps(tables["errors"], indent=2) + "\n", encoding="utf-8")
    print(PAGE.read_text(encoding="utf-8"))
