"""Each release: the commands and the program that it was given, and what it answered."""

import contextlib
import csv
import io
import json
import shlex
from importlib import import_module
from pathlib import Path

from tests.support import codes, run, warnings_ignored


class Release:
    def __init__(self, name):
        self.name = name
        self.folder = Path(__file__).parent / name
        self.cases = import_module(f"{__package__}.{name}.cases")
        self.frozen = json.loads((self.folder / "frozen.json").read_text())

    def __str__(self):
        return self.name

    def run(self, command):
        with contextlib.chdir(self.folder / "cables"):
            return run(*shlex.split(command))

    def table(self, command):
        result = self.run(f"{command} --format csv")
        assert result.exit_code == 0, result.stderr
        return list(csv.reader(io.StringIO(result.stdout)))

    def exit_code(self, command):
        return self.run(command).exit_code

    def warning_codes(self, command):
        return sorted(codes(self.run(command)))

    def program_results(self):
        program = import_module(f"{__package__}.{self.name}.program")
        # A later release may add a warning.
        with contextlib.chdir(self.folder / "cables"), warnings_ignored():
            return json.loads(json.dumps(program.main(), default=repr))

    def freeze_table(self, command):
        """Only the released columns are kept."""
        old = self.frozen["tables"].get(command)
        width = len(old[0].split(",")) if old else None
        text = io.StringIO()
        csv.writer(text, lineterminator="\n").writerows(row[:width] for row in self.table(command))
        self.frozen["tables"][command] = text.getvalue().splitlines()

    def freeze_program_part(self, part):
        """Only the released names are kept."""
        found, program = self.program_results()[part], self.frozen["program"]
        program[part] = {name: found[name] for name in program[part]}

    def save(self):
        (self.folder / "frozen.json").write_text(json.dumps(self.frozen, indent=1) + "\n")


RELEASES = [Release("v0_1"), Release("v0_2"), Release("v0_3"), Release("v0_4")]
