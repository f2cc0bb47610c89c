"""Freeze a corrected result anew: `python -m tests.release "COMMAND"...`, as in a `cases.py`.

An argument such as `v0_3:link` names a part of that release's program instead. Each correction
needs its line in the changelog.
"""

import sys

from tests.release.guard import RELEASES

for release in RELEASES:
    for command in set(sys.argv[1:]) & set(release.cases.TABLES):
        release.freeze_table(command)
    for name, _, part in (argument.partition(":") for argument in sys.argv[1:]):
        if name == release.name:
            release.freeze_program_part(part)
    release.save()
