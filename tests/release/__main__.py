"""Freeze a corrected result anew: `python -m tests.release "COMMAND"...`, as in `cases.py`.

Only the released columns are kept. Each correction needs its line in the changelog.
"""

import json
import sys

from tests.release import cases

frozen = json.loads(cases.FROZEN.read_text())
for command in sys.argv[1:]:
    width = len(frozen["tables"][command][0].split(","))
    frozen["tables"][command] = [cases.as_line(row[:width]) for row in cases.table(command)]
cases.FROZEN.write_text(json.dumps(frozen, indent=1) + "\n")
