"""The baseline file: each cable's inputs and results, as they were last approved."""

import os
import tomllib
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated, Any

import numpy as np
import tomli_w
from pydantic import BaseModel, Field, ValidationError

from armourcalc import __version__
from armourcalc.cable.cable import Cable
from armourcalc.cable.schema import CASE, LIMITS
from armourcalc.cable.tables.heat.ground import SWING
from armourcalc.cable.tables.load import FILE_KEY, VALUES_KEY
from armourcalc.files.data.series import series_of
from armourcalc.files.text.decode import read_text, with_plain_spaces
from armourcalc.models import MODELS, Model
from armourcalc.numerics.arrays import required
from armourcalc.problems import CableError, input_error
from armourcalc.studies.check.migration import with_rated_names
from armourcalc.system import name_on_disk
from armourcalc.text import rounded, shown

FORMAT = 2

_FIRST_VERSION = "0.1.0"  # the only one that did not name itself
_LARGEST = 64 * 2**20
_HEADER = "# An armourcalc baseline. `armourcalc check --update` writes it.\n"
_PATIENCE_S = 20.0
_STEP_ENDING = " minutes apart"

_Result = Annotated[float, Field(strict=True, allow_inf_nan=False, gt=-1e300, lt=1e300)]


class Entry(BaseModel):
    """One cable as it was approved."""

    version: str | None = None  # of armourcalc, if it is not the baseline's own
    inputs: dict[str, Any]
    results: dict[str, _Result] = Field(min_length=1)


class _Stored(BaseModel):
    format: int = Field(strict=True, ge=1, le=FORMAT)
    version: str = _FIRST_VERSION
    model: str
    cables: dict[str, Entry]


@dataclass
class Baseline:
    """The entries of one file, by each cable's path from that file's folder."""

    path: Path
    model: Model
    entries: dict[str, Entry] = field(default_factory=dict)

    def key_of(self, file: Path) -> str:
        """The file's path from here, spelt the same however the system composes its accents."""
        place = located(file)
        with suppress(ValueError):  # on another drive there is no relative path
            place = Path(os.path.relpath(place, self.path.parent.resolve()))
        key = unicodedata.normalize("NFC", place.as_posix())
        if key != key.encode(errors="replace").decode():
            raise input_error(
                str(file), "a baseline cannot store a name that is not UTF-8. Rename it."
            )
        return key

    def file_of(self, key: str) -> Path:
        """The file of an entry, spelt as the system has it if it is there."""
        root = self.path.parent.resolve()
        spellings = (unicodedata.normalize(form, key) for form in ("NFC", "NFD"))
        files = [Path(os.path.normpath(root / spelling)) for spelling in spellings]
        return next((file for file in files if os.path.exists(file)), files[0])

    def text(self) -> str:
        """Sorted, so that an update changes only the lines that moved."""
        cables = {
            key: ({} if entry.version == __version__ else {"version": entry.version})
            | {"inputs": _sorted(entry.inputs), "results": _sorted(entry.results)}
            for key, entry in sorted(self.entries.items())
        }
        head = {"format": FORMAT, "version": __version__, "model": self.model.name}
        return _HEADER + tomli_w.dumps({**head, "cables": cables})


def _sorted(table: dict[str, Any]) -> dict[str, Any]:
    return dict(sorted(table.items()))


def located(file: Path) -> Path:
    """A link to a cable goes by its own name, but folders are compared as they really are."""
    return file.parent.resolve() / name_on_disk(file)


def entry_of(cable: Cable, results: dict[str, float]) -> Entry:
    """Results keep the 9 digits of all other output, so that rounding noise makes no diff."""
    inputs = _inputs_of(cable)
    for case in cable.cases:
        of_case = {
            key: value for key, value in _inputs_of(case).items() if key in required(case.case).keys
        }
        of_case |= {"model": case.case.model} if case.case and case.case.model else {}
        inputs |= {f"{CASE}.{case.case_name}.{key}": value for key, value in of_case.items()}
    numbers = {name: rounded(value) for name, value in results.items()}
    return Entry(version=__version__, inputs=inputs, results=numbers)


