"""Where bytes go: a standard stream, or a file that appears whole or not at all."""

import errno
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, BinaryIO, cast

from armourcalc.problems import CableError, Problem, input_error
from armourcalc.system import ON_WINDOWS, is_terminal, patiently

_DESCRIPTOR = re.compile(r"/(?:dev|proc/self)/fd/(\d{1,6})")
_HELD_IN_MEMORY = 2**24  # bytes
_STREAMS = {"/dev/stdout": 1, "/dev/stderr": 2}


class Destination:
    """An open stream, whose failures become errors that name it."""

    def __init__(self, stream: BinaryIO, name: str, encoding: str = "utf-8") -> None:
        self._stream, self._name, self.encoding = stream, name, encoding
        self.is_terminal = is_terminal(stream)
        self.is_file = False  # whose bytes must not depend on the terminal
        self.reader_left = False
        self.warnings: list[Problem] = []  # about what was written

    def write(self, data: bytes | memoryview) -> None:
        """Write all the bytes. After a pipe has closed, this does nothing."""
        rest = memoryview(data)
        try:
            while rest and not self.reader_left:
                rest = rest[self._stream.write(rest) :]
            self._stream.flush()
        except OSError as error:
            if not is_closed_pipe(error) or self.is_file:
                raise _unwritable(self._name, error) from None
            self.reader_left = True

    def write_text(self, text: str) -> None:
        """A pipe or a file gets UTF-8. What a terminal's encoding lacks is written as an escape."""
        encoding = self.encoding if self.is_terminal else "utf-8"
        self.write(text.encode(encoding, errors="backslashreplace"))

    @contextmanager
    def held_back(self) -> Iterator[None]:
        """What is written in this block goes out only if the block ends well."""
        stream = self._stream
        with SpooledTemporaryFile(_HELD_IN_MEMORY) as held:
            self._stream = cast(BinaryIO, held)
            try:
                yield
            finally:
                self._stream = stream
            self._write_all_of(held)

    def divert_to(self, other: "Destination") -> None:
        """Pass on all that a file has been given, as that file is not to be kept."""
        if self.is_file:
            other._write_all_of(self._stream)

    def _write_all_of(self, stream: IO[bytes]) -> None:
        stream.seek(0)
        while block := stream.read(2**20):
            self.write(block)


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader has left, which Windows reports as an invalid argument."""
    return isinstance(error, BrokenPipeError) or (ON_WINDOWS and error.errno == errno.EINVAL)


def standard_output() -> Destination:
    """Standard output as a destination. It is an error if it is closed."""
    if sys.stdout is None:
        raise input_error("standard output", "closed, so nothing can be written. Give -o PATH.")
    return Destination(sys.stdout.buffer, "standard output", sys.stdout.encoding)


def refuse_overwriting(outputs: Iterable[Path | None], inputs: Iterable[str | Path]) -> None:
    """Refuse an output that is an input, or another output, under any of its names."""
    taken = [Path(path) for path in inputs]
    for output in filter(None, outputs):
        if any(_same_file(output, other) for other in taken):
            raise input_error(str(output), "would overwrite an input or another output. Rename it.")
        taken.append(output)


def _same_file(output: Path, other: Path) -> bool:
    try:
        if str(other) == "-":
            return output.is_file() and os.path.samestat(output.stat(), os.fstat(0))
        return output.samefile(other) and output.is_file()
    except (OSError, ValueError):
        return os.path.realpath(output) == os.path.realpath(other)


@contextmanager
def destination(path: Path | None) -> Iterator[Destination]:
    """The file takes its name only when the block ends well. None is standard output."""
    descriptor = 1 if path is None or str(path) == "-" else _descriptor(path)
    if path is None or descriptor == 1:
        yield standard_output()
        return
    with ExitStack() as cleanup:
        try:
            # A stream, a device or a pipe cannot be replaced, and is written where it stands.
            direct = not is_plain_file(path)
            target = staged = path if direct else Path(os.path.realpath(path))
            if not direct:
                _check_not_in_use(target)
                staged = target.with_name(f".armourcalc-{os.urandom(6).hex()}.tmp")
                cleanup.callback(_discard, staged)
            place = staged if descriptor is None else os.dup(descriptor)
            stream = cleanup.enter_context(open(place, "wb" if direct else "w+b", buffering=0))
        except OSError as error:
            raise _unwritable(str(path), error) from None
        out = Destination(stream, str(path))
        out.is_file = not direct
        yield out
        try:
            stream.close()
            if not direct:
                if target.exists():
                    staged.chmod(target.stat().st_mode)
                patiently(lambda: staged.replace(target))
        except OSError as error:
            raise _unwritable(str(path), error) from None


def is_plain_file(path: Path) -> bool:
    """Whether writing to this path makes a file in a folder, and does not feed a stream."""
    if str(path).lower() in ("-", os.devnull) or _descriptor(path) is not None:
        return False
    return path.is_file() or not path.exists()


def _descriptor(path: Path) -> int | None:
    """The open stream that this path names, itself or through a link."""
    for name in (path.as_posix(), os.readlink(path) if os.path.islink(path) else ""):
        if name in _STREAMS:
            return _STREAMS[name]
        if match := _DESCRIPTOR.fullmatch(name):
            return int(match[1])
    return None


def _check_not_in_use(target: Path) -> None:
    """Windows cannot replace a file that a program has open, so find out before the work."""
    if ON_WINDOWS and target.exists():
        patiently(lambda: target.open("r+b")).close()


def _discard(staged: Path) -> None:
    with suppress(OSError):
        staged.unlink()


def _unwritable(name: str, error: OSError) -> CableError:
    fix = "Check that its folder exists, is writable and has room."
    if isinstance(error, PermissionError):
        fix = "If it is open in Excel or another program, close it. Else check who may write it."
    return input_error(name, f"cannot be written: {error.strerror}. {fix}")
