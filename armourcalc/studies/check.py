"""Guard cable designs: compare their results with a baseline, and enforce their limits."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum
from pathlib import Path

from armourcalc.cable.cable import Cable
from armourcalc.cable.decode import STDIN
from armourcalc.cable.read import Overrides, read_cable
from armourcalc.columns import ERROR_ESTIMATE, Study, column, of_layer, rounded
from armourcalc.faults import CableError, Fault, raise_any, refusal, shown
from armourcalc.models import DEFAULT
from armourcalc.studies.baseline import (
    Baseline,
    Entry,
    entry_of,
    is_baseline,
    located,
    read_baseline,
)
from armourcalc.studies.needs import lacking, possible
from armourcalc.studies.records import evaluate


class Status(Enum):
    """Each value is the exit code."""

    PASSED = 0
    FAILED = 1
    ERROR = 2


@dataclass
class Outcome:
    subject: str
    name: str = ""
    status: Status = Status.PASSED
    details: list[str] = field(default_factory=list)
    errors: tuple[Fault, ...] = ()
    cautions: list[Fault] = field(default_factory=list)

    def fail(self, detail: str) -> None:
        self.status = Status.FAILED
        self.details.append(detail)


def _error(subject: str, error: CableError) -> Outcome:
    return Outcome(subject, status=Status.ERROR, errors=error.faults)


@dataclass
class Check:
    """A run over some files and folders. With `update`, `baseline` ends up ready to save."""

    baseline_path: Path | None
    model: str | None
    update: bool
    rtol: float
    overrides: Overrides = ()
    baseline: Baseline | None = None
    files: list[Path] = field(default_factory=list)

    def run(self, targets: Sequence[str]) -> list[Outcome]:
        outcomes = []
        try:
            self._open_baseline()
        except CableError as error:
            outcomes.append(_error(str(self.baseline_path), error))
        seen: dict[Path, Path] = {}
        for target in targets:
            try:
                for file in self._cable_files(target):
                    seen.setdefault(located(file), file)
            except CableError as error:
                outcomes.append(_error(target, error))
        self.files = list(seen.values())
        outcomes += [self._check(file) for file in self.files]
        folders = [Path(target).resolve() for target in targets if Path(target).is_dir()]
        return [*outcomes, *self._other_entries(folders, set(seen))]

    def _open_baseline(self) -> None:
        if (path := self.baseline_path) is None:
            return
        if self.update and not path.exists():
            self.baseline = Baseline(path, self.model or DEFAULT)
            return
        baseline = read_baseline(path)
        self.model = self.model or baseline.model
        if self.model != baseline.model and not self.update:
            raise refusal(
                str(path),
                f"holds results of --model {baseline.model}, not {self.model}. "
                "Leave --model out, or rewrite the baseline with --update.",
            )
        self.baseline = baseline

    def _cable_files(self, target: str) -> list[Path]:
        path = Path(target)
        if target == STDIN and self.baseline_path:
            raise refusal(
                target, "a baseline knows cables by path. Give a file, not standard input."
            )
        files = sorted(_toml_files(path)) if path.is_dir() else [path]
        own = self.baseline_path.resolve() if self.baseline_path else None
        files = [f for f in files if f.resolve() != own and not (f.is_file() and is_baseline(f))]
        # A shell's *.toml may well name the baseline, so only a folder must hold a cable.
        if not files and path.is_dir():
            raise refusal(target, "no cable files (*.toml) in this folder. Check the path.")
        return files

    def _check(self, file: Path) -> Outcome:
        model = self.model or DEFAULT
        try:
            cable = read_cable(str(file), self.overrides)
            # With nothing possible, asking for the loss has the evaluation say why.
            found = evaluate(cable, model, possible(cable, model, Study) or [Study.LOSS])
            outcome = Outcome(str(file), cable.name, cautions=found.cautions)
            _enforce_limits(outcome, cable, model, found.values)
        except CableError as error:
            return _error(str(file), error)
        if self.baseline:
            key = self.baseline.key_of(file)
            # An error estimate is a difference of near-equal numbers, and varies between machines.
            new = entry_of(cable, {k: v for k, v in found.values.items() if k != ERROR_ESTIMATE})
            if self.update:
                self.baseline.entries[key] = new
            elif key in self.baseline.entries:
                _compare(outcome, self.baseline.entries[key], new, self.rtol)
            else:
                outcome.fail("no entry in the baseline. Approve it with --update.")
        elif not cable.limits and not self.baseline_path:
            outcome.details.append(
                "no [limits] and no --baseline, so only its validity is checked."
            )
        return outcome

    def _other_entries(self, folders: list[Path], checked: set[Path]) -> Iterator[Outcome]:
        if not checked and not folders:
            yield _error("check", refusal("check", "no cable files were given, only a baseline."))
        if (baseline := self.baseline) is None:
            return
        kept = []
        for key in [key for key in baseline.entries if baseline.file_of(key) not in checked]:
            file = baseline.file_of(key)
            if file.exists() or not any(file.is_relative_to(folder) for folder in folders):
                kept.append(key)
            elif self.update:
                del baseline.entries[key]
                yield Outcome(key, details=["its file has gone, so its entry is removed."])
            else:
                gone = "in the baseline, but its file has gone. Restore it, or run with --update."
                yield Outcome(key, status=Status.FAILED, details=[gone])
        if self.model and self.model != baseline.model and kept:
            mixed = (
                f"holds results of --model {baseline.model} for {', '.join(kept[:5])}. "
                f"To change to {self.model}, update all its cables at once."
            )
            yield _error(str(baseline.path), refusal(str(baseline.path), mixed))
        baseline.model = self.model or baseline.model


def _toml_files(folder: Path) -> Iterator[Path]:
    def refuse(error: OSError) -> None:
        raise refusal(str(error.filename), f"cannot be read: {error.strerror}.")

    for parent, folders, names in os.walk(folder, onerror=refuse):
        folders[:] = [name for name in folders if not name.startswith(".")]
        for name in names:
            if name.lower().endswith(".toml") and name[0] != "." and name != "pyproject.toml":
                yield Path(parent, name)


def _enforce_limits(outcome: Outcome, cable: Cable, model: str, results: dict[str, float]) -> None:
    """A limit on a layer's column, given without a layer number, holds for every layer."""
    unenforceable = []
    for name, limit in cable.limits.items():
        numbered = [of_layer(name, number + 1) for number in range(len(cable.layers))]
        limited = [name] if name in results else [key for key in numbered if key in results]
        if not limited:
            message = f"cannot be enforced: --model {model} gives no such result for this cable."
            unenforceable.append(Fault(cable.source, f"limits.{name}", message, limit))
            unenforceable += lacking(cable, model, c.study) if (c := column(name)) else []
        for key in limited:
            if rounded(results[key]) > limit:
                outcome.fail(f"{key} = {results[key]:.9g} is above its limit, {limit:.9g}")
    raise_any(unenforceable)


def _compare(outcome: Outcome, old: Entry, new: Entry, rtol: float) -> None:
    """Only the baseline's own columns count, so that a release may add more."""
    drifts = []
    for name, before in old.results.items():
        after = new.results.get(name)
        if after is None:
            drifts.append(f"{name}: {before:.9g} -> no longer a result")
        elif abs(after - before) > rtol * abs(before):
            percent = f"{100 * (after - before) / abs(before):+.3g} %" if before else "from zero"
            drifts.append(f"{name}: {before:.9g} -> {after:.9g} ({percent})")
    changes = []
    for key in sorted(old.inputs.keys() | new.inputs.keys()):
        if old.inputs.get(key) != new.inputs.get(key):
            was, now = (
                shown(e.inputs[key]) if key in e.inputs else "not given" for e in (old, new)
            )
            changes.append(f"input changed: {key}: {was} -> {now}")
    for drift in drifts:
        outcome.fail(drift)
    if drifts and not changes:
        changes = ["no input changed: the calculator or the baseline did."]
    elif changes and not drifts:
        changes.append("no stored result moved. Run with --update to record the change.")
    outcome.details += changes