def _inputs_of(cable: Cable) -> dict[str, object]:
    inputs: dict[str, object] = {}
    for key, value in cable.values.items():
        if key.startswith(f"{LIMITS}."):
            continue
        if key in (FILE_KEY, VALUES_KEY):
            inputs[key] = _fingerprint(cable)
        elif isinstance(value, complex):
            inputs[key] = shown(value)
        elif isinstance(value, str):
            inputs[key] = with_plain_spaces(value).encode(errors="replace").decode()
        else:
            inputs[key] = list(value) if isinstance(value, tuple) else value
    return inputs


def _fingerprint(cable: Cable) -> str:
    """A digest that stands for a load series, so that a changed file shows as a changed input."""
    steps = series_of(cable).steps
    checksum = zlib.crc32(steps.values.astype("<f8").tobytes())
    parts = [f"{len(steps.values)} values", f"CRC {checksum:08x}"]
    if steps.start is not None and any(key.endswith(SWING) for key in cable.values):
        parts.append(f"from {np.datetime64(round(steps.start), 's')}")
    if steps.seconds:
        parts.append(f"{steps.seconds / 60:g}{_STEP_ENDING}")
    return ", ".join(parts)


def is_same_input(old: object, new: object) -> bool:
    """Whether an input is unchanged.

    Releases before 0.4.0 stored no step in a fingerprint, and those before 0.6.0 stored HDPE as pe.
    """
    if isinstance(new, str) and new.endswith(_STEP_ENDING):
        return old in (new, new.rpartition(", ")[0])
    return old == new or (old, new) == ("pe", "hdpe")


def is_baseline(file: Path) -> bool:
    """Whether a file's first line shows it to be a baseline, and not a cable."""
    try:
        with file.open("rb") as stream:
            return stream.readline(200).strip().endswith(_HEADER.strip().encode())
    except OSError:
        return False


def read_baseline(path: Path) -> Baseline:
    """Read a baseline of any released format. A damaged or a newer one is an error."""
    source = str(path)
    if not path.exists():
        fix = "Check the path, or make it with --update."
        raise input_error(source, f"there is no such baseline. {fix}")
    text = read_text(source, _LARGEST)
    try:
        document = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise _damaged(source, f"it is not valid TOML ({error})") from None
    if type(version := document.get("format")) is int and version > FORMAT:
        newer = f"baseline format {version} is newer than this armourcalc reads (format {FORMAT})."
        raise input_error(source, f"{newer} Upgrade armourcalc.")
    try:
        stored = _Stored.model_validate(document)
    except ValidationError as failure:
        first = failure.errors()[0]
        raise _damaged(source, f"{'.'.join(map(str, first['loc']))}: {first['msg']}") from None
    if stored.model not in MODELS:
        raise _damaged(source, f"it names an unknown model, {shown(stored.model)}")
    for entry in stored.cables.values():
        entry.version = entry.version or stored.version
        if stored.format == 1:
            entry.results = with_rated_names(entry.results, entry.inputs, entry.version)
    entries = {unicodedata.normalize("NFC", key): entry for key, entry in stored.cables.items()}
    return Baseline(path, MODELS[stored.model], entries)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other updates of this baseline out, for as long as reading and writing it takes."""
    from filelock import SoftFileLock, Timeout

    target = Path(os.path.realpath(path))
    lock = target.with_name(f".{target.name[:200]}.lock")
    try:
        target.parent.stat()  # the library would make a folder that is mistyped
        with SoftFileLock(lock, timeout=_PATIENCE_S):
            yield
    except Timeout:
        message = f"another update is using it. If none is running, delete {lock}."
        raise input_error(str(path), message) from None
    except OSError as error:
        fix = "Check that its folder exists and is writable."
        raise input_error(str(path), f"cannot be written: {error.strerror}. {fix}") from None


def _damaged(source: str, why: str) -> CableError:
    fix = "Restore it from version control, or delete it and run check with --update."
    return input_error(source, f"a damaged baseline, or not one at all: {why}. {fix}")
