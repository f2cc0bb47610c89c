"""Guard cable designs: find them, check each, and keep the baseline."""

import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from armourcalc.codes import Code
from armourcalc.files.cable.cable_file import (
    Overrides,
    cable_of,
    document_of,
    input_files,
    read_cable,
)
from armourcalc.files.cable.include import files_named_in, included_by
from armourcalc.files.text.decode import STDIN, read_text
from armourcalc.models import DEFAULT, Model
from armourcalc.problems import CableError, input_error
from armourcalc.studies.check.baseline import (
    Baseline,
    Entry,
    entry_of,
    is_baseline,
    located,
    locked,
    read_baseline,
)
from armourcalc.studies.check.outcome import Outcome, compare, error_outcome, examine


@dataclass
class Check:
    """A run over some files and folders. With `update`, `save` then approves their results."""

    baseline_path: Path | None
    model: Model | None
    update: bool
    rtol: float
    overrides: Overrides = ()
    strict: bool = False
    worst_case: bool = False
    baseline: Baseline | None = None
    inputs: list[str | Path] = field(default_factory=list)  # the cables and their loads
    changes: dict[str, Entry | None] = field(default_factory=dict)  # None removes an entry
    reached: str = ""  # what it is working on

    def run(self, targets: Sequence[str]) -> list[Outcome]:
        """An outcome for each cable, and for each entry that has lost its file."""
        outcomes = []
        try:
            self.baseline = self._open_baseline()
        except CableError as error:
            outcomes.append(error_outcome(str(self.baseline_path), error))
        seen: dict[Path, Path] = {}
        for target in targets:
            try:
                for file in self._cable_files(target):
                    seen.setdefault(located(file), file)
            except CableError as error:
                outcomes.append(error_outcome(target, error))
        self.inputs += seen.values()
        keys: set[str] = set()
        outcomes += [self._check(file, keys) for file in seen.values()]
        folders = [Path(target).resolve() for target in targets if Path(target).is_dir()]
        if not seen and not folders:
            nothing = input_error("check", "no cable files were given, only a baseline.")
            outcomes.append(error_outcome("check", nothing))
        return [*outcomes, *self._other_entries(folders, keys)]

    def save(self, write: Callable[[str], None]) -> None:
        """Apply the changes to the baseline as it is now, as another update may have run."""
        if self.baseline is None:
            return
        with locked(self.baseline.path):
            latest = self._open_baseline() or self.baseline
            self._check_one_model(
                latest, [key for key in latest.entries if key not in self.changes]
            )
            merged = {key: entry for key, entry in (latest.entries | self.changes).items() if entry}
            write(Baseline(latest.path, self.model or latest.model, merged).text())

    def _open_baseline(self) -> Baseline | None:
        if (path := self.baseline_path) is None:
            return None
        if self.update and not path.exists():
            self.model = self.model or DEFAULT
            return Baseline(path, self.model)
        baseline = read_baseline(path)
        self.model = self.model or baseline.model
        if self.model != baseline.model and not self.update:
            raise input_error(
                str(path),
                f"has results of --model {baseline.model.name}, not {self.model.name}. "
                "Leave --model out, or rewrite the baseline with --update.",
            )
        return baseline

    def _cable_files(self, target: str) -> list[Path]:
        path = Path(target)
        if target == STDIN and self.baseline_path:
            raise input_error(
                target, "a baseline knows cables by path. Give a file, not standard input."
            )
        every = sorted(_toml_files(path)) if path.is_dir() else [path]
        files = self._without_parts(every) if path.is_dir() else every
        self.inputs += [file for file in every if file not in files]
        own_path = self.baseline_path.resolve() if self.baseline_path else None
        files = [
            f for f in files if f.resolve() != own_path and not (f.is_file() and is_baseline(f))
        ]
        # A shell's *.toml may well name the baseline, so only a folder must hold a cable.
        if not files and path.is_dir():
            raise input_error(target, "no cable files (*.toml) in this folder. Check the path.")
        return files

    def _check(self, file: Path, keys: set[str]) -> Outcome:
        """Check one file. `keys` collects the baseline's names for the files that are checked."""
        self.reached = f"{file}: check"
        try:
            key = self.baseline.key_of(file) if self.baseline else str(file)
            if key in keys:
                message = "has another file's name, but for how its accents are stored. Rename it."
                raise input_error(str(file), message)
            keys.add(key)
            text = read_text(str(file))
            self.inputs += files_named_in(text, str(file), self.overrides)
            cable = cable_of(document_of(text, str(file)), str(file), self.overrides)
            self.inputs += input_files(cable)
            outcome, old = Outcome(str(file), cable.name), self._approved(key)
            stored = None if self.baseline is None else old.results if old else {}
            results = examine(outcome, cable, self.model or DEFAULT, self.worst_case, stored)
        except CableError as error:
            return error_outcome(str(file), error)
        if outcome.errors:
            return outcome
        if self.strict and outcome.warnings:
            codes = ", ".join(dict.fromkeys(warning.code for warning in outcome.warnings))
            outcome.fail(
                f"warnings under --strict: {codes}. Correct them, or list them in `accept`."
            )
        if self.baseline and self.update:
            self.changes[key] = entry_of(cable, results)
        elif old:
            compare(outcome, old, entry_of(cable, results), self.rtol)
        elif self.baseline:
            outcome.fail("no entry in the baseline. Approve it with --update.")
        return outcome

    def _approved(self, key: str) -> Entry | None:
        """The entry to compare a cable with."""
        return self.baseline.entries.get(key) if self.baseline and not self.update else None

    def _without_parts(self, files: list[Path]) -> list[Path]:
        """Leave out each file that another includes, unless it is a whole cable itself."""
        included = {Path(name).resolve() for file in files if (name := included_by(str(file)))}
        # Files that include each other must still be checked, so that their error shows.
        return [
            file
            for file in files
            if file.resolve() not in included or included_by(str(file)) or self._is_whole(file)
        ]

    def _is_whole(self, file: Path) -> bool:
        try:
            read_cable(str(file), self.overrides)
        except CableError as error:
            return all(fault.code is not Code.MISSING for fault in error.faults)
        return True

    def _other_entries(self, folders: list[Path], checked: set[str]) -> Iterator[Outcome]:
        if (baseline := self.baseline) is None:
            return
        kept = []
        for key in [key for key in baseline.entries if key not in checked]:
            file = baseline.file_of(key)
            if os.path.exists(file) or not any(file.is_relative_to(folder) for folder in folders):
                kept.append(key)
            elif self.update:
                self.changes[key] = None
                yield Outcome(key, details=["its file has gone, so its entry is removed."])
            else:
                gone = "in the baseline, but its file has gone. Restore it, or run with --update."
                yield Outcome(key, has_failed=True, details=[gone])
        try:
            self._check_one_model(baseline, kept)
        except CableError as error:
            yield error_outcome(str(baseline.path), error)

    def _check_one_model(self, baseline: Baseline, kept: list[str]) -> None:
        if self.model and self.model != baseline.model and kept:
            raise input_error(
                str(baseline.path),
                f"has results of --model {baseline.model.name} for {', '.join(kept[:5])}. "
                f"To change to {self.model.name}, update all its cables at once.",
            )


def _toml_files(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise input_error(str(error.filename), f"cannot be read: {error.strerror}.")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            if name.lower().endswith(".toml") and name[0] != "." and name != "pyproject.toml":
                yield Path(parent, name)
