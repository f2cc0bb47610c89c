"""Freeze a corrected result anew: `python -m tests.release "COMMAND"...`, as in a `cases.py`.

Each correction needs its line in the changelog.
"""

import sys

from tests.release.guard import RELEASES

for release in RELEASES:
    for command in set(sys.argv[1:]) & set(release.cases.TABLES):
        release.freeze_table(command)
    release.save()
