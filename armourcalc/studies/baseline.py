"""The baseline file: each cable's inputs and results, as they were last approved."""

import os
import tomllib
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w

from armourcalc.cable.cable import Cable
from armourcalc.cable.decode import read_text
from armourcalc.columns import rounded
from armourcalc.faults import CableError, refusal, shown
from armourcalc.models import MODELS

FORMAT = 1

_LARGEST = 64 * 2**20
_HEADER = "# An armourcalc baseline. `armourcalc check --update` writes it.\n"


class Entry(NamedTuple):
    inputs: dict[str, object]
    results: dict[str, float]


@dataclass
class Baseline:
    path: Path
    model: str
    entries: dict[str, Entry] = field(default_factory=dict)

    def key_of(self, file: Path) -> str:
        return Path(os.path.relpath(located(file), self.path.parent.resolve())).as_posix()

    def file_of(self, key: str) -> Path:
        return Path(os.path.normpath(self.path.parent.resolve() / key))

    def text(self) -> str:
        cables = {
            key: {part: dict(sorted(table.items())) for part, table in entry._asdict().items()}
            for key, entry in sorted(self.entries.items())
        }
        return _HEADER + tomli_w.dumps({"format": FORMAT, "model": self.model, "cables": cables})


def located(file: Path) -> Path:
    """A link to a cable goes by its own name, but folders are compared as they really are."""
    return file.parent.resolve() / file.name


def entry_of(cable: Cable, results: dict[str, float]) -> Entry:
    """Results keep the 9 digits of all other output, so that rounding noise makes no diff."""
    inputs: dict[str, object] = {}
    for key, value in cable.values.items():
        if isinstance(value, complex):
            inputs[key] = shown(value)
        elif not key.startswith("limits."):
            inputs[key] = list(value) if isinstance(value, tuple) else value
    return Entry(inputs, {name: rounded(value) for name, value in results.items()})


def is_baseline(file: Path) -> bool:
    try:
        with file.open("rb") as stream:
            return stream.readline(200).strip().endswith(_HEADER.strip().encode())
    except OSError:
        return False


def read_baseline(path: Path) -> Baseline:
    source = str(path)
    if not path.exists():
        raise refusal(
            source, "there is no such baseline. Check the path, or make it with --update."
        )
    try:
        document = tomllib.loads(read_text(source, _LARGEST))
    except CableError:
        raise
    except (ValueError, RecursionError) as error:
        raise _damaged(source, f"it is not valid TOML ({error})") from None
    version, model, cables = (document.get(key) for key in ("format", "model", "cables"))
    if type(version) is int and version > FORMAT:
        newer = f"baseline format {version} is newer than this armourcalc reads (format {FORMAT})."
        raise refusal(source, f"{newer} Upgrade armourcalc.")
    if version != FORMAT or not isinstance(model, str) or not isinstance(cables, dict):
        raise _damaged(source, "it lacks format, model or cables")
    if model not in MODELS:
        raise _damaged(source, f"it names an unknown model, {shown(model)}")
    return Baseline(path, model, {key: _entry(source, key, cables[key]) for key in cables})


def _entry(source: str, key: str, stored: Any) -> Entry:
    inputs, results = (
        stored.get(part) if isinstance(stored, dict) else None for part in Entry._fields
    )
    if not isinstance(inputs, dict) or not isinstance(results, dict) or not results:
        raise _damaged(source, f"the entry for {key} lacks its inputs or results")
    for name, value in results.items():
        if type(value) not in (int, float) or not abs(value) < 1e300:
            raise _damaged(source, f"{name} of {key} is not a finite number")
    return Entry(inputs, results)


def _damaged(source: str, why: str) -> CableError:
    mend = "Restore it from version control, or delete it and run check with --update."
    return refusal(source, f"a damaged baseline, or not one at all: {why}. {mend}")
